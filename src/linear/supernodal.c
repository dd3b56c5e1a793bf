#include "linear/supernodal.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

#include "base/openblas.h"

/* Of the matrix's diagonal entry. */
static const double least_pivot = 2e-5;

/* The rows of an earlier supernode from `first` up to `end` are columns of the one that it updates. */
typedef struct {
  int source, first, end;
} update;

struct sf_supernodal {
  sf_supernodes structure;
  const int *parts;
  int *first_update; /* of each supernode */
  update *updates;
  float *values, *products[SF_SIDES];
  int *places[SF_SIDES]; /* of each unknown among the rows of the supernode at hand */
  int *targets[SF_SIDES];
  sf_lower_matrix matrix;
};

typedef struct {
  int columns, rows;
  const long *indices;
  float *values;
} supernode;

static supernode supernode_of(const sf_supernodal *self, int s) {
  const sf_supernodes *all = &self->structure;
  return (supernode){(int)(all->first_column[s + 1] - all->first_column[s]),
                     (int)(all->first_row[s + 1] - all->first_row[s]), all->rows + all->first_row[s],
                     self->values + all->first_value[s]};
}

/* Counts the updates into first_update[s + 2]; or, once there is room, lists them. Returns the largest
 * product.
 */
static size_t list_updates(sf_supernodal *self, const int owners[]) {
  size_t largest = 0;
  for (int source = 0; source < self->structure.count; source++) {
    const supernode from = supernode_of(self, source);
    for (int first = from.columns, end = first; first < from.rows; first = end) {
      const int s = owners[from.indices[first]];
      while (end < from.rows && owners[from.indices[end]] == s) end++;
      if (self->updates)
        self->updates[self->first_update[s + 1]++] = (update){source, first, end};
      else
        self->first_update[s + 2]++;
      largest = (size_t)fmax((double)largest, (double)(end - first) * (from.rows - first));
    }
  }
  return largest;
}

sf_status sf_supernodal_create(const sf_supernodes *structure, const int *parts, sf_arena *arena,
                               sf_supernodal **result, sf_error *error) {
  const int count = structure->count;
  const long size = structure->first_column[count];
  SF_NEW(arena, *result, 1, error);
  sf_supernodal *self = *result;
  *self = (sf_supernodal){.structure = *structure, .parts = parts};
  SF_NEW(arena, self->values, structure->first_value[count], error);
  SF_NEW(arena, self->first_update, count + 2, error);
  SF_NEW(arena, self->places[0], size, error);
  SF_NEW(arena, self->places[1], size, error);
  int *owners = self->places[0];
  for (int s = 0; s < count; s++)
    for (long j = structure->first_column[s]; j < structure->first_column[s + 1]; j++) owners[j] = s;
  const size_t largest = list_updates(self, owners);
  for (int s = 0; s < count; s++) self->first_update[s + 2] += self->first_update[s + 1];
  SF_NEW(arena, self->updates, self->first_update[count + 1] + 1L, error);
  list_updates(self, owners);
  for (int side = 0; side < SF_SIDES; side++) {
    SF_NEW(arena, self->products[side], largest, error);
    SF_NEW(arena, self->targets[side], size, error);
  }
  return SF_OK;
}

/* Of a supernode's rows, from `first` up to `end`. */
typedef struct {
  int first, end;
} span;

static void load(const sf_supernodal *self, const supernode *to, span rows, const int places[]) {
  const sf_lower_matrix *A = &self->matrix;
  const double scale = 1 / A->values[0];
  for (long j = 0; j < to->columns; j++) {
    float *column = to->values + j * to->rows;
    memset(column + rows.first, 0, (size_t)(rows.end - rows.first) * sizeof *column);
    for (long k = A->first[to->indices[j]]; k < A->first[to->indices[j] + 1]; k++) {
      const int row = places[A->rows[k]];
      if (row >= rows.first && row < rows.end) column[row] = (float)(scale * A->values[k]);
    }
  }
}

