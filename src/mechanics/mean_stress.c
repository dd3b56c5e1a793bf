#include "mechanics/mean_stress.h"

#include <lapacke.h>
#include <math.h>

#include "mechanics/cell.h"

/* Of solving for the modes, in one Newton iteration. Each finds their amplitudes anew. */
enum { MOST_PASSES = 4 };

/* A solve for a mode is asked for no more digits than this; the next pass can add to them. */
static const double least_share = 1e-7;

static int count_open(const sf_stress_control *control) {
  int count = 0;
  for (int k = 0; k < 9 && control; k++) count += control->is_stress[k / 3][k % 3];
  return count;
}

sf_status sf_mean_stress_create(sf_equilibrium *equilibrium, sf_arena *arena, sf_error *error) {
  sf_mean_stress *self = &equilibrium->mean_stress;
  const sf_model *model = sf_whole_model(equilibrium->model);
  for (const sf_step *step = model->steps; step < model->steps + model->step_count; step++)
    for (int k = 0; k < count_open(step->stress_control); k++)
      if (!self->modes[k]) SF_NEW(arena, self->modes[k], equilibrium->size, error);
  SF_NEW(arena, self->product, self->modes[0] ? equilibrium->size : 0, error);
  SF_NEW(arena, self->change, self->modes[0] ? equilibrium->size : 0, error);
  return SF_OK;
}

static double component(sf_matrix a, int k) {
  return a.m[k / 3][k % 3];
}

/* The force on a cell node for a unit of mean stress. */
static double area(const sf_model *model) {
  return model->cell_volume / model->cell_size;
}

/* These two are in the control's axes. */
static sf_matrix gradient_of(const sf_equilibrium *equilibrium, const double *unknowns) {
  return sf_into_axes(equilibrium->mean_stress.control->axes, sf_cell_gradient(equilibrium, unknowns));
}

static sf_matrix piola_of(const sf_equilibrium *equilibrium, const double *forces) {
  return sf_scaled(equilibrium->model->cell_size / area(equilibrium->model),
                   gradient_of(equilibrium, forces));
}

/* The controlled stress, P or σ = P Fᵀ/J; and unless `du` is NULL its change with u and the forces instead.
 */
static sf_matrix stress_of(const sf_equilibrium *equilibrium, const double *du, const double *df) {
  if (!equilibrium->mean_stress.control->is_cauchy || equilibrium->model->small_strain)
    return piola_of(equilibrium, du ? df : equilibrium->forces);
  const sf_matrix F = sf_sum(sf_identity(), 1, gradient_of(equilibrium, equilibrium->u));
  const sf_matrix P = piola_of(equilibrium, equilibrium->forces),
                  push = sf_scaled(1 / sf_determinant(F), sf_transpose(F));
  const sf_matrix cauchy = sf_product(P, push);
  if (!du) return cauchy;
  const sf_matrix l = sf_product(gradient_of(equilibrium, du), sf_inverse(F));
  const sf_matrix change =
      sf_sum(sf_product(piola_of(equilibrium, df), push), 1, sf_product(cauchy, sf_transpose(l)));
  return sf_sum(change, -(l.m[0][0] + l.m[1][1] + l.m[2][2]), cauchy);
}

/* The left side of equation k, which is linear in the stress. */
static double side(const sf_equilibrium *equilibrium, sf_matrix stress, int k) {
  const sf_stress_control *control = equilibrium->mean_stress.control;
  const int open = equilibrium->mean_stress.open[k];
  const double driven =
      control->driver < 0 ? 0 : component(control->stress, open) * component(stress, control->driver);
  return area(equilibrium->model) * (component(stress, open) - driven);
}

/* The homogeneous deformation that goes with a unit motion of one component. */
static void start_mode(const sf_equilibrium *equilibrium, int open, double *mode) {
  const sf_model *model = equilibrium->model, *whole = sf_whole_model(model);
  const double *origin = SF_POSITION(&whole->mesh, sf_image_of(whole, 0));
  sf_matrix unit = {{{0}}};
  unit.m[open / 3][open % 3] = 1;
  unit = sf_out_of_axes(equilibrium->mean_stress.control->axes, unit);
  for (int master = 0; master < equilibrium->masters.count; master++) {
    const int node = sf_ties_node(&equilibrium->ties, master), cell_node = node - model->mesh.node_count;
    double x[3];
    for (int i = 0; i < 3; i++)
      x[i] = cell_node >= 0 ? cell_node == i : (model->mesh.x[node][i] - origin[i]) / model->cell_size;
    sf_apply(unit, x, mode + 3L * master);
  }
}

void sf_mean_stress_begin(sf_equilibrium *equilibrium, const sf_stress_control *control) {
  sf_mean_stress *self = &equilibrium->mean_stress;
  self->control = control;
  self->count = 0;
  if (!control) return;
  for (int k = 0; k < 9; k++) {
    if (!control->is_stress[k / 3][k % 3]) continue;
    start_mode(equilibrium, k, self->modes[self->count]);
    self->open[self->count++] = k;
  }
  self->start = stress_of(equilibrium, NULL, NULL);
}

