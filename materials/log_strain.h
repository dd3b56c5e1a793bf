/* Logarithmic strain E = ½ ln C, and the geometric mapping between its stress T and the second Piola stress.
 */
#ifndef SF_MATERIALS_LOG_STRAIN_H
#define SF_MATERIALS_LOG_STRAIN_H

#include "materials/slice.h"

typedef struct {
  sf_spectrum C;
  sf_real logs[3]; /* of its eigenvalues */
} sf_log_strain;

/* Returns E of C = FᵀF. */
sf_mandel sf_log_strain_of(const sf_tensor *F, sf_log_strain *strain);

/* U = exp E. */
sf_tensor sf_stretch_of(const sf_mandel *E);

/* Turns the slice's answer from T and dT/dE into S and dS/dA, and pulls it back with B. Fails a point whose
 * stretches lie too far apart for that. */
void sf_map_to_second_piola(const sf_log_strain *strain, const sf_tensor *B, sf_slice *slice);

/* T = dΨ/dE and dT/dE, whichever strain the material's energy is written in. */
void sf_log_response(const sf_constants *constants, const sf_mandel *E, sf_mandel *T, sf_map *tangent);

#endif
