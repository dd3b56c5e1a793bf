#ifndef SF_INPUT_DAMASK_PHENOPOWERLAW_H
#define SF_INPUT_DAMASK_PHENOPOWERLAW_H

#include "input/damask/draft.h"
#include "input/damask/lattices.h"

typedef struct {
  const sf_node *counts; /* `N_sl` or `N_tw`; NULL for no twins */
  int in_family[SF_DAMASK_FAMILIES];
} sf_damask_families;

/* The systems that those make active. */
typedef struct {
  const sf_damask_lattice *lattice;
  const sf_node *plastic;
  sf_damask_families slips, twins;
  int count;
  int systems[SF_DAMASK_SYSTEMS];  /* the place of each in the lattice */
  int families[SF_DAMASK_SYSTEMS]; /* and that of its family */
} sf_damask_slip;

/* Checks a phase's `plastic`, which may be NULL. An elastic phase has no systems. */
sf_status sf_damask_read_slip(sf_draft *draft, const sf_damask_lattice *lattice, const sf_node *plastic,
                              sf_damask_slip *slip);
/* A material's `slip`, `flow`, `hardening` and `non_schmid`. */
sf_status sf_damask_write_slip(sf_draft *draft, const sf_damask_slip *slip);

/* parameters.c: one number, or one for each family. */
typedef struct {
  const char *key, *damask_key;
  enum { SF_AS_IT_IS, SF_IN_MPA, SF_INVERSE, SF_HARDENING_MODULUS } conversion;
  double fallback; /* NaN if it is required */
  const char *other_spelling;
} sf_damask_parameter;

/* The values of the active families. `key` may be NULL, like one that is absent. */
sf_status sf_damask_by_family(sf_draft *draft, const sf_damask_slip *slip, const sf_damask_families *families,
                              const char *key, double fallback, double values[]);
/* The list ends with a NULL key. */
sf_status sf_damask_write_parameters(sf_draft *draft, const sf_damask_slip *slip,
                                     const sf_damask_families *families,
                                     const sf_damask_parameter parameters[], int indent);

/* twins.c */
sf_status sf_damask_read_twins(sf_draft *draft, sf_damask_slip *slip);
sf_status sf_damask_write_twins(sf_draft *draft, const sf_damask_slip *slip, double c_over_a);

#endif
