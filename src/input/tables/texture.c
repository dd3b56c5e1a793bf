/* The members of a Taylor aggregate, from a table or a VPSC texture. */
#include "input/tables/grains.h"

#include <stdlib.h>
#include <string.h>

#include "input/tables/orientations.h"

/* What other programs call a weight. Of several, the earliest here counts. */
static const char *const weight_names[] = {"weight",   "wt",         "volumefraction", "areafraction",
                                           "fraction", "volume",     "area",           "intensity",
                                           "value",    "numelement", "numcell",        NULL};

/* Only a column of numbers will do. Its unit does not matter, since weights are scaled anyway. */
static sf_status other_weight_heading(const sf_orientation_table *file, const char **heading) {
  sf_headings unused = {.count = file->table.unused_count};
  SF_NEW(file->scratch, unused.names, unused.count, file->reader->error);
  for (int k = 0; k < unused.count; k++) unused.names[k] = file->table.unused[k].name;
  *heading = sf_heading_among(&unused, weight_names);
  return SF_OK;
}

static sf_status read_table(sf_orientation_table *file, const char **weight_heading) {
  const char *names[] = {[SF_TEXTURE_WEIGHT] = "weight", [SF_TEXTURE_TIME] = "time"};
  SF_TRY(sf_find_orientation_columns(file, false));
  SF_TRY(sf_parse_orientation_table(file, SF_TEXTURE_ORIENTATION, names));
  *weight_heading = "weight";
  if (file->table.columns[SF_TEXTURE_WEIGHT]) return SF_OK;
  SF_TRY(other_weight_heading(file, weight_heading));
  names[SF_TEXTURE_WEIGHT] = *weight_heading;
  return *weight_heading ? sf_parse_orientation_table(file, SF_TEXTURE_ORIENTATION, names) : SF_OK;
}

static int ascending(const void *left, const void *right) {
  const double a = *(const double *)left, b = *(const double *)right;
  return (a > b) - (a < b);
}

/* The different values of a column, in order. */
static sf_status find_levels(const sf_orientation_table *file, int column, double **levels, int *count) {
  const size_t rows = (size_t)file->table.row_count;
  SF_NEW(file->scratch, *levels, rows, file->reader->error);
  memcpy(*levels, file->table.columns[column], rows * sizeof **levels);
  qsort(*levels, rows, sizeof **levels, ascending);
  *count = 0;
  for (size_t row = 0; row < rows; row++)
    if (row == 0 || (*levels)[row] != (*levels)[*count - 1]) (*levels)[(*count)++] = (*levels)[row];
  return SF_OK;
}

/* On a regular grid of Euler angles, a density counts by the volume of its cell, the integral of sin Phi. */
static sf_status weigh_densities(const sf_orientation_table *file, bool *is_grid) {
  const sf_table *table = &file->table;
  double *levels[3];
  int counts[3];
  for (int k = 0; k < 3; k++) SF_TRY(find_levels(file, SF_TEXTURE_ORIENTATION + k, &levels[k], &counts[k]));
  *is_grid = counts[1] > 1 && (double)counts[0] * counts[1] * counts[2] == table->row_count;
  if (!*is_grid) return SF_OK;
  const double low = levels[1][0], high = levels[1][counts[1] - 1], half = (high - low) / (counts[1] - 1) / 2;
  const double unit = file->spelling.in_radians ? 1 : SF_PI / 180;
  const double quarter = SF_PI / 2 / unit, end = quarter * ceil(high / quarter - 1e-4);
  for (int row = 0; row < table->row_count; row++) {
    const double Phi = table->columns[SF_TEXTURE_ORIENTATION + 1][row];
    table->columns[SF_TEXTURE_WEIGHT][row] *=
        fabs(cos(unit * fmax(Phi - half, 0)) - cos(unit * fmin(Phi + half, end))) / 2;
  }
  return SF_OK;
}

/* MTEX exports an ODF as its density on a grid, or as the centres of its components. */
static sf_status interpret_mtex_odf(const sf_orientation_table *file, const char *weight_heading) {
  if (strncmp(file->decoded.text, "# MTEX ODF", strlen("# MTEX ODF")) != 0) return SF_OK;
  bool is_grid = false;
  if (weight_heading && strcmp(weight_heading, "value") == 0 && file->spelling.notation == SF_BUNGE_ANGLES)
    SF_TRY(weigh_densities(file, &is_grid));
  return sf_table_notice(file, 1,
                         is_grid ? "the values are read as densities on a grid of angles, and weighted by "
                                   "the volumes of its cells; no specimen symmetry is applied"
                                 : "each row is read as one sharp orientation; no kernel, uniform part, "
                                   "fibre or specimen symmetry is applied");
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

static sf_status keep_members(const sf_orientation_table *file, sf_texture *texture) {
  const sf_reader *reader = file->reader;
  const sf_table *table = &file->table;
  sf_matrix *orientations = NULL;
  double largest, sum = 0;
  SF_TRY(find_largest_weight(table, file->path, &largest, reader->error));
  SF_TRY(sf_table_orientations(file, SF_TEXTURE_ORIENTATION, &orientations));
  SF_NEW(reader->arena, texture->orientations, table->row_count, reader->error);
  SF_NEW(reader->arena, texture->weights, table->row_count, reader->error);
  for (int row = 0; row < table->row_count; row++) {
    const double weight = weight_of(table, row) / largest; /* so that the sum cannot overflow */
    if (weight < 1e-100) continue;
    texture->orientations[texture->count] = orientations[row];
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

static sf_status notice_unused(const sf_orientation_table *file, const char *weight_heading) {
  const sf_table *table = &file->table;
  if (is_from_a_run(table)) return SF_OK;
  sf_phrase remark = {""};
  if (weight_heading)
    sf_phrase_add(&remark, "the weights are those of '%.60s'", weight_heading);
  else if (table->columns[SF_TEXTURE_WEIGHT])
    sf_phrase_add(&remark, "the weights are those of column 4");
  else
    sf_phrase_add(&remark, "all orientations weigh the same, unless a column is named 'weight'");
  return sf_notice_unused_columns(file, remark.text);
}

static sf_status read_members(sf_orientation_table *file, const sf_node *block, sf_texture *texture) {
  const char *weight_heading = NULL;
  if (sf_is_vpsc_texture(file->decoded.text))
    SF_TRY(sf_read_vpsc_texture(file, block));
  else if (block)
    SF_REFUSE(file->reader, block, "'block' picks a texture of a VPSC file, and this is a table; remove it");
  else
    SF_TRY(read_table(file, &weight_heading));
  SF_TRY(interpret_mtex_odf(file, weight_heading));
  SF_TRY(notice_unused(file, weight_heading));
  return keep_members(file, texture);
}

sf_status sf_read_texture_file(const sf_reader *reader, const sf_node *source, sf_case *input,
                               sf_texture *texture) {
  sf_arena scratch = {0};
  sf_orientation_table file;
  sf_status status = sf_load_orientation_table(reader, &scratch, source, input, &file);
  if (status == SF_OK) status = read_members(&file, sf_node_find(source, "block"), texture);
  sf_arena_free(&scratch);
  return status;
}
