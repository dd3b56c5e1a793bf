/* Control of a tied mesh by mean stresses that are no dead loads: see sf_stress_control. Such equations are
 * not symmetric, and in turned axes they mix the cell nodes. So the linear solver sees a cell with all of its
 * mean F held, and the few open components are condensed onto a small dense system. */
#ifndef SF_MECHANICS_MEAN_STRESS_H
#define SF_MECHANICS_MEAN_STRESS_H

#include "mechanics/whole_archive.h"

enum { SF_MOST_OPEN = 6 };

typedef struct {
  const sf_stress_control *control; /* of this step, or NULL */
  int count, open[SF_MOST_OPEN];    /* the components 3 i + j of F that are unknown */
  sf_matrix start;                  /* the stress as the step began, in the control's axes */
  double misfit[SF_MOST_OPEN];      /* of each equation, as a force on a cell node */
  /* For a unit motion of each open component: the cell's response. The last ones start the next solves. */
  double *modes[SF_MOST_OPEN];
  double *product, *change; /* scratch */
} sf_mean_stress;

struct sf_equilibrium;

sf_status sf_mean_stress_create(struct sf_equilibrium *equilibrium, sf_arena *arena, sf_error *error);

/* After the constraints have begun the step. */
void sf_mean_stress_begin(struct sf_equilibrium *equilibrium, const sf_stress_control *control);

/* Finds the misfits at the present u and forces, and returns their norm. */
double sf_mean_stress_evaluate(struct sf_equilibrium *equilibrium);

/* Takes the open components out of the gap between u and its supports. */
void sf_mean_stress_open_gap(const struct sf_equilibrium *equilibrium, double *gap);

/* Adds the motion of the open components to a correction that was found with them held. That leaves forces of
 * at most `allowed` more on the other nodes. It fails as sf_linear_solve does. */
sf_status sf_mean_stress_correct(struct sf_equilibrium *equilibrium, double allowed, double *correction,
                                 sf_error *error);

/* misfit · direction */
double sf_mean_stress_work(const struct sf_equilibrium *equilibrium, const double *direction);

#endif
