/* A preconditioner M ≈ K. linear.c has the table of them all. */
#ifndef SF_LINEAR_PRECONDITIONER_H
#define SF_LINEAR_PRECONDITIONER_H

#include <math.h>

#include "base/memory_cap.h"
#include "base/openblas.h"
#include "linear/operator.h"

/* One run of a Krylov method. */
typedef struct {
  const double *b;
  double *x;
  bool from_zero;  /* otherwise x is a guess */
  double target;   /* for the norm of the residual */
  double passable; /* 0, or a higher one, to which a slow method may raise the target */
  int limit;       /* of iterations */
  bool gives_up;   /* as soon as it is plain that the limit will come first */
  int iterations;
  double initial, residual;
} sf_krylov_run;

typedef struct {
  /* Whether it can serve this operator. */
  bool (*suits)(const sf_operator *K);
  bool needs_matrix;
  bool is_exact; /* so that its failure means a singular K */
  /* After a failure, it leaves so many set-ups of the step to the next in the table. */
  int rest;
  /* The part that holds while the held unknowns stay. Sets *self first of all. */
  sf_status (*create)(const sf_operator *K, void **self, sf_error *error);
  /* Makes M from the present K. SF_FAILED, with no message, if K is too far from what the method needs. */
  sf_status (*set_up)(void *self, const sf_operator *K, sf_error *error);
  /* x = M⁻¹ b */
  sf_status (*apply)(void *self, const double *b, double *x, sf_error *error);
  /* NULL, or a Krylov method of its own in place of GMRES. */
  sf_status (*solve)(void *self, sf_krylov_run *run, sf_error *error);
  /* The time of a set-up over that of a Krylov iteration, from operation counts alone, so that no decision
   * depends on the clock. NULL if that is small, and the iterations many: it is then set up for every solve.
   */
  double (*cost)(const void *self);
  void (*destroy)(void *self);
} sf_preconditioner_type;

typedef struct {
  const sf_preconditioner_type *type;
  void *self;
} sf_preconditioner;

/* OpenBLAS's idle threads spin against ours, which only a large factorisation makes up for. */
static inline void sf_share_factorisation(const sf_operator *K) {
  openblas_set_num_threads(K->nodes.count > 10000 && isinf(sf_memory_cap()) ? K->threads : 1);
}

/* The inverse of a uniform grid. */
extern const sf_preconditioner_type sf_fourier_preconditioner;
/* CHOLMOD on the symmetric part, shifted if that is indefinite; UMFPACK on the matrix itself. */
extern const sf_preconditioner_type sf_cholesky, sf_lu;
/* PETSc's, in src/mpi. Their addresses are NULL in a program that is linked without it. */
extern const sf_preconditioner_type sf_multigrid __attribute__((weak)), sf_mumps __attribute__((weak));

#endif
