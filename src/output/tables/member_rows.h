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

/* The rows of the whole model, bin by bin, and within a bin element by element. */
typedef struct {
  size_t *first_row; /* of each bin, and the end */
  int *first_own;    /* likewise, among this rank's elements: */
  int *elements;
  size_t *rows; /* the first of each */
} sf_row_order;

/* Each grain has a bin below `count`, or -1 for no rows. */
sf_status sf_row_order_create(const sf_model *model, const int bin_of_grain[], int count, sf_arena *arena,
                              sf_row_order *order, sf_error *error);

typedef struct {
  const sf_model *model;
  int threads;
  const char *name; /* of the file, for messages */
  const sf_row_order *order;
  int first_bin, end_bin;
  double unit_volume; /* in which the weights are given */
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
