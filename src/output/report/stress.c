/* Mean stress against strain, for the components that do the work, and against time. */
#include <math.h>

#include "output/report/facts.h"
#include "output/report/overlay.h"
#include "output/report/surface.h"

enum { COMPONENTS = 6, FIRST_STRESS = 9 };

static const char *const columns[] = {"F11", "F12", "F13", "F21", "F22", "F23", "F31",   "F32",  "F33",
                                      "s11", "s22", "s33", "s12", "s13", "s23", "mises", "time", NULL};
static const char *const subscripts[COMPONENTS] = {"₁₁", "₂₂", "₃₃", "₁₂", "₁₃", "₂₃"};
static const int indices[COMPONENTS][2] = {{0, 0}, {1, 1}, {2, 2}, {0, 1}, {0, 2}, {1, 2}};

typedef struct {
  sf_page *page;
  const sf_report_section *section;
  const sf_csv *tables;
  bool small_strain, expands, turns[3];
  double work[COMPONENTS];
} averages;

static sf_matrix gradient_at(const sf_csv *table, int row) {
  sf_matrix F;
  for (int k = 0; k < 9; k++) F.m[k / 3][k % 3] = sf_csv_find(table, columns[k])[row];
  return F;
}

static const double *stress_of(const sf_csv *table, int component) {
  return sf_csv_find(table, columns[FIRST_STRESS + component]);
}

/* The rate of deformation, integrated from the row before by the midpoint rule; shears are doubled. A rigid
 * rotation gives exactly none, and the atanh makes a stretch along an axis exactly its logarithm. */
static void strain_increment(const sf_csv *table, int row, double change[COMPONENTS]) {
  const sf_matrix before = gradient_at(table, row - 1), after = gradient_at(table, row);
  const sf_matrix half = sf_product(sf_sum(after, -1, before), sf_inverse(sf_sum(after, 1, before)));
  for (int c = 0; c < COMPONENTS; c++) {
    const int i = indices[c][0], j = indices[c][1];
    change[c] = 2 * (i == j ? atanh(half.m[i][i]) : half.m[i][j] + half.m[j][i]);
  }
}

/* What a testing machine would show. */
static double strain_of(sf_matrix F, int component, bool small_strain) {
  const int i = indices[component][0], j = indices[component][1];
  if (i != j) return F.m[i][j] + F.m[j][i];
  return small_strain ? F.m[i][i] - 1 : log(F.m[i][i]);
}

/* Adds a run's Σ |σ ΔD| by component, and finds the axes along which ln F is no strain since the body turns.
 */
static void survey(averages *data, const sf_csv *table) {
  double sum[COMPONENTS] = {0}, change[COMPONENTS], gap[3] = {0}, largest = 0;
  for (int row = 1; row < table->row_count; row++) {
    const sf_matrix F = gradient_at(table, row);
    strain_increment(table, row, change);
    for (int c = 0; c < COMPONENTS; c++) {
      const double part = fabs(stress_of(table, c)[row] * change[c]);
      if (isfinite(part)) data->work[c] += part;
      largest = fmax(largest, fabs(sum[c] += change[c]));
    }
    for (int i = 0; i < 3; i++)
      gap[i] = fmax(gap[i], F.m[i][i] > 0 ? fabs(log(F.m[i][i]) - sum[i]) : INFINITY);
  }
  for (int i = 0; i < 3; i++) data->turns[i] |= !data->small_strain && gap[i] > 0.05 * largest;
}

static bool is_accumulated(const averages *data, int component) {
  return data->turns[indices[component][0]] || data->turns[indices[component][1]];
}

static sf_status add_stress_strain(const averages *data, sf_overlay *overlay, int run, int component,
                                   sf_error *error) {
  const sf_csv *table = &data->tables[run];
  double *strain, change[COMPONENTS];
  SF_NEW(data->page->arena, strain, table->row_count, error);
  for (int row = 0; row < table->row_count; row++)
    if (!is_accumulated(data, component)) {
      strain[row] = strain_of(gradient_at(table, row), component, data->small_strain);
    } else if (row > 0) {
      strain_increment(table, row, change);
      strain[row] = strain[row - 1] + change[component];
    }
  const sf_curve curve = {.count = table->row_count, .x = strain, .y = stress_of(table, component)};
  return sf_overlay_add(overlay, run, 0, curve, error);
}

