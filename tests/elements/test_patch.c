/* The patch test: a distorted mesh whose boundary follows a uniform deformation deforms uniformly inside. */
#include <math.h>

#include "slipfem/analysis.h"
#include "tests/support/support.h"

enum {
  CELLS = 3,
  SIDE = CELLS + 1,
  VERTICES = SIDE * SIDE * SIDE,
  MAX_ELEMENTS = 6 * CELLS * CELLS * CELLS,
  MAX_NODES = MAX_ELEMENTS * SF_MAX_NODES
};

static const sf_matrix F = {{{1.1, 0.08, -0.03}, {-0.05, 0.93, 0.06}, {0.02, 0.1, 1.04}}};
static const double E = 1000, nu = 0.3;

/* How elements fill a cube, whose corner x + 2 y + 4 z is at (x, y, z). */
typedef struct {
  int corner_count, element_count;
  int corners[6][8];
} filling;

static const filling fillings[] = {
    {8, 1, {{0, 1, 3, 2, 4, 5, 7, 6}}},
    {8, 2, {{0, 1, 3, 0, 4, 5, 7, 4}, {0, 3, 2, 0, 4, 7, 6, 4}}}, /* collapsed to prisms */
    {6, 2, {{0, 1, 3, 4, 5, 7}, {0, 3, 2, 4, 7, 6}}},
    {4, 6, {{0, 1, 3, 7}, {0, 3, 2, 7}, {0, 2, 6, 7}, {0, 6, 4, 7}, {0, 4, 5, 7}, {0, 5, 1, 7}}},
};

/* A node lies midway between two vertices of the grid, which for a corner are the same. */
typedef struct {
  sf_model model;
  double vertices[VERTICES][3];
  int node_between[VERTICES][VERTICES]; /* its number + 1 */
  int increments_seen;
} patch;

static int grid_index(int vertex, int axis) {
  return (axis == 0 ? vertex : axis == 1 ? vertex / SIDE : vertex / SIDE / SIDE) % SIDE;
}

static bool on_boundary(int first, int second) {
  for (int axis = 0; axis < 3; axis++)
    if ((grid_index(first, axis) + grid_index(second, axis)) % (2 * CELLS) == 0) return true;
  return false;
}

static void exact_displacement(const double x[3], double u[3]) {
  sf_apply(sf_sum(F, -1, sf_identity()), x, u);
}

static int node_between(patch *p, int first, int second) {
  sf_mesh *mesh = &p->model.mesh;
  if (p->node_between[first][second]) return p->node_between[first][second] - 1;
  const int node = mesh->node_count++;
  p->node_between[first][second] = p->node_between[second][first] = node + 1;
  for (int i = 0; i < 3; i++) mesh->x[node][i] = (p->vertices[first][i] + p->vertices[second][i]) / 2;
  if (on_boundary(first, second)) {
    sf_support *support = &p->model.steps->supports[p->model.steps->support_count++];
    *support = (sf_support){.node = node, .count = 3, .basis = sf_identity()};
    exact_displacement(mesh->x[node], support->value);
  }
  return node;
}

static bool is_midway(const double first[3], const double middle[3], const double second[3]) {
  for (int i = 0; i < 3; i++)
    if (first[i] + second[i] != 2 * middle[i]) return false;
  return true;
}

static int element_node(patch *p, const sf_element_type *type, const int vertices[], int a) {
  const double(*xi)[3] = type->node_coordinates;
  for (int first = 0; first < type->corner_count; first++)
    for (int second = 0; second <= first; second++)
      if (is_midway(xi[first], xi[a], xi[second])) return node_between(p, vertices[first], vertices[second]);
  ck_abort_msg("node %d of %s is neither a corner nor on an edge", a, type->name);
  return 0;
}

static void add_element(patch *p, const sf_element_type *type, int origin, const int corners[]) {
  sf_mesh *mesh = &p->model.mesh;
  const int e = mesh->element_count++;
  int vertices[8] = {0};
  for (int c = 0; c < type->corner_count; c++)
    vertices[c] = origin + corners[c] % 2 + SIDE * (corners[c] / 2 % 2 + SIDE * (corners[c] / 4));
  mesh->types[e] = type;
  mesh->first[e + 1] = mesh->first[e] + type->node_count;
  for (int a = 0; a < type->node_count; a++)
    mesh->connectivity[mesh->first[e] + a] = element_node(p, type, vertices, a);
}

#define ALLOCATE(pointer, count) ((pointer) = sf_test_allocate(count, sizeof(__typeof__(*(pointer)))))

static void make_mesh(patch *p, const sf_element_type *type, const filling *cube) {
  sf_mesh *mesh = &p->model.mesh;
  ALLOCATE(mesh->x, MAX_NODES);
  ALLOCATE(mesh->types, MAX_ELEMENTS);
  ALLOCATE(mesh->first, MAX_ELEMENTS + 1);
  ALLOCATE(mesh->connectivity, MAX_NODES);
  sf_test_random random = {1};
  for (int v = 0; v < VERTICES; v++)
    for (int i = 0; i < 3; i++) p->vertices[v][i] = grid_index(v, i) + sf_test_uniform(&random, -0.2, 0.2);
  for (int v = 0; v < VERTICES; v++) {
    if (grid_index(v, 0) == CELLS || grid_index(v, 1) == CELLS || grid_index(v, 2) == CELLS) continue;
    for (int k = 0; k < cube->element_count; k++) add_element(p, type, v, cube->corners[k]);
  }
}

