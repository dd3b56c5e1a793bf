/* Non-Schmid slip on BCC {110}⟨111⟩: Gröger, Racherla, Bassani and Vitek, Acta Mater. 56 (2008) 5412, and
 * Koester, Ma and Hartmaier, Acta Mater. 60 (2012) 3894. With b = ±d, t = n × b and n' = n/2 − (√3/2) t,
 *   τ± = b·M n + a1 b·M n' + a2 t·M n + a3 (n' × b)·M n' + a4 n·M n + a5 t·M t + a6 b·M b.
 * n' is n turned by 60° about b: for [111](0 1 −1) it is (−1 1 0), as in Gröger's table. */
#include "materials/options/non_schmid.h"

static const sf_parameter parameters[] = {
    {"non_schmid", "the coefficients a1 to a6", SF_COMPONENTS, .low = -2, .high = 2, .components = 6}};

static bool is_along(const double a[3], const double b[3]) {
  return fabs(sf_dot(a, b)) > 1 - 1e-9;
}

/* The sign of n matters, though that of d does not: n must be a rotated image of (0 1 −1) as d is of ±[111].
 * This is 1 if it is, −1 if −n is, and 0 for a system of another family. */
static double handedness_of(const sf_lattice *lattice, const sf_slip_system *system) {
  const double root = 1 / sqrt(3), direction[3] = {root, root, root},
               normal[3] = {0, 1 / SF_SQRT2, -1 / SF_SQRT2};
  sf_matrix rotations[SF_MAX_SYMMETRIES];
  for (int k = lattice->symmetries(rotations); k-- > 0;) {
    double d[3], n[3];
    sf_apply(rotations[k], direction, d);
    sf_apply(rotations[k], normal, n);
    if (is_along(d, system->direction) && is_along(n, system->normal))
      return copysign(1, sf_dot(n, system->normal));
  }
  return 0;
}

void sf_prepare_non_schmid(const sf_material *material, sf_crystal *crystal) {
  for (int g = 0; g < crystal->slip_count; g++)
    crystal->handedness[g] = handedness_of(sf_material_lattice(material), &material->slip.systems[g]);
}

static sf_status check(const sf_material *material, const sf_choice *choice, int family, sf_error *error) {
  (void)choice, (void)family;
  bool any = false;
  for (int g = 0; g < material->slip.count; g++) any |= material->crystal->handedness[g] != 0;
  if (!any || strcmp(sf_material_lattice(material)->descriptor.name, "bcc") != 0)
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
             "'non_schmid' acts on the {110}<111> systems of the lattice bcc, and this material has none; "
             "remove it");
  return SF_OK;
}

void sf_non_schmid_tensors(const sf_constants *constants, int g, sf_tensor *odd, sf_tensor *even) {
  const sf_slip_system *system = &constants->material->slip.systems[g];
  const double handedness = constants->material->crystal->handedness[g], half_root = sqrt(3) / 2;
  sf_real a[7];
  for (int k = 0; k < 6; k++) a[k + 1] = fabs(handedness) * constants->values[SF_NON_SCHMID][k][0];
  double d[3], n[3], t[3];
  for (int i = 0; i < 3; i++) {
    d[i] = copysign(1, handedness) * system->direction[i];
    n[i] = copysign(1, handedness) * system->normal[i];
  }
  for (int i = 0; i < 3; i++) t[i] = n[(i + 1) % 3] * d[(i + 2) % 3] - n[(i + 2) % 3] * d[(i + 1) % 3];
  const sf_real dn = 1 + 0.5 * a[1], tn = a[2] + 0.25 * a[3], nt = -0.75 * a[3], dt = -half_root * a[1],
                tt = a[5] - 0.5 * half_root * a[3], nn = a[4] + 0.5 * half_root * a[3];
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++) {
      odd->m[i][j] = dn * (d[i] * n[j]) + tn * (t[i] * n[j]) + nt * (n[i] * t[j]);
      even->m[i][j] = dt * (d[i] * t[j]) + tt * (t[i] * t[j]) + nn * (n[i] * n[j]) + a[6] * (d[i] * d[j]);
    }
}

const sf_option sf_non_schmid = {
    {"non_schmid", "stresses beside Schmid's that drive {110}<111> slip in BCC", SF_PARAMETERS(parameters)},
    .check = check};
