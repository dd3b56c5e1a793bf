#include "input/case/material_layout.h"

#include <string.h>

#include "slipfem/plugin_loader.h"

const sf_kind_layout sf_material_layout[SF_KIND_COUNT] = {
    [SF_MODELS] = {NULL, "model", "the constitutive model", .is_optional = false},
    [SF_ENERGIES] = {"elasticity", "energy", "the elastic energy", .is_optional = false},
    [SF_MODULI] = {"elasticity", NULL, "the elastic moduli", .is_optional = false},
    [SF_LATTICES] = {NULL, "lattice", "the crystal lattice", .is_optional = false},
    [SF_FLOW_LAWS] = {"flow", "law", "the flow law", .is_optional = false},
    [SF_HARDENING_LAWS] = {"hardening", "law", "the hardening law", .is_optional = false},
    [SF_BACK_STRESSES] = {"back_stress", "law", "kinematic hardening of each slip system",
                          .is_optional = true},
    [SF_TWINNING] = {"twinning", NULL, "deformation twins", .is_optional = true},
    [SF_TWIN_FLOW_LAWS] = {"flow", "law", "the flow law of the twins", .is_optional = false,
                           .parent = "twinning"},
    [SF_TWIN_HARDENING_LAWS] = {"hardening", "law", "the hardening law of the twins", .is_optional = false,
                                .parent = "twinning"},
    [SF_REORIENTATION] = {"reorientation", NULL, "none, or when the lattice turns into its twin",
                          .is_optional = true, .parent = "twinning"},
    [SF_NON_SCHMID] = {.is_optional = true, .key = "non_schmid"},
    [SF_STATIC_RECOVERY] = {"static_recovery", NULL, "recovery with time, for creep", .is_optional = true},
    [SF_GND] = {"gnd", NULL, "geometrically necessary dislocations", .is_optional = true},
    [SF_TEMPERATURE] = {.is_optional = true},
    [SF_EXPANSION] = {.is_optional = true, .key = "expansion"},
    [SF_HEATING] = {"heating", NULL, "adiabatic heating", .is_optional = true}};
static const sf_kind_layout *const layout = sf_material_layout;

const char *sf_key_of_kind(sf_kind kind) {
  return layout[kind].section    ? layout[kind].section
         : layout[kind].selector ? layout[kind].selector
                                 : layout[kind].key;
}

const sf_node *sf_node_of_kind(const sf_node *material, sf_kind kind) {
  if (!sf_key_of_kind(kind)) return NULL;
  return sf_node_find(layout[kind].parent ? sf_node_find(material, layout[kind].parent) : material,
                      sf_key_of_kind(kind));
}

const sf_node *sf_section_of(const sf_node *material, sf_kind kind) {
  return layout[kind].section ? sf_node_of_kind(material, kind) : material;
}

bool sf_has_parameter(const sf_descriptor *descriptor, const char *key) {
  for (int p = 0; p < descriptor->parameter_count; p++)
    if (strcmp(descriptor->parameters[p].key, key) == 0) return true;
  return false;
}

static int count_given(const sf_descriptor *descriptor, const sf_node *section) {
  int count = 0;
  for (int p = 0; p < descriptor->parameter_count; p++)
    count += sf_node_find(section, descriptor->parameters[p].key) != NULL;
  return count;
}

static bool covers(const sf_descriptor *candidate, const sf_descriptor *const *all, const sf_node *section) {
  for (; *all; all++)
    for (int p = 0; p < (*all)->parameter_count; p++) {
      const char *key = (*all)->parameters[p].key;
      if (sf_node_find(section, key) && !sf_has_parameter(candidate, key)) return false;
    }
  return true;
}

/* The smallest class that has every modulus given; NULL for a mixture of classes, or for no modulus. */
static const sf_descriptor *chosen_moduli(sf_isa isa, const sf_node *section) {
  const sf_descriptor *const *all = sf_catalog(isa, SF_MODULI), *best = NULL;
  for (const sf_descriptor *const *d = all; *d; d++)
    if (count_given(*d, section) && covers(*d, all, section) &&
        (!best || (*d)->parameter_count < best->parameter_count))
      best = *d;
  return best;
}

/* A plug-in's material may have a parameter that is named as an option is. */
static bool belongs_to_model(const sf_reader *reader, const sf_node *material, const sf_node *node) {
  const sf_descriptor *model = sf_chosen(reader, material, SF_MODELS);
  return model && sf_has_parameter(model, node->key);
}

const sf_descriptor *sf_chosen(const sf_reader *reader, const sf_node *material, sf_kind kind) {
  const sf_node *section = sf_section_of(material, kind);
  if (kind == SF_MODULI) return chosen_moduli(reader->isa, section);
  if (sf_is_option(kind)) {
    const sf_node *node = sf_node_of_kind(material, kind);
    if (node && belongs_to_model(reader, material, node)) return NULL;
    const bool is_none = node && node->kind == SF_NODE_SCALAR && layout[kind].section;
    return node && !is_none ? sf_catalog(reader->isa, kind)[0] : NULL;
  }
  const sf_node *name = sf_node_find(section, layout[kind].selector);
  if (!name || name->kind != SF_NODE_SCALAR) return NULL;
  return sf_plugins_find(reader->plugins, reader->isa, kind, name->text);
}
