/* At a small rate sensitivity the stress is a poor guide to the strain rate, and the textbook iteration
 * crawls. Here each point carries its linearised stress from one iteration to the next instead (see
 * sf_sweep.carried_strain). Convergence is only ever declared on the materials' true response. */
#include "solve/newton.h"

#include <math.h>

/* PATIENCE is the number of iterations without a clearly lower residual. */
enum { MOST_ITERATIONS = 60, PATIENCE = 12, LINE_TRIALS = 8, MOST_REFINEMENTS = 6 };
enum { SOLVED_CLOSELY = 1000 }; /* unknowns */

/* A residual counts as progress below this share of the lowest so far; a brief search needs the second. */
static const double progress_ratio = 0.8, quick_ratio = 0.5;

/* A full step may strain the body by this multiple of the increment: the carried stress is linearised for
 * about that much slip. */
static const double longest_step = 1.5;

/* A line search ends once the residual's work along the step has overshot zero by less than this share of its
 * start, or the residual has fallen by `quick_ratio`. A trial is at least `least_cut` of the one before, and
 * `failed_cut` of one at which a point failed. */
static const double slack = 0.5, least_cut = 0.2, failed_cut = 0.25;

/* The forcing term η of the inexact Newton method, |K δu − r| <= η |r| (Eisenstat and Walker, SIAM J. Sci.
 * Comput. 17 (1996) 16). It is a share of the contraction that this iteration had in the last increment,
 * since Newton's step would lose further digits; and it need leave no less than a share of the tolerance. The
 * first solve of a step sets the scale of the increment, and gets more digits. */
static const struct {
  double of_contraction, of_tolerance, least, most, first, close;
} forcing = {0.2, 0.3, 1e-6, 0.1, 1e-4, 1e-7};

/* The same for a solve that has already cost as much as a sweep of the materials. */
static const struct {
  double of_contraction, of_tolerance, most, usual_contraction;
} slow_forcing = {0.5, 0.6, 0.2, 0.1};

/* The contraction that is assumed where none is known, and the worst that is expected. */
static const double usual_contraction = 0.01, worst_contraction = 0.3;

/* A step that is expected to end within this multiple of the tolerance is evaluated truly, which saves a
 * sweep. */
static const double nearly_balanced = 3;

/* With s the strain of the last step over that of the increment, the flow law is smoothed to a rate
 * sensitivity of `per_step` · s. Like the barrier of an interior-point method, that falls in each iteration
 * by a factor between `slowest` and `fastest`: faster, and the active slip systems are lost. Below `settled`
 * they no longer change, and it falls by `final`. An increment starts with half of what the last one had
 * after its first step, up to `most_carried`. */
static const struct {
  double per_step, slowest, fastest, settled, final, most_carried;
} smoothing = {0.25, 0.7, 0.3, 1e-3, 0.1, 0.05};

/* An iterate that slides off a saddle takes a long step late, which the sharp law would turn into divergence.
 * So the continuation starts again, up to `most` times, after a step with s above `long_step` that calls for
 * `factor` times the smoothing that is left. */
static const struct {
  double long_step, factor;
  int most;
} relapse = {0.01, 10, 3};

/* The tangent gains `per_step` · (s − `close`) of the increment's secant stiffness, as in the method of
 * Levenberg and Marquardt, for s up to `longest`. At a vertex of a sharp yield surface only the geometric
 * stiffness is left, and it may be negative; so from iteration `slow` on it also gains about the stress times
 * `at_saddle`, to slide off such saddles. In a large body s is small even while a few points swing to and
 * fro; so from iteration `local_from` on, each point also gains `local` times its own s. */
static const struct {
  double per_step, close, longest, at_saddle, local;
  int slow, local_from;
} damping = {0.2, 0.03, 5, 0.4, 0.05, 4, 2};

/* Where the compliance of the carried stress is too large for their surroundings, a few points swing between
 * faces of the yield surface for ever. So from iteration `from` on, each one without progress scales it by
 * `factor`, down to `least`. While s is above `close` the first such iteration is let pass: long steps
 * overshoot of themselves, and more so with a small compliance. */
static const struct {
  double factor, least, close;
  int from;
} stiffening = {0.4, 0.1, 0.03, 3};

/* Of the displacements, relative to their norm. */
static const double displacement_tolerance = 1e-4;

/* The accuracy asked of the local solves, whose stresses are good to its square. */
static const double carried_accuracy = 0.1, true_accuracy = 1e-3;

