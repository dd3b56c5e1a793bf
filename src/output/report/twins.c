/* The twin fraction, and the relative activity of each family of slip and twins, against time. */
#include <math.h>

#include "output/ownership.h"
#include "output/report/overlay.h"

enum { FIRST_COLUMN = 2 };

static const double least_share = 0.005;

/* Their shares come first, and their shears follow. */
static int family_count(const sf_csv *table) {
  return (table->column_count - FIRST_COLUMN) / 2;
}

static sf_status draw_fraction(sf_page *page, const sf_report_section *section, const char *time,
                               sf_error *error) {
  sf_csv *tables;
  sf_overlay overlay;
  SF_TRY(sf_tables_of_runs(page->arena, section, "average.csv", (const char *const[]){"time", NULL}, &tables,
                           error));
  SF_TRY(sf_overlay_begin(&overlay, page, section, 1, error));
  for (int r = 0; r < section->run_count; r++) {
    const sf_curve curve = {.count = tables[r].row_count,
                            .x = sf_csv_find(&tables[r], "time"),
                            .y = sf_csv_find(&tables[r], "twin_fraction")};
    if (curve.y) SF_TRY(sf_overlay_add(&overlay, r, 0, curve, error));
  }
  if (overlay.curve_count == 0) return SF_OK;
  const sf_chart chart = {
      .x_label = time, .y_label = "Twin fraction", .from_zero = true, .least_y_span = 0.01};
  return sf_overlay_draw(&overlay, "twin-fraction", chart,
                         "The mean over the body. What twins again after a reorientation counts again.",
                         error);
}

/* An increment's share stands at its middle. The line breaks where nothing shears. */
static sf_status add_family(sf_overlay *overlay, int run, int family, const sf_csv *table, sf_error *error) {
  const double *shares = table->columns[FIRST_COLUMN + family], *time = table->columns[1];
  if (sf_largest_magnitude(table->row_count, shares) < least_share) return SF_OK;
  double *x, *y;
  SF_NEW(overlay->page->arena, x, table->row_count, error);
  SF_NEW(overlay->page->arena, y, table->row_count, error);
  for (int row = 1; row < table->row_count; row++) {
    double sum = 0;
    for (int f = 0; f < family_count(table); f++) sum += table->columns[FIRST_COLUMN + f][row];
    x[row - 1] = (time[row - 1] + time[row]) / 2;
    y[row - 1] = sum > 0 ? shares[row] : NAN;
  }
  const sf_curve curve = {.label = table->names[FIRST_COLUMN + family],
                          .count = table->row_count - 1,
                          .x = x,
                          .y = y,
                          .markers = table->row_count < 10};
  return sf_overlay_add(overlay, run, family, curve, error);
}

sf_status sf_report_twins(sf_page *page, const sf_report_section *section, sf_error *error) {
  sf_csv *tables;
  int most = 0;
  SF_NEW(page->arena, tables, section->run_count, error);
  for (int r = 0; r < section->run_count; r++) {
    if (!sf_file_is_ours(section->runs[r].folder, "activity.csv")) continue;
    SF_TRY(sf_csv_read(page->arena, section->runs[r].folder, "activity.csv", &tables[r], error));
    if (tables[r].row_count > 1 && family_count(&tables[r]) > most) most = family_count(&tables[r]);
  }
  if (most == 0) return SF_OK;
  const sf_phrase time = sf_with_unit(&page->labels, "Time", SF_UNIT_TIME);
  sf_page_heading(page, "Twins");
  SF_TRY(draw_fraction(page, section, time.text, error));
  sf_overlay overlay;
  SF_TRY(sf_overlay_begin(&overlay, page, section, most, error));
  for (int r = 0; r < section->run_count; r++)
    for (int f = 0; f < family_count(&tables[r]); f++) SF_TRY(add_family(&overlay, r, f, &tables[r], error));
  if (overlay.curve_count == 0) return SF_OK;
  const sf_chart chart = {.x_label = time.text, .y_label = "Relative activity", .from_zero = true};
  return sf_overlay_draw(
      &overlay, "activity", chart,
      "Each family's share of an increment's shear. Those that stay under 0.5% are left out.", error);
}
