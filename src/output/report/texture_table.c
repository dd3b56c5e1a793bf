#include "output/report/texture_table.h"

#include <string.h>

#include "output/file.h"
#include "output/report/csv.h"

#define REMEDY "; the file is damaged or from another version, so run the case again"

enum { FIRST_ELEMENT, LAST_ELEMENT, MATERIAL, NAME, LATTICE, CRYSTAL_COLUMNS };

typedef struct {
  double first, last, material_number;
  sf_material_texture *material;
} element_range;

typedef struct {
  int count, latest;
  element_range *ranges;
  sf_sample_axes axes; /* of length 1 */
} element_map;

static const char *const *row_of(const sf_csv *table, int row) {
  return table->cells + (size_t)CRYSTAL_COLUMNS * (row + 1);
}

static bool has_too_many_materials(const sf_csv *table) {
  const char *names[SF_MOST_TEXTURES];
  for (int row = 0, count = 0; row < table->row_count; row++) {
    int k = 0;
    while (k < count && strcmp(names[k], row_of(table, row)[NAME]) != 0) k++;
    if (k == SF_MOST_TEXTURES) return true;
    if (k == count) names[count++] = row_of(table, row)[NAME];
  }
  return false;
}

static sf_status start_material(sf_arena *arena, sf_material_texture *material, const sf_lattice *lattice,
                                int axis_count, sf_error *error) {
  sf_component_set_of(lattice, &material->set, &material->components);
  for (int s = 0; s < 2; s++) {
    sf_texture_measures *measures = &material->measures[s];
    sf_texture_start(&material->states[s], &material->set);
    SF_TRY(sf_odf_start(arena, &material->components.group, &measures->odf, error));
    SF_NEW(arena, measures->inverse, axis_count, error);
    for (int a = 0; a < axis_count; a++) sf_inverse_view_start(&measures->inverse[a], &material->set);
  }
  return SF_OK;
}

static void add_orientation(sf_material_texture *material, int state, const sf_sample_axes *axes, sf_matrix R,
                            double weight) {
  sf_texture_measures *measures = &material->measures[state];
  const sf_matrix to_crystal = sf_transpose(R);
  double q[4], reduced[4], direction[3];
  sf_texture_add(&material->states[state], R, weight);
  sf_rotation_to_quaternion(R, q);
  sf_into_zone(&material->components.group, q, reduced);
  sf_components_add(&material->components, &measures->sums, &R, reduced, weight);
  sf_odf_add(&measures->odf, reduced, weight);
  for (int a = 0; a < axes->count; a++) {
    sf_apply(to_crystal, axes->directions[a], direction);
    sf_inverse_view_add(&measures->inverse[a], &material->set, direction, weight);
  }
}

/* Finds the material of a row of crystals.csv in the list, or appends it. */
static sf_status find_material(sf_arena *arena, const char *const cells[], bool pooled, int axis_count,
                               sf_place place, sf_material_texture **link, sf_material_texture **found,
                               sf_error *error) {
  const char *name = cells[pooled ? LATTICE : NAME];
  while (*link && strcmp((*link)->name, name) != 0) link = &(*link)->next;
  *found = *link;
  if (*found) return SF_OK;
  SF_NEW(arena, *link, 1, error);
  sf_material_texture *material = *found = *link;
  material->name = sf_arena_copy_text(arena, name);
  material->pooled = pooled;
  if (!material->name) SF_OUT_OF_MEMORY(error);
  const sf_descriptor *lattice = sf_catalog_find(SF_ISA_SCALAR, SF_LATTICES, cells[LATTICE]);
  if (!lattice || !sf_pole_set_of((const sf_lattice *)lattice, &material->set))
    SF_RAISE(error, SF_BAD_INPUT, place, "there are no pole figures for the lattice '%.40s'" REMEDY,
             cells[LATTICE]);
  return start_material(arena, material, (const sf_lattice *)lattice, axis_count, error);
}

