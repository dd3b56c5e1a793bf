/* What the user is told about results that converged, but are not quite what the case asks for. */
#include <stdio.h>

#include "base/c_locale.h"
#include "slipfem/analysis.h"

#define WORD(caveat, ...) (void)snprintf((caveat).text, sizeof(sf_caveat), __VA_ARGS__)

static const char *remedy_for_instability(const sf_model *model) {
  if (model->is_point)
    return "a real crystal would leave this path; if it is loaded along an axis of symmetry, tilt it by half "
           "a degree, "
           "and otherwise give it a larger rate_sensitivity";
  return "a real body would buckle, neck or shear off this path; to follow it, add a small side load or tilt "
         "the "
         "crystal by half a degree, and use 'increments: auto'";
}

int sf_analysis_caveats(const sf_model *model, const sf_statistics *statistics,
                        sf_caveat caveats[SF_MOST_CAVEATS]) {
  SF_USE_C_LOCALE;
  int count = 0;
  if (statistics->unstable_time > 0)
    WORD(caveats[count++], "the equilibrium is unstable at time %.6g: %s", statistics->unstable_time,
         remedy_for_instability(model));
  if (statistics->crawl_time > 0)
    WORD(caveats[count++],
         "the analysis crawls at time %.6g, in very short increments; it will end early unless they grow "
         "again",
         statistics->crawl_time);
  if (statistics->rounded_increments > 0)
    WORD(caveats[count++],
         "Schmid's law did not converge throughout; in %d increment%s it was rounded off to a rate "
         "sensitivity of %g, still independent of time, and no system was more than %.2g %% above its "
         "resistance",
         statistics->rounded_increments, statistics->rounded_increments == 1 ? "" : "s",
         SF_ROUNDED_SENSITIVITY, 100 * statistics->overstress);
  return count;
}
