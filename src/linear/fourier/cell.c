/* A periodic cell of the reference material. Its stiffness is a convolution, so the discrete Fourier
 * transform turns it into the 3 × 3 matrix K(θ) = Σ_ab Ke_ab cos(θ · (b − a)) for each frequency θ (Ladecký
 * and others, Appl. Math. Comput. 446 (2023) 127835). */
#include <lapacke.h>
#include <string.h>

#include "linear/fourier/fourier.h"

/* The plan for an axis is 2 axis + direction. */
enum { FORWARD, BACKWARD };

static void measure(sf_fourier *self) {
  for (int i = 0; i < 3; i++) self->sizes[i] = self->raster.counts[i];
  self->width = (self->sizes[0] / 2 * 2 + 2 + 3) / 4 * 4;
  self->work_bytes = (size_t)fmax(self->sizes[1], 2 * self->sizes[2]) * sf_row_size(self) * sizeof(float);
}

static sf_status create(sf_fourier *self, sf_error *error) {
  const int width = self->width, *n = self->sizes, row = 3 * width / 2;
  const fftwf_iodim first = {n[0], 1, 1}, second = {n[1], row, row}, third = {n[2], row, row},
                    across = {row, 1, 1};
  fftwf_complex *field = (fftwf_complex *)self->field, *work = (fftwf_complex *)self->work,
                *more = work + (ptrdiff_t)n[2] * row;
  fftwf_plan *plans = self->plans;
  plans[FORWARD] = fftwf_plan_guru_dft_r2c(1, &first, 1, &(fftwf_iodim){3 * n[1], width, width / 2},
                                           self->field, work, FFTW_ESTIMATE);
  plans[BACKWARD] = fftwf_plan_guru_dft_c2r(1, &first, 1, &(fftwf_iodim){3 * n[1], width / 2, width}, work,
                                            self->field, FFTW_ESTIMATE);
  plans[2 + FORWARD] = fftwf_plan_guru_dft(1, &second, 1, &across, work, field, FFTW_FORWARD, FFTW_ESTIMATE);
  plans[2 + BACKWARD] =
      fftwf_plan_guru_dft(1, &second, 1, &across, field, work, FFTW_BACKWARD, FFTW_ESTIMATE);
  plans[4 + FORWARD] = fftwf_plan_guru_dft(1, &third, 1, &across, work, more, FFTW_FORWARD, FFTW_ESTIMATE);
  plans[4 + BACKWARD] = fftwf_plan_guru_dft(1, &third, 1, &across, more, work, FFTW_BACKWARD, FFTW_ESTIMATE);
  SF_NEW(&self->arena, self->symbols, (size_t)self->rows.count * (size_t)n[2] * sf_row_size(self), error);
  return SF_OK;
}

/* The stiffness of the nine unknowns of the cell nodes, on the affine fields that they stand for. */
static void invert_mean(sf_fourier *self) {
  double(*A)[9] = memset(self->mean_compliance, 0, sizeof self->mean_compliance), diagonal[9];
  const bool *held = self->K->held + 3L * (self->K->nodes.count - SF_CELL_NODES);
  int turned[3]; /* the raster's axis for each of the model's */
  for (int i = 0; i < 3; i++) turned[self->raster.axes[i]] = i;
  for (int p = 0; p < 9; p++) {
    for (int q = 0; q < 9; q++)
      for (int k = 0; k < 64 && !held[p] && !held[q]; k++)
        A[p][q] += (k / 8 >> turned[p / 3] & 1) * (k % 8 >> turned[q / 3] & 1) *
                   self->element[k / 8 * 3 + turned[p % 3]][k % 8 * 3 + turned[q % 3]] *
                   sf_grid_voxel_count(self->K->voxels.grid) * sf_fourier_lever(self, p / 3) *
                   sf_fourier_lever(self, q / 3);
    diagonal[p] = A[p][p] = held[p] ? 1 : A[p][p];
  }
  const bool positive = LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', 9, A[0], 9) == 0 &&
                        LAPACKE_dpotri_work(LAPACK_COL_MAJOR, 'L', 9, A[0], 9) == 0;
  for (int p = 0; p < 9; p++)
    for (int q = p; q < 9; q++)
      A[q][p] = A[p][q] = held[p] || held[q] ? 0 : positive ? A[p][q] : (p == q) / fabs(diagonal[p]);
}

