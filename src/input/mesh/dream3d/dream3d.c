/* DREAM.3D's image geometries. The groups within one, its attribute matrices, hold the arrays of the cells,
 * the features and the phases. Version 6 has the grid in the data sets of a group _SIMPL_GEOMETRY, and
 * version 7 in attributes. */
#include <math.h>

#include "input/mesh/dream3d/hdf5.h"
#include "text/phrase.h"

/* Declares `item`. */
#define EACH_ITEM(file)                                                                                      \
  for (const sf_hdf5_item *item = (file)->items.items;                                                       \
       item && item < (file)->items.items + (file)->items.count; item++)

typedef struct {
  sf_cell_array head;
  const sf_hdf5_item *item;
} array;

typedef struct {
  const sf_hdf5_file *file;
  sf_voxels *voxels;
  const sf_hdf5_item *dimensions;
  sf_phrase path;
  double count[3];
  const char *cell_group;
  sf_cell_array *arrays;
} geometry;

static bool is_in_matrix(const geometry *image, const sf_hdf5_item *item) {
  const size_t length = strlen(image->path.text);
  return !item->is_attribute && strncmp(item->group, image->path.text, length) == 0 &&
         item->group[length] == '/' && !strchr(item->group + length + 1, '/');
}

static sf_status read_doubles(const geometry *image, const sf_hdf5_item *item, double values[]) {
  return sf_hdf5_read(image->file, item, &(sf_sink){.put = sf_put_double, .target = values});
}

/* The decimal that the user typed, such as 0.8, where single precision has made it 0.800000012. */
static double as_typed(double value) {
  if (!(fabs(value) > 1e-15 && fabs(value) < 1e6)) return value;
  const double scale = pow(10, 5 - floor(log10(fabs(value)))), typed = round(value * scale) / scale;
  return (float)typed == value ? typed : value;
}

static sf_status read_triple(const geometry *image, const char *name, double values[3]) {
  EACH_ITEM(image->file) {
    if (item->count != 3 || strcmp(item->group, image->dimensions->group) != 0 ||
        strcmp(item->name + (*item->name == '_'), name) != 0)
      continue;
    memcpy(values, item->values, sizeof item->values);
    if (!item->is_attribute) SF_TRY(read_doubles(image, item, values));
    for (int i = 0; i < 3; i++) values[i] = as_typed(values[i]);
    return SF_OK;
  }
  SF_VOXELS_REFUSE(image->voxels, "'%.300s' has no %s; it must be an image geometry", image->path.text, name);
}

static double cell_components(const geometry *image, const sf_hdf5_item *item) {
  const double total = image->count[0] * image->count[1] * image->count[2], *extents = item->extents;
  const bool is_grid = item->rank > 2 && extents[0] * extents[1] * extents[2] == total;
  const bool is_list = extents[0] == total && strstr(item->group, "Cell") &&
                       !strstr(item->group, "Feature") && !strstr(item->group, "Ensemble");
  return total >= 1 && is_in_matrix(image, item) && (is_grid || is_list) ? item->count / total : 0;
}

/* Those of the matrix that starts at the item. */
static sf_status list_arrays(geometry *image, const sf_hdf5_item *first) {
  sf_cell_array **last = &image->arrays;
  image->cell_group = first->group;
  for (const sf_hdf5_item *item = first;
       item < image->file->items.items + image->file->items.count && strcmp(item->group, first->group) == 0;
       item++) {
    if (cell_components(image, item) == 0) continue;
    array *found = NULL;
    SF_NEW(image->voxels->source->scratch, found, 1, image->voxels->error);
    *found = (array){{NULL, image->file->place, item->name, item->is_integer ? "integer" : "real",
                      cell_components(image, item), item->is_integer},
                     item};
    *last = &found->head;
    last = &found->head.next;
  }
  return SF_OK;
}

