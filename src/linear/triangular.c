/* The elimination tree is cut into a trunk and two sets of branches of about equal size. The sets touch each
 * other's unknowns only in the trunk, so each runs on a copy of the vector. The cut does not depend on the
 * number of threads, and so neither does the result. */
#include "linear/triangular.h"

#include <math.h>
#include <string.h>

#include "base/per_isa.h"

SF_DECLARE_PER_ISA(sf_triangular_kernels, sf_triangular_kernels);

enum { WORTH_THREADS = 100000 };

struct sf_triangular {
  const sf_triangular_kernels *kernels;
  sf_supernodes structure;
  int size, threads;
  sf_panels *panels;
  int *part; /* of each supernode: a side, or SF_TRUNK */
  double scale;
  float *x[SF_SIDES], *work[SF_SIDES];
};

typedef struct {
  int *parent;    /* -1 for a root */
  double *weight; /* of the subtree */
} tree;

static sf_status find_tree(const sf_triangular *self, sf_arena *arena, tree *found, sf_error *error) {
  const int count = self->structure.count;
  int *owner;
  SF_NEW(arena, owner, self->size, error);
  SF_NEW(arena, found->parent, count, error);
  SF_NEW(arena, found->weight, count, error);
  for (int s = 0; s < count; s++)
    for (int j = 0; j < self->panels[s].columns; j++) owner[self->panels[s].indices[j]] = s;
  for (int s = 0; s < count; s++) {
    const sf_panels *panels = &self->panels[s];
    found->parent[s] = panels->rows > panels->columns ? owner[panels->indices[panels->columns]] : -1;
    found->weight[s] += (double)sf_packed_size(panels->columns, panels->rows);
    if (found->parent[s] >= 0) found->weight[found->parent[s]] += found->weight[s];
  }
  return SF_OK;
}

/* Subtrees above `limit` stay in the trunk; the others go to the lighter side. Returns the longest path. */
static double cut_tree(sf_triangular *self, const tree *shape, double limit) {
  double load[SF_SIDES + 1] = {0};
  for (int s = self->structure.count - 1; s >= 0; s--) {
    const int parent = shape->parent[s];
    if (parent >= 0 && self->part[parent] != SF_TRUNK) {
      self->part[s] = self->part[parent];
    } else if (shape->weight[s] > limit) {
      self->part[s] = SF_TRUNK;
      load[SF_TRUNK] += (double)sf_packed_size(self->panels[s].columns, self->panels[s].rows);
    } else {
      self->part[s] = load[1] < load[0];
      load[self->part[s]] += shape->weight[s];
    }
  }
  return load[SF_TRUNK] + fmax(load[0], load[1]);
}

static sf_status choose_cut(sf_triangular *self, double total, sf_arena *arena, sf_error *error) {
  tree shape;
  SF_TRY(find_tree(self, arena, &shape, error));
  double best_limit = total, best = INFINITY;
  for (int step = 0; step < 24; step++) {
    const double limit = 0.7 * total * pow(0.85, step), path = cut_tree(self, &shape, limit);
    if (path < best) best_limit = limit;
    best = fmin(best, path);
  }
  cut_tree(self, &shape, best_limit);
  return SF_OK;
}