double sf_mean_stress_evaluate(sf_equilibrium *equilibrium) {
  sf_mean_stress *self = &equilibrium->mean_stress;
  if (self->count == 0) return 0;
  const sf_matrix stress = stress_of(equilibrium, NULL, NULL);
  const sf_matrix wanted =
      sf_sum(sf_scaled(1 - equilibrium->fraction, self->start), equilibrium->fraction, self->control->stress);
  for (int k = 0; k < self->count; k++)
    self->misfit[k] =
        (self->control->driver < 0 ? side(equilibrium, wanted, k) : 0) - side(equilibrium, stress, k);
  return sqrt(sf_vector_dot(self->count, self->misfit, self->misfit));
}

void sf_mean_stress_open_gap(const sf_equilibrium *equilibrium, double *gap) {
  const sf_mean_stress *self = &equilibrium->mean_stress;
  if (self->count == 0) return;
  sf_matrix H = gradient_of(equilibrium, gap);
  for (int k = 0; k < self->count; k++) H.m[self->open[k] / 3][self->open[k] % 3] = 0;
  H = sf_out_of_axes(self->control->axes, H);
  for (int k = 0; k < 9; k++)
    gap[sf_cell_unknown(equilibrium, k / 3, k % 3)] = equilibrium->model->cell_size * component(H, k);
}

/* The change of each left side with a motion. Leaves the forces of that on the free unknowns in `product`,
 * and returns their norm. */
static double respond(sf_equilibrium *equilibrium, const double *motion, double sides[]) {
  const sf_mean_stress *self = &equilibrium->mean_stress;
  sf_tangent_forces(&equilibrium->tangent, motion, self->product);
  const sf_matrix change = stress_of(equilibrium, motion, self->product);
  for (int k = 0; k < self->count; k++) sides[k] = side(equilibrium, change, k);
  sf_drop_held(&equilibrium->constraints, self->product);
  return sf_layout_norm(&equilibrium->masters, self->product);
}

/* The condensed system, by columns; and the forces that each mode leaves out of balance. */
typedef struct {
  double stiffness[SF_MOST_OPEN][SF_MOST_OPEN], load[SF_MOST_OPEN], imbalance[SF_MOST_OPEN];
} condensed;

static bool find_amplitudes(int count, condensed system, double amplitudes[]) {
  int pivots[SF_MOST_OPEN];
  sf_vector_copy(count, system.load, amplitudes);
  return LAPACKE_dgesv_work(LAPACK_COL_MAJOR, count, 1, system.stiffness[0], SF_MOST_OPEN, pivots, amplitudes,
                            SF_MOST_OPEN) == 0 &&
         isfinite(sf_vector_dot(count, amplitudes, amplitudes));
}

static sf_status balance_mode(sf_equilibrium *equilibrium, int k, double target, condensed *system,
                              sf_error *error) {
  sf_mean_stress *self = &equilibrium->mean_stress;
  target = fmax(target, least_share * respond(equilibrium, self->modes[k], system->stiffness[k]));
  SF_TRY(sf_linear_solve(&equilibrium->linear, self->product, target, 0, self->change, error));
  sf_drop_held(&equilibrium->constraints, self->change);
  sf_vector_add(equilibrium->size, -1, self->change, self->modes[k]);
  system->imbalance[k] = respond(equilibrium, self->modes[k], system->stiffness[k]);
  return SF_OK;
}

/* The equations of the mean stress are met exactly whatever the modes, whose errors only add to the residual
 * of the other nodes. So a mode is improved only as far as its amplitude calls for. */
sf_status sf_mean_stress_correct(sf_equilibrium *equilibrium, double allowed, double *correction,
                                 sf_error *error) {
  sf_mean_stress *self = &equilibrium->mean_stress;
  if (self->count == 0) return SF_OK;
  condensed system = {0};
  double amplitudes[SF_MOST_OPEN];
  respond(equilibrium, correction, system.load);
  sf_vector_combine(self->count, 1, self->misfit, -1, system.load, system.load);
  for (int k = 0; k < self->count; k++)
    system.imbalance[k] = respond(equilibrium, self->modes[k], system.stiffness[k]);
  for (int pass = 0, improved = 1; improved > 0; pass++) {
    if (!find_amplitudes(self->count, system, amplitudes)) return SF_FAILED;
    improved = 0;
    for (int k = 0; k < self->count && pass < MOST_PASSES; k++) {
      if (fabs(amplitudes[k]) * system.imbalance[k] <= allowed) continue;
      const sf_status status =
          balance_mode(equilibrium, k, 0.5 * allowed / fabs(amplitudes[k]), &system, error);
      if (status != SF_OK) return status;
      improved++;
    }
  }
  for (int k = 0; k < self->count; k++)
    sf_vector_add(equilibrium->size, amplitudes[k], self->modes[k], correction);
  return SF_OK;
}

double sf_mean_stress_work(const sf_equilibrium *equilibrium, const double *direction) {
  const sf_mean_stress *self = &equilibrium->mean_stress;
  double work = 0;
  for (int k = 0; k < self->count; k++)
    work += self->misfit[k] * equilibrium->model->cell_size *
            component(gradient_of(equilibrium, direction), self->open[k]);
  return work;
}
