#include <string.h>

#include "input/case/design.h"
#include "input/case/sections.h"
#include "input/neper/neper.h"
#include "input/tables/grains.h"
#include "text/suggestion.h"

static const sf_key grains_keys[] = {
    {"count", &sf_grain_count_form, SF_ONE_OF, NULL, "the number of random Voronoi grains"},
    {"seed", &sf_seed_form, SF_OPTIONAL, NULL, "starts the random numbers; 1 by default"},
    {"size_spread", &sf_size_spread_form, SF_OPTIONAL, NULL,
     "the standard deviation of ln(equivalent diameter)"},
    {"aspect", &sf_aspect_form, SF_OPTIONAL, NULL, "the grains' relative lengths along x, y and z"},
    {"texture", &sf_grain_texture_form, SF_OPTIONAL, NULL, "what the orientations match, by volume"},
    {"file", &sf_path_form, SF_ONE_OF, NULL,
     "a table with the columns grain, phi1, Phi, phi2, and perhaps x, y, z; a DAMASK material.yaml; or "
     "Neper's .tess or .ori"},
    SF_TABLE_KEYS,
    {0}};
static const char *const mesh_words[] = {"mesh", NULL};
static const sf_form from_mesh = {.type = SF_KEY_WORD, .words = mesh_words};
static const sf_form grains_form = {.type = SF_KEY_MAPPING, .keys = grains_keys, .otherwise = &from_mesh};

static const sf_key region_keys[] = {
    {"material", &sf_text_form, SF_ONE_OF, NULL, "a name from 'materials'"},
    {"phases", &sf_phases_form, SF_ONE_OF, NULL, "several materials, which share the grains by volume"},
    {"elements", &sf_elements_form, SF_OPTIONAL, "all",
     "a set's name, a box, a sphere or grains; later regions win"},
    {"orientation", &sf_orientation_form, SF_OPTIONAL, NULL, "the orientation of a single crystal"},
    {"grains", &grains_form, SF_OPTIONAL, NULL, "the grains of a polycrystal"},
    {"texture", &sf_taylor_texture_form, SF_OPTIONAL, NULL, "a Taylor aggregate at every integration point"},
    {0}};
static const sf_form region_form = {.type = SF_KEY_MAPPING, .keys = region_keys};
const sf_form sf_regions_form = {.type = SF_KEY_LIST, .item = &region_form, .not_empty = true};

/* A case may have a region and a material for each of many thousands of grains. */
typedef struct {
  const sf_node *materials, *regions;
  sf_index material_names, grain_files;
} directory;

static sf_status find_material(const sf_reader *reader, const directory *known, const sf_node *name,
                               const sf_case *input, int *index) {
  if ((*index = sf_node_search(known->materials, &known->material_names, name->text)) >= 0) return SF_OK;
  sf_suggestion suggestion = {.given = name->text};
  for (int i = 0; i < input->material_count; i++) sf_suggest(&suggestion, input->materials[i].name);
  SF_REFUSE(reader, name, "unknown material '%.200s'; %s", name->text, sf_suggestion_text(&suggestion).text);
}

/* The region's own material is that of its first phase. */
static sf_status read_materials(const sf_reader *reader, const directory *known, const sf_node *node,
                                sf_case *input, sf_region_spec *region) {
  const sf_node *phases = sf_node_find(node, "phases");
  int *materials = &region->material;
  if (phases) SF_NEW(reader->arena, materials, phases->count, reader->error);
  for (int p = 0; p < (phases ? phases->count : 1); p++)
    SF_TRY(find_material(reader, known, sf_node_find(phases ? phases->children[p] : node, "material"), input,
                         &materials[p]));
  region->material = materials[0];
  return sf_read_design(reader, node, materials, input, region);
}

static sf_status read_random_seed(const sf_reader *reader, sf_node *node, sf_region_spec *region) {
  region->random_seed = (unsigned long long)sf_node_number(node, "seed", 1);
  return sf_node_find(node, "seed") ? SF_OK : sf_node_add(reader->arena, node, "seed", "1", reader->error);
}

typedef sf_status grain_file_reader(const sf_reader *, const sf_node *source, sf_case *, sf_region_spec *);

static grain_file_reader *grain_reader(const sf_node *source) {
  if (sf_names_tess(source)) return sf_read_tess;
  if (sf_names_ori(source)) return sf_read_ori_grains;
  return sf_is_damask_file(sf_node_find(source, "file")->text) ? sf_read_damask_grains : sf_read_grain_table;
}

