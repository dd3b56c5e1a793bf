/* Slip families against their geometry, worked out by hand. */
#include <math.h>

#include "tests/materials/variants.h"
#include "tests/support/support.h"

#define RATIO 1.587

static sf_choice lattice_named(const char *name) {
  sf_choice lattice = sf_choose(sf_catalog_find(sf_isa_best(), SF_LATTICES, name));
  sf_choice_set(&lattice, "c_over_a", RATIO);
  return lattice;
}

static sf_slip family_named(const char *lattice_name, const char *name) {
  const sf_choice lattice = lattice_named(lattice_name);
  const sf_slip_family *family = ((const sf_lattice *)lattice.descriptor)->families;
  while (strcmp(family->name, name) != 0) family++;
  sf_slip slip = {0};
  sf_add_slip_family(&lattice, family, &slip);
  return slip;
}

static const struct {
  const char *lattice, *name;
  int systems, planes;
} families[] = {{"fcc", "111", 12, 4},        {"bcc", "110", 12, 6},          {"bcc", "112", 12, 12},
                {"bcc", "123", 24, 24},       {"hcp", "basal", 3, 1},         {"hcp", "prismatic", 3, 3},
                {"hcp", "pyramidal-a", 6, 6}, {"hcp", "pyramidal-ca", 12, 6}, {"hcp", "pyramidal-ca2", 6, 6}};

START_TEST(a_family_has_its_orthonormal_systems_plane_by_plane) {
  const sf_slip slip = family_named(families[_i].lattice, families[_i].name);
  int planes = 0;
  ck_assert_int_eq(slip.count, families[_i].systems);
  for (int g = 0; g < slip.count; g++) {
    const sf_slip_system *system = &slip.systems[g];
    ck_assert_double_eq_tol(sf_dot(system->normal, system->normal), 1, 1e-14);
    ck_assert_double_eq_tol(sf_dot(system->direction, system->direction), 1, 1e-14);
    ck_assert_double_eq_tol(sf_dot(system->normal, system->direction), 0, 1e-14);
    planes += g == 0 || fabs(sf_dot(system->normal, system[-1].normal)) < 0.9999;
  }
  ck_assert_int_eq(planes, families[_i].planes);
}
END_TEST

/* The largest Schmid factor, and how many systems have it. */
static void check_schmid(const char *lattice, const char *name, const double axis[3], double factor,
                         int count) {
  const sf_slip slip = family_named(lattice, name);
  for (int g = 0; g < slip.count; g++) {
    const double m = fabs(sf_dot(slip.systems[g].normal, axis) * sf_dot(slip.systems[g].direction, axis)) /
                     sf_dot(axis, axis);
    ck_assert_double_le(m, factor + 1e-14);
    count -= m > factor - 1e-14;
  }
  ck_assert_msg(count == 0, "%s %s: the count is off by %d", lattice, name, count);
}

START_TEST(cubic_schmid_factors) {
  const double edge[3] = {0, 0, 1}, diagonal[3] = {1, 1, 1};
  check_schmid("fcc", "111", edge, 1 / sqrt(6), 8);
  check_schmid("bcc", "110", edge, 1 / sqrt(6), 8);
  check_schmid("bcc", "110", diagonal, 2 / (3 * sqrt(6)), 6);
  check_schmid("bcc", "112", edge, 2 / sqrt(18), 4);
  check_schmid("bcc", "123", edge, 3 / sqrt(42), 8);
}
END_TEST

START_TEST(hexagonal_schmid_factors) {
  const double a[3] = {1, 0, 0}, c[3] = {0, 0, 1}, between[3] = {1, 0, 1}, square = RATIO * RATIO;
  const double first_order = sqrt(3 + 4 * square); /* √3 over this is the cosine from c to {10-11} */
  check_schmid("hcp", "basal", between, 0.5, 1);
  check_schmid("hcp", "basal", c, 0, 3);
  check_schmid("hcp", "prismatic", a, sqrt(3) / 4, 2);
  check_schmid("hcp", "pyramidal-a", a, sqrt(3) / 2 * RATIO / first_order, 4);
  check_schmid("hcp", "pyramidal-ca", c, sqrt(3) / first_order * RATIO / sqrt(1 + square), 12);
  check_schmid("hcp", "pyramidal-ca2", c, RATIO / (1 + square), 6);
}
END_TEST

/* The case and the UMAT check the number of any others. */
START_TEST(default_families_of_a_lattice_fit_together) {
  for (const sf_descriptor *const *entry = sf_catalog(sf_isa_best(), SF_LATTICES); *entry; entry++) {
    int systems = 0, count = 0;
    for (const sf_slip_family *family = ((const sf_lattice *)*entry)->families; family->name; family++) {
      count += family->is_default;
      systems += family->is_default * family_named((*entry)->name, family->name).count;
    }
    ck_assert_int_le(systems, SF_MAX_SYSTEMS);
    ck_assert_int_le(count, SF_MAX_FAMILIES);
  }
}
END_TEST

START_TEST(hexagonal_compliances_are_those_of_the_textbook) {
  const double C11 = 162400, C12 = 92000, C13 = 69000, C33 = 180700, C44 = 46700;
  const double minor = (C11 + C12) * C33 - 2 * C13 * C13, values[] = {C11, C12, C13, C33, C44};
  static const char *const keys[] = {"C11", "C12", "C13", "C33", "C44"};
  sf_variant variant = sf_variant_of_model("corrector");
  variant.names[SF_LATTICES] = "hcp";
  variant.names[SF_MODULI] = "hexagonal";
  sf_material *material = sf_variant_material(variant, sf_isa_best());
  for (int k = 0; k < SF_COUNT(keys); k++) sf_choice_set(&material->choices[SF_MODULI], keys[k], values[k]);
  sf_test_prepare(material);
  ck_assert_double_eq_tol(material->compliance[1][1], (C33 / minor + 1 / (C11 - C12)) / 2, 1e-18);
  ck_assert_double_eq_tol(material->compliance[2][2], (C11 + C12) / minor, 1e-18);
  ck_assert_double_eq_tol(material->compliance[1][2], -C13 / minor, 1e-18);
  ck_assert_double_eq_tol(material->compliance[3][3], 1 / (C11 - C12), 1e-18);
  ck_assert_double_eq_tol(material->compliance[5][5], 1 / (2 * C44), 1e-18);
  ck_assert(sf_moduli_suit_lattice(material));
  sf_material_release(material);
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("lattices");
  TCase *tests = tcase_create("lattices");
  tcase_add_loop_test(tests, a_family_has_its_orthonormal_systems_plane_by_plane, 0, SF_COUNT(families));
  tcase_add_test(tests, cubic_schmid_factors);
  tcase_add_test(tests, hexagonal_schmid_factors);
  tcase_add_test(tests, default_families_of_a_lattice_fit_together);
  tcase_add_test(tests, hexagonal_compliances_are_those_of_the_textbook);
  suite_add_tcase(suite, tests);
  return suite;
}
