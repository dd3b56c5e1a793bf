/* A box of the reference material. A face on rollers is a mirror, so along the axes 0 and 1 the displacement
 * is a sine series in that axis's own component, and a cosine series in the others. Beyond any other face of
 * those axes, the box is padded with more of the material, up to such a mirror. Each pair of frequencies then
 * leaves a block-tridiagonal system along the last axis, which is solved with that axis's true supports. */
#include <string.h>

#include "linear/fourier/fourier.h"

/* Of the box's length: the padding beyond a face. */
static const double padding = 0.2;

static bool holds(const sf_fourier *self, int axis, int end, int component) {
  return self->K->voxels.held[self->raster.axes[axis]][end] >> self->raster.axes[component] & 1;
}

static bool is_quick_length(int length) {
  for (int prime = 2; prime <= 5; prime++)
    while (length % prime == 0) length /= prime;
  return length == 1;
}

static void measure(sf_fourier *self) {
  for (int axis = 0; axis < 2; axis++) {
    const bool open[2] = {!holds(self, axis, 0, axis), !holds(self, axis, 1, axis)};
    const int count = self->raster.counts[axis];
    int length = count + (open[0] + open[1]) * (int)ceil(padding * count);
    while (length > count && (length % 2 || !is_quick_length(length))) length++;
    self->offsets[axis] = open[0] ? (length - count) / (1 + open[1]) : 0;
    self->sizes[axis] = length + 1;
  }
  self->sizes[2] = self->raster.counts[2] + 1;
  self->width = (self->sizes[0] + 3) / 4 * 4;
  const size_t mirrored = 2 * (size_t)(self->sizes[0] + 3) * 3 * (size_t)(self->sizes[1] + 3) * sizeof(float);
  self->work_bytes = ((size_t)self->sizes[2] + 1) * sf_row_size(self) * sizeof(double) + 2 * mirrored;
}

/* The lines along an axis that a component has in a plane, with room to spare. */
static int line_count(const sf_fourier *self, int axis) {
  return (self->sizes[!axis] + 3) / 4 * 4;
}

/* FFTW's sine and cosine transforms are not vectorised. Its complex transform of the mirrored lines, two at a
 * time, is four times as quick. */
static sf_status create(sf_fourier *self, sf_error *error) {
  for (int axis = 0; axis < 2; axis++) {
    const int length = 2 * (self->sizes[axis] - 1), pairs = 3 * line_count(self, axis) / 2;
    fftwf_complex *work = (fftwf_complex *)self->work;
    self->plans[axis] =
        fftwf_plan_guru_dft(1, &(fftwf_iodim){length, pairs, pairs}, 1, &(fftwf_iodim){pairs, 1, 1}, work,
                            work + (ptrdiff_t)length * pairs, FFTW_FORWARD, FFTW_ESTIMATE);
  }
  SF_NEW(&self->arena, self->pivots,
         (size_t)self->rows.count * (size_t)self->sizes[2] * 2 * sf_row_size(self), error);
  SF_NEW(&self->arena, self->couplings, (size_t)self->rows.count * 3 * sf_row_size(self), error);
  return SF_OK;
}

/* The stiffness of one layer of elements between its two sides, as [from][to], for these frequencies. A step
 * d along an axis turns a cosine into cos θd times itself and −sin θd times the sine; the terms that mix
 * mirror images cancel. */
static void layer_stiffness(const sf_fourier *self, const double angles[2], sf_matrix layer[2][2]) {
  const double cosine[2] = {cos(angles[0]), cos(angles[1])}, sine[2] = {sin(angles[0]), sin(angles[1])};
  memset(layer, 0, sizeof(sf_matrix[2][2]));
  for (int p = 0; p < 24; p++)
    for (int q = 0; q < 24; q++) {
      double entry = self->element[p][q];
      for (int axis = 0; axis < 2; axis++) {
        const int step = sf_corner_step(p / 3, q / 3, axis), turn = (q % 3 == axis) - (p % 3 == axis);
        entry *= turn ? turn * step * sine[axis] : step ? cosine[axis] : 1;
      }
      layer[p / 12][q / 12].m[p % 3][q % 3] += entry;
    }
}

