#include "model/microstructure/statistics.h"

#include <math.h>

#include "model/builder.h"

/* Of a grain, along each axis. */
typedef struct {
  double centre[3], sine[3], cosine[3], square[3];
} moments;

/* `own` is the element's second moment about its centre, over its volume. */
typedef struct {
  double volume, centre[3], own[3];
} piece;

typedef struct {
  const sf_model *model;
  const sf_voxel_box *box;
  double *volumes, (*centroids)[3]; /* of the elements; NULL for an implicit mesh */
  double period[3];                 /* 0 unless the mesh is tied */
} survey;

/* Unless it is a voxel, an element counts as a cube. */
static piece piece_of(const survey *all, int element) {
  const sf_voxel_box *box = all->box;
  piece result = {.volume = box ? 1 : all->volumes[element]};
  int index[3] = {0};
  if (box) sf_box_element_index(box, element, index);
  for (int i = 0; i < 3; i++) {
    const double edge = box ? box->levels[i][index[i] + 1] - box->levels[i][index[i]] : cbrt(result.volume);
    result.centre[i] = box ? box->levels[i][index[i]] + edge / 2 : all->centroids[element][i];
    result.own[i] = edge * edge / 12;
    if (box) result.volume *= edge;
  }
  return result;
}

/* Not the extent, since a cell need not have flat sides. */
static double period_along(const sf_model *model, int axis) {
  const sf_mesh *mesh = &model->mesh;
  if (mesh->box) return mesh->box->levels[axis][mesh->box->counts[axis]] - mesh->box->levels[axis][0];
  double longest = 0;
  for (int n = 0; n < mesh->node_count; n++)
    longest = fmax(longest, fabs(mesh->x[n][axis] - mesh->x[model->image[n]][axis]));
  return longest;
}

static sf_status start_survey(const sf_model *model, sf_arena *arena, survey *all, sf_error *error) {
  sf_mesh mesh = model->mesh;
  *all = (survey){.model = model, .box = mesh.box};
  for (int i = 0; sf_is_tied(model) && i < 3; i++) all->period[i] = period_along(model, i);
  if (mesh.box) return SF_OK;
  sf_set elements = {.count = mesh.element_count};
  SF_NEW(arena, elements.members, mesh.element_count, error);
  SF_NEW(arena, all->volumes, mesh.element_count, error);
  SF_NEW(arena, all->centroids, mesh.element_count, error);
  for (int e = 0; e < mesh.element_count; e++) elements.members[e] = e;
  sf_mesh_measure(&mesh, all->volumes);
  sf_mesh_centroids(&mesh, &elements, all->centroids);
  return SF_OK;
}

/* A grain may continue through the opposite face, so in a periodic cell its centre is a mean of angles. */
static void find_centres(const survey *all, double volumes[], moments grains[]) {
  const sf_model *model = all->model;
  for (int e = 0; e < model->mesh.element_count; e++) {
    const piece own = piece_of(all, e);
    moments *sum = &grains[model->element_grain[e]];
    volumes[model->element_grain[e]] += own.volume;
    for (int i = 0; i < 3; i++) {
      sum->centre[i] += own.volume * own.centre[i];
      if (all->period[i] == 0) continue;
      sum->sine[i] += own.volume * sin(2 * SF_PI * own.centre[i] / all->period[i]);
      sum->cosine[i] += own.volume * cos(2 * SF_PI * own.centre[i] / all->period[i]);
    }
  }
  for (int g = 0; g < model->grain_count; g++)
    for (int i = 0; i < 3; i++)
      grains[g].centre[i] =
          all->period[i] == 0 ? grains[g].centre[i] / volumes[g]
                              : atan2(grains[g].sine[i], grains[g].cosine[i]) / (2 * SF_PI) * all->period[i];
}

static void add_squares(const survey *all, moments grains[]) {
  for (int e = 0; e < all->model->mesh.element_count; e++) {
    const piece own = piece_of(all, e);
    moments *sum = &grains[all->model->element_grain[e]];
    for (int i = 0; i < 3; i++) {
      double offset = own.centre[i] - sum->centre[i];
      if (all->period[i] > 0) offset -= all->period[i] * rint(offset / all->period[i]);
      sum->square[i] += own.volume * (offset * offset + own.own[i]);
    }
  }
}

/* Welford's running mean, which `mean_logarithm` holds, and sum of squares. */
static void add_grain(sf_population *sum, double *mean_logarithm, const sf_grain *grain, const moments *shape,
                      double volume, double diameter) {
  const double step = log(diameter) - *mean_logarithm;
  *mean_logarithm += step / ++sum->grain_count;
  sum->size_spread += step * (log(diameter) - *mean_logarithm);
  sum->volume += volume;
  sum->mean_diameter += diameter;
  for (int i = 0; i < 3; i++) sum->aspect[i] += shape->square[i];
  for (int m = 0; m < sf_grain_member_count(grain); m++) {
    const sf_matrix *R = grain->texture ? &grain->texture->orientations[m] : &grain->orientation;
    const double weight = volume * (grain->texture ? grain->texture->weights[m] : 1);
    sf_add_kearns(sum->kearns, R, weight);
  }
}

static void take_means(sf_population *sum, double whole_volume) {
  if (sum->grain_count == 0) return;
  sum->fraction = sum->volume / whole_volume;
  sum->mean_diameter /= sum->grain_count;
  sum->size_spread = sqrt(fmax(0, sum->size_spread) / sum->grain_count);
  for (int i = 0; i < 3; i++) sum->kearns[i] /= sum->volume;
  const double least = fmin(sum->aspect[0], fmin(sum->aspect[1], sum->aspect[2]));
  for (int i = 0; i < 3; i++) sum->aspect[i] = sqrt(sum->aspect[i] / least);
}

sf_status sf_measure_microstructure(const sf_model *model, sf_arena *arena, sf_microstructure *result,
                                    sf_error *error) {
  double *mean_logarithms = NULL, mean_logarithm = 0;
  moments *shapes = NULL;
  survey all;
  *result = (sf_microstructure){0};
  SF_NEW(arena, result->volumes, model->grain_count, error);
  SF_NEW(arena, result->diameters, model->grain_count, error);
  SF_NEW(arena, result->phases, model->material_count, error);
  SF_NEW(arena, mean_logarithms, model->material_count, error);
  SF_NEW(arena, shapes, model->grain_count, error);
  SF_TRY(start_survey(model, arena, &all, error));
  find_centres(&all, result->volumes, shapes);
  add_squares(&all, shapes);
  for (int g = 0; g < model->grain_count; g++) {
    const int m = model->grain_material[g];
    const double volume = result->volumes[g], diameter = result->diameters[g] = cbrt(6 / SF_PI * volume);
    add_grain(&result->all, &mean_logarithm, &model->grains[g], &shapes[g], volume, diameter);
    add_grain(&result->phases[m], &mean_logarithms[m], &model->grains[g], &shapes[g], volume, diameter);
  }
  for (int m = 0; m < model->material_count; m++) take_means(&result->phases[m], result->all.volume);
  take_means(&result->all, result->all.volume);
  return SF_OK;
}
