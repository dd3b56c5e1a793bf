/* Solves a model, and hands each converged increment to an observer. */
#ifndef SLIPFEM_ANALYSIS_H
#define SLIPFEM_ANALYSIS_H

#include "slipfem/archive.h"
#include "slipfem/model.h"

/* The state of every integration point. Valid only during the observer's call. */
typedef struct sf_body sf_body;

typedef struct {
  sf_matrix F, P;                                 /* means over the reference volume */
  sf_matrix cauchy;                               /* mean over the current volume */
  double slip;                                    /* accumulated; mean over the reference volume */
  double twin_fraction, temperature, gnd_density; /* likewise; 0 where the model has none */
} sf_average;

/* The state at time 0 (number 0), or at the end of one of the case's increments. The parts of a split
 * increment are not reported, except that a failed analysis ends with the furthest part that converged. */
typedef struct {
  int number, step;
  int station; /* the steps' equal increments so far; -1 between two, in an automatic step */
  double time;
  double progress; /* from 0 to 1 over the whole analysis */
  bool last;       /* nothing follows; after a failure this may repeat the increment before */
  bool concluded;  /* it is the last because the analysis completed or failed, not because it was stopped */
  bool partial;    /* only a part of a split increment */
  const double (*displacement)[3]; /* where ranks share a model, these two are on a rank's own nodes */
  const double (*reaction)[3];     /* the force of supports and loads on each node */
  sf_average average;
  const sf_body *body;
  struct sf_analysis *analysis;
  const double *grip_angles;        /* in radians */
  const struct sf_contact *contact; /* NULL without tools */
} sf_increment;

/* Writes all that the analysis needs to go on from this increment. Only during the observer's call, and on
 * every rank. The archive fails if memory runs out. */
void sf_analysis_save(const sf_increment *increment, sf_archive *archive);

/* One evaluation of the residual. Iteration 0 is the predictor of a new attempt, and k follows the k-th
 * linear solve. Both numbers are finite. */
typedef struct {
  int increment, iteration;
  double time;     /* that the attempt aims at */
  double residual; /* Euclidean norm over the free directions */
  double energy;   /* |residual · correction|, with the correction that follows; at the end, the last one */
} sf_iteration;

/* Either call may be NULL. A status other than SF_OK ends the analysis with that status. */
typedef struct {
  void *context;
  sf_status (*increment)(void *context, const sf_increment *increment, sf_error *error);
  sf_status (*iteration)(void *context, const sf_iteration *iteration, sf_error *error);
  /* NULL, or what sf_analysis_save wrote for this model. That state is then reported in place of time 0. */
  sf_archive *resume;
} sf_observer;

typedef enum {
  SF_PHASE_SETUP,
  SF_PHASE_MATERIAL,
  SF_PHASE_ASSEMBLY,
  SF_PHASE_FACTORISATION,
  SF_PHASE_LINEAR_SOLVE,
  SF_PHASE_OUTPUT, /* inside the observer */
  SF_PHASE_COUNT
} sf_phase;

/* One lower-case word, with underscores. */
const char *sf_phase_name(sf_phase phase);

typedef struct {
  int unknowns;   /* three per untied node and cell node, less the directions held in the first step */
  int increments; /* of the case, completed */
  int splits;
  int rounded_increments; /* solved with the rate-independent law rounded off: see sf_sweep */
  long iterations;        /* Newton's, one linear solve each */
  long sweeps;            /* updates of every material point */
  long factorisations, krylov_iterations;
  double seconds[SF_PHASE_COUNT];
  /* The times of the first unstable equilibrium that was accepted, and at which the increments first
   * crawled; 0 if that never happened. */
  double unstable_time, crawl_time;
  double overstress;                    /* the largest |τ|/τc − 1 in the rounded increments */
  int unreached_count, first_unreached; /* steps that ran to their end without meeting their `until` */
  int idle_count, first_idle;           /* tools that have touched nothing by the end of the last step */
} sf_statistics;

/* What qualifies the results of an analysis, in one line. */
typedef struct {
  char text[640];
} sf_caveat;

enum { SF_MOST_CAVEATS = 5 };

/* Words the caveats so far, and returns their number. */
int sf_analysis_caveats(const sf_model *model, const sf_statistics *statistics,
                        sf_caveat caveats[SF_MOST_CAVEATS]);

/* `statistics` is kept up to date as the analysis goes, and holds whatever the outcome. */
sf_status sf_analysis_run(const sf_model *model, int threads, const sf_observer *observer,
                          sf_statistics *statistics, sf_error *error);

typedef struct {
  int unknowns;
  long points;
  double bytes;           /* an estimate of the peak */
  double iterative_bytes; /* the same with multigrid in place of a factor, on one rank */
} sf_size;

/* Above about this many unknowns, multigrid is faster than the serial factorisation, and far smaller. */
enum { SF_ITERATIVE_FROM = 100000 };

/* Sizes without solving. Takes time in proportion to the mesh. */
sf_size sf_analysis_size(const sf_model *model);

typedef struct {
  double volume, current_volume;
  sf_matrix F, cauchy;
} sf_point;

/* All are safe to call from several threads at once. Where ranks share a model, each has only its own
 * elements. */
sf_point sf_body_point(const sf_body *body, int element, int point);
/* For an aggregate: the means over its members, with the first member's Fe. */
void sf_body_outputs(const sf_body *body, int element, int point, sf_point_outputs *outputs);
/* Adds the integral of each component of a variable over the element's reference volume, which it returns. */
double sf_body_integrate(const sf_body *body, int element, const char *variable, double sums[]);
/* The members of the aggregate at each point of an element; 1 if it has none. */
int sf_body_member_count(const sf_body *body, int element);
/* Returns the member's weight. */
double sf_body_member(const sf_body *body, int element, int point, int member, sf_point_outputs *outputs);

#endif
