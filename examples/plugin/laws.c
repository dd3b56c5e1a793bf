/* A plug-in with a flow law, a hardening law and a material. Copy it, and keep the part that you need.
 *
 *   cc -O2 -shared -fPIC $(pkg-config --cflags slipfem) laws.c -o laws.so -lm
 *   slipfem check case.yaml --plugin laws.so --tangent
 *   slipfem run case.yaml --plugin laws.so
 *
 * In a checkout, -I../../include takes the place of the call of pkg-config. No part gives a derivative, an
 * inverse or a tangent: slipfem works them out. slipfem/plugin.h says how to add yours, for speed. */
#include <slipfem/plugin.h>
#include <stddef.h>

/* ---- A flow law: the slip rate is reference_rate (sinh(alpha x)/sinh(alpha))^exponent ---- */

enum { REFERENCE_RATE, ALPHA, EXPONENT };

static const slipfem_plugin_parameter sinh_parameters[] = {
    [REFERENCE_RATE] = {"reference_rate", "slip rate at which the stress equals the resistance",
                        SLIPFEM_POSITIVE},
    [ALPHA] = {"alpha", "the larger, the sooner the power law gives way to an exponential", SLIPFEM_POSITIVE,
               .optional = true, .fallback = 1},
    [EXPONENT] = {"exponent", "stress exponent at low stress", .low = 1, .high = 100},
};

/* x is the resolved stress over the resistance. */
static double sinh_rate(const double p[], double x) {
  return p[REFERENCE_RATE] * pow(sinh(p[ALPHA] * x) / sinh(p[ALPHA]), p[EXPONENT]);
}

/* ---- A hardening law: under single slip, the resistance is initial (1 + slip/offset)^power ---- */

enum { INITIAL, OFFSET, POWER, COPLANAR, LATENT };

static const slipfem_plugin_parameter swift_parameters[] = {
    [INITIAL] = {"initial", "slip resistance before any slip", SLIPFEM_POSITIVE},
    [OFFSET] = {"offset", "slip over which hardening sets in", SLIPFEM_POSITIVE},
    [POWER] = {"power", "hardening exponent", .low = 0, .high = 1},
    [COPLANAR] = SLIPFEM_COPLANAR,
    [LATENT] = SLIPFEM_LATENT(1),
};

/* The slope is taken at the middle of the increment, at the slip that all systems have accumulated. */
static void swift_harden(const slipfem_plugin_crystal *crystal, const slipfem_plugin_step *step,
                         double resistance[]) {
  const slipfem_plugin_row *p = crystal->parameters;
  double total = step->old_total_slip;
  for (int j = 0; j < crystal->count; j++) total += step->slip[j] / 2;
  for (int g = 0; g < crystal->count; g++) {
    const double slope =
        p[INITIAL][g] * p[POWER][g] / p[OFFSET][g] * pow(1 + total / p[OFFSET][g], p[POWER][g] - 1);
    resistance[g] = step->old_resistance[g];
    for (int j = 0; j < crystal->count; j++)
      resistance[g] += slope * crystal->interaction[g][j] * step->slip[j];
  }
}

/* ---- A material: von Mises plasticity with linear hardening, by radial return in Green's strain ----
 * That suits rotations of any size, but strains of only a few per cent. */

enum { YOUNG, POISSON, YIELD, MODULUS };
enum { EQUIVALENT_STRAIN, PLASTIC_STRAIN, STATE_SIZE = PLASTIC_STRAIN + 9 };

static const slipfem_plugin_parameter mises_parameters[] = {
    [YOUNG] = {"E", "Young's modulus", SLIPFEM_POSITIVE},
    [POISSON] = {"nu", "Poisson's ratio", .low = -1, .high = 0.5, .above_low = true, .below_high = true},
    [YIELD] = {"yield", "initial yield stress", SLIPFEM_POSITIVE},
    [MODULUS] = {"modulus", "slope of the yield stress over plastic strain", SLIPFEM_NOT_NEGATIVE,
                 .optional = true},
};

static const char *mises_check(const double p[]) {
  return p[YIELD] < p[YOUNG] ? NULL : "'yield' must be below 'E'; give both in one unit";
}

