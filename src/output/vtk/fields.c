#include "output/vtk/fields.h"

#include <string.h>

#include "analysis/extrapolation.h"
#include "analysis/ipf.h"
#include "analysis/sums.h"
#include "model/part.h"
#include "text/phrase.h"

enum {
  DISPLACEMENT,
  REACTION,
  NODE_STRESS,
  NODE_MISES,
  STRESS,
  MISES,
  STRAIN,
  SLIP,
  RESISTANCE,
  ORIENTATION,
  IPF_COLOUR,
  GRAIN,
  MATERIAL,
  ELEMENT,
  FIELD_COUNT /* the variables that the case asks for follow */
};

static const char *const vector_names[] = {"X", "Y", "Z"};
static const char *const tensor_names[] = {"XX", "YY", "ZZ", "XY", "YZ", "XZ"}; /* in VTK's order */
static const char *const angle_names[] = {"phi1", "Phi", "phi2"};
static const char *const colour_names[] = {"R", "G", "B"};

static const sf_array layout[FIELD_COUNT] = {
    [DISPLACEMENT] = {"displacement", SF_ON_NODES, SF_FLOAT32, 3, vector_names, 0, NULL, false},
    [REACTION] = {"reaction", SF_ON_NODES, SF_FLOAT32, 3, vector_names, 0, NULL, true},
    [NODE_STRESS] = {"cauchy_stress", SF_ON_NODES, SF_FLOAT32, 6, tensor_names, 0, NULL, false},
    [NODE_MISES] = {"von_mises", SF_ON_NODES, SF_FLOAT32, 1, NULL, 0, NULL, false},
    [STRESS] = {"cauchy_stress", SF_ON_CELLS, SF_FLOAT32, 6, tensor_names, 0, NULL, false},
    [MISES] = {"von_mises", SF_ON_CELLS, SF_FLOAT32, 1, NULL, 0, NULL, false},
    [STRAIN] = {"logarithmic_strain", SF_ON_CELLS, SF_FLOAT32, 6, tensor_names, 0, NULL, false},
    [SLIP] = {"slip", SF_ON_CELLS, SF_FLOAT32, 1, NULL, 0, NULL, false},
    [RESISTANCE] = {"slip_resistance", SF_ON_CELLS, SF_FLOAT32, 1, NULL, 0, NULL, false},
    [ORIENTATION] = {"orientation", SF_ON_CELLS, SF_FLOAT32, 3, angle_names, 0, NULL, false},
    [IPF_COLOUR] = {"ipf_z", SF_ON_CELLS, SF_UINT8, 3, colour_names, 0, NULL, false},
    [GRAIN] = {"grain", SF_ON_CELLS, SF_INT32, 1, NULL, 0, NULL, false},
    [MATERIAL] = {"material", SF_ON_CELLS, SF_INT32, 1, NULL, 0, NULL, false},
    [ELEMENT] = {"element", SF_ON_CELLS, SF_INT64, 1, NULL, 0, NULL, false}};

struct sf_fields {
  const sf_model *model; /* the local one, whose numbers of elements and nodes are used here */
  sf_mesh mesh;          /* its mesh, without the nodes that are only images */
  sf_layout nodes;
  int threads, array_count;
  sf_array *arrays;
  void **values;
  sf_ipf_key *keys;                 /* by material */
  sf_extrapolation *extrapolations; /* one for each element type */
  float (*element_node_stress)[6];  /* by entry of the connectivity */
  double *volumes;                  /* by element, in the reference configuration */
  double (*node_sums)[7];           /* Σ volume · stress, then Σ volume */
};

/* The components are named from 1, since ParaView would count from 0. */
static sf_status describe_variable(sf_arena *arena, const sf_output_variable *variable, sf_array *array,
                                   sf_error *error) {
  const char **names = NULL;
  if (variable->count > 1 || variable->per_system) SF_NEW(arena, names, variable->count, error);
  for (int c = 0; names && c < variable->count; c++)
    if (!(names[c] = sf_format(arena, "%d", c + 1))) SF_OUT_OF_MEMORY(error);
  *array =
      (sf_array){variable->declared->name, SF_ON_CELLS, SF_FLOAT32, variable->count, names, 0, NULL, false};
  return SF_OK;
}

