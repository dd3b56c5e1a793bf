#include "mechanics/equilibrium.h"

#include <math.h>

#include "base/clock.h"

/* In elements. An iterate that runs away beyond this earns no wider tolerance for its round-off. */
static const double furthest_travel = 1e4;

static void measure_scales(sf_equilibrium *self) {
  const sf_mesh *mesh = &self->model->mesh;
  double square = 0, lengths = 0;
  for (int e = 0; e < mesh->element_count; e++) {
    double volume = 0;
    for (int q = 0; q < mesh->types[e]->point_count; q++)
      volume += sf_body_point(&self->body, sf_whole_element(self->model, e), q).volume;
    const double length = cbrt(volume),
                 force =
                     self->model->materials[self->model->element_material[e]].moduli[0][0] * length * length;
    square += mesh->types[e]->node_count * force * force;
    lengths += length;
  }
  self->elastic_force = sqrt(sf_comm_sum(self->masters.comm, square));
  self->length = sf_comm_sum(self->masters.comm, lengths) / sf_whole_model(self->model)->mesh.element_count;
}

static sf_status create_vectors(sf_equilibrium *self, sf_arena *arena, sf_error *error) {
  double **vectors[] = {&self->u,           &self->forces,    &self->residual,
                        &self->loads.start, &self->loads.end, &self->scratch};
  for (size_t k = 0; k < sizeof vectors / sizeof vectors[0]; k++)
    SF_NEW(arena, *vectors[k], self->size, error);
  self->node_forces = self->forces;
  if (!self->model->image) return SF_OK;
  SF_NEW(arena, self->node_forces, 3 * self->nodes.count, error);
  SF_NEW(arena, self->node_u, 3 * self->nodes.count, error);
  return SF_OK;
}

sf_status sf_equilibrium_create(const sf_model *model, int threads, sf_statistics *statistics,
                                sf_arena *arena, sf_equilibrium *self, sf_error *error) {
  model = sf_local_model(model);
  *self = (sf_equilibrium){.model = model,
                           .nodes = sf_node_layout(model),
                           .statistics = statistics,
                           .loads = {.ties = &self->ties},
                           .follower = {.model = model},
                           .terms = {{&sf_body_term, &self->body},
                                     {&sf_dead_load_term, &self->loads},
                                     {&sf_pressure_term, &self->follower},
                                     {model->tool_count > 0 ? &sf_contact_term : NULL, &self->contact}},
                           .size = 3 * sf_ties_count_masters(model)};
  SF_TRY(sf_body_create(model, threads, arena, &self->body, error));
  SF_TRY(sf_contact_create(model, arena, &self->contact, error));
  SF_TRY(sf_ties_create(model, arena, &self->ties, error));
  self->masters = self->ties.masters;
  SF_TRY(sf_constraints_create(&self->ties, arena, &self->constraints, error));
  SF_TRY(create_vectors(self, arena, error));
  SF_TRY(sf_mean_stress_create(self, arena, error));
  SF_NEW(arena, self->follower.shares, sf_whole_model(model)->step_count + 1, error);
  measure_scales(self);
  self->tangent = (sf_tangent){.terms = self->terms,
                               .body = &self->body,
                               .ties = &self->ties,
                               .constraints = &self->constraints,
                               .statistics = statistics,
                               .arena = arena,
                               .length = self->length};
  SF_TRY(sf_tangent_create(&self->tangent, error));
  SF_TRY(sf_platens_create(&self->tangent, &self->linear, arena, &self->platens, error));
  return sf_linear_create(&self->tangent.K, statistics, arena, &self->linear, error);
}

void sf_equilibrium_release(sf_equilibrium *self) {
  sf_linear_release(&self->linear);
  sf_ties_release(&self->ties);
}

const double *sf_equilibrium_displacement(const sf_equilibrium *self, const double *unknowns) {
  return sf_ties_expand(&self->ties, unknowns, self->node_u);
}

static sf_trial_state trial_state(const sf_equilibrium *self, const sf_sweep *sweep) {
  return (sf_trial_state){sf_equilibrium_displacement(self, self->u), self->fraction, sweep,
                          self->step_length};
}

/* This rank's share of the internal forces, or of the external ones. */
static sf_point_failure sum_terms(const sf_equilibrium *self, bool internal, const sf_trial_state *at,
                                  double *forces) {
  sf_point_failure failure = {SF_POINT_OK, -1};
  sf_vector_clear(3 * (internal ? self->nodes : self->masters).count, forces);
  for (const sf_term *term = self->terms; term->type && failure.status == SF_POINT_OK; term++)
    if (term->type->is_internal == internal) failure = term->type->forces(term->self, at, forces);
  return failure;
}

