/* The least-squares problem of a fit: residuals and their derivatives. */
#ifndef SF_FIT_PROBLEM_H
#define SF_FIT_PROBLEM_H

#include "fit/fit.h"

typedef struct {
  sf_fit *fit;
  int threads;
  const sf_fit_observer *observer;
  sf_fit_result *result;
  sf_error *error;
  double *measured, *weights; /* by point: a residual is weight × (simulated − measured) */
  double *neighbours;         /* room for two simulations for each parameter */
  sf_notices *notices;        /* of the latest trial, in an arena of their own */
  bool side_by_side;          /* the cases of a Jacobian get a thread each */
} sf_problem;

/* Solves a curve's case, and interpolates it to the measured points. With `notices` NULL it changes nothing
 * but `simulated` and `error`, so that several can run at once. */
sf_status sf_simulate_curve(const sf_problem *problem, const sf_fit_curve *curve, const double values[],
                            int threads, sf_notices *notices, double simulated[], sf_error *error);

sf_status sf_problem_prepare(sf_problem *problem);
bool sf_problem_is_stopped(const sf_problem *problem);
sf_status sf_problem_simulate(const sf_problem *problem, const double values[], double simulated[],
                              sf_error *error);
/* A simulation that may fail without ending the fit. An interruption gives SF_FAILED. */
sf_status sf_problem_try(const sf_problem *problem, const double values[], double simulated[], bool *solved);
/* What that does with a failure, whose message is in the problem's error. */
sf_status sf_problem_count_failure(const sf_problem *problem, sf_status status);
double sf_problem_misfit(const sf_problem *problem, const double simulated[]);

/* The derivatives of the residuals by each `wanted` parameter, at `values`, where the simulation gave
 * `simulated`. Column p belongs to parameter p. If no neighbour can be solved, it is zero and not `found`. */
sf_status sf_problem_derivatives(const sf_problem *problem, const double values[], const double simulated[],
                                 const bool wanted[], bool central, double columns[], bool found[]);

/* The relative change of the curves, per relative change of the parameters, below which a direction counts as
 * having no effect. It is ten times the noise of a central difference. */
#define SF_LEAST_EFFECT 1e-3

typedef struct {
  double singular[SF_MOST_FITTED];                   /* descending */
  double directions[SF_MOST_FITTED][SF_MOST_FITTED]; /* [column][direction] */
} sf_decomposition;

/* Replaces `count` columns of derivatives by their left singular vectors. */
sf_status sf_problem_decompose(const sf_problem *problem, int count, double columns[],
                               sf_decomposition *result);

/* What a change of the parameter is measured against: its value, unless that is near 0. */
double sf_parameter_size(const sf_fit_parameter *parameter, double value);
/* SF_NOT_ASSESSED, or the bound that the value is on. */
sf_verdict sf_parameter_bound(const sf_fit_parameter *parameter, double value);

/* Whether a curve's residuals are more than scatter; if so, `finding` says where. */
bool sf_is_systematic(const sf_measured_curve *curve, const double simulated[], sf_phrase *finding);

/* Fills the verdicts, errors, correlations and findings at the best point. */
sf_status sf_problem_assess(const sf_problem *problem);

#endif
