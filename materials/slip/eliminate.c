/* Solves the linearised hardening equations for δτc, as an affine function of δT. Their matrix is diagonal,
 * plus one of rank one for each slip plane, plus a few couplings z of all mechanisms; so Sherman, Morrison
 * and Woodbury's formula solves it in a time proportional to G. Only a full interaction matrix or a plug-in's
 * law needs Gaussian elimination. Lanes cannot pivot apart, and need not: a small pivot only spoils one
 * Newton step, which the solve then rejects. */
#include "materials/hardening/hardening.h"
#include "materials/slip/problem.h"

/* The totals, latent hardening, and the twins' gain in fraction. */
enum { MOST_COUPLINGS = SF_MAX_TOTALS + 2 };

typedef struct {
  const sf_problem *problem;
  sf_linearised
      *linear; /* δτc_g = linear->resistance[g] + Σ_k couplings[k].on[g] δz_k, once g is solved for */
  /* Before twins share, δ|Δγ| = rise · (gradient · δT) − fall δτc. */
  sf_real rise[SF_MAX_MECHANISMS], fall[SF_MAX_MECHANISMS];
  int coupling_count;
  sf_coupling couplings[MOST_COUPLINGS];
} equations;

static sf_coupling *add_coupling(equations *e) {
  sf_coupling *coupling = &e->couplings[e->coupling_count++];
  for (int g = 0; g < e->problem->count; g++)
    coupling->on[g] = coupling->by_slip[g] = coupling->by_resistance[g] = sf_all(0);
  return coupling;
}

static void couple_totals(const sf_hardening_result *hardened, equations *e) {
  const sf_crystal *crystal = e->problem->crystal;
  for (int k = 0; k < sf_total_count(e->problem->material); k++) {
    sf_coupling *total = add_coupling(e);
    const sf_family *twins = &crystal->families[crystal->slip_family_count + k - SF_TWIN_TOTALS];
    const int first = k == SF_SLIP_TOTAL ? 0 : twins->first,
              end = k == SF_SLIP_TOTAL ? crystal->slip_count : twins->end;
    for (int g = first; g < end; g++) total->by_slip[g] = sf_all(1);
    for (int g = 0; g < crystal->count; g++) total->on[g] = hardened->by_total[k][g];
  }
}

/* δ|Δγ_β| loses share_β times the gain in fraction, Σ δ|Δγ|/s. */
static void couple_twins(const sf_real own_slope[], equations *e) {
  const sf_problem *problem = e->problem;
  for (sf_coupling *coupling = e->couplings; coupling < e->couplings + e->coupling_count; coupling++) {
    sf_real loss = sf_all(0);
    for (int g = problem->slip_count; g < problem->count; g++)
      loss += coupling->by_slip[g] * problem->share[g];
    SF_EACH_TWIN_FAMILY (family, problem->crystal)
      SF_EACH_MEMBER (g, family) coupling->by_slip[g] -= loss * (1 / family->shear);
  }
  sf_mask hardens_itself = SF_NO_LANES;
  for (int g = problem->slip_count; g < problem->count && own_slope; g++) hardens_itself |= own_slope[g] != 0;
  if (!own_slope || !sf_any(hardens_itself)) return;
  sf_coupling *gain = add_coupling(e);
  SF_EACH_TWIN_FAMILY (family, problem->crystal)
    SF_EACH_MEMBER (g, family) {
      gain->on[g] = -own_slope[g] * problem->share[g];
      gain->by_slip[g] = sf_all(1 / family->shear);
    }
}

/* Solves equation g for δτc_g, given the derivatives of h_g by its own τc and |Δγ|. Returns 1/pivot. */
SF_INLINE sf_real solve_diagonal(equations *e, int g, sf_real by_resistance, sf_real by_slip) {
  const sf_real pivot = 1 - by_resistance + by_slip * e->fall[g], scale = 1 / pivot;
  sf_affine *row = &e->linear->resistance[g];
  e->linear->pivot_sign = sf_times_sign(e->linear->pivot_sign, pivot);
  row->step = -scale * e->linear->hardening_residual[g];
  row->by_T = sf_mandel_plus((sf_mandel){0}, scale * by_slip * e->rise[g], e->problem->gradient[g]);
  for (int k = 0; k < e->coupling_count; k++) e->couplings[k].on[g] *= scale;
  return scale;
}

/* A sum over mechanisms, in terms of δT and the couplings. */
typedef struct {
  sf_affine affine;
  sf_real coupled[MOST_COUPLINGS];
} partial_sum;

SF_INLINE void clear(const equations *e, partial_sum *sum) {
  sum->affine = (sf_affine){0};
  for (int k = 0; k < e->coupling_count; k++) sum->coupled[k] = sf_all(0);
}

