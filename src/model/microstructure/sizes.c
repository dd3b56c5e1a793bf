/* Each pass measures the cells and corrects every weight by its own cell's error. The first passes also move
 * the seeds to the centroids, as in Lloyd's method, which makes the cells compact. Any after PASSES only
 * bring back cells that have no sample. */
#include "model/microstructure/sizes.h"

#include "model/microstructure/portable.h"

enum { MOVING_PASSES = 25, PASSES = 60, MOST_PASSES = 120 };

typedef struct {
  double radius; /* over that of a cell of the mean volume, roughly */
  double volume;
  double gain, error; /* of the last correction */
} goal;

/* The quantiles of the normal distribution at (k + 1/2) / count, by integrating its density, scaled to a
 * variance of exactly 1. Drawing them at random would miss the spread by 3.5 % with 400 grains. */
static void normal_quantiles(int count, double z[]) {
  const double width = 1e-3, peak = 0.3989422804014327;
  double below = 0, squares = 0;
  for (int k = 0, strip = -7000; k < count / 2; strip++) {
    const double middle = (strip + 0.5) * width, area = width * peak * sf_portable_exp(-middle * middle / 2);
    for (; k < count / 2 && (k + 0.5) / count < below + area; k++) {
      z[k] = width * (strip + ((k + 0.5) / count - below) / area);
      z[count - 1 - k] = -z[k];
      squares += 2 * z[k] * z[k];
    }
    below += area;
  }
  if (count % 2) z[count / 2] = 0;
  for (int k = 0; count > 1 && k < count; k++) z[k] /= sqrt(squares / count);
}

static void shuffle(double values[], int count, uint64_t *state) {
  for (int k = count - 1; k > 0; k--) {
    const int other = (int)(sf_uniform(state) * (k + 1));
    const double value = values[k];
    values[k] = values[other];
    values[other] = value;
  }
}

static void draw_sizes(int count, double spread, uint64_t state, goal goals[], double shares[]) {
  double sum = 0;
  normal_quantiles(count, shares);
  shuffle(shares, count, &state);
  for (int c = 0; c < count; c++) {
    const double radius = sf_portable_exp(spread * (shares[c] - 1.5 * spread));
    goals[c] = (goal){.radius = radius, .gain = 1};
    sum += shares[c] = radius * radius * radius;
  }
  for (int c = 0; c < count; c++) shares[c] /= sum;
}

/* A cell cannot be smaller than one sample. */
static void set_volumes(const sf_laguerre *diagram, const double shares[], goal goals[]) {
  double whole = 0, least = INFINITY, sum = 0;
  for (int k = 0; k < diagram->sample_count; k++) {
    whole += diagram->samples[k].volume;
    least = fmin(least, diagram->samples[k].volume);
  }
  for (int c = 0; c < diagram->cell_count; c++) sum += goals[c].volume = fmax(least, shares[c] * whole);
  for (int c = 0; c < diagram->cell_count; c++) goals[c].volume *= whole / sum;
}

/* The squared radius of a typical cell. It is measured, since in a thin part the volume does not tell it. */
static double typical_square(const sf_laguerre *diagram) {
  double inertia = 0, volume = 0;
  for (int c = 0; c < diagram->cell_count; c++) {
    inertia += diagram->cells[c].inertia;
    volume += diagram->cells[c].volume;
  }
  return inertia / volume;
}

/* The power at the centroid stays, and with it the volume, to first order. */
static void move_to_centroid(const sf_laguerre *diagram, sf_laguerre_cell *cell) {
  for (int i = 0; cell->volume > 0 && i < 3; i++) {
    const double offset = cell->moment[i] / cell->volume;
    cell->seed[i] = sf_laguerre_wrap(diagram, i, cell->seed[i] + offset);
    cell->weight -= offset * offset;
  }
}

/* A face moves by the change of weight over twice the distance between the seeds, so for a cell of radius r
 * among those of radius R, dw = 2/3 r (r + R) dV / V. The gain makes up for what that leaves out: it falls
 * when the error changes sign, and else rises. */
static void correct_weight(sf_laguerre_cell *cell, goal *aim, double square) {
  const double error = (aim->volume - cell->volume) / fmax(aim->volume, cell->volume);
  aim->gain = error * aim->error < 0 ? 0.7 * aim->gain : fmin(1.2 * aim->gain, 2);
  aim->error = error;
  cell->weight += 0.8 * aim->gain * square * aim->radius * (aim->radius + 1) * error;
}

static bool has_empty_cell(const sf_laguerre *diagram) {
  for (int c = 0; c < diagram->cell_count; c++)
    if (diagram->cells[c].volume == 0) return true;
  return false;
}

static void measure(sf_laguerre *diagram) {
  sf_laguerre_clear_sums(diagram);
  sf_laguerre_assign(diagram);
}

sf_status sf_fit_sizes(sf_arena *scratch, sf_laguerre *diagram, double spread, uint64_t random_state,
                       double shares[], sf_error *error) {
  goal *goals = NULL;
  SF_NEW(scratch, goals, diagram->cell_count, error);
  draw_sizes(diagram->cell_count, spread, random_state, goals, shares);
  set_volumes(diagram, shares, goals);
  measure(diagram);
  const double square = typical_square(diagram);
  for (int pass = 0; pass < PASSES || (pass < MOST_PASSES && has_empty_cell(diagram)); pass++) {
    for (int c = 0; c < diagram->cell_count; c++) {
      sf_laguerre_cell *cell = &diagram->cells[c];
      if (pass < MOVING_PASSES) move_to_centroid(diagram, cell);
      if (pass < PASSES || cell->volume == 0) correct_weight(cell, &goals[c], square);
    }
    measure(diagram);
  }
  return SF_OK;
}
