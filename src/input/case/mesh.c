#include "input/case/sections.h"
#include "input/limits.h"
#include "input/mesh/builder.h"
#include "input/mesh/ebsd/ebsd.h"
#include "input/mesh/voxel.h"

static const char *element_name(int index) {
  const sf_element_type *type = sf_element_types()[index];
  return type ? type->name : NULL;
}

static const sf_form length = {.type = SF_KEY_NUMBER, .range = {0, 1e30, true, false}};
static const sf_form lengths = {.type = SF_KEY_LIST, .item = &length, .length = 3};
static const sf_form divisions = {.type = SF_KEY_LIST, .item = &sf_count_form, .length = 3};
static const sf_form element = {.type = SF_KEY_WORD, .word = element_name};
static const sf_form euler_frame = {.type = SF_KEY_WORD, .word = sf_ebsd_frame_name};

static const sf_key box_keys[] = {{"size", &lengths, SF_REQUIRED, NULL, "lengths along x, y and z"},
                                  {"divisions", &divisions, SF_REQUIRED, NULL, "elements along x, y and z"},
                                  {0}};
static const sf_key cylinder_keys[] = {
    {"radius", &length, SF_REQUIRED, NULL, "the radius"},
    {"height", &length, SF_REQUIRED, NULL, "the length along z"},
    {"divisions", &divisions, SF_REQUIRED, NULL, "elements along the radius, around and along z"},
    {0}};
static const sf_key annulus_keys[] = {
    {"inner_radius", &length, SF_REQUIRED, NULL, "the radius of the hole"},
    {"outer_radius", &length, SF_REQUIRED, NULL, "the radius of the rim"},
    {"thickness", &length, SF_REQUIRED, NULL, "the length along z"},
    {"divisions", &divisions, SF_REQUIRED, NULL, "elements along the radius, around and along z"},
    {0}};
static const sf_form growth = {.type = SF_KEY_NUMBER, .range = {1.05, 4, false, false}};
static const sf_form taper = {.type = SF_KEY_NUMBER, .range = {0, 45, false, false}};
static const sf_key block_keys[] = {
    {"radius", &length, SF_REQUIRED, NULL, "of the whole block"},
    {"height", &length, SF_REQUIRED, NULL, "of the whole block, below z = 0"},
    {"core_radius", &length, SF_REQUIRED, NULL, "of the fine core under the tip"},
    {"core_depth", &length, SF_OPTIONAL, NULL, "by default its radius, and at most half the height"},
    {"divisions", &divisions, SF_REQUIRED, NULL,
     "the core's rings, elements around (12, 24, ...) and layers"},
    {"growth", &growth, SF_OPTIONAL, "2", "each shell round the core is so many times thicker"},
    {0}};
static const sf_key pillar_keys[] = {
    {"radius", &length, SF_REQUIRED, NULL, "at the top"},
    {"height", &length, SF_REQUIRED, NULL, "of the pillar, above z = 0"},
    {"taper", &taper, SF_OPTIONAL, "0", "between the wall and the axis, in degrees"},
    {"base_radius", &length, SF_REQUIRED, NULL, "of the base"},
    {"base_height", &length, SF_REQUIRED, NULL, "of the base, below z = 0"},
    {"divisions", &divisions, SF_REQUIRED, NULL,
     "the pillar's rings, elements around (8, 16, ...) and layers"},
    {"growth", &growth, SF_OPTIONAL, "2", "each shell of the base is so many times thicker"},
    {0}};
static const sf_key disc_keys[] = {
    {"radius", &length, SF_REQUIRED, NULL, "the radius"},
    {"thickness", &length, SF_REQUIRED, NULL, "the length along z"},
    {"core_radius", &length, SF_OPTIONAL, NULL, "where the rings start; by default all elements are as long"},
    {"divisions", &divisions, SF_REQUIRED, NULL,
     "rings, elements around a whole turn (8, 16, ...) and layers"},
    {"quarter", &sf_truth_form, SF_OPTIONAL, NULL, "keeps the part where x and y are positive"},
    {0}};
