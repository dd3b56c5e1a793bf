#include <string.h>

#include "input/case/sections.h"

static const double max_steps = 1e6, max_increments = 1e9;

/* An automatic step lands on this many equal times, so that runs can be compared and frames are even. */
enum { AUTOMATIC_PARTS = 20 };

static const char *const auto_words[] = {"auto", NULL};
static const sf_form automatic = {.type = SF_KEY_WORD, .words = auto_words};
static const sf_form increments_form = {
    .type = SF_KEY_INTEGER, .range = SF_COUNTING, .otherwise = &automatic};

static const sf_form until_form = {.type = SF_KEY_NAMED, .item = &sf_number_form, .not_empty = true};

static const sf_key cycle_keys[] = {{"repeat", &sf_count_form, SF_REQUIRED, NULL, "the number of cycles"},
                                    {"steps", &sf_steps_form, SF_REQUIRED, NULL, "the steps of one cycle"},
                                    {0}};
static const sf_key step_keys[] = {
    {"duration", &sf_positive_form, SF_REQUIRED, NULL, "the time that the step takes"},
    {"increments", &increments_form, SF_OPTIONAL, "auto", "the number of equal increments, or auto"},
    {"boundary", &sf_boundary_form, SF_OPTIONAL, "", "conditions, as totals at the end of the step"},
    {"tools", &sf_tool_motions_form, SF_OPTIONAL, NULL,
     "displacements or forces of tools, as totals at the end of the step"},
    {"average", &sf_average_form, SF_OPTIONAL, NULL,
     "the deformation and stress of a point or a periodic cell"},
    {"temperature", &sf_positive_form, SF_OPTIONAL, NULL, "of the body at the end of the step, in kelvin"},
    {"history", &sf_history_form, SF_OPTIONAL, NULL,
     "how the conditions approach their values, if not linearly"},
    {"until", &until_form, SF_OPTIONAL, NULL,
     "columns of average.csv or reactions.csv, and values that end the step"},
    {0}};
static const sf_form cycle_form = {.type = SF_KEY_MAPPING, .keys = cycle_keys};
static const sf_form step_form = {.type = SF_KEY_MAPPING, .keys = step_keys, .otherwise = &cycle_form};
const sf_form sf_steps_form = {.type = SF_KEY_LIST, .item = &step_form, .not_empty = true};

typedef struct {
  int written;
  double steps, increments, time;
} totals;

static bool is_automatic(const sf_node *step) {
  return strcmp(sf_node_find(step, "increments")->text, auto_words[0]) == 0;
}

static int equal_increments(const sf_node *step) {
  return is_automatic(step) ? AUTOMATIC_PARTS : (int)sf_node_number(step, "increments", 0);
}

static sf_status add_up(const sf_reader *reader, const sf_node *list, double repeats, totals *sum) {
  for (int i = 0; i < list->count; i++) {
    const sf_node *node = list->children[i], *cycle = sf_node_find(node, "steps");
    if (cycle) {
      SF_TRY(add_up(reader, cycle, repeats * sf_node_number(node, "repeat", 1), sum));
      continue;
    }
    const double increments = equal_increments(node), duration = sf_node_number(node, "duration", 0);
    *sum = (totals){sum->written + 1, sum->steps + repeats, sum->increments + repeats * increments,
                    sum->time + repeats * duration};
    if (sum->steps > max_steps || sum->increments > max_increments)
      SF_REFUSE(reader, node, "this makes %.3g steps and %.3g increments; use at most %.0f and %.0f",
                sum->steps, sum->increments, max_steps, max_increments);
    if (!(sum->time + duration / increments > sum->time))
      SF_REFUSE(reader, node, "increments of %g are lost in round-off at time %g; change the 'duration'",
                duration / increments, sum->time);
  }
  return SF_OK;
}

static sf_status read_drive(const sf_reader *reader, const sf_node *node, const sf_case *input,
                            sf_step_spec *step) {
  const sf_node *boundary = sf_node_find(node, "boundary"), *average = sf_node_find(node, "average");
  const bool is_tied = input->mesh.is_point || input->mesh.is_periodic;
  SF_TRY(sf_refuse_tied_boundary(reader, input, boundary));
  if (average && !is_tied)
    SF_REFUSE(reader, average,
              "'average' drives only a point or a periodic cell; add 'periodic: true' to the mesh, write "
              "'mesh: point', or use 'boundary'");
  if (!average && is_tied)
    SF_REFUSE(reader, node,
              "this step does not drive the %s; add 'average: {F: [[x, 0, 0], [0, x, 0], [0, 0, 1.1]], "
              "P: [[0, x, x], [x, 0, x], [x, x, x]]}' or the like",
              input->mesh.is_point ? "point" : "periodic cell");
  return average ? sf_read_average(reader, average, &step->average)
                 : sf_read_boundary(reader, boundary, &step->boundary);
}

static sf_status read_step(const sf_reader *reader, const sf_node *node, sf_case *input) {
  input->sequence[input->sequence_length++] = input->step_count;
  sf_step_spec *step = &input->steps[input->step_count++];
  step->place = node->place;
  step->duration = sf_node_number(node, "duration", 0);
  step->increments = equal_increments(node);
  step->is_automatic = is_automatic(node);
  step->until = sf_node_find(node, "until");
  step->temperature = sf_node_number(node, "temperature", 0);
  if (step->temperature > 0 && input->temperature == 0)
    SF_REFUSE(
        reader, sf_node_find(node, "temperature"),
        "this step has a temperature, but the case has none to start from; add 'temperature' at the top");
  const sf_node *history = sf_node_find(node, "history");
  if (history) SF_TRY(sf_read_history(reader, history, input, step));
  SF_TRY(sf_read_tool_motions(reader, sf_node_find(node, "tools"), input, step));
  return read_drive(reader, node, input, step);
}

static sf_status read_cycle(const sf_reader *reader, const sf_node *list, int repeats, sf_case *input) {
  const int start = input->sequence_length;
  for (int i = 0; i < list->count; i++) {
    const sf_node *node = list->children[i], *cycle = sf_node_find(node, "steps");
    SF_TRY(cycle ? read_cycle(reader, cycle, (int)sf_node_number(node, "repeat", 1), input)
                 : read_step(reader, node, input));
  }
  const int copies = (repeats - 1) * (input->sequence_length - start);
  for (int i = 0; i < copies; i++) input->sequence[input->sequence_length++] = input->sequence[start + i];
  return SF_OK;
}

sf_status sf_read_steps(const sf_reader *reader, const sf_node *node, sf_case *input) {
  totals sum = {0};
  SF_TRY(add_up(reader, node, 1, &sum));
  input->increment_count = (int)sum.increments;
  SF_NEW(reader->arena, input->steps, sum.written, reader->error);
  SF_NEW(reader->arena, input->sequence, sum.steps, reader->error);
  return read_cycle(reader, node, 1, input);
}
