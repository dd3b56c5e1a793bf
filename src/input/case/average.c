/* A step's `average`: the mean F or L, and the mean P where they are left open. */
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
    {0}};
const sf_form sf_average_form = {.type = SF_KEY_MAPPING, .keys = average_keys};

/* NULL where the tensor is absent or has an x. */
static const sf_node *component(const sf_node *rows, int i, int j) {
  const sf_node *node = rows ? rows->children[i]->children[j] : NULL;
  return node && strcmp(node->text, open_words[0]) != 0 ? node : NULL;
}

static sf_status read_component(const sf_reader *reader, const sf_node *motion, const sf_node *stress, int i,
                                int j, sf_average_spec *average) {
  const sf_node *moved = component(motion, i, j), *loaded = component(stress, i, j);
  if (moved && loaded)
    SF_REFUSE(reader, loaded, "both %s%d%d and P%d%d are given; put x in place of one", motion->key, i + 1,
              j + 1, i + 1, j + 1);
  if (!moved && !loaded)
    SF_REFUSE(reader, motion->children[i], "neither %s%d%d nor P%d%d is given; give a number for one",
              motion->key, i + 1, j + 1, i + 1, j + 1);
  average->is_stress[i][j] = !moved;
  if (moved)
    average->motion.m[i][j] = moved->number;
  else
    average->stress.m[i][j] = loaded->number;
  return SF_OK;
}

static sf_status check_rotation(const sf_reader *reader, const sf_node *motion,
                                const sf_average_spec *average) {
  for (int i = 0; i < 3; i++)
    for (int j = i + 1; j < 3; j++)
      if (average->is_stress[i][j] && average->is_stress[j][i])
        SF_REFUSE(reader, motion,
                  "with both P%d%d and P%d%d given, the rotation about %c is free; give %s%d%d or %s%d%d in "
                  "place of one",
                  i + 1, j + 1, j + 1, i + 1, "xyz"[3 - i - j], motion -> key, i + 1, j + 1, motion -> key,
                  j + 1, i + 1);
  return SF_OK;
}

sf_status sf_read_average(const sf_reader *reader, const sf_node *node, sf_average_spec *average) {
  const sf_node *rate = sf_node_find(node, "L"), *motion = rate ? rate : sf_node_find(node, "F");
  *average = (sf_average_spec){.place = motion->place, .is_rate = rate != NULL};
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++)
      SF_TRY(read_component(reader, motion, sf_node_find(node, "P"), i, j, average));
  return check_rotation(reader, motion, average);
}
