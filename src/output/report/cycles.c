/* Peak stress and plastic strain range against the cycle, and the grains that fare worst. */
#include <math.h>

#include "output/ownership.h"
#include "output/report/overlay.h"

enum { WORST_GRAINS = 10, COLUMNS = 8, RANK = 0 };

static const struct {
  const char *column, *heading;
  bool is_whole, is_stress;
} ranking[COLUMNS] = {{"rank", "Rank", true, false},         {"grain", "Grain", true, false},
                      {"material", "Material", true, false}, {"fatemi_socie", "Fatemi-Socie", false, false},
                      {"system", "System", true, false},     {"normal_stress", "Normal stress", false, true},
                      {"slip", "Slip", false, false},        {"dissipation", "Dissipation", false, true}};

static sf_status add_curve(sf_overlay *overlay, int run, int quantity, const sf_csv *table,
                           const char *column, const char *label, sf_error *error) {
  sf_curve curve = {.label = label, .count = table->row_count, .markers = table->row_count <= 50};
  if (curve.count == 0) return SF_OK;
  SF_TRY(sf_csv_column(table, "cycle", &curve.x, error));
  SF_TRY(sf_csv_column(table, column, &curve.y, error));
  return sf_overlay_add(overlay, run, quantity, curve, error);
}

static sf_status name_components(const sf_csv tables[], int count, sf_phrase *caption, sf_error *error) {
  double first = 0;
  bool varies = false;
  for (const sf_csv *table = tables; table < tables + count; table++) {
    const double *components = NULL;
    if (table->row_count > 0) SF_TRY(sf_csv_column(table, "component", &components, error));
    for (int i = 0; components && i < table->row_count; i++) {
      if (first == 0) first = components[i];
      varies |= components[i] != first;
    }
  }
  if (varies)
    sf_phrase_add(caption, "Means over the body. The component is not always the same: see cycles.csv.");
  else
    sf_phrase_add(caption, "Component %g of the mean over the body.", first);
  return SF_OK;
}

static sf_status draw_cycles(sf_page *page, const sf_report_section *section, const sf_csv tables[],
                             sf_error *error) {
  sf_overlay stress, strain;
  sf_phrase caption = {0};
  SF_TRY(name_components(tables, section->run_count, &caption, error));
  SF_TRY(sf_overlay_begin(&stress, page, section, 2, error));
  SF_TRY(sf_overlay_begin(&strain, page, section, 1, error));
  for (int r = 0; r < section->run_count; r++) {
    SF_TRY(add_curve(&stress, r, 0, &tables[r], "peak_stress", "Peak", error));
    SF_TRY(add_curve(&stress, r, 1, &tables[r], "valley_stress", "Valley", error));
    SF_TRY(add_curve(&strain, r, 0, &tables[r], "plastic_strain_range", NULL, error));
  }
  const sf_phrase up = sf_with_unit(&page->labels, "Stress", SF_UNIT_STRESS);
  sf_chart chart = {.x_label = "Cycle", .y_label = up.text, .from_zero = true, .whole_x = true};
  SF_TRY(sf_overlay_draw(&stress, "cycles-stress", chart, caption.text, error));
  chart.y_label = "Plastic strain range";
  chart.least_y_span = 1e-6;
  return sf_overlay_draw(&strain, "cycles-plastic-strain", chart, caption.text, error);
}

static sf_status draw_energy(sf_page *page, const sf_report_section *section, const sf_csv tables[],
                             sf_error *error) {
  sf_overlay overlay;
  SF_TRY(sf_overlay_begin(&overlay, page, section, 1, error));
  for (int r = 0; r < section->run_count; r++)
    SF_TRY(add_curve(&overlay, r, 0, &tables[r], "energy", NULL, error));
  const sf_phrase up = sf_with_unit(&page->labels, "Plastic work per volume", SF_UNIT_STRESS);
  const sf_chart chart = {.x_label = "Cycle", .y_label = up.text, .from_zero = true, .whole_x = true};
  return sf_overlay_draw(
      &overlay, "cycles-energy", chart,
      "The mean stress and strain do little of this work, as in torsion or bending, so they are not drawn.",
      error);
}

