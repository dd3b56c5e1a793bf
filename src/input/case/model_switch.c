/* Puts every crystal under one model. The tree is not validated yet: whatever is wrong in it stays for that.
 */
#include <string.h>

#include "input/case/sections.h"

static const sf_descriptor *named_by(const sf_reader *reader, const sf_node *name, sf_kind kind) {
  return name && name->kind == SF_NODE_SCALAR ? sf_catalog_find(reader->isa, kind, name->text) : NULL;
}

static bool takes(const sf_descriptor *model, const char *key) {
  for (int p = 0; p < model->parameter_count; p++)
    if (strcmp(model->parameters[p].key, key) == 0) return true;
  return false;
}

static bool only_others_take(const sf_reader *reader, const sf_descriptor *model, const char *key) {
  for (const sf_descriptor *const *other = sf_catalog(reader->isa, SF_MODELS); *other; other++)
    if (takes(*other, key)) return !takes(model, key);
  return false;
}

static sf_status drop(const sf_reader *reader, sf_case *input, sf_node *mapping, const sf_node *key,
                      const char *reason) {
  SF_TRY(sf_case_notice(reader, input, key, reason));
  int index = 0;
  while (mapping->children[index] != key) index++;
  sf_node_remove(mapping, index);
  return SF_OK;
}

static sf_status drop_foreign_keys(const sf_reader *reader, sf_case *input, sf_node *material,
                                   const sf_descriptor *model) {
  for (int k = 0; k < material->count;) {
    const sf_node *key = material->children[k];
    if (only_others_take(reader, model, key->key))
      SF_TRY(drop(reader, input, material, key,
                  sf_format(reader->arena, "the model '%s' has no '%s', and runs without it", model->name,
                            key->key)));
    else
      k++;
  }
  return SF_OK;
}

static sf_status drop_foreign_energy(const sf_reader *reader, sf_case *input, sf_node *elasticity,
                                     const sf_material_model *model) {
  const sf_node *key = sf_node_find(elasticity, "energy");
  const sf_descriptor *energy = named_by(reader, key, SF_ENERGIES);
  if (!energy || !model->default_energy_only || strcmp(energy->name, model->default_energy) == 0)
    return SF_OK;
  return drop(reader, input, elasticity, key,
              sf_format(reader->arena, "the model '%s' cannot use the energy '%s', and runs with '%s'",
                        model->descriptor.name, energy->name, model->default_energy));
}

sf_status sf_switch_crystal_model(const sf_reader *reader, sf_case *input, const sf_material_model *model) {
  const sf_node *materials = sf_node_find(input->root, "materials");
  for (int m = 0; materials && m < materials->count; m++) {
    sf_node *material = materials->children[m], *name = sf_node_find(material, "model");
    const sf_material_model *former = (const sf_material_model *)named_by(reader, name, SF_MODELS);
    if (!former || !former->is_crystal) continue;
    name->text = model->descriptor.name;
    SF_TRY(drop_foreign_keys(reader, input, material, &model->descriptor));
    SF_TRY(drop_foreign_energy(reader, input, sf_node_find(material, "elasticity"), model));
  }
  return SF_OK;
}