static sf_status allocate_arrays(sf_fields *fields, sf_arena *arena, sf_error *error) {
  const sf_mesh *mesh = &fields->mesh;
  const sf_output_settings *output = &fields->model->output;
  fields->array_count = FIELD_COUNT + output->variable_count;
  SF_NEW(arena, fields->arrays, fields->array_count, error);
  SF_NEW(arena, fields->values, fields->array_count, error);
  memcpy(fields->arrays, layout, sizeof layout);
  for (int f = 0; f < fields->array_count; f++) {
    sf_array *array = &fields->arrays[f];
    if (f == STRAIN && fields->model->small_strain) array->name = "infinitesimal_strain";
    if (f >= FIELD_COUNT) SF_TRY(describe_variable(arena, &output->variables[f - FIELD_COUNT], array, error));
    array->count = (size_t)(array->place == SF_ON_NODES ? mesh->node_count : mesh->element_count);
    array->values = fields->values[f] = sf_arena_allocate(arena, sf_array_bytes(array), 1);
    if (!array->values) SF_OUT_OF_MEMORY(error);
  }
  SF_NEW(arena, fields->element_node_stress, mesh->first[mesh->element_count], error);
  SF_NEW(arena, fields->volumes, mesh->element_count, error);
  SF_NEW(arena, fields->node_sums, fields->nodes.count, error);
  return SF_OK;
}

static sf_status build_extrapolations(sf_fields *fields, sf_arena *arena, sf_error *error) {
  const sf_element_type *const *types = sf_all_element_types();
  int count = 0;
  while (types[count]) count++;
  SF_NEW(arena, fields->extrapolations, count, error);
  for (int t = 0; t < count; t++) sf_extrapolation_build(&fields->extrapolations[t], types[t]);
  return SF_OK;
}

static void number_cells(sf_fields *fields) {
  const sf_model *model = fields->model;
  for (int e = 0; e < model->mesh.element_count; e++) {
    ((int32_t *)fields->values[GRAIN])[e] = model->grains[model->element_grain[e]].number;
    ((int32_t *)fields->values[MATERIAL])[e] = model->element_material[e] + 1;
    ((int64_t *)fields->values[ELEMENT])[e] = sf_mesh_element_number(&model->mesh, e);
  }
}

sf_status sf_fields_create(sf_arena *arena, const sf_model *model, int threads, sf_fields **result,
                           sf_error *error) {
  sf_fields *fields;
  SF_NEW(arena, fields, 1, error);
  const sf_model *local = sf_local_model(model);
  *fields =
      (sf_fields){.model = local, .mesh = local->mesh, .nodes = sf_node_layout(model), .threads = threads};
  if (model->part) fields->mesh.node_count = model->part->element_node_count;
  SF_TRY(allocate_arrays(fields, arena, error));
  SF_TRY(build_extrapolations(fields, arena, error));
  SF_NEW(arena, fields->keys, model->material_count, error);
  for (int m = 0; m < model->material_count; m++)
    fields->keys[m] = sf_ipf_key_of(sf_material_lattice(&model->materials[m]));
  number_cells(fields);
  *result = fields;
  return SF_OK;
}

const sf_mesh *sf_fields_mesh(const sf_fields *fields) {
  return &fields->mesh;
}

static void store(const sf_fields *fields, int which, int index, const double *values) {
  const int components = fields->arrays[which].components;
  float *tuple = (float *)fields->values[which] + (size_t)index * (size_t)components;
  for (int c = 0; c < components; c++) tuple[c] = (float)values[c];
}

static void list_tensor(const sf_matrix *a, double list[6]) {
  for (int i = 0; i < 3; i++) {
    list[i] = a->m[i][i];
    list[3 + i] = a->m[i][(i + 1) % 3];
  }
}

static double von_mises(const double s[6]) {
  return sf_von_mises((sf_matrix){{{s[0], s[3], s[5]}, {s[3], s[1], s[4]}, {s[5], s[4], s[2]}}});
}

static void store_means(const sf_fields *fields, int element, const sf_sums *means) {
  double stress[6], strain[6];
  list_tensor(&means->stress, stress);
  list_tensor(&means->strain, strain);
  store(fields, STRESS, element, stress);
  store(fields, MISES, element, &(double){von_mises(stress)});
  store(fields, STRAIN, element, strain);
  store(fields, SLIP, element, &means->slip);
  store(fields, RESISTANCE, element, &means->resistance);
}