static const sf_form block = {.type = SF_KEY_MAPPING, .keys = block_keys};
static const sf_form pillar = {.type = SF_KEY_MAPPING, .keys = pillar_keys};
static const sf_form disc = {.type = SF_KEY_MAPPING, .keys = disc_keys};
static const sf_form box = {.type = SF_KEY_MAPPING, .keys = box_keys};
static const sf_form cylinder = {.type = SF_KEY_MAPPING, .keys = cylinder_keys};
static const sf_form annulus = {.type = SF_KEY_MAPPING, .keys = annulus_keys};

static const sf_form range = {.type = SF_KEY_LIST, .item = &sf_number_form, .length = 2};
static const sf_key crop_keys[] = {{"x", &range, SF_OPTIONAL, NULL, "from and to, along x"},
                                   {"y", &range, SF_OPTIONAL, NULL, "from and to, along y"},
                                   {"z", &range, SF_OPTIONAL, NULL, "from and to, along z"},
                                   {0}};
static const sf_form crop = {.type = SF_KEY_MAPPING, .keys = crop_keys};
static const sf_form coarsen = {
    .type = SF_KEY_LIST, .item = &sf_count_form, .length = 3, .otherwise = &sf_count_form};
static const sf_form angle = {.type = SF_KEY_NUMBER, .range = {0, 180, false, false}};
static const sf_key join_keys[] = {
    {"misorientation", &angle, SF_REQUIRED, NULL, "neighbours within so many degrees are one grain"},
    {"min_voxels", &sf_count_form, SF_OPTIONAL, "1", "smaller grains are shared among their neighbours"},
    {0}};
static const sf_form join = {.type = SF_KEY_MAPPING, .keys = join_keys};
static const sf_form crystal_system = {.type = SF_KEY_WORD, .word = sf_crystal_system_name};
static const sf_form symmetry = {
    .type = SF_KEY_LIST, .item = &crystal_system, .not_empty = true, .otherwise = &crystal_system};

/* The shapes come first, in the order of sf_shape. */
static const sf_key mesh_keys[] = {
    {"box", &box, SF_ONE_OF, NULL, "a box with one corner at the origin"},
    {"cylinder", &cylinder, SF_ONE_OF, NULL, "a cylinder on the z axis"},
    {"annulus", &annulus, SF_ONE_OF, NULL, "a ring on the z axis"},
    {"block", &block, SF_ONE_OF, NULL, "a round block, graded towards a tip at the origin"},
    {"pillar", &pillar, SF_ONE_OF, NULL, "a tapered pillar on its base"},
    {"disc", &disc, SF_ONE_OF, NULL, "a round sheet on the z axis"},
    {"file", &sf_path_form, SF_ONE_OF, NULL, "an Abaqus, Gmsh, Neper, voxel or EBSD file"},
    {"scale", &length, SF_OPTIONAL, NULL, "multiplies a file's coordinates"},
    {"thickness", &length, SF_OPTIONAL, NULL, "makes a file's plane mesh one layer of solids"},
    {"euler_frame", &euler_frame, SF_OPTIONAL, NULL, "how the Euler angles of an EBSD file lie to its map"},
    {"crop", &crop, SF_OPTIONAL, NULL, "keeps the voxels with their centres in these ranges"},
    {"coarsen", &coarsen, SF_OPTIONAL, NULL, "keeps one voxel in so many, along each axis"},
    {"join", &join, SF_OPTIONAL, NULL, "makes grains of voxels by their orientations"},
    {"symmetry", &symmetry, SF_OPTIONAL, NULL, "of all phases or of each, for joined and mean orientations"},
    {"geometry", &sf_text_form, SF_OPTIONAL, NULL, "which image geometry of a DREAM.3D file is read"},
    {"divisions", &divisions, SF_OPTIONAL, NULL, "voxels along x, y and z of a PRISMS-Plasticity file"},
    {"size", &lengths, SF_OPTIONAL, NULL, "lengths along x, y and z of a PRISMS-Plasticity file"},
    {"periodic", &sf_truth_form, SF_OPTIONAL, NULL, "ties the opposite sides of the mesh"},
    {"element", &element, SF_OPTIONAL, NULL, "the type of element; hex8-fbar, or a file's own"},
    {0}};
