/* A VTK image whose cells carry grain numbers, as DAMASK and DREAM.3D write it. */
#include "input/mesh/vti/vti.h"

#include <math.h>

#include "input/limits.h"
#include "input/mesh/builder.h"
#include "text/phrase.h"
#include "text/span.h"

/* In order of preference. */
static const char *const grain_names[] = {"material", "FeatureIds", "FeatureId", "GrainIds",
                                          "GrainId",  "grain_ids",  "grain_id",  "grains",
                                          "grain",    "MaterialId", "MatId",     NULL};

static const char *known_name(const sf_vti_image *image) {
  for (int i = 0; grain_names[i]; i++)
    for (const sf_vti_array *array = image->arrays; array; array = array->next)
      if (strcasecmp(array->name, grain_names[i]) == 0) return array->name;
  return NULL;
}

static const char *only_integer_name(const sf_vti_image *image) {
  const char *name = NULL;
  for (const sf_vti_array *array = image->arrays; array; array = array->next) {
    if (!strstr(array->type, "Int") || array->components != 1 || strcmp(array->name, "vtkGhostType") == 0)
      continue;
    if (name && strcmp(name, array->name) != 0) return NULL;
    name = array->name;
  }
  return name;
}

static sf_status choose_array(const sf_vti_image *image, sf_mesh_builder *builder, const char **name,
                              sf_error *error) {
  *name = known_name(image);
  if (*name) return SF_OK;
  *name = only_integer_name(image);
  sf_phrase text = {0};
  if (*name) {
    sf_phrase_add(&text, "the grains are taken from '%.80s', the only integer cell array", *name);
    return sf_builder_notice(builder, image->place, text.text, error);
  }
  for (const sf_vti_array *array = image->arrays; array; array = array->next)
    sf_phrase_add(&text, "%s'%s' (%s)", array == image->arrays ? "" : ", ", array->name, array->type);
  SF_RAISE(
      error, SF_BAD_INPUT, image->place,
      "cannot tell the grains from the cell arrays, which are: %s; write them as cell data named 'material'",
      image->arrays ? text.text : "none");
}

static double span_of(const double extent[6], size_t axis) {
  return extent[2 * axis + 1] - extent[2 * axis];
}

/* A flat image's spacing across itself is arbitrary, so its voxels are as thick as they are wide. */
static double thickness_of(const sf_vti_image *image) {
  double thickness = INFINITY;
  for (size_t i = 0; i < 3; i++)
    if (span_of(image->extent, i) > 0) thickness = fmin(thickness, fabs(image->spacing[i]));
  return thickness;
}

static sf_status lay_out(sf_arena *arena, const sf_vti_image *image, sf_voxels *voxels, sf_error *error) {
  *voxels = (sf_voxels){.place = image->place};
  double count[3];
  for (size_t i = 0; i < 3; i++) {
    count[i] = fmax(1, span_of(image->extent, i));
    const double length = span_of(image->extent, i) > 0 ? image->spacing[i] : thickness_of(image);
    voxels->corner[i] += image->origin[i];
    for (size_t j = 0; j < 3; j++) {
      voxels->edges.m[i][j] = image->direction[3 * j + i] * length;
      voxels->corner[j] += image->direction[3 * j + i] * image->spacing[i] * image->extent[2 * i];
    }
  }
  return sf_voxels_allocate(arena, voxels, count, SF_MOST_BOX_NODES, error);
}

static sf_status locate_piece(const sf_vti_image *image, const sf_vti_array *array, int first[3],
                              int count[3], sf_error *error) {
  for (size_t i = 0; i < 3; i++) {
    const double start = array->extent[2 * i] - image->extent[2 * i];
    const double length = fmax(1, span_of(array->extent, i));
    if (start < 0 || start + length > fmax(1, span_of(image->extent, i)))
      SF_RAISE(error, SF_BAD_INPUT, array->place, "the Extent of this piece must lie within the WholeExtent");
    first[i] = (int)start;
    count[i] = (int)length;
  }
  return SF_OK;
}

static sf_status read_piece(sf_arena *scratch, const sf_vti_image *image, const sf_vti_array *array,
                            sf_voxels *voxels, sf_error *error) {
  int first[3], count[3], *grains = NULL;
  SF_TRY(locate_piece(image, array, first, count, error));
  if (sf_voxel_count(count) == sf_voxel_count(voxels->count))
    return sf_vti_decode(scratch, image, array, sf_voxel_count(count), voxels->grains, error);
  SF_NEW(scratch, grains, sf_voxel_count(count), error);
  SF_TRY(sf_vti_decode(scratch, image, array, sf_voxel_count(count), grains, error));
  for (int k = first[2]; k < first[2] + count[2]; k++)
    for (int j = first[1]; j < first[1] + count[1]; j++, grains += count[0])
      memcpy(&voxels->grains[first[0] + voxels->count[0] * (j + voxels->count[1] * k)], grains,
             (size_t)count[0] * sizeof *grains);
  return SF_OK;
}

static sf_status read_grains(const sf_vti_image *image, const char *name, sf_voxels *voxels,
                             sf_error *error) {
  for (const sf_vti_array *array = image->arrays; array; array = array->next) {
    if (strcmp(array->name, name) != 0) continue;
    sf_arena scratch = {0};
    const sf_status status = read_piece(&scratch, image, array, voxels, error);
    sf_arena_free(&scratch);
    SF_TRY(status);
  }
  for (size_t i = 0; i < sf_voxel_count(voxels->count); i++)
    if (voxels->grains[i] == SF_NO_GRAIN)
      SF_RAISE(error, SF_BAD_INPUT, image->place,
               "voxel %zu has no value of '%.80s'; the pieces must fill the WholeExtent", i + 1, name);
  return SF_OK;
}

static sf_status read_vti(const sf_mesh_source *source, sf_mesh_builder *builder, sf_error *error) {
  sf_vti_image image;
  sf_voxels voxels;
  const char *name = NULL;
  SF_TRY(sf_vti_parse(source, &image, error));
  SF_TRY(choose_array(&image, builder, &name, error));
  SF_TRY(lay_out(builder->kept, &image, &voxels, error));
  SF_TRY(read_grains(&image, name, &voxels, error));
  return sf_voxels_build_box(&voxels, builder, error);
}

const sf_mesh_reader sf_vti_reader = {".vti", "a VTK image of voxels", false, read_vti, sf_vti_check_size};