sf_status sf_triangular_create(const sf_supernodes *structure, sf_isa isa, int threads, sf_arena *arena,
                               sf_triangular **result, sf_error *error) {
  sf_triangular *self;
  SF_NEW(arena, self, 1, error);
  *result = self;
  *self = (sf_triangular){.kernels = SF_FOR_ISA(sf_triangular_kernels, isa),
                          .structure = *structure,
                          .size = (int)structure->first_column[structure->count]};
  SF_NEW(arena, self->panels, structure->count, error);
  SF_NEW(arena, self->part, structure->count, error);
  long total = 0;
  for (int s = 0; s < structure->count; s++) {
    self->panels[s] =
        (sf_panels){.columns = (int)(structure->first_column[s + 1] - structure->first_column[s]),
                    .rows = (int)(structure->first_row[s + 1] - structure->first_row[s]),
                    .indices = structure->rows + structure->first_row[s]};
    total += sf_packed_size(self->panels[s].columns, self->panels[s].rows);
  }
  float *values;
  SF_NEW(arena, values, total, error);
  for (int s = 0; s < structure->count; s++) {
    self->panels[s].values = values;
    values += sf_packed_size(self->panels[s].columns, self->panels[s].rows);
  }
  for (int side = 0; side < SF_SIDES; side++) {
    SF_NEW(arena, self->x[side], self->size, error);
    SF_NEW(arena, self->work[side], self->size + 2 * SF_TILE, error);
  }
  self->threads = total > WORTH_THREADS ? threads : 1;
  return choose_cut(self, (double)total, arena, error);
}

/* Scaled to order 1, like the right-hand side, so that no choice of units leaves the range of float. */
void sf_triangular_load(sf_triangular *self, const sf_factor_values *values) {
  const double first = values->single ? values->single[0] : values->full[0];
  self->scale = 1 / (values->size * first);
#pragma omp parallel for schedule(dynamic, 4) num_threads(self->threads)
  for (int s = self->structure.count - 1; s >= 0; s--)
    self->kernels->pack(values, self->structure.first_value[s], 1 / first, &self->panels[s]);
}

const int *sf_triangular_parts(const sf_triangular *self) {
  return self->part;
}

bool sf_triangular_is_threaded(const sf_triangular *self) {
  return self->threads > 1;
}

static void forward(const sf_triangular *self, int part, int side) {
  for (int s = 0; s < self->structure.count; s++)
    if (self->part[s] == part) self->kernels->forward(&self->panels[s], self->x[side], self->work[side]);
}

static void backward(const sf_triangular *self, int part, int side) {
  for (int s = self->structure.count - 1; s >= 0; s--)
    if (self->part[s] == part) self->kernels->backward(&self->panels[s], self->x[side], self->work[side]);
}

/* A side starts from its own unknowns, and the first side from those of the trunk too. */
static void load_side(const sf_triangular *self, int side, const double *x) {
  for (int s = 0; s < self->structure.count; s++) {
    const double weight = self->part[s] % SF_SIDES == side;
    for (long j = self->structure.first_column[s]; j < self->structure.first_column[s + 1]; j++)
      self->x[side][j] = (float)(weight * x[j]);
  }
}

static void unload_side(const sf_triangular *self, int side, double *x, double factor) {
  for (int s = 0; s < self->structure.count; s++)
    if (self->part[s] % SF_SIDES == side)
      for (long j = self->structure.first_column[s]; j < self->structure.first_column[s + 1]; j++)
        x[j] = factor * self->x[side][j];
}

static void solve_trunk(const sf_triangular *self) {
  const long *first = self->structure.first_column;
  for (int s = 0; s < self->structure.count; s++)
    if (self->part[s] == SF_TRUNK)
      for (long j = first[s]; j < first[s + 1]; j++) self->x[0][j] += self->x[1][j];
  forward(self, SF_TRUNK, 0);
  backward(self, SF_TRUNK, 0);
  for (int s = 0; s < self->structure.count; s++)
    if (self->part[s] == SF_TRUNK)
      memcpy(self->x[1] + first[s], self->x[0] + first[s], (size_t)(first[s + 1] - first[s]) * sizeof(float));
}

void sf_triangular_solve(sf_triangular *self, double *x) {
#pragma omp parallel num_threads(SF_SIDES) if (self->threads > 1)
  {
#pragma omp for
    for (int side = 0; side < SF_SIDES; side++) {
      load_side(self, side, x);
      forward(self, side, side);
    }
#pragma omp master
    solve_trunk(self);
#pragma omp barrier
#pragma omp for nowait
    for (int side = 0; side < SF_SIDES; side++) {
      backward(self, side, side);
      unload_side(self, side, x, self->scale * self->scale);
    }
  }
}
