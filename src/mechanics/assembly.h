/* The body's stiffness matrix. A patch is a run of groups. Patches of one colour share no node, so threads
 * add into it without locks and in an order that does not depend on their number. */
#ifndef SF_MECHANICS_ASSEMBLY_H
#define SF_MECHANICS_ASSEMBLY_H

#include "linear/sparse.h"
#include "mechanics/body.h"

typedef struct {
  sf_sparse matrix; /* a block row per mesh node */
  int patch_size;
  sf_lists colours; /* of patches */
  /* For each group and [a][lane][b]: twice the matrix's block, plus 1 if nothing is added to it earlier. */
  int **slots;
} sf_assembly;

sf_status sf_assembly_create(const sf_body *body, sf_arena *arena, sf_assembly *assembly, sf_error *error);

/* The derivative of the forces of the body's last update. */
void sf_assemble(const sf_body *body, sf_assembly *assembly);

#endif
