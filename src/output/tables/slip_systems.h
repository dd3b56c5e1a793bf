/* slip_systems.csv: the plane and direction behind each system's number. */
#ifndef SF_OUTPUT_TABLES_SLIP_SYSTEMS_H
#define SF_OUTPUT_TABLES_SLIP_SYSTEMS_H

#include <stdio.h>

#include "slipfem/model.h"

/* Writes the table if the case asks for it, and otherwise removes that of an older run. */
sf_status sf_slip_systems_write(const char *folder, const sf_model *model, sf_error *error);

/* A vector in crystal axes as (h k l) for a plane's normal or as [u v w]. With c_over_a > 0, the lattice is
 * hexagonal, with x along a1, and there are four indices. */
void sf_write_indices(FILE *stream, const double vector[3], bool is_plane, double c_over_a);

#endif
