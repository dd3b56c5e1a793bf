#include "input/measured/trim.h"

#include <math.h>
#include <stdlib.h>

enum { LEAST_FOR_NOISE = 10 };
static const double LEAST_RISE = 0.05;  /* of a straight part, as a share of the highest load */
static const double LEAST_FALL = 0.005; /* from a maximum, likewise */
static const double FOOT = 0.15;        /* of an indenter's rise, likewise */

static int ascending(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Second differences of white noise have 6 times its variance, and three quarters of a normal variable lie
 * within 1.15 deviations. A quantile passes over yield and fracture. What never steps back has no noise. */
static double noise_of(int count, const double v[], double work[]) {
  int turns = 0;
  for (int i = 0; i + 2 < count; i++) {
    work[i] = fabs(v[i] - 2 * v[i + 1] + v[i + 2]);
    if (!isfinite(work[i])) return 0;
    turns += (v[i + 1] - v[i]) * (v[i + 2] - v[i + 1]) < 0;
  }
  if (count < LEAST_FOR_NOISE || turns < 2) return 0;
  qsort(work, (size_t)count - 2, sizeof *work, ascending);
  return work[(count - 2) / 4 * 3] / (1.15 * sqrt(6));
}

sf_record sf_record_of(int count, const double x[], const double load[], double work[]) {
  const double x_noise = noise_of(count, x, work);
  return (sf_record){count, x, load, x_noise, noise_of(count, load, work)};
}

static int highest(int count, const double v[]) {
  int top = 0;
  for (int i = 1; i < count; i++)
    if (v[i] >= v[top]) top = i;
  return top;
}

/* By least squares. Returns the slope less four standard errors, so that neither a short part that noise has
 * made steep nor a long one that bends can win. */
static double fit_line(const sf_record *r, double top, sf_straight_part *part) {
  const int n = part->last - part->first + 1;
  const double *x = r->x + part->first, *y = r->load + part->first;
  double mean_x = 0, mean_y = 0, xx = 0, xy = 0, yy = 0;
  for (int i = 0; i < n; i++) {
    mean_x += x[i] / n;
    mean_y += y[i] / n;
  }
  for (int i = 0; i < n; i++) {
    xx += (x[i] - mean_x) * (x[i] - mean_x);
    xy += (x[i] - mean_x) * (y[i] - mean_y);
    yy += (y[i] - mean_y) * (y[i] - mean_y);
  }
  if (!(xx > 0 && xy > 0)) return 0;
  part->slope = xy / xx;
  part->origin = mean_x - mean_y / part->slope;
  const double scatter = n > 2 ? sqrt(fmax(0, yy - xy * part->slope) / (n - 2)) : 0;
  const double noise = hypot(hypot(r->load_noise, part->slope * r->x_noise), 1e-3 * top);
  return part->slope - 4 * fmax(scatter, noise) / sqrt(xx);
}

sf_straight_part sf_steepest_part(const sf_record *record) {
  const int peak = highest(record->count, record->load);
  const double top = record->load[peak];
  /* A reloading is steep too, so only the first rise to nine tenths of the highest load counts. */
  int end = 0;
  while (end < peak && record->load[end] < 0.9 * top) end++;
  sf_straight_part best = {0};
  double steepest = 0;
  for (int span = end < 4 * LEAST_FOR_NOISE ? 1 : 3; span <= end; span += 1 + span / 4)
    for (int first = 0; first + span <= end; first += 1 + span / 8) {
      sf_straight_part part = {.first = first, .last = first + span};
      if (record->load[part.last] - record->load[first] < LEAST_RISE * top) continue;
      const double slope = fit_line(record, top, &part);
      if (!(slope > steepest)) continue;
      steepest = slope;
      best = part;
    }
  return best;
}

/* Fits load = (slope × (x − origin))^power, as a line through the roots of the loads, whose weights undo what
 * the root does to their noise. Returns the sum of the squared misses in load, with those of the approach. */
static double fit_power(const sf_record *r, double power, sf_straight_part *part) {
  double w = 0, x = 0, y = 0, xx = 0, xy = 0, misses = 0;
  for (int i = part->first; i <= part->last; i++) {
    const double root = pow(r->load[i], 1 / power), weight = pow(r->load[i] / root, 2),
                 at = r->x[i] - r->x[part->first];
    w += weight;
    x += weight * at;
    y += weight * root;
    xx += weight * at * at;
    xy += weight * at * root;
  }
  part->slope = (w * xy - x * y) / (w * xx - x * x);
  part->origin = r->x[part->first] + (x - y / part->slope) / w;
  for (int i = 0; i <= part->last; i++)
    misses += pow(pow(fmax(part->slope * (r->x[i] - part->origin), 0), power) - r->load[i], 2);
  return part->slope > 0 ? misses : INFINITY;
}

/* The power is 1 for a punch, 1.5 for a ball and 2 for a sharp tip. */
sf_straight_part sf_first_touch(const sf_record *record) {
  const int peak = highest(record->count, record->load);
  const double top = record->load[peak], floor = fmax(1e-3 * top, 4 * record->load_noise);
  sf_straight_part best = {0}, part = {0};
  while (part.last < peak && record->load[part.last + 1] < FOOT * top) part.last++;
  part.first = part.last + 1;
  while (part.first > 0 && record->load[part.first - 1] > floor) part.first--;
  double least = INFINITY;
  for (int hundredths = 100; hundredths <= 200 && part.last - part.first >= 3; hundredths++) {
    const double misses = fit_power(record, hundredths / 100.0, &part);
    if (misses < least) best = part;
    least = fmin(least, misses);
  }
  return best;
}

double sf_find_turn(const sf_record *record, int *first, int *last) {
  const double furthest = record->x[highest(record->count, record->x)];
  const double near = furthest - fmax(1e-5 * fabs(furthest), 6 * record->x_noise);
  for (*first = 0; record->x[*first] < near;) ++*first;
  for (*last = record->count - 1; record->x[*last] < near;) --*last;
  const int span = (int)fmin(5, *last - *first + 1);
  double turn = -INFINITY;
  for (int i = *first; i + span - 1 <= *last; i++) {
    double sum = 0;
    for (int k = i; k < i + span; k++) sum += record->x[k];
    turn = fmax(turn, sum / span);
  }
  return turn;
}

/* The mean over up to `reach` points on either side. */
static double smoothed(const sf_record *r, int i, int reach) {
  reach = (int)fmin(reach, fmin(i, r->count - 1 - i));
  double sum = 0;
  for (int k = i - reach; k <= i + reach; k++) sum += r->load[k];
  return sum / (2 * reach + 1);
}

int sf_maximum_load(const sf_record *record) {
  const int last = record->count - 1;
  const int reach = record->load_noise > 0 ? (int)fmin(100, record->count / 100.0) : 0;
  double top = 0;
  for (int i = 0; i <= last; i++)
    if (i >= reach && i <= last - reach) top = fmax(top, smoothed(record, i, reach));
  const double noise = record->load_noise / sqrt(2 * reach + 1);
  int peak = last - reach;
  while (peak > 0 && smoothed(record, peak, reach) < top - 3 * noise) peak--;
  for (int i = peak; i <= last; i++)
    if (record->load[i] < top - fmax(LEAST_FALL * top, 6 * record->load_noise)) return peak;
  return last;
}

int sf_final_unloading(const sf_record *record) {
  const int last = record->count - 1;
  int turn = highest(record->count, record->x);
  /* Noise may put the furthest point a little way down the unloading. */
  for (int i = turn; i >= 0 && record->x[i] >= record->x[turn] - 4 * record->x_noise; i--)
    if (record->load[i] > record->load[turn] + 4 * record->load_noise) turn = i;
  return record->load[last] < record->load[turn] / 2 ? turn : last;
}

bool sf_load_is_reversed(const sf_record *record) {
  const int peak = highest(record->count, record->load);
  int reversed = 0;
  for (int i = peak; i < record->count; i++) reversed += record->load[i] < -0.2 * record->load[peak];
  return reversed > record->count / 50;
}
