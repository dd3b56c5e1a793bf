/* The body's stiffness matrix. */
#ifndef SF_MECHANICS_ASSEMBLY_H
#define SF_MECHANICS_ASSEMBLY_H

#include "linear/sparse.h"
#include "mechanics/body.h"

typedef struct {
  sf_sparse matrix; /* a block row per mesh node */
  /* For each group and [a][lane][b]: twice the matrix's block, plus 1 if nothing is added to it earlier. */
  int **slots;
} sf_assembly;

sf_status sf_assembly_create(const sf_body *body, sf_arena *arena, sf_assembly *assembly, sf_error *error);

/* The derivative of the forces of the body's last update. */
void sf_assemble(const sf_body *body, sf_assembly *assembly);

#endif
