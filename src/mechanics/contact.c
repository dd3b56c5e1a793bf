/* The forces of contact. Along the axes S that a force F drives, a tool's displacement q follows Newton's
 * method with the nodes: with f and K the forces and stiffnesses of the points, and A = Σ K,
 *   δq = A_SS⁻¹ (F − Σ f + Σ K δx). */
#include "mechanics/contact.h"

#include <math.h>
#include <string.h>

/* Over the size of the element. A point so near has stiffness as an attempt begins, and once a tool has
 * closed up; later that would slow the iteration where the pressure is slight. */
static const double touching_gap = 1e-7;

/* Of a hard attempt. An easy one takes a third of the iterations without. */
static const double first_smoothing = 0.3;

/* Over the typical pressure per slide; and before there is any pressure, over the stiffness of the element.
 */
static const struct { double of_secant, first; } slope = {3, 0.01};

static sf_comm *comm_of(const sf_contact *self) {
  return sf_comm_of(self->model);
}

static void begin_step(void *context, const sf_step *step) {
  sf_contact *self = context;
  self->holds_body = step->is_held_by_contact;
  for (int t = 0; t < self->tool_count; t++) {
    sf_tool_state *state = &self->tools[t].state;
    self->tools[t].motion = &step->tools[t];
    memcpy(state->start, state->displacement, sizeof state->start);
    memcpy(state->start_force, state->force, sizeof state->force);
  }
}

static void begin_attempt(void *context, const sf_attempt_start *start) {
  sf_contact *self = context;
  self->dt = start->dt;
  self->takes_full_steps = start->takes_full_steps;
  self->smoothing = start->takes_full_steps && start->is_hard ? first_smoothing : 0;
  self->has_base = false;
  self->augmentations = 0;
  for (sf_tool_contact *tool = self->tools; tool < self->tools + self->tool_count; tool++) {
    for (int i = 0; i < 3; i++)
      tool->base.displacement[i] =
          tool->state.displacement[i] + (start->predicted ? start->dt * tool->state.velocity[i] : 0);
    for (sf_contact_site *site = tool->sites; site < tool->sites + tool->site_count; site++)
      site->multiplier = tool->points[site->point].traction;
  }
}

static bool is_pressed(const sf_tool_contact *tool) {
  const sf_tool_control *control = tool->motion->control;
  return control[0] == SF_TOOL_PRESSES || control[1] == SF_TOOL_PRESSES || control[2] == SF_TOOL_PRESSES;
}

static void difference(const double a[3], const double b[3], double result[3]) {
  for (int i = 0; i < 3; i++) result[i] = a[i] - b[i];
}

static void place_tool(const sf_contact *self, const sf_trial_state *at, sf_tool_contact *tool) {
  double unbalanced[3] = {0, 0, 0}, move[3] = {0, 0, 0};
  if (self->has_base && is_pressed(tool)) {
    for (const sf_contact_site *site = tool->sites; site < tool->sites + tool->site_count; site++) {
      double motion[3], change[3];
      difference(site->x, site->base_x, motion);
      sf_response_apply(&site->base, motion, change);
      sf_vector_add(3, tool->tool->points[site->point].area, change, unbalanced);
    }
    sf_comm_reduce(comm_of(self), SF_SUM, unbalanced, 3);
    sf_vector_add(3, at->step_length, tool->base.shortfall, unbalanced);
    sf_apply(tool->base.compliance, unbalanced, move);
  }
  for (int i = 0; i < 3; i++)
    tool->now.displacement[i] = sf_tool_position(tool, at->fraction, i, tool->base.displacement[i] + move[i]);
}

/* The traction that the last linearisation gives for the new position; before that, the converged one. */
static void expect_traction(const sf_contact *self, const sf_trial_state *at, const sf_tool_contact *tool,
                            const sf_contact_site *site, const double normal[3], double expected[3]) {
  if (!self->has_base) {
    for (int i = 0; i < 3; i++)
      expected[i] = site->multiplier.pressure * normal[i] + site->multiplier.shear[i];
    return;
  }
  double motion[3], change[3];
  for (int i = 0; i < 3; i++)
    motion[i] = (site->x[i] - site->base_x[i]) - (tool->now.displacement[i] - tool->base.displacement[i]);
  sf_response_apply(&site->base, motion, change);
  for (int i = 0; i < 3; i++)
    expected[i] = site->base.total[i] + at->step_length * site->base.closing[i] - change[i];
}

static void find_slide(const sf_tool_contact *tool, const sf_contact_site *site, double slide[3]) {
  for (int i = 0; i < 3; i++)
    slide[i] = site->x[i] - tool->now.displacement[i] - tool->points[site->point].position[i];
}

typedef struct {
  double pressure, slide;
} scales;

