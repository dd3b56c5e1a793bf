/* The shares of a texture that lie near the standard components and fibres of a sheet, rolled along x with
 * its normal along z, and its Kearns factors. */
#ifndef SF_OUTPUT_TEXTURE_COMPONENTS_H
#define SF_OUTPUT_TEXTURE_COMPONENTS_H

#include "output/plot/projection.h"
#include "output/texture/zone.h"

enum { SF_NEAR_DEGREES = 15, SF_MOST_COMPONENTS = 8, SF_MOST_SECTIONS = 3, SF_MOST_IDEALS = 512 };

/* What is customary for a lattice. */
typedef struct {
  struct {
    const char *name; /* NULL after the last */
    double bunge[3];
  } components[SF_MOST_COMPONENTS + 1];
  const char *directions[SF_POLE_FIGURES];     /* of the pole figures' families */
  const char *fibre_names[SF_POLE_FIGURES][3]; /* of each along x, y and z, or NULL */
  int section_count;
  double sections[SF_MOST_SECTIONS]; /* φ2 */
  bool has_beta_fibre;               /* through the first three components */
  bool has_kearns_factors;
} sf_texture_custom;

typedef struct {
  const sf_texture_custom *custom;
  const sf_pole_set *set;
  sf_symmetry_group group;
  int component_count, variant_counts[SF_MOST_COMPONENTS];
  /* The equivalents that come near the fundamental zone: those of component c start at first[c]. The points
   * of the β fibre follow as if they were one more component. */
  int first[SF_MOST_COMPONENTS + 2];
  double ideals[SF_MOST_IDEALS][4];
} sf_component_set;

void sf_component_set_of(const sf_lattice *lattice, const sf_pole_set *set, sf_component_set *result);

/* Sums of weights; zeroed at first. */
typedef struct {
  double weight;
  double near[SF_MOST_COMPONENTS], nearest[SF_MOST_COMPONENTS]; /* the second counts no crystal twice */
  double fibres[SF_POLE_FIGURES][3], beta_fibre, kearns[3];
} sf_component_sums;

/* `q` is the equivalent of R in the fundamental zone. */
void sf_components_add(const sf_component_set *set, sf_component_sums *sums, const sf_matrix *R,
                       const double q[4], double weight);

/* The shares of a random texture. */
double sf_random_component_share(const sf_component_set *set, int component);
double sf_random_fibre_share(const sf_component_set *set, int family);

#endif
