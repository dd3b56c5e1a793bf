/* Neper's descriptors of orientations. In its default convention each but rotmat describes R, with v_sample =
 * R v_crystal, and rotmat is Bunge's g, the transpose. The other convention holds the inverse. */
#ifndef SF_INPUT_NEPER_DESCRIPTOR_H
#define SF_INPUT_NEPER_DESCRIPTOR_H

#include "slipfem/tensor.h"
#include "text/span.h"

typedef struct {
  const char *name, *old_name;
  int count;
  bool (*convert)(const double values[], sf_matrix *R); /* false if the numbers are no rotation */
} sf_neper_descriptor;

/* Ends with one without a name. */
const sf_neper_descriptor *sf_neper_descriptors(void);
/* By either name; NULL if there is none. */
const sf_neper_descriptor *sf_neper_find_descriptor(sf_span name);

#endif
