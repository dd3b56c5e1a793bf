/* Where a material's choices stand among its keys. */
#ifndef SF_INPUT_CASE_MATERIAL_LAYOUT_H
#define SF_INPUT_CASE_MATERIAL_LAYOUT_H

#include "input/schema.h"
#include "slipfem/material.h"

/* Where a material holds the keys of one kind. */
typedef struct {
  const char *section;  /* NULL for the material itself */
  const char *selector; /* the key that names the choice */
  const char *help;
  bool is_optional;
  const char *parent; /* the section that holds this one, or NULL */
  const char *key;    /* of an option that has no section, but one parameter */
} sf_kind_layout;

extern const sf_kind_layout sf_material_layout[SF_KIND_COUNT];

/* The key under which a kind stands, in the material or in its parent; NULL if a case cannot choose it. */
const char *sf_key_of_kind(sf_kind kind);
/* The node of that key, or NULL. */
const sf_node *sf_node_of_kind(const sf_node *material, sf_kind kind);
/* The mapping that holds a kind's keys, or NULL. */
const sf_node *sf_section_of(const sf_node *material, sf_kind kind);
/* NULL if the material does not name a valid one. */
const sf_descriptor *sf_chosen(const sf_reader *reader, const sf_node *material, sf_kind kind);

bool sf_has_parameter(const sf_descriptor *descriptor, const char *key);

#endif