/* In global axes, and with the held unknowns. */
static void find_imbalance(sf_equilibrium *self, const sf_trial_state *at) {
  sum_terms(self, false, at, self->residual);
  sf_layout_sum(&self->masters, 3, self->residual);
  sf_vector_add(self->size, -1, self->forces, self->residual);
}

void sf_equilibrium_begin_step(sf_equilibrium *self, const sf_step *step) {
  self->fraction = 0;
  sf_constraints_begin(&self->constraints, step, self->u);
  sf_platens_begin(&self->platens);
  for (const sf_term *term = self->terms; term->type; term++)
    if (term->type->begin_step) term->type->begin_step(term->self, step);
  const sf_trial_state at = trial_state(self, NULL);
  find_imbalance(self, &at);
  sf_vector_add(self->size, -1, self->residual, self->loads.start);
  /* Nothing could balance what Newton's method has left over, once contact lets go of the body. */
  const double left_over =
      self->model->solver.tolerance * self->largest_reaction + sf_contact_noise(&self->contact);
  for (int i = 0; i < self->size && step->is_held_by_contact; i++)
    if (fabs(self->loads.start[i]) <= left_over) self->loads.start[i] = 0;
  sf_mean_stress_begin(self, step->stress_control);
  sf_tangent_begin_step(&self->tangent, step, self->follower.count + step->pressures.count > 0);
  sf_linear_renew(&self->linear);
}

void sf_equilibrium_begin_attempt(sf_equilibrium *self, const sf_attempt_start *start) {
  for (const sf_term *term = self->terms; term->type; term++)
    if (term->type->begin_attempt) term->type->begin_attempt(term->self, start);
}

void sf_equilibrium_impose(sf_equilibrium *self) {
  sf_constraint_gap(&self->constraints, self->fraction, self->u, self->scratch);
  sf_mean_stress_open_gap(self, self->scratch);
  sf_vector_add(self->size, 1, self->scratch, self->u);
}

void sf_equilibrium_predict(sf_equilibrium *self, const double *converged) {
  sf_vector_combine(self->size, 1, self->u, -1, converged, self->scratch);
  const double *u = sf_equilibrium_displacement(self, converged);
  const double *change = sf_ties_expand(&self->ties, self->scratch, self->tangent.node_x);
  for (const sf_term *term = self->terms; term->type; term++)
    if (term->type->predict) term->type->predict(term->self, u, change);
}

static void measure_residual(sf_equilibrium *self) {
  self->residual_norm = hypot(sf_layout_norm(&self->masters, self->residual), sf_mean_stress_evaluate(self));
  for (const sf_term *term = self->terms; term->type; term++)
    if (term->type->own_imbalance)
      self->residual_norm = hypot(self->residual_norm, term->type->own_imbalance(term->self));
}

sf_point_failure sf_equilibrium_evaluate(sf_equilibrium *self, const sf_sweep *sweep) {
  const double start = sf_seconds();
  const sf_trial_state at = trial_state(self, sweep);
  const sf_point_failure failure = sum_terms(self, true, &at, self->node_forces);
  if (self->model->image) {
    sf_ties_reduce_forces(&self->ties, self->node_forces, self->forces);
    sf_layout_sum(&self->nodes, 3, self->node_forces);
  }
  sf_layout_sum(&self->masters, 3, self->forces);
  find_imbalance(self, &at);
  sf_to_local(&self->constraints, self->residual);
  sf_drop_reactions(&self->constraints, self->residual);
  measure_residual(self);
  self->reaction_norm = sf_layout_norm(&self->nodes, self->node_forces);
  self->statistics->sweeps++;
  self->statistics->seconds[SF_PHASE_MATERIAL] += sf_seconds() - start;
  return failure;
}

sf_settling sf_equilibrium_settle(sf_equilibrium *self) {
  sf_settling settling = SF_SETTLED;
  for (const sf_term *term = self->terms; term->type && settling == SF_SETTLED; term++)
    if (term->type->settle) settling = term->type->settle(term->self);
  if (settling == SF_UNSETTLED) self->step_length = 0;
  return settling;
}

void sf_equilibrium_commit(sf_equilibrium *self) {
  self->largest_reaction = fmax(self->largest_reaction, self->reaction_norm);
  for (const sf_term *term = self->terms; term->type; term++)
    if (term->type->commit) term->type->commit(term->self);
}

static void archive_terms(sf_equilibrium *self, bool internal, sf_whole_archive *whole) {
  const sf_trial_state at = trial_state(self, NULL);
  for (const sf_term *term = self->terms; term->type; term++)
    if (term->type->archive && term->type->is_internal == internal)
      term->type->archive(term->self, &at, whole);
}

