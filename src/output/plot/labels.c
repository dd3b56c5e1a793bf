#include "output/plot/labels.h"

static sf_status copy(sf_arena *arena, const sf_node *node, const char **text, sf_error *error) {
  if (!node || !node->text || !*node->text) return SF_OK;
  *text = sf_arena_copy_text(arena, node->text);
  if (!*text) SF_OUT_OF_MEMORY(error);
  return SF_OK;
}

sf_status sf_labels_read(sf_arena *arena, const sf_node *root, sf_labels *labels, sf_error *error) {
  static const char *const keys[SF_UNIT_MOMENT] = {"length", "time", "stress", "force"};
  const sf_node *report = sf_node_find(root, "report"), *axes = sf_node_find(report, "axes");
  const char **units = labels->units;
  *labels = (sf_labels){0};
  for (int i = 0; axes && axes->count == 3 && i < 3; i++)
    SF_TRY(copy(arena, axes->children[i], &labels->axes[i], error));
  for (int u = 0; u < SF_UNIT_MOMENT; u++)
    SF_TRY(copy(arena, sf_node_find(sf_node_find(report, "units"), keys[u]), &units[u], error));
  if (!units[SF_UNIT_FORCE] || !units[SF_UNIT_LENGTH]) return SF_OK;
  units[SF_UNIT_MOMENT] = sf_format(arena, "%s·%s", units[SF_UNIT_FORCE], units[SF_UNIT_LENGTH]);
  if (!units[SF_UNIT_MOMENT]) SF_OUT_OF_MEMORY(error);
  return SF_OK;
}

const char *sf_axis_name(const sf_labels *labels, int axis) {
  static const char *const letters[] = {"x", "y", "z"};
  return labels->axes[axis] ? labels->axes[axis] : letters[axis];
}

sf_phrase sf_with_unit(const sf_labels *labels, const char *quantity, sf_unit unit) {
  sf_phrase text = {0};
  sf_phrase_add(&text, "%s", quantity);
  if (labels->units[unit]) sf_phrase_add(&text, " (%s)", labels->units[unit]);
  return text;
}
