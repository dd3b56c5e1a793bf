/* A texture, from a file or from components. */
#include <string.h>

#include "input/case/design.h"
#include "input/case/sections.h"
#include "input/mesh/ebsd/ebsd.h"
#include "input/neper/neper.h"
#include "input/tables/grains.h"

const sf_form sf_grain_count_form = {.type = SF_KEY_INTEGER, .range = {1, 1e7, false, false}};
const sf_form sf_seed_form = {.type = SF_KEY_INTEGER, .range = {0, 1e15, false, false}};

static const sf_key fibre_keys[] = {
    {"crystal", &sf_indices_form, SF_ONE_OF, NULL, "the crystal direction along the fibre"},
    {"plane", &sf_indices_form, SF_ONE_OF, NULL, "the crystal plane whose normal is along the fibre"},
    {"sample", &sf_vector_form, SF_REQUIRED, NULL, "the fibre's direction in the sample"},
    {0}};
static const sf_form fibre_form = {.type = SF_KEY_MAPPING, .keys = fibre_keys};
static const sf_form spread = {.type = SF_KEY_NUMBER, .range = {0, 60, false, false}};
static const sf_form weight = {.type = SF_KEY_NUMBER, .range = {0, 1, false, false}};
static const sf_key component_keys[] = {
    SF_ORIENTATION_KEYS,
    {"fibre", &fibre_form, SF_OPTIONAL, NULL, "in place of an orientation: any turn about one direction"},
    {"spread", &spread, SF_OPTIONAL, NULL,
     "the root mean square angle from the ideal, in degrees; 0 by default"},
    {"weight", &weight, SF_OPTIONAL, NULL, "its share of the volume; by default an equal part of the rest"},
    {0}};
static const sf_form component_form = {.type = SF_KEY_MAPPING, .keys = component_keys};
static const sf_form components_form = {.type = SF_KEY_LIST, .item = &component_form, .not_empty = true};
static const sf_form map_phase = {.type = SF_KEY_INTEGER, .range = {0, SF_EBSD_MAX_PHASE, false, false}};
static const sf_form euler_frame = {.type = SF_KEY_WORD, .word = sf_ebsd_frame_name};

/* The texture of grains lacks the first two. */
static const sf_key texture_keys[] = {
    {"count", &sf_grain_count_form, SF_OPTIONAL, NULL,
     "the number of orientations: random, or to match the components or the file"},
    {"seed", &sf_seed_form, SF_OPTIONAL, NULL, "starts the random numbers; 1 by default"},
    {"file", &sf_path_form, SF_OPTIONAL, NULL,
     "a table with the columns phi1, Phi, phi2, and perhaps weight; a VPSC texture; an EBSD map; or Neper's "
     ".ori"},
    SF_TEXTURE_FILE_KEYS,
    {"phase", &map_phase, SF_OPTIONAL, NULL, "the number of a phase of the EBSD map"},
    {"euler_frame", &euler_frame, SF_OPTIONAL, NULL, "how the Euler angles of the EBSD map lie to it"},
    {"components", &components_form, SF_OPTIONAL, NULL, "ideal orientations and fibres; the rest is random"},
    {0}};
const sf_form sf_taylor_texture_form = {.type = SF_KEY_MAPPING, .keys = texture_keys};
const sf_form sf_grain_texture_form = {.type = SF_KEY_MAPPING, .keys = texture_keys + 2};

sf_status sf_notice_bunge(const sf_reader *reader, const sf_node *node, sf_case *input) {
  const sf_node *bunge = sf_node_find(node, "bunge");
  if (!bunge) return SF_OK;
  double angles[3];
  sf_node_numbers(bunge, angles);
  return sf_notice_radians(reader, input, bunge->place, (double *[]){angles, angles + 1, angles + 2}, 1);
}

/* A rotation that takes a unit vector to z. */
static sf_matrix turn_to_z(const double unit[3]) {
  sf_matrix R = {{{0}, {0}, {unit[0], unit[1], unit[2]}}};
  const bool is_near_x = fabs(unit[0]) > 0.77;
  sf_cross(unit, (double[]){!is_near_x, is_near_x, 0}, R.m[0]);
  sf_normalise(R.m[0]);
  sf_cross(unit, R.m[0], R.m[1]);
  return R;
}

