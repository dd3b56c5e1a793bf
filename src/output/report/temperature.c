/* The mean temperature against time; and where nothing else loads the body, what it does to that. */
#include <math.h>

#include "output/report/facts.h"
#include "output/report/overlay.h"

static const char *const columns[] = {"time", "s11", "s22", "s33", "s12", "s13",
                                      "s23",  "F11", "F22", "F33", NULL};
enum { FIRST_STRESS = 1, FIRST_STRETCH = 7 };

/* Over the largest modulus, or as a strain: what is less than this, Newton's method may have left over. */
static const double noise = 1e-7;

static bool varies(const sf_csv *table) {
  const double *temperature = sf_csv_find(table, "temperature");
  for (int row = 1; temperature && row < table->row_count; row++)
    if (fabs(temperature[row] - temperature[0]) > 1e-9 * temperature[0]) return true;
  return false;
}

static sf_status draw_history(sf_page *page, const sf_report_section *section, const sf_csv *tables,
                              sf_error *error) {
  sf_overlay overlay;
  SF_TRY(sf_overlay_begin(&overlay, page, section, 1, error));
  for (int r = 0; r < section->run_count; r++) {
    const sf_curve curve = {.count = tables[r].row_count,
                            .x = sf_csv_find(&tables[r], "time"),
                            .y = sf_csv_find(&tables[r], "temperature")};
    if (curve.y) SF_TRY(sf_overlay_add(&overlay, r, 0, curve, error));
  }
  const sf_phrase across = sf_with_unit(&page->labels, "Time", SF_UNIT_TIME);
  return sf_overlay_draw(&overlay, "temperature-time",
                         (sf_chart){.x_label = across.text, .y_label = "Temperature (K)"},
                         "The mean over the reference volume.", error);
}

/* Components whose values stay within `least` of `origin` are left out, and a chart without any. */
typedef struct {
  const char *name, *label, *caption;
  int first, count;
  const char *symbols[6];
  double origin, least;
} quantity;

static sf_status draw_response(sf_page *page, const sf_report_section *section, const sf_csv *tables,
                               const quantity *what, sf_error *error) {
  sf_overlay overlay;
  SF_TRY(sf_overlay_begin(&overlay, page, section, what->count, error));
  for (int c = 0; c < what->count; c++)
    for (int r = 0; r < section->run_count; r++) {
      const double *values = sf_csv_find(&tables[r], columns[what->first + c]);
      double *y;
      SF_NEW(page->arena, y, tables[r].row_count, error);
      for (int row = 0; row < tables[r].row_count; row++) y[row] = values[row] - what->origin;
      const sf_curve curve = {.label = what->symbols[c],
                              .count = tables[r].row_count,
                              .x = sf_csv_find(&tables[r], "temperature"),
                              .y = y};
      if (curve.x && sf_largest_magnitude(curve.count, y) > what->least)
        SF_TRY(sf_overlay_add(&overlay, r, c, curve, error));
    }
  if (overlay.curve_count == 0) return SF_OK;
  return sf_overlay_draw(&overlay, what->name,
                         (sf_chart){.x_label = "Temperature (K)", .y_label = what->label}, what->caption,
                         error);
}

sf_status sf_report_temperature(sf_page *page, const sf_report_section *section, sf_error *error) {
  sf_csv *tables;
  sf_case_facts facts;
  bool any = false;
  SF_TRY(sf_case_facts_read(page->arena, section->runs[0].folder, &facts, error));
  if (!facts.has_temperature) return SF_OK;
  SF_TRY(sf_tables_of_runs(page->arena, section, "average.csv", columns, &tables, error));
  for (int r = 0; r < section->run_count; r++) any |= varies(&tables[r]);
  if (!any) return SF_OK;
  sf_page_heading(page, "Temperature");
  SF_TRY(draw_history(page, section, tables, error));
  if (!facts.is_only_heated) return SF_OK;
  const sf_phrase up = sf_with_unit(&page->labels, "Mean Cauchy stress", SF_UNIT_STRESS);
  const quantity stress = {"stress-temperature",
                           up.text,
                           "Components that stay zero are left out.",
                           FIRST_STRESS,
                           6,
                           {"σ₁₁", "σ₂₂", "σ₃₃", "σ₁₂", "σ₁₃", "σ₂₃"},
                           0,
                           noise * facts.modulus};
  const quantity strain = {"strain-temperature",
                           "Strain",
                           "Fii − 1 of the mean F, if not zero.",
                           FIRST_STRETCH,
                           3,
                           {"e₁₁", "e₂₂", "e₃₃"},
                           1,
                           noise};
  SF_TRY(draw_response(page, section, tables, &stress, error));
  return draw_response(page, section, tables, &strain, error);
}
