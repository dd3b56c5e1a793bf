/* Ties the opposite sides of a periodic mesh. */
#include <math.h>
#include <stdint.h>

#include "base/integers.h"
#include "model/builder.h"

/* The nodes on one side of the cell, flattened onto it. */
typedef struct {
  int count;
  int *nodes;
  sf_seed *spots;
  sf_seed_tree tree;
} side;

static double level_of(const sf_builder *builder, int axis, bool high) {
  return (high ? builder->extent.high : builder->extent.low)[axis];
}

static bool is_on_side(const sf_builder *builder, int node, int axis, bool high) {
  return fabs(builder->model->mesh.x[node][axis] - level_of(builder, axis, high)) <=
         builder->extent.tolerance;
}

static sf_status collect_side(sf_builder *builder, int axis, bool high, side *self) {
  const sf_mesh *mesh = &builder->model->mesh;
  int count = 0;
  for (int n = 0; n < mesh->node_count; n++) count += is_on_side(builder, n, axis, high);
  SF_NEW(&builder->scratch, self->nodes, count, builder->error);
  SF_NEW(&builder->scratch, self->spots, count, builder->error);
  for (int n = 0; n < mesh->node_count; n++) {
    if (!is_on_side(builder, n, axis, high)) continue;
    for (int i = 0; i < 3; i++) self->spots[self->count].x[i] = i == axis ? 0 : mesh->x[n][i];
    self->nodes[self->count++] = n;
  }
  return sf_seed_tree_build(&builder->scratch, self->spots, self->count, &self->tree, builder->error);
}

