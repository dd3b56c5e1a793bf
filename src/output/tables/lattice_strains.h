/* lattice_strains.csv: each reflection's strain, and the share of the material that diffracts. */
#ifndef SF_OUTPUT_TABLES_LATTICE_STRAINS_H
#define SF_OUTPUT_TABLES_LATTICE_STRAINS_H

#include "analysis/diffraction.h"
#include "output/file.h"

typedef struct {
  const sf_model *model;
  sf_file file;
  sf_lattice_strain *strains;
  double *row;
} sf_lattice_table;

/* A table whose file is open already goes on in it; otherwise it must be zeroed. */
sf_status sf_lattice_table_open(sf_lattice_table *table, sf_arena *arena, const char *folder,
                                const sf_model *model, sf_error *error);
/* Collective. */
sf_status sf_lattice_table_add(sf_lattice_table *table, const sf_increment *increment, sf_error *error);

#endif
