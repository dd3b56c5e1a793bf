/* The ways to pick elements. */
#include <limits.h>

#include "input/case/sections.h"

static const sf_key sphere_keys[] = {{"centre", &sf_vector_form, SF_REQUIRED, NULL, "the centre"},
                                     {"radius", &sf_positive_form, SF_REQUIRED, NULL, "the radius"},
                                     {0}};
static const sf_form sphere_form = {.type = SF_KEY_MAPPING, .keys = sphere_keys};
static const sf_form grain_number = {.type = SF_KEY_INTEGER, .range = {0, INT_MAX, false, false}};
static const sf_form grain_numbers = {.type = SF_KEY_LIST, .item = &grain_number, .not_empty = true};
static const sf_key selection_keys[] = {
    {"box", &sf_corners_form, SF_ONE_OF, NULL, "the elements with centroids between two opposite corners"},
    {"sphere", &sphere_form, SF_ONE_OF, NULL, "the elements with centroids in a sphere"},
    {"grains", &grain_numbers, SF_ONE_OF, NULL, "the grains of the mesh or an earlier region, by number"},
    {0}};
static const sf_form unnamed = {.type = SF_KEY_MAPPING, .keys = selection_keys};
const sf_form sf_elements_form = {.type = SF_KEY_TEXT, .otherwise = &unnamed};

static void read_box(const sf_node *box, sf_element_selection *selection) {
  selection->kind = SF_ELEMENTS_IN_BOX;
  for (int i = 0; i < 3; i++) {
    const double a = box->children[0]->children[i]->number, b = box->children[1]->children[i]->number;
    selection->low[i] = fmin(a, b);
    selection->high[i] = fmax(a, b);
  }
}

static void read_sphere(const sf_node *sphere, sf_element_selection *selection) {
  selection->kind = SF_ELEMENTS_IN_SPHERE;
  sf_node_numbers(sf_node_find(sphere, "centre"), selection->centre);
  selection->radius = sf_node_number(sphere, "radius", 0);
}

sf_status sf_read_elements(const sf_reader *reader, const sf_node *node, sf_element_selection *selection) {
  *selection = (sf_element_selection){.place = node->place, .kind = SF_ELEMENTS_NAMED, .name = node->text};
  if (node->kind == SF_NODE_SCALAR) return SF_OK;
  const sf_node *box = sf_node_find(node, "box"), *sphere = sf_node_find(node, "sphere");
  const sf_node *grains = sf_node_find(node, "grains");
  if (box) read_box(box, selection);
  if (sphere) read_sphere(sphere, selection);
  if (!grains) return SF_OK;
  selection->kind = SF_ELEMENTS_OF_GRAINS;
  selection->grain_count = grains->count;
  SF_NEW(reader->arena, selection->grains, grains->count, reader->error);
  for (int g = 0; g < grains->count; g++) selection->grains[g] = (int)grains->children[g]->number;
  return SF_OK;
}