/* Returns the trace of the strain, and leaves its elastic deviator. */
static double trial_strain(const slipfem_plugin_point *point, double deviator[3][3]) {
  const double(*F)[3] = point->F;
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++) {
      const double C = F[0][i] * F[0][j] + F[1][i] * F[1][j] + F[2][i] * F[2][j];
      deviator[i][j] = (C - (i == j)) / 2 - point->old_state[PLASTIC_STRAIN + 3 * i + j];
    }
  const double trace = deviator[0][0] + deviator[1][1] + deviator[2][2];
  for (int i = 0; i < 3; i++) deviator[i][i] -= trace / 3;
  return trace;
}

/* Adds F S F^T / det F to `stress`. */
static void push_forward(const double F[3][3], double S[3][3], double stress[3][3]) {
  double J = 0;
  for (int i = 0; i < 3; i++)
    J += F[0][i] * (F[1][(i + 1) % 3] * F[2][(i + 2) % 3] - F[1][(i + 2) % 3] * F[2][(i + 1) % 3]);
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++)
      for (int k = 0; k < 3; k++)
        for (int l = 0; l < 3; l++) stress[i][j] += F[i][k] * S[k][l] * F[j][l] / J;
}

static slipfem_plugin_outcome mises_update(const slipfem_plugin_point *point,
                                           slipfem_plugin_response *response) {
  const double *p = point->parameters;
  const double G = p[YOUNG] / (2 + 2 * p[POISSON]), K = p[YOUNG] / (3 - 6 * p[POISSON]);
  double deviator[3][3], S[3][3], square = 0;
  const double dilatation = trial_strain(point, deviator);
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++) square += deviator[i][j] * deviator[i][j];

  const double trial = 2 * G * sqrt(1.5 * square);
  const double excess = trial - p[YIELD] - p[MODULUS] * point->old_state[EQUIVALENT_STRAIN];
  const double flow = excess > 0 ? excess / (3 * G + p[MODULUS]) : 0;
  if (flow > 0.01) return SLIPFEM_PLUGIN_CUT_BACK; /* a longer step would cut the corners of the path */

  const double share = flow > 0 ? 3 * G * flow / trial : 0; /* of the deviator, that turns plastic */
  response->state[EQUIVALENT_STRAIN] += flow;
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++) {
      response->state[PLASTIC_STRAIN + 3 * i + j] += share * deviator[i][j];
      S[i][j] = 2 * G * (1 - share) * deviator[i][j] + (i == j) * K * dilatation;
    }
  push_forward(point->F, S, response->stress);
  return SLIPFEM_PLUGIN_DONE;
}

/* ---- The table that slipfem looks for. Leave out the lists that you do not need. ---- */

static const slipfem_plugin_flow_law flow_laws[] = {{
    .about = {"sinh", "a power of the hyperbolic sine", .parameters = SLIPFEM_LIST(sinh_parameters)},
    .rate = sinh_rate,
}};

static const slipfem_plugin_hardening_law hardening_laws[] = {{
    .about = {"swift", "a power of the accumulated slip", .parameters = SLIPFEM_LIST(swift_parameters)},
    .harden = swift_harden,
}};

static const slipfem_plugin_material materials[] = {{
    .about = {"von-mises", "isotropic plasticity with linear hardening",
              .parameters = SLIPFEM_LIST(mises_parameters), .check = mises_check},
    .state_size = STATE_SIZE,
    .update = mises_update,
}};

const slipfem_plugin_table slipfem_plugin = {
    .version = SLIPFEM_PLUGIN_VERSION,
    .materials = SLIPFEM_LIST(materials),
    .flow_laws = SLIPFEM_LIST(flow_laws),
    .hardening_laws = SLIPFEM_LIST(hardening_laws),
};

/* ---- Optional: names for the state, in its order, which a case can list in output.variables ---- */

static const slipfem_plugin_variable variables[] = {
    {"von-mises", "equivalent_strain", "accumulated equivalent plastic strain", 1},
    {"von-mises", "plastic_strain", "plastic part of Green's strain, by rows", 9},
};

const slipfem_plugin_variable_table slipfem_plugin_variables = {SLIPFEM_LIST(variables)};
