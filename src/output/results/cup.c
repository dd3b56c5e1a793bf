#include "output/results/cup.h"

#include <math.h>
#include <stdlib.h>

#include "model/part.h"
#include "output/file.h"
#include "output/text.h"

typedef struct {
  int count;
  double (*rows)[2]; /* of each node of the rim: its initial angle, and its height */
} rim;

static double present_z(const sf_cup *cup, int node) {
  const int place = sf_set_find(cup->known, node);
  return cup->mesh->x[node][2] + (place < 0 ? 0 : cup->values[place][2]);
}

static int by_angle(const void *first, const void *second) {
  const double a = *(const double *)first, b = *(const double *)second;
  return (a > b) - (a < b);
}

/* Of the nodes through the thickness, the highest counts. */
static sf_status write_rim(FILE *stream, const void *content, sf_error *error) {
  (void)error;
  const rim *self = content;
  fputs("angle,height\n", stream);
  for (int first = 0, next = 0; first < self->count; first = next) {
    double height = -INFINITY;
    while (next < self->count && self->rows[next][0] < self->rows[first][0] + 1e-6)
      height = fmax(height, self->rows[next++][1]);
    fprintf(stream, SF_NUMBER_FORMAT "," SF_NUMBER_FORMAT "\n", self->rows[first][0], height);
  }
  return SF_OK;
}

sf_status sf_cup_table_write(const char *folder, const sf_cup *cup, sf_arena *scratch, sf_error *error) {
  rim self = {.count = cup->outer->count};
  double low = INFINITY, high = -INFINITY, mean = 0;
  for (int k = 0; k < cup->centre->count; k++) {
    if (sf_set_find(cup->known, cup->centre->members[k]) < 0) continue;
    low = fmin(low, present_z(cup, cup->centre->members[k]));
    high = fmax(high, present_z(cup, cup->centre->members[k]));
  }
  for (int k = 0; k < self.count; k++) mean += present_z(cup, cup->outer->members[k]) / self.count;
  if (!(low < high) || fabs(mean - (low + high) / 2) < high - low) return SF_OK;
  SF_NEW(scratch, self.rows, self.count, error);
  for (int k = 0; k < self.count; k++) {
    const double *X = cup->mesh->x[cup->outer->members[k]], z = present_z(cup, cup->outer->members[k]);
    self.rows[k][0] = fmod(round(atan2(X[1], X[0]) * 180e8 / SF_PI) + 360e8, 360e8) / 1e8;
    self.rows[k][1] = mean > high ? z - low : high - z;
  }
  qsort(self.rows, (size_t)self.count, sizeof *self.rows, by_angle);
  return sf_file_replace(folder, SF_CUP_TABLE, write_rim, &self, error);
}
