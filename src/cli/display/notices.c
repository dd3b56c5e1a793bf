#include "cli/display/notices.h"

#include <stdio.h>
#include <string.h>

static void print(const char *label, const char *text) {
  fprintf(stderr, "%s%s%s\n", label ? label : "", label ? ": " : "", text);
}

sf_status sf_print_notices(sf_notices *printed, const char *label, int count, const char *const texts[],
                           sf_error *error) {
  const int first = printed->count;
  SF_TRY(sf_notices_add(printed, count, texts, error));
  for (int n = first; n < printed->count; n++) print(label, printed->texts[n]);
  return SF_OK;
}

/* The figures in a caveat may change as the run goes on, so its kind is the words before them. */
static bool is_told(const sf_caveat_log *log, const char *text) {
  for (int c = 0; c < log->count; c++)
    if (strncmp(log->told[c].text, text, strcspn(text, "0123456789")) == 0) return true;
  return false;
}

void sf_print_caveats(sf_caveat_log *log, sf_progress *progress, const sf_model *model,
                      const sf_statistics *statistics) {
  sf_caveat caveats[SF_MOST_CAVEATS];
  const int count = sf_analysis_caveats(model, statistics, caveats);
  for (int c = 0; c < count; c++) {
    if (is_told(log, caveats[c].text)) continue;
    sf_progress_clear(progress);
    print(log->label ? log->label : "slipfem", caveats[c].text);
    if (log->count < SF_MOST_CAVEATS) log->told[log->count++] = caveats[c];
  }
}
