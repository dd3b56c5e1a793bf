/* The hardness and modulus of each indentation, and a map of its pile-up. */
#include <math.h>
#include <string.h>

#include "base/rigid_shape.h"
#include "model/columns.h"
#include "output/ownership.h"
#include "output/plot/relief.h"
#include "output/report/parts.h"
#include "output/report/surface.h"

enum { MOST_RESULTS = 8, MOST_MAPS = 6, NO_UNIT = SF_UNIT_COUNT };

static const struct {
  const char *column, *label;
  int unit;
} quantities[] = {{"depth", "Depth", SF_UNIT_LENGTH},
                  {"load", "Load", SF_UNIT_FORCE},
                  {"hardness", "Hardness", SF_UNIT_STRESS},
                  {"reduced_modulus", "Reduced modulus", SF_UNIT_STRESS},
                  {"youngs_modulus", "Young's modulus", SF_UNIT_STRESS},
                  {"stiffness", "Stiffness S", NO_UNIT},
                  {"exponent", "Exponent m", NO_UNIT},
                  {"epsilon", "ε", NO_UNIT},
                  {"beta", "β", NO_UNIT},
                  {"contact_depth", "Contact depth", SF_UNIT_LENGTH},
                  {"area", "Area", NO_UNIT},
                  {"true_area", "True area", NO_UNIT},
                  {"true_hardness", "True hardness", SF_UNIT_STRESS},
                  {"true_reduced_modulus", "Reduced modulus by true area", SF_UNIT_STRESS},
                  {"material_modulus", "Material's mean Young's modulus", SF_UNIT_STRESS},
                  {"poisson", "Material's mean ν", NO_UNIT}};

enum { QUANTITIES = sizeof quantities / sizeof *quantities };

/* A row of a run's indentation.csv, from 1. */
typedef struct {
  const sf_csv *table;
  int row;
  const char *folder, *run;
} result;

static const char *cell_of(const result *self, const char *column) {
  for (int c = 0; c < self->table->column_count; c++)
    if (strcmp(self->table->names[c], column) == 0)
      return self->table->cells[self->row * self->table->column_count + c];
  return "";
}

/* 0 if it is empty. */
static double number_of(const result *self, const char *column) {
  double value;
  return sf_parse_number(cell_of(self, column), &value) ? value : 0;
}

/* Whether the row so far from this one is the same tool's. */
static bool has_neighbour(const result *self, int offset) {
  const result other = {.table = self->table, .row = self->row + offset};
  return other.row >= 1 && other.row <= self->table->row_count &&
         strcmp(cell_of(self, "tool"), cell_of(&other, "tool")) == 0;
}

static sf_phrase title_of(const result *self) {
  sf_phrase title = sf_shortened(cell_of(self, "tool"), 200);
  if (has_neighbour(self, -1) || has_neighbour(self, 1))
    sf_phrase_add(&title, " at time %.4g", number_of(self, "time"));
  if (self->run) sf_phrase_add(&title, ", %s", self->run);
  return title;
}

static const char *rounded(sf_arena *arena, const result *self, const char *column) {
  const double value = number_of(self, column);
  if (!*cell_of(self, column)) return "–";
  return sf_format(arena, fabs(value) >= 9999 && fabs(value) < 1e7 ? "%.0f" : "%.4g", value);
}

static sf_status tabulate(sf_page *page, int count, const result results[], sf_error *error) {
  const char **cells, **next;
  SF_NEW(page->arena, cells, (QUANTITIES + 1) * (count + 1), error);
  next = cells;
  *next++ = "";
  for (int k = 0; k < count; k++) *next++ = sf_arena_copy_text(page->arena, title_of(&results[k]).text);
  for (int q = 0; q < QUANTITIES; q++) {
    const char *label = quantities[q].label;
    *next++ =
        quantities[q].unit == NO_UNIT
            ? label
            : sf_arena_copy_text(page->arena, sf_with_unit(&page->labels, label, quantities[q].unit).text);
    for (int k = 0; k < count; k++) *next++ = rounded(page->arena, &results[k], quantities[q].column);
  }
  while (next > cells)
    if (!*--next) SF_OUT_OF_MEMORY(error);
  sf_page_table(page, "After Oliver and Pharr", QUANTITIES + 1, count + 1, cells);
  return SF_OK;
}

static void add_remarks(sf_page *page, const result *self) {
  sf_phrase text = title_of(self);
  const double copies = number_of(self, "copies");
  const bool is_part = copies > 1 && !has_neighbour(self, -1);
  sf_phrase_add(&text, ": ");
  if (is_part)
    sf_phrase_add(&text, "The model is taken as 1/%.0f of a body that is mirrored about the tip. ", copies);
  sf_phrase_add(&text, "%s", cell_of(self, "remarks"));
  if (is_part || *cell_of(self, "remarks")) sf_page_notice(page, text.text);
}

/* The rows of one tool, which pile_up.csv knows by its place in tools.csv. */
static sf_status read_relief(sf_arena *arena, const result *self, sf_surface *surface, sf_error *error) {
  sf_csv table, tools;
  const double *numbers;
  const char *first_column = sf_format(arena, "%s_ux", cell_of(self, "tool"));
  if (!first_column) SF_OUT_OF_MEMORY(error);
  SF_TRY(sf_csv_read(arena, self->folder, "tools.csv", &tools, error));
  SF_TRY(sf_csv_read(arena, self->folder, "pile_up.csv", &table, error));
  SF_TRY(sf_csv_column(&table, "tool", &numbers, error));
  SF_TRY(sf_surface_of_table(&table, "height", surface, error));
  int column = 2, tool = 1, first = 0;
  for (; column < tools.column_count && strcmp(tools.names[column], first_column) != 0; tool++)
    column += SF_TOOL_COLUMNS;
  while (first < table.row_count && numbers[first] != tool) first++;
  surface->row_count = 0;
  while (first + surface->row_count < table.row_count && numbers[first + surface->row_count] == tool)
    surface->row_count++;
  surface->face += first;
  surface->value += first;
  for (int i = 0; i < 3; i++) surface->x[i] += first;
  return SF_OK;
}

