/* A mesh from a file, as the case wants it: scaled, and with its choice of element. */
#include "model/builder.h"

static sf_status override_types(sf_builder *builder) {
  const sf_mesh_spec *spec = &builder->input->mesh;
  sf_mesh *mesh = &builder->model->mesh;
  const sf_element_type *type = spec->element;
  if (builder->file.is_voxels && type->corner_count == 8 && type->node_count > 8)
    return sf_add_midside_nodes(builder, type);
  bool matched = false;
  for (int e = 0; e < mesh->element_count; e++) {
    if (mesh->types[e]->node_count != type->node_count) continue;
    mesh->types[e] = type;
    matched = true;
  }
  if (matched) return SF_OK;
  SF_RAISE(builder->error, SF_BAD_INPUT, spec->element_place,
           "%s has %d nodes, and no element of the file has as many (the first is a %s); leave 'element' out",
           type->name, type->node_count, mesh->types[0]->name);
}

sf_status sf_import_mesh(sf_builder *builder) {
  const sf_mesh_spec *spec = &builder->input->mesh;
  sf_mesh *mesh = &builder->model->mesh;
  SF_TRY(sf_mesh_read(spec->file, spec->euler_frame, spec->place, mesh, &builder->file, builder->error));
  for (int n = 0; n < builder->file.notice_count; n++)
    SF_TRY(sf_add_notice(builder, builder->file.notices[n]));
  for (int node = 0; node < mesh->node_count; node++)
    for (int i = 0; i < 3; i++) mesh->x[node][i] *= spec->scale;
  return spec->element ? override_types(builder) : SF_OK;
}
