/* Each node sums the points around it, grain by grain. An element adds up the sums of its corners, and fits
 * a linear Fp to them by least squares. Inside a regular mesh that is the gradient of the nodal means.
 * Unlike that, it is exact for a linear Fp at surfaces and grain boundaries too, and in any mesh.
 *
 * A finer mesh finds ever finer structure in a grain, so the mean density would grow without end. Passing the
 * sums on from node to node widens the fit to a fixed share of the grain. */
#include "mechanics/state/nye.h"

#include "base/list.h"
#include "materials/options/distortion.h"
#include "mechanics/aggregate.h"

/* In a direction in which the points' variance is less than this share of that of the element's corners, they
 * lie in one layer and say nothing of the gradient. Two Gauss points have 1/3. */
static const double least_spread = 0.02;

/* Of the variation within an element, beside that between the elements' means. In linear elements most of it
 * is parasitic shear, whose slope does not fall with their size; so it decides only across a single layer. */
static const double weight_within = 0.003;

/* Weighted sums over points, with x measured from a node: of 1, x, x⊗x, Fp and Fp⊗x. */
enum { MOMENTS = 1 + 3 + 9 + 9 + 27 };
typedef union {
  struct {
    double weight, x[3], xx[3][3], Fp[9], Fp_x[9][3];
  };
  double all[MOMENTS];
} moments;

/* One grain at one node. A node's sites form a list, in the same order on every rank. */
typedef struct {
  int grain, next;
} site;

struct sf_nye {
  int *first;          /* site of each node, or -1 */
  SF_LIST(site) sites; /* where nodes are tied, the image's site gathers the others' */
  moments *sums;       /* of each site */
  moments *earlier;    /* the sums before a pass */
  double *passes;      /* of each grain; the last may be a partial one */
  double most_passes;
  int pass;          /* under way */
  int most_grains;   /* at any node of any rank */
  moments *exchange; /* of each node, where there are ranks */
};

static sf_status add_site(sf_nye *self, int node, int grain, sf_arena *arena, sf_error *error) {
  if (node < 0) return SF_OK;
  for (int s = self->first[node]; s >= 0; s = self->sites.items[s].next)
    if (self->sites.items[s].grain == grain) return SF_OK;
  SF_APPEND(arena, self->sites, ((site){grain, self->first[node]}), error);
  self->first[node] = self->sites.count - 1;
  return SF_OK;
}

/* From the whole model, so that ranks agree on the grains at a node that they share. */
static sf_status find_sites(sf_nye *self, const sf_model *model, sf_arena *arena, sf_error *error) {
  const sf_model *whole = sf_whole_model(model);
  SF_NEW(arena, self->first, model->mesh.node_count, error);
  for (int node = 0; node < model->mesh.node_count; node++) self->first[node] = -1;
  for (int e = 0; e < whole->mesh.element_count; e++) {
    if (!sf_has(&whole->materials[sf_material_index(whole, e)], SF_GND)) continue;
    const int *nodes = SF_NODES_OF(&whole->mesh, e), grain = whole->element_grain[e];
    for (int a = 0; a < sf_type_of(&whole->mesh, e)->corner_count; a++) {
      SF_TRY(add_site(self, sf_local_node(model, nodes[a]), grain, arena, error));
      if (sf_is_tied(whole))
        SF_TRY(add_site(self, sf_local_node(model, sf_image_of(whole, nodes[a])), grain, arena, error));
    }
  }
  return SF_OK;
}

/* Whether all corners lie in two planes across that axis. */
static bool is_one_layer(const sf_mesh *mesh, int axis) {
  const double tolerance = 1e-6 * cbrt(mesh->volume / mesh->element_count),
               first = SF_POSITION(mesh, SF_NODES_OF(mesh, 0)[0])[axis];
  double second = first;
  for (int e = 0; e < mesh->element_count; e++)
    for (int a = 0; a < sf_type_of(mesh, e)->corner_count; a++) {
      const double x = SF_POSITION(mesh, SF_NODES_OF(mesh, e)[a])[axis];
      if (fabs(x - first) <= tolerance || fabs(x - second) <= tolerance) continue;
      if (second != first) return false;
      second = x;
    }
  return true;
}