/* Adds by_slip δ|Δγ_g| + by_resistance δτc_g. Returns its derivative by δτc_g. */
SF_INLINE sf_real add_term(const equations *e, int g, sf_real by_slip, sf_real by_resistance,
                           partial_sum *sum) {
  const sf_real weight = by_resistance - by_slip * e->fall[g];
  sum->affine = sf_affine_plus(sum->affine, weight, &e->linear->resistance[g]);
  sum->affine.by_T = sf_mandel_plus(sum->affine.by_T, by_slip * e->rise[g], e->problem->gradient[g]);
  for (int k = 0; k < e->coupling_count; k++) sum->coupled[k] += weight * e->couplings[k].on[g];
  return weight;
}

/* δτc_g += factor · sum */
SF_INLINE void add_to_row(equations *e, int g, sf_real factor, const partial_sum *sum) {
  e->linear->resistance[g] = sf_affine_plus(e->linear->resistance[g], factor, &sum->affine);
  for (int k = 0; k < e->coupling_count; k++) e->couplings[k].on[g] += factor * sum->coupled[k];
}

static void couple_latent(const sf_hardening_result *hardened, const sf_latency latencies[], equations *e) {
  sf_coupling *latent = add_coupling(e);
  for (int g = 0; g < e->problem->slip_count; g++) {
    const sf_real h = latencies[e->problem->crystal->family[g]].latent;
    latent->on[g] = hardened->by_forest[g];
    latent->by_slip[g] = h * hardened->activity_by_slip[g];
    latent->by_resistance[g] = h * hardened->activity_by_resistance[g];
  }
}

/* `weight` is by_forest over the diagonal. */
static void solve_planes(const sf_hardening_result *hardened, const sf_latency latencies[],
                         const sf_real weight[], equations *e) {
  const sf_crystal *crystal = e->problem->crystal;
  partial_sum sums[SF_MAX_SYSTEMS / 2];
  sf_real pivots[SF_MAX_SYSTEMS / 2];
  for (int p = 0; p < crystal->plane_count; p++) {
    clear(e, &sums[p]);
    pivots[p] = sf_all(1);
  }
  for (int g = 0; g < crystal->slip_count; g++) {
    const int p = crystal->plane[g];
    if (p == SF_NO_PLANE) continue;
    const sf_real h = latencies[crystal->family[g]].coplanar - latencies[crystal->family[g]].latent;
    pivots[p] -= weight[g] * add_term(e, g, h * hardened->activity_by_slip[g],
                                      h * hardened->activity_by_resistance[g], &sums[p]);
  }
  for (int p = 0; p < crystal->plane_count; p++) {
    e->linear->pivot_sign = sf_times_sign(e->linear->pivot_sign, pivots[p]);
    pivots[p] = 1 / pivots[p];
  }
  for (int g = 0; g < crystal->slip_count; g++)
    if (crystal->plane[g] != SF_NO_PLANE)
      add_to_row(e, g, weight[g] * pivots[crystal->plane[g]], &sums[crystal->plane[g]]);
}

static void solve_structured(const sf_hardening_step *step, const sf_hardening_result *hardened,
                             equations *e) {
  const sf_crystal *crystal = step->crystal;
  sf_latency latencies[SF_MAX_FAMILIES];
  sf_real weight[SF_MAX_SYSTEMS];
  bool planes_differ = false;
  for (int f = 0; f < crystal->slip_family_count; f++) {
    latencies[f] = sf_latency_of(crystal, step->values[f]);
    planes_differ |= sf_any(latencies[f].coplanar != latencies[f].latent);
  }
  couple_latent(hardened, latencies, e);
  for (int g = 0; g < crystal->slip_count; g++) {
    const sf_latency *h = &latencies[crystal->family[g]];
    const sf_real self =
        hardened->by_forest[g] * (1 - (crystal->plane[g] == SF_NO_PLANE ? h->latent : h->coplanar));
    weight[g] = hardened->by_forest[g] *
                solve_diagonal(e, g, hardened->by_resistance[g] + self * hardened->activity_by_resistance[g],
                               hardened->by_slip[g] + self * hardened->activity_by_slip[g]);
  }
  if (planes_differ) solve_planes(hardened, latencies, weight, e);
}

static void fill_dense_row(const sf_crystal *crystal, int g, sf_hardening_result *hardened) {
  const int count = crystal->slip_count;
  for (int j = 0; j < count; j++) {
    const sf_real h = crystal->interaction[g][j] * hardened->by_forest[g];
    hardened->dense.by_slip[g * count + j] = h * hardened->activity_by_slip[j];
    hardened->dense.by_resistance[g * count + j] = h * hardened->activity_by_resistance[j];
  }
}

