/* Whether sparse homogeneous equations on blocks of six unknowns have a solution other than zero. */
#ifndef SF_MODEL_CONDITIONS_NORMAL_EQUATIONS_H
#define SF_MODEL_CONDITIONS_NORMAL_EQUATIONS_H

#include "base/index.h"

typedef struct {
  double m[6][6];
} sf_block;

/* An equation's coefficients for one block, of a size up to about 1. */
typedef struct {
  int block;
  double factors[6];
} sf_term;

typedef struct {
  int count, link_count, most_links;
  struct sf_block_row *rows;
  struct sf_block_link *links;
  sf_index by_pair;
  int *queue, *neighbours;
  double work_left; /* in products of blocks */
} sf_normal_equations;

enum { SF_NONE_FREE = -1, SF_UNDECIDED = -2 };

/* The equations may couple up to `pairs` pairs of blocks. */
sf_status sf_normal_equations_create(sf_arena *arena, int count, size_t pairs, sf_normal_equations *system,
                                     sf_error *error);
/* No two terms may have the same block. */
void sf_add_equation(sf_normal_equations *system, const sf_term terms[], int count);
/* Whether the equations so far would hold a block at zero if all others were. */
bool sf_block_is_held(const sf_normal_equations *system, int block);
/* A block that some solution moves; one from `late` on only if every solution moves one of those.
 * SF_UNDECIDED if that would take more than linear time. Uses the system up. */
int sf_find_free_block(sf_normal_equations *system, int late);

#endif
