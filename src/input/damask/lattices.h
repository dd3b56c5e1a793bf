/* DAMASK 3's lattices, with their slip systems in its order, and the entries of `h_sl-sl` that go with them.
 */
#ifndef SF_INPUT_DAMASK_LATTICES_H
#define SF_INPUT_DAMASK_LATTICES_H

#include <stdbool.h>

enum { SF_DAMASK_FAMILIES = 13, SF_DAMASK_SYSTEMS = 52, SF_DAMASK_TWIN_FAMILIES = 4 };

typedef struct {
  short direction[4], plane[4];
} sf_damask_system;

typedef struct {
  const char *name; /* slipfem's, or NULL */
  int count;
  unsigned char types[SF_DAMASK_SYSTEMS]; /* how each system of the lattice hardens this family's first; or 0
                                             if only their families matter */
} sf_damask_family;

typedef struct {
  const char *symbol;
  const char *name;          /* slipfem's */
  const char *moduli[10][2]; /* each of slipfem's, with DAMASK's */
  int index_count;
  sf_damask_family families[SF_DAMASK_FAMILIES + 1]; /* end with a count of 0 */
  const sf_damask_system *systems;
  unsigned char odd_types[4][3]; /* hardened system, slipping system and type, from 1, against the symmetry */
} sf_damask_lattice;

/* Ends with a NULL symbol. */
extern const sf_damask_lattice sf_damask_lattices[];

bool sf_damask_parallel(const short a[4], const short b[4]);
/* Where coefficients go by family, each shell of the matrix is numbered in turn. Within a family, this is a
 * system's own, and the next is that of the others. */
int sf_damask_type_of_families(int hardened, int acting);
/* The place in `h_sl-sl`, from 1, of the coefficient by which system `slipping` hardens `hardened`. */
int sf_damask_interaction_type(const sf_damask_lattice *lattice, int hardened, int slipping);

#endif
