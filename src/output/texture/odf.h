/* The orientation distribution function, from orientations gathered in cells of the fundamental zone. It does
 * not grow with their number. */
#ifndef SF_OUTPUT_TEXTURE_ODF_H
#define SF_OUTPUT_TEXTURE_ODF_H

#include "output/texture/zone.h"
#include "slipfem/arena.h"

typedef struct {
  const sf_symmetry_group *group;
  int reach[3];       /* the cells on either side of the identity, along each axis */
  double (*cells)[4]; /* Σ weight · quaternion */
  int first, end;     /* all other cells are empty, and their memory is never touched */
  double weight;
} sf_odf;

sf_status sf_odf_start(sf_arena *arena, const sf_symmetry_group *group, sf_odf *odf, sf_error *error);
/* `q` lies in the fundamental zone. */
void sf_odf_add(sf_odf *odf, const double q[4], double weight);

/* Nodes are 2.5° apart, from 0 to 90° in Φ and from 0 to 360° in φ1. */
enum { SF_ODF_QUARTER = 36, SF_ODF_ROWS = SF_ODF_QUARTER + 1, SF_ODF_COLUMNS = 4 * SF_ODF_QUARTER + 1 };

typedef struct {
  double phi2;
  double density[SF_ODF_ROWS][SF_ODF_COLUMNS]; /* in multiples of random */
  double peak;
} sf_odf_section;

/* Fills in sections that have only their φ2. The kernel is as wide as that of the pole figures. If
 * `orthotropic`, the density is the mean over half turns about x, y and z. */
void sf_odf_cut(const sf_odf *odf, bool orthotropic, int count, sf_odf_section sections[]);

#endif