/* Means over the force that the tool last had. */
static scales typical_of(const sf_contact *self, const sf_tool_contact *tool) {
  double sums[3] = {0, 0, 0};
  for (const sf_contact_site *site = tool->sites; site < tool->sites + tool->site_count; site++) {
    const double pressure = self->has_base ? site->base.traction.pressure : site->multiplier.pressure;
    const double force = tool->tool->points[site->point].area * pressure;
    double slide[3];
    find_slide(tool, site, slide);
    sums[0] += force;
    sums[1] += force * pressure;
    sums[2] += force * sqrt(sf_dot(slide, slide));
  }
  sf_comm_reduce(comm_of(self), SF_SUM, sums, 3);
  return sums[0] > 0 ? (scales){sums[1] / sums[0], sums[2] / sums[0]} : (scales){0, 0};
}

/* The slope c of contact_law.c. A line search needs the law itself. */
static double slope_for(const sf_contact *self, const sf_contact_point *point, double penalty,
                        scales typical) {
  if (!self->takes_full_steps) return penalty;
  if (typical.pressure == 0) return slope.first * point->stiffness;
  return fmin(point->stiffness, slope.of_secant * typical.pressure / (typical.slide + 1e-300));
}

static void respond_at_sites(const sf_contact *self, const sf_trial_state *at, double touching,
                             sf_tool_contact *tool) {
  const scales typical = typical_of(self, tool);
  double squares[3] = {0, 0, 0};
  for (sf_contact_site *site = tool->sites; site < tool->sites + tool->site_count; site++) {
    const sf_contact_point *point = &tool->tool->points[site->point];
    const double penalty = sf_site_penalty(tool, site);
    double y[3], defect[3];
    difference(site->x, tool->now.displacement, y);
    const sf_gap gap = sf_shape_gap(&tool->tool->shape, y);
    sf_contact_input input = {penalty,
                              tool->tool->friction,
                              site->multiplier,
                              .c = slope_for(self, point, penalty, typical),
                              .smoothing = self->smoothing,
                              .typical_pressure = typical.pressure,
                              .touching = touching * point->size};
    find_slide(tool, site, input.slide);
    expect_traction(self, at, tool, site, gap.normal, input.expected);
    site->now = sf_respond_to_gap(&gap, &input);
    difference(site->now.total, input.expected, defect);
    squares[0] += pow(point->area, 2) * sf_dot(site->now.total, site->now.total);
    squares[1] += pow(point->area * (1 - input.c / penalty), 2) * sf_dot(defect, defect);
    if (site->now.status != SF_APART)
      squares[2] += pow(point->area * penalty * sf_site_round_off(tool, site), 2);
  }
  sf_comm_reduce(comm_of(self), SF_SUM, squares, 3);
  tool->now.size = sqrt(squares[0]);
  tool->now.defect = sqrt(squares[1]);
  tool->now.noise = sqrt(squares[2]);
}

/* Nothing holds a tool that a force drives while it is clear of the body, so it goes along the force until it
 * touches. Each move is to the nearest tangent plane, which never passes a convex tool's surface. */
static void close_up(const sf_contact *self, const sf_trial_state *at, sf_tool_contact *tool) {
  double way[3];
  for (int i = 0; i < 3; i++) way[i] = sf_tool_target(tool, at->fraction, i);
  for (int i = 0, idle = sf_dot(way, way) == 0; i < 3 && idle; i++)
    way[i] = tool->motion->control[i] == SF_TOOL_PRESSES ? tool->state.bearing[i] : 0;
  for (int move = 0; move < 30 && sf_normalise(way) > 0; move++) {
    double nearness[2] = {0, 0}; /* whether any touches; one over the distance */
    for (const sf_contact_site *site = tool->sites; site < tool->sites + tool->site_count; site++) {
      const double clearance = site->now.gap - site->multiplier.pressure / sf_site_penalty(tool, site);
      nearness[0] = fmax(nearness[0], site->now.status != SF_APART);
      if (site->now.status == SF_APART)
        nearness[1] = fmax(nearness[1], sf_dot(site->now.normal, way) / clearance);
    }
    sf_comm_reduce(comm_of(self), SF_MAX, nearness, 2);
    if (nearness[0] > 0 || !(nearness[1] > 0)) return;
    sf_vector_add(3, 1 / nearness[1], way, tool->now.displacement);
    respond_at_sites(self, at, touching_gap, tool);
  }
}

/* Zero but for the axes that a force drives. */
static sf_matrix compliance_of(const sf_tool_motion *motion, sf_matrix stiffness) {
  const double size = sf_norm(stiffness);
  if (size == 0) return stiffness;
  sf_matrix driven = {{{0}}};
  for (int i = 0; i < 3; i++) driven.m[i][i] = motion->control[i] == SF_TOOL_PRESSES;
  sf_matrix full = sf_product(driven, sf_product(sf_scaled(1 / size, stiffness), driven));
  for (int i = 0; i < 3; i++) full.m[i][i] += driven.m[i][i] > 0 ? 1e-13 : 1;
  return sf_scaled(1 / size, sf_product(driven, sf_product(sf_inverse(full), driven)));
}

