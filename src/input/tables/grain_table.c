/* A table of grains: number, seed point and Bunge angles. */
#include <stdlib.h>

#include "input/tables/grains.h"
#include "input/tables/table.h"

enum { GRAIN, X, PHI1 = X + 3, COLUMN_COUNT = PHI1 + 3 };
static const char *const column_names[] = {"grain", "x", "y", "z", "phi1", "Phi", "phi2", NULL};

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

static sf_seed seed_of(const sf_table *table, int row) {
  sf_seed seed = {.grain.number = (int)table->columns[GRAIN][row]};
  double angles[3];
  for (int i = 0; i < 3; i++) {
    seed.x[i] = table->columns[X] ? table->columns[X + i][row] : 0;
    angles[i] = table->columns[PHI1 + i][row];
  }
  seed.grain.orientation = sf_rotation_from_bunge(angles);
  return seed;
}

static sf_status read_seeds(const sf_reader *reader, sf_arena *scratch, const sf_node *file, sf_case *input,
                            sf_region_spec *region) {
  sf_table table;
  SF_TRY(sf_table_read(scratch, file->text, file->place, column_names, &table, reader->error));
  const sf_place header = {file->text, table.header_line};
  const bool placed = table.columns[X] || table.columns[X + 1] || table.columns[X + 2];
  region->source = placed ? SF_TABLED_GRAINS : SF_NUMBERED_GRAINS;
  for (int k = 0; k < COLUMN_COUNT; k++)
    if (!table.columns[k] && (placed || k < X || k >= PHI1))
      SF_RAISE(reader->error, SF_BAD_INPUT, header,
               "the column '%s' is missing; the header must name grain, phi1, Phi and phi2, and all or none "
               "of x, y and z",
               column_names[k]);
  if (table.row_count == 0)
    SF_RAISE(reader->error, SF_BAD_INPUT, header, "the table has no grains; add a row for each");
  SF_TRY(check_numbers(scratch, &table, file->text, reader->error));
  region->grain_count = table.row_count;
  SF_NEW(reader->arena, region->seeds, table.row_count, reader->error);
  for (int row = 0; row < table.row_count; row++) region->seeds[row] = seed_of(&table, row);
  SF_TRY(sf_notice_unused_columns(reader, input, file->text, &table,
                                  "a table of grains gives only grain, x, y, z, phi1, Phi and phi2"));
  return sf_notice_radians(reader, input, header, table.columns + PHI1, table.row_count);
}

sf_status sf_read_grain_table(const sf_reader *reader, const sf_node *file, sf_case *input,
                              sf_region_spec *region) {
  sf_arena scratch = {0};
  const sf_status status = read_seeds(reader, &scratch, file, input, region);
  sf_arena_free(&scratch);
  return status;
}

sf_status sf_notice_unused_columns(const sf_reader *reader, sf_case *input, const char *path,
                                   const sf_table *table, const char *remark) {
  if (table->unused_count == 0) return SF_OK;
  const char *list = "";
  for (int k = 0; list && k < table->unused_count; k++) {
    const sf_unused_column *column = &table->unused[k];
    list = *column->name ? sf_format(reader->arena, "%s%s'%.60s'", list, k ? ", " : "", column->name)
                         : sf_format(reader->arena, "%s%s%d", list, k ? ", " : "", column->position);
  }
  if (!list) SF_OUT_OF_MEMORY(reader->error);
  return sf_case_notice(reader, input, &(sf_node){.place = {path, table->header_line}},
                        sf_format(reader->arena, "the numbers in the column%s %s are not used; %s",
                                  table->unused_count > 1 ? "s" : "", list, remark));
}
