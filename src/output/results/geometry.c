#include "output/results/geometry.h"

#include <math.h>
#include <string.h>

#include "model/grid.h"
#include "model/part.h"
#include "output/digits.h"
#include "output/file.h"
#include "output/ownership.h"
#include "output/results/cup.h"
#include "output/results/surface_grains.h"
#include "output/text.h"
#include "output/vtk/fields.h"

#define NUMBER "," SF_NUMBER_FORMAT

enum { CURVED_EDGE_SAMPLES = 8 };

typedef struct {
  const sf_mesh *mesh;
  const sf_grid *grid;        /* or NULL */
  sf_set nodes;               /* of the outer faces */
  double (*values)[4];        /* at each of those: the displacement, and the von Mises stress */
  unsigned char *outer_faces; /* by element */
  bool *on_wall;              /* by node */
  double middle;              /* the reference height of the outline */
} geometry;

sf_status sf_geometry_tables_remove(const char *folder, sf_error *error) {
  SF_TRY(sf_file_discard(folder, "surface.csv", error));
  SF_TRY(sf_file_discard(folder, SF_SURFACE_GRAINS, error));
  SF_TRY(sf_file_discard(folder, SF_CUP_TABLE, error));
  SF_TRY(sf_file_discard(folder, "section.csv", error));
  return sf_file_discard(folder, "rim.csv", error);
}

static void write_face(FILE *stream, const geometry *body, int number, const sf_face *face,
                       const int nodes[]) {
  for (int k = 0; k < face->node_count; k++) {
    const int node = nodes[face->nodes[k]];
    const double *X = SF_POSITION(body->mesh, node), *u = body->values[sf_set_find(&body->nodes, node)];
    char row[5 * SF_DIGITS_SIZE], *end = sf_put_integer(row, number, ',');
    for (int i = 0; i < 3; i++) end = sf_put_general(end, X[i] + u[i], 8, ',');
    end = sf_put_general(end, u[3], 7, '\n');
    fwrite(row, 1, (size_t)(end - row), stream);
  }
}

static sf_status write_surface(FILE *stream, const void *content, sf_error *error) {
  (void)error;
  const geometry *body = content;
  const sf_mesh *mesh = body->mesh;
  fputs("face,x,y,z,von_mises\n", stream);
  for (int e = 0, number = 0; e < mesh->element_count; e++)
    for (int f = 0; body->outer_faces[e] >> f; f++)
      if (body->outer_faces[e] >> f & 1)
        write_face(stream, body, ++number, &sf_type_of(mesh, e)->faces[f], SF_NODES_OF(mesh, e));
  return SF_OK;
}

/* On an outer face, where the inner nodes have no part. */
static void interpolate(const geometry *body, int element, const double xi[3], double X[3], double x[3]) {
  const sf_mesh *mesh = body->mesh;
  double N[SF_MAX_NODES], dN[SF_MAX_NODES][3];
  mesh->types[element]->shape(xi, N, dN);
  for (int i = 0; i < 3; i++) {
    X[i] = x[i] = 0;
    for (int a = 0; a < mesh->types[element]->node_count; a++) {
      const int node = mesh->connectivity[mesh->first[element] + a], place = sf_set_find(&body->nodes, node);
      if (place < 0) continue;
      X[i] += N[a] * mesh->x[node][i];
      x[i] += N[a] * (mesh->x[node][i] + body->values[place][i]);
    }
  }
}

/* In a generated round mesh, the natural coordinates run outwards, around and up. */
static bool is_at_wall(const geometry *body, int element) {
  const sf_element_type *type = body->mesh->types[element];
  const int *nodes = body->mesh->connectivity + body->mesh->first[element];
  for (int a = 0; a < type->node_count; a++)
    if (body->on_wall[nodes[a]] != (type->node_coordinates[a][0] == 1)) return false;
  return true;
}

static void write_arc(FILE *stream, const geometry *body, int element) {
  const sf_element_type *type = body->mesh->types[element];
  double bottom[3], top[3], X[3], x[3];
  interpolate(body, element, (double[]){1, -1, -1}, bottom, x);
  interpolate(body, element, (double[]){1, -1, 1}, top, x);
  if (body->middle < bottom[2] || body->middle >= top[2]) return;
  const double up = 2 * (body->middle - bottom[2]) / (top[2] - bottom[2]) - 1;
  const int samples = type->node_count > type->corner_count ? CURVED_EDGE_SAMPLES : 1;
  for (int k = 0; k < samples; k++) {
    interpolate(body, element, (double[]){1, 2.0 * k / samples - 1, up}, X, x);
    fprintf(stream, SF_NUMBER_FORMAT NUMBER NUMBER NUMBER NUMBER NUMBER "\n",
            fmod(atan2(X[1], X[0]) * 180 / SF_PI + 360, 360), X[0], X[1], x[0], x[1], hypot(x[0], x[1]));
  }
}

static sf_status write_outline(FILE *stream, const void *content, sf_error *error) {
  (void)error;
  const geometry *body = content;
  fputs("angle,x0,y0,x,y,radius\n", stream);
  for (int e = 0; e < body->mesh->element_count; e++)
    if (is_at_wall(body, e)) write_arc(stream, body, e);
  return SF_OK;
}

static const sf_set *node_set(const sf_mesh *mesh, const char *name) {
  for (int s = 0; s < mesh->node_set_count; s++)
    if (strcmp(mesh->node_sets[s].name, name) == 0) return &mesh->node_sets[s];
  return NULL;
}