/* The fit's weights have a variance of h²/2 in bricks of size h, and each pass adds as much. Tetrahedra and
 * wedges reach further for their volume, and so count for less than a brick. */
static sf_status count_passes(sf_nye *self, const sf_model *whole, sf_arena *arena, sf_error *error) {
  int *grain_counts, dimensions = 3;
  SF_NEW(arena, self->passes, whole->grain_count, error);
  SF_NEW(arena, grain_counts, whole->material_count, error);
  for (int axis = 0; axis < 3 && dimensions > 1; axis++) dimensions -= is_one_layer(&whole->mesh, axis);
  for (int e = 0; e < whole->mesh.element_count; e++)
    self->passes[whole->element_grain[e]] += pow(sf_type_of(&whole->mesh, e)->corner_count / 8.0, 1.5);
  for (int g = 0; g < whole->grain_count; g++) grain_counts[whole->grain_material[g]] += self->passes[g] > 0;
  for (int g = 0; g < whole->grain_count; g++) {
    const sf_material *material = &whole->materials[whole->grain_material[g]];
    const bool is_smoothed = sf_has(material, SF_GND) && grain_counts[whole->grain_material[g]] > 1;
    const double share = is_smoothed ? material->choices[SF_GND].values[SF_GND_SMOOTHING][0] : 0;
    self->passes[g] = 2 * pow(share * pow(self->passes[g], 1.0 / dimensions), 2) - 1;
    self->most_passes = fmax(self->most_passes, self->passes[g]);
  }
  return SF_OK;
}

sf_status sf_nye_create(const sf_model *model, sf_arena *arena, sf_nye **result, sf_error *error) {
  sf_nye *self;
  SF_NEW(arena, self, 1, error);
  SF_TRY(find_sites(self, model, arena, error));
  SF_NEW(arena, self->sums, self->sites.count, error);
  SF_TRY(count_passes(self, sf_whole_model(model), arena, error));
  if (self->most_passes > 0) SF_NEW(arena, self->earlier, self->sites.count, error);
  if (sf_comm_of(model)) SF_NEW(arena, self->exchange, model->mesh.node_count, error);
  for (int node = 0; node < model->mesh.node_count; node++) {
    int count = 0;
    for (int s = self->first[node]; s >= 0; s = self->sites.items[s].next) count++;
    if (count > self->most_grains) self->most_grains = count;
  }
  *result = self;
  return SF_OK;
}

static int site_of(const sf_nye *self, int node, int grain) {
  int s = self->first[node];
  while (self->sites.items[s].grain != grain) s = self->sites.items[s].next;
  return s;
}

static moments *sums_at(const sf_nye *self, int node, int grain) {
  return &self->sums[site_of(self, node, grain)];
}

static int image_of(const sf_model *model, int node) {
  return model->image ? model->image[node] : node;
}

/* Adds sums whose origin is at `from` to sums whose origin is at `to`. */
static void add_moved(const moments *more, const double from[3], const double to[3], moments *sums) {
  const double d[3] = {from[0] - to[0], from[1] - to[1], from[2] - to[2]};
  for (int k = 0; k < MOMENTS; k++) sums->all[k] += more->all[k];
  for (int i = 0; i < 3; i++) {
    sums->x[i] += more->weight * d[i];
    for (int j = 0; j < 3; j++)
      sums->xx[i][j] += d[i] * more->x[j] + (more->x[i] + more->weight * d[i]) * d[j];
    for (int k = 0; k < 9; k++) sums->Fp_x[k][i] += more->Fp[k] * d[i];
  }
}

/* Every element weighs 1, so that large neighbours do not outvote small ones. */
static moments weighed(const moments *points) {
  moments scaled, mean = {.weight = 1}, sums = {0};
  for (int k = 0; k < MOMENTS; k++) scaled.all[k] = points->all[k] / points->weight;
  memcpy(mean.Fp, scaled.Fp, sizeof mean.Fp);
  add_moved(&mean, scaled.x, (double[3]){0}, &sums);
  for (int k = 0; k < MOMENTS; k++) sums.all[k] += weight_within * (scaled.all[k] - sums.all[k]);
  return sums;
}

