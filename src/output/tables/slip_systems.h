/* slip_systems.csv and twin_systems.csv: the plane and direction behind each system's number. */
#ifndef SF_OUTPUT_TABLES_SLIP_SYSTEMS_H
#define SF_OUTPUT_TABLES_SLIP_SYSTEMS_H

#include <stdio.h>

#include "materials/lattice/cell.h"
#include "slipfem/model.h"

/* Writes the table if the case asks for it, and otherwise removes that of an older run. */
sf_status sf_slip_systems_protect(const char *folder, const sf_model *model, sf_error *error);
sf_status sf_slip_systems_write(const char *folder, const sf_model *model, sf_error *error);

/* A vector in crystal axes as (h k l) for a plane's normal or as [u v w]. A hexagonal cell has four
 * indices. */
void sf_write_indices(FILE *stream, const double vector[3], bool is_plane, sf_unit_cell cell);

#endif
