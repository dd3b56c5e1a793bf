#include "output/notices.h"

#include <string.h>

#include "text/phrase.h"

bool sf_notices_have(const sf_notices *notices, const char *text) {
  for (int n = 0; n < notices->count; n++)
    if (strcmp(notices->texts[n], text) == 0) return true;
  return false;
}

static sf_status append(sf_notices *notices, const char *text, sf_error *error) {
  if (notices->count == notices->capacity) {
    const int capacity = 2 * notices->capacity + 8;
    const char **texts = sf_arena_resize(notices->arena, notices->texts, (size_t)capacity, sizeof *texts);
    if (!texts) SF_OUT_OF_MEMORY(error);
    notices->texts = texts;
    notices->capacity = capacity;
  }
  const char *copy = sf_arena_copy_text(notices->arena, text);
  if (!copy) SF_OUT_OF_MEMORY(error);
  notices->texts[notices->count++] = copy;
  return SF_OK;
}

sf_status sf_notices_add(sf_notices *notices, int count, const char *const texts[], sf_error *error) {
  for (int n = 0; n < count; n++)
    if (!sf_notices_have(notices, texts[n])) SF_TRY(append(notices, texts[n], error));
  return SF_OK;
}

sf_status sf_notices_add_run(sf_notices *notices, const sf_model *model, const sf_statistics *statistics,
                             const char *label, sf_error *error) {
  sf_caveat caveats[SF_MOST_CAVEATS];
  const int count = sf_analysis_caveats(model, statistics, caveats);
  SF_TRY(sf_notices_add(notices, model->notice_count, model->notices, error));
  for (int c = 0; c < count; c++) {
    const char *text = label ? sf_format(notices->arena, "%s: %s", label, caveats[c].text) : caveats[c].text;
    if (!text) SF_OUT_OF_MEMORY(error);
    SF_TRY(sf_notices_add(notices, 1, &text, error));
  }
  return SF_OK;
}
