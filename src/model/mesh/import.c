/* A mesh from a file, as the case wants it: scaled, and with its choice of element. */
#include <string.h>

#include "input/mesh/plane.h"
#include "model/builder.h"

/* Numbers the nodes of voxels so that those of a row run on, which the vector kernels read at once. The other
 * elements keep the order that their checkpoints and frames have. */
static sf_status number_along_rows(sf_builder *builder) {
  static const int corners[8] = {0, 1, 3, 2, 4, 5, 7, 6};
  sf_mesh *mesh = &builder->model->mesh;
  int *numbers, count = 0; /* plus 1 */
  double(*x)[3];
  SF_NEW(&builder->scratch, numbers, mesh->node_count, builder->error);
  SF_NEW(&builder->scratch, x, mesh->node_count, builder->error);
  memcpy(x, mesh->x, (size_t)mesh->node_count * sizeof *x);
  for (int k = 0; k < mesh->first[mesh->element_count]; k++) {
    int *node = &mesh->connectivity[k / 8 * 8 + corners[k % 8]];
    if (!numbers[*node]) {
      memcpy(mesh->x[count], x[*node], sizeof *x);
      numbers[*node] = ++count;
    }
    *node = numbers[*node] - 1;
  }
  return SF_OK;
}

static sf_status override_types(sf_builder *builder) {
  const sf_mesh_spec *spec = &builder->input->mesh;
  sf_mesh *mesh = &builder->model->mesh;
  const sf_element_type *type = spec->element;
  if (mesh->box && type->node_count == 8) {
    mesh->box->type = type;
    if (type->has_hourglass_control) mesh->box->order = SF_NODES_AS_USED_IN_X;
    return SF_OK;
  }
  SF_TRY(sf_mesh_fill(mesh, spec->element_place, builder->error));
  if (builder->file.is_voxels && type->corner_count == 8 && type->node_count > 8)
    return sf_add_midside_nodes(builder, type);
  bool matched = false;
  for (int e = 0; e < mesh->element_count; e++) {
    if (mesh->types[e]->node_count != type->node_count) continue;
    mesh->types[e] = type;
    matched = true;
  }
  if (matched)
    return builder->file.is_voxels && type->has_hourglass_control ? number_along_rows(builder) : SF_OK;
  SF_RAISE(builder->error, SF_BAD_INPUT, spec->element_place,
           "%s has %d nodes, and no element of the file has as many (the first is a %s); leave 'element' out",
           type->name, type->node_count, mesh->types[0]->name);
}

/* Exchanges the first two natural coordinates, which every type is symmetric in. */
static void mirror_elements(sf_mesh *mesh) {
  for (int e = 0; e < mesh->element_count; e++) {
    const double(*xi)[3] = mesh->types[e]->node_coordinates;
    int *nodes = mesh->connectivity + mesh->first[e];
    for (int a = 0; a < mesh->types[e]->node_count; a++)
      for (int b = 0; b < a; b++) {
        if (xi[a][0] != xi[b][1] || xi[a][1] != xi[b][0] || xi[a][2] != xi[b][2]) continue;
        const int node = nodes[a];
        nodes[a] = nodes[b];
        nodes[b] = node;
      }
  }
}

sf_status sf_mend_mirrored(sf_builder *builder, int *unsound) {
  sf_mesh *mesh = &builder->model->mesh;
  mirror_elements(mesh);
  if (sf_mesh_measure(mesh, builder->volumes) >= 0) return SF_OK;
  *unsound = -1;
  return sf_notice(
      builder, (sf_place){builder->input->mesh.file, 0},
      "every element lists its nodes in mirrored order, so they are renumbered; no node is moved");
}

static sf_status apply_thickness(sf_builder *builder) {
  const sf_mesh_spec *spec = &builder->input->mesh;
  if (sf_is_plane(sf_type_of(&builder->model->mesh, 0))) {
    if (sf_states_periods(&builder->file)) builder->file.periods[2] = spec->thickness;
    return sf_raise_layer(builder);
  }
  if (spec->thickness == 0) return SF_OK;
  SF_RAISE(builder->error, SF_BAD_INPUT, spec->place,
           "'thickness' is for a mesh of triangles or quadrilaterals, and this file gives solids; remove it");
}

sf_status sf_import_mesh(sf_builder *builder) {
  const sf_mesh_spec *spec = &builder->input->mesh;
  sf_mesh *mesh = &builder->model->mesh;
  SF_TRY(sf_mesh_read_with(spec->file, spec->options, spec->place, mesh, &builder->file, builder->error));
  for (int n = 0; n < builder->file.notice_count; n++)
    SF_TRY(sf_add_notice(builder, builder->file.notices[n]));
  for (int i = 0; i < 3 && mesh->box; i++)
    for (int k = 0; k <= mesh->box->counts[i]; k++) mesh->box->levels[i][k] *= spec->scale;
  for (int node = 0; node < mesh->node_count && !mesh->box; node++)
    for (int i = 0; i < 3; i++) mesh->x[node][i] *= spec->scale;
  for (int i = 0; i < 3; i++) builder->file.periods[i] *= spec->scale;
  SF_TRY(apply_thickness(builder));
  if (sf_states_periods(&builder->file) && !spec->is_periodic)
    SF_TRY(sf_notice(builder, spec->place, "the file's $Periodicity ties no nodes without 'periodic: true'"));
  return spec->element ? override_types(builder) : SF_OK;
}
