/* Ready-made materials: the files of materials/presets/, which the Makefile compiles into sf_presets. */
#ifndef SF_INPUT_CASE_PRESET_H
#define SF_INPUT_CASE_PRESET_H

#include "input/schema.h"

typedef struct {
  const char *name, *text;
} sf_preset;

extern const sf_preset sf_presets[]; /* ends with a NULL name */
extern const sf_form sf_preset_form;

/* sf_node_override, which here also reaches the list entries and removes the keys that a preset supplies. */
sf_status sf_preset_override(const sf_reader *reader, sf_node *root, const char *assignment);
/* Writes out every material that names a preset. After the overrides, and before anything else. */
sf_status sf_expand_presets(const sf_reader *reader, const sf_node *root);

#endif
