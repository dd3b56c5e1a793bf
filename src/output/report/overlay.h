/* Charts that overlay the runs of a section, with one legend convention. */
#ifndef SF_OUTPUT_REPORT_OVERLAY_H
#define SF_OUTPUT_REPORT_OVERLAY_H

#include "output/report/parts.h"

typedef struct {
  sf_page *page;
  const sf_report_section *section;
  int quantity_count, curve_count;
  sf_curve *curves;
} sf_overlay;

/* With one quantity, colour tells the runs apart; with several, colour is the quantity and dashes the run. */
sf_status sf_overlay_begin(sf_overlay *overlay, sf_page *page, const sf_report_section *section,
                           int quantity_count, sf_error *error);
/* `curve` brings its points, and the quantity's name as its label. */
sf_status sf_overlay_add(sf_overlay *overlay, int run, int quantity, sf_curve curve, sf_error *error);
/* Turns both axes over if x is never positive, as compression is usually drawn. */
sf_status sf_overlay_face_forward(sf_overlay *overlay, bool *turned, sf_error *error);
/* `chart` brings all but the curves. */
sf_status sf_overlay_draw(const sf_overlay *overlay, const char *name, sf_chart chart, const char *caption,
                          sf_error *error);

/* One table per run, each with all of `columns`, which ends with NULL. */
sf_status sf_tables_of_runs(sf_arena *arena, const sf_report_section *section, const char *name,
                            const char *const columns[], sf_csv **tables, sf_error *error);

double sf_largest_magnitude(int count, const double *values);

#endif