/* Turns row g of the dense derivatives by τc into that of ∂r/∂τc, and gives its right-hand side. */
static sf_affine form_row(const equations *e, int g, const sf_mandel slip_by_T[],
                          sf_hardening_result *hardened) {
  const int count = e->problem->slip_count;
  if (!sf_hardening_law_of(e->problem->material)->is_dense) fill_dense_row(e->problem->crystal, g, hardened);
  sf_real *row = &hardened->dense.by_resistance[g * count];
  sf_affine right = {.step = -e->linear->hardening_residual[g]};
  for (int j = 0; j < count; j++) {
    const sf_real by_slip = hardened->dense.by_slip[g * count + j];
    row[j] = by_slip * e->fall[j] - row[j];
    right.by_T = sf_mandel_plus(right.by_T, by_slip, slip_by_T[j]);
  }
  row[g] += 1 - hardened->by_resistance[g];
  return right;
}

static void solve_dense(sf_hardening_result *hardened, equations *e) {
  const int count = e->problem->slip_count;
  sf_affine *x = e->linear->resistance;
  sf_real *matrix = hardened->dense.by_resistance, inverse_pivot[SF_MAX_SYSTEMS];
  sf_mandel slip_by_T[SF_MAX_SYSTEMS];
  for (int j = 0; j < count; j++)
    slip_by_T[j] = sf_mandel_plus((sf_mandel){0}, e->rise[j], e->problem->gradient[j]);
  for (int g = 0; g < count; g++) {
    sf_real *row = &matrix[g * count];
    sf_affine right = form_row(e, g, slip_by_T, hardened);
    for (int k = 0; k < g; k++) {
      const sf_real factor = row[k] * inverse_pivot[k], *above = &matrix[k * count];
      for (int j = k + 1; j < count; j++) row[j] -= factor * above[j];
      right = sf_affine_plus(right, -factor, &x[k]);
      for (int c = 0; c < e->coupling_count; c++) e->couplings[c].on[g] -= factor * e->couplings[c].on[k];
    }
    inverse_pivot[g] = 1 / row[g];
    e->linear->pivot_sign = sf_times_sign(e->linear->pivot_sign, row[g]);
    x[g] = right;
  }
  for (int g = count - 1; g >= 0; g--) {
    sf_affine right = x[g];
    for (int j = count - 1; j > g; j--) right = sf_affine_plus(right, -matrix[g * count + j], &x[j]);
    x[g] = sf_affine_plus((sf_affine){0}, inverse_pivot[g], &right);
    for (int c = 0; c < e->coupling_count; c++) {
      sf_real *on = e->couplings[c].on;
      for (int j = count - 1; j > g; j--) on[g] -= matrix[g * count + j] * on[j];
      on[g] *= inverse_pivot[g];
    }
  }
}

/* Solves for the last coupling in terms of those before it, and takes it out. */
static void solve_last_coupling(equations *e) {
  const sf_coupling *last = &e->couplings[--e->coupling_count];
  partial_sum sum;
  sf_real pivot = sf_all(1);
  clear(e, &sum);
  for (int g = 0; g < e->problem->count; g++)
    pivot -= last->on[g] * add_term(e, g, last->by_slip[g], last->by_resistance[g], &sum);
  e->linear->pivot_sign = sf_times_sign(e->linear->pivot_sign, pivot);
  const sf_real scale = 1 / pivot;
  for (int g = 0; g < e->problem->count; g++) add_to_row(e, g, scale * last->on[g], &sum);
}

static void solve_by_law(const sf_hardening_step *step, sf_hardening_result *hardened, equations *e) {
  const sf_problem *problem = e->problem;
  couple_totals(hardened, e);
  if (problem->count > problem->slip_count) couple_twins(hardened->by_slip, e);
  if (problem->material->slip.interaction || sf_hardening_law_of(problem->material)->is_dense)
    solve_dense(hardened, e);
  else
    solve_structured(step, hardened, e);
  for (int g = problem->slip_count; g < problem->count; g++)
    solve_diagonal(e, g, hardened->by_resistance[g], hardened->by_slip[g]);
}

void sf_eliminate_resistances(const sf_problem *problem, sf_linearised *linear) {
  const sf_hardening_step step = sf_step_to(problem, problem->x.resistance, problem->magnitude);
  const bool in_proportion = problem->material->rate_independent;
  sf_hardening_result hardened;
  equations e;
  e.problem = problem;
  e.linear = linear;
  e.coupling_count = 0;
  sf_harden(&step, &hardened);
  if (in_proportion) sf_harden_in_proportion(&step, &hardened, add_coupling(&e));
  linear->pivot_sign = sf_all(1);
  for (int g = 0; g < problem->count; g++) {
    linear->hardening_residual[g] = problem->x.resistance[g] - hardened.resistance[g];
    e.rise[g] = sf_times_sign(problem->slope[g], problem->slip[g]);
    e.fall[g] = e.rise[g] * problem->offset[g];
  }
  if (in_proportion) {
    couple_twins(NULL, &e);
    for (int g = 0; g < problem->count; g++) solve_diagonal(&e, g, sf_all(0), sf_all(0));
  } else {
    solve_by_law(&step, &hardened, &e);
  }
  while (e.coupling_count > 0) solve_last_coupling(&e);
}
