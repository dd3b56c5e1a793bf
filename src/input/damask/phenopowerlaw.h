#ifndef SF_INPUT_DAMASK_PHENOPOWERLAW_H
#define SF_INPUT_DAMASK_PHENOPOWERLAW_H

#include "input/damask/draft.h"
#include "input/damask/lattices.h"

/* The systems that `N_sl` makes active. */
typedef struct {
  const sf_damask_lattice *lattice;
  const sf_node *plastic, *counts;
  int count;
  int systems[SF_DAMASK_SYSTEMS];  /* the place of each in the lattice */
  int families[SF_DAMASK_SYSTEMS]; /* and that of its family */
  int in_family[SF_DAMASK_FAMILIES];
} sf_damask_slip;

/* Checks a phase's `plastic`, which may be NULL. An elastic phase has no systems. */
sf_status sf_damask_read_slip(sf_draft *draft, const sf_damask_lattice *lattice, const sf_node *plastic,
                              sf_damask_slip *slip);
/* A material's `slip`, `flow` and `hardening`. */
sf_status sf_damask_write_slip(sf_draft *draft, const sf_damask_slip *slip);

#endif
