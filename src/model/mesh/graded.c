/* Block, pillar and disc. Each stacks layers of one round plan: a polygon of quadrilaterals inside rings.
 * Under a block or a pillar the stack is a core, and shells that grow outwards wrap its side and its bottom.
 */
#include <math.h>

#include "input/limits.h"
#include "model/builder.h"

/* How far the polygon is bent to its circle, and how far the core's lower edge is drawn in. Both share an
 * angle more evenly among the three elements that meet there. */
static const double ROUNDNESS = 0.6, CHAMFER = 0.15;

/* Counts are of elements. Sites are the places where a node may stand, `order` to an element. */
typedef struct {
  const sf_mesh_spec *spec;
  int order;
  int sides, span;           /* the polygon is `sides` kites of span × span */
  int kites, around;         /* those that are meshed */
  int rings, cells;          /* of the plan */
  int layers, core_layers;   /* the core's are the lowest */
  int shells;                /* round the core */
  double polygon;            /* the radius of its corners, where that of the plan is 1 */
  double radius, depth;      /* of the core, or of a disc */
  double (*plan)[2];         /* of each site of the plan */
  struct site *site_of_node; /* filled as the nodes are made */
} stack;

/* Levels count up from the bottom of the core, and shells out from its surface. */
typedef struct site {
  int plan, level, shell;
} site;

/* A kite's i runs along its first spoke, and j along its second, which belongs to the next kite. */
static int kite_site(const stack *s, int kite, int i, int j) {
  const int last = s->order * s->span;
  if (i > 0) return 1 + (kite * last + i - 1) * (last + 1) + j;
  return j == 0 ? 0 : 1 + ((kite + 1) % s->sides * last + j - 1) * (last + 1);
}

/* Ring 0 is the edge of the polygon. */
static int ring_site(const stack *s, int ring, int turn) {
  const int last = s->order * s->span, whole = 2 * s->sides * last, along = turn % (2 * last);
  if (ring > 0) return 1 + s->sides * last * (last + 1) + (ring - 1) * whole + turn % whole;
  const int kite = turn % whole / (2 * last);
  return along <= last ? kite_site(s, kite, last, along) : kite_site(s, kite, 2 * last - along, last);
}

static int cell_site(const stack *s, int cell, int u, int v) {
  const int in_kite = s->span * s->span, outside = cell - s->kites * in_kite, order = s->order;
  if (outside >= 0) return ring_site(s, outside / s->around * order + u, outside % s->around * order + v);
  return kite_site(s, cell / in_kite, cell % s->span * order + u, cell % in_kite / s->span * order + v);
}

/* The kite's corners are the axis, the middles of two sides and the corner between them. */
static void place_in_kite(const stack *s, int kite, int i, int j, double x[2]) {
  const int last = s->order * s->span, reach = i > j ? i : j;
  const double u = (double)i / last, v = (double)j / last, side = cos(SF_PI / s->sides);
  const double weights[3] = {side * u * (1 - v), u * v, side * v * (1 - u)};
  const double bend = ROUNDNESS * reach * reach / ((double)last * last);
  double direction[2];
  sf_direction_at((2L * kite + 1) * reach + j - i, 2L * s->sides * reach, direction);
  for (int k = 0; k < 2; k++) x[k] = s->polygon * bend * reach / last * direction[k];
  for (int c = 0; c < 3; c++) {
    sf_direction_at(2 * kite + c, 2L * s->sides, direction);
    for (int k = 0; k < 2; k++) x[k] += s->polygon * (1 - bend) * weights[c] * direction[k];
  }
}

/* The first ring leads from the polygon to a circle. */
static void place_in_ring(const stack *s, int ring, int turn, double x[2]) {
  const int reach = ring > s->order ? ring : s->order;
  const double radius = 1 - (1 - s->polygon) * (s->order * s->rings - reach) / (s->order * s->rings);
  sf_direction_at(turn, 2L * s->sides * s->span * s->order, x);
  for (int k = 0; k < 2; k++)
    x[k] = ring < reach ? (radius * x[k] + s->plan[ring_site(s, 0, turn)][k]) / 2 : radius * x[k];
}

static sf_status make_plan(stack *s, sf_arena *scratch, sf_error *error) {
  const int last = s->order * s->span;
  SF_NEW(scratch, s->plan, ring_site(s, s->order * s->rings + 1, 0), error);
  for (int kite = 0; kite < s->sides; kite++)
    for (int i = 1; i <= last; i++)
      for (int j = 0; j <= last; j++) place_in_kite(s, kite, i, j, s->plan[kite_site(s, kite, i, j)]);
  for (int ring = 1; ring <= s->order * s->rings; ring++)
    for (int turn = 0; turn < 2 * s->sides * last; turn++)
      place_in_ring(s, ring, turn, s->plan[ring_site(s, ring, turn)]);
  return SF_OK;
}

