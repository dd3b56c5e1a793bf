/* The members of a Taylor aggregate, from a table or a VPSC texture. */
#include "input/tables/grains.h"

#include <ctype.h>
#include <string.h>

/* What other programs call a weight. Of several, the earliest here counts. */
static const char *const weight_names[] = {"weight", "wt",   "volumefraction", "areafraction", "fraction",
                                           "volume", "area", "intensity",      "value",        NULL};

/* Ignores case, signs between the words, a plural and a unit in brackets, since weights are scaled anyway. */
static bool is_called(const char *heading, const char *name) {
  char letters[32] = "";
  size_t count = 0;
  for (; *heading && !strchr("([", *heading) && count + 1 < sizeof letters; heading++)
    if (!strchr(" _-.%", *heading)) letters[count++] = (char)tolower((unsigned char)*heading);
  if (count > 0 && letters[count - 1] == 's') letters[count - 1] = '\0';
  return strcmp(letters, name) == 0;
}

static const char *other_weight_heading(const sf_table *table) {
  for (const char *const *name = weight_names; *name; name++)
    for (int k = 0; k < table->unused_count; k++)
      if (is_called(table->unused[k].name, *name)) return table->unused[k].name;
  return NULL;
}

static sf_status read_table(sf_arena *scratch, const sf_node *file, sf_decoded decoded, sf_table *table,
                            const char **weight_heading, sf_error *error) {
  const char *column_names[] = {"phi1", "Phi", "phi2", "weight", "time", NULL};
  SF_TRY(sf_table_parse(scratch, file->text, decoded, column_names, table, error));
  *weight_heading = table->columns[SF_TEXTURE_WEIGHT] ? "weight" : other_weight_heading(table);
  if (*weight_heading && !table->columns[SF_TEXTURE_WEIGHT]) {
    column_names[SF_TEXTURE_WEIGHT] = *weight_heading;
    SF_TRY(sf_table_parse(scratch, file->text, decoded, column_names, table, error));
  }
  for (int k = 0; k < SF_TEXTURE_WEIGHT; k++)
    if (!table->columns[k])
      SF_RAISE(error, SF_BAD_INPUT, ((sf_place){file->text, table->header_line}),
               "the column '%s' is missing; name phi1, Phi, phi2 and perhaps weight in the header, or give a "
               "VPSC texture, whose fourth line is like 'B 500'",
               column_names[k]);
  return SF_OK;
}

/* Of a table with several times, such as orientations.csv, only the last one counts. */
static double weight_of(const sf_table *table, int row) {
  const double *times = table->columns[SF_TEXTURE_TIME], *weights = table->columns[SF_TEXTURE_WEIGHT];
  if (times && times[row] != times[table->row_count - 1]) return 0;
  return weights ? weights[row] : 1;
}

static sf_status find_largest_weight(const sf_table *table, const char *path, double *largest,
                                     sf_error *error) {
  *largest = 0;
  for (int row = 0; row < table->row_count; row++) {
    if (weight_of(table, row) < 0)
      SF_RAISE(error, SF_BAD_INPUT, ((sf_place){path, table->lines[row]}),
               "the weight is %g; it must not be negative", weight_of(table, row));
    *largest = fmax(*largest, weight_of(table, row));
  }
  if (*largest > 0) return SF_OK;
  SF_RAISE(error, SF_BAD_INPUT, ((sf_place){path, table->header_line}), "%s",
           table->row_count ? "every weight is 0; at least one must be positive"
                            : "the texture has no orientations; add a row for each");
}

static sf_status keep_members(const sf_reader *reader, const sf_table *table, int convention,
                              const char *path, sf_texture *texture) {
  double largest, sum = 0;
  SF_TRY(find_largest_weight(table, path, &largest, reader->error));
  SF_NEW(reader->arena, texture->orientations, table->row_count, reader->error);
  SF_NEW(reader->arena, texture->weights, table->row_count, reader->error);
  for (int row = 0; row < table->row_count; row++) {
    const double weight = weight_of(table, row) / largest; /* so that the sum cannot overflow */
    if (weight < 1e-100) continue;
    double angles[3] = {table->columns[0][row], table->columns[1][row], table->columns[2][row]};
    sf_convert_to_bunge(convention, angles);
    texture->orientations[texture->count] = sf_rotation_from_bunge(angles);
    texture->weights[texture->count++] = weight;
    sum += weight;
  }
  for (int m = 0; m < texture->count; m++) texture->weights[m] /= sum;
  return SF_OK;
}

/* The other columns of a run's orientations.csv only say where each row comes from. */
static bool is_from_a_run(const sf_table *table) {
  static const char *const labels[] = {"element", "point", "grain", "material"};
  for (int k = 0; k < table->unused_count; k++)
    if (k == sizeof labels / sizeof *labels || strcmp(table->unused[k].name, labels[k]) != 0) return false;
  return table->columns[SF_TEXTURE_TIME] != NULL;
}

static sf_status notice_unused(const sf_reader *reader, sf_case *input, const char *path,
                               const sf_table *table, const char *weight_heading) {
  if (is_from_a_run(table)) return SF_OK;
  sf_phrase remark = {""};
  if (weight_heading)
    sf_phrase_add(&remark, "the weights are those of '%.60s'", weight_heading);
  else if (table->columns[SF_TEXTURE_WEIGHT])
    sf_phrase_add(&remark, "the weights are those of column 4");
  else
    sf_phrase_add(&remark, "all orientations weigh the same, unless a column is named 'weight'");
  return sf_notice_unused_columns(reader, input, path, table, remark.text);
}

static sf_status read_members(const sf_reader *reader, sf_arena *scratch, const sf_node *file, sf_case *input,
                              sf_texture *texture) {
  sf_decoded decoded;
  sf_table table;
  int convention = 'B';
  const char *weight_heading = NULL;
  SF_TRY(sf_table_load(scratch, file->text, file->place, &decoded, reader->error));
  SF_TRY(sf_is_vpsc_texture(decoded.text)
             ? sf_read_vpsc_texture(scratch, file->text, decoded.text, &table, &convention, reader->error)
             : read_table(scratch, file, decoded, &table, &weight_heading, reader->error));
  SF_TRY(notice_unused(reader, input, file->text, &table, weight_heading));
  SF_TRY(sf_notice_radians(reader, input, (sf_place){file->text, table.header_line}, table.columns,
                           table.row_count));
  return keep_members(reader, &table, convention, file->text, texture);
}

sf_status sf_read_texture_file(const sf_reader *reader, const sf_node *file, sf_case *input,
                               sf_texture *texture) {
  sf_arena scratch = {0};
  const sf_status status = read_members(reader, &scratch, file, input, texture);
  sf_arena_free(&scratch);
  return status;
}
