/* The stages from a case to a model, in their order. */
#include <string.h>

#include "base/c_locale.h"
#include "input/case/solver.h"
#include "input/limits.h"
#include "model/builder.h"
#include "model/columns.h"
#include "model/dislocations.h"
#include "model/grid.h"
#include "model/microstructure/listed_phases.h"
#include "model/microstructure/tessellation.h"
#include "model/part.h"

static sf_status copy_text(const sf_builder *builder, const char *text, const char **copy) {
  if (!(*copy = sf_arena_copy_text(&builder->model->arena, text))) SF_OUT_OF_MEMORY(builder->error);
  return SF_OK;
}

static sf_status copy_notices(sf_builder *builder) {
  for (int n = 0; n < builder->input->notice_count; n++)
    SF_TRY(sf_add_notice(builder, sf_arena_copy_text(&builder->model->arena, builder->input->notices[n])));
  return SF_OK;
}

static sf_status build_mesh(sf_builder *builder) {
  sf_mesh *mesh = &builder->model->mesh;
  const sf_mesh_spec *spec = &builder->input->mesh;
  if (spec->file)
    SF_TRY(sf_import_mesh(builder));
  else if (spec->shape >= SF_BLOCK)
    SF_TRY(sf_mesh_generate_graded(spec, &builder->scratch, mesh, builder->error));
  else
    SF_TRY(sf_mesh_generate(spec, mesh, builder->error));
  if (!mesh->box) SF_NEW(&builder->scratch, builder->volumes, mesh->element_count, builder->error);
  int unsound = sf_mesh_measure(mesh, builder->volumes);
  if (unsound == 0 && spec->file && !mesh->box) SF_TRY(sf_mend_mirrored(builder, &unsound));
  if (unsound >= 0)
    SF_RAISE(builder->error, SF_BAD_INPUT, spec->file ? ((sf_place){spec->file, 0}) : spec->place,
             "%s is flat or inside out; check %s", sf_mesh_element_label(mesh, unsound).text,
             spec->file ? "the order of its nodes, or mesh it again" : "the sizes and divisions");
  builder->extent = builder->bounds = sf_mesh_extent(mesh);
  if (builder->input->mesh.is_point) SF_TRY(sf_tie_point(builder));
  SF_TRY(sf_mesh_pieces(mesh, &builder->scratch, &builder->pieces, builder->error));
  if (builder->input->mesh.is_periodic) SF_TRY(sf_tie_periodic(builder));
  SF_TRY(sf_build_linkage(builder));
  SF_TRY(sf_add_listed_phase_sets(builder));
  SF_TRY(sf_add_cell_groups(builder));
  return sf_add_standard_sets(builder);
}

static sf_status keep_numbers(const sf_builder *builder, int count, const double **numbers) {
  if (!*numbers) return SF_OK;
  double *copy = NULL;
  SF_NEW(&builder->model->arena, copy, count, builder->error);
  *numbers = memcpy(copy, *numbers, (size_t)count * sizeof *copy);
  return SF_OK;
}

static sf_status keep_polyline(const sf_builder *builder, sf_polyline *line) {
  SF_TRY(keep_numbers(builder, line->count, &line->x));
  return keep_numbers(builder, line->count, &line->y);
}

/* A material borrows them from the case, which the model may outlive. */
static sf_status keep_arrays(const sf_builder *builder, sf_material *material) {
  sf_slip *slip = &material->slip, *twins = &material->twins.variants;
  SF_TRY(keep_numbers(builder, slip->count * slip->count, &slip->interaction));
  SF_TRY(keep_numbers(builder, (slip->family_count + twins->family_count) * twins->family_count,
                      &twins->interaction));
  sf_parameter_table *tables = NULL;
  SF_NEW(&builder->model->arena, tables, material->table_count, builder->error);
  for (int t = 0; t < material->table_count; t++) {
    tables[t] = material->tables[t];
    SF_TRY(keep_polyline(builder, &tables[t].values));
    if (tables[t].place.file) SF_TRY(copy_text(builder, tables[t].place.file, &tables[t].place.file));
  }
  material->tables = tables;
  return keep_polyline(builder, &material->yield);
}

