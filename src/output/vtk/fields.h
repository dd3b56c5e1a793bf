/* The fields of a body, gathered to its cells and nodes as arrays. Nothing here writes a file. */
#ifndef SF_OUTPUT_VTK_FIELDS_H
#define SF_OUTPUT_VTK_FIELDS_H

#include "base/arrays.h"
#include "output/vtk/vtu.h"
#include "slipfem/analysis.h"

/* What the arrays lie on: this rank's elements, and their nodes. */
sf_mesh sf_fields_mesh(const sf_model *model);

/* A standard array on the cells, without its count and values. */
sf_array sf_cell_array(sf_standard_array which);

/* The standard arrays whose bits are `chosen`, those on the nodes first; then the case's variables, if asked.
 * They lie in `arena`. Collective. */
sf_status sf_fields_gather(const sf_model *model, const sf_increment *increment, unsigned chosen,
                           bool with_variables, sf_arena *arena, sf_frame *frame, sf_error *error);

#endif
