/* What a mesh or a list of grains says of a phase's lattice, to be held against the material. */
#ifndef SF_INPUT_PHASE_H
#define SF_INPUT_PHASE_H

#include <stdbool.h>

#include "slipfem/error.h"

typedef struct {
  sf_place place;
  char label[80];      /* such as "phase 2 (Magnesium)" */
  char elements[16];   /* the set that a mesh file gives it */
  const char *system;  /* "cubic", "hexagonal" and so on; NULL if the file does not say */
  const char *lattice; /* of a cubic one: "fcc" or "bcc"; otherwise NULL or empty */
  double c_over_a;     /* of a hexagonal or tetragonal one, or 0 */
  bool has_old_axes;   /* its orientations come from a Neper before 4.10 */
  const char *name;    /* in a list of grains, which names a set too; or NULL */
} sf_file_phase;

#endif