typedef struct {
  sf_newton *newton;
  sf_equilibrium *equilibrium;
  const sf_attempt *attempt;
  sf_sweep sweep;
  double strain;
  double compliance; /* of the carried stress, over its usual value */
  int count, relapses;
  double lowest; /* residual norm */
  int lowest_at;
  double softest;      /* θ: that of the attempt, or the least |r|/|δu| of its steps */
  int refinements;     /* iterations that began in balance */
  double refined_from; /* the residual norm before the last iteration, if it was one of those */
} iteration;

static sf_status fail(sf_newton *newton, sf_cause cause, int element) {
  newton->cause = cause;
  newton->element = element >= 0 ? element : sf_equilibrium_worst_element(newton->equilibrium);
  return SF_FAILED;
}

static sf_status evaluate(iteration *self, bool truly) {
  truly |= self->attempt->kind != SF_CARRY || self->strain == 0;
  self->sweep.carried_strain = truly ? 0 : self->compliance * self->strain;
  self->sweep.tolerance =
      truly ? true_accuracy * sqrt(fmin(1, self->equilibrium->model->solver.tolerance / 1e-6))
            : carried_accuracy;
  const sf_point_failure failure = sf_equilibrium_evaluate(self->equilibrium, &self->sweep);
  self->sweep.start = failure.status == SF_POINT_OK ? SF_START_ITERATE : SF_START_COLD;
  if (failure.status == SF_POINT_BEYOND_TABLE) {
    self->newton->failed_temperature = self->sweep.temperature;
    return fail(self->newton, SF_BEYOND_TABLE, failure.element);
  }
  if (failure.status != SF_POINT_OK)
    return fail(self->newton, failure.status == SF_POINT_INVERTED ? SF_INVERTED : SF_MATERIAL_FAILED,
                failure.element);
  return isfinite(self->equilibrium->residual_norm) ? SF_OK : fail(self->newton, SF_STALLED, -1);
}

/* Shortens a step until the residual's work along it has mostly gone. That work is the slope of the
 * increment's potential, as far as there is one, and a better guide than the residual's norm. */
static sf_status search_line(iteration *self, double initial_work) {
  sf_equilibrium *equilibrium = self->equilibrium;
  const double *correction = self->newton->correction, initial_norm = equilibrium->residual_norm;
  /* No trial strains a crystal by more than 1: a load above the limit would otherwise run away. */
  double length = 0, next = self->newton->any_crystal
                                ? 1 / fmax(1, sf_equilibrium_strain_of(equilibrium, correction))
                                : 1;
  sf_status status = SF_FAILED;
  for (int trial = 0; trial < LINE_TRIALS; trial++) {
    sf_vector_add(equilibrium->size, next - length, correction, equilibrium->u);
    length = equilibrium->step_length = next;
    status = evaluate(self, true);
    next = failed_cut * length;
    if (status != SF_OK) continue;
    const double ratio = sf_equilibrium_work(equilibrium, correction) / initial_work;
    if (equilibrium->residual_norm < quick_ratio * initial_norm ||
        (initial_work > 0 ? ratio > -slack : equilibrium->residual_norm < initial_norm))
      break;
    next = length * (initial_work > 0 ? fmax(1 / (1 - ratio), least_cut) : 0.5);
  }
  return status;
}

static double expected_contraction(const iteration *self, double usual) {
  const int k = self->count < SF_REMEMBERED_ITERATIONS ? self->count : SF_REMEMBERED_ITERATIONS - 1;
  return self->newton->contraction[k] > 0 ? fmin(self->newton->contraction[k], worst_contraction) : usual;
}

static sf_forcing choose_forcing(const iteration *self, bool close_gap) {
  /* Digits cost little in a small model, and an unstable homogeneous state would amplify the noise. */
  if (self->attempt->kind != SF_CARRY || 3 * self->equilibrium->masters.total <= SOLVED_CLOSELY)
    return (sf_forcing){forcing.close, 0};
  if (close_gap || self->refinements > 0) return (sf_forcing){forcing.first, 0};
  const double balanced = sf_equilibrium_tolerance(self->equilibrium) / self->equilibrium->residual_norm;
  const double wanted = fmax(forcing.of_contraction * expected_contraction(self, usual_contraction),
                             forcing.of_tolerance * balanced);
  const double passable =
      fmax(slow_forcing.of_contraction * expected_contraction(self, slow_forcing.usual_contraction),
           slow_forcing.of_tolerance * balanced);
  return (sf_forcing){fmin(forcing.most, fmax(wanted, forcing.least)), fmin(passable, slow_forcing.most)};
}