/* Along a line of the first axis, K(θ) = terms[0] + terms[1] cos θ0 − terms[2] sin θ0. */
static void sum_over_other_axes(const sf_fourier *self, int row, int plane, double terms[3][6]) {
  double cosine[3][3], sine[3][3];
  for (int k = 0; k < 9; k++) {
    const int second = k / 3 - 1, third = k % 3 - 1;
    const double angle =
        2 * SF_PI * ((double)second * row / self->sizes[1] + (double)third * plane / self->sizes[2]);
    cosine[k / 3][k % 3] = cos(angle);
    sine[k / 3][k % 3] = sin(angle);
  }
  memset(terms, 0, sizeof(double[3][6]));
  for (int a = 0; a < 8; a++)
    for (int b = 0; b < 8; b++) {
      const int step = sf_corner_step(a, b, 0), j = sf_corner_step(a, b, 1) + 1,
                k = sf_corner_step(a, b, 2) + 1;
      for (int p = 0; p < 6; p++) {
        const double entry = self->element[3 * a + sf_pair_row[p]][3 * b + sf_pair_column[p]];
        terms[step != 0][p] += entry * cosine[j][k];
        terms[2][p] += entry * step * sine[j][k];
      }
    }
}

static void set_up(sf_fourier *self, int row) {
  const int half = self->width / 2;
  const double scale = 1 / ((double)self->sizes[0] * self->sizes[1] * self->sizes[2]);
  const double step[2] = {cos(2 * SF_PI / self->sizes[0]), sin(2 * SF_PI / self->sizes[0])};
  for (int plane = 0; plane < self->sizes[2]; plane++) {
    float *symbols =
        self->symbols +
        ((size_t)(row - self->rows.first) * (size_t)self->sizes[2] + (size_t)plane) * sf_row_size(self);
    double terms[3][6], K[6], inverse[6], cosine = 1, sine = 0;
    sum_over_other_axes(self, row, plane, terms);
    for (int x = 0; x <= self->sizes[0] / 2; x++) {
      for (int p = 0; p < 6; p++) K[p] = terms[0][p] + terms[1][p] * cosine - terms[2][p] * sine;
      sf_invert_positive(K, inverse);
      for (int p = 0; p < 6; p++)
        symbols[p * half + x] = x + row + plane > 0 ? (float)(scale * inverse[p]) : 0;
      const double next = cosine * step[0] - sine * step[1];
      sine = sine * step[0] + cosine * step[1];
      cosine = next;
    }
  }
}

static void transform(const sf_fourier *self, float *plane, bool forward, float *work) {
  if (forward) {
    fftwf_execute_dft_r2c(self->plans[FORWARD], plane, (fftwf_complex *)work);
    fftwf_execute_dft(self->plans[2 + FORWARD], (fftwf_complex *)work, (fftwf_complex *)plane);
  } else {
    fftwf_execute_dft(self->plans[2 + BACKWARD], (fftwf_complex *)plane, (fftwf_complex *)work);
    fftwf_execute_dft_c2r(self->plans[BACKWARD], (fftwf_complex *)work, plane);
  }
}

static void multiply(int half, const float *restrict G, float *restrict v) {
#pragma omp simd
  for (int x = 0; x < half; x++)
#pragma GCC unroll 2
    for (int part = 0; part < 2; part++) {
      const int k = 2 * x + part;
      const float a = v[k], b = v[2 * half + k], c = v[4 * half + k];
      v[k] = G[x] * a + G[3 * half + x] * b + G[4 * half + x] * c;
      v[2 * half + k] = G[3 * half + x] * a + G[half + x] * b + G[5 * half + x] * c;
      v[4 * half + k] = G[4 * half + x] * a + G[5 * half + x] * b + G[2 * half + x] * c;
    }
}

static void solve(const sf_fourier *self, int row, float *values, size_t stride, void *work) {
  const size_t size = sf_row_size(self), planes = (size_t)self->sizes[2];
  const float *symbols = self->symbols + (size_t)(row - self->rows.first) * planes * size;
  float *lines = work, *spectrum = lines + planes * size;
  for (size_t z = 0; z < planes; z++) memcpy(lines + z * size, values + z * stride, size * sizeof *lines);
  fftwf_execute_dft(self->plans[4 + FORWARD], work, (fftwf_complex *)spectrum);
  for (size_t z = 0; z < planes; z++) multiply(self->width / 2, symbols + z * size, spectrum + z * size);
  fftwf_execute_dft(self->plans[4 + BACKWARD], (fftwf_complex *)spectrum, work);
  for (size_t z = 0; z < planes; z++) memcpy(values + z * stride, lines + z * size, size * sizeof *lines);
}

const sf_fourier_kind sf_fourier_cell = {measure, create, invert_mean, set_up, transform, solve};
