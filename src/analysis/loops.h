/* The loop of the body's mean stress against its mean strain. */
#ifndef SF_ANALYSIS_LOOPS_H
#define SF_ANALYSIS_LOOPS_H

#include "analysis/cycles.h"

/* The quantities that it follows, which are the first of a cycle's. */
enum { SF_LOOP_QUANTITIES = 39 };

typedef struct {
  int component; /* 11 to 23: that with the largest range of stress times range of strain */
  double peak_stress, valley_stress, strain_range, plastic_strain_range; /* with engineering shears */
  double energy;                                                         /* the plastic work, per volume */
  double area;                                                           /* ∮ P : dF by trapezoids */
  double peak_mises;
} sf_loop;

/* `before` has the values of the increment before, or zeros. Collective. */
sf_status sf_loop_measure(const sf_model *model, const sf_increment *increment, const double before[],
                          double now[], sf_error *error);
sf_loop sf_loop_of(const sf_cycle *cycle);

#endif
