#include "output/digits.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { LARGEST_POWER = 22 }; /* that a double holds exactly */

static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

/* At least `count` digits, with a point before the last `decimals`. */
static char *put_digits(char *text, uint64_t number, int count, int decimals) {
  while (count < 19 && number >= (uint64_t)powers[count]) count++;
  char *end = text + count + (decimals > 0), *at = end;
  for (int k = 0; k < count; k++, number /= 10) {
    if (k == decimals && k > 0) *--at = '.';
    *--at = (char)('0' + number % 10);
  }
  return end;
}

static char *put_sign(char *text, bool negative) {
  *text = '-';
  return text + negative;
}

static char *finish(char *end, char after) {
  *end = after;
  return end + 1;
}

/* Rounds |value| · 10^shift. Up to 1e13 the product is good to 0.003, so only a near tie is in doubt. Those
 * are common, as in a volume of 2^-18, and a fused product settles most. */
static bool round_shifted(double value, int shift, uint64_t *number) {
  if (abs(shift) > 2 * LARGEST_POWER) return false;
  const int first = abs(shift) < LARGEST_POWER ? abs(shift) : LARGEST_POWER;
  const double a = powers[first], b = powers[abs(shift) - first];
  const double shifted = shift < 0 ? fabs(value) / a / b : fabs(value) * a * b;
  if (!(shifted < 1e13)) return false;
  *number = (uint64_t)(int64_t)(shifted + 0.5);
  if (fabs(shifted - (double)(int64_t)*number) < 0.495) return true;
  const double below = floor(shifted), excess = fma(fabs(value), a, -(below + 0.5));
  *number = (uint64_t)below;
  *number += excess > 0 || (excess == 0 && *number % 2 == 1);
  return shift == first;
}

/* |value| ≈ number · 10^(exponent + 1 − digits), where number has so many digits, or is 0. */
static bool round_significant(double value, int digits, uint64_t *number, int *exponent) {
  if (!isfinite(value) || digits < 1 || digits > 12) return false;
  int binary;
  (void)frexp(value, &binary);
  *exponent = value == 0 ? 0 : (int)(0.30102999566 * (binary - 1) + 400) - 400; /* right, or one too low */
  if (!round_shifted(value, digits - 1 - *exponent, number)) return false;
  return *number < (uint64_t)powers[digits] || round_shifted(value, digits - 1 - ++*exponent, number);
}

static char *put_exponent(char *text, int exponent) {
  *text++ = 'e';
  *text++ = exponent < 0 ? '-' : '+';
  return put_digits(text, (uint64_t)abs(exponent), 2, 0);
}

char *sf_put_integer(char *text, long value, char after) {
  const uint64_t magnitude = value < 0 ? -(uint64_t)value : (uint64_t)value;
  return finish(put_digits(put_sign(text, value < 0), magnitude, 1, 0), after);
}

char *sf_put_general(char *text, double value, int digits, char after) {
  uint64_t number;
  int exponent;
  if (!round_significant(value, digits, &number, &exponent))
    return finish(text + snprintf(text, SF_DIGITS_SIZE, "%.*g", digits, value), after);
  const bool plain = exponent >= -4 && exponent < digits;
  int decimals = digits - 1 - (plain ? exponent : 0);
  for (; decimals > 0 && number % 10 == 0; decimals--) number /= 10;
  text = put_digits(put_sign(text, signbit(value)), number, decimals + 1, decimals);
  return finish(plain ? text : put_exponent(text, exponent), after);
}

char *sf_put_scientific(char *text, double value, int decimals, char after) {
  uint64_t number;
  int exponent;
  if (!round_significant(value, decimals + 1, &number, &exponent))
    return finish(text + snprintf(text, SF_DIGITS_SIZE, "%.*e", decimals, value), after);
  text = put_digits(put_sign(text, signbit(value)), number, decimals + 1, decimals);
  return finish(put_exponent(text, exponent), after);
}

char *sf_put_fixed(char *text, double value, int decimals, char after) {
  uint64_t number;
  if (!round_shifted(value, decimals, &number))
    return finish(text + snprintf(text, SF_DIGITS_SIZE, "%.*f", decimals, value), after);
  return finish(put_digits(put_sign(text, signbit(value)), number, decimals + 1, decimals), after);
}
