/* A table of grains: number, orientation, and a seed point or a phase. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "input/limits.h"
#include "input/tables/grains.h"
#include "input/tables/orientations.h"

enum { GRAIN, X, PHASE = X + 3, ORIENTATION };
static const char *const grain_names[] = {"grain",   "grainid", "featureid", "grainnumber",
                                          "grainno", "feature", "id",        NULL};
static const char *const phase_names[] = {"phase", "phaseid", NULL};

typedef struct {
  int number, line;
} listing;

static int by_number_then_line(const void *left, const void *right) {
  const listing *a = left, *b = right;
  return a->number != b->number ? a->number - b->number : a->line - b->line;
}

static sf_status check_numbers(sf_arena *scratch, const sf_table *table, const char *path, sf_error *error) {
  listing *sorted = NULL;
  SF_NEW(scratch, sorted, table->row_count, error);
  for (int row = 0; row < table->row_count; row++) {
    const double number = table->columns[GRAIN][row];
    if (number < 0 || number > 1e9 || number != floor(number))
      SF_RAISE(error, SF_BAD_INPUT, ((sf_place){path, table->lines[row]}),
               "'grain' is %g; it must be a whole number from 0 to 1000000000", number);
    sorted[row] = (listing){(int)number, table->lines[row]};
  }
  qsort(sorted, (size_t)table->row_count, sizeof *sorted, by_number_then_line);
  for (int i = 1; i < table->row_count; i++)
    if (sorted[i].number == sorted[i - 1].number)
      SF_RAISE(error, SF_BAD_INPUT, ((sf_place){path, sorted[i].line}),
               "grain %d is repeated from line %d; give each row its own number", sorted[i].number,
               sorted[i - 1].line);
  return SF_OK;
}

/* Rows that no header numbers count from 1. */
static sf_status number_rows(sf_orientation_table *file) {
  sf_table *table = &file->table;
  SF_NEW(file->scratch, table->columns[GRAIN], table->row_count, file->reader->error);
  for (int row = 0; row < table->row_count; row++) table->columns[GRAIN][row] = row + 1;
  return sf_table_notice(file, table->header_line,
                         "no column is 'grain', so the rows are grains 1, 2 and so on");
}

static bool are_phase_numbers(const sf_table *table) {
  for (int row = 0; row < table->row_count; row++) {
    const double phase = table->columns[PHASE][row];
    if (phase < 0 || phase > SF_EBSD_MAX_PHASE || phase != floor(phase)) return false;
  }
  return true;
}

/* A column of phases that are not numbers, such as names, is one more that is not used. */
static sf_status parse_with_phases(sf_orientation_table *file, const char *names[]) {
  if (!(names[PHASE] = sf_heading_among(&file->headings, phase_names))) return SF_OK;
  sf_orientation_table with = *file;
  const sf_status status = sf_parse_orientation_table(&with, ORIENTATION, names);
  if (status == SF_OK && with.table.columns[PHASE] && are_phase_numbers(&with.table)) *file = with;
  return status == SF_BAD_INPUT ? SF_OK : status;
}

static sf_status parse(sf_orientation_table *file, bool *placed) {
  const char *grain = sf_heading_among(&file->headings, grain_names);
  const char *names[ORIENTATION] = {grain ? grain : "grain", "x", "y", "z"};
  if (strcmp(file->spelling.names[1], "x") == 0) names[X] = names[X + 1] = names[X + 2] = NULL;
  SF_TRY(sf_parse_orientation_table(file, ORIENTATION, names));
  double *const *columns = file->table.columns;
  *placed = columns[X] || columns[X + 1] || columns[X + 2];
  if (!*placed) SF_TRY(parse_with_phases(file, names));
  if (!columns[GRAIN] && file->headings.first_row) SF_TRY(number_rows(file));
  for (int k = 0; k < (*placed ? PHASE : X); k++)
    if (!columns[k])
      SF_RAISE(file->reader->error, SF_BAD_INPUT, ((sf_place){file->path, file->table.header_line}),
               "the column '%s' is missing; the header must name grain, an orientation such as phi1, Phi and "
               "phi2, and all or none of x, y and z",
               names[k]);
  return SF_OK;
}

static sf_status keep_phases(const sf_orientation_table *file, sf_region_spec *region) {
  const sf_table *table = &file->table;
  sf_file_phase *phases[SF_EBSD_MAX_PHASE + 1] = {0};
  SF_NEW(file->reader->arena, region->phases, table->row_count, file->reader->error);
  for (int row = 0; row < table->row_count; row++) {
    const int p = (int)table->columns[PHASE][row];
    if (!phases[p]) {
      SF_NEW(file->reader->arena, phases[p], 1, file->reader->error);
      phases[p]->place = (sf_place){file->path, table->lines[row]};
      (void)snprintf(phases[p]->label, sizeof phases[p]->label, "phase %d", p);
      (void)snprintf(phases[p]->elements, sizeof phases[p]->elements, "phase%d", p);
    }
    region->phases[row] = phases[p];
  }
  return SF_OK;
}

static sf_status read_seeds(sf_orientation_table *file, sf_region_spec *region) {
  const sf_table *table = &file->table;
  sf_error *error = file->reader->error;
  sf_matrix *orientations = NULL;
  bool placed = false;
  SF_TRY(sf_find_orientation_columns(file, true));
  SF_TRY(parse(file, &placed));
  if (table->row_count == 0)
    SF_RAISE(error, SF_BAD_INPUT, ((sf_place){file->path, table->header_line}),
             "the table has no grains; add a row for each");
  SF_TRY(check_numbers(file->scratch, table, file->path, error));
  SF_TRY(sf_notice_unused_columns(
      file, "a table of grains gives only the grain, its orientation, and x, y, z or its phase"));
  SF_TRY(sf_table_orientations(file, ORIENTATION, &orientations));
  region->source = placed ? SF_TABLED_GRAINS : SF_NUMBERED_GRAINS;
  region->grain_count = table->row_count;
  SF_NEW(file->reader->arena, region->seeds, table->row_count, error);
  for (int row = 0; row < table->row_count; row++) {
    sf_seed *seed = &region->seeds[row];
    seed->grain = (sf_grain){.number = (int)table->columns[GRAIN][row], .orientation = orientations[row]};
    for (int i = 0; placed && i < 3; i++) seed->x[i] = table->columns[X + i][row];
  }
  return table->columns[PHASE] ? keep_phases(file, region) : SF_OK;
}

sf_status sf_read_grain_table(const sf_reader *reader, const sf_node *source, sf_case *input,
                              sf_region_spec *region) {
  sf_arena scratch = {0};
  sf_orientation_table file;
  sf_status status = sf_load_orientation_table(reader, &scratch, source, input, &file);
  if (status == SF_OK) status = read_seeds(&file, region);
  sf_arena_free(&scratch);
  return status;
}
