/* slipfem compare */
#include <string.h>
#include <unistd.h>

#include "cli/commands/command.h"
#include "cli/commands/signals.h"
#include "cli/commands/solve.h"
#include "cli/display/display.h"
#include "cli/display/notices.h"
#include "model/part.h"
#include "slipfem/report.h"
#include "text/phrase.h"

enum { MOST_MODELS = 32, NAME_SIZE = 128 };

typedef struct {
  const sf_request *request;
  char folder[SF_PATH_SIZE];
  int lock;
  sf_case *inputs[SF_SIDES];
  sf_model *models[SF_SIDES];
  sf_side sides[SF_SIDES];
  sf_outcome outcomes[SF_SIDES];
  sf_comparison *comparison;
} contest;

static sf_status find_model(sf_isa isa, const char *name, const sf_material_model **model, sf_error *error) {
  const char *names[MOST_MODELS + 1] = {0};
  int count = 0;
  for (const sf_descriptor *const *entry = sf_catalog(isa, SF_MODELS); *entry && count < MOST_MODELS;
       entry++) {
    *model = (const sf_material_model *)*entry;
    if (!(*model)->is_crystal) continue;
    if (strcmp(name, (*entry)->name) == 0) return SF_OK;
    names[count++] = (*entry)->name;
  }
  (void)sf_unknown_argument("crystal model", name, names, error);
  return SF_BAD_INPUT;
}

static sf_status choose_models(const sf_request *request, const sf_material_model *chosen[SF_SIDES],
                               sf_error *error) {
  const char *list = request->models ? request->models : "corrector,kba";
  char names[SF_SIDES][NAME_SIZE], rest;
  if (sscanf(list, " %127[^, ] , %127[^, ] %c", names[0], names[1], &rest) != SF_SIDES ||
      strcmp(names[0], names[1]) == 0)
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
             "--models is '%.200s'; give two different models, as in --models corrector,kba", list);
  for (int s = 0; s < SF_SIDES; s++) SF_TRY(find_model(request->isa, names[s], &chosen[s], error));
  return SF_OK;
}

static sf_status require_crystal(const sf_request *request, const sf_model *model, sf_error *error) {
  for (int e = 0; e < model->mesh.element_count; e++)
    if (sf_material_lattice(&model->materials[model->element_material[e]])) return SF_OK;
  SF_RAISE(error, SF_BAD_INPUT, ((sf_place){request->operand, 0}),
           "no region is a crystal, so the models would not differ; give a region a crystal material, or use "
           "slipfem run");
}

/* A notice that only one model has gets that model's name. */
static sf_status print_notices(const contest *both, sf_error *error) {
  sf_notices printed = {.arena = &both->models[0]->arena};
  for (int s = 0; s < SF_SIDES; s++) {
    const sf_model *own = both->models[s], *other = both->models[1 - s];
    const sf_notices others = {.count = other->notice_count, .texts = other->notices};
    for (int n = 0; n < own->notice_count; n++) {
      const char *label = sf_notices_have(&others, own->notices[n]) ? NULL : both->sides[s].name;
      SF_TRY(sf_print_notices(&printed, label, 1, &own->notices[n], error));
    }
  }
  return SF_OK;
}

static sf_status prepare(contest *both, sf_error *error) {
  const sf_request *request = both->request;
  const sf_material_model *chosen[SF_SIDES];
  SF_TRY(choose_models(request, chosen, error));
  for (int s = 0; s < SF_SIDES; s++) {
    sf_case_options options = sf_request_case_options(request);
    options.crystal_model = chosen[s];
    SF_TRY(sf_case_read(request->operand, &options, &both->inputs[s], error));
    SF_TRY(sf_require_solver(request->comm, both->inputs[s], error));
    SF_TRY(sf_model_build(both->inputs[s], &both->models[s], error));
    SF_TRY(sf_add_solver_notice(request->comm, both->inputs[s], both->models[s], error));
    SF_TRY(require_crystal(request, both->models[s], error));
    SF_TRY(sf_model_divide(both->models[s], request->comm, error));
    both->sides[s] = (sf_side){chosen[s]->descriptor.name, both->models[s]};
  }
  SF_TRY(print_notices(both, error));
  return sf_choose_folder(request, both->inputs[0], both->folder, error);
}

