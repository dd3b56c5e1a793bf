/* The list `material` of a DAMASK material.yaml, as a table of grains with their phases. */
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "input/tables/grains.h"
#include "input/yaml_file.h"

bool sf_is_damask_file(const char *path) {
  const char *extension = strrchr(path, '.');
  return extension && (strcasecmp(extension, ".yaml") == 0 || strcasecmp(extension, ".yml") == 0);
}

static bool read_list(const sf_node *list, int count, double values[]) {
  if (list->kind != SF_NODE_LIST || list->count != count) return false;
  for (int i = 0; i < count; i++)
    if (list->children[i]->kind != SF_NODE_SCALAR || !sf_parse_number(list->children[i]->text, &values[i]))
      return false;
  return true;
}

static bool is_identity(const sf_node *rows) {
  sf_matrix matrix;
  if (rows->kind != SF_NODE_LIST || rows->count != 3) return false;
  for (int i = 0; i < 3; i++)
    if (!read_list(rows->children[i], 3, matrix.m[i])) return false;
  return sf_norm(sf_sum(matrix, -1, sf_identity())) < 1e-12;
}

static sf_status read_material(const sf_reader *reader, const sf_node *material, sf_grain *grain) {
  const sf_node *constituents = sf_node_find(material, "constituents");
  if (!constituents || constituents->kind != SF_NODE_LIST || constituents->count == 0)
    SF_REFUSE(reader, material, "material %d has no list 'constituents'; give it one, with a quaternion 'O'",
              grain->number);
  if (constituents->count > 1)
    SF_REFUSE(reader, constituents, "material %d has %d constituents, which is not supported; give it one",
              grain->number, constituents->count);
  const sf_node *constituent = constituents->children[0];
  const sf_node *orientation = sf_node_find(constituent, "O"), *stretch = sf_node_find(constituent, "V_e");
  if (stretch && !is_identity(stretch))
    SF_REFUSE(reader, stretch, "material %d has an initial stretch 'V_e', which is not supported; remove it",
              grain->number);
  double q[4];
  if (!orientation || !read_list(orientation, 4, q) ||
      fabs(hypot(hypot(q[0], q[1]), hypot(q[2], q[3])) - 1) > 1e-2)
    SF_REFUSE(reader, orientation ? orientation : constituent,
              "material %d has no unit quaternion 'O'; give one such as [1, 0, 0, 0]", grain->number);
  grain->orientation = sf_rotation_from_quaternion(q);
  return SF_OK;
}

static const char *text_of(const sf_node *mapping, const char *key) {
  const sf_node *node = sf_node_find(mapping, key);
  return node && node->kind == SF_NODE_SCALAR ? node->text : "";
}

static sf_file_phase phase_of(const sf_node *node) {
  /* Pearson's symbols, and the words of DAMASK's earlier versions. */
  static const char *const lattices[][4] = {{"cF", "fcc", "cubic", "fcc"},
                                            {"cI", "bcc", "cubic", "bcc"},
                                            {"hP", "hex", "hexagonal"},
                                            {"tI", "bct", "tetragonal"},
                                            {0}};
  sf_file_phase phase = {.place = node->place};
  (void)snprintf(phase.label, sizeof phase.label, "the phase '%.60s'", node->key);
  const char *symbol = text_of(node, "lattice");
  for (int k = 0; lattices[k][0]; k++) {
    if (strcmp(symbol, lattices[k][0]) != 0 && strcmp(symbol, lattices[k][1]) != 0) continue;
    phase.system = lattices[k][2];
    phase.lattice = lattices[k][3];
  }
  if (!sf_parse_number(text_of(node, "c/a"), &phase.c_over_a)) phase.c_over_a = 0;
  return phase;
}

/* After the materials have been read. */
static sf_status read_phases(const sf_reader *reader, sf_arena *scratch, const sf_node *named,
                             const sf_node *materials, sf_region_spec *region) {
  if (!named || named->kind != SF_NODE_MAPPING) return SF_OK;
  sf_file_phase *phases = NULL;
  sf_index index;
  SF_NEW(reader->arena, phases, named->count, reader->error);
  SF_TRY(sf_node_index(scratch, named, &index, reader->error));
  for (int p = 0; p < named->count; p++) {
    phases[p] = phase_of(named->children[p]);
    (void)snprintf(phases[p].elements, sizeof phases[p].elements, "phase%d", p + 1);
    if (!(phases[p].name = sf_format(reader->arena, "%s", named->children[p]->key)))
      SF_OUT_OF_MEMORY(reader->error);
  }
  SF_NEW(reader->arena, region->phases, materials->count, reader->error);
  for (int i = 0; i < materials->count; i++) {
    const char *name = text_of(sf_node_find(materials->children[i], "constituents")->children[0], "phase");
    const int p = sf_node_search(named, &index, name);
    if (p >= 0) region->phases[i] = &phases[p];
  }
  return SF_OK;
}

static sf_status read_materials(const sf_reader *reader, sf_arena *scratch, const sf_node *file,
                                sf_region_spec *region) {
  const sf_place start = {file->text, 1};
  sf_yaml_file saved;
  sf_node *root = NULL;
  SF_TRY(sf_yaml_explain(&saved, sf_yaml_read(scratch, file->text, file->place, &saved, &root, reader->error),
                         reader->error));
  const sf_node *list = sf_node_find(root, "material");
  if (!list || list->kind != SF_NODE_LIST || list->count == 0)
    SF_RAISE(reader->error, SF_BAD_INPUT, list ? list->place : start,
             "the file has no list 'material'; give a DAMASK material.yaml, or a table in a .csv file");
  region->source = SF_NUMBERED_GRAINS;
  region->is_damask = true;
  region->grain_count = list->count;
  SF_NEW(reader->arena, region->seeds, list->count, reader->error);
  for (int i = 0; i < list->count; i++) {
    region->seeds[i].grain.number = i;
    SF_TRY(read_material(reader, list->children[i], &region->seeds[i].grain));
  }
  return read_phases(reader, scratch, sf_node_find(root, "phase"), list, region);
}

sf_status sf_read_damask_grains(const sf_reader *reader, const sf_node *source, sf_case *input,
                                sf_region_spec *region) {
  (void)input;
  SF_TRY(sf_refuse_table_keys(reader, source));
  sf_arena scratch = {0};
  const sf_status status = read_materials(reader, &scratch, sf_node_find(source, "file"), region);
  sf_arena_free(&scratch);
  return status;
}