static void scatter_group(const sf_body *body, int g, void *context) {
  const sf_group *group = &body->groups[g];
  const sf_mesh *mesh = &body->model->mesh;
  const sf_element_type *type = group->elements.shapes->type;
  if (!sf_has(group->material, SF_GND)) return;
  moments own[SF_LANES] = {0};
  for (int q = 0; q < type->point_count; q++) {
    double xi[3], N[SF_MAX_NODES], dN[SF_MAX_NODES][3];
    const double weight = type->quadrature(q, xi);
    type->shape(xi, N, dN);
    for (int lane = 0; lane < group->count; lane++) {
      const int *nodes = group->elements.nodes[lane];
      const sf_matrix Fp = sf_plastic_distortion(group->material, sf_group_batch(body, group, q).state, lane);
      moments point = {.weight = weight};
      double x[3] = {0};
      for (int k = 0; k < 9; k++) point.Fp[k] = weight * Fp.m[k / 3][k % 3];
      for (int a = 0; a < type->node_count; a++)
        for (int i = 0; i < 3; i++) x[i] += N[a] * (mesh->x[nodes[a]][i] - mesh->x[nodes[0]][i]);
      add_moved(&point, x, (double[3]){0}, &own[lane]);
    }
  }
  for (int lane = 0; lane < group->count; lane++) {
    const int *nodes = group->elements.nodes[lane], grain = body->model->element_grain[group->members[lane]];
    own[lane] = weighed(&own[lane]);
    for (int a = 0; a < type->corner_count; a++)
      add_moved(&own[lane], mesh->x[nodes[0]], mesh->x[nodes[a]], sums_at(context, nodes[a], grain));
  }
}

/* Each element hands the mean of its corners' sums back to them; a partial pass leaves them some of their
 * own. */
static void pass_on(const sf_body *body, int g, void *context) {
  const sf_nye *self = context;
  const sf_model *model = body->model;
  const sf_group *group = &body->groups[g];
  const int corners = group->elements.shapes->type->corner_count;
  for (int lane = 0; lane < group->count && sf_has(group->material, SF_GND); lane++) {
    const int *nodes = group->elements.nodes[lane], grain = model->element_grain[group->members[lane]];
    const double share = fmax(0, fmin(1, self->passes[grain] - self->pass));
    const moments *earlier[SF_MAX_NODES];
    moments mean = {0};
    for (int a = 0; a < corners; a++) {
      earlier[a] = &self->earlier[site_of(self, image_of(model, nodes[a]), grain)];
      if (share > 0) add_moved(earlier[a], model->mesh.x[nodes[a]], model->mesh.x[nodes[0]], &mean);
    }
    const double scale = share > 0 ? share / mean.weight : 0;
    for (int k = 0; k < MOMENTS; k++) mean.all[k] *= scale;
    for (int a = 0; a < corners; a++) {
      moments *sums = sums_at(self, nodes[a], grain);
      const double kept = (1 - share) / earlier[a]->weight;
      if (share > 0) add_moved(&mean, model->mesh.x[nodes[0]], model->mesh.x[nodes[a]], sums);
      for (int k = 0; k < MOMENTS && share < 1; k++) sums->all[k] += kept * earlier[a]->all[k];
    }
  }
}

/* Sums are measured from their own nodes, so they hold as they are a period further on. */
static void fold_ties(const sf_nye *self, const sf_model *model) {
  for (int node = 0; model->image && node < model->mesh.node_count; node++)
    for (int s = self->first[node]; s >= 0 && model->image[node] != node; s = self->sites.items[s].next) {
      moments *image = sums_at(self, model->image[node], self->sites.items[s].grain);
      for (int k = 0; k < MOMENTS; k++) image->all[k] += self->sums[s].all[k];
    }
}

/* -1 if the node has too few. */
static int nth_site(const sf_nye *self, int node, int n) {
  int s = self->first[node];
  for (; s >= 0 && n > 0; n--) s = self->sites.items[s].next;
  return s;
}

