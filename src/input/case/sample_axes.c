#include "input/case/sample_axes.h"

#include <math.h>

#include "slipfem/tensor.h"

static bool read_direction(const sf_node *node, double direction[3]) {
  if (node->count != 3) return false;
  for (int i = 0; i < 3; i++)
    if (!node->children[i]->text || !sf_parse_number(node->children[i]->text, &direction[i])) return false;
  return isnormal(sf_dot(direction, direction));
}

sf_status sf_sample_axes_read(const sf_node *root, sf_sample_axes *axes, sf_error *error) {
  const sf_node *list = sf_node_find(sf_node_find(root, "report"), "inverse_pole_figures");
  *axes = (sf_sample_axes){3, {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  if (!list || list->count == 0) return SF_OK;
  if (list->count > SF_MOST_SAMPLE_AXES)
    SF_RAISE(error, SF_BAD_INPUT, list->place, "there are %d inverse pole figures; ask for at most %d",
             list->count, SF_MOST_SAMPLE_AXES);
  for (axes->count = 0; axes->count < list->count; axes->count++)
    if (!read_direction(list->children[axes->count], axes->directions[axes->count]))
      SF_RAISE(error, SF_BAD_INPUT, list->children[axes->count]->place,
               "this is no direction; give one such as [1, 1, 0]");
  return SF_OK;
}
