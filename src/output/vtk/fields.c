#include "output/vtk/fields.h"

#include <math.h>
#include <string.h>

#include "analysis/extrapolation.h"
#include "analysis/ipf.h"
#include "analysis/measures.h"
#include "analysis/strains.h"
#include "base/lane_rows.h"
#include "mechanics/state/after_commit.h"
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

enum { MANY_NODES = 4096 };

static const char *const vector_names[] = {"X", "Y", "Z"};
static const char *const tensor_names[] = {"XX", "YY", "ZZ", "XY", "YZ", "XZ"}; /* in VTK's order */
static const char *const angle_names[] = {"phi1", "Phi", "phi2"};
static const char *const colour_names[] = {"R", "G", "B"};

static const struct {
  sf_standard_array array;
  sf_array_place place;
  sf_array_type type;
  int components;
  const char *const *component_names;
} layout[FIELD_COUNT] = {[DISPLACEMENT] = {SF_ARRAY_DISPLACEMENT, SF_ON_NODES, SF_FLOAT32, 3, vector_names},
                         [REACTION] = {SF_ARRAY_REACTION, SF_ON_NODES, SF_FLOAT32, 3, vector_names},
                         [NODE_STRESS] = {SF_ARRAY_STRESS, SF_ON_NODES, SF_FLOAT32, 6, tensor_names},
                         [NODE_MISES] = {SF_ARRAY_MISES, SF_ON_NODES, SF_FLOAT32, 1, NULL},
                         [STRESS] = {SF_ARRAY_STRESS, SF_ON_CELLS, SF_FLOAT32, 6, tensor_names},
                         [MISES] = {SF_ARRAY_MISES, SF_ON_CELLS, SF_FLOAT32, 1, NULL},
                         [STRAIN] = {SF_ARRAY_LOGARITHMIC_STRAIN, SF_ON_CELLS, SF_FLOAT32, 6, tensor_names},
                         [SLIP] = {SF_ARRAY_SLIP, SF_ON_CELLS, SF_FLOAT32, 1, NULL},
                         [RESISTANCE] = {SF_ARRAY_RESISTANCE, SF_ON_CELLS, SF_FLOAT32, 1, NULL},
                         [ORIENTATION] = {SF_ARRAY_ORIENTATION, SF_ON_CELLS, SF_FLOAT32, 3, angle_names},
                         [IPF_COLOUR] = {SF_ARRAY_IPF, SF_ON_CELLS, SF_UINT8, 3, colour_names},
                         [GRAIN] = {SF_ARRAY_GRAIN, SF_ON_CELLS, SF_INT32, 1, NULL},
                         [MATERIAL] = {SF_ARRAY_MATERIAL, SF_ON_CELLS, SF_INT32, 1, NULL},
                         [ELEMENT] = {SF_ARRAY_ELEMENT, SF_ON_CELLS, SF_INT64, 1, NULL}};

typedef struct {
  const sf_model *model; /* the local one, whose numbers of elements and nodes are used here */
  sf_mesh mesh;
  sf_layout nodes;
  const sf_body *body;
  const sf_measures *measures;
  unsigned chosen;
  int count;
  sf_array *arrays;
  void **values;                    /* NULL for an array that is not chosen */
  sf_ipf_key *keys;                 /* by material */
  sf_extrapolation *extrapolations; /* one for each element type */
  double (*node_sums)[7];           /* Σ volume · stress, then Σ volume */
} gathering;

static sf_array describe_field(int f, sf_standard_array which) {
  return (sf_array){sf_array_names[which], layout[f].place,           layout[f].type,
                    layout[f].components,  layout[f].component_names, .lumped = f == REACTION};
}

sf_array sf_cell_array(sf_standard_array which) {
  int f = STRESS;
  while (f < ELEMENT && layout[f].array != which) f++;
  return describe_field(f, which);
}

/* The components are named from 1, since ParaView would count from 0. */
static sf_status describe_variable(sf_arena *arena, const sf_output_variable *variable, sf_array *array,
                                   sf_error *error) {
  const char **names = NULL;
  if (variable->count > 1 || variable->per_system) SF_NEW(arena, names, variable->count, error);
  for (int c = 0; names && c < variable->count; c++)
    if (!(names[c] = variable->strain ? tensor_names[c % 6] : sf_format(arena, "%d", c + 1)))
      SF_OUT_OF_MEMORY(error);
  *array = (sf_array){variable->declared->name, SF_ON_CELLS, SF_FLOAT32, variable->count, names, .count = 0};
  return SF_OK;
}

