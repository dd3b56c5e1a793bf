/* A VTK image whose cells carry grain numbers, as DAMASK and DREAM.3D write it. */
#include "input/mesh/vti/vti.h"

#include <math.h>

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

static sf_status lay_out(const sf_vti_image *image, sf_voxels *voxels) {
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
  return sf_voxels_set_counts(voxels, count);
}

static sf_status locate_piece(const sf_vti_image *image, const sf_vti_array *array, int first[3],
                              int count[3], sf_error *error) {
  for (size_t i = 0; i < 3; i++) {
    const double start = array->extent[2 * i] - image->extent[2 * i];
    const double length = fmax(1, span_of(array->extent, i));
    if (start < 0 || start + length > fmax(1, span_of(image->extent, i)))
      SF_RAISE(error, SF_BAD_INPUT, array->head.place,
               "the Extent of this piece must lie within the WholeExtent");
    first[i] = (int)start;
    count[i] = (int)length;
  }
  return SF_OK;
}

static sf_status read_piece(const void *image, const sf_cell_array *head, sf_sink *sink) {
  const sf_vti_array *array = (const sf_vti_array *)head;
  SF_TRY(locate_piece(image, array, sink->first, sink->count, sink->error));
  sf_arena scratch = {0};
  const sf_status status =
      sf_vti_decode(&scratch, image, array, sf_voxel_count(sink->count) * (size_t)head->components, sink);
  sf_arena_free(&scratch);
  return status;
}

static sf_status read_vti(const sf_mesh_source *source, sf_mesh_builder *builder, sf_error *error) {
  sf_vti_image image;
  SF_TRY(sf_vti_parse(source, &image, error));
  sf_voxels voxels = {.source = source, .builder = builder, .error = error, .place = image.place};
  SF_TRY(lay_out(&image, &voxels));
  SF_TRY(sf_voxels_read_arrays(&voxels, image.arrays, read_piece, &image));
  return sf_voxels_finish(&voxels);
}

const sf_mesh_reader sf_vti_reader = {".vti",   "a VTK image of voxels", SF_AS_BYTES,
                                      read_vti, sf_vti_check_size,       true};