/* A file is read once, however many regions name it, unless they say how. */
static sf_status read_grain_file(const sf_reader *reader, directory *known, const sf_node *source,
                                 sf_case *input, sf_region_spec *region) {
  const sf_node *file = sf_node_find(source, "file");
  const int first = sf_table_key(source)
                        ? -1
                        : sf_index_add(&known->grain_files, sf_index_hash(file->text), region->first_reader);
  if (first < 0 || strcmp(sf_node_find(sf_node_find(known->regions->children[first], "grains"), "file")->text,
                          file->text) != 0)
    return grain_reader(source)(reader, source, input, region);
  const sf_region_spec own = *region;
  *region = input->regions[first];
  region->place = own.place;
  region->material = own.material;
  region->elements = own.elements;
  return SF_OK;
}

static sf_status read_grains(const sf_reader *reader, directory *known, sf_node *node, sf_case *input,
                             sf_region_spec *region) {
  region->source = SF_MESH_GRAINS;
  if (node->kind == SF_NODE_SCALAR) return SF_OK;
  const sf_node *file = sf_node_find(node, "file"), *seed = sf_node_find(node, "seed");
  if (file && seed) SF_REFUSE(reader, seed, "grains from a file take no 'seed'; remove it");
  region->source = file ? SF_TABLED_GRAINS : SF_VORONOI_GRAINS;
  if (file) return read_grain_file(reader, known, node, input, region);
  SF_TRY(sf_refuse_table_keys(reader, node));
  region->grain_count = (int)sf_node_number(node, "count", 0);
  return read_random_seed(reader, node, region);
}

static sf_status read_texture(const sf_reader *reader, sf_node *node, sf_case *input,
                              sf_region_spec *region) {
  SF_TRY(sf_read_aggregate(reader, node, input, region));
  return sf_node_find(node, "count") ? read_random_seed(reader, node, region) : SF_OK;
}

static sf_status read_region(const sf_reader *reader, directory *known, int index, sf_case *input) {
  const sf_node *node = known->regions->children[index];
  sf_region_spec *region = &input->regions[index];
  *region = (sf_region_spec){
      .place = node->place, .orientation = sf_identity(), .grain_count = 1, .first_reader = index};
  SF_TRY(sf_read_elements(reader, sf_node_find(node, "elements"), &region->elements));
  SF_TRY(read_materials(reader, known, node, input, region));
  sf_node *orientation = sf_node_find(node, "orientation"), *grains = sf_node_find(node, "grains");
  if (orientation && grains)
    SF_REFUSE(reader, grains, "the region has both 'orientation' and 'grains'; keep one");
  sf_node *texture = sf_node_find(node, "texture");
  if (texture && (orientation || grains))
    SF_REFUSE(reader, texture, "the region has both '%s' and 'texture'; keep one%s",
              grains ? "grains" : "orientation", grains ? ", or move 'texture' into 'grains'" : "");
  if (texture) return read_texture(reader, texture, input, region);
  const sf_unit_cell cell = sf_unit_cell_of(&input->materials[region->material].material);
  SF_TRY(sf_notice_bunge(reader, orientation, input));
  if (orientation) return sf_read_orientation(reader, orientation, cell, &region->orientation);
  if (grains && input->mesh.is_point)
    SF_REFUSE(reader, grains,
              "a point has no room for 'grains'; give it an 'orientation' or a 'texture', or use a box");
  if (grains) return read_grains(reader, known, grains, input, region);
  const sf_material_spec *material = &input->materials[region->material];
  if (!sf_material_model_of(&material->material)->is_crystal) return SF_OK;
  SF_REFUSE(
      reader, node,
      "the crystal '%s' has no orientation; add 'orientation: {bunge: [0, 0, 0]}' or 'grains: {count: 50}'",
      material->name);
}

sf_status sf_read_regions(const sf_reader *reader, const sf_node *node, sf_case *input) {
  input->region_count = node->count;
  SF_NEW(reader->arena, input->regions, node->count, reader->error);
  directory known = {.materials = sf_node_find(input->root, "materials"), .regions = node};
  SF_TRY(sf_node_index(reader->arena, known.materials, &known.material_names, reader->error));
  SF_TRY(sf_index_create(reader->arena, (size_t)node->count, &known.grain_files, reader->error));
  for (int i = 0; i < node->count; i++) SF_TRY(read_region(reader, &known, i, input));
  return SF_OK;
}
