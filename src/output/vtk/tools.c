#include "output/vtk/tools.h"

#include <string.h>

#include "analysis/contact_patch.h"
#include "model/part.h"
#include "output/vtk/fields.h"
#include "output/vtk/tool_surface.h"

static const char *const vector_names[] = {"X", "Y", "Z"};

static sf_array nodal_array(const char *name, int components, size_t count, const float *values) {
  return (sf_array){name,  SF_ON_NODES,     SF_FLOAT32, components, components > 1 ? vector_names : NULL,
                    count, .values = values};
}

sf_status sf_contact_arrays(const sf_model *model, const sf_increment *increment, sf_arena *arena,
                            sf_array arrays[SF_CONTACT_ARRAYS], sf_error *error) {
  const int count = sf_fields_mesh(model).node_count;
  float *pressure, (*friction)[3];
  SF_NEW(arena, pressure, count, error);
  SF_NEW(arena, friction, count, error);
  for (int t = 0; t < model->tool_count; t++) {
    const sf_tool *tool = &model->tools[t];
    double(*tractions)[4];
    SF_TRY(sf_nodal_tractions(&model->mesh, &increment->contact->tools[t], arena, &tractions, error));
    for (int p = 0; p < tool->point_count; p++) {
      const int node = tool->points[p].node < 0 ? -1 : sf_local_node(model, tool->points[p].node);
      if (node < 0 || node >= count) continue;
      pressure[node] += (float)tractions[p][0];
      for (int i = 0; i < 3; i++) friction[node][i] += (float)tractions[p][1 + i];
    }
  }
  arrays[0] = nodal_array("contact_pressure", 1, (size_t)count, pressure);
  arrays[1] = nodal_array("contact_friction", 3, (size_t)count, (const float *)friction);
  return SF_OK;
}

/* Joins each ring to the next of the same tool. */
static sf_status join_rings(sf_tool_series *tools, const sf_rings *rings, sf_arena *arena, sf_mesh *mesh,
                            sf_error *error) {
  enum { VTK_QUAD = 9 };
  static const sf_element_type quadrilateral = {.node_count = 4, .vtk_cell = VTK_QUAD};
  const int count = rings->count * SF_RING_POINTS;
  *mesh = (sf_mesh){.node_count = count};
  SF_NEW(arena, mesh->x, count, error);
  SF_NEW(arena, mesh->types, count, error);
  SF_NEW(arena, mesh->first, count + 1, error);
  SF_NEW(arena, mesh->connectivity, 4 * count, error);
  SF_NEW(arena, tools->node_tools, count, error);
  SF_NEW(arena, tools->cell_tools, count, error);
  for (int n = 0; n < count; n++) {
    const int r = n / SF_RING_POINTS, k = n % SF_RING_POINTS, next = n - k + (k + 1) % SF_RING_POINTS;
    memcpy(mesh->x[n], rings->items[r].x[k], sizeof *mesh->x);
    tools->node_tools[n] = rings->items[r].tool + 1;
    if (r + 1 == rings->count || rings->items[r + 1].tool != rings->items[r].tool) continue;
    const int e = mesh->element_count++, nodes[4] = {n, next, next + SF_RING_POINTS, n + SF_RING_POINTS};
    memcpy(mesh->connectivity + mesh->first[e], nodes, sizeof nodes);
    mesh->first[e + 1] = mesh->first[e] + 4;
    mesh->types[e] = &quadrilateral;
    tools->cell_tools[e] = tools->node_tools[n];
  }
  tools->node_count = count;
  tools->cell_count = mesh->element_count;
  return SF_OK;
}

sf_status sf_tool_series_open(sf_tool_series *tools, const sf_series *fields, const sf_model *model,
                              sf_error *error) {
  sf_arena *arena = fields->arena;
  sf_rings rings = {0};
  sf_mesh mesh;
  double *times;
  if (model->tool_count == 0) return sf_series_discard(fields->folder, "tools", error);
  for (int t = 0; t < model->tool_count; t++) SF_TRY(sf_add_tool_rings(model, t, arena, &rings, error));
  SF_TRY(join_rings(tools, &rings, arena, &mesh, error));
  SF_NEW(arena, times, fields->frame_count, error);
  for (int f = 0; f < fields->frame_count; f++) times[f] = fields->times[f];
  SF_TRY(sf_series_reopen(&tools->series, NULL, arena, fields->folder, "tools", &mesh, NULL, fields->threads,
                          fields->frame_count, times, error));
  tools->tool_count = model->tool_count;
  return SF_OK;
}

static sf_status add_frame(sf_tool_series *tools, const sf_increment *increment, sf_arena *scratch,
                           sf_error *error) {
  float(*u)[3];
  SF_NEW(scratch, u, tools->node_count, error);
  for (int n = 0; n < tools->node_count; n++)
    for (int i = 0; i < 3; i++)
      u[n][i] = (float)increment->contact->tools[tools->node_tools[n] - 1].state.displacement[i];
  const sf_array arrays[] = {
      nodal_array("displacement", 3, (size_t)tools->node_count, (const float *)u),
      {"tool", SF_ON_CELLS, SF_INT32, 1, .count = (size_t)tools->cell_count, .values = tools->cell_tools}};
  return sf_series_add(&tools->series, &(sf_frame){increment->time, 2, arrays}, error);
}

sf_status sf_tool_series_add(sf_tool_series *tools, const sf_increment *increment, sf_error *error) {
  sf_arena scratch = {0};
  const sf_status status = tools->tool_count > 0 ? add_frame(tools, increment, &scratch, error) : SF_OK;
  sf_arena_free(&scratch);
  return status;
}
