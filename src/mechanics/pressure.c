#include "mechanics/pressure.h"

/* A loaded face where it now is. */
typedef struct {
  const sf_surface *surface;
  double pressure;
  int node_count;
  int nodes[SF_MAX_FACE_NODES];
  double x[SF_MAX_FACE_NODES][3];
} moved_face;

void sf_follower_begin(sf_follower *follower, const sf_model *model, const sf_step *step) {
  follower->model = model;
  follower->ends[0] = step->pressures_before;
  follower->ends[1] = step->pressures;
}

/* A face on another rank has no nodes. */
static moved_face move_face(sf_follower *follower, int index, double fraction, const double *u) {
  const sf_mesh *mesh = &follower->model->mesh;
  const bool fades = index < follower->ends[0].count;
  const sf_face_pressure *load =
      fades ? &follower->ends[0].faces[index] : &follower->ends[1].faces[index - follower->ends[0].count];
  const int element = sf_local_element(follower->model, load->element);
  if (element < 0) return (moved_face){0};
  moved_face face = {.surface = sf_surface_of(&follower->surfaces, mesh->types[element], load->face),
                     .pressure = (fades ? 1 - fraction : fraction) * load->pressure};
  face.node_count = sf_mesh_face_nodes(mesh, element, load->face, face.nodes);
  for (int a = 0; a < face.node_count; a++)
    for (int i = 0; i < 3; i++)
      face.x[a][i] = mesh->x[face.nodes[a]][i] - mesh->x[face.nodes[0]][i] + u[3L * face.nodes[a] + i];
  return face;
}

void sf_follower_add_forces(sf_follower *follower, double fraction, const double *u, double factor,
                            double *forces) {
  for (int k = 0; k < sf_follower_face_count(follower); k++) {
    const moved_face face = move_face(follower, k, fraction, u);
    if (face.node_count == 0) continue;
    double unit[SF_MAX_FACE_NODES][3];
    sf_surface_pressure(face.surface, face.x, unit);
    for (int a = 0; a < face.node_count; a++)
      sf_vector_add(3, factor * face.pressure, unit[a], forces + 3L * face.nodes[a]);
  }
}

void sf_follower_add_stiffness(sf_follower *follower, double fraction, const double *u,
                               sf_sparse *stiffness) {
  for (int k = 0; k < sf_follower_face_count(follower); k++) {
    const moved_face face = move_face(follower, k, fraction, u);
    if (face.node_count == 0) continue;
    sf_matrix unit[SF_MAX_FACE_NODES][SF_MAX_FACE_NODES];
    sf_surface_pressure_tangent(face.surface, face.x, unit);
    for (int a = 0; a < face.node_count; a++)
      for (int b = 0; b < face.node_count; b++) {
        sf_matrix *block = &stiffness->blocks[sf_sparse_find(stiffness, face.nodes[a], face.nodes[b])];
        *block = sf_sum(*block, -face.pressure, unit[a][b]);
      }
  }
}
