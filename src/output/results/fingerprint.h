/* Checksums of the parts of a model that must stay as they are for a run to be resumed. */
#ifndef SF_OUTPUT_RESULTS_FINGERPRINT_H
#define SF_OUTPUT_RESULTS_FINGERPRINT_H

#include "slipfem/model.h"

enum { SF_FINGERPRINT_PARTS = 5 };

typedef struct {
  int step_count; /* of the steps that it covers, from the first */
  long parts[SF_FINGERPRINT_PARTS];
} sf_fingerprint;

sf_fingerprint sf_fingerprint_of(const sf_model *model, int step_count);

/* Names the first part in which the model differs; NULL if there is none. */
const char *sf_fingerprint_change(const sf_fingerprint *fingerprint, const sf_model *model);

#endif
