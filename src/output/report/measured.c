/* Measured curves over the simulated ones, in the measures of the data. Curves of the same quantities share a
 * chart. */
#include <limits.h>
#include <math.h>
#include <string.h>

#include "input/measured/measured.h"
#include "output/ownership.h"
#include "output/report/facts.h"
#include "output/report/overlay.h"
#include "output/tables/measured.h"
#include "slipfem/tensor.h"

enum { CURVE, COMPONENT, ABSCISSA, ABSCISSA_OF, ORDINATE, ORDINATE_OF, X, Y, COLUMNS };
enum { MOST_RINGS = 150, BLACK = 6, RADIAL = 3 };

typedef struct {
  sf_quantity_kind kind;
  const char *of; /* the measure of a stress or strain, or else the probe or reflection */
  int row, column;
} quantity;

typedef struct {
  const char *const *cells; /* of its first row */
  quantity axes[2];
  sf_curve points;
  bool drawn;
} measurement;

typedef struct {
  sf_page *page;
  const sf_report_section *section;
  bool small_strain;
  int count;
  measurement *curves;
} comparison;

/* False if the words are none that slipfem writes. */
static bool parse_quantity(const char *const words[2], const char *component, quantity *found) {
  *found = (quantity){.of = words[1]};
  while (found->kind < SF_QUANTITY_COUNT && strcmp(sf_quantity_names[found->kind], words[0]) != 0)
    found->kind++;
  if (found->kind == SF_TIME || found->kind == SF_LATTICE_STRAIN) return true;
  if (found->kind == SF_QUANTITY_COUNT || !*component) return false;
  found->row = *component == 'r' ? RADIAL : *component - 'x';
  found->column = component[1] ? component[1] - 'x' : found->row;
  if (found->kind == SF_FORCE && found->row == RADIAL) return true;
  return found->row >= 0 && found->row < 3 && found->column >= 0 && found->column < 3;
}

static sf_status read_measurements(comparison *all, const char *folder, sf_error *error) {
  sf_arena *arena = all->page->arena;
  const char *path = sf_format(arena, "%s/" SF_MEASURED_TABLE, folder);
  sf_csv table;
  double *x, *y;
  if (!path) SF_OUT_OF_MEMORY(error);
  SF_TRY(sf_csv_read_text(arena, path, &table, error));
  SF_NEW(arena, x, table.row_count, error);
  SF_NEW(arena, y, table.row_count, error);
  for (int row = 0; row < table.row_count; row++) {
    const char *const *cells = table.cells + (size_t)COLUMNS * (row + 1);
    if (row == 0 || strcmp(cells[CURVE], cells[CURVE - COLUMNS]) != 0) {
      all->curves = sf_arena_resize(arena, all->curves, (size_t)++all->count, sizeof *all->curves);
      if (!all->curves) SF_OUT_OF_MEMORY(error);
      all->curves[all->count - 1] =
          (measurement){cells, .points = {cells[CURVE], .x = x + row, .y = y + row}};
    }
    measurement *curve = &all->curves[all->count - 1];
    curve->points.count++;
    if (!parse_quantity(cells + ABSCISSA, cells[COMPONENT], &curve->axes[0]) ||
        !parse_quantity(cells + ORDINATE, cells[COMPONENT], &curve->axes[1]) ||
        !sf_parse_number(cells[X], &x[row]) || !sf_parse_number(cells[Y], &y[row]))
      SF_RAISE(error, SF_BAD_INPUT, ((sf_place){path, row + 2}), "this is no point of a curve" SF_DAMAGED);
  }
  return SF_OK;
}

static bool is_true(const quantity *which) {
  return strcmp(which->of, "true") == 0;
}

/* As a fit has it: the stretch along an axis, or twice the shear of F or of ln V. */
static sf_status find_strains(const comparison *all, const sf_csv *table, const quantity *which,
                              const double **values, sf_error *error) {
  const int i = which->row, j = which->column;
  const bool logarithmic = is_true(which) && !all->small_strain;
  const double *gradient[9];
  double *strains;
  for (int k = 0; k < 9; k++)
    SF_TRY(sf_csv_column(table, (char[]){'F', "123"[k / 3], "123"[k % 3], '\0'}, &gradient[k], error));
  SF_NEW(all->page->arena, strains, table->row_count, error);
  for (int row = 0; row < table->row_count; row++) {
    sf_matrix F;
    for (int k = 0; k < 9; k++) F.m[k / 3][k % 3] = gradient[k][row];
    const sf_matrix shears = logarithmic && i != j ? sf_logarithmic_strain(F) : F;
    strains[row] = i != j ? shears.m[i][j] + shears.m[j][i] : logarithmic ? log(F.m[i][i]) : F.m[i][i] - 1;
  }
  *values = strains;
  return SF_OK;
}

static sf_phrase column_of(const quantity *which) {
  const int i = which->row + 1, j = which->column + 1;
  sf_phrase name = {0};
  if (which->kind == SF_TIME)
    sf_phrase_add(&name, "time");
  else if (which->kind == SF_LATTICE_STRAIN)
    sf_phrase_add(&name, "%s", which->of);
  else if (which->kind != SF_STRESS)
    sf_phrase_add(&name, "%s_%c%c", which->of, which->kind == SF_FORCE ? 'f' : 'u', "xyzr"[which->row]);
  else if (is_true(which))
    sf_phrase_add(&name, "s%d%d", i < j ? i : j, i < j ? j : i);
  else
    sf_phrase_add(&name, "P%d%d", i, j);
  return name;
}

