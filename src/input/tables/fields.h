/* One line of a table, cut into fields without being changed. */
#ifndef SF_INPUT_TABLES_FIELDS_H
#define SF_INPUT_TABLES_FIELDS_H

#include <stdbool.h>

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
/* Whether it is like 1,234, whose comma may as well group thousands. */
bool sf_field_may_be_grouped(sf_field field);
bool sf_field_has(sf_field field, char letter);

#endif
