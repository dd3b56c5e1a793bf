/* The reader of Gmsh's and Neper's .msh files: the header, and which function reads which section. */
#include <string.h>

#include "input/mesh/gmsh/file.h"
#include "text/phrase.h"

static sf_status read_byte_order(sf_msh_stream *in) {
  int one;
  SF_TRY(sf_msh_begin_data(in));
  SF_TRY(sf_msh_read_int(in, &one));
  in->is_swapped = one == 1 << 24;
  if (one != 1 && !in->is_swapped)
    SF_MSH_REFUSE(in,
                  "the mark of the byte order is damaged; copy the file in binary mode, or save it as text");
  return SF_OK;
}

static sf_status read_format(sf_msh_file *file) {
  sf_msh_stream *in = &file->in;
  double version;
  int binary, width;
  SF_TRY(sf_msh_read_reals(in, 1, &version));
  if (version != 4.1 && !(version >= 2 && version <= 2.2))
    SF_MSH_REFUSE(in, "format %s is not supported; save with -format msh41 or msh22",
                  sf_number_text(version).text);
  file->version = (int)version;
  SF_TRY(sf_msh_read_int(in, &binary));
  SF_TRY(sf_msh_read_int(in, &width));
  if (binary == 0) return SF_OK;
  if (binary != 1 || (width != 8 && (width != 4 || file->version == 2)))
    SF_MSH_REFUSE(in, "file type %d with data size %d is not supported; save the mesh as text", binary,
                  width);
  in->is_binary = true;
  in->size_width = file->version == 2 ? 4 : width;
  return read_byte_order(in);
}

static sf_status read_names(sf_msh_file *file) {
  sf_msh_stream *in = &file->in;
  long count;
  SF_TRY(sf_msh_read_size(in, &count));
  for (long k = 0; k < count; k++) {
    int dimension, tag, group;
    sf_msh_word name;
    SF_TRY(sf_msh_read_dimension(in, &dimension));
    SF_TRY(sf_msh_read_int(in, &tag));
    SF_TRY(sf_msh_read_name(in, &name));
    if (file->version == 2 && strncmp(name.text, "_part{", 6) == 0)
      SF_MSH_REFUSE(in,
                    "partitions have replaced the physical groups; save with Mesh.PartitionOldStyleMsh2 = 1");
    SF_TRY(sf_msh_open_group(file, dimension, tag, &group));
    file->groups.items[group].name_line = sf_msh_place(in).line;
    if (*name.text && !(file->groups.items[group].name = sf_arena_copy_text(file->arena, name.text)))
      SF_OUT_OF_MEMORY(in->error);
  }
  return SF_OK;
}

/* For what has no bearing on the analysis. */
static sf_status pass_over(sf_msh_file *file) {
  return sf_msh_skip_section(&file->in);
}

static sf_status read_elements(sf_msh_file *file) {
  if (file->dimension == 3) SF_APPEND(file->arena, file->element_sections, file->in, file->in.error);
  return file->version == 2 ? sf_msh2_read_elements(file) : sf_msh4_read_elements(file);
}

/* Without solids, the elements are read again, and surfaces take the place of volumes. */
static sf_status read_as_plane(sf_msh_file *file) {
  file->dimension = 2;
  file->shape = NULL;
  file->members.count = 0;
  for (int g = 0; g < file->groups.count; g++) {
    sf_msh_group *group = &file->groups.items[g];
    const int volume = sf_msh_find(&file->group_map, sf_msh_key(3, group->tag));
    group->size = 0;
    if (group->dimension == 2 && volume >= 0) group->phase_set = file->groups.items[volume].phase_set;
  }
  for (int s = 0; s < file->element_sections.count; s++) {
    file->in = file->element_sections.items[s];
    SF_TRY(read_elements(file));
  }
  return SF_OK;
}

static const struct {
  const char *name;
  int version; /* 0 for both */
  sf_status (*read)(sf_msh_file *file);
} sections[] = {{"PhysicalNames", 0, read_names},
                {"Nodes", 2, sf_msh2_read_nodes},
                {"ParametricNodes", 2, sf_msh2_read_nodes},
                {"Elements", 0, read_elements},
                {"Entities", 4, sf_msh4_read_entities},
                {"PartitionedEntities", 4, sf_msh4_read_partitions},
                {"Nodes", 4, sf_msh4_read_nodes},
                {"MeshVersion", 0, sf_neper_read_version},
                {"NSets", 0, sf_neper_read_node_sets},
                {"Fasets", 0, sf_neper_read_face_sets},
                {"Periodicity", 0, sf_neper_read_periodicity},
                {"Groups", 0, sf_neper_read_groups},
                {"ElsetOrientations", 0, sf_neper_read_elset_orientations},
                {"ElementOrientations", 0, sf_neper_read_element_orientations},
                {"Comments", 0, pass_over},
                {"Domain", 0, pass_over},
                {"ElsetCrySym", 0, sf_neper_read_symmetry},
                {"GhostElements", 0, pass_over},
                {"NodePartitions", 0, pass_over},
                {"Parametrizations", 0, pass_over},
                {"Topology", 0, pass_over}};