static sf_phrase define_strain(const averages *data, int component) {
  const char *subscript = subscripts[component];
  const bool shear = component >= 3;
  sf_phrase text = {0};
  sf_phrase_add(&text, "Mean Cauchy stress; %s%s = ", shear ? "γ" : "ε", subscript);
  if (is_accumulated(data, component))
    sf_phrase_add(&text, "%s∫D%s dt, since the body turns.", shear ? "2" : "", subscript);
  else if (shear)
    sf_phrase_add(&text, "Fij + Fji of the mean F.");
  else
    sf_phrase_add(&text, data->small_strain ? "F%s − 1 of the mean F." : "ln F%s of the mean F.", subscript);
  if (data->expands) sf_phrase_add(&text, " It includes the thermal strain.");
  return text;
}

/* "σ₁₂", or "RD–TD" where the case names its axes. */
static sf_phrase axis_label(const averages *data, const char *quantity, const char *symbol, int component,
                            bool turned) {
  const sf_labels *labels = &data->page->labels;
  const int i = indices[component][0], j = indices[component][1];
  const char *sign = turned ? "−" : "";
  sf_phrase label = {0};
  if (!labels->axes[i])
    sf_phrase_add(&label, "%s %s%s%s", quantity, sign, symbol, subscripts[component]);
  else if (i == j)
    sf_phrase_add(&label, "%s %s%s, %s", quantity, sign, symbol, sf_axis_name(labels, i));
  else
    sf_phrase_add(&label, "%s %s%s, %s–%s", quantity, sign, symbol, sf_axis_name(labels, i),
                  sf_axis_name(labels, j));
  return label;
}

static sf_status draw_stress_strain(const averages *data, int component, sf_error *error) {
  sf_overlay overlay;
  bool turned;
  SF_TRY(sf_overlay_begin(&overlay, data->page, data->section, 1, error));
  for (int r = 0; r < data->section->run_count; r++)
    SF_TRY(add_stress_strain(data, &overlay, r, component, error));
  SF_TRY(sf_overlay_face_forward(&overlay, &turned, error));
  const bool shear = component >= 3;
  const char *strain = data->small_strain ? "Strain" : "Logarithmic strain";
  const char *stress = data->small_strain ? "Stress" : "True stress";
  sf_phrase name = {0};
  sf_phrase_add(&name, "stress-strain-%s", columns[FIRST_STRESS + component] + 1);
  const sf_phrase across = axis_label(data, shear ? "Shear" : strain, shear ? "γ" : "ε", component, turned);
  const sf_phrase up = sf_with_unit(
      &data->page->labels, axis_label(data, shear ? "Shear stress" : stress, "σ", component, turned).text,
      SF_UNIT_STRESS);
  const sf_chart chart = {.x_label = across.text, .y_label = up.text, .from_zero = true};
  return sf_overlay_draw(&overlay, name.text, chart, define_strain(data, component).text, error);
}

/* Force on the initial area against elongation, where that differs visibly from the true curve. */
static sf_status draw_engineering(const averages *data, int axis, sf_error *error) {
  static const char *const nominal[] = {"P11", "P22", "P33"};
  sf_overlay overlay;
  bool turned;
  double largest = 0;
  SF_TRY(sf_overlay_begin(&overlay, data->page, data->section, 1, error));
  for (int r = 0; r < data->section->run_count; r++) {
    const sf_csv *table = &data->tables[r];
    double *strain;
    SF_NEW(data->page->arena, strain, table->row_count, error);
    for (int row = 0; row < table->row_count; row++) strain[row] = gradient_at(table, row).m[axis][axis] - 1;
    sf_curve curve = {.count = table->row_count, .x = strain};
    SF_TRY(sf_csv_column(table, nominal[axis], &curve.y, error));
    SF_TRY(sf_overlay_add(&overlay, r, 0, curve, error));
    largest = fmax(largest, sf_largest_magnitude(curve.count, strain));
  }
  if (largest < 0.025) return SF_OK;
  SF_TRY(sf_overlay_face_forward(&overlay, &turned, error));
  sf_phrase name = {0}, caption = {0};
  sf_phrase_add(&name, "engineering-%s", nominal[axis] + 1);
  sf_phrase_add(&caption, "Force on the initial area, the mean P%s; e = F%s − 1.", subscripts[axis],
                subscripts[axis]);
  const sf_phrase across = axis_label(data, "Engineering strain", "e", axis, turned);
  const sf_phrase up = sf_with_unit(
      &data->page->labels, axis_label(data, "Engineering stress", "P", axis, turned).text, SF_UNIT_STRESS);
  const sf_chart chart = {.x_label = across.text, .y_label = up.text, .from_zero = true};
  return sf_overlay_draw(&overlay, name.text, chart, caption.text, error);
}

