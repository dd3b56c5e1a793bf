/* Sums are in single precision, lane by lane: a per cent would be enough to steer the iteration. */
#include "base/lanes.h"
#include "base/per_isa.h"
#include "linear/raster_passes.h"

SF_INLINE double total(sf_floats lanes) {
  double sum = 0;
  for (int lane = 0; lane < SF_FLOATS; lane++) sum += lanes[lane];
  return sum;
}

static void step(const sf_raster_step *shared, float length, double sums[4]) {
  typedef int32_t mask __attribute__((vector_size(sizeof(sf_floats))));
  const sf_raster_step at = *shared;
  sf_floats parts[4] = {{0}};
  for (ptrdiff_t k = 0; k < at.size; k += SF_FLOATS) {
    const sf_floats q = (sf_floats)((mask)sf_load_floats(at.q + k) & (sf_load_floats(at.weights + k) > 0));
    const sf_floats r = sf_load_floats(at.r + k) - length * q;
    sf_store_floats(at.r + k, r);
    parts[0] += r * sf_load_floats(at.columns + k);
    parts[1] += r * sf_load_floats(at.rows + k);
    parts[2] += r;
    parts[3] += r * r;
#pragma omp simd
    for (ptrdiff_t l = k; l < k + SF_FLOATS; l++) at.x[l] += (double)length * at.p[l];
  }
  for (int k = 0; k < 4; k++) sums[k] = total(parts[k]);
}

static void project(ptrdiff_t size, const float *z, const float *r, const float *q, double sums[2]) {
  sf_floats on_r = {0}, on_q = {0};
  for (ptrdiff_t k = 0; k < size; k += SF_FLOATS) {
    on_r += sf_load_floats(z + k) * sf_load_floats(r + k);
    on_q += sf_load_floats(z + k) * sf_load_floats(q + k);
  }
  sums[0] += total(on_r);
  sums[1] += total(on_q);
}

static void turn(ptrdiff_t size, const float *z, float kept, float *p, float *q) {
  for (ptrdiff_t k = 0; k < size; k += SF_FLOATS) {
    sf_store_floats(p + k, sf_load_floats(z + k) - kept * sf_load_floats(p + k));
    sf_store_floats(q + k, (sf_floats){0});
  }
}

static void weigh(int count, const float *weights, const float *from, float *to) {
#pragma omp simd
  for (int k = 0; k < count; k++) to[k] = weights[k] * from[k];
}

const sf_raster_passes SF_PER_ISA(sf_raster_passes) = {step, project, turn, weigh};
