#include "linear/sparse.h"

#include <limits.h>
#include <string.h>

#include "base/integers.h"

/* Below this many blocks, waking a thread costs more than it saves. */
enum { WORTH_THREADS = 4000 };

sf_status sf_invert_lists(const sf_lists *lists, sf_arena *arena, sf_lists *inverse, sf_error *error) {
  const int total = lists->first[lists->count];
  int *first, *members;
  SF_NEW(arena, first, lists->size + 2, error);
  SF_NEW(arena, members, total, error);
  for (int k = 0; k < total; k++) first[lists->members[k] + 2]++;
  for (int i = 0; i < lists->size; i++) first[i + 2] += first[i + 1];
  for (int list = 0; list < lists->count; list++)
    for (int k = lists->first[list]; k < lists->first[list + 1]; k++)
      members[first[lists->members[k] + 1]++] = list;
  *inverse = (sf_lists){lists->size, lists->count, first, members};
  return SF_OK;
}

/* Collects `row` and its neighbours, unsorted. seen[j] is the last row that found j, plus one. */
static int find_neighbours(const sf_lists *lists, const sf_lists *inverse, int row, int *seen, int *found) {
  int count = 0;
  found[count++] = row;
  seen[row] = row + 1;
  for (int k = inverse->first[row]; k < inverse->first[row + 1]; k++) {
    const int list = inverse->members[k];
    for (int n = lists->first[list]; n < lists->first[list + 1]; n++) {
      const int column = lists->members[n];
      if (seen[column] != row + 1) found[count++] = column;
      seen[column] = row + 1;
    }
  }
  return count;
}

static sf_status make_pattern(const sf_lists *lists, sf_arena *scratch, sf_arena *arena, sf_sparse *matrix,
                              sf_error *error) {
  sf_lists inverse;
  int *seen, *found;
  SF_TRY(sf_invert_lists(lists, scratch, &inverse, error));
  SF_NEW(scratch, seen, lists->size, error);
  SF_NEW(scratch, found, lists->size, error);
  SF_NEW(arena, matrix->first, lists->size + 1, error);
  for (int row = 0; row < lists->size; row++) {
    const int count = find_neighbours(lists, &inverse, row, seen, found);
    if (matrix->first[row] > INT_MAX / 9 - count)
      SF_RAISE(error, SF_SYSTEM, SF_NOWHERE,
               "the stiffness matrix has more than 2^31 entries; use a smaller mesh");
    matrix->first[row + 1] = matrix->first[row] + count;
  }
  SF_NEW(arena, matrix->columns, matrix->first[lists->size], error);
  SF_NEW(arena, matrix->diagonal, lists->size, error);
  SF_NEW(arena, matrix->blocks, matrix->first[lists->size], error);
  memset(seen, 0, (size_t)lists->size * sizeof *seen);
  for (int row = 0; row < lists->size; row++) {
    int *columns = matrix->columns + matrix->first[row];
    sf_sort_indices(columns, find_neighbours(lists, &inverse, row, seen, columns));
    matrix->diagonal[row] = sf_sparse_find(matrix, row, row);
  }
  return SF_OK;
}

sf_status sf_sparse_create(const sf_lists *lists, sf_arena *arena, sf_sparse *matrix, sf_error *error) {
  sf_arena scratch = {0};
  matrix->size = lists->size;
  const sf_status status = make_pattern(lists, &scratch, arena, matrix, error);
  sf_arena_free(&scratch);
  return status;
}

int sf_sparse_find(const sf_sparse *matrix, int row, int column) {
  int low = matrix->first[row], high = matrix->first[row + 1] - 1;
  while (low < high) {
    const int middle = low + (high - low) / 2;
    if (matrix->columns[middle] < column)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

void sf_sparse_clear(sf_sparse *matrix, int threads) {
#pragma omp parallel for num_threads(threads) if (matrix->first[matrix->size] > WORTH_THREADS)
  for (int row = 0; row < matrix->size; row++)
    memset(matrix->blocks + matrix->first[row], 0,
           (size_t)(matrix->first[row + 1] - matrix->first[row]) * sizeof(sf_matrix));
}

typedef double pair __attribute__((vector_size(16), aligned(8), may_alias));

/* The first two columns of each block are taken together. */
void sf_sparse_multiply(const sf_sparse *matrix, const double *x, double *y, int threads) {
#pragma omp parallel for num_threads(threads) if (matrix->first[matrix->size] > WORTH_THREADS)
  for (int row = 0; row < matrix->size; row++) {
    pair left[3] = {{0}}, upper_right = {0};
    double corner = 0;
    for (int k = matrix->first[row]; k < matrix->first[row + 1]; k++) {
      const double *v = x + 3L * matrix->columns[k];
      const sf_matrix *block = &matrix->blocks[k];
#pragma GCC unroll 3
      for (int i = 0; i < 3; i++) left[i] += *(const pair *)block->m[i] * *(const pair *)v;
      upper_right += (pair){block->m[0][2], block->m[1][2]} * v[2];
      corner += block->m[2][2] * v[2];
    }
    y[3L * row] = left[0][0] + left[0][1] + upper_right[0];
    y[3L * row + 1] = left[1][0] + left[1][1] + upper_right[1];
    y[3L * row + 2] = left[2][0] + left[2][1] + corner;
  }
}
