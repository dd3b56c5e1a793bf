/* The fields of a body, gathered to its cells and nodes as arrays. Nothing here writes a file. */
#ifndef SF_OUTPUT_VTK_FIELDS_H
#define SF_OUTPUT_VTK_FIELDS_H

#include "output/vtk/vtu.h"
#include "slipfem/analysis.h"

typedef struct sf_fields sf_fields;

sf_status sf_fields_create(sf_arena *arena, const sf_model *model, int threads, sf_fields **result,
                           sf_error *error);

/* What the arrays lie on: this rank's elements, and their nodes. */
const sf_mesh *sf_fields_mesh(const sf_fields *fields);

/* The frame's arrays hold until the next call. Collective. */
sf_frame sf_fields_gather(sf_fields *fields, const sf_increment *increment);

#endif
