/* Elastic and plastic strain. The elastic one is ln Ve, or its infinitesimal counterpart, and the plastic one
 * is what that and the thermal one leave of the whole. */
#ifndef SF_ANALYSIS_STRAINS_H
#define SF_ANALYSIS_STRAINS_H

#include "slipfem/analysis.h"

/* ln V, or the infinitesimal strain. */
sf_matrix sf_total_strain(const sf_model *model, sf_matrix F);

/* One crystal of a point. */
typedef struct {
  double volume;            /* its part of the point's reference volume */
  sf_matrix rotation;       /* of the lattice, now */
  sf_matrix axes;           /* those of the material's law: the same, but in small strain the initial ones */
  sf_matrix strain;         /* elastic, in sample axes */
  sf_matrix thermal_strain; /* likewise */
  double temperature;       /* or 0 */
} sf_lattice_state;

/* Elements have the whole model's numbers, here and below. */
sf_lattice_state sf_lattice_state_of(const sf_body *body, int element, int point, int member);

/* Adds the integral over the element's reference volume, which it returns. */
double sf_integrate_strain(const sf_body *body, int element, sf_strain_part part, sf_matrix *sum);

/* As sf_body_integrate, for any variable of the output. A strain has the components 11, 22, 33, 12, 13, 23.
 */
double sf_integrate_variable(const sf_body *body, int element, const sf_output_variable *variable,
                             double sums[]);

/* The Cauchy stress that the moduli give for that elastic strain, to first order in it. */
sf_matrix sf_lattice_stress(const sf_material *material, const sf_lattice_state *state);

#endif