static sf_status allocate_arrays(gathering *fields, int first, int last, sf_arena *arena, sf_error *error) {
  for (int f = first; f <= last; f++) {
    sf_array *array = &fields->arrays[f];
    if (f < FIELD_COUNT) {
      const bool infinitesimal = f == STRAIN && fields->model->small_strain;
      const sf_standard_array which = infinitesimal ? SF_ARRAY_INFINITESIMAL_STRAIN : layout[f].array;
      if (!(fields->chosen >> which & 1)) continue;
      *array = describe_field(f, which);
    } else {
      SF_TRY(describe_variable(arena, &fields->model->output.variables[f - FIELD_COUNT], array, error));
    }
    array->count =
        (size_t)(array->place == SF_ON_NODES ? fields->mesh.node_count : fields->mesh.element_count);
    array->values = fields->values[f] = sf_arena_allocate(arena, sf_array_bytes(array), 1);
    if (!array->values) SF_OUT_OF_MEMORY(error);
  }
  return SF_OK;
}

sf_mesh sf_fields_mesh(const sf_model *model) {
  sf_mesh mesh = sf_local_model(model)->mesh;
  if (model->part) mesh.node_count = model->part->element_node_count;
  return mesh;
}

/* values / divisor */
static inline void store(const gathering *fields, int which, int index, const double *values,
                         double divisor) {
  if (!fields->values[which]) return;
  const int components = fields->arrays[which].components;
  float *tuple = (float *)fields->values[which] + (size_t)index * (size_t)components;
  for (int c = 0; c < components; c++) tuple[c] = (float)(values[c] / divisor);
}

/* `sums` ends with its weight. The von Mises value is the next array. */
static void store_stress(const gathering *fields, int which, int index, const double sums[7]) {
  double s[6], square = 0;
  for (int c = 0; c < 6; c++) s[c] = sums[c] / sums[6];
  for (int i = 0; i < 3; i++)
    square += (s[i] - s[(i + 1) % 3]) * (s[i] - s[(i + 1) % 3]) / 2 + 3 * s[3 + i] * s[3 + i];
  store(fields, which, index, s, 1);
  store(fields, which + 1, index, &(double){sqrt(square)}, 1);
}

static void add_to_nodes(const gathering *fields, const sf_extrapolation *fit, int element, double volume,
                         double points[][7]) {
  const int *nodes = sf_element_nodes(&fields->mesh, element);
  for (int a = 0; a < fit->type->node_count; a++) {
    double *restrict sum = fields->node_sums[nodes[a]];
    for (int p = 0; p < fit->type->point_count; p++) {
      const double weight = volume * fit->weights[a][p];
      for (int c = 0; c < 6; c++) sum[c] += weight * points[p][c];
    }
    sum[6] += volume;
  }
}

static void gather_stress(const sf_body *body, int g, void *context) {
  const gathering *fields = context;
  const sf_group *group = &body->groups[g];
  const sf_extrapolation *fit = fields->extrapolations;
  while (fit->type != group->elements.shapes->type) fit++;
  _Alignas(64) double rows[SF_MAX_POINTS][7][SF_LANES];
  for (int p = 0; p < fit->type->point_count; p++)
    fields->measures->cauchy(&group->elements.points[p], fields->model->small_strain, rows[p]);
  for (int lane = 0; lane < group->count; lane++) {
    double points[SF_MAX_POINTS][7], sums[7] = {0}, volume = 0;
    for (int p = 0; p < fit->type->point_count; p++) {
      sf_from_lane(7, SF_ROWS(rows[p]), lane, points[p]);
      for (int c = 0; c < 6; c++) sums[c] += points[p][6] * points[p][c];
      sums[6] += points[p][6];
      volume += group->elements.points[p].volume[0][lane];
    }
    store_stress(fields, STRESS, group->members[lane], sums);
    add_to_nodes(fields, fit, group->members[lane], volume, points);
  }
}

