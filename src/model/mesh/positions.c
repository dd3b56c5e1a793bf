/* Picking by position: the node nearest a point, nodes on a plane or in a box, and elements in a box or a
 * sphere. */
#include <math.h>
#include <string.h>

#include "base/integers.h"
#include "model/builder.h"

/* The distance from x to a box, which may be a point. */
static double distance_to(const double x[3], const double low[3], const double high[3]) {
  double gap[3];
  for (int i = 0; i < 3; i++) gap[i] = fmax(0, fmax(low[i] - x[i], x[i] - high[i]));
  return sqrt(sf_dot(gap, gap));
}

/* The nodes from the last planes below `low` to the first above `high`, which include the nearest. */
static int nodes_around(const sf_voxel_box *box, const double low[3], const double high[3], int found[]) {
  int from[3] = {0}, to[3], count = 0;
  for (int i = 0; i < 3; i++) {
    while (from[i] < box->counts[i] && box->levels[i][from[i] + 1] < low[i]) from[i]++;
    for (to[i] = from[i]; to[i] < box->counts[i] && box->levels[i][to[i]] <= high[i];) to[i]++;
  }
  for (int k = from[2]; k <= to[2]; k++)
    for (int j = from[1]; j <= to[1]; j++)
      for (int i = from[0]; i <= to[0]; i++) found[count++] = sf_box_node(box, (int[]){i, j, k});
  return count;
}

/* Puts in finder.found all nodes within `reach` of a box, and perhaps others. */
static int find_candidates(const sf_builder *builder, const double low[3], const double high[3],
                           double reach) {
  const sf_node_finder *finder = &builder->finder;
  if (builder->model->mesh.box) return nodes_around(builder->model->mesh.box, low, high, finder->found);
  if (!finder->tree.points || !isfinite(reach)) {
    for (int n = 0; n < builder->model->mesh.node_count; n++) finder->found[n] = n;
    return builder->model->mesh.node_count;
  }
  double from[3], to[3];
  for (int i = 0; i < 3; i++) {
    from[i] = low[i] - 1.001 * reach;
    to[i] = high[i] + 1.001 * reach;
  }
  return sf_seed_tree_in_box(&finder->tree, from, to, finder->found);
}

/* Building the k-d tree costs as much as many linear searches, so the first searches do without it. */
static sf_status count_search(sf_builder *builder) {
  enum { PLAIN_SEARCHES = 50 };
  const sf_mesh *mesh = &builder->model->mesh;
  if (mesh->box || builder->finder.searches++ != PLAIN_SEARCHES) return SF_OK;
  return sf_point_tree_build(&builder->scratch, (const double(*)[3])mesh->x, mesh->node_count,
                             &builder->finder.tree, builder->error);
}

/* The first of those that are equally near. One must lie within `reach`. */
static int nearest_node(const sf_builder *builder, const double low[3], const double high[3], double reach) {
  int nearest = 0;
  double least = INFINITY;
  for (int k = find_candidates(builder, low, high, reach) - 1; k >= 0; k--) {
    const int n = builder->finder.found[k];
    const double distance = distance_to(SF_POSITION(&builder->model->mesh, n), low, high);
    if (distance > least || (distance == least && n > nearest)) continue;
    least = distance;
    nearest = n;
  }
  return nearest;
}

static sf_status measure_edges(sf_builder *builder) {
  const sf_mesh *mesh = &builder->model->mesh;
  double *most = NULL;
  SF_NEW(&builder->scratch, most, mesh->node_count, builder->error);
  for (int e = 0; e < mesh->element_count; e++) {
    double shortest = 0, longest = 0;
    sf_mesh_edge_range(mesh, e, &shortest, &longest);
    for (int k = mesh->first[e]; k < mesh->first[e + 1]; k++)
      most[mesh->connectivity[k]] = fmax(most[mesh->connectivity[k]], longest);
  }
  builder->finder.longest_edges = most;
  return SF_OK;
}

static double longest_edge_at(const sf_builder *builder, int node) {
  const sf_voxel_box *box = builder->model->mesh.box;
  if (!box) return builder->finder.longest_edges[node];
  int index[3];
  double longest = 0;
  sf_box_node_index(box, node, index);
  for (int i = 0; i < 3; i++)
    for (int k = index[i] - (index[i] > 0); k <= index[i] && k < box->counts[i]; k++)
      longest = fmax(longest, box->levels[i][k + 1] - box->levels[i][k]);
  return longest;
}

