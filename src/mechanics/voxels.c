#include "mechanics/voxels.h"

#include <string.h>

#include "model/grid.h"

/* Groups that stand for all: the mean of so many is good to a few per cent, which a preconditioner does not
 * feel. */
enum { SAMPLE_SIZE = 64 };

typedef struct {
  double (*sum)[24];
  int count, corners[SF_LANES][8];
} collector;

static void collect(void *context, int a, const double (*blocks)[SF_LANES], int first_lane, int count) {
  const collector *to = context;
  for (int lane = first_lane; lane < first_lane + count && lane < to->count; lane++)
    for (int b = 0; b < 8; b++)
      for (int k = 0; k < 9; k++)
        to->sum[3 * to->corners[lane][a] + k / 3][3 * to->corners[lane][b] + k % 3] +=
            blocks[9 * b + k][lane];
}

static void add_group(const sf_mesh *mesh, const sf_group *group, double sum[24][24]) {
  collector to = {.sum = sum, .count = group->count};
  for (int lane = 0; lane < group->count; lane++)
    for (int i = 0; i < 3; i++) {
      const int *nodes = group->elements.nodes[lane];
      const double centre = (mesh->x[nodes[0]][i] + mesh->x[nodes[6]][i]) / 2;
      for (int a = 0; a < 8; a++) to.corners[lane][a] |= (mesh->x[nodes[a]][i] > centre) << i;
    }
  group->kernels->stiffness(&group->elements, collect, &to);
}

/* Whether the material is among those that make up the reference. */
static bool is_reference(const sf_material *material, bool any_inelastic) {
  return !any_inelastic || sf_material_is_inelastic(material);
}

static bool has_inelastic_elements(const sf_body *body) {
  bool found = false;
  for (int g = 0; g < body->group_count && !found; g++)
    found = sf_material_is_inelastic(body->groups[g].material);
  return sf_comm_max(sf_comm_of(body->model), found) > 0;
}

/* Multiples of the golden ratio spread the sample evenly, and share no period with the grid. Each pick goes
 * on to the next group of the reference. */
void sf_mean_voxel(const sf_body *body, double element[24][24]) {
  enum { PARTS = 4 }; /* summed in a fixed order */
  const bool any_inelastic = has_inelastic_elements(body);
  const int size = body->group_count < SAMPLE_SIZE ? body->group_count : SAMPLE_SIZE;
  struct {
    double sum[24][24], count;
  } parts[PARTS] = {0};
#pragma omp parallel for num_threads(body->threads)
  for (int part = 0; part < PARTS; part++)
    for (int k = part; k < size; k += PARTS) {
      int g = size < SAMPLE_SIZE ? k : (int)(fmod(k * 0.6180339887498949, 1) * body->group_count);
      while (g < body->group_count && !is_reference(body->groups[g].material, any_inelastic)) g++;
      if (g == body->group_count) continue;
      add_group(&body->model->mesh, &body->groups[g], parts[part].sum);
      parts[part].count += body->groups[g].count;
    }
  enum { NUMBERS = sizeof parts[0] / sizeof(double) };
  for (int part = 1; part < PARTS; part++) sf_vector_add(NUMBERS, 1, (double *)&parts[part], (double *)parts);
  sf_comm_reduce(sf_comm_of(body->model), SF_SUM, (double *)parts, NUMBERS);
  for (int k = 0; k < 24 * 24; k++) element[k / 24][k % 24] = parts[0].sum[k / 24][k % 24] / parts[0].count;
}

/* The voxels that a full grid has at a node. */
static int full_count(const sf_grid *grid, const double x[3]) {
  int count = 8;
  for (int i = 0; i < 3 && !grid->is_periodic; i++)
    count >>= sf_grid_index(grid, x, i) % grid->counts[i] == 0;
  return count;
}

static double reference_modulus(const sf_body *body, bool any_inelastic) {
  double sums[2] = {0, 0};
  for (const sf_group *group = body->groups; group < body->groups + body->group_count; group++) {
    if (!is_reference(group->material, any_inelastic)) continue;
    sums[0] += group->count * group->material->moduli[0][0];
    sums[1] += group->count;
  }
  sf_comm_reduce(sf_comm_of(body->model), SF_SUM, sums, 2);
  return sums[0] / sums[1];
}

/* A reference in plastic flow has lost most of its shear stiffness, and an elastic phase has not. So that
 * counts as stiffer than its modulus. These factors gave the fewest iterations around a pore and a hard
 * sphere in copper. */
static double relative_stiffness(const sf_material *material, bool any_inelastic, double reference) {
  const double soft_factor = 25, hard_factor = 4, ratio = material->moduli[0][0] / reference;
  return is_reference(material, any_inelastic) ? ratio
                                               : fmin(soft_factor * ratio, fmax(1, hard_factor * ratio));
}

static sf_status find_scale(const sf_body *body, const sf_ties *ties, sf_arena *scratch, float *scale,
                            sf_error *error) {
  const sf_model *model = body->model;
  const bool any_inelastic = has_inelastic_elements(body);
  const double reference = reference_modulus(body, any_inelastic);
  double *moduli;
  SF_NEW(scratch, moduli, ties->master_count, error);
  for (int e = 0; e < model->mesh.element_count; e++) {
    const double stiffness =
        relative_stiffness(&model->materials[model->element_material[e]], any_inelastic, reference);
    for (int a = 0; a < 8; a++)
      moduli[sf_ties_master(ties, sf_element_nodes(&model->mesh, e)[a])] += stiffness;
  }
  sf_layout_sum(&ties->masters, 1, moduli);
  for (int node = 0; node < model->mesh.node_count; node++) {
    const int master = sf_ties_master(ties, node);
    scale[master] = (float)sqrt(full_count(model->grid, model->mesh.x[node]) / moduli[master]);
  }
  return SF_OK;
}

sf_status sf_scale_voxels(const sf_body *body, const sf_ties *ties, sf_arena *arena, const float **scale,
                          sf_error *error) {
  float *values;
  *scale = NULL;
  if (body->model->material_count == 1 && body->model->grid->is_full) return SF_OK;
  SF_NEW(arena, values, ties->master_count, error);
  *scale = values;
  sf_arena scratch = {0};
  const sf_status status = find_scale(body, ties, &scratch, values, error);
  sf_arena_free(&scratch);
  return status;
}
