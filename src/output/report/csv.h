/* Reads the tables of a results folder. A missing or damaged one is SF_BAD_INPUT, with its file and line. */
#ifndef SF_OUTPUT_REPORT_CSV_H
#define SF_OUTPUT_REPORT_CSV_H

#include "input/text.h"

typedef struct {
  const char *path;
  int row_count, column_count; /* the header is not a row */
  const char **names;
  double **columns;   /* from sf_csv_read */
  const char **cells; /* from sf_csv_read_text: by rows, starting with the header */
} sf_csv;

/* A table of finite numbers. It may have no rows. */
sf_status sf_csv_read(sf_arena *arena, const char *folder, const char *name, sf_csv *table, sf_error *error);
sf_status sf_csv_read_text(sf_arena *arena, const char *path, sf_csv *table, sf_error *error);

/* NULL if there is no such column. */
const double *sf_csv_find(const sf_csv *table, const char *name);
sf_status sf_csv_column(const sf_csv *table, const char *name, const double **column, sf_error *error);

bool sf_folder_has(const char *folder, const char *name);

#endif
