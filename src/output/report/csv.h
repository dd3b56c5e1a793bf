/* Reads the tables of a results folder. A missing or damaged one is SF_BAD_INPUT, with its file and line. */
#ifndef SF_OUTPUT_REPORT_CSV_H
#define SF_OUTPUT_REPORT_CSV_H

#include "base/index.h"
#include "text/line_stream.h"
#include "text/phrase.h"

/* Ends a message about a results file. */
#define SF_DAMAGED "; the file is damaged, so run the case again"

typedef struct {
  const char *path;
  int row_count, column_count; /* the header is not a row */
  const char **names;
  sf_index index;     /* to the first column whose name has that hash */
  double **columns;   /* from sf_csv_read */
  const char **cells; /* from sf_csv_read_text: by rows, starting with the header */
} sf_csv;

/* A table of finite numbers. It may have no rows. */
sf_status sf_csv_read(sf_arena *arena, const char *folder, const char *name, sf_csv *table, sf_error *error);
sf_status sf_csv_read_text(sf_arena *arena, const char *path, sf_csv *table, sf_error *error);

enum { SF_LATEST_ROW, SF_LAST_ROW, SF_SCANNED_ROWS };

/* A table of numbers that may be too large to hold. Its columns have only the row read latest and the last.
 */
typedef struct {
  sf_csv table;
  sf_line_stream lines;
  char *text;
  const char **fields;
} sf_csv_scan;

/* Reads the header and the last row, and counts the rows. Close the scan whatever the outcome. */
sf_status sf_csv_scan_open(sf_arena *arena, const char *folder, const char *name, sf_csv_scan *scan,
                           sf_error *error);
sf_status sf_csv_scan_next(sf_csv_scan *scan, sf_error *error);
void sf_csv_scan_close(sf_csv_scan *scan);

/* NULL if there is no such column. */
const double *sf_csv_find(const sf_csv *table, const char *name);
sf_status sf_csv_column(const sf_csv *table, const char *name, const double **column, sf_error *error);

#endif