static const char *outline_name(const sf_mesh *mesh) {
  return node_set(mesh, "axis") ? "section.csv" : "rim.csv";
}

static bool may_be_cup(const sf_model *model) {
  return model->tool_count > 0 && !model->mesh.numbers && node_set(&model->mesh, "centre") &&
         node_set(&model->mesh, "outer");
}

sf_status sf_geometry_tables_protect(const char *folder, const sf_model *model, sf_error *error) {
  const sf_mesh *mesh = &model->mesh;
  if (may_be_cup(model)) SF_TRY(sf_file_protect(folder, SF_CUP_TABLE, error));
  SF_TRY(sf_file_protect(folder, "surface.csv", error));
  SF_TRY(sf_file_protect(folder, SF_SURFACE_GRAINS, error));
  return mesh->is_round ? sf_file_protect(folder, outline_name(mesh), error) : SF_OK;
}

static void mark_wall(geometry *body, const sf_set *wall) {
  double low = INFINITY, high = -INFINITY;
  for (int k = 0; k < wall->count; k++) {
    const double *X = body->mesh->x[wall->members[k]];
    body->on_wall[wall->members[k]] = true;
    low = fmin(low, X[2]);
    high = fmax(high, X[2]);
  }
  body->middle = (low + high) / 2;
}

/* Those whose nodes share a side. Pairing all the faces would take more memory than any other result. */
static sf_status find_faces_of_box(geometry *body, sf_arena *scratch, sf_error *error) {
  const sf_mesh *mesh = body->mesh;
  unsigned char *sides;
  SF_NEW(scratch, sides, mesh->node_count, error);
  for (int n = 0; n < mesh->node_count; n++)
    for (int i = 0; i < 3; i++) {
      const int index = sf_grid_index(body->grid, mesh->x[n], i);
      sides[n] |= ((index == 0) | (index == body->grid->counts[i]) << 1) << 2 * i;
    }
  for (int e = 0; e < mesh->element_count; e++)
    for (int f = 0; f < mesh->types[e]->face_count; f++) {
      const int *nodes = mesh->connectivity + mesh->first[e];
      const sf_face *face = &mesh->types[e]->faces[f];
      if (sides[nodes[face->nodes[0]]] & sides[nodes[face->nodes[2]]]) body->outer_faces[e] |= 1U << f;
    }
  return SF_OK;
}

static sf_status find_surface(geometry *body, sf_arena *scratch, sf_error *error) {
  const sf_mesh *mesh = body->mesh;
  bool *marked;
  SF_NEW(scratch, body->outer_faces, mesh->element_count, error);
  SF_NEW(scratch, marked, mesh->node_count, error);
  const bool is_box = body->grid && body->grid->is_full && !mesh->box;
  SF_TRY(is_box ? find_faces_of_box(body, scratch, error)
                : sf_mesh_outer_faces(mesh, body->outer_faces, error));
  sf_mesh_mark_faces(mesh, body->outer_faces, marked);
  return sf_collect_set(scratch, marked, mesh->node_count, &body->nodes, error);
}

static sf_status write_tables(const char *folder, const sf_model *model, geometry *body, sf_arena *scratch,
                              sf_error *error) {
  const sf_mesh *mesh = body->mesh;
  SF_TRY(sf_file_replace(folder, "surface.csv", write_surface, body, error));
  const sf_cup cup = {mesh, node_set(mesh, "centre"), node_set(mesh, "outer"), &body->nodes, body->values};
  if (may_be_cup(model)) SF_TRY(sf_cup_table_write(folder, &cup, scratch, error));
  if (!mesh->is_round) return SF_OK;
  SF_NEW(scratch, body->on_wall, mesh->node_count, error);
  mark_wall(body, node_set(mesh, "outer"));
  return sf_file_replace(folder, outline_name(mesh), write_outline, body, error);
}

static sf_status gather_values(geometry *body, const sf_model *model, const sf_increment *increment,
                               sf_arena *scratch, sf_error *error) {
  const sf_layout nodes = sf_node_layout(model);
  sf_frame frame;
  SF_TRY(sf_fields_gather(model, increment, 1U << SF_ARRAY_MISES, false, scratch, &frame, error));
  const float *stress = frame.arrays->values;
  for (size_t n = 0; n < frame.arrays->count; n++)
    if (!isfinite(stress[n])) return sf_not_finite("surface.csv", frame.time, error);
  SF_TRY(find_surface(body, scratch, error));
  SF_NEW(scratch, body->values, body->nodes.count, error);
  for (int k = 0; k < body->nodes.count; k++) {
    const int node = sf_layout_find_owned(&nodes, body->nodes.members[k]);
    if (node < 0) continue;
    memcpy(body->values[k], increment->displacement[node], sizeof(double[3]));
    body->values[k][3] = stress[node];
  }
  sf_comm_reduce(nodes.comm, SF_SUM, (double *)body->values, 4 * (size_t)body->nodes.count);
  return sf_comm_agree(nodes.comm, __func__, SF_OK, error);
}

sf_status sf_geometry_tables_write(const char *folder, const sf_model *model, const sf_increment *increment,
                                   sf_error *error) {
  geometry body = {.mesh = &model->mesh, .grid = model->grid};
  sf_arena scratch = {0};
  sf_status status = gather_values(&body, model, increment, &scratch, error);
  if (status == SF_OK) status = sf_surface_grains_write(folder, model, increment, body.outer_faces, error);
  if (status == SF_OK && sf_comm_is_root(sf_comm_of(model)))
    status = write_tables(folder, model, &body, &scratch, error);
  sf_arena_free(&scratch);
  return status;
}
