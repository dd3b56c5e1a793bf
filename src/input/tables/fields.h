/* One line of a table, cut into fields without being changed. */
#ifndef SF_INPUT_TABLES_FIELDS_H
#define SF_INPUT_TABLES_FIELDS_H

#include <stdbool.h>

#include "slipfem/error.h"

enum { SF_MAX_FIELDS = 256 };

typedef struct {
  const char *begin, *end;
} sf_field;

typedef struct {
  int count;  /* stops at SF_MAX_FIELDS + 1 */
  int filled; /* the count without the empty fields at the end */
  sf_field fields[SF_MAX_FIELDS + 1];
} sf_fields;

/* Up to the line's end. A space as separator stands for any run of blanks. Quotes and padding go. */
void sf_split_fields(const char *line, char separator, sf_fields *row);
/* Whatever the letter case, and with or without a unit that says degrees. */
bool sf_field_is(sf_field field, const char *name);
/* Whether it is `name` followed by something in brackets. */
bool sf_field_has_unit(sf_field field, const char *name);
/* With a decimal point or a decimal comma. */
bool sf_field_number(sf_field field, double *value);
bool sf_field_has(sf_field field, char letter);

/* Whether it has nothing but separators. */
bool sf_line_is_empty(const char *line);
/* What follows the # of a comment; NULL for another line. */
const char *sf_comment_of(const char *line);

/* The first lines with a decimal point and with a comma, and whether some comma cannot group thousands. */
typedef struct {
  int point_line, comma_line;
  bool comma_is_decimal;
} sf_decimal_marks;

void sf_note_marks(sf_field field, int line_number, sf_decimal_marks *marks);
/* Refuses a table whose commas may mean either. */
sf_status sf_check_marks(sf_decimal_marks marks, const char *file, char separator, sf_error *error);

#endif
