/* An increment that the case asks for. A part that fails is halved, and doubles again where two parts make up
 * a whole one. */
#include "solve/stepper.h"

sf_status sf_take_equal_increment(sf_stepper *self, double end, sf_error *error) {
  const double start = self->fraction;
  const int whole = 1 << SF_DEEPEST_SPLIT;
  for (int done = 0, depth = 0; done < whole;) {
    const int part = whole >> depth;
    const double fraction = done + part == whole ? end : start + (end - start) * (done + part) / whole;
    bool unstable = false;
    sf_status status = sf_stepper_converge(self, fraction, depth, error);
    if (status == SF_OK) status = sf_test_stability(self, fraction, &unstable, error);
    if (status == SF_OK) status = sf_test_slow_growth(self, fraction, error);
    if (status == SF_OK) {
      if (unstable) sf_accept_instability(self, fraction);
      sf_stepper_commit(self, fraction);
      done += part;
      depth -= depth > 0 && done % (2 * part) == 0;
    } else if (status == SF_FAILED && part > 1 && !self->newton.stopped) {
      depth++;
      SF_TRY(sf_count_split(self));
    } else {
      return status;
    }
  }
  return SF_OK;
}
