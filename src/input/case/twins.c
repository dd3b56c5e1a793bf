/* A crystal's `twinning.systems`: families of twins by name. */
#include <strings.h>

#include "input/case/sections.h"
#include "text/suggestion.h"

const sf_form sf_twin_systems_form = {
    .type = SF_KEY_LIST, .item = &sf_text_form, .not_empty = true, .otherwise = &sf_text_form};

static sf_status read_family(const sf_reader *reader, const sf_node *entry, sf_material *material) {
  const sf_lattice *lattice = sf_material_lattice(material);
  const sf_twin_family *twins = lattice->twins;
  sf_suggestion suggestion = {.given = entry->text};
  for (; twins->family.name && strcasecmp(twins->family.name, entry->text) != 0; twins++)
    sf_suggest(&suggestion, twins->family.name);
  if (!twins->family.name)
    SF_REFUSE(reader, entry, "unknown twin family '%.200s' for %s; %s", entry->text, lattice->descriptor.name,
              sf_suggestion_text(&suggestion).text);
  for (int f = 0; f < material->twins.variants.family_count; f++)
    if (material->twins.variants.family_names[f] == twins->family.name)
      SF_REFUSE(reader, entry, "the twin family '%s' is given twice; keep one", twins->family.name);
  if (!sf_add_twin_family(&material->choices[SF_LATTICES], twins, &material->twins))
    SF_REFUSE(reader, entry, "the twins '%s' have no shear at a 'c_over_a' of %g; leave them out",
              twins->family.name, sf_axial_ratio(&material->choices[SF_LATTICES]));
  return SF_OK;
}

sf_status sf_read_twins(const sf_reader *reader, const sf_node *twinning, sf_material *material) {
  const sf_lattice *lattice = sf_material_lattice(material);
  if (!lattice->twins)
    SF_REFUSE(reader, twinning, "the lattice %s has no families of twins; remove 'twinning'",
              lattice->descriptor.name);
  const sf_node *systems = sf_node_find(twinning, "systems");
  if (systems->kind == SF_NODE_SCALAR) return read_family(reader, systems, material);
  for (int i = 0; i < systems->count; i++) SF_TRY(read_family(reader, systems->children[i], material));
  return SF_OK;
}