static sf_status build_materials(const sf_builder *builder) {
  const sf_case *input = builder->input;
  sf_model *model = builder->model;
  model->temperature = input->temperature;
  SF_NEW(&model->arena, model->materials, input->material_count, builder->error);
  SF_NEW(&model->arena, model->material_names, input->material_count, builder->error);
  for (int i = 0; i < input->material_count; i++) {
    sf_kind culprit = SF_MODELS;
    model->materials[model->material_count++] = input->materials[i].material;
    SF_TRY(keep_arrays(builder, &model->materials[i]));
    SF_TRY(sf_material_prepare(&model->materials[i], &culprit, builder->error));
    SF_TRY(copy_text(builder, input->materials[i].name, &model->material_names[i]));
  }
  return SF_OK;
}

static const char *remedy_for_locking(const sf_element_type *type, bool is_layer) {
  if (type->corner_count == 8)
    return type->node_count == 8 ? "use 'element: hex8-fbar'" : "use 'element: hex20r'";
  if (is_layer) return "mesh the plane with quadrilaterals";
  return type->corner_count == 4 ? "mesh with 10-node tetrahedra (tet10)"
                                 : "mesh with hexahedra or 10-node tetrahedra (tet10)";
}

static sf_status notice_locking(sf_builder *builder) {
  const sf_model *model = builder->model;
  if (model->mesh.element_count == 1) return SF_OK;
  for (int e = 0; e < model->mesh.element_count; e++)
    if (sf_type_of(&model->mesh, e)->locks &&
        sf_material_is_inelastic(&model->materials[sf_material_index(model, e)]))
      return sf_notice(builder, builder->input->mesh.element_place,
                       "%s locks in plastic flow, so uneven deformation comes out too stiff; %s",
                       sf_type_of(&model->mesh, e)->name,
                       remedy_for_locking(sf_type_of(&model->mesh, e), builder->input->mesh.thickness > 0));
  return SF_OK;
}

sf_output_variable sf_model_variable(const sf_model *model, const char *name) {
  sf_output_variable all = {0};
  for (int m = 0; m < model->material_count; m++) {
    const sf_state_variable *own = sf_material_variable(&model->materials[m], name);
    if (!own || !sf_variable_is_available(own)) continue;
    if (!all.declared) all.declared = own->declared;
    if (own->count > all.count) all.count = own->count;
    all.per_system |= own->declared->count == SF_PER_SYSTEM;
  }
  return all;
}

static sf_status request_variables(const sf_builder *builder) {
  const sf_case *input = builder->input;
  sf_model *model = builder->model;
  sf_output_settings *output = &model->output;
  SF_NEW(&model->arena, output->variables, input->variable_count + 1, builder->error);
  for (int v = 0; v < input->variable_count; v++) {
    for (int m = 0; m < model->material_count; m++)
      sf_material_request(&model->materials[m], input->variables[v]);
    sf_output_variable variable = sf_model_variable(model, input->variables[v]);
    for (sf_strain_part part = SF_ELASTIC_STRAIN; part < SF_STRAIN_PARTS && variable.count == 0; part++)
      if (strcmp(input->variables[v], sf_strain_variables[part].name) == 0)
        variable =
            (sf_output_variable){&sf_strain_variables[part], sf_strain_variables[part].count, false, part};
    /* The total slip is a standard output already. */
    if (variable.count == 0 || strcmp(input->variables[v], "slip") == 0) continue;
    output->variables[output->variable_count++] = variable;
    output->slip_systems |= variable.per_system;
  }
  const sf_output_variable density = sf_model_variable(model, "gnd_density");
  bool is_listed = !sf_has_dislocations(model);
  for (int v = 0; v < output->variable_count; v++)
    is_listed |= output->variables[v].declared == density.declared;
  if (!is_listed) output->variables[output->variable_count++] = density;
  return SF_OK;
}

enum { LARGE_GRID = 20000 }; /* voxels */

static sf_status build_grid(sf_builder *builder) {
  char why_not[256];
  SF_TRY(sf_find_grid(builder->model, why_not, builder->error));
  if (*why_not && builder->model->solver.linear == SF_LINEAR_FFT)
    SF_RAISE(builder->error, SF_BAD_INPUT, sf_linear_choice(builder->input)->place,
             "'linear: fft' needs a regular grid, but %s; or choose 'auto'", why_not);
  const sf_model *model = builder->model;
  if (model->mesh.node_count > SF_MOST_MESH_NODES && !sf_prefers_fourier(model))
    SF_RAISE(builder->error, SF_BAD_INPUT, builder->input->mesh.place,
             "only the Fourier solver takes over %d million nodes; coarsen the grid, or choose 'linear: fft'",
             SF_MOST_MESH_NODES / 1000000);
  if (*why_not || builder->input->mesh.names_element || model->mesh.element_count < LARGE_GRID) return SF_OK;
  return sf_notice(
      builder, builder->input->mesh.place,
      "this grid of %d voxels has the default element, %s; 'element: hex8r' takes a sixth of the memory and "
      "less time, and is less stiff",
      model->mesh.element_count, sf_type_of(&model->mesh, 0)->name);
}