static double distance_between(const double a[3], const double b[3]) {
  const double gap[3] = {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
  return sqrt(sf_dot(gap, gap));
}

/* Finds the partner of each node of `from`. Partners must choose each other. */
static sf_status match(const sf_builder *builder, int axis, const side *from, const side *to, int partner[]) {
  const sf_place place = builder->input->mesh.periodic_place;
  for (int k = 0; k < from->count; k++) {
    const int found = sf_seed_tree_nearest(&to->tree, from->spots[k].x);
    const double *x = builder->model->mesh.x[from->nodes[k]], *y = builder->model->mesh.x[to->nodes[found]];
    const double distance = distance_between(from->spots[k].x, to->spots[found].x);
    if (distance > builder->extent.tolerance)
      SF_RAISE(
          builder->error, SF_BAD_INPUT, place,
          "the faces %cmin and %cmax do not match: the node at [%.9g, %.9g, %.9g] has no partner, and the "
          "nearest, at [%.9g, %.9g, %.9g], is a distance of %.3g out of line; mesh both faces alike, to "
          "within %.3g",
          'x' + axis, 'x' + axis, x[0], x[1], x[2], y[0], y[1], y[2], distance, builder->extent.tolerance);
    if (sf_seed_tree_nearest(&from->tree, to->spots[found].x) != k)
      SF_RAISE(builder->error, SF_BAD_INPUT, place,
               "two nodes lie at [%.9g, %.9g, %.9g], on a face of the periodic cell; merge them", x[0], x[1],
               x[2]);
    partner[from->nodes[k]] = to->nodes[found];
  }
  return SF_OK;
}

static bool face_is_on_side(const sf_builder *builder, const int nodes[], const sf_face *face, int axis,
                            bool high) {
  for (int k = 0; k < face->node_count; k++)
    if (!is_on_side(builder, nodes[face->nodes[k]], axis, high)) return false;
  return true;
}

/* Gives each corner of a face on a side a mark that depends on all of them, by their nodes on the low side.
 * The marks of the two sides cancel where their faces are the same. Returns the number of faces. */
static int mark_faces(const sf_builder *builder, int axis, bool high, const int partner[], uint64_t marks[]) {
  const sf_mesh *mesh = &builder->model->mesh;
  int count = 0;
  for (int e = 0; e < mesh->element_count; e++)
    for (int f = 0; f < mesh->types[e]->face_count; f++) {
      const sf_face *face = &mesh->types[e]->faces[f];
      const int *nodes = mesh->connectivity + mesh->first[e];
      if (!face_is_on_side(builder, nodes, face, axis, high)) continue;
      int corners[SF_MAX_FACE_NODES] = {0};
      uint64_t mark = 1;
      for (int k = 0; k < face->corner_count; k++) {
        corners[k] = high ? partner[nodes[face->nodes[k]]] : nodes[face->nodes[k]];
        mark *= 2 * (uint64_t)corners[k] + 3;
      }
      for (int k = 0; k < face->corner_count; k++) marks[corners[k]] += high ? mark : -mark;
      count++;
    }
  return count;
}

static sf_status check_box(const sf_builder *builder, int axis, const int same[], uint64_t marks[]) {
  for (int high = 0; high < 2; high++)
    if (mark_faces(builder, axis, high, same, marks) == 0)
      SF_RAISE(builder->error, SF_BAD_INPUT, builder->input->mesh.periodic_place,
               "the mesh has no flat face at %c = %g; a periodic cell is a box with its edges along the "
               "axes, or a shape whose copies along them fill space node for node",
               'x' + axis, level_of(builder, axis, high));
  return SF_OK;
}

static sf_status notice_unlike_faces(sf_builder *builder, int axis, const side *low, const int partner[],
                                     uint64_t marks[]) {
  for (int k = 0; k < low->count; k++) marks[low->nodes[k]] = 0;
  for (int high = 0; high < 2; high++) mark_faces(builder, axis, high, partner, marks);
  for (int k = 0; k < low->count; k++) {
    const double *x = builder->model->mesh.x[low->nodes[k]];
    if (marks[low->nodes[k]] != 0)
      return sf_notice(builder, builder->input->mesh.periodic_place,
                       "the nodes of %cmin and %cmax match, but are joined into different faces, as at [%g, "
                       "%g, %g]; the cell is periodic only at the nodes, which disturbs the stress nearby",
                       'x' + axis, 'x' + axis, x[0], x[1], x[2]);
  }
  return SF_OK;
}

static sf_status tie_axis(sf_builder *builder, int axis, int partner[], uint64_t marks[]) {
  side low = {0}, high = {0};
  SF_TRY(collect_side(builder, axis, false, &low));
  SF_TRY(collect_side(builder, axis, true, &high));
  SF_TRY(match(builder, axis, &high, &low, partner));
  SF_TRY(match(builder, axis, &low, &high, partner));
  int *image = builder->model->image;
  for (int n = 0; n < builder->model->mesh.node_count; n++)
    if (is_on_side(builder, image[n], axis, true)) image[n] = partner[image[n]];
  return notice_unlike_faces(builder, axis, &low, partner, marks);
}

/* Pieces may hang together across the sides, as those of a fibre or a strut do. */
static sf_status check_joined(sf_builder *builder) {
  const sf_mesh *mesh = &builder->model->mesh;
  const int *piece = builder->pieces.of_node;
  int *parent = NULL;
  SF_NEW(&builder->scratch, parent, builder->pieces.count, builder->error);
  for (int p = 0; p < builder->pieces.count; p++) parent[p] = p;
  for (int n = 0; n < mesh->node_count; n++) {
    const int root = sf_root_of(parent, piece[builder->model->image[n]]);
    parent[sf_root_of(parent, piece[n])] = root;
  }
  for (int e = 1; e < mesh->element_count; e++)
    if (sf_root_of(parent, piece[mesh->connectivity[mesh->first[e]]]) !=
        sf_root_of(parent, piece[mesh->connectivity[0]]))
      SF_RAISE(
          builder->error, SF_BAD_INPUT, builder->input->mesh.periodic_place,
          "nothing joins %s to %s, so one is free to move; merge the nodes between the pieces of the cell",
          sf_mesh_element_label(mesh, e).text, sf_mesh_element_label(mesh, 0).text);
  return SF_OK;
}

static double volume_of(const sf_extent *box) {
  return (box->high[0] - box->low[0]) * (box->high[1] - box->low[1]) * (box->high[2] - box->low[2]);
}

static sf_status tie_flat_sides(sf_builder *builder) {
  sf_model *model = builder->model;
  int *partner = NULL;
  uint64_t *marks = NULL;
  SF_NEW(&builder->scratch, partner, model->mesh.node_count, builder->error);
  SF_NEW(&builder->scratch, marks, model->mesh.node_count, builder->error);
  for (int n = 0; n < model->mesh.node_count; n++) model->image[n] = n;
  for (int axis = 0; axis < 3; axis++) SF_TRY(check_box(builder, axis, model->image, marks));
  for (int axis = 0; axis < 3; axis++) SF_TRY(tie_axis(builder, axis, partner, marks));
  return SF_OK;
}

/* A mesh that does not fill its box has pores, or sides that are not flat. Unless the file hints at the
 * second, the first is tried first, and its fault is the one to tell. */
static sf_status find_images(sf_builder *builder) {
  sf_model *model = builder->model;
  SF_NEW(&model->arena, model->image, model->mesh.node_count, builder->error);
  if (model->mesh.volume > (1 - 1e-6) * volume_of(&builder->extent)) return tie_flat_sides(builder);
  if (sf_states_periods(&builder->file)) return sf_tie_interlocking(builder);
  const sf_status status = tie_flat_sides(builder);
  if (status != SF_BAD_INPUT) return status;
  sf_error *error = builder->error, unheard = {0};
  builder->error = &unheard;
  const bool interlocks = sf_tie_interlocking(builder) == SF_OK;
  builder->error = error;
  if (!interlocks) return status;
  *error = (sf_error){0};
  return SF_OK;
}

sf_status sf_tie_periodic(sf_builder *builder) {
  sf_model *model = builder->model;
  if (model->mesh.box) {
    model->mesh.box->is_periodic = true;
  } else {
    SF_TRY(find_images(builder));
    SF_TRY(check_joined(builder));
  }
  model->cell_volume = volume_of(&builder->extent);
  model->cell_size = cbrt(model->cell_volume);
  return SF_OK;
}

static bool is_within(const sf_extent *cell, const double x[3]) {
  for (int i = 0; i < 3; i++)
    if (x[i] < cell->low[i] || x[i] > cell->high[i]) return false;
  return true;
}

/* Within the cell only the nearer sides matter, since a seed beyond a further one has a closer copy. */
int sf_nearest_periodic_seed(const sf_extent *cell, const sf_seed_tree *tree, const sf_seed seeds[],
                             const double x[3]) {
  static const int steps[] = {0, 1, -1, 2, -2};
  const int span = is_within(cell, x) && is_within(cell, tree->low) && is_within(cell, tree->high) ? 2 : 5;
  int nearest = 0;
  double least = INFINITY;
  for (int copy = 0; copy < span * span * span; copy++) {
    double moved[3];
    for (int i = 0, rest = copy; i < 3; i++, rest /= span) {
      const double period = cell->high[i] - cell->low[i];
      moved[i] = x[i] + steps[rest % span] * (x[i] - cell->low[i] < period / 2 ? period : -period);
    }
    const int seed = sf_seed_tree_nearest_within(tree, moved, 1.001 * least); /* with room for ties */
    if (seed < 0) continue;
    const double distance = distance_between(moved, seeds[seed].x);
    if (distance >= least) continue;
    least = distance;
    nearest = seed;
  }
  return nearest;
}
