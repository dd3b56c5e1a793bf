/* What a case calls its axes and units. They only label figures: nothing is converted. */
#ifndef SF_OUTPUT_PLOT_LABELS_H
#define SF_OUTPUT_PLOT_LABELS_H

#include "text/node.h"

typedef enum {
  SF_UNIT_LENGTH,
  SF_UNIT_TIME,
  SF_UNIT_STRESS,
  SF_UNIT_FORCE,
  SF_UNIT_MOMENT,
  SF_UNIT_COUNT
} sf_unit;

/* NULL where the case names none, so a zeroed one gives x, y and z, and no units. */
typedef struct {
  const char *axes[3], *units[SF_UNIT_COUNT];
} sf_labels;

/* From the tree of a case. The texts are copied into `arena`. */
sf_status sf_labels_read(sf_arena *arena, const sf_node *root, sf_labels *labels, sf_error *error);

/* A user's words, such as "RD", or else "x". */
const char *sf_axis_name(const sf_labels *labels, int axis);
/* "Time (s)", or "Time" if there is no such unit. */
sf_phrase sf_with_unit(const sf_labels *labels, const char *quantity, sf_unit unit);

#endif
