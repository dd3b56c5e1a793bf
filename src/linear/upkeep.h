/* When to renew a preconditioner: once a digit costs more than it has on average, its making included. */
#ifndef SF_LINEAR_UPKEEP_H
#define SF_LINEAR_UPKEEP_H

#include <math.h>
#include <stdbool.h>

/* Zeroed for a new preconditioner. */
typedef struct {
  double spent, digits; /* Krylov iterations, and digits gained */
  double recent;        /* iterations per digit, over the last few solves */
} sf_upkeep;

/* Records a solve that divided the residual by `gain`. `cost` is that of renewal, in iterations. */
static inline bool sf_is_worn(sf_upkeep *upkeep, double cost, int iterations, double gain) {
  if (iterations == 0) return false;
  const double digits = fmax(log10(gain), 0.1);
  const double weight = upkeep->digits > 0 ? digits / (digits + 4) : 1;
  upkeep->recent += weight * (iterations / digits - upkeep->recent);
  upkeep->spent += iterations;
  upkeep->digits += digits;
  return upkeep->recent > (cost + upkeep->spent) / upkeep->digits;
}

#endif