static const char *const point_words[] = {"point", NULL};
static const sf_form point = {.type = SF_KEY_WORD, .words = point_words};
const sf_form sf_mesh_form = {.type = SF_KEY_MAPPING, .keys = mesh_keys, .otherwise = &point};

sf_status sf_refuse_at_point(const sf_reader *reader, const sf_case *input, const sf_node *node,
                             const char *advice) {
  if (!input->mesh.is_point || node->count == 0) return SF_OK;
  SF_REFUSE(reader, node, "a point has no nodes for '%s'; remove it, and %s", node->key, advice);
}

static sf_status check_below(const sf_reader *reader, const sf_node *shape, const char *less,
                             const char *more) {
  const double value = sf_node_number(shape, less, 0), limit = sf_node_number(shape, more, 0);
  if (value < limit) return SF_OK;
  SF_REFUSE(reader, sf_node_find(shape, less), "'%s' is %g; it must be below '%s', %g", less, value, more,
            limit);
}

static sf_status read_pillar(const sf_reader *reader, const sf_node *shape, sf_mesh_spec *mesh) {
  mesh->top_radius = sf_node_number(shape, "radius", 0);
  mesh->high[0] = sf_node_number(shape, "base_radius", 0);
  mesh->high[2] = sf_node_number(shape, "height", 0);
  mesh->low[2] = -sf_node_number(shape, "base_height", 0);
  mesh->core_radius = mesh->top_radius + mesh->high[2] * tan(sf_node_number(shape, "taper", 0) * SF_PI / 180);
  mesh->core_depth = fmin(0.6 * mesh->core_radius, -mesh->low[2] / 2);
  if (mesh->core_radius < mesh->high[0]) return SF_OK;
  SF_REFUSE(reader, sf_node_find(shape, "base_radius"),
            "'base_radius' is %g; it must be above the radius of the pillar's foot, %g", mesh->high[0],
            mesh->core_radius);
}

static sf_status read_graded(const sf_reader *reader, const sf_node *shape, sf_mesh_spec *mesh) {
  const int multiple = 2 * sf_polygon_sides(mesh->shape), around = mesh->divisions[1];
  if (around % multiple)
    SF_REFUSE(reader, sf_node_find(shape, "divisions"),
              "'divisions' has %d around the axis; its second entry must be a multiple of %d, such as %d",
              around, multiple, (around / multiple + 1) * multiple);
  mesh->growth = sf_node_number(shape, "growth", 0);
  if (mesh->shape == SF_PILLAR) return read_pillar(reader, shape, mesh);
  mesh->high[0] = sf_node_number(shape, "radius", 0);
  mesh->high[2] = sf_node_number(shape, "thickness", 0);
  mesh->low[2] = -sf_node_number(shape, "height", 0) + 0.0;
  mesh->is_quarter = sf_node_number(shape, "quarter", 0) != 0;
  mesh->core_radius = sf_node_number(shape, "core_radius", 0);
  mesh->core_depth = sf_node_number(shape, "core_depth", fmin(mesh->core_radius, -mesh->low[2] / 2));
  if (mesh->shape == SF_BLOCK) SF_TRY(check_below(reader, shape, "core_depth", "height"));
  return check_below(reader, shape, "core_radius", "radius");
}

static sf_status read_round(const sf_reader *reader, const sf_node *shape, sf_mesh_spec *mesh) {
  const bool solid = mesh->shape == SF_CYLINDER;
  mesh->low[0] = sf_node_number(shape, "inner_radius", 0);
  mesh->high[0] = sf_node_number(shape, solid ? "radius" : "outer_radius", 0);
  mesh->high[1] = 1;
  mesh->high[2] = sf_node_number(shape, solid ? "height" : "thickness", 0);
  if (!solid) SF_TRY(check_below(reader, shape, "inner_radius", "outer_radius"));
  if (mesh->divisions[1] < 3)
    SF_REFUSE(reader, sf_node_find(shape, "divisions"),
              "'divisions' has %d around the axis; its second entry must be at least 3", mesh->divisions[1]);
  return SF_OK;
}

