/* Measures of an iterate, taken over all ranks: where it is worst, and how far a change strains it. */
#include <math.h>

#include "mechanics/equilibrium.h"

static int element_at_row(const sf_equilibrium *self, int row) {
  const sf_mesh *mesh = &self->model->mesh;
  for (int e = 0; e < mesh->element_count; e++)
    for (int k = mesh->first[e]; k < mesh->first[e + 1]; k++)
      if (sf_ties_row(&self->ties, mesh->connectivity[k]) == row) return sf_whole_element(self->model, e);
  return 0;
}

int sf_equilibrium_worst_element(const sf_equilibrium *self) {
  int worst = 0;
  for (int i = 1; i < self->size; i++)
    if (fabs(self->residual[i]) > fabs(self->residual[worst])) worst = i;
  const double here = self->size > 0 ? fabs(self->residual[worst]) : 0;
  const bool elsewhere = sf_comm_max(self->rows.comm, here) > here;
  return (int)sf_comm_max(self->rows.comm, elsewhere ? 0 : element_at_row(self, worst / 3));
}

double sf_equilibrium_strain_of(sf_equilibrium *self, const double *displacement) {
  const sf_mesh *mesh = &self->model->mesh;
  const int size = 3 * mesh->node_count;
  sf_vector_copy(size, mesh->x[0], self->positions);
  if (!self->model->small_strain)
    sf_vector_add(size, 1, sf_ties_expand(&self->ties, self->u, self->node_u), self->positions);
  return sf_body_strain(&self->body, self->positions,
                        sf_ties_expand(&self->ties, displacement, self->node_change));
}
