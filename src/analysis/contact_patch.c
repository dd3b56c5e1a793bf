#include "analysis/contact_patch.h"

#include <math.h>
#include <string.h>

typedef struct {
  int count; /* of its points */
  double normal[3], areas[SF_MAX_FACE_NODES + 1];
} present_face;

static present_face present_face_of(const sf_mesh *mesh, const sf_tool_contact *tool,
                                    const sf_contact_face *face, sf_surfaces *surfaces) {
  double x[SF_MAX_FACE_NODES][3] = {{0}};
  present_face now;
  for (int a = 0; a < face->node_count; a++) memcpy(x[a], tool->points[face->points[a]].position, sizeof *x);
  sf_face_normal(face->node_count, (const double(*)[3])x, now.normal);
  now.count = sf_lobatto_areas(sf_surface_of(surfaces, mesh->types[face->element], face->face),
                               (const double(*)[3])x, now.areas);
  return now;
}

static bool is_pressed(const sf_tool_contact *tool, int p) {
  const sf_contact_point *point = &tool->tool->points[p];
  return tool->points[p].traction.pressure > 1e-12 * point->stiffness * point->size;
}

double sf_projected_area(const sf_mesh *mesh, const sf_tool_contact *tool, const double axis[3]) {
  sf_surfaces surfaces = {0};
  double area = 0;
  for (int f = 0; f < tool->tool->face_count; f++) {
    const sf_contact_face *face = &tool->tool->faces[f];
    const present_face now = present_face_of(mesh, tool, face, &surfaces);
    for (int a = 0; a < now.count; a++)
      if (is_pressed(tool, face->points[a])) area += now.areas[a] * fmax(sf_dot(now.normal, axis), 0);
  }
  return area;
}

static void add_force(const sf_tool_contact *tool, int p, double share, double sum[4]) {
  const sf_traction *traction = &tool->points[p].traction;
  const double area = share * tool->tool->points[p].area;
  sum[0] += area * traction->pressure;
  for (int i = 0; i < 3; i++) sum[1 + i] += area * traction->shear[i];
}

/* A frame has no point at the centre of a quadratic face, so the mid-side nodes share its force and area. */
static void add_face(const sf_tool_contact *tool, const sf_contact_face *face, const present_face *now,
                     double (*forces)[4], double centres[]) {
  const int sides = face->node_count / 2, centre = face->points[now->count - 1];
  if (now->count == face->node_count) return;
  if (!sf_faces_tool(tool->tool, tool->points[centre].position, now->normal) && !is_pressed(tool, centre))
    return;
  for (int a = sides; a < face->node_count; a++) {
    const int p = face->points[a];
    add_force(tool, centre, 1.0 / sides, forces[p]);
    centres[p] += tool->points[centre].area / sides;
  }
}

sf_status sf_nodal_tractions(const sf_mesh *mesh, const sf_tool_contact *tool, sf_arena *arena,
                             double (**tractions)[4], sf_error *error) {
  sf_surfaces surfaces = {0};
  double *centres; /* the areas that the nodes take over */
  SF_NEW(arena, centres, tool->tool->point_count, error);
  SF_NEW(arena, *tractions, tool->tool->point_count, error);
  for (int f = 0; f < tool->tool->face_count; f++) {
    const present_face now = present_face_of(mesh, tool, &tool->tool->faces[f], &surfaces);
    add_face(tool, &tool->tool->faces[f], &now, *tractions, centres);
  }
  for (int p = 0; p < tool->tool->point_count; p++) {
    add_force(tool, p, 1, (*tractions)[p]);
    for (int c = 0; c < 4; c++) (*tractions)[p][c] /= tool->points[p].area + centres[p];
  }
  return SF_OK;
}
