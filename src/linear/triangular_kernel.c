/* A packed panel starts with the inverse of its diagonal block, by columns, so that it needs no recurrence.
 */
#include <string.h>

#include "base/lane_tensor.h"
#include "base/per_isa.h"
#include "linear/triangular.h"

enum { FLOATS = SF_WIDTH > 1 ? 2 * SF_WIDTH : 4 };
typedef float floats __attribute__((vector_size(4 * FLOATS), aligned(4), may_alias));

SF_INLINE int panel_width(const sf_panels *panels, int first) {
  return panels->columns - first < SF_PANEL ? panels->columns - first : SF_PANEL;
}

SF_INLINE int tile_count(const sf_panels *panels, int first) {
  return (panels->rows - first - panel_width(panels, first) + SF_TILE - 1) / SF_TILE;
}

SF_INLINE double value_at(sf_factor_values from, long k) {
  return from.single ? from.single[k] : from.full[k];
}

SF_INLINE void invert_diagonal_block(sf_factor_values from, long corner, long stride, int width, double scale,
                                     float *inverse) {
  for (int j = 0; j < width; j++) {
    double column[SF_PANEL] = {0};
    column[j] = 1;
    for (int k = j; k < width; k++) {
      column[k] /= value_at(from, corner + k * stride + k);
      for (int i = k + 1; i < width; i++) column[i] -= value_at(from, corner + k * stride + i) * column[k];
      inverse[j * SF_PANEL + k] = (float)(column[k] / scale);
    }
  }
}

/* The padding was zero when allocated, and stays so. */
static void pack(const sf_factor_values *factor, long first_value, double scale, const sf_panels *panels) {
  const sf_factor_values from = *factor;
  float *values = panels->values;
  for (int first = 0; first < panels->columns; first += SF_PANEL) {
    const int width = panel_width(panels, first), below = panels->rows - first - width;
    const long corner = first_value + (long)first * panels->rows + first;
    invert_diagonal_block(from, corner, panels->rows, width, scale, values);
    values += SF_PANEL * SF_PANEL;
    for (int row = 0; row < below; row += SF_TILE, values += SF_PANEL * SF_TILE)
      for (int j = 0; j < width; j++) {
        const long source = corner + (long)j * panels->rows + width + row;
        const int count = below - row < SF_TILE ? below - row : SF_TILE;
#pragma omp simd
        for (int i = 0; i < count; i++) values[j * SF_TILE + i] = (float)(scale * value_at(from, source + i));
      }
  }
}

static void forward(const sf_panels *panels, float *x, float *work) {
  const float *values = panels->values;
  float *own = x + panels->indices[0];
  memcpy(work, own, (size_t)panels->columns * sizeof *work);
  memset(work + panels->columns, 0, (size_t)(panels->rows - panels->columns + 2 * SF_TILE) * sizeof *work);
  for (int first = 0; first < panels->columns; first += SF_PANEL) {
    const int width = panel_width(panels, first);
    float solved[SF_PANEL] = {0};
    SF_EACH (j, SF_PANEL)
      SF_EACH (i, SF_PANEL) solved[i] += values[j * SF_PANEL + i] * work[first + j];
    for (int i = 0; i < width; i++) own[first + i] = solved[i];
    values += SF_PANEL * SF_PANEL;
    float *target = work + first + width;
    for (int tile = tile_count(panels, first); tile > 0;
         tile--, values += SF_PANEL * SF_TILE, target += SF_TILE)
      for (int i = 0; i < SF_TILE; i += FLOATS) {
        floats sum = *(floats *)(target + i);
        SF_EACH (j, SF_PANEL) sum -= *(const floats *)(values + j * SF_TILE + i) * solved[j];
        *(floats *)(target + i) = sum;
      }
  }
  for (int row = panels->columns; row < panels->rows; row++) x[panels->indices[row]] += work[row];
}

SF_INLINE float sum_of(floats x) {
  typedef float four __attribute__((vector_size(16)));
  four parts[FLOATS / 4], sum = {0};
  memcpy(parts, &x, sizeof x);
  SF_EACH (i, FLOATS / 4) sum += parts[i];
  return (sum[0] + sum[2]) + (sum[1] + sum[3]);
}

/* Tiles are read from the last to the first, so that the whole pass streams through memory one way. */
static void backward(const sf_panels *panels, float *x, float *work) {
  const float *values = panels->values + sf_packed_size(panels->columns, panels->rows);
  for (int row = 0; row < panels->rows; row++) work[row] = x[panels->indices[row]];
  memset(work + panels->rows, 0, sizeof *work * 2 * SF_TILE);
  for (int first = (panels->columns - 1) / SF_PANEL * SF_PANEL; first >= 0; first -= SF_PANEL) {
    const int width = panel_width(panels, first);
    floats sums[SF_PANEL] = {0};
    for (int tile = tile_count(panels, first) - 1; tile >= 0; tile--) {
      values -= SF_PANEL * SF_TILE;
      for (int i = 0; i < SF_TILE; i += FLOATS) {
        const floats known = *(const floats *)(work + first + width + tile * SF_TILE + i);
        SF_EACH (j, SF_PANEL) sums[j] += *(const floats *)(values + j * SF_TILE + i) * known;
      }
    }
    values -= SF_PANEL * SF_PANEL;
    float right[SF_PANEL];
    SF_EACH (j, SF_PANEL) right[j] = work[first + j] - sum_of(sums[j]);
    SF_EACH (j, SF_PANEL) {
      float sum = 0;
      SF_EACH (i, SF_PANEL)
        if (i >= j) sum += values[j * SF_PANEL + i] * right[i];
      if (j < width) work[first + j] = sum;
    }
  }
  memcpy(x + panels->indices[0], work, (size_t)panels->columns * sizeof *work);
}

const sf_triangular_kernels SF_PER_ISA(sf_triangular_kernels) = {pack, forward, backward};