/* There is no lattice strain while no crystal diffracts. */
static sf_status break_where_dark(const comparison *all, const sf_csv *table, const quantity *which,
                                  const double **values, sf_error *error) {
  sf_phrase name = {0};
  const double *volume;
  double *lit;
  sf_phrase_add(&name, "%s_volume", which->of);
  SF_TRY(sf_csv_column(table, name.text, &volume, error));
  SF_NEW(all->page->arena, lit, table->row_count, error);
  for (int row = 0; row < table->row_count; row++) lit[row] = volume[row] > 0 ? (*values)[row] : NAN;
  *values = lit;
  return SF_OK;
}

/* The tables have the same rows, but during a run one may be ahead: `count` is cut to the shorter. */
static sf_status simulated(const comparison *all, int run, const quantity *which, const double **values,
                           int *count, sf_error *error) {
  const bool at_probe = which->kind == SF_FORCE || which->kind == SF_DISPLACEMENT;
  const char *name = which->kind == SF_LATTICE_STRAIN ? "lattice_strains.csv"
                     : at_probe                       ? "reactions.csv"
                                                      : "average.csv";
  const char *folder = all->section->runs[run].folder;
  sf_csv table;
  SF_TRY(sf_csv_read(all->page->arena, folder, name, &table, error));
  if (at_probe && !sf_csv_find(&table, column_of(which).text) && sf_file_is_ours(folder, "tools.csv"))
    SF_TRY(sf_csv_read(all->page->arena, folder, "tools.csv", &table, error));
  if (table.row_count < *count) *count = table.row_count;
  if (which->kind == SF_STRAIN) return find_strains(all, &table, which, values, error);
  SF_TRY(sf_csv_column(&table, column_of(which).text, values, error));
  return which->kind == SF_LATTICE_STRAIN ? break_where_dark(all, &table, which, values, error) : SF_OK;
}

static sf_phrase label_of(const sf_labels *labels, const quantity *which, bool turned) {
  const char *sign = turned ? "−" : "";
  sf_phrase label = {0};
  if (which->kind == SF_TIME) return sf_with_unit(labels, "Time", SF_UNIT_TIME);
  if (which->kind == SF_LATTICE_STRAIN) {
    sf_phrase_add(&label, "%sLattice strain %s", sign, which->of);
    return label;
  }
  if (which->kind == SF_FORCE || which->kind == SF_DISPLACEMENT) {
    sf_phrase_add(&label, "%s of %s, %s%s", which->kind == SF_FORCE ? "Force" : "Displacement", which->of,
                  sign, which->row == RADIAL ? "r" : sf_axis_name(labels, which->row));
    return sf_with_unit(labels, label.text, which->kind == SF_FORCE ? SF_UNIT_FORCE : SF_UNIT_LENGTH);
  }
  sf_phrase_add(&label, "%s%s %s, %s", sign, is_true(which) ? "True" : "Engineering",
                sf_quantity_names[which->kind], sf_axis_name(labels, which->row));
  if (which->row != which->column) sf_phrase_add(&label, "–%s", sf_axis_name(labels, which->column));
  return which->kind == SF_STRESS ? sf_with_unit(labels, label.text, SF_UNIT_STRESS) : label;
}

static bool share_a_chart(const measurement *a, const measurement *b) {
  for (int c = COMPONENT; c <= ORDINATE_OF; c++)
    if (strcmp(a->cells[c], b->cells[c]) != 0) return false;
  return true;
}

/* The measurements go first, so that a dense one does not hide the simulation. */
static sf_status draw(const comparison *all, measurement *first, sf_error *error) {
  const int runs = all->section->run_count;
  sf_overlay overlay = {.page = all->page, .section = all->section, .quantity_count = 1};
  bool turned;
  SF_NEW(all->page->arena, overlay.curves, all->count + runs, error);
  for (measurement *curve = first; curve < all->curves + all->count; curve++) {
    if (!share_a_chart(first, curve)) continue;
    curve->drawn = true;
    curve->points.colour = BLACK - overlay.curve_count % (runs < BLACK ? BLACK + 1 - runs : 1);
    curve->points.points_only = curve->points.count <= MOST_RINGS;
    overlay.curves[overlay.curve_count++] = curve->points;
  }
  for (int r = 0; r < runs; r++) {
    sf_curve curve = {.label = runs == 1 ? "simulated" : NULL, .count = INT_MAX};
    SF_TRY(simulated(all, r, &first->axes[0], &curve.x, &curve.count, error));
    SF_TRY(simulated(all, r, &first->axes[1], &curve.y, &curve.count, error));
    SF_TRY(sf_overlay_add(&overlay, r, 0, curve, error));
  }
  SF_TRY(sf_overlay_face_forward(&overlay, &turned, error));
  const sf_phrase across = label_of(&all->page->labels, &first->axes[0], turned);
  const sf_phrase up = label_of(&all->page->labels, &first->axes[1], turned);
  const sf_chart chart = {.x_label = across.text, .y_label = up.text, .from_zero = true};
  sf_phrase name = {0};
  sf_phrase_add(&name, "measured-%s", first->points.label);
  return sf_overlay_draw(&overlay, name.text, chart, "The measured points are in " SF_MEASURED_TABLE ".",
                         error);
}

sf_status sf_report_measured(sf_page *page, const sf_report_section *section, sf_error *error) {
  const char *folder = section->runs[0].folder;
  sf_case_facts input;
  if (!sf_file_is_ours(folder, SF_MEASURED_TABLE)) return SF_OK;
  SF_TRY(sf_case_facts_read(page->arena, folder, &input, error));
  comparison all = {.page = page, .section = section, .small_strain = input.small_strain};
  SF_TRY(read_measurements(&all, folder, error));
  sf_page_heading(page, "Measured and simulated");
  for (int c = 0; c < all.count; c++)
    if (!all.curves[c].drawn) SF_TRY(draw(&all, &all.curves[c], error));
  return SF_OK;
}
