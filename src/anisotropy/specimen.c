#include "anisotropy/specimen.h"

#include <math.h>

#include "input/case/solver.h"
#include "input/spec.h"
#include "text/phrase.h"

/* A test that seeks a slip gives up at this multiple of the plan's strain. */
enum { LONGEST = 8 };

/* NAN in place of a rate frees that direction of stress. */
static void add_step(sf_phrase *steps, double duration, int increments, double along, double across) {
  sf_phrase_add(steps,
                "{duration: %.17g, increments: %d, average: {L: [[%s, x, x], [0, %s, x], [0, 0, x]], "
                "P: [[%s, 0, 0], [x, %s, 0], [x, x, 0]]}},",
                duration, increments, isnan(along) ? "x" : sf_number_text(along).text,
                isnan(across) ? "x" : sf_number_text(across).text, isnan(along) ? "0" : "x",
                isnan(across) ? "0" : "x");
}

static sf_phrase steps_of(const sf_sheet_plan *plan, const sf_test_path *path) {
  const double duration = plan->strain / plan->rate;
  const int length = path->unloads ? 1 : LONGEST;
  sf_phrase steps = {"steps=["};
  add_step(&steps, length * duration, length * SF_TEST_INCREMENTS, path->rates[0], path->rates[1]);
  if (path->unloads) add_step(&steps, 1e-6 * duration, 2, NAN, NAN);
  sf_phrase_add(&steps, "]");
  return steps;
}

static sf_status read_case(sf_sheet *sheet, const char *steps, sf_case **input, sf_error *error) {
  sf_case_options options = sheet->options;
  const char **overrides;
  SF_NEW(&sheet->arena, overrides, options.override_count + 2, error);
  for (int k = 0; k < options.override_count; k++) overrides[k] = options.overrides[k];
  overrides[options.override_count++] = steps;
  overrides[options.override_count++] = "output={}";
  options.overrides = overrides;
  return sf_case_read(sheet->path, &options, input, error);
}

sf_status sf_sheet_notice(sf_sheet *sheet, const char *text, sf_error *error) {
  const char *placed = sf_format(&sheet->arena, "%s: %s", sheet->path, text);
  if (!placed) SF_OUT_OF_MEMORY(error);
  return sf_notices_add(&sheet->notices, 1, &placed, error);
}

static sf_status describe(sf_sheet *sheet, const sf_case *input, const sf_model *model, sf_error *error) {
  bool has_crystal = false;
  for (int g = 0; g < model->grain_count; g++)
    has_crystal |= sf_material_lattice(&model->materials[model->grain_material[g]]) != NULL;
  if (!has_crystal)
    SF_RAISE(error, SF_BAD_INPUT, input->regions[0].place,
             "the material has no slip systems; it must be a crystal");
  sheet->name = sf_arena_copy_text(&sheet->arena, input->name);
  sheet->title = sf_format(&sheet->arena, "Anisotropy: %s", input->title);
  if (!sheet->name || !sheet->title) SF_OUT_OF_MEMORY(error);
  SF_TRY(sf_labels_read(&sheet->arena, input->root, &sheet->labels, error));
  SF_TRY(sf_notices_add(&sheet->notices, model->notice_count, model->notices, error));
  if (model->is_point) return SF_OK;
  return sf_sheet_notice(
      sheet,
      "the tests turn the cell's crystals but not the shapes of its grains, so they miss the "
      "effect of grains that are elongated or banded in the plane",
      error);
}

sf_status sf_sheet_open(sf_sheet *sheet, sf_error *error) {
  sf_case *input = NULL;
  sf_model *model = NULL;
  sheet->notices.arena = &sheet->arena;
  /* Only a mesh that is not tied takes a step that drives nothing. */
  if (read_case(sheet, "steps=[{duration: 1}]", &input, &(sf_error){0}) == SF_OK) {
    const bool has_tools = input->tool_count > 0;
    sf_case_destroy(input);
    SF_RAISE(
        error, SF_BAD_INPUT, ((sf_place){sheet->path, 0}),
        "this is a mesh with free faces%s; the case must have 'mesh: point', or a mesh with 'periodic: true'",
        has_tools ? " and 'tools', which the tests cannot use" : "");
  }
  const sf_test_path tension = {.rates = {sheet->plan.rate, NAN}};
  sf_status status = read_case(sheet, steps_of(&sheet->plan, &tension).text, &input, error);
  if (status == SF_OK)
    status = sf_refuse_iterative(input, "is only for run and compare in slipfem-mpi", error);
  if (status == SF_OK) status = sf_model_build(input, &model, error);
  if (status == SF_OK) status = describe(sheet, input, model, error);
  sf_model_destroy(model);
  sf_case_destroy(input);
  return status;
}

