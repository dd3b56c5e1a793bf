/* ρ = |curl Fp|/b, and how far the hardening by it lags. */
#include "mechanics/state/dislocations.h"

#include "materials/options/gnd.h"
#include "materials/slip/crystal.h"
#include "mechanics/state/nye.h"
#include "model/columns.h"

struct sf_dislocations {
  sf_nye *nye;
  double (*growths)[2]; /* of each group: the integrals of the resistance's change, and of itself */
  double lag;
};

sf_status sf_dislocations_create(sf_body *body, sf_arena *arena, sf_error *error) {
  if (!sf_has_dislocations(body->model)) return SF_OK;
  SF_NEW(arena, body->dislocations, 1, error);
  SF_NEW(arena, body->dislocations->growths, body->group_count, error);
  return sf_nye_create(body->model, arena, &body->dislocations->nye, error);
}

/* (α μ b)², at the initial temperature, which will do for choosing increments. */
static double taylor_factor(const sf_material *material) {
  const double(*values)[SF_MAX_FAMILIES] = material->choices[SF_GND].values;
  const double given = values[SF_GND_SHEAR_MODULUS][0];
  return pow(values[SF_GND_ALPHA][0] * values[SF_GND_BURGERS][0] *
                 (isfinite(given) ? given : sf_voigt_moduli(material).shear),
             2);
}

static void write_group(const sf_body *body, const sf_group *group, double growth[2]) {
  const sf_material *material = group->material;
  if (!sf_has(material, SF_GND)) return;
  const int row = sf_row_of(material, SF_GND, SF_GND_DENSITY), systems = material->slip.count;
  const double burgers = material->choices[SF_GND].values[SF_GND_BURGERS][0],
               factor = taylor_factor(material);
  double density[SF_LANES] = {0};
  for (int lane = 0; lane < SF_LANES; lane++)
    density[lane] = lane < group->count
                        ? sf_nye_norm(body->dislocations->nye, body->model, group->members[lane]) / burgers
                        : density[0];
  growth[0] = growth[1] = 0;
  for (int q = 0; q < group->elements.shapes->type->point_count; q++) {
    double(*state)[SF_LANES] = group->states[body->committed] + (ptrdiff_t)q * material->state_size;
    for (int lane = 0; lane < group->count; lane++) {
      double slip = 0;
      for (int g = 0; g < systems; g++)
        slip += state[sf_row(material, SF_SYSTEM_RESISTANCE) + g][lane] / systems;
      const double volume = group->elements.points[q].volume[0][lane];
      const double now = sqrt(slip * slip + factor * density[lane]);
      growth[0] += volume * (now - sqrt(slip * slip + factor * state[row][lane]));
      growth[1] += volume * now;
    }
    memcpy(state[row], density, sizeof density);
  }
}

void sf_dislocations_update(sf_body *body) {
  struct sf_dislocations *self = body->dislocations;
  if (!self) return;
  sf_nye_update(self->nye, body);
#pragma omp parallel for num_threads(body->threads) if (body->group_count > 16)
  for (int g = 0; g < body->group_count; g++) write_group(body, &body->groups[g], self->growths[g]);
  double growth[2] = {0, 0};
  for (int g = 0; g < body->group_count; g++)
    for (int k = 0; k < 2; k++) growth[k] += self->growths[g][k];
  sf_comm_reduce(sf_comm_of(body->model), SF_SUM, growth, 2);
  self->lag = growth[1] > 0 ? fabs(growth[0]) / growth[1] : 0;
}

double sf_dislocations_lag(const sf_body *body) {
  return body->dislocations ? body->dislocations->lag : 0;
}
