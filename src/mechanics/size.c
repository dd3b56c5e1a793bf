/* The size of an analysis, estimated without setting it up. */
#include <math.h>

#include "elements/total_lagrangian.h"
#include "mechanics/ties.h"
#include "slipfem/analysis.h"

/* What PETSc adds: its libraries, and for each entry of the matrix what its copy and the coarse levels take
 * beyond the copy that a factorisation has. */
static const double petsc_bytes = 40e6, multigrid_bytes_per_entry = 6;

/* Nested dissection fills a factor with about separator² entries per level of the body. The separator is
 * taken as the smallest cross-section of the bounding box, counted in unknowns. */
static double factor_entries(const sf_mesh *mesh, double unknowns, double matrix_entries) {
  double extent[3], longest = 0, box = 1;
  for (int i = 0; i < 3; i++) {
    double low = INFINITY, high = -INFINITY;
    for (int node = 0; node < mesh->node_count; node++) {
      low = fmin(low, mesh->x[node][i]);
      high = fmax(high, mesh->x[node][i]);
    }
    extent[i] = high - low;
    longest = fmax(longest, extent[i]);
    box *= extent[i];
  }
  const double layers = fmax(1, longest * cbrt(mesh->element_count / box));
  const double shortest = fmin(extent[0], fmin(extent[1], extent[2]));
  const double separator = unknowns / (layers + 1), middle = box / (longest * shortest);
  return matrix_entries + (3 + 4 * shortest / middle) * separator * separator * longest / middle;
}

sf_size sf_analysis_size(const sf_model *model) {
  const sf_mesh *mesh = &model->mesh;
  sf_size size = {.unknowns = 3 * sf_ties_count_masters(model)};
  for (int s = 0; s < model->steps[0].support_count; s++) size.unknowns -= model->steps[0].supports[s].count;
  double pairs = 0, point_numbers = 0;
  for (int e = 0; e < mesh->element_count; e++) {
    const sf_element_type *type = mesh->types[e];
    const sf_material *material = &model->materials[model->element_material[e]];
    size.points += type->point_count;
    pairs += type->node_count * type->node_count;
    const sf_texture *texture = model->grains[model->element_grain[e]].texture;
    point_numbers += (texture ? SF_LANES * ceil((double)texture->count / SF_LANES) : 1) * type->point_count *
                     (2.0 * material->state_size + material->memo_size);
  }
  const double matrix_entries = 9 * 0.55 * pairs; /* neighbouring elements share the rest */
  const double program = 20e6, per_unknown = 1000;
  const double common = program + per_unknown * 3 * mesh->node_count + 8 * point_numbers +
                        (double)size.points * sizeof(sf_point_block) / SF_LANES + 4 * pairs +
                        (model->image ? 26 : 17) * matrix_entries;
  size.bytes = common + 16 * factor_entries(mesh, size.unknowns, matrix_entries / 2);
  size.iterative_bytes = common + petsc_bytes + multigrid_bytes_per_entry * matrix_entries;
  return size;
}
