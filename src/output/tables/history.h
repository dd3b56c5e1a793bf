/* reactions.csv, average.csv, tools.csv and convergence.csv. */
#ifndef SF_OUTPUT_TABLES_HISTORY_H
#define SF_OUTPUT_TABLES_HISTORY_H

#include "analysis/indenter.h"
#include "mechanics/columns.h"
#include "output/file.h"

typedef struct {
  const sf_model *model;
  sf_file reactions, average, convergence, tools;
  double axis_radius;
  int reaction_columns, tool_columns; /* after the increment and the time */
  double *probe_values, *tool_values;
  sf_indenter *indenters; /* one for each tool */
} sf_tables;

/* Tables whose files are open already go on in them; otherwise they must be zeroed. */
sf_status sf_tables_open(sf_tables *tables, sf_arena *arena, const char *folder, const sf_model *model,
                         sf_error *error);
/* Adds a row to all but convergence.csv, and flushes the tables. Collective. */
sf_status sf_tables_add_increment(sf_tables *tables, const sf_increment *increment, sf_error *error);
sf_status sf_tables_add_iteration(sf_tables *tables, const sf_iteration *iteration, sf_error *error);
sf_status sf_tables_close(sf_tables *tables, sf_error *error);
void sf_tables_abandon(sf_tables *tables);

#endif
