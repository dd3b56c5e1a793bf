/* The shape of a lattice's cell, which gives Miller indices their meaning. */
#ifndef SF_MATERIALS_LATTICE_CELL_H
#define SF_MATERIALS_LATTICE_CELL_H

#include "slipfem/material.h"

typedef enum { SF_CUBIC_CELL, SF_HEXAGONAL_CELL, SF_TETRAGONAL_CELL } sf_cell_system;

/* A zeroed one is cubic, and so serves sample axes too. */
typedef struct {
  sf_cell_system system;
  double c_over_a; /* 0 if it is cubic */
} sf_unit_cell;

/* Cubic for a material without a lattice. */
sf_unit_cell sf_unit_cell_of(const sf_material *material);

static inline const char *sf_cell_name(sf_unit_cell cell) {
  return cell.system == SF_CUBIC_CELL       ? "cubic"
         : cell.system == SF_HEXAGONAL_CELL ? "hexagonal"
                                            : "tetragonal";
}

/* As sf_indexed_vector, for any cell. */
void sf_cell_vector(sf_unit_cell cell, const double indices[], int count, bool is_plane, double unit[3]);

#endif