static sf_status read_divisions(const sf_reader *reader, const sf_node *node, sf_mesh_spec *mesh) {
  double nodes = mesh->element->node_count > mesh->element->corner_count ? 4 : 1;
  for (int i = 0; i < 3; i++) {
    mesh->divisions[i] = (int)node->children[i]->number;
    nodes *= mesh->divisions[i] + 1.0;
  }
  const double most =
      mesh->shape == SF_BOX && mesh->element->node_count == 8 ? SF_MOST_BOX_NODES : SF_MOST_MESH_NODES;
  if (nodes > most)
    SF_REFUSE(reader, node, "these 'divisions' make about %.3g nodes; use fewer, for at most %.0f million",
              nodes, most / 1e6);
  return SF_OK;
}

static void read_file_mesh(const sf_node *node, sf_mesh_spec *mesh) {
  const sf_node *file = sf_node_find(node, "file"), *type = sf_node_find(node, "element");
  *mesh = (sf_mesh_spec){.place = file->place,
                         .element_place = type ? type->place : file->place,
                         .element = type ? sf_element_find(type->text) : NULL,
                         .names_element = type != NULL,
                         .file = file->text,
                         .thickness = sf_node_number(node, "thickness", 0),
                         .scale = sf_node_number(node, "scale", 1)};
}

static sf_status check_file_keys(const sf_reader *reader, const sf_node *node, const sf_node *file) {
  static const char *const of_voxels[] = {"crop", "coarsen", "join", "symmetry", NULL};
  static const char *const of_lists[] = {"divisions", "size", NULL};
  const sf_mesh_reader *format = file ? sf_mesh_reader_for(file->text) : NULL;
  const sf_node *key = sf_node_find(node, "euler_frame");
  if (key && !(file && sf_is_ebsd_file(file->text)))
    SF_REFUSE(reader, key, "'euler_frame' is for an .ang or .ctf file; remove it");
  if ((key = sf_node_find(node, "geometry")) && !(format && strcmp(format->extension, ".dream3d") == 0))
    SF_REFUSE(reader, key, "'geometry' is for a .dream3d file; remove it");
  for (int k = 0; of_voxels[k] && !(format && format->has_voxels); k++)
    if ((key = sf_node_find(node, of_voxels[k])))
      SF_REFUSE(reader, key, "'%s' is for a file of voxels or an EBSD map; remove it", key->key);
  for (int k = 0; of_lists[k] && !(format && strcmp(format->extension, ".txt") == 0); k++)
    if ((key = sf_node_find(node, of_lists[k])))
      SF_REFUSE(reader, key, "'%s' here is for the .txt file of PRISMS-Plasticity; %s", key->key,
                file ? "remove it" : "a shape has it among its own keys");
  return SF_OK;
}

/* A single value stands for every entry of a list. */
static const sf_node *entry_of(const sf_node *node, int index) {
  return node->kind == SF_NODE_SCALAR ? node : node->children[index];
}

static sf_status read_crop(const sf_reader *reader, const sf_node *node, double scale,
                           sf_mesh_options *options) {
  options->crop_place = node->place;
  for (int i = 0; i < 3; i++) {
    const sf_node *along = sf_node_find(node, crop_keys[i].name);
    options->is_cropped[i] = along != NULL;
    for (int end = 0; end < 2 && along; end++) options->crop[i][end] = along->children[end]->number / scale;
    if (along && options->crop[i][0] > options->crop[i][1])
      SF_REFUSE(reader, along, "the range of '%s' must start with its lower end", along->key);
  }
  return SF_OK;
}

