/* Box, cylinder and annulus: one grid of hexahedra, bent round the z axis for the last two. */
#include <math.h>

#include "model/builder.h"

/* Sites are the places where a node may stand, `order` to a division. The first index runs fastest. */
typedef struct {
  const sf_mesh_spec *spec;
  int order, last[3];
  int *node_of_site;
} grid;

static long site_count(const grid *g) {
  return (g->last[0] + 1L) * (g->last[1] + 1) * (g->last[2] + 1);
}

/* A ring closes on itself, and on the axis it is a single site. */
static long site_of(const grid *g, const int index[3]) {
  const bool wraps = g->spec->shape != SF_BOX && index[1] == g->last[1];
  const bool on_axis = g->spec->shape == SF_CYLINDER && index[0] == 0;
  return index[0] + (g->last[0] + 1L) * ((wraps || on_axis ? 0 : index[1]) + (g->last[1] + 1L) * index[2]);
}

static long site_of_node(const grid *g, int element, int node) {
  int index[3];
  for (int i = 0; i < 3; i++) {
    const int offset = (int)(g->spec->element->node_coordinates[node][i] + 1) * g->order / 2;
    index[i] = g->order * (element % g->spec->divisions[i]) + offset;
    element /= g->spec->divisions[i];
  }
  return site_of(g, index);
}

void sf_direction_at(long part, long whole, double direction[2]) {
  long quadrant = 0, rest = 4L * part;
  for (; quadrant < 3 && rest >= whole; quadrant++) rest -= whole;
  const double along = sin(SF_PI / 2 * ((double)(whole - rest) / (double)whole));
  const double across = sin(SF_PI / 2 * ((double)rest / (double)whole));
  direction[0] = (quadrant == 1 || quadrant == 2 ? -1 : 1) * (quadrant % 2 ? across : along);
  direction[1] = (quadrant >= 2 ? -1 : 1) * (quadrant % 2 ? along : across);
}

static double level(const grid *g, int axis, int index) {
  const double low = g->spec->low[axis], high = g->spec->high[axis];
  return index == g->last[axis] ? high : low + (high - low) * index / g->last[axis];
}

static void position(const grid *g, long site, double x[3]) {
  const sf_mesh_spec *spec = g->spec;
  int index[3];
  for (int i = 0; i < 3; i++) {
    index[i] = (int)(site % (g->last[i] + 1));
    site /= g->last[i] + 1;
    x[i] = level(g, i, index[i]);
  }
  if (spec->shape == SF_BOX) return;
  double direction[2];
  sf_direction_at(index[1], g->last[1], direction);
  x[1] = x[0] * direction[1] + 0.0; /* adding zero turns -0 into 0 */
  x[0] = x[0] * direction[0] + 0.0;
}

sf_status sf_mesh_allocate_elements(sf_mesh *mesh, const sf_element_type *type, sf_error *error) {
  SF_NEW(&mesh->arena, mesh->types, mesh->element_count, error);
  SF_NEW(&mesh->arena, mesh->first, mesh->element_count + 1, error);
  SF_NEW(&mesh->arena, mesh->connectivity, mesh->element_count * type->node_count, error);
  for (int e = 0; e < mesh->element_count; e++) {
    mesh->types[e] = type;
    mesh->first[e + 1] = mesh->first[e] + type->node_count;
  }
  return SF_OK;
}

/* Connectivity holds sites until the sites in use have their numbers. */
static sf_status make_elements(const grid *g, sf_mesh *mesh, sf_error *error) {
  const int *divisions = g->spec->divisions, width = g->spec->element->node_count;
  mesh->element_count = divisions[0] * divisions[1] * divisions[2];
  SF_TRY(sf_mesh_allocate_elements(mesh, g->spec->element, error));
  for (int e = 0; e < mesh->element_count; e++)
    for (int a = 0; a < width; a++) mesh->connectivity[mesh->first[e] + a] = (int)site_of_node(g, e, a);
  return SF_OK;
}

static sf_status make_nodes(const grid *g, sf_mesh *mesh, sf_error *error) {
  const int entries = mesh->first[mesh->element_count];
  for (int k = 0; k < entries; k++) g->node_of_site[mesh->connectivity[k]] = 1;
  for (long s = 0; s < site_count(g); s++) g->node_of_site[s] = g->node_of_site[s] ? mesh->node_count++ : -1;
  for (int k = 0; k < entries; k++) mesh->connectivity[k] = g->node_of_site[mesh->connectivity[k]];
  SF_NEW(&mesh->arena, mesh->x, mesh->node_count, error);
  for (long s = 0; s < site_count(g); s++)
    if (g->node_of_site[s] >= 0) position(g, s, mesh->x[g->node_of_site[s]]);
  return SF_OK;
}

static sf_status add_shell(const grid *g, int radial, const char *name, sf_arena *scratch, sf_mesh *mesh,
                           sf_error *error) {
  bool *marked = NULL;
  SF_NEW(scratch, marked, mesh->node_count, error);
  for (long s = radial; s < site_count(g); s += g->last[0] + 1)
    if (g->node_of_site[s] >= 0) marked[g->node_of_site[s]] = true;
  return sf_mesh_add_node_set(mesh, name, marked, error);
}

static sf_status make_box(const grid *g, sf_mesh *mesh, sf_error *error) {
  sf_voxel_box *box = NULL;
  SF_NEW(&mesh->arena, box, 1, error);
  box->type = g->spec->element;
  for (int i = 0; i < 3; i++) {
    box->counts[i] = g->last[i];
    SF_NEW(&mesh->arena, box->levels[i], g->last[i] + 1, error);
    for (int k = 0; k <= g->last[i]; k++) box->levels[i][k] = level(g, i, k);
  }
  sf_mesh_set_box(mesh, box);
  return SF_OK;
}

static sf_status generate(const sf_mesh_spec *spec, sf_arena *scratch, sf_mesh *mesh, sf_error *error) {
  grid g = {.spec = spec, .order = spec->element->node_count > spec->element->corner_count ? 2 : 1};
  for (int i = 0; i < 3; i++) g.last[i] = g.order * spec->divisions[i];
  if (spec->shape == SF_BOX && g.order == 1 && !spec->is_point) return make_box(&g, mesh, error);
  SF_NEW(scratch, g.node_of_site, site_count(&g), error);
  SF_TRY(make_elements(&g, mesh, error));
  SF_TRY(make_nodes(&g, mesh, error));
  if (spec->shape == SF_BOX) return SF_OK;
  mesh->is_round = true;
  SF_TRY(add_shell(&g, 0, spec->shape == SF_CYLINDER ? "axis" : "inner", scratch, mesh, error));
  return add_shell(&g, g.last[0], "outer", scratch, mesh, error);
}

sf_status sf_mesh_generate(const sf_mesh_spec *spec, sf_mesh *mesh, sf_error *error) {
  sf_arena scratch = {0};
  const sf_status status = generate(spec, &scratch, mesh, error);
  sf_arena_free(&scratch);
  return status;
}
