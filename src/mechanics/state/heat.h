/* The temperatures of the body's points. Elements have the whole model's numbers. */
#ifndef SF_MECHANICS_STATE_HEAT_H
#define SF_MECHANICS_STATE_HEAT_H

#include "mechanics/body.h"

/* Of one crystal, as committed. All zero without a temperature. */
typedef struct {
  double temperature; /* at which its stress holds */
  double rise;        /* by heating */
  sf_matrix strain;   /* ln Fθ, in crystal axes */
} sf_heat;

sf_heat sf_body_heat(const sf_body *body, int element, int point, int member);

/* The largest rise within an element. Collective. */
double sf_body_largest_rise(const sf_body *body, int element);

/* The relative change of stress that the heating of the last update will bring, and that this update has not
 * felt: a mean that is weighted by that heat, since the points that flow set the load. Collective. */
double sf_body_heating_lag(const sf_body *body);

#endif
