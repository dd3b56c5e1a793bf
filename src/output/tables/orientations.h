/* orientations.csv: the lattice orientation of every integration point, or of each member of its aggregate.
 */
#ifndef SF_OUTPUT_TABLES_ORIENTATIONS_H
#define SF_OUTPUT_TABLES_ORIENTATIONS_H

#include "output/file.h"
#include "output/tables/member_rows.h"

#define SF_ORIENTATIONS_SIGNATURE "time,element,point,"

typedef struct {
  const sf_model *model;
  int threads;
  sf_row_order order;
  bool with_material; /* in a last column */
  sf_file file;
} sf_orientations;

/* A table whose file is open already goes on in it; otherwise it must be zeroed. */
sf_status sf_orientations_open(sf_orientations *table, sf_arena *arena, const char *folder,
                               const sf_model *model, int threads, sf_error *error);
/* Collective. */
sf_status sf_orientations_add(sf_orientations *table, const sf_increment *increment, sf_error *error);

#endif
