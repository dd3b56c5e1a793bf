#include "model/grid.h"

#include <stdio.h>

#include "model/implicit.h"

/* Of the spacing: files give coordinates to some six digits, and only the preconditioner relies on the grid.
 */
static const double position_tolerance = 0.01;

/* A factor costs, for each node, about the nodes across the body times the square of those through its
 * thickness. From these values the Fourier solver is the faster: cubes of 12³ and 8³ voxels. */
static const double least_cost_of_box = 2000, least_cost_of_cell = 700;

static void span(const double (*x)[3], const int *nodes, int count, int axis, double *low, double *high) {
  *low = INFINITY, *high = -INFINITY;
  for (int k = 0; k < count; k++) {
    const double value = x[nodes ? nodes[k] : k][axis];
    *low = value < *low ? value : *low;
    *high = value > *high ? value : *high;
  }
}

/* From the first element, and the whole. False if that would be mostly empty. */
static bool measure(const sf_mesh *mesh, sf_grid *grid) {
  const double(*x)[3] = (const double(*)[3])mesh->x;
  double voxels = 1;
  for (int i = 0; i < 3; i++) {
    double low, high, end;
    span(x, mesh->connectivity, mesh->first[1], i, &low, &high);
    span(x, NULL, mesh->node_count, i, &grid->origin[i], &end);
    const double count = fmax(1, round((end - grid->origin[i]) / (high - low)));
    voxels *= count;
    if (!(voxels <= 20.0 * mesh->element_count)) return false;
    grid->counts[i] = (int)count;
    grid->spacing[i] = (end - grid->origin[i]) / count;
  }
  grid->is_full = voxels == mesh->element_count;
  return true;
}

/* The corners of a voxel differ from the first by one step along any of the axes, each in another way. */
static bool is_voxel(const sf_mesh *mesh, int element, const sf_grid *grid, const int (*indices)[3]) {
  const int *nodes = mesh->connectivity + mesh->first[element];
  int low[3] = {grid->counts[0], grid->counts[1], grid->counts[2]};
  unsigned seen = 0;
  for (int k = 0; k < 24; k++)
    if (indices[nodes[k / 3]][k % 3] < low[k % 3]) low[k % 3] = indices[nodes[k / 3]][k % 3];
  for (int a = 0; a < 8; a++) {
    unsigned corner = 0;
    for (int i = 0; i < 3; i++) {
      if (indices[nodes[a]][i] > low[i] + 1) return false;
      corner |= (unsigned)(indices[nodes[a]][i] - low[i]) << i;
    }
    seen |= 1U << corner;
  }
  return seen == 0xFF;
}

#define REFUSE(...) return (void)snprintf(why_not, 256, __VA_ARGS__), SF_OK

static void examine_box(const sf_voxel_box *box, sf_grid *grid, char why_not[256]) {
  grid->is_full = true;
  for (int i = 0; i < 3; i++) {
    const double *levels = box->levels[i];
    grid->counts[i] = box->counts[i];
    grid->origin[i] = levels[0];
    grid->spacing[i] = (levels[box->counts[i]] - levels[0]) / box->counts[i];
    for (int k = 0; k <= box->counts[i]; k++) {
      const double miss = fabs((levels[k] - levels[0]) / grid->spacing[i] - k);
      grid->is_exact &= miss < 1e-10;
      if (miss > position_tolerance)
        (void)snprintf(why_not, 256, "round-off makes the voxels unequal at %c = %g", 'x' + i, levels[k]);
    }
  }
}

static sf_status examine(const sf_model *model, sf_grid *grid, sf_arena *scratch, char why_not[256],
                         sf_error *error) {
  const sf_mesh *mesh = &model->mesh;
  if (model->is_point) REFUSE("it is a single point");
  if (mesh->box) return examine_box(mesh->box, grid, why_not), SF_OK;
  for (int e = 0; e < mesh->element_count; e++)
    if (mesh->types[e]->node_count != 8)
      REFUSE("%s is a %s, and no brick of 8 nodes", sf_mesh_element_label(mesh, e).text,
             mesh->types[e]->name);
  if (!measure(mesh, grid))
    REFUSE("voxels like %s would fill less than a twentieth of its box", sf_mesh_element_label(mesh, 0).text);
  double box_volume = 1;
  for (int i = 0; i < 3; i++) box_volume *= grid->counts[i] * grid->spacing[i];
  if (grid->is_periodic && model->cell_volume < (1 - 1e-9) * box_volume)
    REFUSE("the periodic cell has no flat sides");
  int(*indices)[3];
  bool *taken;
  SF_NEW(scratch, indices, mesh->node_count, error);
  SF_NEW(scratch, taken, (grid->counts[0] + 1L) * (grid->counts[1] + 1) * (grid->counts[2] + 1), error);
  for (int n = 0; n < mesh->node_count; n++) {
    const double *x = mesh->x[n];
    long site = 0;
    for (int i = 2; i >= 0; i--) {
      indices[n][i] = sf_grid_index(grid, x, i);
      site = site * (grid->counts[i] + 1) + indices[n][i];
      const double miss = fabs((x[i] - grid->origin[i]) / grid->spacing[i] - indices[n][i]);
      grid->is_exact &= miss < 1e-10;
      if (miss > position_tolerance)
        REFUSE("the node at [%g, %g, %g] is no corner of equal voxels along the axes", x[0], x[1], x[2]);
    }
    if (taken[site]) REFUSE("two nodes lie at [%g, %g, %g]", x[0], x[1], x[2]);
    taken[site] = true;
  }
  for (int e = 0; e < mesh->element_count; e++)
    if (!is_voxel(mesh, e, grid, (const int(*)[3])indices))
      REFUSE("%s is not one voxel", sf_mesh_element_label(mesh, e).text);
  return SF_OK;
}

