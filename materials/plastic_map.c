#include "materials/plastic_map.h"

/* A scalar with its derivatives by p and q. */
typedef struct {
  sf_real value, by_p, by_q;
} dual;

static void take_invariants(const sf_tensor *A, sf_plastic_map *map, sf_real *p, sf_real *q) {
  map->A = *A;
  map->square = sf_times(*A, *A);
  *p = 0.5 * (map->square.m[0][0] + map->square.m[1][1] + map->square.m[2][2]);
  *q = sf_det(*A);
}

SF_INLINE sf_tensor polynomial(const sf_plastic_map *map, sf_real a0, sf_real a1, sf_real a2) {
  return sf_plus(sf_plus(sf_spherical(a0), a1, map->A), a2, map->square);
}

static void assemble(const dual a[3], sf_plastic_map *map) {
  SF_EACH (i, 3) map->a[i] = a[i].value;
  map->X = polynomial(map, a[0].value, a[1].value, a[2].value);
  map->by_p = polynomial(map, a[0].by_p, a[1].by_p, a[2].by_p);
  map->by_q = polynomial(map, a[0].by_q, a[1].by_q, a[2].by_q);
}

/* Enough terms for |A|^k/k! to fall below round-off. */
static int term_count(const sf_tensor *A) {
  const sf_real norm = sf_sqrt(sf_contract(*A, *A));
  sf_real term = sf_all(1);
  int count = 0;
  while (count < 60 && sf_any(term > 1e-17)) term *= norm * (1.0 / ++count);
  return count + 1;
}

/* Horner's rule on the Taylor series, X ← I + A X/k, carried out on the three coefficients. */
void sf_exponential_map(const sf_tensor *A, sf_plastic_map *map) {
  sf_real p, q;
  take_invariants(A, map, &p, &q);
  dual a[3] = {{.value = sf_all(1)}};
  for (int k = term_count(A); k > 0; k--) {
    const double share = 1.0 / k;
    const dual low = a[0], middle = a[1], high = a[2];
    a[0] = (dual){1 + share * q * high.value, share * q * high.by_p, share * (q * high.by_q + high.value)};
    a[1] = (dual){share * (low.value + p * high.value), share * (low.by_p + p * high.by_p + high.value),
                  share * (low.by_q + p * high.by_q)};
    a[2] = (dual){share * middle.value, share * middle.by_p, share * middle.by_q};
  }
  assemble(a, map);
}

/* det(I + A) = 1 − p + q. Slips so large that it is not positive give NaN, which fails the point. */
void sf_linear_map(const sf_tensor *A, sf_plastic_map *map) {
  sf_real p, q;
  take_invariants(A, map, &p, &q);
  const sf_real determinant = 1 - p + q;
  const sf_real scale = sf_select(determinant > 0, sf_power(determinant, -1.0 / 3), sf_all(NAN));
  const dual a = {scale, scale / (3 * determinant), -scale / (3 * determinant)};
  assemble((const dual[]){a, a, {.value = sf_all(0)}}, map);
}