static sf_status read_file_options(const sf_reader *reader, const sf_node *node, sf_mesh_spec *mesh) {
  sf_mesh_options *options = NULL;
  SF_NEW(reader->arena, options, 1, reader->error);
  mesh->options = options;
  const sf_node *key = NULL;
  if ((key = sf_node_find(node, "euler_frame"))) options->euler_frame = key->text;
  if ((key = sf_node_find(node, "geometry"))) options->geometry = key->text;
  for (int i = 0; i < 3; i++) {
    if ((key = sf_node_find(node, "coarsen"))) options->coarsening[i] = (int)entry_of(key, i)->number;
    if ((key = sf_node_find(node, "divisions"))) options->divisions[i] = (int)key->children[i]->number;
    if ((key = sf_node_find(node, "size"))) options->size[i] = key->children[i]->number;
  }
  if ((key = sf_node_find(node, "join"))) {
    options->join_place = key->place;
    options->misorientation = sf_node_number(key, "misorientation", 0);
    options->least_voxels = (int)sf_node_number(key, "min_voxels", 1);
  }
  if ((key = sf_node_find(node, "symmetry"))) {
    options->symmetry_count = key->kind == SF_NODE_SCALAR ? 1 : key->count;
    SF_NEW(reader->arena, options->symmetries, options->symmetry_count, reader->error);
    for (int k = 0; k < options->symmetry_count; k++) options->symmetries[k] = entry_of(key, k)->text;
  }
  return (key = sf_node_find(node, "crop")) ? read_crop(reader, key, mesh->scale, options) : SF_OK;
}

static sf_status read_shape(const sf_reader *reader, sf_node *node, sf_mesh_spec *mesh) {
  if (node->kind == SF_NODE_SCALAR) {
    *mesh = (sf_mesh_spec){.place = node->place,
                           .is_point = true,
                           .high = {1, 1, 1},
                           .divisions = {1, 1, 1},
                           .element = &sf_point_element};
    return SF_OK;
  }
  const sf_node *file = sf_node_find(node, "file");
  SF_TRY(check_file_keys(reader, node, file));
  if (file) {
    read_file_mesh(node, mesh);
    return read_file_options(reader, node, mesh);
  }
  if (sf_node_find(node, "thickness"))
    SF_REFUSE(reader, sf_node_find(node, "thickness"),
              "'thickness' is for a plane mesh from a file; give this shape its sizes directly");
  if (sf_node_find(node, "scale"))
    SF_REFUSE(reader, sf_node_find(node, "scale"),
              "'scale' is for a mesh file; give this shape its sizes directly");
  const bool names_element = sf_node_find(node, "element") != NULL;
  if (!names_element) SF_TRY(sf_node_add(reader->arena, node, "element", "hex8-fbar", reader->error));
  const sf_node *type = sf_node_find(node, "element");
  *mesh = (sf_mesh_spec){
      .element = sf_element_find(type->text), .element_place = type->place, .names_element = names_element};
  while (!sf_node_find(node, mesh_keys[mesh->shape].name)) mesh->shape++;
  const sf_node *shape = sf_node_find(node, mesh_keys[mesh->shape].name);
  mesh->place = shape->place;
  if (mesh->element->corner_count != 8)
    SF_REFUSE(reader, type, "a %s cannot be made of %s; choose a hexahedron", shape->key, type->text);
  SF_TRY(read_divisions(reader, sf_node_find(shape, "divisions"), mesh));
  if (mesh->shape >= SF_BLOCK) return read_graded(reader, shape, mesh);
  if (mesh->shape != SF_BOX) return read_round(reader, shape, mesh);
  sf_node_numbers(sf_node_find(shape, "size"), mesh->high);
  return SF_OK;
}

sf_status sf_read_mesh(const sf_reader *reader, sf_node *node, sf_mesh_spec *mesh) {
  SF_TRY(read_shape(reader, node, mesh));
  mesh->is_periodic = !mesh->is_point && sf_node_number(node, "periodic", 0) != 0;
  if (!mesh->is_periodic) return SF_OK;
  const sf_node *periodic = sf_node_find(node, "periodic");
  mesh->periodic_place = periodic->place;
  if (mesh->file || mesh->shape == SF_BOX) return SF_OK;
  SF_REFUSE(reader, periodic, "a round mesh cannot be periodic; use a box, or a box-shaped mesh from a file");
}
