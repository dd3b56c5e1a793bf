/* Cropping and coarsening. Both pick voxels in their order, so the arrays shrink in place. */
#include <math.h>

#include "input/mesh/builder.h"
#include "input/mesh/voxel.h"

/* Along one axis, `count` new voxels cover `length` old ones from `first` on. */
typedef struct {
  int first, length, count;
} window;

static size_t under_centre(window along, int index) {
  return (size_t)(along.first + (2L * index + 1) * along.length / (2L * along.count));
}

static sf_status resample(sf_voxels *voxels, const window along[3]) {
  size_t to = 0;
  for (int k = 0; k < along[2].count; k++)
    for (int j = 0; j < along[1].count; j++) {
      const size_t row = under_centre(along[1], j) + (size_t)voxels->count[1] * under_centre(along[2], k);
      for (int i = 0; i < along[0].count; i++, to++) {
        const size_t from = under_centre(along[0], i) + (size_t)voxels->count[0] * row;
        if (voxels->grains) voxels->grains[to] = voxels->grains[from];
        if (voxels->phases) voxels->phases[to] = voxels->phases[from];
        if (voxels->orientations) voxels->orientations[to] = voxels->orientations[from];
      }
    }
  for (int i = 0; i < 3; i++) {
    voxels->count[i] = along[i].count;
    for (int j = 0; j < 3; j++) {
      voxels->corner[j] += along[i].first * voxels->edges.m[i][j];
      voxels->edges.m[i][j] *= (double)along[i].length / along[i].count;
    }
  }
  if (voxels->grains &&
      !(voxels->grains = sf_arena_resize(voxels->builder->kept, voxels->grains, to, sizeof *voxels->grains)))
    SF_OUT_OF_MEMORY(voxels->error);
  return SF_OK;
}

/* The voxels with their centres in the range, or on its ends. */
static sf_status crop_axis(const sf_voxels *voxels, int axis, window *along) {
  const sf_mesh_options *options = voxels->source->options;
  const double *edge = voxels->edges.m[axis], corner = voxels->corner[axis], slack = 1e-3;
  if (edge[(axis + 1) % 3] != 0 || edge[(axis + 2) % 3] != 0)
    SF_RAISE(voxels->error, SF_BAD_INPUT, options->crop_place,
             "the voxels do not run along %c, so they cannot be cropped along it", "xyz"[axis]);
  const double a = (options->crop[axis][0] - corner) / edge[axis] - 0.5,
               b = (options->crop[axis][1] - corner) / edge[axis] - 0.5;
  const double first = fmax(0, ceil(fmin(a, b) - slack)),
               last = fmin(voxels->count[axis] - 1, floor(fmax(a, b) + slack));
  if (!(first <= last))
    SF_RAISE(voxels->error, SF_BAD_INPUT, options->crop_place,
             "'crop' leaves no voxel along %c, where the file runs from %g to %g before any 'scale'",
             "xyz"[axis], corner, corner + voxels->count[axis] * edge[axis]);
  const int length = (int)(last - first) + 1;
  *along = (window){(int)first, length, length};
  return SF_OK;
}

sf_status sf_voxels_crop(sf_voxels *voxels) {
  if (!voxels->source->options->crop_place.file) return SF_OK;
  window along[3];
  for (int i = 0; i < 3; i++) {
    along[i] = (window){0, voxels->count[i], voxels->count[i]};
    if (voxels->source->options->is_cropped[i]) SF_TRY(crop_axis(voxels, i, &along[i]));
  }
  return resample(voxels, along);
}

/* Sampling keeps the volume fractions on average, which a majority would shift to the largest phase. */
sf_status sf_voxels_coarsen(sf_voxels *voxels) {
  const int *factors = voxels->source->options->coarsening;
  if (!factors[0]) return SF_OK;
  window along[3];
  for (int i = 0; i < 3; i++) {
    const int length = voxels->count[i];
    along[i] = (window){0, length, (int)fmax(1, round((double)length / factors[i]))};
    for (int j = 0; j < 3 && length == 1; j++) voxels->edges.m[i][j] *= factors[i];
  }
  return resample(voxels, along);
}