static void balance_tool(const sf_contact *self, double fraction, sf_tool_contact *tool) {
  struct {
    double force[3], closing[3];
    sf_matrix stiffness;
  } sum = {0};
  for (const sf_contact_site *site = tool->sites; site < tool->sites + tool->site_count; site++) {
    const sf_contact_response *now = &site->now;
    const double area = tool->tool->points[site->point].area;
    if (now->status == SF_APART) continue;
    sf_vector_add(3, area, now->total, sum.force);
    sf_vector_add(3, area, now->closing, sum.closing);
    for (int k = 0; k < 9; k++)
      sum.stiffness.m[k / 3][k % 3] +=
          area * (now->stiffness.m[k / 3][k % 3] + now->drag[k / 3] * now->normal[k % 3]);
  }
  sf_comm_reduce(comm_of(self), SF_SUM, (double *)&sum, sizeof sum / sizeof(double));
  for (int i = 0; i < 3; i++) {
    tool->now.force[i] = sum.force[i];
    tool->now.imbalance[i] =
        tool->motion->control[i] == SF_TOOL_PRESSES ? sf_tool_target(tool, fraction, i) - sum.force[i] : 0;
    tool->now.shortfall[i] = tool->now.imbalance[i] - sum.closing[i];
  }
  tool->now.compliance = compliance_of(tool->motion, sum.stiffness);
}

/* With what each tool's own correction brings. */
static void add_closing(const void *context, double *forces) {
  const sf_contact *self = context;
  for (const sf_tool_contact *tool = self->tools; tool < self->tools + self->tool_count; tool++) {
    double move[3];
    sf_apply(tool->base.compliance, tool->base.shortfall, move);
    for (const sf_contact_site *site = tool->sites; site < tool->sites + tool->site_count; site++) {
      if (site->base.status == SF_APART) continue;
      double traction[3];
      sf_response_apply(&site->base, move, traction);
      sf_vector_add(3, 1, site->base.closing, traction);
      sf_site_scatter(site, tool->tool->points[site->point].area, traction, forces);
    }
  }
}

static void add_converged_forces(const sf_tool_contact *tool, double *forces) {
  for (const sf_contact_site *site = tool->sites; site < tool->sites + tool->site_count; site++) {
    const sf_point_contact *point = &tool->points[site->point];
    if (point->traction.pressure == 0) continue;
    const double area = tool->tool->points[site->point].area;
    sf_site_scatter(site, area * point->traction.pressure,
                    sf_shape_gap(&tool->tool->shape, point->position).normal, forces);
    sf_site_scatter(site, area, point->traction.shear, forces);
  }
}

/* A mesh with tools has no ties, so its nodes are the masters. */
static sf_point_failure contact_forces(void *context, const sf_trial_state *at, double *forces) {
  sf_contact *self = context;
  self->u = at->u;
  for (sf_tool_contact *tool = self->tools; tool < self->tools + self->tool_count; tool++) {
    if (!at->sweep) {
      add_converged_forces(tool, forces);
      continue;
    }
    for (sf_contact_site *site = tool->sites; site < tool->sites + tool->site_count; site++) {
      sf_site_value(site, at->u, site->x);
      sf_vector_add(3, 1, site->origin, site->x);
    }
    place_tool(self, at, tool);
    respond_at_sites(self, at, self->has_base ? 0 : touching_gap, tool);
    if (is_pressed(tool)) close_up(self, at, tool);
    balance_tool(self, at->fraction, tool);
    for (const sf_contact_site *site = tool->sites; site < tool->sites + tool->site_count; site++)
      if (site->now.status != SF_APART)
        sf_site_scatter(site, tool->tool->points[site->point].area, site->now.total, forces);
  }
  return (sf_point_failure){SF_POINT_OK, -1};
}

static double own_imbalance(const void *context) {
  const sf_contact *self = context;
  double square = 0;
  for (int t = 0; t < self->tool_count; t++)
    square += sf_dot(self->tools[t].now.imbalance, self->tools[t].now.imbalance) +
              pow(self->tools[t].now.defect, 2);
  return sqrt(square);
}

const sf_term_type sf_contact_term = {.begin_step = begin_step,
                                      .begin_attempt = begin_attempt,
                                      .forces = contact_forces,
                                      .own_imbalance = own_imbalance,
                                      .linearise = sf_contact_linearise,
                                      .add_closing = add_closing,
                                      .apply = sf_contact_apply,
                                      .assemble = sf_contact_assemble,
                                      .apply_rest = sf_contact_apply_rest,
                                      .settle = sf_contact_augment,
                                      .commit = sf_contact_commit,
                                      .archive = sf_contact_archive};
