/* The cell of a tessellation that holds a point. */
#ifndef SF_MODEL_MICROSTRUCTURE_CELL_FINDER_H
#define SF_MODEL_MICROSTRUCTURE_CELL_FINDER_H

#include "input/neper/neper.h"
#include "model/nearest.h"

typedef struct {
  double low[3], high[3];
} sf_bounds;

typedef struct {
  const sf_tessellation *cells;
  sf_bounds whole, *boxes; /* around all the cells, and around each */
  int divisions[3];        /* of the whole, into bins */
  int *first, *members;    /* the cells whose boxes reach into each bin */
  double (*centres)[3];
  sf_seed_tree tree; /* of the centres */
  double nudge[3];
  int last; /* the cell last found, which is tried first */
} sf_cell_finder;

sf_status sf_cell_finder_create(sf_arena *arena, const sf_tessellation *cells, sf_cell_finder *finder,
                                sf_error *error);
/* -1 if there is none. Periodic cells repeat without end, and plane ones are columns along z. */
int sf_find_cell(sf_cell_finder *finder, const double x[3]);
/* For a point in no cell: the first on the way to the nearest centre. */
int sf_find_cell_near(sf_cell_finder *finder, const double x[3]);

#endif