/* D⁻¹ over the components that are not `fixed`. */
static sf_matrix invert_pivot(const sf_matrix *D, const bool fixed[3], double packed[6]) {
  double free_part[6];
  sf_matrix inverse;
  for (int p = 0; p < 6; p++)
    free_part[p] = fixed[sf_pair_row[p]] || fixed[sf_pair_column[p]]
                       ? (p < 3) * (fabs(D->m[0][0]) + fabs(D->m[1][1]))
                       : D->m[sf_pair_row[p]][sf_pair_column[p]];
  sf_invert_positive(free_part, packed);
  for (int p = 0; p < 6; p++) {
    if (fixed[sf_pair_row[p]] || fixed[sf_pair_column[p]]) packed[p] = 0;
    inverse.m[sf_pair_row[p]][sf_pair_column[p]] = inverse.m[sf_pair_column[p]][sf_pair_row[p]] = packed[p];
  }
  return inverse;
}

/* D_k = A_k − Bᵀ D_(k−1)⁻¹ B. The mean motion along a last axis that no face holds gets a spring. */
static void factorise_line(sf_fourier *self, int row, int x) {
  const size_t width = (size_t)self->width, local = (size_t)(row - self->rows.first);
  const int last = self->sizes[2] - 1, place[2] = {x, row};
  sf_matrix layer[2][2], inverse = {{{0}}};
  layer_stiffness(self, (double[]){SF_PI * x / (self->sizes[0] - 1), SF_PI * row / (self->sizes[1] - 1)},
                  layer);
  const sf_matrix B = layer[0][1];
  for (size_t k = 0; k < 9; k++) self->couplings[(local * 9 + k) * width + (size_t)x] = B.m[k / 3][k % 3];
  for (int z = 0; z <= last; z++) {
    sf_matrix D = sf_sum(sf_scaled(z < last, layer[0][0]), z > 0, layer[1][1]);
    D = sf_sum(D, -1, sf_product(sf_transpose(B), sf_product(inverse, B)));
    if (x + row + z == 0 && !holds(self, 2, 0, 2) && !holds(self, 2, 1, 2)) D.m[2][2] *= 2;
    bool fixed[3];
    for (int i = 0; i < 3; i++)
      fixed[i] =
          (i < 2 && place[i] % (self->sizes[i] - 1) == 0) || (z % last == 0 && holds(self, 2, z > 0, i));
    double packed[6];
    inverse = invert_pivot(&D, fixed, packed);
    for (size_t p = 0; p < 6; p++)
      self->pivots[((local * (size_t)self->sizes[2] + (size_t)z) * 6 + p) * width + (size_t)x] = packed[p];
  }
}

static void set_up(sf_fourier *self, int row) {
  for (int x = 0; x < self->sizes[0]; x++) factorise_line(self, row, x);
}

static void times_i(ptrdiff_t count, float *z) {
#pragma omp simd
  for (ptrdiff_t k = 0; k < count; k++) {
    const float real = z[2 * k];
    z[2 * k] = -z[2 * k + 1];
    z[2 * k + 1] = real;
  }
}

/* The sums y_k = Σ x_j cos(π j k / n) or Σ x_j sin(π j k / n) over the mirrored line, in which each transform
 * is its own inverse but for a factor of 2 n. A node on a mirror counts `end` times. For an odd line the
 * complex transform gives −i times that. */