static sf_status gather_stresses(gathering *fields, sf_arena *scratch, sf_error *error) {
  const sf_element_type *const *types = sf_all_element_types();
  int count = 0;
  while (types[count]) count++;
  SF_NEW(scratch, fields->extrapolations, count, error);
  for (int t = 0; t < count; t++) {
    int g = 0;
    while (g < fields->body->group_count && fields->body->groups[g].elements.shapes->type != types[t]) g++;
    if (g < fields->body->group_count) sf_extrapolation_build(&fields->extrapolations[t], types[t]);
  }
  SF_NEW(scratch, fields->node_sums, fields->nodes.count, error);
  sf_visit_by_colour(fields->body, gather_stress, fields);
  sf_layout_sum(&fields->nodes, 7, (double *)fields->node_sums);
#pragma omp parallel for num_threads(fields->body->threads) if (fields->mesh.node_count > MANY_NODES)
  for (int n = 0; n < fields->mesh.node_count; n++)
    store_stress(fields, NODE_STRESS, n, fields->node_sums[n]);
  return SF_OK;
}

static void store_strains(const gathering *fields, const sf_group *group, const double volumes[]) {
  _Alignas(64) double sums[6][SF_LANES] = {{0}};
  for (int p = 0; p < group->elements.shapes->type->point_count; p++)
    fields->measures->add_strain(&group->elements.points[p], fields->model->small_strain, sums);
  for (int lane = 0; lane < group->count; lane++) {
    double sum[6];
    sf_from_lane(6, SF_ROWS(sums), lane, sum);
    store(fields, STRAIN, group->members[lane], sum, volumes[lane]);
  }
}

/* Stores an element's means of slip and resistance, and adds that of Fe to its lane. A mean over a parent and
 * its twin would be no orientation, so only the points of the larger count in that. */
static void store_slip(const gathering *fields, const sf_group *group, int lane, double volume,
                       double (*Fe)[SF_LANES]) {
  const int element = group->members[lane];
  const int whole = sf_whole_element(fields->model, element);
  double slip = 0, resistance = 0, twins[SF_MAX_TWINS + 1];
  int largest = -1;
  if (sf_reorients(group->material)) {
    memset(twins, 0, sizeof twins);
    sf_add_twin_volumes(fields->body, whole, twins);
    largest = sf_largest_twin(twins);
  }
  for (int p = 0; p < group->elements.shapes->type->point_count; p++) {
    const double share = group->elements.points[p].volume[0][lane] / volume;
    sf_point_outputs outputs;
    sf_body_outputs(fields->body, whole, p, &outputs);
    slip += share * outputs.slip;
    resistance += share * outputs.resistance;
    if (largest >= 0 && sf_body_last_twin(fields->body, whole, p) != largest) continue;
    for (int i = 0; i < 3; i++)
      for (int j = 0; j < 3; j++) Fe[3 * i + j][lane] += share * outputs.Fe.m[i][j];
  }
  store(fields, SLIP, element, &slip, 1);
  store(fields, RESISTANCE, element, &resistance, 1);
}

static void store_orientation(const gathering *fields, int element, sf_matrix R) {
  double angles[3] = {0};
  if (fields->values[ORIENTATION]) sf_rotation_to_bunge(R, angles);
  store(fields, ORIENTATION, element, angles, 1);
  /* The last row of R is the sample's z in crystal axes. */
  if (fields->values[IPF_COLOUR])
    sf_ipf_colour(&fields->keys[fields->model->element_material[element]], R.m[2],
                  (uint8_t *)fields->values[IPF_COLOUR] + (size_t)3 * (size_t)element);
}

static void store_crystals(const gathering *fields, const sf_group *group, const double volumes[]) {
  _Alignas(64) double Fe[9][SF_LANES] = {{0}};
  for (int lane = 0; lane < group->count; lane++) store_slip(fields, group, lane, volumes[lane], Fe);
  for (int lane = group->count; lane < SF_LANES; lane++) sf_set_lane_matrix(Fe, lane, sf_identity());
  fields->measures->rotation(Fe);
  for (int lane = 0; lane < group->count; lane++)
    store_orientation(fields, group->members[lane], sf_lane_matrix(SF_ROWS(Fe), lane));
}

