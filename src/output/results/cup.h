/* cup.csv: the height of the rim of a disc that tools have drawn. */
#ifndef SF_OUTPUT_RESULTS_CUP_H
#define SF_OUTPUT_RESULTS_CUP_H

#include "slipfem/mesh.h"

#define SF_CUP_TABLE "cup.csv"

typedef struct {
  const sf_mesh *mesh;
  const sf_set *centre, *outer;
  const sf_set *known; /* the nodes that have values, those two sets among them */
  double (*values)[4]; /* the displacement comes first */
} sf_cup;

/* Writes nothing for a disc that is still flat. */
sf_status sf_cup_table_write(const char *folder, const sf_cup *cup, sf_arena *scratch, sf_error *error);

#endif
