#include <math.h>
#include <stdlib.h>

#include "tests/support/support.h"

static int count_rows(const char *text) {
  int lines = 0;
  for (; *text; text++) lines += *text == '\n';
  return lines - 1;
}

/* NULL after the last field of a line. */
static const char *next_field(const char *field) {
  field += strcspn(field, ",\n");
  return *field == ',' ? field + 1 : NULL;
}

static bool field_is(const char *field, const char *text) {
  return strcspn(field, ",\n") == strlen(text) && strncmp(field, text, strlen(text)) == 0;
}

int sf_test_csv_rows(const char *path) {
  return count_rows(sf_test_read(path));
}

const char *sf_test_csv_text(const char *path, const char *column, int row) {
  char *text = sf_test_read(path);
  const int rows = count_rows(text);
  ck_assert_msg(row >= -rows && row < rows, "%s has no row %d", path, row);
  const char *heading = text, *field = text;
  for (int line = row < 0 ? row + rows : row; line >= 0; line--) field += strcspn(field, "\n") + 1;
  while (heading && field && !field_is(heading, column)) {
    heading = next_field(heading);
    field = next_field(field);
  }
  ck_assert_msg(heading && field, "%s has no column %s in row %d", path, column, row);
  /* Gives back the file's memory, since a test may ask for thousands of fields. */
  const size_t length = strcspn(field, ",\n");
  memmove(text, field, length);
  text[length] = '\0';
  const char *shrunk = sf_arena_resize(sf_test_arena(), text, length + 1, 1);
  return shrunk ? shrunk : text;
}

double sf_test_csv_value(const char *path, const char *column, int row) {
  const char *text = sf_test_csv_text(path, column, row);
  char *end;
  const double value = strtod(text, &end);
  ck_assert_msg(end != text && !*end && isfinite(value), "%s: %s in row %d is \"%s\"", path, column, row,
                text);
  return value;
}