static inline __attribute__((always_inline)) void
transform_axis(const sf_fourier *self, int axis, float end, float *restrict plane, float *restrict work) {
  const ptrdiff_t n = self->sizes[axis] - 1, lines = line_count(self, axis), count = self->sizes[!axis];
  const ptrdiff_t along = axis ? 3 * self->width : 1, across = axis ? 1 : 3 * self->width;
  float *spectrum = work + 2 * n * 3 * lines;
  for (ptrdiff_t i = 0; i < 3; i++)
    for (ptrdiff_t j = 0; j <= n; j++) {
      const float *from = plane + i * self->width + j * along, sign = i == axis ? -1 : 1,
                  weight = j % n       ? 1
                           : i == axis ? 0
                                       : end;
      float *to = work + (3 * j + i) * lines, *mirror = work + (3 * ((2 * n - j) % (2 * n)) + i) * lines;
#pragma omp simd
      for (ptrdiff_t k = 0; k < count; k++) to[k] = weight * from[k * across];
      for (ptrdiff_t k = count; k < lines; k++) to[k] = 0;
#pragma omp simd
      for (ptrdiff_t k = 0; k < lines; k++) mirror[k] = sign * to[k];
    }
  fftwf_execute_dft(self->plans[axis], (fftwf_complex *)work, (fftwf_complex *)spectrum);
  for (ptrdiff_t i = 0; i < 3; i++)
    for (ptrdiff_t j = 0; j <= n; j++) {
      float *from = spectrum + (3 * j + i) * lines, *to = plane + i * self->width + j * along;
      if (i == axis) times_i(lines / 2, from);
#pragma omp simd
      for (ptrdiff_t k = 0; k < count; k++) to[k * across] = from[k];
    }
}

/* A node on a mirror carries half of the force that the mirrored box would have there. */
static void transform(const sf_fourier *self, float *plane, bool forward, float *work) {
  transform_axis(self, 0, forward ? 2 : 1, plane, work);
  transform_axis(self, 1, forward ? 2 : 1, plane, work);
}

/* The entry ij of the packed symmetric matrices. */
#define PIVOT(i, j) D[((i) == (j) ? (i) : (i) + (j) + 2) * width + x]

/* y = D⁻¹ (scale · r − Bᵀ before) */
static void eliminate(int width, const double *restrict D, const double *restrict B, double scale,
                      const float *restrict r, const double *restrict before, double *restrict y) {
#pragma omp simd
  for (int x = 0; x < width; x++) {
#define RIGHT(i)                                                                                             \
  (scale * r[(i)*width + x] - B[(i)*width + x] * before[x] - B[(3 + (i)) * width + x] * before[width + x] -  \
   B[(6 + (i)) * width + x] * before[2 * width + x])
    const double a = RIGHT(0), b = RIGHT(1), c = RIGHT(2);
#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) y[i * width + x] = PIVOT(i, 0) * a + PIVOT(i, 1) * b + PIVOT(i, 2) * c;
  }
}

/* y −= D⁻¹ B after */
static void substitute(int width, const double *restrict D, const double *restrict B,
                       const double *restrict after, double *restrict y) {
#pragma omp simd
  for (int x = 0; x < width; x++) {
#define PULL(i)                                                                                              \
  (B[3 * (i)*width + x] * after[x] + B[(3 * (i) + 1) * width + x] * after[width + x] +                       \
   B[(3 * (i) + 2) * width + x] * after[2 * width + x])
    const double a = PULL(0), b = PULL(1), c = PULL(2);
#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) y[i * width + x] -= PIVOT(i, 0) * a + PIVOT(i, 1) * b + PIVOT(i, 2) * c;
  }
}

static void solve(const sf_fourier *self, int row, float *values, size_t stride, void *work) {
  const size_t size = sf_row_size(self), planes = (size_t)self->sizes[2],
               local = (size_t)(row - self->rows.first);
  const double *D = self->pivots + local * planes * 2 * size, *B = self->couplings + local * 3 * size;
  const double scale = 1 / (4.0 * (self->sizes[0] - 1) * (self->sizes[1] - 1));
  double *y = (double *)memset(work, 0, size * sizeof *y) + size;
  for (size_t z = 0; z < planes; z++)
    eliminate(self->width, D + 2 * z * size, B, scale, values + z * stride, y + z * size - size,
              y + z * size);
  for (size_t z = planes; z-- > 0;) {
    if (z + 1 < planes) substitute(self->width, D + 2 * z * size, B, y + (z + 1) * size, y + z * size);
#pragma omp simd
    for (size_t k = 0; k < size; k++) values[z * stride + k] = (float)y[z * size + k];
  }
}

const sf_fourier_kind sf_fourier_box = {measure, create, NULL, set_up, transform, solve};
