/* output.cycles and output.fatigue, and which steps make up each cycle. */
#include "input/case/sections.h"

static const sf_form weight_form = {.type = SF_KEY_NUMBER, .range = {0, INFINITY, false, false}};
static const sf_key fatigue_keys[] = {
    {"k", &weight_form, SF_REQUIRED, NULL, "the weight of the normal stress in the Fatemi-Socie parameter"},
    {"yield_stress", &sf_positive_form, SF_REQUIRED, NULL, "the stress by which that is divided"},
    {0}};
const sf_form sf_fatigue_form = {.type = SF_KEY_MAPPING, .keys = fatigue_keys};

/* Of nested cycles the innermost count, as in a programme of blocks. Moves `next` past the steps of the list,
 * and returns whether they hold a cycle. */
static bool mark_cycles(const sf_node *list, sf_step_cycles **next) {
  bool any = false;
  for (int i = 0; i < list->count; i++) {
    const sf_node *node = list->children[i], *pass = sf_node_find(node, "steps");
    sf_step_cycles *first = *next;
    if (!pass) {
      (*next)++->periods = sf_node_number(sf_node_find(node, "history"), "sine", 0);
      any |= first->periods >= 1;
      if (first->periods < 1) first->periods = 0;
      continue;
    }
    if (!mark_cycles(pass, next)) first->begins = (*next)[-1].ends = true;
    const long copies = ((long)sf_node_number(node, "repeat", 1) - 1) * (*next - first);
    for (long k = 0; k < copies; k++) *(*next)++ = first[k];
    any = true;
  }
  return any;
}

static sf_status read_fatigue(const sf_reader *reader, const sf_node *node, sf_case *input) {
  sf_measurements *asked = &input->measurements;
  for (int m = 0; m < input->material_count; m++)
    asked->fatigue |= sf_material_lattice(&input->materials[m].material) != NULL;
  if (!asked->fatigue)
    SF_REFUSE(reader, node, "'fatigue' needs slip systems, but no material is a crystal; use 'cycles: true'");
  asked->normal_weight = sf_node_number(node, "k", 0) / sf_node_number(node, "yield_stress", 1);
  if (!isfinite(asked->normal_weight))
    SF_REFUSE(reader, node, "'k' over 'yield_stress' is too large a number; check both");
  return SF_OK;
}

sf_status sf_read_cycles(const sf_reader *reader, const sf_node *output, sf_case *input) {
  const sf_node *cycles = sf_node_find(output, "cycles"), *fatigue = sf_node_find(output, "fatigue");
  if (fatigue && cycles && cycles->number == 0)
    SF_REFUSE(reader, cycles, "'fatigue' always comes with cycles.csv; remove 'cycles: false'");
  if (!fatigue && (!cycles || cycles->number == 0)) return SF_OK;
  SF_NEW(reader->arena, input->measurements.cycles, input->sequence_length, reader->error);
  sf_step_cycles *next = input->measurements.cycles;
  if (!mark_cycles(sf_node_find(input->root, "steps"), &next))
    SF_REFUSE(
        reader, fatigue ? fatigue : cycles,
        "the steps have no cycle; put those of one under 'repeat', or give a step 'history: {sine: 3}'");
  return fatigue ? read_fatigue(reader, fatigue, input) : SF_OK;
}
