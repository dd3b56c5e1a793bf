/* A plug-in's material. It sees F in its own axes and gives Cauchy's stress there; the elements want S and
 * dS/dA in sample axes. */
#include "materials/plugin/adapters.h"

const sf_variable sf_plugin_model_variables[SF_PLUGIN_OWN_VARIABLES] = {
    [SF_PLUGIN_ORIENTATION] = {"R", "the initial orientation", 9, .internal = true},
    [SF_PLUGIN_OLD_F] = {"old_F", "F at the start of the increment", 9, .internal = true}};

_Static_assert((int)SF_PLUGIN_OWN_VARIABLES + SLIPFEM_PLUGIN_MAX_VARIABLES <= SF_MAX_VARIABLES,
               "a material has room for them all");

typedef struct {
  const slipfem_plugin_material *own;
  bool small_strain;
  int orientation_row, old_F_row, own_row;
  double dt, stiffness, old_temperature;
  double parameters[SF_PLUGIN_VALUES];
  sf_matrix R, old_F;
  double old_state[SLIPFEM_PLUGIN_MAX_STATE];
} point;

typedef struct {
  slipfem_plugin_response response;
  sf_matrix S;
  double state[SLIPFEM_PLUGIN_MAX_STATE];
} answer;

static sf_matrix transformed(sf_matrix B, sf_matrix a) {
  return sf_product(sf_product(B, a), sf_transpose(B));
}

/* F, or a change of it, as the plug-in sees it. */
static sf_matrix in_own_axes(const point *self, sf_matrix F) {
  if (self->small_strain) F = sf_scaled(0.5, sf_sum(F, 1, sf_transpose(F)));
  return transformed(sf_transpose(self->R), F);
}

/* J F⁻¹ σ F⁻ᵀ, for a σ in the material's axes. */
static sf_matrix pulled_back(const point *self, sf_matrix F, sf_matrix stress) {
  if (self->small_strain) return transformed(self->R, stress);
  return sf_scaled(sf_determinant(F), transformed(sf_product(sf_inverse(F), self->R), stress));
}

/* Turning I, rather than F − I, would leave its round-off as a strain. */
static void hand_over(const point *self, sf_matrix F, double target[3][3]) {
  const sf_matrix own = sf_sum(sf_identity(), 1, in_own_axes(self, sf_sum(F, -1, sf_identity())));
  memcpy(target, own.m, sizeof own.m);
}

/* This and the functions below return NULL, or what the material did wrong. */
static const char *respond(const point *self, sf_matrix F, answer *result) {
  slipfem_plugin_point input = {.parameters = self->parameters,
                                .old_state = self->old_state,
                                .dt = self->dt,
                                .small_strain = self->small_strain,
                                .old_temperature = self->old_temperature,
                                .temperature = self->parameters[SLIPFEM_PLUGIN_TEMPERATURE]};
  hand_over(self, self->old_F, input.old_F);
  hand_over(self, F, input.F);
  memcpy(result->state, self->old_state, (size_t)self->own->state_size * sizeof(double));
  result->response = (slipfem_plugin_response){.state = result->state};
  if (self->own->update(&input, &result->response) != SLIPFEM_PLUGIN_DONE) return "asks for a cut-back";
  for (int k = 0; k < self->own->state_size; k++)
    if (!isfinite(result->state[k])) return "gives a state that is not finite";
  sf_matrix stress;
  memcpy(stress.m, result->response.stress, sizeof stress.m);
  const double size = sf_norm(stress);
  if (!isfinite(size)) return "gives a stress that is not finite";
  if (sf_norm(sf_sum(stress, -1, sf_transpose(stress))) > 1e-6 * size + 1e-12 * self->stiffness)
    return "gives a stress that is not symmetric";
  result->S = pulled_back(self, F, stress);
  return NULL;
}

/* The change of S that the plug-in's dσ/dF implies. */
static sf_matrix chain_rule(const point *self, sf_matrix F, const answer *at, sf_matrix dF) {
  const sf_matrix own = in_own_axes(self, dF);
  sf_matrix change = {{{0}}};
  for (int i = 0; i < 9; i++)
    for (int k = 0; k < 9; k++)
      change.m[i / 3][i % 3] += at->response.tangent[i / 3][i % 3][k / 3][k % 3] * own.m[k / 3][k % 3];
  change = pulled_back(self, F, change);
  if (self->small_strain) return change;
  const sf_matrix B = sf_product(sf_inverse(F), dF), BS = sf_product(B, at->S);
  change = sf_sum(change, B.m[0][0] + B.m[1][1] + B.m[2][2], at->S);
  return sf_sum(change, -1, sf_sum(BS, 1, sf_transpose(BS)));
}

/* The step is well below the strain over which a metal yields, and leaves round-off near 1e-9. */
static const char *difference(const point *self, sf_matrix F, sf_matrix dF, sf_matrix *change) {
  const double h = 1e-7;
  answer near;
  *change = (sf_matrix){{{0}}};
  for (int side = -1; side <= 1; side += 2) {
    const char *fault = respond(self, sf_sum(F, side * h, dF), &near);
    if (fault) return fault;
    *change = sf_sum(*change, side / (2 * h), near.S);
  }
  return NULL;
}

