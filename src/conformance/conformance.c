/* What is measured along the path. */
#include "conformance/conformance.h"

#include <math.h>
#include <string.h>

#include "conformance/walk.h"
#include "materials/temperature.h"

typedef struct {
  sf_walk walk;
  sf_conformance *result;
  double peak_stress[SF_LANES], dissipation[SF_LANES];
  sf_batch kept; /* the outputs of an update, to hold its repetition against */
} trial;

static void check_rest(trial *self) {
  sf_walk *walk = &self->walk;
  const bool solved = sf_specimen_try(&walk->plain, walk->F, walk->size / walk->rate);
  for (int lane = 0; lane < SF_LANES; lane++)
    sf_record_error(self->result, SF_CHECK_REST,
                    solved ? sf_norm(sf_specimen_stress(&walk->plain, lane)) / walk->material->moduli[0][0]
                           : INFINITY);
}

static void compare_stresses(trial *self, const sf_specimen *other, sf_check check) {
  for (int lane = 0; lane < SF_LANES; lane++) {
    const sf_matrix S = sf_specimen_stress(&self->walk.plain, lane);
    self->peak_stress[lane] = fmax(self->peak_stress[lane], sf_norm(S));
    sf_record_error(self->result, check,
                    sf_norm(sf_sum(sf_specimen_stress(other, lane), -1, S)) / self->peak_stress[lane]);
  }
}

/* A long difference step has the error of a corner in the response, and a short one that of the update's
 * tolerance. A wrong tangent fails at every step, so each point's least error counts. */
static void check_tangent(trial *self) {
  static const double steps[] = {5e-8, 2e-6, 1e-9};
  double best[SF_LANES], worst = INFINITY;
  for (size_t k = 0; k < sizeof steps / sizeof *steps && worst > 0.1 * sf_checks[SF_CHECK_TANGENT].limit;
       k++) {
    double errors[SF_LANES];
    sf_tangent_errors(self->walk.material, self->walk.dt, steps[k], &self->walk.plain.batch, errors);
    worst = 0;
    for (int lane = 0; lane < SF_LANES; lane++) {
      best[lane] = k == 0 ? errors[lane] : fmin(best[lane], errors[lane]);
      worst = fmax(worst, best[lane]);
    }
  }
  sf_record_error(self->result, SF_CHECK_TANGENT, worst);
}

static void compare_rows(sf_conformance *result, int count, double (*a)[SF_LANES], double (*b)[SF_LANES]) {
  double error = 0, size = 0;
  for (int row = 0; row < count; row++)
    for (int lane = 0; lane < SF_LANES; lane++) {
      error = hypot(error, a[row][lane] - b[row][lane]);
      size = hypot(size, b[row][lane]);
    }
  sf_record_error(result, SF_CHECK_PURITY, error == 0 ? 0 : error / size);
}

/* The tangent's check ends with the same update again, after many that were thrown away. */
static void check_tangent_and_purity(trial *self) {
  const sf_batch *batch = &self->walk.plain.batch;
  const int state_size = self->walk.material->state_size;
  memcpy(self->kept.stress, batch->stress, 6 * sizeof *batch->stress);
  memcpy(self->kept.tangent, batch->tangent, 36 * sizeof *batch->tangent);
  memcpy(self->kept.trial, batch->trial, (size_t)state_size * sizeof *batch->trial);
  check_tangent(self);
  compare_rows(self->result, 6, batch->stress, self->kept.stress);
  compare_rows(self->result, 36, batch->tangent, self->kept.tangent);
  compare_rows(self->result, state_size, batch->trial, self->kept.trial);
}

/* Of the committed state. */
static void check_slip(trial *self) {
  const sf_walk *walk = &self->walk;
  self->result->slip = INFINITY;
  for (int lane = 0; lane < SF_LANES; lane++) {
    const sf_point_outputs outputs = sf_specimen_outputs(&walk->plain, lane);
    const sf_matrix F = walk->F[lane];
    const double dilatation =
        walk->material->small_strain ? F.m[0][0] + F.m[1][1] + F.m[2][2] - 3 : log(sf_determinant(F));
    const sf_matrix thermal = sf_thermal_strain(walk->material, walk->plain.batch.state, lane);
    const double expansion = thermal.m[0][0] + thermal.m[1][1] + thermal.m[2][2];
    sf_record_error(self->result, SF_CHECK_VOLUME,
                    fabs(dilatation - expansion - log(sf_determinant(outputs.Fe))));
    if (!sf_has_table(walk->material, SF_BACK_STRESSES)) /* or their energy changes without any slip */
      sf_record_error(self->result, SF_CHECK_DISSIPATION,
                      (self->dissipation[lane] - outputs.dissipation) /
                          (self->peak_stress[lane] * walk->strain));
    self->dissipation[lane] = outputs.dissipation;
    self->result->slip = fmin(self->result->slip, outputs.slip);
  }
}

static bool follow_path(trial *self) {
  sf_walk *walk = &self->walk;
  for (; !sf_walk_is_over(walk); self->result->increments++) {
    if (!sf_walk_try(walk)) return false;
    compare_stresses(self, &walk->spun, SF_CHECK_OBJECTIVITY);
    if (walk->has_symmetry) compare_stresses(self, &walk->relabelled, SF_CHECK_SYMMETRY);
    if (sf_walk_ends_leg(walk)) {
      sf_check_plugin_hardening(walk->material, &walk->plain.batch, self->result);
      check_tangent_and_purity(self);
    }
    sf_walk_commit(walk);
    if (sf_material_lattice(walk->material) || sf_material_model_of(walk->material)->takes_yield)
      check_slip(self);
  }
  return true;
}

static sf_status examine(const sf_material *material, double duration, sf_arena *arena,
                         sf_conformance *result, sf_error *error) {
  trial self = {.result = result};
  SF_TRY(sf_walk_begin(material, duration, arena, &self.walk, error));
  SF_NEW(arena, self.kept.stress, 6, error);
  SF_NEW(arena, self.kept.tangent, 36, error);
  SF_NEW(arena, self.kept.trial, material->state_size, error);
  check_rest(&self);
  sf_record_error(result, SF_CHECK_PATH, follow_path(&self) ? 0 : INFINITY);
  result->strain = self.walk.strain;
  result->rate = self.walk.rate;
  sf_check_plugin_flow(material, self.walk.rate, result);
  return SF_OK;
}

sf_status sf_check_conformance(const sf_material *material, double duration, sf_conformance *result,
                               sf_error *error) {
  sf_arena arena = {0};
  *result = (sf_conformance){0};
  const sf_status status = examine(material, duration, &arena, result, error);
  sf_arena_free(&arena);
  return status;
}