static void make_material(sf_material *material, sf_isa isa) {
  const char *const names[] = {[SF_MODELS] = "elastic", [SF_ENERGIES] = "hencky", [SF_MODULI] = "isotropic"};
  for (sf_kind kind = SF_MODELS; kind <= SF_MODULI; kind++)
    material->choices[kind] = sf_choose(sf_catalog_find(isa, kind, names[kind]));
  sf_choice_set(&material->choices[SF_MODULI], "E", E);
  sf_choice_set(&material->choices[SF_MODULI], "nu", nu);
  sf_kind culprit;
  sf_error error = {0};
  ck_assert_msg(sf_material_prepare(material, &culprit, &error) == SF_OK, "%s", error.message);
}

static patch *make_patch(const sf_element_type *type, const filling *cube, sf_isa isa,
                         sf_constraint_method constraints) {
  static const char *material_names[] = {"solid"};
  patch *p = sf_test_allocate(1, sizeof *p);
  sf_model *model = &p->model;
  *model = (sf_model){
      .title = sf_test_format("%s, %d to a cube, %s", type->name, cube->element_count, sf_isa_name(isa)),
      .isa = isa,
      .material_count = 1,
      .material_names = material_names,
      .grain_count = 1,
      .step_count = 1,
      .solver = {.constraints = constraints, .tolerance = 1e-11},
      .output = {.fields_every = 1}};
  make_material(ALLOCATE(model->materials, 1), isa);
  *ALLOCATE(model->grains, 1) = (sf_grain){.number = 1, .orientation = sf_identity()};
  *ALLOCATE(model->steps, 1) = (sf_step){.duration = 1, .increments = 2};
  ALLOCATE(model->steps->supports, MAX_NODES);
  ALLOCATE(model->element_material, MAX_ELEMENTS);
  ALLOCATE(model->element_grain, MAX_ELEMENTS);
  make_mesh(p, type, cube);
  return p;
}

static sf_matrix exact_stress(void) {
  const sf_matrix strain = sf_logarithmic_strain(F);
  const double J = sf_determinant(F);
  return sf_scaled(E / (1 + nu) / J, sf_sum(strain, nu / (1 - 2 * nu) * log(J), sf_identity()));
}

static sf_status check_increment(void *context, const sf_increment *increment, sf_error *error) {
  (void)error;
  patch *p = context;
  const sf_mesh *mesh = &p->model.mesh;
  p->increments_seen = increment->number;
  if (increment->number < 2) return SF_OK;
  for (int node = 0; node < mesh->node_count; node++) {
    double u[3];
    exact_displacement(mesh->x[node], u);
    for (int i = 0; i < 3; i++) u[i] -= increment->displacement[node][i];
    if (!(sf_dot(u, u) < 1e-18))
      ck_abort_msg("%s: node %d is off by %.3g", p->model.title, node, sf_normalise(u));
  }
  const sf_matrix stress = exact_stress();
  for (int e = 0; e < mesh->element_count; e++)
    for (int point = 0; point < mesh->types[e]->point_count; point++) {
      const double off =
          sf_test_distance(sf_body_point(increment->body, e, point).cauchy, stress) / sf_norm(stress);
      if (!(off < 1e-8)) ck_abort_msg("%s: the stress of element %d is off by %.3g", p->model.title, e, off);
    }
  ck_assert_double_lt(sf_test_distance(increment->average.F, F), 1e-9);
  ck_assert_double_lt(sf_test_distance(increment->average.cauchy, stress), 1e-8 * sf_norm(stress));
  return SF_OK;
}

static void check_patches(const sf_element_type *type, sf_isa isa, sf_constraint_method constraints) {
  int tried = 0;
  for (const filling *cube = fillings; cube < fillings + SF_COUNT(fillings); cube++) {
    if (cube->corner_count != type->corner_count) continue;
    patch *p = make_patch(type, cube, isa, constraints);
    sf_statistics statistics = {0};
    sf_error error = {0};
    const sf_status status = sf_analysis_run(
        &p->model, 2, &(sf_observer){.context = p, .increment = check_increment}, &statistics, &error);
    ck_assert_msg(status == SF_OK, "%s: %s", p->model.title, error.message);
    ck_assert_int_eq(p->increments_seen, 2);
    sf_material_release(p->model.materials);
    tried++;
  }
  ck_assert_int_gt(tried, 0);
}

START_TEST(with_a_penalty) {
  check_patches(sf_element_types()[_i], sf_isa_best(), SF_PENALTY);
}
END_TEST

START_TEST(with_elimination_on_every_instruction_set) {
  for (sf_isa isa = 0; isa < SF_ISA_COUNT; isa++)
    if (sf_isa_available(isa)) check_patches(sf_element_types()[_i], isa, SF_ELIMINATION);
}
END_TEST

Suite *sf_test_suite(void) {
  int types = 0;
  while (sf_element_types()[types]) types++;
  Suite *suite = suite_create("patch test");
  TCase *tests = tcase_create("every type");
  tcase_add_loop_test(tests, with_a_penalty, 0, types);
  tcase_add_loop_test(tests, with_elimination_on_every_instruction_set, 0, types);
  suite_add_tcase(suite, tests);
  return suite;
}
