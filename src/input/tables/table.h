/* A table of numbers under a header line, as people and spreadsheets save it. */
#ifndef SF_INPUT_TABLES_TABLE_H
#define SF_INPUT_TABLES_TABLE_H

#include "text/encoding.h"
#include "text/phrase.h"

enum { SF_MAX_COLUMNS = 16 };

typedef struct {
  int position;     /* from 1 */
  const char *name; /* may be empty */
} sf_unused_column;

typedef struct {
  int row_count, header_line;
  int legacy_line;                 /* as in sf_decoded */
  int *lines;                      /* of each row in the file */
  double *columns[SF_MAX_COLUMNS]; /* in the order asked for; NULL where the file has no such column */
  int unused_count;
  sf_unused_column *unused; /* the file's other columns of numbers */
} sf_table;

/* Reads the columns in `names` (ending with NULL; case is ignored) and only lists any others. */
sf_status sf_table_read(sf_arena *arena, const char *path, sf_place named_at, const char *const names[],
                        sf_table *table, sf_error *error);
/* The same in two steps, for a file that may turn out to have another format. */
sf_status sf_table_load(sf_arena *arena, const char *path, sf_place named_at, sf_decoded *decoded,
                        sf_error *error);
sf_status sf_table_parse(sf_arena *arena, const char *path, sf_decoded decoded, const char *const names[],
                         sf_table *table, sf_error *error);

/* The names of a table's columns. */
typedef struct {
  int count;
  const char **names;
  int first_row; /* the line that the rows start on, if these names are not the file's own; otherwise 0 */
} sf_headings;

/* Those of a header that has all of `names`. Without one, their count is 0. */
sf_status sf_table_headings(sf_arena *arena, const char *text, const char *const names[],
                            sf_headings *headings, sf_error *error);
/* The line of the first row of numbers, whatever stands above it, and its `width`; or 0. */
int sf_table_first_row(const char *text, int *width);
/* As sf_table_parse, but the columns go by `headings`. */
sf_status sf_table_parse_under(sf_arena *arena, const char *path, sf_decoded decoded,
                               const sf_headings *headings, const char *const names[], sf_table *table,
                               sf_error *error);

#endif
