/* The supports of one step. A node with a skew support has its three unknowns turned into the support's
 * basis ("local" below); every constraint then holds a single unknown. */
#ifndef SF_MECHANICS_CONSTRAINTS_H
#define SF_MECHANICS_CONSTRAINTS_H

#include "mechanics/grips.h"
#include "mechanics/ties.h"
#include "slipfem/model.h"

typedef struct {
  int size; /* three per row of the equations */
  bool *held;
  int held_count, *held_list;
  double *start, *target; /* of each local unknown that is held: its value at the ends of the step */
  int skew_count;
  sf_support *skew; /* with rows for nodes */
  double stiffness; /* added where held; set by the first matrix */
  const sf_ties *ties;
  const sf_step *step;
  double elapsed; /* time of the step, at the end of the increment */
  sf_grips grips;
  /* The unknowns of a platen count as held. It moves them together: see mechanics/platens.h. */
  int platen_count, most_platens;
  int *platen_of;           /* of each in `held_list`, or -1 */
  double (*platen_sums)[2]; /* room for a sum over each, and its number of nodes */
} sf_constraints;

sf_status sf_constraints_create(const sf_ties *ties, sf_arena *arena, sf_constraints *constraints,
                                sf_error *error);

/* Takes up a step's supports, which start from the displacements u. */
void sf_constraints_begin(sf_constraints *constraints, const sf_step *step, const double *u);

void sf_to_local(const sf_constraints *constraints, double *vector);
void sf_to_global(const sf_constraints *constraints, double *vector);

/* The displacement that puts u on its supports at a fraction of the step. It leaves the mean of a platen. */
void sf_constraint_gap(const sf_constraints *constraints, double fraction, const double *u, double *gap);

/* Zeroes the held unknowns of a local vector. */
void sf_drop_held(const sf_constraints *constraints, double *vector);

/* The same for forces, but the unknowns of a platen each get their mean. Collective. */
void sf_drop_reactions(const sf_constraints *constraints, double *forces);

/* The largest angle by which supports turn, as the fraction changes by so much in so much time. */
double sf_constraint_turn(const sf_constraints *constraints, double change, double time);

/* Turns the matrix into local unknowns, and stiffens or uncouples the held ones. */
void sf_constrain_matrix(sf_constraints *constraints, sf_constraint_method method, sf_sparse *matrix,
                         int threads);

#endif
