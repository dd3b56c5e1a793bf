/* What a raw curve has besides the material's response: noise, a toe, a neck, and the final unloading. */
#ifndef SF_INPUT_MEASURED_TRIM_H
#define SF_INPUT_MEASURED_TRIM_H

#include <stdbool.h>

/* Points in the order of the test. Both coordinates grow from 0 as it begins, whatever the signs in the file.
 */
typedef struct {
  int count;
  const double *x, *load;
  double x_noise, load_noise; /* standard deviations */
} sf_record;

/* Finds the noise. `work` has room for `count` numbers. */
sf_record sf_record_of(int count, const double x[], const double load[], double work[]);

/* The points from `first` to `last` lie on load = slope × (x − origin). */
typedef struct {
  int first, last;
  double slope, origin;
} sf_straight_part;

/* The steepest one before the highest load. Its slope is 0 if nothing rises above the noise. */
sf_straight_part sf_steepest_part(const sf_record *record);
/* The same for a power of the load, on the foot of a tool's first rise. Its origin is where the tool touches.
 */
sf_straight_part sf_first_touch(const sf_record *record);
/* Returns the furthest x, smoothed, with the first and the last point that are there to within the noise. */
double sf_find_turn(const sf_record *record, int *first, int *last);
/* The last point at the maximum of the smoothed load; the last of all if the load never falls from there. */
int sf_maximum_load(const sf_record *record);
/* The last point before an unloading that ends the record; the last of all if there is none. */
int sf_final_unloading(const sf_record *record);
/* Whether the load changes sign after its maximum, for longer than the jolt of a fracture. */
bool sf_load_is_reversed(const sf_record *record);

#endif
