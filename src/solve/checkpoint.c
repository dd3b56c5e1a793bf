#include "solve/checkpoint.h"

#include "solve/aggregate.h"

/* The seating of elements in groups depends on the model alone, not on threads or the instruction set. */
static void archive_states(sf_archive *archive, sf_body *body) {
  for (int g = 0; g < body->group_count; g++) {
    const sf_group *group = &body->groups[g];
    const size_t blocks = (size_t)group->elements.shapes->type->point_count * sf_blocks_per_point(group);
    sf_archive_numbers(archive, (double *)group->states[body->committed],
                       blocks * group->material->state_size * SF_LANES);
  }
}

static void archive_stresses(sf_archive *archive, sf_body *body) {
  for (int g = 0; g < body->group_count; g++) {
    const sf_element_group *elements = &body->groups[g].elements;
    for (int q = 0; q < elements->shapes->type->point_count; q++)
      sf_archive_numbers(archive, (double *)elements->points[q].stress, (size_t)6 * SF_LANES);
  }
}

void sf_archive_equilibrium(sf_archive *archive, sf_equilibrium *equilibrium, const sf_step *step) {
  const size_t size = (size_t)equilibrium->size;
  if (archive->reading) sf_equilibrium_begin_step(equilibrium, step);
  sf_archive_numbers(archive, equilibrium->u, size);
  archive_states(archive, &equilibrium->body);
  if (archive->reading)
    sf_body_deform(&equilibrium->body, sf_equilibrium_displacement(equilibrium, equilibrium->u));
  archive_stresses(archive, &equilibrium->body);
  sf_archive_numbers(archive, equilibrium->forces, size);
  sf_archive_numbers(archive, equilibrium->start_loads, size);
  sf_archive_numbers(archive, equilibrium->constraints.start, size);
  sf_archive_numbers(archive, &equilibrium->largest_reaction, 1);
}

void sf_archive_iteration(sf_archive *archive, sf_newton *newton, sf_predictor *predictor) {
  sf_archive_numbers(archive, newton->contraction, SF_REMEMBERED_ITERATIONS);
  sf_archive_int(archive, &newton->last_iterations);
  sf_archive_numbers(archive, &newton->first_smoothing, 1);
  sf_archive_int(archive, &predictor->known);
  sf_archive_numbers(archive, predictor->velocity, (size_t)predictor->size);
  sf_archive_numbers(archive, predictor->acceleration, (size_t)predictor->size);
  sf_archive_numbers(archive, &predictor->last_dt, 1);
  sf_archive_numbers(archive, &predictor->weight, 1);
}

void sf_archive_counts(sf_archive *archive, sf_statistics *statistics) {
  sf_archive_int(archive, &statistics->increments);
  sf_archive_int(archive, &statistics->splits);
  sf_archive_int(archive, &statistics->rounded_increments);
  sf_archive_long(archive, &statistics->iterations);
  sf_archive_long(archive, &statistics->sweeps);
  sf_archive_long(archive, &statistics->factorisations);
  sf_archive_long(archive, &statistics->krylov_iterations);
}