static void subtract(const sf_supernodal *self, const update *by, const supernode *to, span rows, int side) {
  const supernode from = supernode_of(self, by->source);
  const int *places = self->places[side];
  int first = by->first, count = 0, *targets = self->targets[side];
  while (first < from.rows && places[from.indices[first]] < rows.first) first++;
  for (; first + count < from.rows && places[from.indices[first + count]] < rows.end; count++)
    targets[count] = places[from.indices[first + count]];
  /* Columns beyond the last row lie above the diagonal. */
  const int width = (by->end < first + count ? by->end : first + count) - by->first;
  if (count == 0) return;
  float *product = self->products[side];
  sgemm_("N", "T", &count, &width, &from.columns, &(float){1}, from.values + first, &from.rows,
         from.values + by->first, &from.rows, &(float){0}, product, &count);
  for (int j = 0; j < width; j++, product += count) {
    float *column = to->values + (long)places[from.indices[by->first + j]] * to->rows;
    for (int i = by->first + j > first ? by->first + j - first : 0; i < count; i++)
      column[targets[i]] -= product[i];
  }
}

static void gather(const sf_supernodal *self, int s, span rows, int side) {
  const supernode to = supernode_of(self, s);
  for (int row = 0; row < to.rows; row++) self->places[side][to.indices[row]] = row;
  load(self, &to, rows, self->places[side]);
  for (int k = self->first_update[s]; k < self->first_update[s + 1]; k++)
    subtract(self, &self->updates[k], &to, rows, side);
}

/* LAPACK leaves a pivot that is not positive in its place. */
static sf_factor_outcome factorise_diagonal(const sf_supernodal *self, const supernode *node) {
  const sf_lower_matrix *A = &self->matrix;
  const int failed = LAPACKE_spotrf_work(LAPACK_COL_MAJOR, 'L', node->columns, node->values, node->rows);
  for (long j = 0; j < (failed ? failed : node->columns); j++) {
    const double entry = node->values[j * (node->rows + 1L)],
                 pivot = j == failed - 1 ? -entry : entry * entry;
    if (!(pivot > least_pivot * A->values[A->first[node->indices[j]]] / A->values[0])) return SF_NEEDS_DOUBLE;
  }
  return failed ? SF_NOT_POSITIVE : SF_FACTORISED;
}

static void solve_rows(const supernode *node, span rows) {
  const int count = rows.end - rows.first;
  if (count > 0)
    strsm_("R", "L", "T", "N", &count, &node->columns, &(float){1}, node->values, &node->rows,
           node->values + rows.first, &node->rows);
}

static sf_factor_outcome factorise_side(const sf_supernodal *self, int side) {
  for (int s = 0; s < self->structure.count; s++) {
    if (self->parts[s] != side) continue;
    const supernode node = supernode_of(self, s);
    gather(self, s, (span){0, node.rows}, side);
    const sf_factor_outcome outcome = factorise_diagonal(self, &node);
    if (outcome != SF_FACTORISED) return outcome;
    solve_rows(&node, (span){node.columns, node.rows});
  }
  return SF_FACTORISED;
}

static span half_of(int first, int end, double share, int side) {
  const int middle = first + (int)(share * (end - first));
  return side ? (span){middle, end} : (span){first, middle};
}

/* The upper rows have fewer columns to update. */
static sf_factor_outcome factorise_in_trunk(const sf_supernodal *self, int s, bool threaded) {
  const supernode node = supernode_of(self, s);
#pragma omp parallel for num_threads(SF_SIDES) if (threaded)
  for (int side = 0; side < SF_SIDES; side++)
    gather(self, s, half_of(0, node.rows, 0.5 + 0.1 * node.columns / node.rows, side), side);
  const sf_factor_outcome outcome = factorise_diagonal(self, &node);
  if (outcome != SF_FACTORISED) return outcome;
#pragma omp parallel for num_threads(SF_SIDES) if (threaded)
  for (int side = 0; side < SF_SIDES; side++) solve_rows(&node, half_of(node.columns, node.rows, 0.5, side));
  return SF_FACTORISED;
}

sf_factor_outcome sf_supernodal_factorise(sf_supernodal *self, const sf_lower_matrix *matrix, bool threaded) {
  if (self->structure.count == 0 || !(matrix->values[0] > 0)) return SF_NEEDS_DOUBLE;
  self->matrix = *matrix;
  sf_factor_outcome outcomes[SF_SIDES];
#pragma omp parallel for num_threads(SF_SIDES) if (threaded)
  for (int side = 0; side < SF_SIDES; side++) outcomes[side] = factorise_side(self, side);
  sf_factor_outcome outcome = outcomes[outcomes[0] == SF_FACTORISED];
  for (int s = 0; s < self->structure.count && outcome == SF_FACTORISED; s++)
    if (self->parts[s] == SF_TRUNK) outcome = factorise_in_trunk(self, s, threaded);
  return outcome;
}

const float *sf_supernodal_values(const sf_supernodal *self) {
  return self->values;
}