static sf_status read_crystals(sf_arena *arena, sf_arena *scratch, const char *folder,
                               sf_material_texture **first, element_map *map, sf_error *error) {
  char path[SF_PATH_SIZE];
  sf_csv table;
  SF_TRY(sf_path_join(path, folder, "crystals.csv", error));
  SF_TRY(sf_csv_read_text(scratch, path, &table, error));
  if (table.column_count != CRYSTAL_COLUMNS)
    SF_RAISE(error, SF_BAD_INPUT, ((sf_place){path, 1}), "there must be %d columns" REMEDY, CRYSTAL_COLUMNS);
  SF_NEW(scratch, map->ranges, table.row_count, error);
  const bool pooled = has_too_many_materials(&table);
  for (map->count = 0; map->count < table.row_count; map->count++) {
    const char *const *cells = row_of(&table, map->count);
    const sf_place place = {path, map->count + 2};
    element_range *range = &map->ranges[map->count];
    if (!sf_parse_number(cells[FIRST_ELEMENT], &range->first) ||
        !sf_parse_number(cells[LAST_ELEMENT], &range->last) ||
        !sf_parse_number(cells[MATERIAL], &range->material_number))
      SF_RAISE(error, SF_BAD_INPUT, place, "the elements and the material must be numbers" REMEDY);
    SF_TRY(find_material(arena, cells, pooled, map->axes.count, place, first, &range->material, error));
  }
  return SF_OK;
}

/* Both tables follow the mesh, so the search starts where the last one ended. NULL for an unlisted element.
 */
static sf_material_texture *material_of(element_map *map, double element, double material_number) {
  for (int tried = 0; tried < map->count; tried++, map->latest = (map->latest + 1) % map->count) {
    const element_range *range = &map->ranges[map->latest];
    if (material_number > 0 && material_number != range->material_number) continue;
    if (range->first <= element && element <= range->last) return range->material;
  }
  return NULL;
}

static sf_status add_orientations(sf_csv_scan *scan, element_map *map, sf_error *error) {
  const sf_csv *table = &scan->table;
  enum { TIME, ELEMENT, WEIGHT, ANGLES, COLUMNS = ANGLES + 3 };
  static const char *const names[COLUMNS] = {"time", "element", "weight", "phi1", "Phi", "phi2"};
  const double *columns[COLUMNS];
  for (int c = 0; c < COLUMNS; c++) SF_TRY(sf_csv_column(table, names[c], &columns[c], error));
  const double *materials = sf_csv_find(table, "material"); /* only where element numbers may repeat */
  double first_time = 0;
  for (int count = 0; count < table->row_count; count++) {
    SF_TRY(sf_csv_scan_next(scan, error));
    const int row = SF_LATEST_ROW;
    const double time = columns[TIME][row];
    if (count == 0) first_time = time;
    const int state = time != first_time;
    if (state && time != columns[TIME][SF_LAST_ROW]) continue;
    sf_material_texture *material = material_of(map, columns[ELEMENT][row], materials ? materials[row] : 0);
    if (!material || columns[WEIGHT][row] <= 0)
      SF_RAISE(error, SF_BAD_INPUT, scan->lines.place, "%s" REMEDY,
               material ? "the weight is not positive" : "this element is not in crystals.csv");
    const double angles[3] = {columns[ANGLES][row], columns[ANGLES + 1][row], columns[ANGLES + 2][row]};
    add_orientation(material, state, &map->axes, sf_rotation_from_bunge(angles), columns[WEIGHT][row]);
    material->times[state] = time;
  }
  return SF_OK;
}

static sf_status read_tables(sf_arena *arena, sf_arena *scratch, const char *folder,
                             const sf_sample_axes *axes, sf_material_texture **first, sf_error *error) {
  element_map map = {.axes = *axes};
  for (int a = 0; a < axes->count; a++) sf_normalise(map.axes.directions[a]);
  SF_TRY(read_crystals(arena, scratch, folder, first, &map, error));
  if (map.count == 0) return SF_OK;
  sf_csv_scan scan;
  sf_status status = sf_csv_scan_open(scratch, folder, "orientations.csv", &scan, error);
  if (status == SF_OK) status = add_orientations(&scan, &map, error);
  if (scan.table.row_count == 0) *first = NULL;
  sf_csv_scan_close(&scan);
  return status;
}

sf_status sf_textures_read(sf_arena *arena, const char *folder, const sf_sample_axes *axes,
                           sf_material_texture **first, sf_error *error) {
  *first = NULL;
  if (!sf_folder_has(folder, "crystals.csv") || !sf_folder_has(folder, "orientations.csv")) return SF_OK;
  sf_arena scratch = {0};
  const sf_status status = read_tables(arena, &scratch, folder, axes, first, error);
  sf_arena_free(&scratch);
  return status;
}