static sf_status read_fibre(const sf_reader *reader, const sf_node *fibre, sf_unit_cell cell,
                            sf_component *component) {
  const sf_node *plane = sf_node_find(fibre, "plane");
  double crystal[3], sample[3];
  SF_TRY(
      sf_read_indices(reader, plane ? plane : sf_node_find(fibre, "crystal"), plane != NULL, cell, crystal));
  SF_TRY(sf_read_indices(reader, sf_node_find(fibre, "sample"), false, (sf_unit_cell){0}, sample));
  component->is_fibre = true;
  component->crystal = turn_to_z(crystal);
  component->sample = sf_transpose(turn_to_z(sample));
  return SF_OK;
}

static sf_status read_component(const sf_reader *reader, const sf_node *node, sf_unit_cell cell,
                                sf_component *component) {
  *component = (sf_component){.crystal = sf_identity(),
                              .spread = sf_node_number(node, "spread", 0) * (SF_PI / 180),
                              .weight = sf_node_number(node, "weight", 0)};
  sf_node *entries[sizeof component_keys / sizeof *component_keys];
  sf_node ideal = {.kind = SF_NODE_MAPPING, .place = node->place, .children = entries};
  for (int k = 0; k < node->count; k++)
    if (strcmp(node->children[k]->key, "spread") != 0 && strcmp(node->children[k]->key, "weight") != 0)
      entries[ideal.count++] = node->children[k];
  const sf_node *fibre = sf_node_find(node, "fibre");
  if (ideal.count == 0 || (fibre && ideal.count > 1))
    SF_REFUSE(reader, node,
              "a component is either an orientation, such as 'bunge: [0, 45, 0]', or a 'fibre'; give one");
  return fibre ? read_fibre(reader, fibre, cell, component)
               : sf_read_orientation(reader, &ideal, cell, &component->sample);
}

static sf_status complete_weights(const sf_reader *reader, const sf_node *list, sf_component components[]) {
  double sum = 0, unweighted = 0;
  for (int c = 0; c < list->count; c++) {
    sum += components[c].weight;
    unweighted += !sf_node_find(list->children[c], "weight");
  }
  if (sum > (unweighted > 0 ? 1 - 1e-9 : 1.002))
    SF_REFUSE(reader, list, "the weights of the components sum to %g; they are shares of the volume, so %s",
              sum, unweighted > 0 ? "that leaves none for those without a 'weight'" : "make that at most 1");
  for (int c = 0; c < list->count; c++)
    components[c].weight = sf_node_find(list->children[c], "weight") ? components[c].weight / fmax(1, sum)
                                                                     : (1 - sum) / unweighted;
  return SF_OK;
}

static sf_status read_components(const sf_reader *reader, const sf_node *list, sf_unit_cell cell,
                                 sf_case *input, sf_texture_spec *texture) {
  texture->component_count = list->count;
  SF_NEW(reader->arena, texture->components, list->count, reader->error);
  for (int c = 0; c < list->count; c++) {
    SF_TRY(sf_notice_bunge(reader, list->children[c], input));
    SF_TRY(read_component(reader, list->children[c], cell, &texture->components[c]));
  }
  return complete_weights(reader, list, texture->components);
}

sf_status sf_read_texture(const sf_reader *reader, const sf_node *node, int material, sf_case *input,
                          sf_texture_spec *texture) {
  const sf_node *file = sf_node_find(node, "file"), *components = sf_node_find(node, "components");
  const sf_node *phase = sf_node_find(node, "phase");
  const sf_node *map_key = phase ? phase : sf_node_find(node, "euler_frame");
  const bool is_map = file && sf_is_ebsd_file(file->text);
  if (file && components)
    SF_REFUSE(reader, components, "'texture' has both 'file' and 'components'; keep one");
  if (map_key && !is_map)
    SF_REFUSE(reader, map_key, "'%s' is for a texture whose 'file' is an .ang or .ctf map; remove it",
              map_key->key);
  if (file && !is_map)
    return (sf_names_ori(node) ? sf_read_ori_texture : sf_read_texture_file)(reader, node, input,
                                                                             &texture->measured);
  SF_TRY(sf_refuse_table_keys(reader, node));
  if (is_map) return sf_read_map_texture(reader, node, input, texture);
  const sf_unit_cell cell = sf_unit_cell_of(&input->materials[material].material);
  return components ? read_components(reader, components, cell, input, texture) : SF_OK;
}