/* The part of the way from the core to the outside. A mid-side node is halfway through its shell. */
static double shell_fraction(const stack *s, int shell) {
  const int inner = shell / s->order, outer = (shell + s->order - 1) / s->order;
  const double growth = s->spec->growth;
  return ((pow(growth, inner) + pow(growth, outer)) / 2 - 1) / (pow(growth, s->shells) - 1);
}

static void position(const stack *s, site at, double x[3]) {
  const sf_mesh_spec *spec = s->spec;
  const double *plan = s->plan[at.plan];
  const int core_top = s->order * s->core_layers;
  double radius = 0;
  if (s->shells && at.level <= core_top) {
    const double z = (double)at.level / core_top - 1, out = shell_fraction(s, at.shell);
    const double depth = s->depth * (1 - CHAMFER * (plan[0] * plan[0] + plan[1] * plan[1]));
    radius = (1 - out) * s->radius * (1 - CHAMFER * z * z) + out * spec->high[0];
    x[2] = z * ((1 - out) * depth - out * spec->low[2]);
  } else {
    const double up = (double)(at.level - core_top) / (s->order * s->layers - core_top);
    radius = spec->shape == SF_PILLAR ? (1 - up) * s->radius + up * spec->top_radius : s->radius;
    x[2] = up * spec->high[2];
  }
  for (int k = 0; k < 2; k++) x[k] = radius * plan[k] + 0.0; /* adding zero turns -0 into 0 */
}

static int shell_size(const stack *s) {
  return s->cells + s->around * s->core_layers;
}

/* The stack comes first, from its top down, and then each shell: its bottom, and its side. */
static site site_of(const stack *s, int element, const double natural[3]) {
  const int order = s->order, outside = element - s->cells * s->layers;
  int at[3];
  for (int i = 0; i < 3; i++) at[i] = (int)(natural[i] + 1) * order / 2;
  if (outside < 0)
    return (site){cell_site(s, element % s->cells, at[0], at[1]),
                  (s->layers - 1 - element / s->cells) * order + at[2], 0};
  const int shell = outside / shell_size(s) * order, cell = outside % shell_size(s), side = cell - s->cells;
  if (side < 0) return (site){cell_site(s, cell, at[0], at[1]), 0, shell + order - at[2]};
  return (site){ring_site(s, order * s->rings, side % s->around * order + at[1]),
                side / s->around * order + at[2], shell + at[0]};
}

static sf_status make_elements(stack *s, int most_nodes, sf_arena *scratch, sf_mesh *mesh, sf_error *error) {
  const sf_element_type *type = s->spec->element;
  sf_index nodes;
  mesh->element_count = s->cells * s->layers + s->shells * shell_size(s);
  SF_TRY(sf_mesh_allocate_elements(mesh, type, error));
  SF_TRY(sf_index_create(scratch, (size_t)most_nodes, &nodes, error));
  SF_NEW(scratch, s->site_of_node, most_nodes, error);
  for (int e = 0; e < mesh->element_count; e++)
    for (int a = 0; a < type->node_count; a++) {
      const site at = site_of(s, e, type->node_coordinates[a]);
      const uint64_t column = (uint64_t)at.plan * (uint64_t)(s->order * s->layers + 1) + (uint64_t)at.level;
      const uint64_t key = column * (uint64_t)(s->order * s->shells + 1) + (uint64_t)at.shell;
      int node = sf_index_add(&nodes, key, mesh->node_count);
      if (node < 0) s->site_of_node[node = mesh->node_count++] = at;
      mesh->connectivity[mesh->first[e] + a] = node;
    }
  SF_NEW(&mesh->arena, mesh->x, mesh->node_count, error);
  for (int n = 0; n < mesh->node_count; n++) position(s, s->site_of_node[n], mesh->x[n]);
  return SF_OK;
}

typedef enum { TOP, BOTTOM, OUTER, AXIS, WALL } surface;

static bool lies_on(const stack *s, site at, surface which) {
  const bool outermost = at.shell == s->order * s->shells;
  const bool on_rim = at.plan >= ring_site(s, s->order * s->rings, 0);
  const int core_top = s->order * s->core_layers;
  switch (which) {
  case TOP:
    return at.level == s->order * s->layers;
  case BOTTOM:
    return at.level == 0 && outermost;
  case OUTER:
    return on_rim && outermost;
  case AXIS:
    return at.plan == 0;
  default:
    return on_rim && at.shell == 0 && at.level >= core_top;
  }
}