/* In a uniform body, the box round the widest of six loops holds at least a sixth of the energy. */
static sf_status check_means(const sf_csv *table, bool *matter, sf_error *error) {
  const double *peak, *valley, *range, *energy;
  SF_TRY(sf_csv_column(table, "peak_stress", &peak, error));
  SF_TRY(sf_csv_column(table, "valley_stress", &valley, error));
  SF_TRY(sf_csv_column(table, "strain_range", &range, error));
  SF_TRY(sf_csv_column(table, "energy", &energy, error));
  for (int i = 0; i < table->row_count; i++) *matter |= (peak[i] - valley[i]) * range[i] >= 0.1 * energy[i];
  return SF_OK;
}

/* Fills in the rows under the header by rank, from the last cycle. Grains that did not slip are left out. */
static sf_status list_worst(sf_arena *arena, sf_csv_scan *scan, const char *cells[], int *rows, double *last,
                            sf_error *error) {
  const double *cycle, *parameter, *columns[COLUMNS];
  SF_TRY(sf_csv_column(&scan->table, "cycle", &cycle, error));
  SF_TRY(sf_csv_column(&scan->table, "fatemi_socie", &parameter, error));
  for (int c = 0; c < COLUMNS; c++)
    SF_TRY(sf_csv_column(&scan->table, ranking[c].column, &columns[c], error));
  for (int i = 0; i < scan->table.row_count; i++) {
    SF_TRY(sf_csv_scan_next(scan, error));
    const double rank = columns[RANK][SF_LATEST_ROW];
    *last = cycle[SF_LAST_ROW];
    if (cycle[SF_LATEST_ROW] != *last || rank < 1 || rank > WORST_GRAINS || parameter[SF_LATEST_ROW] == 0)
      continue;
    *rows = (int)fmax(*rows, rank);
    for (int c = 0; c < COLUMNS; c++) {
      const char *text = sf_format(arena, "%.*g", ranking[c].is_whole ? 12 : 4, columns[c][SF_LATEST_ROW]);
      if (!(cells[(int)rank * COLUMNS + c] = text)) SF_OUT_OF_MEMORY(error);
    }
  }
  return SF_OK;
}

static sf_status show_worst(sf_page *page, const char *folder, const char *label, sf_error *error) {
  const char *cells[(1 + WORST_GRAINS) * COLUMNS] = {0};
  sf_phrase headings[COLUMNS], caption = {0};
  sf_csv_scan scan;
  int rows = 0;
  double cycle = 0;
  sf_status status = sf_csv_scan_open(page->arena, folder, "fatigue.csv", &scan, error);
  if (status == SF_OK) status = list_worst(page->arena, &scan, cells, &rows, &cycle, error);
  sf_csv_scan_close(&scan);
  if (status != SF_OK || cycle == 0) return status;
  for (int c = 0; c < COLUMNS; c++) {
    headings[c] = sf_with_unit(&page->labels, ranking[c].heading, SF_UNIT_STRESS);
    cells[c] = ranking[c].is_stress ? headings[c].text : ranking[c].heading;
  }
  sf_phrase_add(&caption, "%s in cycle %.0f%s%.200s.", rows > 0 ? "The worst grains" : "No grain slips",
                cycle, label ? " of " : "", label ? label : "");
  if (rows > 0)
    sf_page_table(page, caption.text, 1 + rows, COLUMNS, cells);
  else
    sf_page_text(page, caption.text);
  return SF_OK;
}

sf_status sf_report_cycles(sf_page *page, const sf_report_section *section, sf_error *error) {
  sf_csv *tables;
  bool any = false, means_matter = false;
  SF_NEW(page->arena, tables, section->run_count, error);
  for (int r = 0; r < section->run_count; r++) {
    if (sf_file_is_ours(section->runs[r].folder, "cycles.csv"))
      SF_TRY(sf_csv_read(page->arena, section->runs[r].folder, "cycles.csv", &tables[r], error));
    if (tables[r].row_count == 0) continue;
    any = true;
    SF_TRY(check_means(&tables[r], &means_matter, error));
  }
  if (!any) return SF_OK;
  sf_page_heading(page, "Cycle by cycle");
  SF_TRY((means_matter ? draw_cycles : draw_energy)(page, section, tables, error));
  for (int r = 0; r < section->run_count; r++)
    if (sf_file_is_ours(section->runs[r].folder, "fatigue.csv"))
      SF_TRY(show_worst(page, section->runs[r].folder, sf_run_label(section, r), error));
  return SF_OK;
}
