/* activity.csv: how much each family of slip and twins shears, in a model that has twins. */
#ifndef SF_OUTPUT_TABLES_ACTIVITY_H
#define SF_OUTPUT_TABLES_ACTIVITY_H

#include "output/file.h"
#include "slipfem/analysis.h"

typedef struct {
  const sf_model *model;
  sf_file file;
  int count;               /* of the families of all materials; 0 if there is no table */
  double *shears, *before; /* accumulated, as means over the body; and at the row before */
  double *row;
  bool has_begun;
} sf_activity_table;

/* A table whose file is open already goes on in it; otherwise it must be zeroed. */
sf_status sf_activity_table_open(sf_activity_table *table, sf_arena *arena, const char *folder,
                                 const sf_model *model, sf_error *error);
/* Notes the state that a run starts or resumes from; later calls do nothing. Both are collective. */
sf_status sf_activity_table_begin(sf_activity_table *table, const sf_increment *increment, sf_error *error);
sf_status sf_activity_table_add(sf_activity_table *table, const sf_increment *increment, sf_error *error);

#endif