sf_status sf_select_nearest(sf_builder *builder, const sf_selection *selection, sf_set *set) {
  const sf_mesh *mesh = &builder->model->mesh;
  const sf_node_finder *finder = &builder->finder;
  const double *at = selection->at;
  SF_TRY(count_search(builder));
  const int guess = finder->tree.points ? sf_seed_tree_nearest(&finder->tree, at) : 0;
  const int node = nearest_node(builder, at, at, distance_to(SF_POSITION(mesh, guess), at, at));
  const double *x = SF_POSITION(mesh, node), distance = distance_to(x, at, at);
  set->count = 1;
  SF_NEW(&builder->model->arena, set->members, 1, builder->error);
  set->members[0] = node;
  if (distance <= builder->extent.tolerance) return SF_OK;
  if (!finder->longest_edges && !mesh->box) SF_TRY(measure_edges(builder));
  if (distance > longest_edge_at(builder, node) / 2)
    SF_RAISE(builder->error, SF_BAD_INPUT, selection->place,
             "no node is near [%g, %g, %g]; the nearest is at [%g, %g, %g]", at[0], at[1], at[2], x[0], x[1],
             x[2]);
  return sf_notice(builder, selection->place,
                   "no node is exactly at [%g, %g, %g]; the one at [%g, %g, %g] is used", at[0], at[1], at[2],
                   x[0], x[1], x[2]);
}

sf_status sf_keep_found_nodes(sf_builder *builder, int count, sf_set *set) {
  SF_NEW(&builder->model->arena, set->members, count, builder->error);
  memcpy(set->members, builder->finder.found, (size_t)count * sizeof *set->members);
  sf_sort_indices(set->members, set->count = count);
  return SF_OK;
}

sf_status sf_select_within(sf_builder *builder, const sf_selection *selection, sf_set *set) {
  const sf_mesh *mesh = &builder->model->mesh;
  int *found = builder->finder.found, count = 0;
  SF_TRY(count_search(builder));
  const int candidates = find_candidates(builder, selection->low, selection->high, builder->extent.tolerance);
  for (int k = 0; k < candidates; k++)
    if (distance_to(SF_POSITION(mesh, found[k]), selection->low, selection->high) <=
        builder->extent.tolerance)
      found[count++] = found[k];
  if (count > 0) return sf_keep_found_nodes(builder, count, set);
  const double *x = SF_POSITION(mesh, nearest_node(builder, selection->low, selection->high, INFINITY));
  SF_RAISE(builder->error, SF_BAD_INPUT, selection->place,
           "no node lies on this plane or in this box; the nearest is at [%.9g, %.9g, %.9g]", x[0], x[1],
           x[2]);
}

/* With `cell`, the sphere is repeated in the neighbouring cells. */
static double distance_to_solid(const double x[3], const sf_element_selection *solid, const sf_extent *cell) {
  if (solid->kind == SF_ELEMENTS_IN_BOX) return distance_to(x, solid->low, solid->high);
  double gap[3];
  for (int i = 0; i < 3; i++) {
    gap[i] = x[i] - solid->centre[i];
    if (cell) gap[i] -= (cell->high[i] - cell->low[i]) * rint(gap[i] / (cell->high[i] - cell->low[i]));
  }
  return sqrt(sf_dot(gap, gap)) - solid->radius;
}

static sf_status find_centroids(sf_builder *builder) {
  sf_set all = {.count = builder->model->mesh.element_count};
  SF_NEW(&builder->scratch, all.members, all.count, builder->error);
  SF_NEW(&builder->scratch, builder->centroids, all.count, builder->error);
  for (int e = 0; e < all.count; e++) all.members[e] = e;
  sf_mesh_centroids(&builder->model->mesh, &all, builder->centroids);
  return SF_OK;
}

static const double *centroid_of(const sf_builder *builder, int element, double room[3]) {
  const sf_voxel_box *box = builder->model->mesh.box;
  if (!box) return builder->centroids[element];
  int index[3];
  sf_box_element_index(box, element, index);
  for (int i = 0; i < 3; i++) room[i] = (box->levels[i][index[i]] + box->levels[i][index[i] + 1]) / 2;
  return room;
}

sf_status sf_select_inside(sf_builder *builder, const sf_element_selection *selection, sf_set *set) {
  if (!builder->centroids && !builder->model->mesh.box) SF_TRY(find_centroids(builder));
  const sf_extent *extent = &builder->extent;
  /* A sphere that misses the cell altogether is a mistake, as of units. */
  const bool wraps =
      builder->input->mesh.is_periodic &&
      distance_to(selection->centre, builder->bounds.low, builder->bounds.high) < selection->radius;
  SF_LIST(int) inside = {0};
  int nearest = 0;
  double least = INFINITY, room[3];
  for (int e = 0; e < builder->model->mesh.element_count; e++) {
    const double distance =
        distance_to_solid(centroid_of(builder, e, room), selection, wraps ? extent : NULL);
    if (distance <= extent->tolerance) SF_APPEND(&builder->scratch, inside, e, builder->error);
    if (distance >= least) continue;
    least = distance;
    nearest = e;
  }
  *set = (sf_set){.count = inside.count, .members = inside.items};
  if (set->count > 0) return SF_OK;
  const double *x = centroid_of(builder, nearest, room);
  SF_RAISE(builder->error, SF_BAD_INPUT, selection->place,
           "no element has its centroid in this %s; the nearest is at [%g, %g, %g]",
           selection->kind == SF_ELEMENTS_IN_BOX ? "box" : "sphere", x[0], x[1], x[2]);
}