typedef struct {
  sf_phrase names; /* each with a blank before and after it */
  sf_place place;
} skipped_sections;

static sf_status read_section(sf_msh_file *file, skipped_sections *skipped) {
  const char *name = file->in.section.text;
  for (size_t k = 0; k < sizeof sections / sizeof *sections; k++)
    if (strcmp(name, sections[k].name) == 0 && (!sections[k].version || sections[k].version == file->version))
      return sections[k].read(file);
  if (strcmp(name, "MeshFormat") == 0) return pass_over(file); /* Gmsh repeats it before appended data */
  sf_phrase entry = {""};
  sf_phrase_add(&entry, " $%s ", name);
  if (!skipped->place.file) skipped->place = sf_msh_place(&file->in);
  if (!strstr(skipped->names.text, entry.text)) sf_phrase_add(&skipped->names, "%s", entry.text + 1);
  return pass_over(file);
}

static sf_status mention(sf_msh_file *file, const skipped_sections *skipped) {
  if (!skipped->place.file) return SF_OK;
  sf_phrase text = {""};
  sf_phrase_add(&text, "skipped%.500s(only the mesh, its sets and its orientations are read)",
                skipped->names.text);
  return sf_builder_notice(file->builder, skipped->place, text.text, file->in.error);
}

static sf_status read_header(sf_msh_file *file) {
  sf_msh_stream *in = &file->in;
  if (strncmp(in->at, "\xEF\xBB\xBF", 3) == 0) in->at += 3;
  while (sf_msh_peek(in) == '$') {
    SF_TRY(sf_msh_open_section(in));
    const bool is_format = strcmp(in->section.text, "MeshFormat") == 0;
    if (!is_format && strcmp(in->section.text, "Comments") != 0) break;
    SF_TRY(is_format ? read_format(file) : pass_over(file));
    SF_TRY(sf_msh_close_section(in));
    if (is_format) return SF_OK;
  }
  SF_MSH_REFUSE(in,
                "the file does not start with $MeshFormat; save it from Gmsh with -format msh41 or msh22");
}

static sf_status read_file(const sf_mesh_source *source, sf_mesh_builder *builder, sf_error *error) {
  sf_msh_file file = {.in = {.path = source->path,
                             .begin = source->bytes,
                             .at = source->bytes,
                             .end = source->bytes + source->size,
                             .line = 1,
                             .error = error},
                      .arena = source->scratch,
                      .builder = builder,
                      .dimension = 3};
  skipped_sections skipped = {.names = {" "}};
  SF_TRY(read_header(&file));
  while (sf_msh_peek(&file.in) != EOF) {
    SF_TRY(sf_msh_open_section(&file.in));
    SF_TRY(read_section(&file, &skipped));
    SF_TRY(sf_msh_close_section(&file.in));
  }
  if (!file.has_elements)
    SF_MSH_REFUSE(&file.in, "the file ends without $Elements; check that it is complete and holds a mesh");
  if (file.solids.count == 0) SF_TRY(read_as_plane(&file));
  if (file.solids.count == 0)
    SF_RAISE(error, SF_BAD_INPUT, sf_msh_line(&file, 0),
             "the file has no solid elements; mesh with -3, and add a Physical Volume if there are other "
             "physical groups, since Gmsh then saves only those");
  SF_TRY(mention(&file, &skipped));
  return sf_msh_build(&file);
}

const sf_mesh_reader sf_gmsh_reader = {
    .extension = ".msh",
    .help = "Gmsh 2.2 and 4.1, text or binary, with Neper's sets and orientations",
    .read = read_file,
    .check_size = sf_gmsh_check_size};

const sf_mesh_reader sf_msh4_reader = {.extension = ".msh4",
                                       .help = "Neper's name for Gmsh 4.1",
                                       .read = read_file,
                                       .check_size = sf_gmsh_check_size};