static sf_status report(const iteration *self, double residual, double work, sf_error *error) {
  const sf_observer *observer = self->newton->observer;
  const sf_iteration row = {self->attempt->increment, self->count, self->attempt->time, residual,
                            isfinite(work) ? fabs(work) : 0};
  sf_comm *comm = self->equilibrium->masters.comm;
  sf_status status = sf_comm_agree(comm, __func__, SF_OK, error);
  if (status == SF_OK && observer->iteration)
    status = sf_comm_agree(comm, __func__, observer->iteration(observer->context, &row, error), error);
  self->newton->stopped = status != SF_OK;
  return status;
}

static bool is_balanced(const iteration *self) {
  return self->equilibrium->residual_norm <= sf_equilibrium_tolerance(self->equilibrium);
}

/* Near a buckling load, a residual within the tolerance can still hide a large displacement, |r|/θ. In a
 * large model the residual is spread over many modes, and less of it falls on the softest. */
static bool needs_refinement(iteration *self) {
  const sf_equilibrium *equilibrium = self->equilibrium;
  if (!(self->softest > 0) || self->refinements == MOST_REFINEMENTS || self->count == MOST_ITERATIONS)
    return false;
  const double allowed = displacement_tolerance * fmax(1, sqrt(equilibrium->masters.total / 1000.0)) *
                         sf_layout_norm(&equilibrium->masters, equilibrium->u);
  const bool stagnates =
      self->refinements > 0 && equilibrium->residual_norm > quick_ratio * self->refined_from;
  if (equilibrium->residual_norm <= self->softest * allowed || stagnates) return false;
  self->refined_from = equilibrium->residual_norm;
  self->refinements++;
  self->lowest_at = self->count;
  return true;
}

/* `share` is s, which tells how far the solution still is. Smoothing and damping both vanish with it. */
static void relax_continuation(iteration *self, double share) {
  const double before = self->sweep.smoothing, wanted = smoothing.per_step * fmin(share, 1);
  self->sweep.smoothing =
      fmax(self->count == 0 ? wanted : fmin(wanted, smoothing.slowest * before), smoothing.fastest * before);
  if (before < smoothing.settled && self->count > 0) self->sweep.smoothing = smoothing.final * before;
  if (share > relapse.long_step && wanted > relapse.factor * self->sweep.smoothing &&
      self->relapses++ < relapse.most) {
    self->sweep.smoothing = wanted;
    self->compliance = 1;
    self->lowest = INFINITY;
    self->lowest_at = self->count;
  }
  self->sweep.damping = damping.per_step * fmax(fmin(share, damping.longest) - damping.close, 0);
  if (self->count >= damping.slow)
    self->sweep.damping += damping.at_saddle * self->strain * sqrt(fmin(share / damping.close, 1));
  if (self->count >= stiffening.from && self->count - self->lowest_at >= (share < stiffening.close ? 1 : 2))
    self->compliance = fmax(stiffening.factor * self->compliance, stiffening.least);
  self->sweep.damping *= self->compliance; /* the material divides by it */
  self->sweep.local_damping =
      self->count >= damping.local_from ? damping.local * pow(self->compliance, 2) : 0;
  if (self->count == 0) self->newton->first_smoothing = fmin(self->sweep.smoothing, smoothing.most_carried);
}

static void take_as_guess(const iteration *self) {
  if (self->attempt->keeps_guess)
    sf_vector_copy(self->equilibrium->size, self->equilibrium->u, self->newton->guess);
  sf_equilibrium_predict(self->equilibrium, self->attempt->start);
}

static sf_status take_full_step(iteration *self, bool close_gap, double norm) {
  sf_equilibrium *equilibrium = self->equilibrium;
  const double strain =
      self->newton->any_crystal ? sf_equilibrium_strain_of(equilibrium, self->newton->correction) : 0;
  if (close_gap) self->strain = self->newton->any_crystal ? fmax(strain, self->attempt->expansion) : 0;
  const double share = self->strain > 0 ? strain / self->strain : 0;
  relax_continuation(self, share);
  equilibrium->step_length = share > longest_step ? longest_step / share : 1;
  sf_vector_add(equilibrium->size, equilibrium->step_length, self->newton->correction, equilibrium->u);
  if (share > longest_step) self->strain *= longest_step; /* the increment is evidently larger than thought */
  if (close_gap) take_as_guess(self);
  const bool nearly_there = norm * expected_contraction(self, usual_contraction) <
                            nearly_balanced * sf_equilibrium_tolerance(equilibrium);
  SF_TRY(evaluate(self, nearly_there));
  if (self->count < SF_REMEMBERED_ITERATIONS)
    self->newton->contraction[self->count] = equilibrium->residual_norm / norm;
  return SF_OK;
}

