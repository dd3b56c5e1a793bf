#include "model/history.h"

#include <math.h>

/* More than the peaks and zeros, so that even an elastic body draws a sine. */
enum { LANDINGS_PER_CYCLE = 16 };

/* Of the step: a landing as near as this to another is the same. */
static const double same_time = 1e-9;

/* Exactly 0 after whole and half cycles. */
static double sine_of(double cycles) {
  const double halves = round(2 * cycles);
  return (fmod(halves, 2) == 0 ? 1 : -1) * sin(SF_PI * (2 * cycles - halves));
}

/* The first row after a fraction, or else the last. */
static int row_after(const sf_history *history, double fraction) {
  int low = 0, high = history->count - 1;
  while (high - low > 1) {
    const int middle = (low + high) / 2;
    *(history->fractions[middle] > fraction ? &high : &low) = middle;
  }
  return high;
}

double sf_history_factor(const sf_history *history, double fraction) {
  if (history->count == 0) return history->cycles > 0 ? sine_of(history->cycles * fraction) : fraction;
  const int r = row_after(history, fraction);
  const double share =
      (fraction - history->fractions[r - 1]) / (history->fractions[r] - history->fractions[r - 1]);
  return (1 - share) * history->factors[r - 1] + share * history->factors[r];
}

double sf_history_landing(const sf_history *history, double from, double end) {
  if (sf_is_ramp(history)) return end;
  const double parts = LANDINGS_PER_CYCLE * history->cycles;
  const double next = parts > 0 ? (floor((from + same_time) * parts) + 1) / parts
                                : history->fractions[row_after(history, from + same_time)];
  return next < end - same_time ? next : end;
}
