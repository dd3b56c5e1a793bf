/* The four ways to write R, with v_sample = R v_crystal. */
#include "input/case/sections.h"

/* Directions typed to four digits pass; a wrong index does not. */
static const double max_cosine = 1e-3;

const sf_form sf_quaternion_form = {.type = SF_KEY_LIST, .item = &sf_number_form, .length = 4};
static const sf_key orientation_keys[] = {SF_ORIENTATION_KEYS, {0}};
const sf_form sf_orientation_form = {.type = SF_KEY_MAPPING, .keys = orientation_keys};

/* Scales so that no square can overflow or vanish; false if all are zero. */
static bool scale_down(double values[], int count) {
  double largest = 0;
  for (int i = 0; i < count; i++) largest = fmax(largest, fabs(values[i]));
  for (int i = 0; largest > 0 && i < count; i++) values[i] /= largest;
  return largest > 0;
}

/* Row i of R is the crystal direction along sample axis i. The first one written is kept exactly. */
static sf_status read_axes(const sf_reader *reader, const sf_node *node, sf_unit_cell cell, sf_matrix *R) {
  const sf_node *first = node->children[0], *second = node->children[1];
  const int a = first->key[0] - 'x', b = second->key[0] - 'x', c = 3 - a - b;
  SF_TRY(sf_read_indices(reader, first, false, cell, R->m[a]));
  SF_TRY(sf_read_indices(reader, second, false, cell, R->m[b]));
  const double cosine = sf_dot(R->m[a], R->m[b]);
  if (fabs(cosine) > max_cosine)
    SF_REFUSE(reader, second,
              "the directions along '%s' and '%s' are %.4g degrees apart; they must be perpendicular%s",
              first->key, second->key, acos(fmax(-1, fmin(1, cosine))) * 180 / SF_PI,
              cell.system != SF_CUBIC_CELL ? ", and in this lattice three indices count a1, a2 and c" : "");
  for (int i = 0; i < 3; i++) R->m[b][i] -= cosine * R->m[a][i];
  sf_normalise(R->m[b]);
  sf_cross(R->m[(c + 1) % 3], R->m[(c + 2) % 3], R->m[c]);
  return SF_OK;
}

sf_status sf_read_orientation(const sf_reader *reader, const sf_node *node, sf_unit_cell cell,
                              sf_matrix *orientation) {
  const int axes = !!sf_node_find(node, "x") + !!sf_node_find(node, "y") + !!sf_node_find(node, "z");
  if (axes == 2 && node->count == 2) return read_axes(reader, node, cell, orientation);
  if (axes != 0 || node->count != 1)
    SF_REFUSE(
        reader, node,
        "this is not one orientation; give one of bunge, quaternion and rodrigues, or two of x, y and z");
  double values[4] = {1, 0, 0, 0};
  sf_node_numbers(node->children[0], sf_node_find(node, "rodrigues") ? values + 1 : values);
  if (sf_node_find(node, "bunge"))
    *orientation = sf_rotation_from_bunge(values);
  else if (scale_down(values, 4))
    *orientation = sf_rotation_from_quaternion(values);
  else
    SF_REFUSE(reader, node, "the quaternion is zero; [1, 0, 0, 0] is no rotation");
  return SF_OK;
}
