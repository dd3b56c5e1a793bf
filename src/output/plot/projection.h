/* Lambert's equal-area projection of directions, and the poles that each lattice shows. */
#ifndef SF_OUTPUT_PLOT_PROJECTION_H
#define SF_OUTPUT_PLOT_PROJECTION_H

#include "analysis/ipf.h"

/* Seen from +z, with the equator on the unit circle. `direction` has length 1 and is not -z. */
void sf_project(const double direction[3], double point[2]);
/* For a point no further than √2 from the centre. */
void sf_unproject(const double point[2], double direction[3]);

/* The views of a texture are the pole figures and then the inverse pole figure of the sample's z axis. */
enum { SF_POLE_FIGURES = 3, SF_TEXTURE_VIEWS = SF_POLE_FIGURES + 1 };

typedef struct {
  const char *name;
  int count; /* opposite poles count once */
  double poles[SF_MAX_SYMMETRIES][3];
} sf_pole_family;

typedef struct {
  sf_pole_family families[SF_POLE_FIGURES];
  const char *const *corner_names;
  sf_ipf_key sector;
  sf_matrix symmetries[SF_MAX_SYMMETRIES]; /* sector.count of them */
} sf_pole_set;

/* False if no figures are defined for the lattice's symmetry. */
bool sf_pole_set_of(const sf_lattice *lattice, sf_pole_set *set);

#endif
