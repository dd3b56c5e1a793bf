/* The rigid motions that multigrid builds its coarse levels from. */
#include <string.h>

#include "mechanics/equilibrium.h"

/* Translations, then rotations of the body where it now is. */
static void rigid_motion(int index, const double x[3], double motion[3]) {
  const int i = index % 3, j = (i + 1) % 3, k = (i + 2) % 3;
  motion[i] = index < 3;
  motion[j] = index < 3 ? 0 : -x[k];
  motion[k] = index < 3 ? 0 : x[j];
}

void sf_equilibrium_mode(const void *equilibrium, int index, double *vector) {
  const sf_equilibrium *self = equilibrium;
  const sf_model *model = self->model;
  const double *origin = sf_whole_model(model)->mesh.x[0];
  memset(vector, 0, (size_t)self->size * sizeof *vector);
  for (int node = 0; node < model->mesh.node_count; node++) {
    if (model->image && model->image[node] != node) continue;
    const long first = 3L * sf_ties_row(&self->ties, node);
    double x[3];
    for (int k = 0; k < 3; k++)
      x[k] = (model->mesh.x[node][k] - origin[k] + (model->small_strain ? 0 : self->u[first + k])) /
             self->length;
    rigid_motion(index, x, vector + first);
  }
  sf_to_local(&self->constraints, vector);
}