void sf_equilibrium_archive(sf_equilibrium *self, sf_whole_archive *whole) {
  sf_archive_vector(whole, &self->masters, self->u);
  archive_terms(self, true, whole);
  sf_archive_vector(whole, &self->masters, self->forces);
  archive_terms(self, false, whole);
  sf_archive_vector(whole, &self->masters, self->constraints.start);
  sf_archive_numbers(whole->archive, &self->largest_reaction, 1);
  sf_grips_archive(&self->constraints.grips, whole->archive);
  if (self->mean_stress.control) sf_archive_numbers(whole->archive, (double *)self->mean_stress.start.m, 9);
}

/* Reactions may vanish, on unloading, in a rigid motion or in free expansion. Their earlier size, the forces
 * that would hold back the expansion, and the round-off of the elastic forces then set the scale. */
double sf_equilibrium_tolerance(const sf_equilibrium *self) {
  const double travel =
      sf_layout_norm(&self->masters, self->u) / sqrt(3.0 * self->masters.total) / self->length;
  const double round_off =
      2e-15 * self->elastic_force * (1 + fmin(travel, furthest_travel)) + sf_contact_noise(&self->contact);
  const double largest = fmax(self->largest_reaction, self->thermal_strain * self->elastic_force);
  return fmax(self->model->solver.tolerance * fmax(self->reaction_norm, 1e-3 * largest), round_off);
}

void sf_equilibrium_linearise(sf_equilibrium *self) {
  self->step_length = 0;
  const sf_trial_state at = trial_state(self, NULL);
  for (const sf_term *term = self->terms; term->type; term++)
    if (term->type->linearise) term->type->linearise(term->self, self->residual_norm);
  sf_tangent_update(&self->tangent, &at);
}

/* They may be far larger than the residual, and stay out of its norm. */
static void add_closing_forces(sf_equilibrium *self, double *scratch) {
  for (const sf_term *term = self->terms; term->type; term++) {
    if (!term->type->add_closing) continue;
    sf_vector_clear(self->size, scratch);
    term->type->add_closing(term->self, scratch);
    sf_layout_sum(&self->masters, 3, scratch);
    sf_to_local(&self->constraints, scratch);
    sf_drop_reactions(&self->constraints, scratch);
    sf_vector_add(self->size, 1, scratch, self->residual);
  }
}

sf_status sf_equilibrium_correct(sf_equilibrium *self, bool close_gap, sf_forcing forcing, double *correction,
                                 sf_error *error) {
  double *gap = self->scratch;
  sf_equilibrium_linearise(self);
  if (close_gap) {
    sf_constraint_gap(&self->constraints, self->fraction, self->u, gap);
    sf_mean_stress_open_gap(self, gap);
    sf_tangent_multiply(&self->tangent, gap, correction);
    sf_vector_add(self->size, -1, correction, self->residual);
    measure_residual(self);
  }
  add_closing_forces(self, correction);
  self->statistics->iterations++;
  SF_TRY(sf_platens_solve(&self->platens, self->residual, forcing.wanted * self->residual_norm,
                          forcing.passable * self->residual_norm, correction, error));
  sf_to_global(&self->constraints, correction);
  if (close_gap) sf_vector_add(self->size, 1, gap, correction);
  return sf_mean_stress_correct(self, forcing.wanted * self->residual_norm, correction, error);
}

double sf_equilibrium_work(sf_equilibrium *self, const double *direction) {
  if (self->constraints.skew_count == 0)
    return sf_layout_dot(&self->masters, direction, self->residual) + sf_mean_stress_work(self, direction);
  sf_vector_copy(self->size, direction, self->scratch);
  sf_to_local(&self->constraints, self->scratch);
  return sf_layout_dot(&self->masters, self->scratch, self->residual);
}

double sf_equilibrium_strain_of(sf_equilibrium *self, const double *change) {
  return sf_body_strain(&self->body, sf_equilibrium_displacement(self, self->u),
                        sf_ties_expand(&self->ties, change, self->tangent.node_x));
}

static int element_at(const sf_equilibrium *self, int master) {
  const sf_mesh *mesh = &self->model->mesh;
  for (int e = 0; e < mesh->element_count; e++)
    for (int k = mesh->first[e]; k < mesh->first[e + 1]; k++)
      if (sf_ties_master(&self->ties, mesh->connectivity[k]) == master)
        return sf_whole_element(self->model, e);
  return 0;
}

int sf_equilibrium_worst_element(const sf_equilibrium *self) {
  int worst = 0;
  for (int i = 1; i < self->size; i++)
    if (fabs(self->residual[i]) > fabs(self->residual[worst])) worst = i;
  const double here = self->size > 0 ? fabs(self->residual[worst]) : 0;
  const bool elsewhere = sf_comm_max(self->masters.comm, here) > here;
  return (int)sf_comm_max(self->masters.comm, elsewhere ? 0 : element_at(self, worst / 3));
}
