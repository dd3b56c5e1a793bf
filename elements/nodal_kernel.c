/* Between vectors on the mesh's nodes and the lanes of a group. */
#include "elements/point_kernel.h"

#if SF_WIDTH == 8
/* Lane l takes the number `first + 3 l` of the 24 in a, b and c. */
SF_INLINE sf_real every_third(sf_real a, sf_real b, sf_real c, int first) {
  const __m512i index = (__m512i)((sf_mask){0, 3, 6, 9, 12, 15, 18, 21} + first);
  return _mm512_mask_permutexvar_pd(_mm512_permutex2var_pd(a, index, b), first ? 0xE0 : 0xC0, index, c);
}

/* The reverse: the numbers from 8 `part` on, of x0 y0 z0 x1 y1 z1 and so on. */
SF_INLINE sf_real interleaved(const sf_real v[3], int part) {
  sf_mask index;
  __mmask8 from_z = 0;
  SF_EACH (l, 8) {
    index[l] = (8 * part + l) / 3 + 8 * ((8 * part + l) % 3);
    from_z |= (__mmask8)(((8 * part + l) % 3 == 2) << l);
  }
  return _mm512_mask_permutexvar_pd(_mm512_permutex2var_pd(v[0], (__m512i)index, v[1]), from_z,
                                    (__m512i)index, v[2]);
}

static void gather_rows(const sf_element_group *group, const double *values, double (*nodal)[SF_LANES]) {
  sf_real first[3];
  SF_EACH (edge, 4) {
    const double *row = values + 3L * group->rows[edge];
    const sf_real a = _mm512_loadu_pd(row), b = _mm512_loadu_pd(row + 8), c = _mm512_loadu_pd(row + 16);
    SF_EACH (i, 3) {
      const sf_real low = every_third(a, b, c, i);
      const sf_real high = (sf_real)_mm512_alignr_epi64((__m512i)sf_all(row[24 + i]), (__m512i)low, 1);
      if (edge == 0) first[i] = low;
      _mm512_storeu_pd(nodal[3 * sf_low_node[edge] + i], low - first[i]);
      _mm512_storeu_pd(nodal[3 * sf_high_node[edge] + i], high - first[i]);
    }
  }
}

static void scatter_rows(const sf_element_group *group, const double (*nodal)[SF_LANES], double *values) {
  SF_EACH (edge, 4) {
    double *row = values + 3L * group->rows[edge];
    sf_real sum[3];
    SF_EACH (i, 3) {
      const sf_real high = sf_load_real(&nodal[3 * sf_high_node[edge] + i], 0);
      sum[i] = sf_load_real(&nodal[3 * sf_low_node[edge] + i], 0) +
               (sf_real)_mm512_alignr_epi64((__m512i)high, _mm512_setzero_si512(), 7);
      row[24 + i] += high[7];
    }
    SF_EACH (part, 3)
      _mm512_storeu_pd(row + 8L * part, _mm512_loadu_pd(row + 8L * part) + interleaved(sum, part));
  }
}
#endif

void sf_gather(const sf_element_group *group, const double *values, double (*nodal)[SF_LANES]) {
#if SF_WIDTH == 8
  if (group->is_row) {
    gather_rows(group, values, nodal);
    return;
  }
#endif
  for (int lane = 0; lane < SF_LANES; lane++) {
    const int *nodes = group->nodes[lane];
    const double first[3] = {values[3L * nodes[0]], values[3L * nodes[0] + 1], values[3L * nodes[0] + 2]};
    for (int a = 0; a < group->shapes->type->node_count; a++)
      SF_EACH (i, 3) nodal[3 * a + i][lane] = values[3L * nodes[a] + i] - first[i];
  }
}

void sf_scatter(const sf_element_group *group, int count, const double (*nodal)[SF_LANES], double *values) {
#if SF_WIDTH == 8
  if (group->is_row) {
    scatter_rows(group, nodal, values);
    return;
  }
#endif
  for (int lane = 0; lane < count; lane++)
    for (int a = 0; a < group->shapes->type->node_count; a++)
      SF_EACH (i, 3) values[3L * group->nodes[lane][a] + i] += nodal[3 * a + i][lane];
}

void sf_widen(int count, const float *from, double *to) {
  for (int k = 0; k < count; k++) to[k] = from[k];
}

void sf_narrow(int count, const double *from, float *to) {
  for (int k = 0; k < count; k++) to[k] = (float)from[k];
}
