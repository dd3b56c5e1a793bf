/* An EBSD map as a texture. It is read as a mesh of equal voxels, and each counts for its grain. */
#include <string.h>

#include "input/case/design.h"
#include "input/mesh/builder.h"

typedef struct {
  sf_mesh mesh;
  sf_mesh_extras extras;
} map;

static sf_status choose_phase(const sf_reader *reader, const sf_node *node, const sf_mesh_extras *extras,
                              sf_file_phase *phase) {
  const sf_node *number = sf_node_find(node, "phase");
  sf_phrase wanted = {""}, choices = {""};
  if (number) sf_phrase_add(&wanted, "phase%.0f", number->number);
  for (int p = 0; p < extras->phase_count; p++) {
    *phase = extras->phases[p];
    if (number ? strcmp(phase->elements, wanted.text) == 0 : extras->phase_count == 1) return SF_OK;
    sf_phrase_add(&choices, "%s%s", p ? ", " : "", phase->label);
  }
  if (number)
    SF_REFUSE(reader, number, "the map has no point of phase %.0f; it has %s", number->number, choices.text);
  SF_REFUSE(reader, sf_node_find(node, "file"), "the map has %s; add 'phase' with the number of one",
            choices.text);
}

static sf_set voxels_of(const sf_mesh *mesh, const sf_file_phase *phase) {
  for (int s = 0; s < mesh->element_set_count; s++)
    if (strcmp(mesh->element_sets[s].name, phase->elements) == 0) return mesh->element_sets[s];
  return (sf_set){.count = mesh->element_count};
}

static sf_status count_voxels(map *from, sf_set voxels, int counts[], sf_error *error) {
  const sf_mesh_extras *extras = &from->extras;
  sf_index by_number;
  SF_TRY(sf_index_create(&from->mesh.arena, (size_t)extras->grain_count, &by_number, error));
  for (int g = 0; g < extras->grain_count; g++)
    sf_index_add(&by_number, (uint64_t)extras->grains[g].number, g);
  for (int k = 0; k < voxels.count; k++) {
    const int g =
        sf_index_find(&by_number, (uint64_t)extras->element_grain[voxels.members ? voxels.members[k] : k]);
    if (g >= 0) counts[g]++;
  }
  return SF_OK;
}

static sf_status keep_orientations(const sf_reader *reader, map *from, sf_set voxels, sf_texture *texture) {
  int *counts = NULL, used = 0;
  SF_NEW(&from->mesh.arena, counts, from->extras.grain_count, reader->error);
  SF_TRY(count_voxels(from, voxels, counts, reader->error));
  for (int g = 0; g < from->extras.grain_count; g++) used += counts[g] > 0;
  SF_NEW(reader->arena, texture->orientations, used, reader->error);
  SF_NEW(reader->arena, texture->weights, used, reader->error);
  for (int g = 0; g < from->extras.grain_count; g++) {
    if (counts[g] == 0) continue;
    texture->orientations[texture->count] = from->extras.grains[g].orientation;
    texture->weights[texture->count++] = (double)counts[g] / voxels.count;
  }
  return SF_OK;
}

static sf_status read_map(const sf_reader *reader, const sf_node *node, map *from, sf_case *input,
                          sf_texture_spec *texture) {
  const sf_node *file = sf_node_find(node, "file"), *frame = sf_node_find(node, "euler_frame");
  SF_TRY(sf_mesh_read(file->text, frame ? frame->text : NULL, file->place, &from->mesh, &from->extras,
                      reader->error));
  for (int n = 0; n < from->extras.notice_count; n++)
    SF_TRY(sf_append_notice(reader->arena, &input->notices, &input->notice_count,
                            sf_arena_copy_text(reader->arena, from->extras.notices[n]), reader->error));
  sf_file_phase *phase = NULL;
  SF_NEW(reader->arena, phase, 1, reader->error);
  SF_TRY(choose_phase(reader, node, &from->extras, phase));
  phase->place.file = file->text;
  texture->map_phase = phase;
  return keep_orientations(reader, from, voxels_of(&from->mesh, phase), &texture->measured);
}

sf_status sf_read_map_texture(const sf_reader *reader, const sf_node *node, sf_case *input,
                              sf_texture_spec *texture) {
  map from = {0};
  const sf_status status = read_map(reader, node, &from, input, texture);
  sf_arena_free(&from.mesh.arena);
  return status;
}
