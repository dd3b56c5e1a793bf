/* PROPS: ten fixed places, the parameters of whatever those choose from the catalogue, and then blocks. */
#ifndef SF_UMAT_PROPS_H
#define SF_UMAT_PROPS_H

#include "slipfem/material.h"

enum {
  SF_PROPS_MODEL,
  SF_PROPS_BUNGE,
  SF_PROPS_LATTICE = SF_PROPS_BUNGE + 3,
  SF_PROPS_FAMILIES,
  SF_PROPS_MODULI,
  SF_PROPS_FLOW,
  SF_PROPS_HARDENING,
  SF_PROPS_BACK_STRESS,
  SF_PROPS_PARAMETERS
};

enum { SF_MAX_PROPS = 2000, SF_MAX_PROPS_TABLES = 64 };

typedef struct {
  sf_material material;
  sf_parameter_table tables[SF_MAX_PROPS_TABLES];
  bool is_coupled;   /* Abaqus conducts the heat, and needs RPL and the derivatives by temperature */
  double heat_share; /* of the dissipation, in RPL */
} sf_umat_material;

/* Prepares the material, which is to be released even after a failure, and whose tables borrow from `props`.
 * There are at most SF_MAX_PROPS. The angles are not read. */
sf_status sf_material_from_props(const double props[], int count, sf_umat_material *result, sf_error *error);

#endif
