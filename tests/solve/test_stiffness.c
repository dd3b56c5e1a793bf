/* Every element's stiffness, assembled and as an action, against central differences of its forces, in
 * plastic flow. */
#include <math.h>

#include "mechanics/assembly.h"
#include "tests/support/cases.h"

static int type_count(void) {
  int count = 0;
  while (sf_element_types()[count]) count++;
  return count;
}

/* Replaces the model's mesh with one distorted element. Collapsing joins the nodes that lie over ξ = -1. */
static void make_one_element(sf_model *model, const sf_element_type *type, bool collapsed,
                             sf_test_random *random) {
  sf_mesh *mesh = &model->mesh;
  mesh->element_count = 1;
  mesh->node_count = 0;
  mesh->types[0] = type;
  mesh->first[1] = type->node_count;
  for (int a = 0; a < type->node_count; a++) {
    const double *xi = type->node_coordinates[a];
    int twin = 0;
    while (twin < a && !(collapsed && xi[0] == -1 && type->node_coordinates[twin][0] == -1 &&
                         type->node_coordinates[twin][2] == xi[2]))
      twin++;
    mesh->connectivity[a] = twin < a ? mesh->connectivity[twin] : mesh->node_count++;
    const double place[3] = {xi[0], collapsed ? xi[1] * (1 + xi[0]) / 2 : xi[1], xi[2]};
    for (int i = 0; i < 3; i++)
      mesh->x[mesh->connectivity[a]][i] = place[i] + sf_test_uniform(random, -0.02, 0.02);
  }
}

enum { MOST = 3 * SF_MAX_NODES };

static void evaluate(sf_body *body, const double u[], double factor, const double direction[],
                     double forces[]) {
  double moved[MOST];
  for (int i = 0; i < MOST; i++) moved[i] = u[i] + factor * direction[i];
  for (int i = 0; i < MOST; i++) forces[i] = 0;
  ck_assert_int_eq(sf_body_update(body, &(sf_sweep){.dt = 10}, moved, forces).status, SF_POINT_OK);
}

static void check_stiffness(const sf_model *model, sf_test_random *random) {
  sf_body body;
  sf_assembly assembly;
  sf_error error;
  ck_assert_int_eq(sf_body_create(model, 1, sf_test_arena(), &body, &error), SF_OK);
  ck_assert_int_eq(sf_assembly_create(&body, sf_test_arena(), &assembly, &error), SF_OK);
  const int size = 3 * model->mesh.node_count;
  const sf_matrix spin = sf_sum(sf_test_random_rotation(random), -1, sf_identity());
  double u[MOST] = {0}, direction[MOST] = {0}, ahead[MOST], behind[MOST], product[MOST];
  for (int node = 0; node < model->mesh.node_count && !model->small_strain; node++)
    sf_apply(spin, model->mesh.x[node], u + 3L * node);
  for (int i = 0; i < size; i++) {
    u[i] += sf_test_uniform(random, -0.01, 0.01);
    direction[i] = sf_test_uniform(random, -1, 1);
  }
  const double h = 1e-7;
  evaluate(&body, u, h, direction, ahead);
  evaluate(&body, u, -h, direction, behind);
  evaluate(&body, u, 0, direction, product);
  sf_assemble(&body, &assembly);
  sf_sparse_multiply(&assembly.matrix, direction, product, 1);
  double action[MOST] = {0};
  sf_body_apply(&body, direction, action);
  sf_vector_add(size, -1, product, action);
  ck_assert_double_lt(sf_vector_norm(size, action), 1e-11 * sf_vector_norm(size, product));
  sf_vector_add(size, -1, behind, ahead);
  sf_vector_add(size, -2 * h, product, ahead);
  const double misfit = sf_vector_norm(size, ahead) / (2 * h * sf_vector_norm(size, product));
  ck_assert_msg(misfit < 1e-6, "%s, %s: off by %g", model->mesh.types[0]->name, sf_isa_name(model->isa),
                misfit);
}

START_TEST(stiffness_is_the_derivative_of_the_forces) {
  const sf_element_type *type = sf_element_types()[_i];
  sf_test_random random = {7};
  for (int variant = 0; variant < (type->corner_count == 8 ? 4 : 2); variant++) {
    const bool collapsed = variant >= 2;
    const char *analysis = variant % 2 ? "analysis=small-strain" : "analysis=finite-strain";
    sf_model *model =
        sf_test_model(sf_test_case_text, SF_SET(analysis, "materials.copper.flow.rate_sensitivity=0.05"));
    make_one_element(model, type, collapsed, &random);
    for (model->isa = 0; model->isa < SF_ISA_COUNT; model->isa++)
      if (sf_isa_available(model->isa)) check_stiffness(model, &random);
    sf_model_destroy(model);
  }
}
END_TEST

Suite *sf_test_suite(void) {
  Suite *suite = suite_create("stiffness");
  TCase *tests = tcase_create("stiffness");
  tcase_add_loop_test(tests, stiffness_is_the_derivative_of_the_forces, 0, type_count());
  suite_add_tcase(suite, tests);
  return suite;
}
