/* What the user should know about a run, gathered so that each thing is said once. */
#ifndef SF_OUTPUT_NOTICES_H
#define SF_OUTPUT_NOTICES_H

#include "slipfem/analysis.h"

/* {.arena = arena} is an empty list. */
typedef struct {
  sf_arena *arena;
  int count, capacity;
  const char **texts;
} sf_notices;

bool sf_notices_have(const sf_notices *notices, const char *text);

/* These add copies of the texts that are not there yet. */
sf_status sf_notices_add(sf_notices *notices, int count, const char *const texts[], sf_error *error);
/* The model's notices, then the caveats of its analysis. A `label`, unless NULL, goes before each caveat. */
sf_status sf_notices_add_run(sf_notices *notices, const sf_model *model, const sf_statistics *statistics,
                             const char *label, sf_error *error);

#endif
