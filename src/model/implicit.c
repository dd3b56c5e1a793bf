#include "model/implicit.h"

#include "input/limits.h"

static sf_status fill_elements(sf_mesh *mesh, sf_error *error) {
  SF_NEW(&mesh->arena, mesh->types, mesh->element_count, error);
  SF_NEW(&mesh->arena, mesh->first, mesh->element_count + 1, error);
  SF_NEW(&mesh->arena, mesh->connectivity, 8L * mesh->element_count, error);
  for (int e = 0; e < mesh->element_count; e++) {
    mesh->types[e] = mesh->box->type;
    mesh->first[e + 1] = mesh->first[e] + 8;
    sf_box_element_nodes(mesh->box, e, mesh->connectivity + mesh->first[e]);
  }
  if (mesh->box->order == SF_NODES_IN_ROWS) return SF_OK; /* not from a file */
  SF_NEW(&mesh->arena, mesh->numbers, mesh->element_count, error);
  SF_NEW(&mesh->arena, mesh->parts, mesh->element_count, error);
  for (int e = 0; e < mesh->element_count; e++) {
    mesh->numbers[e] = e + 1;
    mesh->parts[e] = "";
  }
  return SF_OK;
}

sf_status sf_collect_set(sf_arena *arena, const bool marked[], int count, sf_set *set, sf_error *error) {
  int members = 0;
  for (int i = 0; i < count; i++) members += !marked || marked[i];
  SF_NEW(arena, set->members, members, error);
  set->count = 0;
  for (int i = 0; i < count; i++)
    if (!marked || marked[i]) set->members[set->count++] = i;
  return SF_OK;
}

static sf_status fill_sets(sf_arena *arena, sf_set sets[], int count, sf_error *error) {
  for (int s = 0; s < count; s++)
    if (!sets[s].members) SF_TRY(sf_collect_set(arena, NULL, sets[s].count, &sets[s], error));
  return SF_OK;
}

sf_status sf_mesh_fill(sf_mesh *mesh, sf_place place, sf_error *error) {
  if (!mesh->box) return SF_OK;
  SF_TRY(sf_check_mesh_size(mesh->node_count, mesh->element_count, place, error));
  SF_NEW(&mesh->arena, mesh->x, mesh->node_count, error);
  for (int n = 0; n < mesh->node_count; n++) sf_position_in(mesh, n, mesh->x[n]);
  SF_TRY(fill_elements(mesh, error));
  SF_TRY(fill_sets(&mesh->arena, mesh->node_sets, mesh->node_set_count, error));
  SF_TRY(fill_sets(&mesh->arena, mesh->element_sets, mesh->element_set_count, error));
  mesh->box = NULL;
  return SF_OK;
}

sf_status sf_model_fill(sf_model *model, sf_error *error) {
  const sf_voxel_box *box = model->mesh.box;
  SF_TRY(sf_mesh_fill(&model->mesh, SF_NOWHERE, error));
  if (!model->element_material) {
    SF_NEW(&model->arena, model->element_material, model->mesh.element_count, error);
    for (int e = 0; e < model->mesh.element_count; e++)
      model->element_material[e] = model->grain_material[model->element_grain[e]];
  }
  if (box && box->is_periodic) {
    SF_NEW(&model->arena, model->image, model->mesh.node_count, error);
    for (int n = 0; n < model->mesh.node_count; n++) model->image[n] = sf_box_image(box, n);
  }
  return SF_OK;
}