static bool starts_geometry(const sf_hdf5_item *item, sf_phrase *path) {
  const char *last = strrchr(item->group, '/');
  const bool is_old = strcmp(item->name, "DIMENSIONS") == 0 && last && strcmp(last, "/_SIMPL_GEOMETRY") == 0;
  if (item->count != 3 || (!is_old && strcmp(item->name, "_DIMENSIONS") != 0)) return false;
  sf_phrase_add(path, "%.*s", (int)(is_old ? (size_t)(last - item->group) : strlen(item->group)),
                item->group);
  return true;
}

/* Keeps in `best` the first matrix of cells that has the most to offer. */
static sf_status weigh_matrices(geometry *image, geometry *best, int *useful) {
  SF_TRY(read_triple(image, "DIMENSIONS", image->count));
  EACH_ITEM(image->file) {
    if (cell_components(image, item) == 0 ||
        (image->cell_group && strcmp(image->cell_group, item->group) == 0))
      continue;
    SF_TRY(list_arrays(image, item));
    const int worth = sf_worth_of_arrays(image->arrays);
    *useful += worth > 0;
    if (!best->arrays || worth > sf_worth_of_arrays(best->arrays)) *best = *image;
  }
  return SF_OK;
}

static sf_status choose_geometry(geometry *best) {
  const char *wanted = best->voxels->source->options->geometry;
  sf_phrase names = {0};
  int useful = 0;
  EACH_ITEM(best->file) {
    geometry image = {.file = best->file, .voxels = best->voxels, .dimensions = item};
    if (!starts_geometry(item, &image.path)) continue;
    const char *slash = strrchr(image.path.text, '/'), *name = slash ? slash + 1 : "";
    sf_phrase_add(&names, "%s'%s'", *names.text ? ", " : "", name);
    if (!wanted || strcmp(wanted, name) == 0) SF_TRY(weigh_matrices(&image, best, &useful));
  }
  if (!best->arrays && wanted)
    SF_VOXELS_REFUSE(best->voxels, "no image geometry '%.100s' has cell data; the geometries are: %.400s",
                     wanted, *names.text ? names.text : "none");
  if (!best->arrays)
    SF_VOXELS_REFUSE(best->voxels,
                     "the file has no image geometry with cell data; write one with DREAM.3D 6 or 7");
  if (useful < 2) return SF_OK;
  return sf_voxels_notice(
      best->voxels,
      "%d groups hold a microstructure, and '%.200s' is read; 'geometry' in 'mesh' chooses among %.300s",
      useful, best->cell_group, names.text);
}

static sf_status decode(const void *file, const sf_cell_array *head, sf_sink *sink) {
  return sf_hdf5_read(file, ((const array *)head)->item, sink);
}

/* An array of the features or phases. `*values` stays NULL if there is none. */
static sf_status read_table(const geometry *image, const char *name, int columns, double **values,
                            int *rows) {
  EACH_ITEM(image->file) {
    if (!is_in_matrix(image, item) || strcmp(item->group, image->cell_group) == 0 ||
        strcmp(item->name, name) != 0 || item->count != columns * item->extents[0] || item->count == 0)
      continue;
    if (item->extents[0] > SF_MOST_MESH_ELEMENTS)
      SF_VOXELS_REFUSE(image->voxels, "'%s' has %.0f rows; it may have up to %d", name, item->extents[0],
                       SF_MOST_MESH_ELEMENTS);
    *rows = (int)item->extents[0];
    SF_NEW(image->voxels->source->scratch, *values, item->count, image->voxels->error);
    return read_doubles(image, item, *values);
  }
  return SF_OK;
}

