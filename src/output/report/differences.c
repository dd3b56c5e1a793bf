/* What a comparison adds: its table, and the misorientation between the models over the run. */
#include <math.h>
#include <string.h>

#include "output/report/parts.h"

/* comparison.csv gives a difference no relative size where the quantity is only noise. */
static bool is_noise(const sf_csv *table, const char *const *row) {
  for (int c = 1; c < table->column_count; c++)
    if (strcmp(table->names[c], "largest_relative") == 0)
      return *row[c - 1] && !*row[c] && strncmp(row[0], "misorientation", strlen("misorientation")) != 0;
  return false;
}

static const char *rounded(sf_arena *arena, const char *cell) {
  double value;
  if (!sf_parse_number(cell, &value)) return cell;
  return sf_format(arena, fabs(value) >= 9999 && fabs(value) < 1e9 ? "%.0f" : "%.4g", value);
}

static sf_status tabulate(sf_page *page, const sf_csv *table, sf_error *error) {
  const int columns = table->column_count;
  int kept = 1;
  for (int r = 1; r <= table->row_count; r++) {
    const char *const *row = table->cells + r * columns;
    if (is_noise(table, row)) continue;
    for (int c = 0; c < columns; c++) {
      table->cells[kept * columns + c] = c ? rounded(page->arena, row[c]) : row[c];
      if (!table->cells[kept * columns + c]) SF_OUT_OF_MEMORY(error);
    }
    kept++;
  }
  sf_page_text(page, "Each model's final value (for misorientation, its rotation since the start), then the "
                     "largest and the final difference between them. "
                     "Quantities that are zero within the solver's tolerance are in comparison.csv only.");
  sf_page_table(page, NULL, kept, columns, table->cells);
  return SF_OK;
}

static sf_status draw_misorientation(sf_page *page, const char *comparison, sf_error *error) {
  const char *slash = strrchr(comparison, '/');
  const char *folder = slash ? sf_format(page->arena, "%.*s", (int)(slash - comparison), comparison) : ".";
  sf_csv table;
  sf_curve curves[2] = {{.label = "largest", .colour = 2}, {.label = "mean", .colour = 3, .dash = 1}};
  if (!folder) SF_OUT_OF_MEMORY(error);
  SF_TRY(sf_csv_read(page->arena, folder, "misorientation.csv", &table, error));
  for (int c = 0; c < 2; c++) {
    curves[c].count = table.row_count;
    SF_TRY(sf_csv_column(&table, "time", &curves[c].x, error));
    SF_TRY(sf_csv_column(&table, curves[c].label, &curves[c].y, error));
  }
  const sf_phrase time = sf_with_unit(&page->labels, "Time", SF_UNIT_TIME);
  const sf_chart chart = {.x_label = time.text,
                          .y_label = "Misorientation (degrees)",
                          .curve_count = 2,
                          .curves = curves,
                          .from_zero = true};
  if (table.row_count < 2) return SF_OK;
  return sf_page_chart(page, "misorientation", &chart, "Between the models, over the integration points.",
                       error);
}

sf_status sf_report_comparison(sf_page *page, const sf_report_section *section, sf_error *error) {
  sf_csv table;
  if (!section->comparison) return SF_OK;
  SF_TRY(sf_csv_read_text(page->arena, section->comparison, &table, error));
  sf_page_heading(page, "Differences between the models");
  SF_TRY(tabulate(page, &table, error));
  return draw_misorientation(page, section->comparison, error);
}