/* So that the second model's folder is not refused only after the first has been solved. */
static sf_status check_side(const contest *both, const sf_side *side, sf_error *error) {
  char folder[SF_PATH_SIZE];
  int lock;
  SF_TRY(sf_path_join(folder, both->folder, side->name, error));
  if (access(folder, F_OK) != 0) return SF_OK;
  SF_TRY(sf_folder_lock(folder, &lock, error));
  sf_folder_release(lock);
  return sf_results_check_folder(folder, side->model, sf_beginning_of(both->request), error);
}

/* A model that does not converge is told of here, and is no error yet: the other must still run. */
static sf_status solve_side(contest *both, int side, sf_error *error) {
  const bool quiet = sf_request_has(both->request, SF_OPTION_QUIET);
  const char *name = both->sides[side].name;
  char folder[SF_PATH_SIZE];
  SF_TRY(sf_path_join(folder, both->folder, name, error));
  if (!quiet) printf("Model %s\n", name);
  sf_job job = {.folder = folder,
                .label = name,
                .input = both->inputs[side],
                .model = both->models[side],
                .second_observer = sf_comparison_observer(both->comparison, side)};
  const sf_status status = sf_solve_job(&job, both->request, error);
  both->outcomes[side] = job.outcome;
  if (!quiet) putchar('\n');
  (void)fflush(stdout);
  if (status != SF_FAILED || (side == 0 && sf_stop_signal())) return status;
  fprintf(stderr, "%s: %s\n", name, error->message);
  return SF_OK;
}

static sf_status verdict(const contest *both, sf_error *error) {
  sf_phrase stopped = {""};
  for (int s = 0; s < SF_SIDES; s++)
    if (both->outcomes[s].state != SF_RUN_COMPLETED)
      sf_phrase_add(&stopped, "%s%s", *stopped.text ? " and " : "", both->sides[s].name);
  if (!*stopped.text) return SF_OK;
  SF_RAISE(error, SF_FAILED, SF_NOWHERE, "%s stopped early; the comparison goes as far as both models got",
           stopped.text);
}

static sf_status conclude(const contest *both, sf_error *error) {
  sf_differences differences;
  SF_TRY(sf_comparison_finish(both->comparison, both->outcomes, &differences, error));
  SF_TRY(sf_report_folder(both->folder, error));
  if (!sf_request_has(both->request, SF_OPTION_QUIET)) {
    sf_print_differences(both->sides, both->outcomes, &differences);
    printf("\nThe comparison is in %s: report.html, comparison.csv, and comparison.pvd for ParaView.\n",
           both->folder);
  }
  return verdict(both, error);
}

static sf_status carry_out(contest *both, sf_error *error) {
  SF_TRY(prepare(both, error));
  SF_TRY(sf_folder_lock(both->folder, &both->lock, error));
  for (int s = 0; s < SF_SIDES; s++) SF_TRY(check_side(both, &both->sides[s], error));
  SF_TRY(sf_comparison_open(both->folder, both->sides, both->request->threads, &both->comparison, error));
  for (int s = 0; s < SF_SIDES; s++) SF_TRY(solve_side(both, s, error));
  return conclude(both, error);
}

static sf_status compare(const sf_request *request, sf_error *error) {
  contest both = {.request = request, .lock = -1};
  const sf_status status = carry_out(&both, error);
  sf_comparison_destroy(both.comparison);
  sf_folder_release(both.lock);
  for (int s = 0; s < SF_SIDES; s++) {
    sf_model_destroy(both.models[s]);
    sf_case_destroy(both.inputs[s]);
  }
  return status;
}

const sf_command sf_compare_command = {.name = "compare",
                                       .operand = "CASE.yaml",
                                       .help = "solve a case under two crystal models, side by side",
                                       .options = SF_TAKES(SF_OPTION_OUTPUT) | SF_TAKES(SF_OPTION_THREADS) |
                                                  SF_TAKES(SF_OPTION_SET) | SF_TAKES(SF_OPTION_PLUGIN) |
                                                  SF_TAKES(SF_OPTION_MODELS) | SF_TAKES(SF_OPTION_OVERWRITE) |
                                                  SF_TAKES(SF_OPTION_QUIET),
                                       .sharing = SF_NOT_ON_RANKS,
                                       .solves = true,
                                       .run = compare};
