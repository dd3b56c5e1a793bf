/* The materials that the conformance tests walk, made from the catalogue: a new entry there is tested
 * unasked. */
#ifndef SF_TESTS_MATERIALS_VARIANTS_H
#define SF_TESTS_MATERIALS_VARIANTS_H

#include "slipfem/material.h"

typedef struct {
  const char *names[SF_KIND_COUNT];            /* NULL for a kind that the model lacks */
  int words[SF_KIND_COUNT][SF_MAX_PARAMETERS]; /* the values of the SF_WORD parameters */
} sf_variant;

/* Every model with every energy that it accepts and every combination of its words; then with each other
 * class of moduli, lattice, flow law and hardening law; and with each option. */
int sf_variant_count(void);
sf_variant sf_variant_at(int index);
static inline bool sf_variant_has_option(sf_variant variant) {
  for (sf_kind kind = SF_TWINNING; kind < SF_KIND_COUNT; kind++)
    if (variant.names[kind]) return true;
  return false;
}
/* FCC copper with the model's defaults. */
sf_variant sf_variant_of_model(const char *name);

/* A material with typical values, which a test may change before it prepares the material. */
sf_material *sf_variant_material(sf_variant variant, sf_isa isa);
/* Fails the test if the material is refused. The caller releases it. */
sf_material *sf_test_prepare(sf_material *material);
/* The names and words of its choices, for messages. */
const char *sf_test_material_name(const sf_material *material);

#endif
