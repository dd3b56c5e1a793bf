/* orientations.csv: the lattice orientation of every integration point, or of each member of its aggregate.
 */
#ifndef SF_OUTPUT_ORIENTATIONS_H
#define SF_OUTPUT_ORIENTATIONS_H

#include "output/file.h"
#include "slipfem/analysis.h"

#define SF_ORIENTATIONS_SIGNATURE "time,element,point,"

typedef struct {
  const sf_model *model;
  int threads;
  bool crystals_only; /* so that an elastic tool or matrix does not count in a texture */
  bool with_material; /* in a last column */
  sf_file file;
  struct sf_element_rows *batch;
} sf_orientations;

/* A table whose file is open already goes on in it; otherwise it must be zeroed. */
sf_status sf_orientations_open(sf_orientations *table, sf_arena *arena, const char *folder,
                               const sf_model *model, int threads, sf_error *error);
sf_status sf_orientations_add(sf_orientations *table, const sf_increment *increment, sf_error *error);

#endif
