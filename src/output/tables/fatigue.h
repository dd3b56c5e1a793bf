/* fatigue.csv: the indicators of each crystal in each cycle. Every rank follows them all, for the frames. */
#ifndef SF_OUTPUT_TABLES_FATIGUE_H
#define SF_OUTPUT_TABLES_FATIGUE_H

#include "analysis/fatigue.h"
#include "output/tables/grains.h"

enum { SF_FATIGUE_FIELDS = 3 };

extern const char *const sf_fatigue_fields[SF_FATIGUE_FIELDS];

typedef struct {
  const sf_grain_table *grains;
  sf_file file;
  int crystal_count;
  struct sf_fatigue_row *rows, **ranking;
  size_t *first; /* of each grain's quantities among a cycle's, and the end */
  /* Of each grain in the latest whole cycle; for an aggregate, the largest among its members. */
  double (*fields)[SF_FATIGUE_FIELDS];
} sf_fatigue_table;

/* A table whose file is open already goes on in it; otherwise it must be zeroed. Its quantities follow the
 * `count` that a cycle has so far, and are added to that. */
sf_status sf_fatigue_table_open(sf_fatigue_table *table, sf_arena *arena, const char *folder,
                                const sf_grain_table *grains, size_t *count, sf_error *error);
/* Collective. */
sf_status sf_fatigue_table_measure(const sf_fatigue_table *table, const sf_body *body, double now[],
                                   sf_error *error);
sf_status sf_fatigue_table_add(sf_fatigue_table *table, const sf_cycle *cycle, sf_error *error);

#endif
