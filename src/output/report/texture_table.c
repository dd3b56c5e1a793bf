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

/* Finds the material of a row of crystals.csv in the list, or appends it. */
static sf_status find_material(sf_arena *arena, const char *const cells[], bool pooled, sf_place place,
                               sf_material_texture **link, sf_material_texture **found, sf_error *error) {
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
  for (int s = 0; s < 2; s++) sf_texture_start(&material->states[s], &material->set);
  return SF_OK;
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
    SF_TRY(find_material(arena, cells, pooled, place, first, &range->material, error));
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
    sf_texture_add(&material->states[state], sf_rotation_from_bunge(angles), columns[WEIGHT][row]);
    material->times[state] = time;
  }
  return SF_OK;
}

static sf_status read_tables(sf_arena *arena, sf_arena *scratch, const char *folder,
                             sf_material_texture **first, sf_error *error) {
  element_map map = {0};
  SF_TRY(read_crystals(arena, scratch, folder, first, &map, error));
  if (map.count == 0) return SF_OK;
  sf_csv_scan scan;
  sf_status status = sf_csv_scan_open(scratch, folder, "orientations.csv", &scan, error);
  if (status == SF_OK) status = add_orientations(&scan, &map, error);
  if (scan.table.row_count == 0) *first = NULL;
  sf_csv_scan_close(&scan);
  return status;
}

sf_status sf_textures_read(sf_arena *arena, const char *folder, sf_material_texture **first,
                           sf_error *error) {
  *first = NULL;
  if (!sf_folder_has(folder, "crystals.csv") || !sf_folder_has(folder, "orientations.csv")) return SF_OK;
  sf_arena scratch = {0};
  const sf_status status = read_tables(arena, &scratch, folder, first, error);
  sf_arena_free(&scratch);
  return status;
}
