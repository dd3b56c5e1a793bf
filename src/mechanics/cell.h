/* The means of a tied mesh, which its cell nodes carry. */
#ifndef SF_MECHANICS_CELL_H
#define SF_MECHANICS_CELL_H

#include "mechanics/equilibrium.h"
#include "model/axes.h"

/* The unknown behind the component ij of the mean F. */
int sf_cell_unknown(const sf_equilibrium *equilibrium, int i, int j);

/* H = mean F - I for some unknowns, or its rate for their rates. */
sf_matrix sf_cell_gradient(const sf_equilibrium *equilibrium, const double *unknowns);

/* The means at the last evaluation, with the slip that is committed: those of the body, or of a periodic cell
 * with its holes. u and `forces` are on this rank's nodes. Collective. */
sf_average sf_mean_state(const sf_equilibrium *equilibrium, const double *u, const double *forces);

/* Sets the supports for a time dt after the unknowns `converged`. The components of L that the step leaves
 * open are taken from `rates`, the unknowns' mean rates over the `last_dt` before; they are 0 if it is NULL.
 */
void sf_follow_velocity_gradient(sf_equilibrium *equilibrium, sf_matrix given, const double *converged,
                                 const double *rates, double last_dt, double dt);

#endif
