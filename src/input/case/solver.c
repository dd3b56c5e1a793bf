#include "input/case/solver.h"

#include "input/case/sections.h"

static const char *const constraint_words[] = {
    [SF_PENALTY] = "penalty", [SF_ELIMINATION] = "elimination", NULL};
static const char *const linear_words[] = {
    [SF_LINEAR_AUTO] = "auto",           [SF_LINEAR_UMFPACK] = "umfpack", [SF_LINEAR_CHOLMOD] = "cholmod",
    [SF_LINEAR_ITERATIVE] = "iterative", [SF_LINEAR_FFT] = "fft",         NULL};
static const char *const newton_words[] = {[SF_NEWTON_AUTO] = "auto", [SF_NEWTON_PLAIN] = "plain", NULL};

static const sf_form constraints = {.type = SF_KEY_WORD, .words = constraint_words};
static const sf_form linear = {.type = SF_KEY_WORD, .words = linear_words};
static const sf_form newton = {.type = SF_KEY_WORD, .words = newton_words};
static const sf_form tolerance = {.type = SF_KEY_NUMBER, .range = {0, 1, true, true}};

static const sf_form accuracy = {.type = SF_KEY_NUMBER, .range = {1e-5, 0.1, false, false}};

static const sf_key solver_keys[] = {
    {"constraints", &constraints, SF_OPTIONAL, "penalty", "how displacements are imposed"},
    {"linear", &linear, SF_OPTIONAL, "auto", "the linear solver"},
    {"newton", &newton, SF_OPTIONAL, "auto", "the equilibrium iteration"},
    {"tolerance", &tolerance, SF_OPTIONAL, "1.0e-6", "the residual norm over the reaction norm"},
    {"accuracy", &accuracy, SF_OPTIONAL, "0.002",
     "the relative error in stress that automatic increments aim at"},
    {0}};
const sf_form sf_solver_form = {.type = SF_KEY_MAPPING, .keys = solver_keys};

sf_solver_settings sf_read_solver(const sf_node *node) {
  sf_solver_settings settings = {.constraints = (sf_constraint_method)sf_node_number(node, "constraints", 0),
                                 .linear = (sf_linear_method)sf_node_number(node, "linear", 0),
                                 .newton = (sf_newton_method)sf_node_number(node, "newton", 0),
                                 .tolerance = sf_node_number(node, "tolerance", 0),
                                 .accuracy = sf_node_number(node, "accuracy", 0)};
  /* One increment's error is of the order of the accuracy squared, and Newton's remaining residual must be
   * smaller.
   */
  const double fine_enough = settings.accuracy * settings.accuracy / 4;
  if (settings.accuracy < 0.002) settings.tolerance = fmin(settings.tolerance, fine_enough);
  return settings;
}

const sf_node *sf_linear_choice(const sf_case *input) {
  return sf_node_find(sf_node_find(input->root, "solver"), "linear");
}

sf_status sf_refuse_iterative(const sf_case *input, const char *reason, sf_error *error) {
  if (input->solver.linear != SF_LINEAR_ITERATIVE) return SF_OK;
  SF_RAISE(error, SF_BAD_INPUT, sf_linear_choice(input)->place, "'linear: iterative' %s; or choose 'auto'",
           reason);
}

sf_status sf_require_direct_solver(const sf_case *input, sf_error *error) {
  return sf_refuse_iterative(input, "needs slipfem-mpi, which `make mpi` builds", error);
}