static sf_status take_step(iteration *self, bool close_gap, sf_error *error) {
  sf_equilibrium *equilibrium = self->equilibrium;
  double *correction = self->newton->correction;
  const sf_status status =
      sf_equilibrium_correct(equilibrium, close_gap, choose_forcing(self, close_gap), correction, error);
  if (status == SF_FAILED)
    return fail(self->newton, sf_linear_is_exact(&equilibrium->linear) ? SF_SINGULAR : SF_NOT_SOLVED, -1);
  SF_TRY(status);
  const double norm = equilibrium->residual_norm;
  if (!close_gap && self->softest > 0)
    self->softest = fmin(self->softest, norm / sf_layout_norm(&equilibrium->masters, correction));
  const double work = sf_equilibrium_work(equilibrium, correction);
  SF_TRY(report(self, norm, work, error));
  return self->attempt->kind == SF_CARRY || close_gap ? take_full_step(self, close_gap, norm)
                                                      : search_line(self, work);
}

static bool is_lost(iteration *self) {
  if (self->attempt->kind == SF_SEARCH_BRIEFLY && self->count > 1 &&
      self->equilibrium->residual_norm > quick_ratio * self->lowest && !is_balanced(self))
    return true;
  if (self->count <= 1 || self->equilibrium->residual_norm < progress_ratio * self->lowest) {
    self->lowest = self->equilibrium->residual_norm;
    self->lowest_at = self->count;
  }
  return self->count == MOST_ITERATIONS ||
         self->count - self->lowest_at == (self->attempt->kind == SF_CARRY ? PATIENCE : 2 * PATIENCE);
}

/* The terms may change their forces once there is balance, and the iteration then goes on. */
static sf_status settle(iteration *self, bool *converged) {
  while (*converged) {
    const sf_settling settling = sf_equilibrium_settle(self->equilibrium);
    if (settling == SF_SETTLED) break;
    if (settling == SF_UNSETTLED_FOR_GOOD) return fail(self->newton, SF_PENETRATES, -1);
    SF_TRY(evaluate(self, true));
    *converged = is_balanced(self);
    self->lowest = INFINITY;
    self->lowest_at = self->count;
  }
  return SF_OK;
}

sf_status sf_newton_solve(sf_newton *newton, const sf_attempt *attempt, sf_error *error) {
  iteration self = {.newton = newton,
                    .equilibrium = newton->equilibrium,
                    .attempt = attempt,
                    .sweep = attempt->sweep,
                    .strain = attempt->strain,
                    .compliance = 1,
                    .softest = attempt->softest};
  sf_equilibrium_begin_attempt(self.equilibrium, &(sf_attempt_start){attempt->sweep.dt, attempt->predicted,
                                                                     !attempt->predicted || attempt->cuts > 0,
                                                                     attempt->kind == SF_CARRY});
  take_as_guess(&self);
  self.sweep.smoothing = 0.5 * newton->first_smoothing;
  SF_TRY(evaluate(&self, !attempt->predicted || newton->last_iterations == 0));
  for (;; self.count++) {
    const bool close_gap = self.count == 0 && !attempt->predicted;
    if (is_balanced(&self) && self.sweep.carried_strain > 0) SF_TRY(evaluate(&self, true));
    if (!is_balanced(&self)) self.refined_from = INFINITY;
    bool converged = !close_gap && is_balanced(&self) && !needs_refinement(&self);
    SF_TRY(settle(&self, &converged));
    if (converged || is_lost(&self)) {
      const double work = self.count > 0 ? sf_equilibrium_work(self.equilibrium, newton->correction) : 0;
      SF_TRY(report(&self, self.equilibrium->residual_norm, work, error));
      newton->last_iterations = self.count;
      if (converged) newton->converged_sweep = self.sweep;
      return converged ? SF_OK : fail(newton, SF_STALLED, -1);
    }
    SF_TRY(take_step(&self, close_gap, error));
  }
}

sf_status sf_newton_restore(sf_newton *newton) {
  const sf_point_failure failure = sf_equilibrium_evaluate(newton->equilibrium, &newton->converged_sweep);
  const bool balanced =
      newton->equilibrium->residual_norm <= 2 * sf_equilibrium_tolerance(newton->equilibrium);
  return failure.status == SF_POINT_OK && balanced ? SF_OK : fail(newton, SF_STALLED, failure.element);
}
