/* cycles.csv: the body's loop in each cycle. It also tells fatigue.csv when one ends. */
#ifndef SF_OUTPUT_TABLES_CYCLES_H
#define SF_OUTPUT_TABLES_CYCLES_H

#include "output/tables/fatigue.h"

typedef struct sf_cycle_table {
  const sf_model *model;
  sf_file file;
  sf_cycle_tracker tracker;
  sf_fatigue_table fatigue;
} sf_cycle_table;

/* A table whose file is open already goes on in it; otherwise it must be zeroed. */
sf_status sf_cycle_table_open(sf_cycle_table *table, sf_arena *arena, const char *folder,
                              const sf_grain_table *grains, sf_error *error);
/* For every whole increment; one that comes again is passed over. Collective. */
sf_status sf_cycle_table_add(sf_cycle_table *table, const sf_increment *increment, sf_error *error);
/* The cycle under way; nothing if the case asks for no cycles. It is the same on every rank. */
void sf_cycle_table_archive(sf_cycle_table *table, sf_archive *archive);

#endif
