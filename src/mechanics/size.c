/* The size of an analysis, estimated without setting it up. */
#include <math.h>

#include "elements/total_lagrangian.h"
#include "mechanics/ties.h"
#include "model/grid.h"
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
      const double x = SF_POSITION(mesh, node)[i];
      low = fmin(low, x);
      high = fmax(high, x);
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

static double element_bytes(const sf_model *model, int element, bool compact) {
  const sf_element_type *type = sf_type_of(&model->mesh, element);
  const sf_material *material = &model->materials[sf_material_index(model, element)];
  const sf_texture *texture = model->grains[model->element_grain[element]].texture;
  const double members = texture ? SF_LANES * ceil((double)texture->count / SF_LANES) : 1;
  const double history =
      members * (16.0 * material->state_size + (compact && !texture ? 4 : 8) * material->memo_size);
  const size_t blocks =
      sizeof(sf_point_block) + (type->has_hourglass_control ? sizeof(sf_hourglass_block) : 0);
  const double dislocations = material->choices[SF_GND].descriptor ? 1100 : 0; /* the sums at its nodes */
  return dislocations +
         type->point_count * (history + (double)blocks / SF_LANES + (compact ? 4 * SF_COMPACT_ROWS : 8 * 36));
}

sf_size sf_analysis_size(const sf_model *model) {
  const sf_mesh *mesh = &model->mesh;
  sf_size size = {.unknowns = 3 * sf_ties_count_masters(model)};
  for (int s = 0; s < model->steps[0].support_count; s++) size.unknowns -= model->steps[0].supports[s].count;
  size.unknowns += model->steps[0].platen_count;
  const bool matrix_free = sf_prefers_fourier(model);
  double pairs = 0, points = 0, compact_points = 0;
  for (int e = 0; e < mesh->element_count; e++) {
    size.points += sf_type_of(mesh, e)->point_count;
    pairs += sf_type_of(mesh, e)->node_count * sf_type_of(mesh, e)->node_count;
    points += element_bytes(model, e, false);
    compact_points += element_bytes(model, e, matrix_free && sf_type_of(mesh, e)->has_hourglass_control);
  }
  const double matrix_entries = 9 * 0.55 * pairs; /* neighbouring elements share the rest */
  const double program = 20e6, per_node = 3000, per_node_of_grid = 950;
  const double common = program + per_node * mesh->node_count + points + 4 * pairs +
                        (sf_is_tied(model) ? 26 : 17) * matrix_entries;
  size.bytes = matrix_free ? program + per_node_of_grid * mesh->node_count + compact_points
                           : common + 16 * factor_entries(mesh, size.unknowns, matrix_entries / 2);
  size.iterative_bytes = common + petsc_bytes + multigrid_bytes_per_entry * matrix_entries;
  return size;
}