static const char *respond_with_tangent(const point *self, sf_matrix F, answer *result,
                                        double (*tangent)[6]) {
  const char *fault = respond(self, F, result);
  if (fault) return fault;
  const sf_matrix lift = self->small_strain ? sf_identity() : sf_transpose(sf_inverse(F)); /* dF = F⁻ᵀ dA */
  for (int j = 0; j < 6; j++) {
    double column[6] = {0};
    column[j] = 1;
    const sf_matrix dF = sf_product(lift, sf_from_mandel(column));
    sf_matrix change;
    if (self->own->gives_tangent)
      change = chain_rule(self, F, result, dF);
    else
      fault = difference(self, F, dF, &change);
    if (fault) return fault;
    if (!isfinite(sf_norm(change))) return "gives a tangent that is not finite";
    sf_to_mandel(change, column);
    for (int i = 0; i < 6; i++) tangent[i][j] = column[i];
  }
  return NULL;
}

static void set_up(const sf_material *material, double dt, point *self) {
  const sf_choice *choice = &material->choices[SF_MODELS];
  self->own = sf_adapter_of(choice->descriptor)->material;
  self->small_strain = material->small_strain;
  self->orientation_row = sf_row(material, SF_PLUGIN_ORIENTATION);
  self->old_F_row = sf_row(material, SF_PLUGIN_OLD_F);
  self->own_row = self->old_F_row + sf_plugin_model_variables[SF_PLUGIN_OLD_F].count;
  self->dt = dt;
  self->stiffness = material->moduli[0][0];
  self->old_temperature = material->temperature;
  sf_family_parameters(choice, 0, material->temperature, self->parameters);
}

static void make_virgin(const sf_material *material, point *self) {
  set_up(material, 1, self);
  self->R = self->old_F = sf_identity();
  memset(self->old_state, 0, (size_t)self->own->state_size * sizeof(double));
  if (self->own->init) self->own->init(self->parameters, self->old_state);
}

/* The solver scales its round-off by the moduli, which are here the tangent at rest. A slight shear then
 * shows a stress of which only half was filled in. */
static const char *find_moduli(point *self, sf_material *material) {
  const sf_matrix sheared = {{{1, 1e-5, 2e-5}, {1e-5, 1, 3e-5}, {2e-5, 3e-5, 1}}};
  answer result;
  self->stiffness = INFINITY;
  const char *fault = respond_with_tangent(self, sf_identity(), &result, material->moduli);
  if (fault) return fault;
  self->stiffness = material->moduli[0][0];
  if (self->stiffness <= 0) return "has no positive stiffness";
  return respond(self, sheared, &result);
}

sf_status sf_plugin_model_prepare(sf_material *material, sf_kind *culprit, sf_error *error) {
  (void)culprit;
  point self;
  set_up(material, 1, &self);
  const char *name = self.own->about.name;
  if (self.own->kinematics ==
      (self.small_strain ? SLIPFEM_PLUGIN_FINITE_STRAIN : SLIPFEM_PLUGIN_SMALL_STRAIN))
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE, "the model '%s' is written only for 'analysis: %s'; set that",
             name, self.small_strain ? "finite-strain" : "small-strain");
  SF_TRY(sf_plugin_check(&self.own->about, self.parameters, error));
  make_virgin(material, &self);
  const char *fault = find_moduli(&self, material);
  if (fault)
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
             "the model '%s' %s at or near rest; check its values, and its update in the plug-in", name,
             fault);
  return SF_OK;
}

void sf_plugin_model_init(const sf_material *material, sf_matrix orientation, double (*state)[SF_LANES],
                          int lane) {
  point self;
  make_virgin(material, &self);
  sf_set_lane_matrix(state + self.orientation_row, lane, orientation);
  sf_set_lane_matrix(state + self.old_F_row, lane, sf_identity());
  sf_to_lane(self.own->state_size, self.old_state, state + self.own_row, lane);
}

bool sf_plugin_model_update(const sf_material *material, sf_plugin_update *update, sf_batch *batch,
                            int lane) {
  point self;
  set_up(material, update->dt, &self);
  memcpy(self.parameters, update->parameters, sizeof self.parameters);
  self.old_temperature = update->old_temperature;
  self.R = sf_lane_matrix(batch->state + self.orientation_row, lane);
  self.old_F = sf_lane_matrix(batch->state + self.old_F_row, lane);
  sf_from_lane(self.own->state_size, batch->state + self.own_row, lane, self.old_state);

  answer result;
  if (respond_with_tangent(&self, update->F, &result, update->tangent)) return false;

  sf_to_mandel(result.S, update->stress);
  sf_set_lane_matrix(batch->trial + self.orientation_row, lane, self.R);
  sf_set_lane_matrix(batch->trial + self.old_F_row, lane, update->F);
  sf_to_lane(self.own->state_size, result.state, batch->trial + self.own_row, lane);
  return true;
}
