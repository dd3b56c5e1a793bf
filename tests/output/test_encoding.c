/* Digits against printf, and compressed blocks against zlib. */
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <zlib.h>

#include "base/random.h"
#include "output/digits.h"
#include "output/vtk/deflate.h"
#include "tests/support/support.h"

static void check_digits(double value, int digits) {
  char ours[4 * SF_DIGITS_SIZE], theirs[sizeof ours];
  const int decimals = 1 + digits % 8;
  const double small = fmod(value, 1e4);
  const long whole = (long)fmod(value, 9e18);
  char *end = sf_put_general(ours, value, digits, ',');
  end = sf_put_scientific(end, value, decimals, ' ');
  end = sf_put_fixed(end, small, decimals, ';');
  sf_put_integer(end, whole, '\0');
  (void)snprintf(theirs, sizeof theirs, "%.*g,%.*e %.*f;%ld", digits, value, decimals, value, decimals, small,
                 whole);
  if (strcmp(ours, theirs) != 0) ck_abort_msg("%a gives %s, not %s", value, ours, theirs);
}

START_TEST(digits_are_those_of_printf) {
  uint64_t seed = 1;
  for (int k = 0; k < 100000; k++) {
    check_digits((sf_uniform(&seed) - 0.5) * pow(10, 120 * sf_uniform(&seed) - 60), 1 + k % 12);
    check_digits(ldexp(floor(4096 * sf_uniform(&seed)), -(k % 13)), 1 + k % 12); /* with many ties */
  }
  const double edges[] = {0, -0.0, 5e-324, -1.7e308, 359.99995};
  for (int digits = 1; digits <= 12; digits++) {
    for (int k = 0; k < SF_COUNT(edges); k++) check_digits(edges[k], digits);
    for (int power = -30; power <= 30; power++)
      for (int k = -20; k <= 20; k++) check_digits(pow(10, power) * (1 + k * pow(10, -digits - 1)), digits);
  }
}
END_TEST

/* From even bytes to nearly all zeros; the steep ones would make the longest codes. */
START_TEST(zlib_inflates_every_block) {
  enum { MOST = 32768 };
  static unsigned char bytes[MOST], packed[MOST + MOST / 4 + 256], back[MOST];
  uint64_t seed = 2;
  for (int k = 0; k < 200; k++) {
    const size_t count = k < 20 ? (size_t)k : MOST - (size_t)k % 7;
    const double breadth = pow(10, 4 * sf_uniform(&seed) - 1);
    for (size_t i = 0; i < count; i++) bytes[i] = (unsigned char)(int)(-breadth * log(1 - sf_uniform(&seed)));
    const size_t length = sf_deflate_bytewise(bytes, count, packed);
    ck_assert_uint_le(length, count * (breadth < 2 ? 0.55 : 1.01) + 200);
    uLongf restored = MOST;
    ck_assert_int_eq(uncompress(back, &restored, packed, length), Z_OK);
    ck_assert_uint_eq(restored, count);
    ck_assert(memcmp(back, bytes, count) == 0);
  }
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("encoding");
  TCase *tests = tcase_create("encoding");
  tcase_add_test(tests, digits_are_those_of_printf);
  tcase_add_test(tests, zlib_inflates_every_block);
  suite_add_tcase(suite, tests);
  return suite;
}
