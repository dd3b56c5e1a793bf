/* One point in the first lane of a batch, and its translation from and to Abaqus's arrays. */
#ifndef SF_UMAT_POINT_H
#define SF_UMAT_POINT_H

#include "materials/slip/crystal.h"

/* STATEV: two outputs, then the model's own state. */
enum { SF_STATEV_BUNGE, SF_STATEV_RESISTANCE = 3, SF_STATEV_STATE };

/* Slip, work, Fp⁻¹ and stress; then each system has at most a resistance, a slip, a variable of the hardening
 * law and a back stress, and each twin a fraction, a resistance and a shear. The options have a few more. */
enum { SF_UMAT_MAX_STATE = 1 + 1 + 9 + 6 + 4 * SF_MAX_SYSTEMS + 3 * SF_MAX_TWINS + 16 };

typedef struct {
  const sf_material *material;
  sf_matrix F;
  double dt, temperature; /* the latter at the end; 0 for a material without one */
  double state[SF_UMAT_MAX_STATE][SF_LANES], trial[SF_UMAT_MAX_STATE][SF_LANES];
  double stress[6][SF_LANES], tangent[36][SF_LANES];
} sf_umat_point;

/* Whether these STATEV have yet to see an increment. */
static inline bool sf_umat_is_virgin(const double statev[]) {
  return statev[SF_STATEV_RESISTANCE] == 0;
}

/* Takes the state from STATEV, or makes the virgin one. `bunge` are the angles of PROPS. */
sf_status sf_umat_load(sf_umat_point *point, const double statev[], const double bunge[3], sf_error *error);
/* An absurdly distorted point counts as unconverged. */
sf_point_status sf_umat_update(sf_umat_point *point);
/* Of the increment, per reference volume. */
double sf_umat_dissipation(const sf_umat_point *point);
/* Abaqus keeps STATEV only if the increment converges, so the trial state is made a committed one here. */
void sf_umat_store_state(sf_umat_point *point, double statev[], double *sse, double *spd);
/* The first `count` components of the Cauchy stress, and as many rows and columns of its tangent, unless that
 * is NULL. */
void sf_umat_store_response(const sf_umat_point *point, int count, double stress[], double ddsdde[]);
/* The elastic moduli in crystal axes, so that a failed call still returns a stiffness that can be assembled.
 */
void sf_umat_store_moduli(const sf_material *material, int count, double ddsdde[]);

#endif
