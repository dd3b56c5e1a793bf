/* The orientations in Neper's meshes. */
#include <string.h>

#include "input/mesh/gmsh/file.h"
#include "input/neper/descriptor.h"
#include "text/suggestion.h"

/* From this mesh version on the default convention is called passive; before, it was called active. The same
 * release changed the hexagonal axes. */
enum { RENAMING_VERSION = 203 };

static sf_status read_descriptor(sf_msh_stream *in, sf_msh_orientations *table,
                                 const sf_neper_descriptor **found) {
  sf_msh_word word;
  SF_TRY(sf_msh_read_word(in, &word));
  char *convention = strchr(word.text, ':');
  if (convention) {
    *convention++ = '\0';
    table->convention = strcmp(convention, "active") == 0 ? SF_MSH_ACTIVE : SF_MSH_PASSIVE;
    if (table->convention == SF_MSH_PASSIVE && strcmp(convention, "passive") != 0)
      SF_MSH_REFUSE(in, "'%s' is no convention; expected active or passive", convention);
  }
  if ((*found = sf_neper_find_descriptor((sf_span){word.text, word.text + strlen(word.text)}))) return SF_OK;
  sf_suggestion suggestion = {.given = word.text};
  for (const sf_neper_descriptor *form = sf_neper_descriptors(); form->name; form++)
    sf_suggest(&suggestion, form->name);
  SF_MSH_REFUSE(in, "'%s' is no orientation descriptor; %s", word.text, sf_suggestion_text(&suggestion).text);
}

static sf_status read_table(sf_msh_file *file, sf_msh_orientations *table) {
  sf_msh_stream *in = &file->in;
  const sf_neper_descriptor *form = NULL;
  long count;
  if (table->place.file) SF_MSH_REFUSE(in, "$%s comes a second time; keep one", in->section.text);
  table->place = sf_msh_place(in);
  SF_TRY(sf_msh_read_size(in, &count));
  SF_TRY(read_descriptor(in, table, &form));
  for (long k = 0; k < count; k++) {
    sf_msh_orientation entry = {0};
    double values[9];
    SF_TRY(sf_msh_read_int(in, &entry.number));
    entry.line = sf_msh_place(in).line;
    SF_TRY(sf_msh_read_reals(in, form->count, values));
    SF_TRY(sf_msh_end_line(in));
    if (!form->convert(values, &entry.rotation))
      SF_MSH_REFUSE(in, "orientation %d is no rotation; check that its numbers are those of '%s'",
                    entry.number, form->name);
    SF_APPEND(file->arena, table->list, entry, file->in.error);
  }
  return SF_OK;
}

sf_status sf_neper_read_elset_orientations(sf_msh_file *file) {
  return read_table(file, &file->of_elsets);
}

sf_status sf_neper_read_element_orientations(sf_msh_file *file) {
  return read_table(file, &file->of_elements);
}

static sf_status apply_convention(sf_msh_file *file, sf_msh_orientations *table) {
  if (table->convention == SF_MSH_UNSTATED) return SF_OK;
  if ((table->convention == SF_MSH_ACTIVE) == (file->neper_version >= RENAMING_VERSION))
    for (int k = 0; k < table->list.count; k++)
      table->list.items[k].rotation = sf_transpose(table->list.items[k].rotation);
  if (file->neper_version) return SF_OK;
  return sf_builder_notice(
      file->builder, table->place,
      "there is no $MeshVersion, so 'active' and 'passive' mean what they did before version "
      "2.3 (Neper 4.10) swapped them",
      file->in.error);
}

static sf_status index_table(sf_msh_file *file, const sf_msh_orientations *table, sf_index *index) {
  SF_TRY(sf_index_create(file->arena, (size_t)table->list.count, index, file->in.error));
  for (int k = 0; k < table->list.count; k++) {
    const sf_msh_orientation *entry = &table->list.items[k];
    if (sf_index_add(index, (uint64_t)entry->number, k) >= 0)
      SF_RAISE(file->in.error, SF_BAD_INPUT, sf_msh_line(file, entry->line),
               "orientation %d is given again; keep one", entry->number);
  }
  return SF_OK;
}

static bool lists_every_number(const sf_msh_file *file, const sf_index *index) {
  for (int s = 0; s < file->solids.count; s++) {
    const sf_msh_solid *solid = &file->solids.items[s];
    if (solid->original == s && sf_index_find(index, (uint64_t)solid->number) < 0) return false;
  }
  return true;
}

/* Neper counts these from 1 over the solids alone, although points, lines and faces precede them in
 * $Elements. Other programs use the elements' own numbers. */
static sf_status orient_elements(sf_msh_file *file, const sf_msh_orientations *table, const sf_index *index) {
  const bool by_number = lists_every_number(file, index);
  int position = 0;
  for (int s = 0; s < file->solids.count; s++) {
    sf_msh_solid *solid = &file->solids.items[s];
    if (solid->original != s) continue;
    const int k = sf_index_find(index, (uint64_t)(by_number ? solid->number : ++position));
    if (k < 0)
      SF_RAISE(
          file->in.error, SF_BAD_INPUT, table->place,
          "$ElementOrientations misses some solid elements; list all, by their numbers or counting from 1");
    solid->grain = table->list.items[k].number;
  }
  return sf_builder_notice(
      file->builder, table->place,
      "every element has its own orientation, so each counts as a grain; the elsets remain "
      "as element sets",
      file->in.error);
}

static sf_status add_phase(const sf_msh_file *file, const sf_msh_orientations *table) {
  const sf_file_phase phase = {.place = file->phase.system ? file->phase.place : table->place,
                               .label = "the symmetry in $ElsetCrySym",
                               .elements = "all",
                               .system = file->phase.system,
                               .has_old_axes =
                                   table->list.count > 0 && file->neper_version < RENAMING_VERSION};
  return phase.system || phase.has_old_axes ? sf_builder_add_phase(file->builder, &phase, file->in.error)
                                            : SF_OK;
}

sf_status sf_neper_orient(sf_msh_file *file) {
  sf_msh_orientations *table = file->of_elements.list.count ? &file->of_elements : &file->of_elsets;
  sf_index index;
  SF_TRY(index_table(file, table, &index));
  SF_TRY(apply_convention(file, table));
  if (table == &file->of_elements) SF_TRY(orient_elements(file, table, &index));
  for (int k = 0; k < table->list.count; k++)
    SF_TRY(sf_builder_orient_grain(file->builder, table->list.items[k].number, table->list.items[k].rotation,
                                   file->in.error));
  return add_phase(file, table);
}