static void store_variable(const sf_fields *fields, const sf_body *body, int which, int element) {
  const sf_array *array = &fields->arrays[which];
  double means[SF_MAX_COMPONENTS];
  memset(means, 0, (size_t)array->components * sizeof *means);
  const double volume = sf_body_integrate(body, sf_whole_element(fields->model, element), array->name, means);
  for (int c = 0; c < array->components; c++) means[c] /= volume;
  store(fields, which, element, means);
}

static void store_orientation(const sf_fields *fields, int element, sf_matrix R) {
  double angles[3];
  sf_rotation_to_bunge(R, angles);
  store(fields, ORIENTATION, element, angles);
  /* The last row of R is the sample's z in crystal axes. */
  sf_ipf_colour(&fields->keys[fields->model->element_material[element]], R.m[2],
                (uint8_t *)fields->values[IPF_COLOUR] + (size_t)3 * (size_t)element);
}

static void extrapolate_stress(const sf_fields *fields, int element, double point_stress[][6]) {
  const sf_mesh *mesh = &fields->mesh;
  const sf_extrapolation *fit = fields->extrapolations;
  while (fit->type != mesh->types[element]) fit++;
  for (int a = 0; a < fit->type->node_count; a++) {
    double stress[6] = {0};
    for (int p = 0; p < fit->type->point_count; p++)
      for (int c = 0; c < 6; c++) stress[c] += fit->weights[a][p] * point_stress[p][c];
    for (int c = 0; c < 6; c++) fields->element_node_stress[mesh->first[element] + a][c] = (float)stress[c];
  }
}

static void gather_cell(const sf_fields *fields, const sf_body *body, int element) {
  const int whole = sf_whole_element(fields->model, element);
  sf_sums sums = {0};
  double point_stress[SF_MAX_POINTS][6] = {{0}};
  for (int p = 0; p < fields->model->mesh.types[element]->point_count; p++) {
    const sf_summand point = sf_sums_add(&sums, fields->model, body, whole, p);
    list_tensor(&point.cauchy, point_stress[p]);
  }
  sf_sums_divide(&sums);
  fields->volumes[element] = sums.volume;
  store_means(fields, element, &sums);
  store_orientation(fields, element, sf_polar_rotation(sums.Fe));
  extrapolate_stress(fields, element, point_stress);
  for (int f = FIELD_COUNT; f < fields->array_count; f++) store_variable(fields, body, f, element);
}

/* On one thread, for a fixed order of summation. */
static void sum_at_nodes(const sf_fields *fields) {
  const sf_mesh *mesh = &fields->mesh;
  memset(fields->node_sums, 0, (size_t)fields->nodes.count * sizeof *fields->node_sums);
  for (int e = 0; e < mesh->element_count; e++)
    for (int k = mesh->first[e]; k < mesh->first[e + 1]; k++) {
      double *sum = fields->node_sums[mesh->connectivity[k]];
      for (int c = 0; c < 6; c++) sum[c] += fields->volumes[e] * fields->element_node_stress[k][c];
      sum[6] += fields->volumes[e];
    }
  sf_layout_sum(&fields->nodes, 7, (double *)fields->node_sums);
}

static void gather_node(const sf_fields *fields, const sf_increment *increment, int node) {
  double stress[6];
  for (int c = 0; c < 6; c++) stress[c] = fields->node_sums[node][c] / fields->node_sums[node][6];
  store(fields, DISPLACEMENT, node, increment->displacement[sf_layout_id(&fields->nodes, node)]);
  store(fields, REACTION, node, increment->reaction[sf_layout_id(&fields->nodes, node)]);
  store(fields, NODE_STRESS, node, stress);
  store(fields, NODE_MISES, node, &(double){von_mises(stress)});
}

sf_frame sf_fields_gather(sf_fields *fields, const sf_increment *increment) {
  const sf_mesh *mesh = &fields->mesh;
#pragma omp parallel for num_threads(fields->threads) schedule(dynamic, 32) if (mesh->element_count > 32)
  for (int e = 0; e < mesh->element_count; e++) gather_cell(fields, increment->body, e);
  sum_at_nodes(fields);
  for (int n = 0; n < mesh->node_count; n++) gather_node(fields, increment, n);
  return (sf_frame){increment->time, fields->array_count, fields->arrays};
}
