/* Three specimens that follow one seeded path together: a plain one, one that is also turned rigidly, and one
 * whose crystal axes are relabelled. */
#ifndef SF_CONFORMANCE_WALK_H
#define SF_CONFORMANCE_WALK_H

#include <stdint.h>

#include "conformance/specimen.h"

typedef struct {
  const sf_material *material;
  uint64_t random;
  sf_specimen plain, spun, relabelled;
  bool has_symmetry; /* otherwise `relabelled` is not used */
  double scale, rate;
  double warming;                           /* of the last lane, per unit of strain; the others have less */
  sf_matrix flow[SF_LANES], spin[SF_LANES]; /* per unit of strain */
  sf_matrix F[SF_LANES];
  double strain; /* accumulated */

  int leg;
  double left, size; /* the strain of this leg that is still to go, and of an increment */

  /* The increment that is on trial. */
  sf_matrix next_F[SF_LANES];
  double step, dt;
  double temperatures[SF_LANES]; /* prescribed, if the material has one */
} sf_walk;

sf_status sf_walk_begin(const sf_material *material, double duration, sf_arena *arena, sf_walk *self,
                        sf_error *error);
bool sf_walk_is_over(const sf_walk *self);
/* Updates the specimens over the next increment, cut back until all succeed; false if they never do. */
bool sf_walk_try(sf_walk *self);
/* Whether that increment is the last of a leg, after which the path changes its pace or direction. */
bool sf_walk_ends_leg(const sf_walk *self);
void sf_walk_commit(sf_walk *self);

#endif