static sf_status choose_frame_format(sf_builder *builder) {
  sf_model *model = builder->model;
  const sf_node *choice = sf_node_find(sf_node_find(builder->input->root, "output"), "compact");
  bool wanted = !choice || choice->number != 0;
  for (int e = 0; !choice && e < model->mesh.element_count; e++)
    wanted &= sf_type_of(&model->mesh, e)->has_hourglass_control;
  model->output.compact = wanted && model->grid && model->grid->is_full && model->grid->is_exact;
  if (choice && wanted && !model->output.compact)
    SF_RAISE(
        builder->error, SF_BAD_INPUT, choice->place,
        "compact frames need a grid of exactly equal 8-node voxels, with none missing; remove 'compact'");
  return SF_OK;
}

static sf_status build_output(sf_builder *builder) {
  const sf_case *input = builder->input;
  sf_output_settings *output = &builder->model->output;
  *output = (sf_output_settings){.probe_count = input->probe_count,
                                 .fields_every = input->fields_every,
                                 .orientations_every = input->orientations_every,
                                 .grains_every = input->grains_every,
                                 .slip_systems = input->slip_systems,
                                 .omitted_arrays = input->omitted_arrays,
                                 .without_orientations = input->without_orientations,
                                 .without_textures = input->without_textures};
  SF_TRY(choose_frame_format(builder));
  SF_TRY(request_variables(builder));
  SF_TRY(sf_build_measurements(builder));
  SF_NEW(&builder->model->arena, output->probes, input->probe_count, builder->error);
  for (int i = 0; i < input->probe_count; i++) {
    SF_TRY(sf_select_nodes(builder, &input->probes[i].nodes, &output->probes[i]));
    SF_TRY(copy_text(builder, input->probes[i].name, &output->probes[i].name));
  }
  return input->frames_follow_steps ? sf_plan_frames(builder) : SF_OK;
}

static sf_status build(sf_builder *builder) {
  builder->model->isa = builder->input->isa;
  builder->model->small_strain = builder->input->small_strain;
  builder->model->solver = builder->input->solver;
  SF_TRY(copy_text(builder, builder->input->title, &builder->model->title));
  SF_TRY(copy_notices(builder));
  SF_TRY(build_mesh(builder));
  SF_TRY(build_materials(builder));
  SF_TRY(sf_build_regions(builder));
  if (builder->file.element_grain) /* as large as all the rest of an implicit model */
    builder->file.element_grain =
        sf_arena_resize(&builder->model->mesh.arena, builder->file.element_grain, 0, 0);
  SF_TRY(notice_locking(builder));
  SF_TRY(sf_check_dislocations(builder));
  SF_TRY(sf_build_tools(builder));
  SF_TRY(sf_build_steps(builder));
  SF_TRY(sf_check_temperatures(builder));
  SF_TRY(build_grid(builder));
  return build_output(builder);
}

sf_status sf_model_outline(const sf_case *input, sf_model **result, sf_error *error) {
  SF_USE_C_LOCALE;
  *result = NULL;
  sf_arena arena = {0};
  sf_builder builder = {.input = input, .error = error};
  SF_NEW(&arena, builder.model, 1, error);
  builder.model->arena = arena;
  builder.scratch.huge_pages = builder.model->mesh.arena.huge_pages = true;
  const sf_status status = sf_yaml_explain(&input->file, build(&builder), error);
  sf_arena_free(&builder.scratch);
  if (status == SF_OK)
    *result = builder.model;
  else
    sf_model_destroy(builder.model);
  return status;
}

sf_status sf_model_build(const sf_case *input, sf_model **result, sf_error *error) {
  SF_TRY(sf_model_outline(input, result, error));
  const sf_status status = sf_model_fill(*result, error);
  if (status == SF_OK) return SF_OK;
  sf_model_destroy(*result);
  *result = NULL;
  return status;
}

void sf_model_destroy(sf_model *model) {
  if (!model) return;
  if (model->part) sf_layout_close(&model->part->nodes);
  for (int i = 0; i < model->material_count; i++) sf_material_release(&model->materials[i]);
  sf_arena_free(&model->mesh.arena);
  sf_arena_free(&model->arena);
}
