/* Text with a row for each integration point of some elements, or for each member of its aggregate. */
#ifndef SF_OUTPUT_TABLES_MEMBER_ROWS_H
#define SF_OUTPUT_TABLES_MEMBER_ROWS_H

#include <stdio.h>

#include "slipfem/analysis.h"

enum { SF_MEMBER_ROW_SIZE = 176 };

typedef struct {
  double weight, angles[3];
} sf_member_values;

typedef struct {
  int element, point, member;
} sf_member_place;

typedef struct {
  const sf_model *model;
  int threads;
  const char *name; /* of the file, for messages */
  int element_count;
  const int *elements; /* of the whole model, in the order of their rows */
  double unit_volume;  /* in which the weights are given */
  /* Returns the length of the row, with its line end. Called from several threads at once. */
  int (*format)(const void *context, sf_member_place place, const sf_member_values *values,
                char text[SF_MEMBER_ROW_SIZE]);
  const void *context;
} sf_member_rows;

size_t sf_member_row_count(const sf_member_rows *rows);

/* Collective: each rank measures its own points, and the root writes them all. The others have no
 * stream. */
sf_status sf_member_rows_write(const sf_member_rows *rows, const sf_increment *increment, FILE *stream,
                               sf_error *error);

#endif