/* The first grain of every node, then the second, and so on. */
static void sum_over_ranks(const sf_nye *self, const sf_layout *nodes) {
  const int rounds = (int)sf_comm_max(nodes->comm, self->most_grains);
  for (int n = 0; n < rounds; n++) {
    for (int node = 0; node < nodes->count; node++) {
      const int s = nth_site(self, node, n);
      self->exchange[node] = s < 0 ? (moments){0} : self->sums[s];
    }
    sf_layout_sum(nodes, MOMENTS, (double *)self->exchange);
    for (int node = 0; node < nodes->count; node++) {
      const int s = nth_site(self, node, n);
      if (s >= 0) self->sums[s] = self->exchange[node];
    }
  }
}

static sf_matrix covariance_of(const moments *sums) {
  sf_matrix covariance;
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++)
      covariance.m[i][j] = (sums->xx[i][j] - sums->x[i] * sums->x[j] / sums->weight) / sums->weight;
  return covariance;
}

/* W with Wᵀ a W = I, but with zero columns for the eigenvalues up to `least`. */
static sf_matrix whitening(sf_matrix a, double least) {
  double values[3];
  sf_matrix W;
  sf_eigen(a, values, &W);
  for (int j = 0; j < 3; j++)
    for (int i = 0; i < 3; i++) W.m[i][j] *= values[j] > least ? 1 / sqrt(values[j]) : 0;
  return W;
}

/* The pseudo-inverse of the points' covariance, judged in axes in which the element is as wide as long. */
static sf_matrix inverse_spread(const moments *points, const moments *corners, double least) {
  const sf_matrix shape = whitening(covariance_of(corners), 0);
  const sf_matrix spread = sf_product(sf_transpose(shape), sf_product(covariance_of(points), shape));
  const sf_matrix W = sf_product(shape, whitening(spread, least));
  return sf_product(W, sf_transpose(W));
}

double sf_nye_norm(const sf_nye *self, const sf_model *model, int element) {
  const sf_mesh *mesh = &model->mesh;
  const int *nodes = sf_element_nodes(mesh, element), grain = model->element_grain[element];
  moments points = {0}, corners = {0};
  for (int a = 0; a < mesh->types[element]->corner_count; a++) {
    const moments *sums = sums_at(self, image_of(model, nodes[a]), grain);
    add_moved(sums, mesh->x[nodes[a]], mesh->x[nodes[0]], &points);
    add_moved(&(moments){.weight = 1}, mesh->x[nodes[a]], mesh->x[nodes[0]], &corners);
  }
  const double least = least_spread * (mesh->types[element]->point_count > 1 ? weight_within : 1);
  const sf_matrix inverse = inverse_spread(&points, &corners, least);
  double gradient[9][3], square = 0;
  for (int k = 0; k < 9; k++) {
    double with_x[3];
    for (int i = 0; i < 3; i++)
      with_x[i] = (points.Fp_x[k][i] - points.Fp[k] * points.x[i] / points.weight) / points.weight;
    sf_apply(inverse, with_x, gradient[k]);
  }
  for (int k = 0; k < 9; k++) {
    const int i = k / 3, j = k % 3, next = (j + 1) % 3;
    const double curl = gradient[3 * i + j][next] - gradient[3 * i + next][j];
    square += curl * curl;
  }
  return sqrt(square);
}

static void sum_at_nodes(sf_nye *self, const sf_body *body,
                         void (*visit)(const sf_body *body, int group, void *context)) {
  const sf_layout nodes = sf_node_layout(body->model);
  memset(self->sums, 0, (size_t)self->sites.count * sizeof *self->sums);
  sf_visit_by_colour(body, visit, self);
  fold_ties(self, body->model);
  if (nodes.comm) sum_over_ranks(self, &nodes);
}

void sf_nye_update(sf_nye *self, const sf_body *body) {
  sum_at_nodes(self, body, scatter_group);
  for (self->pass = 0; self->pass < self->most_passes; self->pass++) {
    moments *latest = self->sums;
    self->sums = self->earlier;
    self->earlier = latest;
    sum_at_nodes(self, body, pass_on);
  }
}
