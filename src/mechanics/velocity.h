/* A step that prescribes the mean velocity gradient L: its supports on the cell nodes get new values for each
 * increment. */
#ifndef SF_MECHANICS_VELOCITY_H
#define SF_MECHANICS_VELOCITY_H

#include "mechanics/equilibrium.h"

/* Sets the supports for a time dt after the unknowns `converged`. The components of L that the step leaves
 * open are taken from `rates`, the unknowns' mean rates over the `last_dt` before; they are 0 if it is NULL.
 */
void sf_follow_velocity_gradient(sf_equilibrium *equilibrium, sf_matrix given, const double *converged,
                                 const double *rates, double last_dt, double dt);

#endif