/* The farthest node along the map's axes with a height in that range. */
static double reach_of(const sf_relief *relief, double low, double high) {
  const sf_surface *surface = &relief->surface;
  double reach = 0;
  for (int k = 0; k < surface->row_count; k++) {
    double x[3] = {surface->x[0][k], surface->x[1][k], surface->x[2][k]};
    sf_apply(relief->axes, x, x);
    if (surface->value[k] >= low && surface->value[k] <= high)
      reach = fmax(reach, fmax(fabs(x[0]), fabs(x[1])));
  }
  return reach;
}

static sf_status draw_map(sf_page *page, sf_arena *scratch, const result *self, sf_error *error) {
  double axis[3] = {number_of(self, "axis_x"), number_of(self, "axis_y"), number_of(self, "axis_z")};
  if (!sf_file_is_ours(self->folder, "pile_up.csv") || !(sf_normalise(axis) > 0)) return SF_OK;
  sf_relief relief = {.axes = sf_axes_about(axis), .labels = page->labels};
  SF_TRY(read_relief(scratch, self, &relief.surface, error));
  double hill = 0, dent = 0;
  for (int k = 0; k < relief.surface.row_count; k++) {
    hill = fmax(hill, relief.surface.value[k]);
    dent = fmax(dent, -relief.surface.value[k]);
  }
  /* An elastic surface has sprung back, and has only round-off to show. */
  if (!(dent > 1e-3 * fabs(number_of(self, "depth")))) return SF_OK;
  const bool piles_up = hill > 0.005 * dent;
  const double radius = sqrt(fabs(number_of(self, "true_area")) / SF_PI);
  relief.range = piles_up ? hill : dent;
  relief.half_width = fmin(1.02 * reach_of(&relief, -INFINITY, INFINITY),
                           fmax(3 * radius, 1.5 * radius + reach_of(&relief, -INFINITY, -0.7 * dent)));
  if (!(relief.half_width > 0)) return SF_OK;
  sf_phrase name = {0}, title = {0}, caption = {0};
  sf_phrase_add(&title, "%s%s%s", cell_of(self, "tool"), self->run ? ", " : "", self->run ? self->run : "");
  sf_phrase_add(&name, "pile-up-%s%s%s", cell_of(self, "tool"), self->run ? "-" : "",
                self->run ? self->run : "");
  sf_phrase_add(&caption, "The surface in the last state, seen from the tool. The dent is %.3g deep", dent);
  if (piles_up)
    sf_phrase_add(&caption, ", beyond the scale, and the highest hill %.3g high.", hill);
  else
    sf_phrase_add(&caption, ", and nothing piles up.");
  sf_svg svg;
  SF_TRY(sf_relief_draw(scratch, &relief, title.text, &svg, error));
  return sf_page_figure(page, name.text, &svg, caption.text, error);
}

static sf_status add_maps(sf_page *page, int count, const result results[], sf_error *error) {
  sf_status status = SF_OK;
  for (int k = 0, drawn = 0; k < count && drawn < MOST_MAPS && status == SF_OK; k++) {
    if (has_neighbour(&results[k], 1)) continue;
    sf_arena scratch = {0};
    status = draw_map(page, &scratch, &results[k], error);
    sf_arena_free(&scratch);
    drawn++;
  }
  return status;
}

static sf_status read_results(sf_arena *arena, const sf_report_section *section, int *count, result **results,
                              sf_error *error) {
  sf_csv *tables;
  int total = 0;
  SF_NEW(arena, tables, section->run_count, error);
  for (int r = 0; r < section->run_count; r++) {
    const char *path = sf_format(arena, "%s/indentation.csv", section->runs[r].folder);
    if (!path) SF_OUT_OF_MEMORY(error);
    if (sf_file_is_ours(section->runs[r].folder, "indentation.csv"))
      SF_TRY(sf_csv_read_text(arena, path, &tables[r], error));
    total += tables[r].row_count;
  }
  SF_NEW(arena, *results, total, error);
  for (int r = 0; r < section->run_count; r++)
    for (int row = 1; row <= tables[r].row_count; row++)
      (*results)[(*count)++] = (result){&tables[r], row, section->runs[r].folder, sf_run_label(section, r)};
  return SF_OK;
}

sf_status sf_report_indentation(sf_page *page, const sf_report_section *section, sf_error *error) {
  result *results, shown[MOST_RESULTS];
  int count = 0, shown_count = 0;
  SF_TRY(read_results(page->arena, section, &count, &results, error));
  if (count == 0) return SF_OK;
  for (int k = 0; k < count && shown_count < MOST_RESULTS; k++)
    if (count <= MOST_RESULTS || !has_neighbour(&results[k], -1) || !has_neighbour(&results[k], 1))
      shown[shown_count++] = results[k];
  sf_page_heading(page, "Hardness and modulus");
  for (int k = 0; k < shown_count; k++) add_remarks(page, &shown[k]);
  SF_TRY(tabulate(page, shown_count, shown, error));
  SF_TRY(add_maps(page, count, results, error));
  sf_page_text(page,
               "The area is that of the rounded tool at the contact depth, which misses any pile-up; the "
               "true area is that of the nodes in contact. Both are projected. The tool is rigid, and β "
               "corrects for the surface's radial motion and a pyramid's corners.");
  if (shown_count < count) sf_page_text(page, "The other unloadings are in indentation.csv.");
  return SF_OK;
}
