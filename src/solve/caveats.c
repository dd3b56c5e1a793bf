/* What the user is told about results that converged, but are not quite what the case asks for. */
#include <stdio.h>

#include "base/c_locale.h"
#include "slipfem/analysis.h"

#define WORD(caveat, ...) (void)snprintf((caveat).text, sizeof(sf_caveat), __VA_ARGS__)

int sf_analysis_caveats(const sf_model *model, const sf_statistics *statistics,
                        sf_caveat caveats[SF_MOST_CAVEATS]) {
  SF_USE_C_LOCALE;
  int count = 0;
  if (statistics->unstable_time > 0)
    WORD(caveats[count++], "the equilibrium is unstable at time %.6g: %s", statistics->unstable_time,
         model->is_point ? "tilt the crystal by half a degree" : "add a small side load");
  if (statistics->rounded_increments > 0)
    WORD(caveats[count++],
         "Schmid's law did not converge throughout; in %d increment%s it was rounded off to a rate "
         "sensitivity of %g, still independent of time",
         statistics->rounded_increments, statistics->rounded_increments == 1 ? "" : "s",
         SF_ROUNDED_SENSITIVITY);
  return count;
}
