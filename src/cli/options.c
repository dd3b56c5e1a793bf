/* The table of options, and the reading of their values. */
#include "cli/options.h"

#include <stdlib.h>
#include <string.h>

#include "input/limits.h"
#include "text/phrase.h"

static sf_status read_output(sf_request *request, const char *value, sf_error *error) {
  (void)error;
  request->output = value;
  return SF_OK;
}

static sf_status read_models(sf_request *request, const char *value, sf_error *error) {
  (void)error;
  request->models = value;
  return SF_OK;
}

static sf_status read_example(sf_request *request, const char *value, sf_error *error) {
  (void)error;
  request->example = value;
  return SF_OK;
}

static sf_status read_count(sf_option option, const char *value, int least, int most, int *count,
                            sf_error *error) {
  char *end;
  const long number = strtol(value, &end, 10);
  if (*end || number < least || number > most)
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE, "%s is '%s'; give a whole number from %d to %d",
             sf_options[option].name, value, least, most);
  *count = (int)number;
  return SF_OK;
}

static sf_status read_threads(sf_request *request, const char *value, sf_error *error) {
  return read_count(SF_OPTION_THREADS, value, 1, SF_MOST_THREADS, &request->threads, error);
}

static sf_status read_angles(sf_request *request, const char *value, sf_error *error) {
  return read_count(SF_OPTION_ANGLES, value, 2, 10000, &request->angles, error);
}

static sf_status read_directions(sf_request *request, const char *value, sf_error *error) {
  return read_count(SF_OPTION_DIRECTIONS, value, 4, 10000, &request->directions, error);
}

static sf_status read_positive(sf_option option, const char *value, double most, double *number,
                               sf_error *error) {
  if (sf_parse_number(value, number) && *number > 0 && *number <= most) return SF_OK;
  SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE, "%s is '%s'; give a positive number, at most %g",
           sf_options[option].name, value, most);
}

static sf_status read_strain(sf_request *request, const char *value, sf_error *error) {
  return read_positive(SF_OPTION_STRAIN, value, 10, &request->strain, error);
}

static sf_status read_rate(sf_request *request, const char *value, sf_error *error) {
  return read_positive(SF_OPTION_RATE, value, 1e20, &request->rate, error);
}

static sf_status read_interval(sf_request *request, const char *value, sf_error *error) {
  char *end;
  request->checkpoint_seconds = strtod(value, &end);
  if (!*end && request->checkpoint_seconds >= 0) return SF_OK;
  SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE, "--checkpoint is '%s'; give a number of seconds, 0 or more",
           value);
}

static sf_status read_override(sf_request *request, const char *value, sf_error *error) {
  if (!strchr(value, '=') || value[0] == '=')
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
             "--set is '%s'; give a key and a value, as in --set steps.0.increments=50", value);
  request->overrides[request->override_count++] = value;
  return SF_OK;
}

static sf_status read_plugin(sf_request *request, const char *value, sf_error *error) {
  (void)error;
  request->plugin_paths[request->plugin_count++] = value;
  return SF_OK;
}

const sf_option_form sf_options[SF_OPTION_COUNT] = {
    [SF_OPTION_OUTPUT] = {"--output", "-o", "DIR",
                          "the results folder (default: results/<case name>); for import, the case",
                          read_output},
    [SF_OPTION_THREADS] = {"--threads", NULL, "N",
                           "default: OMP_NUM_THREADS, else the cores available; 1 in slipfem-mpi",
                           read_threads},
    [SF_OPTION_SET] = {"--set", NULL, "KEY=VALUE", "change the case, as in steps.0.increments=50; repeatable",
                       read_override},
    [SF_OPTION_PLUGIN] = {"--plugin", NULL, "FILE", "load your own materials and laws; repeatable",
                          read_plugin},
    [SF_OPTION_TANGENT] = {"--tangent", NULL, NULL,
                           "also check each material's tangent, objectivity and more", NULL},
    [SF_OPTION_MODELS] = {"--models", NULL, "A,B", "the two models to compare (default: corrector,kba)",
                          read_models},
    [SF_OPTION_RESUME] = {"--resume", NULL, NULL, "go on from the folder's checkpoint, if it has one", NULL},
    [SF_OPTION_OVERWRITE] = {"--overwrite", NULL, NULL, "start over, even after an interrupted run", NULL},
    [SF_OPTION_CHECKPOINT] = {"--checkpoint", NULL, "SECONDS", "the time between checkpoints (default: 60)",
                              read_interval},
    [SF_OPTION_FROM] = {"--from", NULL, "EXAMPLE", "the example to start from (default: starter)",
                        read_example},
    [SF_OPTION_STRAIN] = {"--strain", NULL, "X", "the true strain of a sheet's tensile tests (default: 0.02)",
                          read_strain},
    [SF_OPTION_RATE] = {"--rate", NULL, "X", "the strain rate of a sheet's tests (default: 0.001)",
                        read_rate},
    [SF_OPTION_ANGLES] = {"--angles", NULL, "N", "tensile tests from 0 to 90 degrees (default: 7)",
                          read_angles},
    [SF_OPTION_DIRECTIONS] = {"--directions", NULL, "N", "points of the yield locus (default: 36)",
                              read_directions},
    [SF_OPTION_QUIET] = {"--quiet", "-q", NULL, "print only notices and errors", NULL},
    [SF_OPTION_HELP] = {"--help", "-h", NULL, "print this help", NULL},
    [SF_OPTION_VERSION] = {"--version", NULL, NULL, "print the version", NULL}};
