/* A material's keys are those of the descriptors that it chooses from the catalog. */
#ifndef SF_INPUT_CASE_MATERIAL_KEYS_H
#define SF_INPUT_CASE_MATERIAL_KEYS_H

#include "input/case/material_layout.h"

extern const sf_key sf_preset_key, sf_slip_key, sf_twin_systems_key, sf_yield_key;

/* Of the key `interaction` in a hardening law of that kind. */
const char *sf_interaction_help(sf_kind kind);
/* With this choice, all the keys of its section; for a model or a lattice, its parameters alone. */
sf_status sf_keys_of_choice(const sf_reader *reader, sf_kind kind, const sf_descriptor *choice,
                            const sf_key **keys);

#endif
