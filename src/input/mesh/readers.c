/* The one list of mesh readers, and the way through one of them. */
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "input/mesh/builder.h"
#include "text/encoding.h"
#include "text/reading.h"
#include "text/suggestion.h"

// clang-format off
#define READERS(X) \
  X(sf_abaqus_reader) \
  X(sf_gmsh_reader) \
  X(sf_msh4_reader) \
  X(sf_vti_reader) \
  X(sf_vtk_reader) \
  X(sf_dream3d_reader) \
  X(sf_tesr_reader) \
  X(sf_prisms_reader) \
  X(sf_ang_reader) \
  X(sf_ctf_reader) \
  /* each line is X(sf_NAME_reader) */

#define DECLARE(name) extern const sf_mesh_reader name;
#define ADDRESS(name) &(name),
READERS(DECLARE)
static const sf_mesh_reader *const readers[] = {READERS(ADDRESS) NULL};
// clang-format on

const sf_mesh_reader *sf_mesh_reader_for(const char *path) {
  const char *extension = strrchr(path, '.');
  for (int k = 0; extension && readers[k]; k++)
    if (strcasecmp(extension, readers[k]->extension) == 0) return readers[k];
  return NULL;
}

static sf_status choose_reader(const char *path, sf_place named_at, const sf_mesh_reader **reader,
                               sf_error *error) {
  const char *extension = strrchr(path, '.');
  sf_suggestion suggestion = {.given = extension ? extension : ""};
  if ((*reader = sf_mesh_reader_for(path))) return SF_OK;
  for (int k = 0; readers[k]; k++) sf_suggest(&suggestion, readers[k]->extension);
  SF_RAISE(error, SF_BAD_INPUT, named_at, "the ending of '%.600s' names no known mesh format; %s", path,
           sf_suggestion_text(&suggestion).text);
}

static sf_status keep_extras(const sf_mesh_builder *builder, sf_mesh_extras *extras, sf_error *error) {
  *extras = (sf_mesh_extras){.grain_count = builder->grains.count,
                             .grains = builder->grains.items,
                             .phase_count = builder->phases.count,
                             .phases = builder->phases.items,
                             .notice_count = builder->notices.count,
                             .notices = builder->notices.items,
                             .periods = {builder->periods[0], builder->periods[1], builder->periods[2]},
                             .is_voxels = builder->is_voxels,
                             .element_grain = builder->box_grains};
  if (builder->box) return SF_OK;
  SF_NEW(builder->kept, extras->element_grain, builder->elements.count, error);
  for (int e = 0; e < builder->elements.count; e++)
    extras->element_grain[e] = builder->elements.items[e].grain;
  return SF_OK;
}

static sf_status check_size(const sf_mesh_reader *reader, const char *path, sf_error *error) {
  sf_line_stream in;
  if (!reader->check_size || !sf_line_stream_open(&in, path)) return SF_OK;
  const sf_status status = reader->check_size(&in, error);
  sf_line_stream_close(&in);
  return status;
}

/* It starts with a byte-order mark, or has no line feed. */
static bool is_from_editor(const char *bytes, size_t size) {
  return size > 0 && ((unsigned char)*bytes >= 0xef || !memchr(bytes, '\n', size));
}

static sf_status read_with(sf_mesh_builder *builder, const char *path, const sf_mesh_options *options,
                           sf_place named_at, sf_error *error) {
  const sf_mesh_reader *reader;
  char *bytes = NULL;
  size_t size = 0;
  int unnamed;
  SF_TRY(choose_reader(path, named_at, &reader, error));
  SF_TRY(check_size(reader, path, error));
  if (reader->access == SF_AS_TEXT) {
    SF_TRY(sf_read_file(builder->scratch, path, named_at, &bytes, error));
    size = strlen(bytes);
  } else if (reader->access != SF_AS_PATH || access(path, R_OK) != 0) {
    SF_TRY(sf_read_bytes(builder->scratch, path, named_at, &bytes, &size, error));
  }
  if (reader->access == SF_AS_EITHER && is_from_editor(bytes, size)) {
    sf_decoded decoded;
    SF_TRY(sf_decode_text(builder->scratch, path, bytes, size, &decoded, error));
    size = strlen(bytes = decoded.text);
  }
  SF_TRY(sf_builder_add_scope(builder, "", &unnamed, error));
  return reader->read(&(sf_mesh_source){path, bytes, size, builder->scratch, options}, builder, error);
}

sf_status sf_mesh_read_with(const char *path, const sf_mesh_options *options, sf_place named_at,
                            sf_mesh *mesh, sf_mesh_extras *extras, sf_error *error) {
  sf_arena scratch = {.huge_pages = true};
  sf_mesh_builder builder = {.scratch = &scratch, .kept = &mesh->arena};
  sf_status status = read_with(&builder, path, options, named_at, error);
  if (builder.box) {
    sf_mesh_set_box(mesh, builder.box);
    mesh->element_sets = builder.box_sets.items;
    mesh->element_set_count = builder.box_sets.count;
  }
  if (status == SF_OK && !builder.box) status = sf_builder_finish(&builder, path, mesh, error);
  if (status == SF_OK) status = keep_extras(&builder, extras, error);
  sf_arena_free(&scratch);
  return status;
}
