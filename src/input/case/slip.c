/* A crystal's `slip`: families by name, and single systems by their indices. */
#include <string.h>
#include <strings.h>

#include "input/case/sections.h"
#include "text/suggestion.h"

/* Components typed to four digits pass; a wrong index does not. */
static const double max_cosine = 1e-3;

const sf_form sf_indices_form = {.type = SF_KEY_LIST, .item = &sf_number_form, .not_empty = true};
static const sf_key system_keys[] = {
    {"plane", &sf_indices_form, SF_REQUIRED, NULL, "the indices of the slip plane"},
    {"direction", &sf_indices_form, SF_REQUIRED, NULL, "the indices of the slip direction"},
    {"family", &sf_text_form, SF_OPTIONAL, NULL, "a label that the systems of one family share"},
    {0}};
static const sf_form system_form = {.type = SF_KEY_MAPPING, .keys = system_keys};
static const sf_form entry_form = {.type = SF_KEY_TEXT, .otherwise = &system_form};
const sf_form sf_slip_form = {
    .type = SF_KEY_LIST, .item = &entry_form, .not_empty = true, .otherwise = &entry_form};

sf_status sf_read_indices(const sf_reader *reader, const sf_node *node, bool is_plane, sf_unit_cell cell,
                          double unit[3]) {
  double indices[4] = {0}, size = 0;
  if (node->count != 3 && (node->count != 4 || cell.system != SF_HEXAGONAL_CELL))
    SF_REFUSE(reader, node,
              "'%s' is a list of %d; give three Miller indices, or four Miller-Bravais indices if the "
              "lattice is hexagonal",
              node->key, node->count);
  sf_node_numbers(node, indices);
  for (int i = 0; i < 4; i++) size = fmax(size, fabs(indices[i]));
  if (size == 0) SF_REFUSE(reader, node, "'%s' is zero; give Miller indices such as [0, 1, 1]", node->key);
  for (int i = 0; i < 4; i++) indices[i] /= size;
  if (node->count == 4 && fabs(indices[0] + indices[1] + indices[2]) > max_cosine)
    SF_REFUSE(reader, node,
              "the first three indices of '%s' do not sum to zero; with these first two, the third is %g",
              node->key, 0 - size * (indices[0] + indices[1]));
  sf_cell_vector(cell, indices, node->count, is_plane, unit);
  return SF_OK;
}

static sf_status start_family(const sf_reader *reader, const sf_node *entry, const char *name,
                              sf_slip *slip) {
  if (slip->family_count == SF_MAX_FAMILIES)
    SF_REFUSE(reader, entry,
              "this entry of 'slip' starts family %d, and the most is %d; list equivalent systems one after "
              "the other, or join systems with a common 'family' label",
              SF_MAX_FAMILIES + 1, SF_MAX_FAMILIES);
  slip->family_names[slip->family_count++] = name;
  return SF_OK;
}

/* To the latest family. */
static sf_status add_system(const sf_reader *reader, const sf_node *entry, sf_slip_system system,
                            sf_slip *slip) {
  const int earlier = sf_find_slip_system(slip, &system);
  if (earlier >= 0)
    SF_REFUSE(reader, entry,
              "this entry of 'slip' repeats system %d; give each system once, since it slips both ways",
              earlier + 1);
  if (slip->count == SF_MAX_SYSTEMS)
    SF_REFUSE(reader, entry, "this entry of 'slip' makes more than %d systems; leave some out",
              SF_MAX_SYSTEMS);
  system.family = slip->family_count - 1;
  slip->systems[slip->count++] = system;
  return SF_OK;
}

static sf_status read_family(const sf_reader *reader, const sf_node *entry, sf_material *material) {
  const sf_lattice *lattice = sf_material_lattice(material);
  const sf_slip_family *family = lattice->families;
  sf_suggestion suggestion = {.given = entry->text};
  for (; family->name && strcasecmp(family->name, entry->text) != 0; family++)
    sf_suggest(&suggestion, family->name);
  if (!family->name)
    SF_REFUSE(reader, entry, "unknown slip family '%.200s' for %s; %s", entry->text, lattice->descriptor.name,
              sf_suggestion_text(&suggestion).text);
  sf_slip members = {0};
  sf_add_slip_family(&material->choices[SF_LATTICES], family, &members);
  SF_TRY(start_family(reader, entry, family->name, &material->slip));
  for (int g = 0; g < members.count; g++)
    SF_TRY(add_system(reader, entry, members.systems[g], &material->slip));
  return SF_OK;
}

