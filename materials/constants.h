/* A material's moduli and parameters at the temperature of each lane. The laws read nothing else. */
#ifndef SF_MATERIALS_CONSTANTS_H
#define SF_MATERIALS_CONSTANTS_H

#include "base/lane_tensor.h"
#include "slipfem/material.h"

/* One family's values, in the order of a law's parameters. */
typedef sf_real sf_values[SF_MAX_PARAMETERS];

typedef struct {
  const sf_material *material;
  sf_real temperature; /* 0 if the material has none */
  sf_map moduli, compliance;
  sf_values values[SF_KIND_COUNT][SF_MAX_FAMILIES]; /* of the choices but for the moduli and the lattice */
} sf_constants;

void sf_constants_at(const sf_material *material, sf_real temperature, sf_constants *constants);
void sf_values_at(const sf_material *material, sf_kind kind, sf_real temperature, sf_values values[]);

/* The integral of y from the first entry to x, which must be within the entries. */
sf_real sf_polyline_integral(const sf_polyline *line, sf_real x);

/* material.c, for one temperature. */
void sf_moduli_at(const sf_material *material, double temperature, double moduli[6][6],
                  double compliance[6][6]);

SF_INLINE bool sf_has(const sf_material *material, sf_kind kind) {
  return material->choices[kind].descriptor != NULL;
}

SF_INLINE bool sf_has_table(const sf_material *material, sf_kind kind) {
  for (int t = 0; t < material->table_count; t++)
    if (material->tables[t].kind == kind) return true;
  return false;
}

#endif