static sf_status draw_history(const averages *data, sf_error *error) {
  static const char *const labels[] = {"σ₁₁", "σ₂₂", "σ₃₃", "σ₁₂", "σ₁₃", "σ₂₃", "von Mises"};
  double sizes[COMPONENTS + 1] = {0};
  sf_overlay overlay;
  SF_TRY(sf_overlay_begin(&overlay, data->page, data->section, COMPONENTS + 1, error));
  for (int c = 0; c <= COMPONENTS; c++)
    for (int r = 0; r < data->section->run_count; r++)
      sizes[c] =
          fmax(sizes[c], sf_largest_magnitude(data->tables[r].row_count, stress_of(&data->tables[r], c)));
  for (int c = COMPONENTS; c >= 0; c--)
    for (int r = 0; r < data->section->run_count; r++) {
      const sf_csv *table = &data->tables[r];
      const sf_curve curve = {.label = labels[c],
                              .count = table->row_count,
                              .x = sf_csv_find(table, "time"),
                              .y = stress_of(table, c)};
      if (sizes[c] >= 0.01 * sf_largest_magnitude(COMPONENTS, sizes))
        SF_TRY(sf_overlay_add(&overlay, r, c, curve, error));
    }
  const sf_phrase across = sf_with_unit(&data->page->labels, "Time", SF_UNIT_TIME);
  const sf_phrase up = sf_with_unit(&data->page->labels, "Mean Cauchy stress", SF_UNIT_STRESS);
  const sf_chart chart = {.x_label = across.text, .y_label = up.text, .from_zero = true};
  return sf_overlay_draw(&overlay, "stress-time", chart, "Components under 1% of the largest are left out.",
                         error);
}

/* In torsion or bending, the stresses of the two sides cancel in the mean, which stays far below those of the
 * surface. */
static sf_status find_cancelling(const averages *data, bool *cancels, sf_error *error) {
  const sf_csv *table = &data->tables[0];
  double largest = 0;
  for (int c = 0; c <= COMPONENTS; c++)
    largest = fmax(largest, sf_largest_magnitude(table->row_count, stress_of(table, c)));
  sf_arena scratch = {0};
  sf_surface surface;
  const sf_status status = sf_surface_read(&scratch, data->section->runs[0].folder, &surface, error);
  *cancels = status == SF_OK && largest < sf_surface_mean(&surface) / 3;
  sf_arena_free(&scratch);
  return status;
}

sf_status sf_report_stress(sf_page *page, const sf_report_section *section, sf_error *error) {
  sf_csv *tables;
  sf_case_facts facts;
  bool moved = false;
  SF_TRY(sf_tables_of_runs(page->arena, section, "average.csv", columns, &tables, error));
  SF_TRY(sf_case_facts_read(page->arena, section->runs[0].folder, &facts, error));
  averages data = {.page = page,
                   .section = section,
                   .tables = tables,
                   .small_strain = facts.small_strain,
                   .expands = facts.expands};
  for (int r = 0; r < section->run_count; r++) {
    survey(&data, &tables[r]);
    moved |= tables[r].row_count > 1;
  }
  bool cancels = facts.is_flange;
  if (!cancels && !facts.is_cell) SF_TRY(find_cancelling(&data, &cancels, error));
  if (!moved || cancels) return SF_OK;
  sf_page_heading(page, "Stress and strain");
  int leading = 0;
  for (int c = 1; c < COMPONENTS; c++)
    if (data.work[c] > data.work[leading]) leading = c;
  for (int k = 0; k < COMPONENTS; k++) {
    const int c = (leading + k) % COMPONENTS;
    if (data.work[c] <= 0.1 * data.work[leading]) continue;
    SF_TRY(draw_stress_strain(&data, c, error));
    if (c < 3 && !data.small_strain && !data.turns[c]) SF_TRY(draw_engineering(&data, c, error));
  }
  return draw_history(&data, error);
}
