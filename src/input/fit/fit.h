/* A fit: a YAML file that names parameters, and measured curves with the cases that simulate them. */
#ifndef SF_INPUT_FIT_FIT_H
#define SF_INPUT_FIT_FIT_H

#include "input/measured/measured.h"
#include "slipfem/case.h"

enum { SF_MOST_FITTED = 32 };

typedef struct {
  sf_place place;
  const char *name; /* as the user wrote it */
  const char *path; /* from the root of a case */
  double start;     /* within the bounds */
  double low, high; /* either may be infinite */
} sf_fit_parameter;

typedef struct {
  sf_place place;
  const char *case_path;
  int override_count;
  const char **overrides; /* with room for one more per parameter */
  double weight;
  sf_measured_curve data;
} sf_fit_curve;

typedef struct {
  sf_arena arena;
  sf_isa isa;
  const struct sf_plugins *plugins;
  const char *name, *title;
  int most_iterations;
  int parameter_count, curve_count, point_count;
  sf_fit_parameter parameters[SF_MOST_FITTED];
  sf_fit_curve *curves;
  double solver_tolerance; /* the loosest of the cases */
} sf_fit;

/* The overrides in `options` go to every case. Start from a zeroed fit, and free its arena in any event. */
sf_status sf_fit_read(const char *path, const sf_case_options *options, sf_fit *fit, sf_error *error);

/* A curve's case with `values` for the parameters, or as it stands for NULL. */
sf_status sf_fit_case(const sf_fit *fit, const sf_fit_curve *curve, const double values[], sf_case **result,
                      sf_error *error);

/* Says in front of the message in `error` which curve it belongs to, and returns its status. */
sf_status sf_fit_blame(const sf_fit_curve *curve, sf_error *error);

/* The parts of sf_fit_read. */
extern const sf_form sf_fit_curves_form, sf_fit_parameters_form;
/* Turns the values of each curve's `set`, which may be any YAML, into text that can be validated. */
sf_status sf_flatten_fit_overrides(const sf_reader *reader, const sf_node *curves);
sf_status sf_read_fit_curves(const sf_reader *reader, const sf_node *node, const sf_case_options *options,
                             sf_fit *fit);
sf_status sf_read_fit_parameters(const sf_reader *reader, const sf_node *root, sf_fit *fit);

#endif
