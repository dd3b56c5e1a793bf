/* An unevenly divided block of any type of element, as a mesh file. */
#ifndef SF_TESTS_SOLVE_BLOCK_H
#define SF_TESTS_SOLVE_BLOCK_H

#include "slipfem/element.h"
#include "tests/support/support.h"

/* The block spans 2 x 3 x 1 from the origin, in 3 x 3 x 3 cells. */
typedef struct {
  const sf_element_type *type;
  unsigned missing; /* bit x + 3 y + 9 z leaves out that cell */
  unsigned turned;  /* likewise: wedges split it along the other diagonal */
  double skew;      /* moves the nodes inside xmax along y */
} sf_test_block;

/* Writes it, and returns the override that makes it a case's mesh. */
const char *sf_test_block_mesh(sf_test_block block);

int sf_test_type_count(void);

#endif