/* Brings the direction at `angle` on to x. */
static sf_status turn_crystals(sf_model *model, double angle, sf_error *error) {
  const sf_matrix turn = sf_rotation_from_bunge((double[]){-angle, 0, 0});
  for (sf_grain *grain = model->grains; grain < model->grains + model->grain_count; grain++) {
    grain->orientation = sf_product(turn, grain->orientation);
    if (!grain->texture) continue;
    sf_texture *turned;
    SF_NEW(&model->arena, turned, 1, error);
    *turned = *grain->texture;
    SF_NEW(&model->arena, turned->orientations, turned->count, error);
    for (int k = 0; k < turned->count; k++)
      turned->orientations[k] = sf_product(turn, grain->texture->orientations[k]);
    grain->texture = turned;
  }
  return SF_OK;
}

typedef struct {
  const sf_sheet *sheet;
  const sf_test_path *path;
  sf_test_outcome *outcome;
  sf_average latest;
} recorder;

static sf_status record(void *context, const sf_increment *increment, sf_error *error) {
  recorder *log = context;
  sf_test_outcome *outcome = log->outcome;
  const sf_average before = log->latest, now = log->latest = increment->average;
  const double slip = log->path->slip;
  if (increment->number == SF_TEST_INCREMENTS) outcome->loaded = now;
  if (outcome->reached_slip || slip <= 0 || now.slip < slip) return SF_OK;
  if (log->path->unloads && increment->number > SF_TEST_INCREMENTS) return SF_OK;
  const double share = (slip - before.slip) / (now.slip - before.slip);
  for (int i = 0; i < 2; i++)
    outcome->stresses[i] = (1 - share) * before.cauchy.m[i][i] + share * now.cauchy.m[i][i];
  outcome->reached_slip = true;
  if (!log->path->unloads) SF_RAISE(error, SF_FAILED, SF_NOWHERE, "the test has gone far enough");
  return SF_OK;
}

static sf_status heed_stop(void *context, const sf_iteration *iteration, sf_error *error) {
  const recorder *log = context;
  if (log->sheet->should_stop())
    SF_RAISE(error, SF_FAILED, SF_NOWHERE, "interrupted at time %g", iteration->time);
  return SF_OK;
}

static sf_status solve(sf_sheet *sheet, sf_model *model, const sf_test_path *path, sf_test_outcome *outcome,
                       sf_error *error) {
  recorder log = {.sheet = sheet, .path = path, .outcome = outcome};
  const sf_observer observer = {.context = &log, .increment = record, .iteration = heed_stop};
  sf_statistics statistics;
  SF_TRY(turn_crystals(model, path->angle, error));
  const sf_status status = sf_analysis_run(model, sheet->threads, &observer, &statistics, error);
  if (status != SF_OK && (path->unloads || !outcome->reached_slip)) return status;
  outcome->strain = log.latest.F;
  for (int i = 0; i < 3; i++) {
    const double stretch = log.latest.F.m[i][i];
    outcome->strain.m[i][i] = model->small_strain ? stretch - 1 : log1p(stretch - 1);
  }
  return sf_notices_add_run(&sheet->notices, model, &statistics, NULL, error);
}

sf_status sf_specimen_test(sf_sheet *sheet, const sf_test_path *path, sf_test_outcome *outcome,
                           sf_error *error) {
  sf_case *input = NULL;
  sf_model *model = NULL;
  *outcome = (sf_test_outcome){0};
  sf_status status = read_case(sheet, steps_of(&sheet->plan, path).text, &input, error);
  if (status == SF_OK) status = sf_model_build(input, &model, error);
  if (status == SF_OK) status = solve(sheet, model, path, outcome, error);
  sf_model_destroy(model);
  sf_case_destroy(input);
  return status;
}
