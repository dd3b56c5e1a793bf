/* Two columns of a testing machine's export: a table among titles, units, repeated headers and a footer. */
#ifndef SF_INPUT_TABLES_EXPORT_H
#define SF_INPUT_TABLES_EXPORT_H

#include "input/tables/table.h"

typedef struct {
  const char *path;
  sf_place named_at;
  const char *columns[2]; /* each a name, or a number from 1; the abscissa is first */
  sf_place asked_at[2];
  int block; /* which of the tables under a repeated header, from 1; 0 joins them */
} sf_export_request;

typedef struct {
  sf_table table;
  sf_phrase headings[2], units[2]; /* as in the file, or empty */
  int gap_count, first_gap;        /* rows left out for a missing value, and the line of the first */
  int footer;                      /* the line from which text under the table was left out, or 0 */
} sf_export;

sf_status sf_export_read(sf_arena *arena, const sf_export_request *request, sf_export *result,
                         sf_error *error);

#endif