void sf_grid_supports(const sf_model *model, const sf_step *step, unsigned held[3][2]) {
  const sf_grid *grid = model->grid;
  long nodes[3][2] = {{0}}, holding[3][2][3] = {{{0}}};
  for (int n = 0, s = 0; n < model->mesh.node_count && !grid->is_periodic; n++) {
    const sf_support *support =
        s < step->support_count && step->supports[s].node == n ? &step->supports[s++] : NULL;
    const double *x = SF_POSITION(&model->mesh, n);
    for (int axis = 0; axis < 3; axis++) {
      const int index = sf_grid_index(grid, x, axis);
      if (index > 0 && index < grid->counts[axis]) continue;
      nodes[axis][index > 0]++;
      for (int i = 0; i < 3 && support; i++) {
        double share = 0;
        for (int k = 0; k < support->count; k++) share += support->basis.m[k][i] * support->basis.m[k][i];
        holding[axis][index > 0][i] += share > 1 - 1e-12;
      }
    }
  }
  for (int face = 0; face < 6; face++) {
    held[face / 2][face % 2] = 0;
    for (int i = 0; i < 3; i++)
      held[face / 2][face % 2] |= (unsigned)(holding[face / 2][face % 2][i] == nodes[face / 2][face % 2])
                                  << i;
  }
}

/* A box is solved exactly along its normal, and only roughly beyond faces of the other axes that are not on
 * rollers. So that goes to the axis with the hardest faces: the free ones of a thin plate, then clamped ones,
 * then any free ones. */
static int choose_normal(const sf_model *model, unsigned held[3][2]) {
  const sf_grid *grid = model->grid;
  if (grid->is_periodic) return grid->counts[2] >= grid->counts[1] ? 2 : 1;
  double hardness[3] = {0, 0, 0};
  for (int face = 0; face < 6; face++) {
    const int axis = face / 2;
    const unsigned bits = held[axis][face % 2], normal = 1U << axis;
    const double breadth = cbrt(model->mesh.volume) / (grid->counts[axis] * grid->spacing[axis]);
    hardness[axis] += bits & ~normal ? 2 : bits == normal ? 0 : breadth * breadth;
  }
  const int best = hardness[2] >= 0.999 * hardness[1] ? 2 : 1;
  return hardness[best] >= 0.999 * hardness[0] ? best : 0;
}

static double find_slenderness(const sf_grid *grid, unsigned held[3][2]) {
  double longest = 0, thinnest = INFINITY;
  for (int i = 0; i < 3; i++) {
    const double length = grid->counts[i] * grid->spacing[i];
    longest = fmax(longest, length);
    if (!((held[i][0] | held[i][1]) >> i & 1)) thinnest = fmin(thinnest, length);
  }
  return fmax(1, longest / thinnest);
}

sf_status sf_find_grid(sf_model *model, char why_not[256], sf_error *error) {
  sf_grid grid = {.is_exact = true, .is_periodic = sf_is_tied(model)};
  sf_arena scratch = {0};
  *why_not = '\0';
  const sf_status status = examine(model, &grid, &scratch, why_not, error);
  sf_arena_free(&scratch);
  if (status != SF_OK || *why_not) return status;
  SF_NEW(&model->arena, model->grid, 1, error);
  *model->grid = grid;
  unsigned held[3][2];
  sf_grid_supports(model, &model->steps[0], held);
  model->grid->normal = choose_normal(model, held);
  model->grid->slenderness = find_slenderness(&grid, held);
  return SF_OK;
}

bool sf_prefers_fourier(const sf_model *model) {
  const sf_grid *grid = model->grid;
  if (model->tool_count > 0) return false;
  if (!grid || model->solver.linear != SF_LINEAR_AUTO) return grid && model->solver.linear == SF_LINEAR_FFT;
  const double a = grid->counts[0] + 1, b = grid->counts[1] + 1, c = grid->counts[2] + 1;
  const double cost = a * b * c / fmax(a, fmax(b, c)) * fmin(a, fmin(b, c));
  return cost >=
         (grid->is_periodic ? least_cost_of_cell : least_cost_of_box * grid->slenderness * grid->slenderness);
}
