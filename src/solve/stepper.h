/* The converged state of an analysis, and the move from it to the next. */
#ifndef SF_SOLVE_STEPPER_H
#define SF_SOLVE_STEPPER_H

#include "linear/softest_mode.h"
#include "model/history.h"
#include "solve/newton.h"
#include "solve/step_control.h"

/* What the last increments say about the next. */
typedef struct {
  int known;            /* increments remembered, up to two */
  double *velocity;     /* mean, over the last increment */
  double *acceleration; /* between the last two */
  double last_dt;
  double weight; /* of the acceleration: the share of it that would have predicted the last increment best */
} sf_predictor;

/* How fast a step advances. */
typedef struct {
  double effort, start; /* of the present stretch, and the fraction of the step at which that began */
  double covered;       /* by the last stretch, over its way */
  int slow_stretches;   /* in a row */
} sf_pace;

/* What the tests of stability remember. */
typedef struct {
  sf_softest_mode mode;
  bool is_lost;           /* the converged state is known to be unstable */
  double last_loss;       /* the time of the last increment that lost it, whether accepted or not; or 0 */
  int cutbacks;           /* for lost stability, in this step */
  int untested, interval; /* increments */
  double fraction, stiffness, due; /* of the last test; and the fraction by which the next must come */
  double untested_strain, unstable_strain, onset; /* of slow growth */
} sf_stability;

/* The regularisation of the rate-independent law. */
typedef struct {
  bool now, in_increment, in_step; /* used in this attempt; in a converged one of the increment, or step */
  int failures;                    /* of the sharp law in this step */
  double centre;                   /* sf_sweep.rounded_strain over the increment's strain */
  double overstress;               /* the largest of this attempt */
} sf_regularisation;

/* The way to a step's limits. */
typedef struct {
  double *ends;                      /* of each step: the fraction at which it has met a limit, or -1 */
  double first_gaps[SF_MOST_LIMITS]; /* each column less its value, as the step began */
  double left,
      trial_left; /* the least share of those, or 0 if one is met: when converged, and in the last attempt */
} sf_until;

typedef struct sf_analysis {
  sf_arena arena;
  const sf_model *model; /* the whole one */
  const sf_observer *observer;
  sf_statistics *statistics;
  sf_equilibrium equilibrium;
  sf_newton newton;
  bool any_inelastic; /* so that the results depend on the increments */
  bool any_inviscid;  /* a rate-independent crystal */
  sf_predictor predictor;
  double *converged;        /* the unknowns */
  double *converged_forces; /* on the mesh's nodes */
  bool guess_is_converged;  /* the materials' initial guesses are those of the last converged increment */
  sf_regularisation regularisation;
  sf_stability stability;
  sf_pace pace;
  sf_until until;
  bool stuck;   /* which has ended the analysis */
  bool partial; /* the converged state lies inside an increment, and is reported only because the run ends */
  int step, number;
  double step_start, fraction; /* the time at which the step began, and the share of it that has converged */
  double start_temperature;    /* prescribed, as the step began; 0 if the model has none */
  double last_strain;          /* that the last attempt expected */
  double reported_time, last_dt;
  int equal_count,
      equal_before; /* the equal increments completed, of total_increments; and before this step */
  long total_increments;
  sf_step_control control;
  double *force_rate; /* over the last increment */
} sf_stepper;

static inline const sf_step *sf_current_step(const sf_stepper *self) {
  return &self->model->steps[self->step];
}

static inline double sf_time_at(const sf_stepper *self, double fraction) {
  return self->step_start + fraction * sf_current_step(self)->duration;
}

static inline bool sf_has_met_limit(const sf_stepper *self) {
  return self->until.ends[self->step] >= 0;
}

/* The fraction at which a step has ended. */
static inline double sf_end_of_step(const sf_stepper *self, int step) {
  return self->until.ends[step] < 0 ? 1 : self->until.ends[step];
}

static inline bool sf_is_small(const sf_stepper *self) {
  return 3 * self->equilibrium.masters.total <= 300;
}

/* `self` comes with its model, observer and statistics, and is otherwise zero. Release it whatever the
 * outcome. */
sf_status sf_stepper_create(sf_stepper *self, int threads, sf_error *error);
void sf_stepper_release(sf_stepper *self);

void sf_stepper_begin_step(sf_stepper *self);

/* Hands on to a step the pressures and the temperature that the one before has left. */
void sf_stepper_carry(sf_stepper *self, int step);

/* Before increments towards `end`: forgets the past if the history turns here. */
void sf_stepper_aim(sf_stepper *self, double end);

/* Seeks equilibrium at a fraction of the step, in an increment that has been cut `cuts` times. Its statuses
 * are those of sf_newton_solve. */
sf_status sf_stepper_converge(sf_stepper *self, double fraction, int cuts, sf_error *error);

/* The same, but it lowers the fraction to where a limit of the step is met. */
sf_status sf_converge_within_limits(sf_stepper *self, double *fraction, int cuts, sf_error *error);
void sf_until_begin_step(sf_stepper *self);
/* Counts a step that has missed its limits. */
void sf_until_end_step(sf_stepper *self, int step);
/* Adds nothing to the checkpoint of a case without limits. */
void sf_until_archive(sf_stepper *self, sf_archive *archive);

void sf_carry_temperature(sf_stepper *self, int step);
/* That prescribed at a fraction of the step, and the thermal strain from the converged state up to there. */
double sf_temperature_at(const sf_stepper *self, double fraction);
double sf_expansion_up_to(const sf_stepper *self, double fraction);
/* Lowers `end` to where the prescribed temperature first passes an entry of a table. */
double sf_temperature_landing(const sf_stepper *self, double end);
/* Fills in the thermal members, for the equilibrium just found. */
void sf_measure_temperature(const sf_stepper *self, double fraction, sf_trial_increment *trial);

/* Of the equilibrium just found, since the last one. */
double sf_increment_strain(sf_stepper *self);

/* Tests of the equilibrium just found. One that has newly lost stability must be taken back, or accepted. */
sf_status sf_test_stability(sf_stepper *self, double fraction, bool *newly_lost, sf_error *error);
sf_status sf_test_slow_growth(sf_stepper *self, double fraction, sf_error *error);
void sf_accept_instability(sf_stepper *self, double fraction);

/* Accepts the equilibrium just found. */
void sf_stepper_commit(sf_stepper *self, double fraction);

/* Reaches the fraction `end` of the step, in parts if it must. */
sf_status sf_take_equal_increment(sf_stepper *self, double end, sf_error *error);

/* Goes as far towards `end` as the accuracy allows in one increment. */
sf_status sf_take_automatic_increment(sf_stepper *self, double end, sf_error *error);

/* Words the SF_FAILED of either. */
void sf_explain_failure(const sf_stepper *self, sf_error *error);

/* Reads what sf_analysis_save wrote, into a stepper that has just been created. Collective, and every rank
 * reads its own copy of the archive. */
sf_status sf_stepper_restore(sf_stepper *self, sf_archive *archive, sf_error *error);

#endif