static sf_status read_system(const sf_reader *reader, const sf_node *entry, sf_unit_cell cell,
                             sf_slip_system *system) {
  SF_TRY(sf_read_indices(reader, sf_node_find(entry, "plane"), true, cell, system->normal));
  SF_TRY(sf_read_indices(reader, sf_node_find(entry, "direction"), false, cell, system->direction));
  const double cosine = sf_dot(system->normal, system->direction);
  if (fabs(cosine) > max_cosine)
    SF_REFUSE(reader, entry,
              "the slip direction is %.4g degrees out of its plane; they must be orthogonal, so that the "
              "products of their indices sum to zero",
              asin(fmin(1, fabs(cosine))) * 180 / SF_PI);
  for (int i = 0; i < 3; i++) system->direction[i] -= cosine * system->normal[i];
  sf_normalise(system->direction);
  return SF_OK;
}

static bool same_label(const sf_node *a, const sf_node *b) {
  const sf_node *first = sf_node_find(a, "family"), *second = sf_node_find(b, "family");
  return first && second && strcmp(first->text, second->text) == 0;
}

/* Labels decide where there are any, and otherwise the lattice's symmetry. */
static bool continues_family(const sf_node *previous, const sf_node *entry, const sf_slip_system *system,
                             const sf_material *material) {
  if (previous->kind != SF_NODE_MAPPING) return false;
  if (sf_node_find(previous, "family") || sf_node_find(entry, "family")) return same_label(previous, entry);
  return sf_equivalent_systems(sf_material_lattice(material),
                               &material->slip.systems[material->slip.count - 1], system);
}

/* Systems keep the user's order, and so a family cannot be taken up again. */
static sf_status refuse_split_family(const sf_reader *reader, sf_node *const entries[], int index) {
  for (int i = 0; i < index; i++)
    if (same_label(entries[i], entries[index]))
      SF_REFUSE(reader, entries[index], "the family '%.200s' is split; list its systems one after the other",
                sf_node_find(entries[index], "family")->text);
  return SF_OK;
}

static sf_status read_entry(const sf_reader *reader, sf_node *const entries[], int index,
                            sf_material *material) {
  const sf_node *entry = entries[index];
  if (entry->kind == SF_NODE_SCALAR) return read_family(reader, entry, material);
  sf_slip_system system = {0};
  SF_TRY(read_system(reader, entry, sf_unit_cell_of(material), &system));
  if (index == 0 || !continues_family(entries[index - 1], entry, &system, material)) {
    SF_TRY(refuse_split_family(reader, entries, index));
    SF_TRY(start_family(reader, entry, NULL, &material->slip));
  }
  return add_system(reader, entry, system, &material->slip);
}

/* So that the case as it ran names the families. */
static sf_status record_default(const sf_reader *reader, sf_node *node, const sf_slip *slip) {
  SF_TRY(sf_node_add(reader->arena, node, "slip", NULL, reader->error));
  sf_node *list = node->children[node->count - 1];
  list->kind = SF_NODE_LIST;
  for (int f = 0; f < slip->family_count; f++)
    SF_TRY(sf_node_add(reader->arena, list, NULL, slip->family_names[f], reader->error));
  return SF_OK;
}

sf_status sf_read_slip(const sf_reader *reader, sf_node *node, sf_material *material) {
  sf_node *slip = sf_node_find(node, "slip");
  if (!slip) {
    sf_default_slip(&material->choices[SF_LATTICES], &material->slip);
    return record_default(reader, node, &material->slip);
  }
  const bool is_list = slip->kind == SF_NODE_LIST;
  material->slip = (sf_slip){0};
  for (int i = 0; i < (is_list ? slip->count : 1); i++)
    SF_TRY(read_entry(reader, is_list ? slip->children : &slip, i, material));
  return SF_OK;
}