static void store_variable(const gathering *fields, int which, int element) {
  const sf_array *array = &fields->arrays[which];
  double sums[SF_MAX_COMPONENTS];
  memset(sums, 0, (size_t)array->components * sizeof *sums);
  const sf_output_variable *variable = &fields->model->output.variables[which - FIELD_COUNT];
  const double volume =
      sf_integrate_variable(fields->body, sf_whole_element(fields->model, element), variable, sums);
  if (variable->strain)
    memcpy(sums + 4, (double[]){sums[5], sums[4]}, sizeof(double[2])); /* to VTK's order */
  store(fields, which, element, sums, volume);
}

static void store_numbers(const gathering *fields, int e) {
  const sf_model *model = fields->model;
  if (fields->values[GRAIN])
    ((int32_t *)fields->values[GRAIN])[e] = model->grains[model->element_grain[e]].number;
  if (fields->values[MATERIAL]) ((int32_t *)fields->values[MATERIAL])[e] = model->element_material[e] + 1;
  if (fields->values[ELEMENT])
    ((int64_t *)fields->values[ELEMENT])[e] = sf_mesh_element_number(&model->mesh, e);
}

static void gather_cells(const gathering *fields, const sf_group *group) {
  void *const *values = fields->values;
  double volumes[SF_LANES] = {0};
  for (int p = 0; p < group->elements.shapes->type->point_count; p++)
    for (int lane = 0; lane < SF_LANES; lane++) volumes[lane] += group->elements.points[p].volume[0][lane];
  if (values[STRAIN]) store_strains(fields, group, volumes);
  if (values[SLIP] || values[RESISTANCE] || values[ORIENTATION] || values[IPF_COLOUR])
    store_crystals(fields, group, volumes);
  for (int lane = 0; lane < group->count; lane++) {
    store_numbers(fields, group->members[lane]);
    for (int f = FIELD_COUNT; f < fields->count; f++) store_variable(fields, f, group->members[lane]);
  }
}

static sf_status gather_the_rest(gathering *fields, const sf_increment *increment, sf_arena *arena,
                                 sf_error *error) {
  const sf_body *body = fields->body;
  SF_TRY(allocate_arrays(fields, DISPLACEMENT, REACTION, arena, error));
  SF_TRY(allocate_arrays(fields, STRAIN, fields->count - 1, arena, error));
  SF_NEW(arena, fields->keys, fields->model->material_count, error);
  for (int m = 0; m < fields->model->material_count && fields->values[IPF_COLOUR]; m++)
    fields->keys[m] = sf_ipf_key_of(sf_material_lattice(&fields->model->materials[m]));
#pragma omp parallel for num_threads(body->threads) schedule(guided) if (body->group_count > 4)
  for (int g = 0; g < body->group_count; g++) gather_cells(fields, &body->groups[g]);
#pragma omp parallel for num_threads(body->threads) if (fields->mesh.node_count > MANY_NODES)
  for (int n = 0; n < fields->mesh.node_count; n++) {
    store(fields, DISPLACEMENT, n, increment->displacement[n], 1);
    store(fields, REACTION, n, increment->reaction[n], 1);
  }
  return SF_OK;
}

sf_status sf_fields_gather(const sf_model *model, const sf_increment *increment, unsigned chosen,
                           bool with_variables, sf_arena *arena, sf_frame *frame, sf_error *error) {
  gathering fields = {.model = sf_local_model(model),
                      .mesh = sf_fields_mesh(model),
                      .nodes = sf_node_layout(model),
                      .body = increment->body,
                      .measures = SF_FOR_ISA(sf_measures, model->isa),
                      .chosen = chosen,
                      .count = FIELD_COUNT + (with_variables ? model->output.variable_count : 0)};
  SF_NEW(arena, fields.arrays, fields.count, error);
  SF_NEW(arena, fields.values, fields.count, error);
  /* The stresses first, so that the other arrays can have the memory of the sums. */
  SF_TRY(allocate_arrays(&fields, NODE_STRESS, MISES, arena, error));
  sf_arena scratch = {.huge_pages = true};
  const sf_status status =
      fields.values[STRESS] || fields.values[MISES] ? gather_stresses(&fields, &scratch, error) : SF_OK;
  sf_arena_free(&scratch);
  SF_TRY(status);
  SF_TRY(gather_the_rest(&fields, increment, arena, error));
  *frame = (sf_frame){increment->time, 0, fields.arrays};
  for (int f = 0; f < fields.count; f++)
    if (fields.values[f]) fields.arrays[frame->array_count++] = fields.arrays[f];
  return SF_OK;
}
