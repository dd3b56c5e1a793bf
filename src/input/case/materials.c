/* From a validated material to its choices and their values. */
#include <string.h>

#include "input/case/material_keys.h"
#include "input/case/parameters.h"
#include "input/case/sections.h"

static sf_status refuse_moduli(const sf_reader *reader, const sf_node *section) {
  sf_phrase classes = {""};
  for (const sf_descriptor *const *d = sf_catalog(reader->isa, SF_MODULI); *d; d++) {
    sf_phrase_add(&classes, "%s%s {", *classes.text ? " or " : "", (*d)->name);
    for (int p = 0; p < (*d)->parameter_count; p++)
      sf_phrase_add(&classes, "%s%s", p ? ", " : "", (*d)->parameters[p].key);
    sf_phrase_add(&classes, "}");
  }
  SF_REFUSE(reader, section, "the moduli in 'elasticity' are not those of one class; give %s", classes.text);
}

static sf_status read_choice(const sf_reader *reader, sf_node *node, sf_kind kind, sf_material *material) {
  const sf_node *section = sf_section_of(node, kind);
  const sf_descriptor *descriptor = sf_chosen(reader, node, kind);
  if (!descriptor) return kind == SF_MODULI ? refuse_moduli(reader, section) : SF_OK;
  sf_choice *choice = &material->choices[kind];
  *choice = sf_choose(descriptor);
  for (int p = 0; p < descriptor->parameter_count; p++) {
    const sf_node *value = sf_node_find(section, descriptor->parameters[p].key);
    if (value) SF_TRY(sf_read_parameter(reader, value, kind, p, material));
  }
  if (kind == SF_TWINNING) return sf_read_twins(reader, section, material);
  return kind == SF_LATTICES ? sf_read_slip(reader, node, material) : SF_OK;
}

/* Whether a table misses the initial temperature, for which the message has the table's own place. */
static bool has_place(const sf_material *material) {
  for (int t = 0; t < material->table_count; t++) {
    const sf_polyline *table = &material->tables[t].values;
    if (material->temperature < table->x[0] || material->temperature > table->x[table->count - 1])
      return true;
  }
  return false;
}

static sf_status try_prepare(const sf_reader *reader, const sf_node *node, sf_material material) {
  sf_kind culprit = SF_MODELS;
  const sf_status status = sf_material_prepare(&material, &culprit, reader->error);
  sf_material_release(&material);
  if (status != SF_BAD_INPUT || has_place(&material)) return status;
  const sf_node *key = culprit == SF_ENERGIES ? sf_node_find(sf_section_of(node, culprit), "energy")
                                              : sf_node_of_kind(node, culprit);
  SF_REFUSE(reader, key ? key : node, "%s", reader->error->message);
}

static sf_status read_material(const sf_reader *reader, sf_node *node, sf_material *material) {
  SF_TRY(read_choice(reader, node, SF_MODELS, material));
  if (sf_material_model_of(material)->takes_yield)
    SF_TRY(sf_read_yield(reader, sf_node_find(node, sf_yield_key.name), material));
  for (sf_kind kind = SF_ENERGIES; kind < SF_KIND_COUNT; kind++)
    if (sf_section_of(node, kind)) SF_TRY(read_choice(reader, node, kind, material));
  SF_TRY(sf_read_interaction(reader, sf_section_of(node, SF_HARDENING_LAWS), &material->slip));
  SF_TRY(sf_read_twin_interaction(reader, sf_section_of(node, SF_TWIN_HARDENING_LAWS), material));
  return try_prepare(reader, node, *material);
}

static sf_status notice_moduli(const sf_reader *reader, const sf_node *node, const sf_material *material,
                               sf_case *input) {
  if (sf_moduli_suit_lattice(material)) return SF_OK;
  static const char *const suitable[] = {[SF_CUBIC_CELL] = "{C11, C12, C44}",
                                         [SF_HEXAGONAL_CELL] = "{C11, C12, C13, C33, C44}",
                                         [SF_TETRAGONAL_CELL] = "{C11, C12, C13, C33, C44, C66}"};
  return sf_case_notice(reader, input, sf_node_find(node, sf_key_of_kind(SF_MODULI)),
                        sf_format(reader->arena,
                                  "these %s moduli lack the symmetry of the lattice %s, so equivalent "
                                  "orientations will respond differently; %s would have it",
                                  material->choices[SF_MODULI].descriptor->name,
                                  sf_material_lattice(material)->descriptor.name,
                                  suitable[sf_unit_cell_of(material).system]));
}

/* The name of a variable of the descriptor that an option of some material has too, or NULL. */
static const char *shared_name(const sf_case *input, sf_kind kind, const sf_descriptor *descriptor) {
  for (int m = 0; m < input->material_count; m++)
    for (sf_kind option = SF_TWINNING; option < SF_KIND_COUNT; option++)
      for (const sf_variable *v =
               sf_variables_of(option, input->materials[m].material.choices[option].descriptor);
           v->name; v++)
        for (const sf_variable *own = sf_variables_of(kind, descriptor); own->name && !v->internal; own++)
          if (strcmp(own->name, v->name) == 0) return own->name;
  return NULL;
}

/* A plug-in may call its variable `temperature` or `twin_fraction`, until a case has those of its own. */
static sf_status refuse_shared_names(const sf_reader *reader, const sf_node *node, const sf_case *input) {
  const sf_kind kinds[] = {SF_MODELS, SF_HARDENING_LAWS};
  for (int m = 0; m < input->material_count && reader->plugins; m++)
    for (int k = 0; k < 2; k++) {
      const sf_descriptor *descriptor = input->materials[m].material.choices[kinds[k]].descriptor;
      const char *name = shared_name(input, kinds[k], descriptor);
      if (name)
        SF_REFUSE(
            reader, node->children[m],
            "the plug-in's '%s' has a variable '%s', and so has this case by itself; the results could not "
            "tell them apart, so rename it in the plug-in",
            descriptor->name, name);
    }
  return SF_OK;
}

sf_status sf_read_materials(const sf_reader *reader, const sf_node *node, sf_case *input) {
  input->material_count = node->count;
  SF_NEW(reader->arena, input->materials, node->count, reader->error);
  for (int i = 0; i < node->count; i++) {
    input->materials[i].name = node->children[i]->key;
    input->materials[i].material.small_strain = input->small_strain;
    input->materials[i].material.temperature = input->temperature;
    if (input->temperature > 0)
      input->materials[i].material.choices[SF_TEMPERATURE].descriptor =
          sf_catalog(reader->isa, SF_TEMPERATURE)[0];
    SF_TRY(read_material(reader, node->children[i], &input->materials[i].material));
    SF_TRY(sf_notice_mixed_units(reader, input, node->children[i]));
    SF_TRY(notice_moduli(reader, node->children[i], &input->materials[i].material, input));
  }
  return refuse_shared_names(reader, node, input);
}
