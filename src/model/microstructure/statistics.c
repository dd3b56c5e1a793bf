#include "model/microstructure/statistics.h"

#include <math.h>

#include "model/builder.h"

static double voxel_volume(const sf_voxel_box *box, int element) {
  int index[3];
  double volume = 1;
  sf_box_element_index(box, element, index);
  for (int i = 0; i < 3; i++) volume *= box->levels[i][index[i] + 1] - box->levels[i][index[i]];
  return volume;
}

static sf_status add_volumes(const sf_model *model, sf_arena *arena, double of_grains[], sf_error *error) {
  sf_mesh mesh = model->mesh;
  double *volumes = NULL;
  if (!mesh.box) {
    SF_NEW(arena, volumes, mesh.element_count, error);
    sf_mesh_measure(&mesh, volumes);
  }
  for (int e = 0; e < mesh.element_count; e++)
    of_grains[model->element_grain[e]] += volumes ? volumes[e] : voxel_volume(mesh.box, e);
  return SF_OK;
}

/* Welford's running mean, which `mean_logarithm` holds, and sum of squares. */
static void add_grain(sf_population *sum, double *mean_logarithm, const sf_grain *grain, double volume,
                      double diameter) {
  const double step = log(diameter) - *mean_logarithm;
  *mean_logarithm += step / ++sum->grain_count;
  sum->size_spread += step * (log(diameter) - *mean_logarithm);
  sum->volume += volume;
  sum->mean_diameter += diameter;
  for (int m = 0; m < sf_grain_member_count(grain); m++) {
    const sf_matrix *R = grain->texture ? &grain->texture->orientations[m] : &grain->orientation;
    const double weight = volume * (grain->texture ? grain->texture->weights[m] : 1);
    for (int i = 0; i < 3; i++) sum->kearns[i] += weight * R->m[i][2] * R->m[i][2];
  }
}

static void take_means(sf_population *sum, double whole_volume) {
  if (sum->grain_count == 0) return;
  sum->fraction = sum->volume / whole_volume;
  sum->mean_diameter /= sum->grain_count;
  sum->size_spread = sqrt(fmax(0, sum->size_spread) / sum->grain_count);
  for (int i = 0; i < 3; i++) sum->kearns[i] /= sum->volume;
}

sf_status sf_measure_microstructure(const sf_model *model, sf_arena *arena, sf_microstructure *result,
                                    sf_error *error) {
  double *mean_logarithms = NULL, mean_logarithm = 0;
  *result = (sf_microstructure){0};
  SF_NEW(arena, result->volumes, model->grain_count, error);
  SF_NEW(arena, result->diameters, model->grain_count, error);
  SF_NEW(arena, result->phases, model->material_count, error);
  SF_NEW(arena, mean_logarithms, model->material_count, error);
  SF_TRY(add_volumes(model, arena, result->volumes, error));
  for (int g = 0; g < model->grain_count; g++) {
    const int m = model->grain_material[g];
    const double volume = result->volumes[g], diameter = result->diameters[g] = cbrt(6 / SF_PI * volume);
    add_grain(&result->all, &mean_logarithm, &model->grains[g], volume, diameter);
    add_grain(&result->phases[m], &mean_logarithms[m], &model->grains[g], volume, diameter);
  }
  for (int m = 0; m < model->material_count; m++) take_means(&result->phases[m], result->all.volume);
  take_means(&result->all, result->all.volume);
  return SF_OK;
}