static sf_status read_feature_phases(const geometry *image) {
  sf_voxels *voxels = image->voxels;
  double *phases = NULL;
  int count = 0;
  SF_TRY(read_table(image, "Phases", 1, &phases, &count));
  if (!phases) return SF_OK;
  SF_NEW(voxels->source->scratch, voxels->phases, sf_voxel_count(voxels->count), voxels->error);
  for (size_t v = 0; v < sf_voxel_count(voxels->count); v++) {
    const double phase = voxels->grains[v] < count ? phases[voxels->grains[v]] : -1;
    if (!sf_is_grain_number(phase) || phase > SF_EBSD_MAX_PHASE)
      SF_VOXELS_REFUSE(voxels, "'Phases' gives feature %d no phase from 0 to %d", voxels->grains[v],
                       SF_EBSD_MAX_PHASE);
    voxels->phases[v] = (unsigned char)phase;
  }
  return SF_OK;
}

/* A quaternion has its scalar last, and is that of Bunge's g, the inverse of R. */
static sf_status read_feature_orientations(const geometry *image) {
  static const char *const names[] = {"AvgEulerAngles", "EulerAngles", "AvgQuats"};
  sf_voxels *voxels = image->voxels;
  double *values = NULL;
  int count = 0, columns = 0;
  for (int k = 0; k < 3 && !values; k++)
    SF_TRY(read_table(image, names[k], columns = k < 2 ? 3 : 4, &values, &count));
  for (int feature = 0; values && feature < count; feature++, values += columns) {
    const double degree = SF_PI / 180, *v = values;
    const sf_matrix R =
        columns == 3 ? sf_rotation_from_bunge((const double[]){v[0] / degree, v[1] / degree, v[2] / degree})
                     : sf_rotation_from_quaternion((const double[]){-v[3], v[0], v[1], v[2]});
    if (isfinite(sf_norm(R)))
      SF_APPEND(voxels->source->scratch, voxels->listed, ((sf_grain){.number = feature, .orientation = R}),
                voxels->error);
  }
  return SF_OK;
}

static sf_status read_systems(const geometry *image) {
  /* By the codes of the Laue groups in EbsdLib. */
  static const char *const systems[] = {"hexagonal",  "cubic",      "hexagonal",    "cubic",
                                        "triclinic",  "monoclinic", "orthorhombic", "tetragonal",
                                        "tetragonal", "trigonal",   "trigonal"};
  double *codes = NULL;
  int count = 0;
  SF_TRY(read_table(image, "CrystalStructures", 1, &codes, &count));
  for (int phase = 1; codes && phase < count && phase <= SF_EBSD_MAX_PHASE; phase++)
    if (codes[phase] >= 0 && codes[phase] <= 10)
      image->voxels->kinds[phase].system = systems[(int)codes[phase]];
  return SF_OK;
}

static sf_status read_image(const sf_hdf5_file *file, sf_voxels *voxels) {
  geometry image = {.file = file, .voxels = voxels};
  double spacing[3] = {0};
  SF_TRY(choose_geometry(&image));
  SF_TRY(sf_voxels_set_counts(voxels, image.count));
  SF_TRY(read_triple(&image, "SPACING", spacing));
  SF_TRY(read_triple(&image, "ORIGIN", voxels->corner));
  sf_voxels_set_spacing(voxels, spacing,
                        (const bool[]){false, false, image.count[2] == 1 && spacing[2] == 0});
  SF_TRY(sf_voxels_read_arrays(voxels, image.arrays, decode, file));
  if (voxels->grains && !voxels->phases) SF_TRY(read_feature_phases(&image));
  if (!voxels->orientations) SF_TRY(read_feature_orientations(&image));
  return read_systems(&image);
}

static sf_status read_dream3d(const sf_mesh_source *source, sf_mesh_builder *builder, sf_error *error) {
  sf_voxels voxels = {.source = source, .builder = builder, .error = error, .place = {source->path, 0}};
  sf_hdf5_file file;
  sf_status status = sf_hdf5_open(&file, source->path, source->scratch, error);
  if (status == SF_OK) status = read_image(&file, &voxels);
  sf_hdf5_close(&file);
  return status == SF_OK ? sf_voxels_finish(&voxels) : status;
}

const sf_mesh_reader sf_dream3d_reader = {
    ".dream3d", "an image from DREAM.3D", SF_AS_PATH, read_dream3d, NULL, true};