/* A round mesh with an `axis` has a section among its results, but a disc has a rim. */
static sf_status add_node_sets(const stack *s, sf_arena *scratch, sf_mesh *mesh, sf_error *error) {
  const sf_shape shape = s->spec->shape;
  const char *const names[] = {"top", "bottom", "outer", shape == SF_DISC ? "centre" : "axis", "wall"};
  bool *marked = NULL;
  SF_NEW(scratch, marked, mesh->node_count, error);
  for (surface which = TOP; which <= (shape == SF_PILLAR ? WALL : AXIS); which++) {
    for (int n = 0; n < mesh->node_count; n++) marked[n] = lies_on(s, s->site_of_node[n], which);
    SF_TRY(sf_mesh_add_node_set(mesh, names[which], marked, error));
  }
  return SF_OK;
}

static sf_status add_element_sets(const stack *s, sf_arena *scratch, sf_mesh *mesh, sf_error *error) {
  static const char *const names[][2] = {
      [SF_BLOCK] = {"core", "shells"}, [SF_PILLAR] = {"pillar", "base"}, [SF_DISC] = {"core", "rings"}};
  const sf_shape shape = s->spec->shape;
  bool *marked = NULL;
  SF_NEW(scratch, marked, mesh->element_count, error);
  for (int k = 0; k < 2; k++) {
    for (int e = 0; e < mesh->element_count; e++) {
      const bool in_first = shape == SF_DISC ? e % s->cells < s->kites * s->span * s->span
                                             : e < s->cells * s->spec->divisions[2];
      marked[e] = in_first == (k == 0);
    }
    SF_TRY(sf_mesh_add_element_set(mesh, names[shape][k], marked, error));
  }
  return SF_OK;
}

/* As many as come nearest to going on from the size of the core's elements. */
static int count_shells(const stack *s) {
  const sf_mesh_spec *spec = s->spec;
  const double gap = fmax(spec->high[0] - s->radius, -spec->low[2] - s->depth), growth = spec->growth;
  const double first = growth * s->radius / (s->span + s->rings);
  return (int)fmax(1, fmin(1e9, round(log1p(gap / first * (growth - 1)) / log(growth))));
}

static stack describe(const sf_mesh_spec *spec) {
  stack s = {.spec = spec,
             .order = spec->element->node_count > spec->element->corner_count ? 2 : 1,
             .sides = sf_polygon_sides(spec->shape),
             .rings = spec->divisions[0],
             .layers = spec->divisions[2],
             .radius = spec->shape == SF_DISC ? spec->high[0] : spec->core_radius,
             .depth = spec->core_depth};
  s.span = spec->divisions[1] / (2 * s.sides);
  s.kites = spec->is_quarter ? 1 : s.sides;
  s.around = 2 * s.kites * s.span;
  s.polygon = (double)s.span / (s.span + s.rings);
  if (spec->shape == SF_DISC) {
    if (spec->core_radius > 0) s.polygon = spec->core_radius / s.radius;
    return s;
  }
  s.core_layers = spec->shape == SF_BLOCK ? s.layers : (s.span + s.rings + 1) / 2;
  if (spec->shape == SF_PILLAR) s.layers += s.core_layers;
  s.shells = count_shells(&s);
  return s;
}

sf_status sf_mesh_generate_graded(const sf_mesh_spec *spec, sf_arena *scratch, sf_mesh *mesh,
                                  sf_error *error) {
  stack s = describe(spec);
  const double cells = (double)s.kites * s.span * s.span + (double)s.around * s.rings;
  const double elements = cells * s.layers + s.shells * (cells + (double)s.around * s.core_layers);
  /* Bounds: a quadratic element has no more edges than three for each corner. */
  const double points = s.kites * (s.span + 1.0) * (s.span + 1) + (s.around + 1.0) * s.rings;
  const double corners = points * (s.layers + 1.0) + s.shells * (points + (double)s.around * s.core_layers);
  const double nodes = corners * (s.order == 2 ? 4 : 1);
  SF_TRY(sf_check_mesh_size(nodes, elements, spec->place, error));
  s.cells = (int)cells;
  SF_TRY(make_plan(&s, scratch, error));
  SF_TRY(make_elements(&s, (int)nodes, scratch, mesh, error));
  mesh->is_round = spec->shape == SF_DISC && !spec->is_quarter;
  SF_TRY(add_node_sets(&s, scratch, mesh, error));
  return add_element_sets(&s, scratch, mesh, error);
}
