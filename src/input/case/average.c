/* A step's `average`: the mean F or L, and a mean stress where they are left open. */
#include <string.h>

#include "input/case/sections.h"

static const char *const open_words[] = {"x", NULL};
static const sf_form open_entry = {.type = SF_KEY_WORD, .words = open_words};
static const sf_form entry = {
    .type = SF_KEY_NUMBER, .range = {-1e30, 1e30, false, false}, .otherwise = &open_entry};
static const sf_form row = {.type = SF_KEY_LIST, .item = &entry, .length = 3};
static const sf_form tensor = {.type = SF_KEY_LIST, .item = &row, .length = 3};

static const sf_key average_keys[] = {
    {"F", &tensor, SF_ONE_OF, NULL, "the deformation gradient at the end of the step, by rows"},
    {"L", &tensor, SF_ONE_OF, NULL, "a constant velocity gradient, by rows"},
    {"P", &tensor, SF_OPTIONAL, NULL, "the first Piola stress at the end of the step, where F or L has x"},
    {"cauchy", &tensor, SF_OPTIONAL, NULL, "the Cauchy stress, in place of P"},
    {"cauchy_ratio", &tensor, SF_OPTIONAL, NULL,
     "in place of P: the proportions that the Cauchy stress keeps"},
    {"axes", &sf_orientation_form, SF_OPTIONAL, NULL,
     "the orientation of the axes that these tensors are in"},
    {0}};
const sf_form sf_average_form = {.type = SF_KEY_MAPPING, .keys = average_keys};

/* NULL where the tensor is absent or has an x. */
static const sf_node *component(const sf_node *rows, int i, int j) {
  const sf_node *node = rows ? rows->children[i]->children[j] : NULL;
  return node && strcmp(node->text, open_words[0]) != 0 ? node : NULL;
}

/* The tensors as written. `stress` may be NULL. */
typedef struct {
  const sf_node *motion, *stress;
  const char *name; /* of the stress's components */
  bool is_ratio;
} tensors;

static sf_status find_tensors(const sf_reader *reader, const sf_node *node, tensors *given) {
  static const char *const keys[] = {"P", "cauchy", "cauchy_ratio"};
  const sf_node *rate = sf_node_find(node, "L");
  *given = (tensors){.motion = rate ? rate : sf_node_find(node, "F"), .name = "P"};
  for (int k = 0; k < 3; k++) {
    const sf_node *stress = sf_node_find(node, keys[k]);
    if (!stress) continue;
    if (given->stress)
      SF_REFUSE(reader, stress, "both '%s' and '%s' are given; keep one", given->stress->key, stress->key);
    *given = (tensors){given->motion, stress, k == 0 ? "P" : "s", k == 2};
  }
  return SF_OK;
}

static sf_status read_component(const sf_reader *reader, const tensors *given, int i, int j,
                                sf_average_spec *average) {
  const sf_node *motion = given->motion, *moved = component(motion, i, j),
                *loaded = component(given->stress, i, j);
  const bool drives = moved && loaded && given->is_ratio && average->driver < 0;
  if (moved && loaded && !drives)
    SF_REFUSE(reader, loaded, "both %s%d%d and %s%d%d are given%s; put x in place of one", motion->key, i + 1,
              j + 1, given->name, i + 1, j + 1,
              given->is_ratio ? ", but only one component may drive the ratios" : "");
  if (!moved && !loaded)
    SF_REFUSE(reader, motion->children[i], "neither %s%d%d nor %s%d%d is given; give a number for one",
              motion->key, i + 1, j + 1, given->name, i + 1, j + 1);
  if (drives) average->driver = 3 * i + j;
  average->is_stress[i][j] = !moved;
  if (moved) average->motion.m[i][j] = moved->number;
  if (loaded) average->stress.m[i][j] = loaded->number;
  return SF_OK;
}

static sf_status check_rotation(const sf_reader *reader, const tensors *given,
                                const sf_average_spec *average) {
  const char *key = given->motion->key;
  for (int i = 0; i < 3; i++)
    for (int j = i + 1; j < 3; j++)
      if (average->is_stress[i][j] && average->is_stress[j][i])
        SF_REFUSE(
            reader, given->motion,
            "with both %s%d%d and %s%d%d given, the rotation about %c is free; give %s%d%d or %s%d%d in "
            "place of one",
            given->name, i + 1, j + 1, given->name, j + 1, i + 1, 'x' + 3 - i - j, key, i + 1, j + 1, key,
            j + 1, i + 1);
  return SF_OK;
}

/* Makes the ratios multiples of the component that drives. */
static sf_status scale_ratios(const sf_reader *reader, const tensors *given, sf_average_spec *average) {
  if (average->driver < 0)
    SF_REFUSE(reader, given->stress,
              "nothing drives these ratios; give a number also for one component that '%s' has",
              given->motion->key);
  const int i = average->driver / 3, j = average->driver % 3;
  if (!(fabs(average->stress.m[i][j]) > 1e-9 * sf_norm(average->stress)))
    SF_REFUSE(reader, given->stress, "s%d%d drives the ratios, so its number must not be 0", i + 1, j + 1);
  if (average->is_stress[j][i])
    SF_REFUSE(reader, given->stress,
              "s%d%d drives the ratios, and s%d%d is the same stress; give %s%d%d in its place", i + 1, j + 1,
              j + 1, i + 1, given->motion->key, j + 1, i + 1);
  average->stress = sf_scaled(1 / average->stress.m[i][j], average->stress);
  return SF_OK;
}

sf_status sf_read_average(const sf_reader *reader, const sf_node *node, sf_average_spec *average) {
  const sf_node *axes = sf_node_find(node, "axes");
  tensors given;
  SF_TRY(find_tensors(reader, node, &given));
  *average = (sf_average_spec){.place = given.motion->place,
                               .is_rate = sf_node_find(node, "L") != NULL,
                               .is_cauchy = given.stress && !sf_node_find(node, "P"),
                               .is_turned = axes != NULL,
                               .driver = -1,
                               .axes = sf_identity()};
  if (axes) SF_TRY(sf_read_orientation(reader, axes, (sf_unit_cell){0}, &average->axes));
  for (int k = 0; k < 9; k++) SF_TRY(read_component(reader, &given, k / 3, k % 3, average));
  SF_TRY(check_rotation(reader, &given, average));
  return given.is_ratio ? scale_ratios(reader, &given, average) : SF_OK;
}
