/* The applied stress against each reflection's lattice strain, as a diffraction experiment is drawn. */
#include <math.h>

#include "output/ownership.h"
#include "output/report/overlay.h"

enum { COMPONENTS = 6, FIRST_COLUMN = 2 };

static const char *const stresses[] = {"s11", "s22", "s33", "s12", "s13", "s23", NULL};
static const char *const subscripts[COMPONENTS] = {"₁₁", "₂₂", "₃₃", "₁₂", "₁₃", "₂₃"};

static int largest_component(const sf_csv *average) {
  int largest = 0;
  double sizes[COMPONENTS];
  for (int c = 0; c < COMPONENTS; c++) {
    sizes[c] = sf_largest_magnitude(average->row_count, sf_csv_find(average, stresses[c]));
    if (sizes[c] > sizes[largest]) largest = c;
  }
  return largest;
}

/* The line breaks where nothing diffracts. A reflection that never does is named in a notice instead. */
static sf_status add_reflection(sf_overlay *overlay, int run, int reflection, const sf_csv *table,
                                sf_curve curve, sf_error *error) {
  const int column = FIRST_COLUMN + 2 * reflection;
  const double *volume = table->columns[column + 1];
  double *strain;
  SF_NEW(overlay->page->arena, strain, curve.count, error);
  for (int i = 0; i < curve.count; i++) strain[i] = volume[i] > 0 ? 1e6 * table->columns[column][i] : NAN;
  curve.x = strain;
  curve.label = table->names[column];
  if (sf_largest_magnitude(curve.count, volume) > 0)
    return sf_overlay_add(overlay, run, reflection, curve, error);
  sf_phrase text = {0};
  sf_phrase_add(&text, "No crystal diffracts for %.200s; widen its 'within', or use more grains.",
                curve.label);
  sf_page_notice(overlay->page, text.text);
  return SF_OK;
}

static int reflection_count(const sf_csv *table) {
  return (table->column_count - FIRST_COLUMN) / 2;
}

sf_status sf_report_lattice_strains(sf_page *page, const sf_report_section *section, sf_error *error) {
  sf_csv *tables, *averages;
  int most = 0;
  SF_NEW(page->arena, tables, section->run_count, error);
  for (int r = 0; r < section->run_count; r++) {
    if (!sf_file_is_ours(section->runs[r].folder, "lattice_strains.csv")) continue;
    SF_TRY(sf_csv_read(page->arena, section->runs[r].folder, "lattice_strains.csv", &tables[r], error));
    if (tables[r].row_count > 1 && reflection_count(&tables[r]) > most) most = reflection_count(&tables[r]);
  }
  if (most == 0) return SF_OK;
  sf_overlay overlay;
  SF_TRY(sf_tables_of_runs(page->arena, section, "average.csv", stresses, &averages, error));
  SF_TRY(sf_overlay_begin(&overlay, page, section, most, error));
  sf_page_heading(page, "Lattice strains");
  const int component = largest_component(&averages[0]);
  for (int r = 0; r < section->run_count; r++) {
    const sf_curve curve = {.count = (int)fmin(tables[r].row_count, averages[r].row_count),
                            .y = sf_csv_find(&averages[r], stresses[component])};
    for (int k = 0; curve.count > 1 && k < reflection_count(&tables[r]); k++)
      SF_TRY(add_reflection(&overlay, r, k, &tables[r], curve, error));
  }
  if (overlay.curve_count == 0) return SF_OK;
  sf_phrase stress = {0};
  sf_phrase_add(&stress, "Mean stress σ%s", subscripts[component]);
  const sf_phrase up = sf_with_unit(&page->labels, stress.text, SF_UNIT_STRESS);
  const sf_chart chart = {.x_label = "Lattice strain (10⁻⁶)", .y_label = up.text, .from_zero = true};
  return sf_overlay_draw(
      &overlay, "lattice-strains", chart,
      "The mean elastic strain of the crystals that diffract. A line breaks where none does.", error);
}
