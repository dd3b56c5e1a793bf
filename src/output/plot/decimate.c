#include "output/plot/chart.h"

enum { KEPT_PER_STRETCH = 6, STRETCHES = SF_DECIMATED_MOST / KEPT_PER_STRETCH };

static void find_extremes(const double *values, int first, int end, int extremes[2]) {
  extremes[0] = extremes[1] = first;
  for (int i = first; i < end; i++) {
    if (values[i] < values[extremes[0]]) extremes[0] = i;
    if (values[i] > values[extremes[1]]) extremes[1] = i;
  }
}

static int thin_stretch(const double *x, const double *y, int first, int end, int *kept) {
  int extremes[4], count = 0;
  find_extremes(x, first, end, extremes);
  find_extremes(y, first, end, extremes + 2);
  for (int i = first; i < end; i++)
    if (i == first || i == end - 1 || i == extremes[0] || i == extremes[1] || i == extremes[2] ||
        i == extremes[3])
      kept[count++] = i;
  return count;
}

int sf_decimate(int count, const double *x, const double *y, int kept[SF_DECIMATED_MOST]) {
  int total = 0;
  if (count <= SF_DECIMATED_MOST) {
    for (; total < count; total++) kept[total] = total;
    return total;
  }
  for (long s = 0; s < STRETCHES; s++)
    total +=
        thin_stretch(x, y, (int)(s * count / STRETCHES), (int)((s + 1) * count / STRETCHES), kept + total);
  return total;
}
