/* The parts of a report. A new one is a function declared here, and an entry in the list in report.c. */
#ifndef SF_OUTPUT_REPORT_PARTS_H
#define SF_OUTPUT_REPORT_PARTS_H

#include "output/report/csv.h"
#include "output/report/page.h"
#include "slipfem/report.h"

/* Adds its heading and figures, or nothing if it does not apply. A section has at least one run; a failed
 * run's tables may have no rows. */
typedef sf_status sf_report_part(sf_page *page, const sf_report_section *section, sf_error *error);

sf_report_part sf_report_notices, sf_report_measured, sf_report_torque, sf_report_ears, sf_report_outlines;
sf_report_part sf_report_overview, sf_report_comparison, sf_report_stress, sf_report_probes, sf_report_angles,
    sf_report_shape, sf_report_texture, sf_report_convergence;
sf_report_part sf_report_lattice_strains, sf_report_twins, sf_report_cycles, sf_report_temperature;
sf_report_part sf_report_tools, sf_report_indentation;

/* NULL for a run that stands alone. */
static inline const char *sf_run_label(const sf_report_section *section, int run) {
  return section->run_count > 1 ? section->runs[run].label : NULL;
}

#endif
