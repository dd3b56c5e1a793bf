/* Lattice strains by reflection, as diffraction sees them. */
#ifndef SF_ANALYSIS_DIFFRACTION_H
#define SF_ANALYSIS_DIFFRACTION_H

#include "slipfem/analysis.h"

typedef struct {
  double strain; /* the mean over the crystals that diffract; 0 if there are none */
  double share;  /* their volume over that of the reflection's materials */
  double volume; /* the latter */
} sf_lattice_strain;

/* One for each of the model's reflections. Collective. */
sf_status sf_lattice_strains(const sf_body *body, sf_lattice_strain strains[], sf_error *error);

#endif
