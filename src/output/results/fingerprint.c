#include "output/results/fingerprint.h"

#include <string.h>

#include "model/implicit.h"
#include "model/tools.h"
#include "slipfem/archive.h"

static void add(sf_archive *sum, double number) {
  sf_archive_numbers(sum, &number, 1);
}

static void add_numbers(sf_archive *sum, const void *numbers, long count) {
  sf_archive_put(sum, numbers, (size_t)count * sizeof(double));
}

static void add_indices(sf_archive *sum, const int *indices, int count) {
  add(sum, count);
  sf_archive_put(sum, indices, (size_t)count * sizeof *indices);
}

static void add_text(sf_archive *sum, const char *text) {
  sf_archive_put(sum, text, strlen(text) + 1);
}

/* As add_indices, for a list that an implicit model does not have. */
static void add_list(sf_archive *sum, const sf_model *model, int count, int (*item)(const sf_model *, int)) {
  enum { BATCH = 256 };
  int items[BATCH];
  add(sum, count);
  for (int k = 0; k < count; k++) {
    items[k % BATCH] = item(model, k);
    if (k % BATCH == BATCH - 1 || k == count - 1)
      sf_archive_put(sum, items, (size_t)(k % BATCH + 1) * sizeof *items);
  }
}

static void add_mesh(sf_archive *sum, const sf_model *model) {
  const sf_mesh *mesh = &model->mesh;
  if (mesh->box) {
    for (int n = 0; n < mesh->node_count; n++) add_numbers(sum, SF_POSITION(mesh, n), 3);
    add(sum, 8.0 * mesh->element_count);
    for (int e = 0; e < mesh->element_count; e++) sf_archive_put(sum, SF_NODES_OF(mesh, e), sizeof(int[8]));
  } else {
    add_numbers(sum, mesh->x, 3L * mesh->node_count);
    add_indices(sum, mesh->connectivity, mesh->first[mesh->element_count]);
  }
  for (int e = 0; e < mesh->element_count; e++) add_text(sum, sf_type_of(mesh, e)->name);
  if (sf_is_tied(model)) add_list(sum, model, mesh->node_count, sf_image_of);
}

static void add_choice(sf_archive *sum, const sf_choice *choice) {
  add_text(sum, choice->descriptor ? choice->descriptor->name : "");
  if (choice->descriptor)
    add_numbers(sum, choice->values, (long)choice->descriptor->parameter_count * SF_MAX_FAMILIES);
}

static void add_polyline(sf_archive *sum, const sf_polyline *line) {
  add_numbers(sum, line->x, line->count);
  add_numbers(sum, line->y, line->count);
}

/* Nothing for a material without them, whose older checkpoints still have to match. */
static void add_further_laws(sf_archive *sum, const sf_material *material) {
  const sf_slip *twins = &material->twins.variants;
  for (int f = 0; f < twins->family_count; f++) add_text(sum, twins->family_names[f]);
  if (twins->interaction)
    add_numbers(sum, twins->interaction,
                (long)(material->slip.family_count + twins->family_count) * twins->family_count);
  if (material->temperature > 0) add(sum, material->temperature);
  if (material->yield.count > 0) add_polyline(sum, &material->yield);
  for (int t = 0; t < material->table_count; t++) {
    const sf_parameter_table *table = &material->tables[t];
    add_indices(sum, (const int[]){(int)table->kind, table->parameter, table->family}, 3);
    add_polyline(sum, &table->values);
  }
}

static void add_material(sf_archive *sum, const sf_material *material) {
  const sf_slip *slip = &material->slip;
  add(sum, material->small_strain);
  add(sum, material->state_size - material->requested_size);
  for (int kind = 0; kind < SF_KIND_COUNT; kind++)
    if (kind < SF_TWINNING || material->choices[kind].descriptor) add_choice(sum, &material->choices[kind]);
  for (int s = 0; s < slip->count; s++) {
    add_numbers(sum, slip->systems[s].direction, 3);
    add_numbers(sum, slip->systems[s].normal, 3);
    add(sum, slip->systems[s].family);
  }
  if (slip->interaction) add_numbers(sum, slip->interaction, (long)slip->count * slip->count);
  add_further_laws(sum, material);
}

static void add_grains(sf_archive *sum, const sf_model *model) {
  add_list(sum, model, model->mesh.element_count, sf_material_index);
  add_indices(sum, model->element_grain, model->mesh.element_count);
  for (int g = 0; g < model->grain_count; g++) {
    const sf_grain *grain = &model->grains[g];
    add(sum, grain->number);
    add_numbers(sum, grain->orientation.m, 9);
    if (!grain->texture) continue;
    add_numbers(sum, grain->texture->orientations, 9L * grain->texture->count);
    add_numbers(sum, grain->texture->weights, grain->texture->count);
  }
}

/* Nothing for a plain ramp, whose older checkpoints still have to match. */
static void add_course(sf_archive *sum, const sf_step *step) {
  if (step->temperature > 0) add(sum, step->temperature);
  if (step->history.cycles > 0) add(sum, step->history.cycles);
  for (int r = 0; r < step->history.count; r++) {
    add(sum, step->history.fractions[r]);
    add(sum, step->history.factors[r]);
  }
  for (int k = 0; k < step->limit_count; k++) {
    add_text(sum, step->limits[k].name);
    add(sum, step->limits[k].value);
  }
  const sf_stress_control *control = step->stress_control;
  if (!control) return;
  add_numbers(sum, control->axes.m, 9);
  add_numbers(sum, control->stress.m, 9);
  sf_archive_put(sum, control->is_stress, sizeof control->is_stress);
  add(sum, control->is_cauchy);
  add(sum, control->driver);
}

static void add_step(sf_archive *sum, const sf_step *step) {
  add(sum, step->duration);
  add(sum, step->is_automatic ? -step->increments : step->increments);
  for (int s = 0; s < step->support_count; s++) {
    const sf_support *support = &step->supports[s];
    add(sum, support->node);
    add_numbers(sum, support->basis.m, 3L * support->count);
    add_numbers(sum, support->value, support->count);
    if (step->platen_count > 0) add_indices(sum, support->platen, 3);
    if (support->moved > 0) add_indices(sum, (const int[]){support->moved, support->motion}, 2);
  }
  for (int m = 0; m < step->motion_count; m++) {
    add_numbers(sum, step->motions[m].gradient.m, 9);
    add_numbers(sum, step->motions[m].centre, 3);
    add(sum, step->motions[m].angle);
  }
  for (int k = 0; k < step->load_count; k++) {
    add(sum, step->loads[k].node);
    add_numbers(sum, step->loads[k].force, 3);
  }
  for (int k = 0; k < step->pressures.count; k++) {
    add(sum, step->pressures.faces[k].element);
    add(sum, step->pressures.faces[k].face);
    add(sum, step->pressures.faces[k].pressure);
  }
  if (step->has_velocity_gradient) add_numbers(sum, step->velocity_gradient.m, 9);
  add_course(sum, step);
}

static void add_tool(sf_archive *sum, const sf_model *model, int t, int step_count) {
  const sf_tool *tool = &model->tools[t];
  const sf_rigid_shape *shape = &tool->shape;
  add_text(sum, tool->name);
  add_numbers(sum, (double[]){tool->kind, tool->friction, shape->face_angle, shape->radius}, 4);
  add_numbers(sum, shape->origin, 3);
  add_numbers(sum, shape->axes.m, 9);
  for (int k = 0; k < shape->piece_count; k++) {
    add_numbers(sum, shape->pieces[k].from, 2);
    add_numbers(sum, shape->pieces[k].to, 2);
  }
  for (int p = 0; p < tool->point_count; p++) add(sum, tool->points[p].node);
  for (int s = 0; s < step_count && s < model->step_count; s++)
    for (int i = 0; i < 3; i++)
      add_numbers(sum, (double[]){model->steps[s].tools[t].control[i], model->steps[s].tools[t].value[i]}, 2);
}

static void add_columns(sf_archive *sum, const sf_output_settings *output) {
  add(sum, output->slip_systems);
  for (int v = 0; v < output->variable_count; v++) {
    const char *name = output->variables[v].declared->name;
    if (output->variable_count == 1 && strcmp(name, "system_slip") == 0) break; /* the flag says as much */
    add_text(sum, name);
    add(sum, output->variables[v].count);
  }
  for (int p = 0; p < output->probe_count; p++) {
    add_text(sum, output->probes[p].name);
    add_indices(sum, output->probes[p].members, output->probes[p].count);
  }
}

static void add_measurements(sf_archive *sum, const sf_model *model, int step_count) {
  const sf_measurements *asked = &model->output.measurements;
  for (int r = 0; r < asked->reflection_count; r++) {
    const sf_reflection *reflection = &asked->reflections[r];
    add_text(sum, reflection->name);
    add_numbers(sum, reflection->along, 3);
    add(sum, reflection->least_cosine);
    for (int m = 0; m < model->material_count; m++) add_numbers(sum, reflection->planes[m].normals, 3);
  }
  for (int s = 0; asked->cycles && s < step_count && s < model->step_count; s++)
    add_numbers(sum, (double[]){asked->cycles[s].begins, asked->cycles[s].ends, asked->cycles[s].periods}, 3);
  if (asked->fatigue) add(sum, asked->normal_weight);
}

enum { MESH, MATERIALS, GRAINS, STEPS, COLUMNS };

sf_fingerprint sf_fingerprint_of(const sf_model *model, int step_count) {
  sf_archive sums[SF_FINGERPRINT_PARTS] = {{0}};
  add_mesh(&sums[MESH], model);
  for (int m = 0; m < model->material_count; m++) add_material(&sums[MATERIALS], &model->materials[m]);
  add_grains(&sums[GRAINS], model);
  for (int s = 0; s < step_count && s < model->step_count; s++) add_step(&sums[STEPS], &model->steps[s]);
  for (const sf_grip *grip = model->grips; grip && grip < model->grips + model->grip_count; grip++) {
    add_indices(&sums[STEPS], grip->nodes.members, grip->nodes.count);
    add_numbers(&sums[STEPS], grip->axis, 3);
  }
  for (int t = 0; t < model->tool_count; t++) add_tool(&sums[STEPS], model, t, step_count);
  add_columns(&sums[COLUMNS], &model->output);
  add_measurements(&sums[COLUMNS], model, step_count);
  sf_fingerprint fingerprint = {.step_count = step_count};
  for (int p = 0; p < SF_FINGERPRINT_PARTS; p++) fingerprint.parts[p] = sums[p].checksum;
  return fingerprint;
}

const char *sf_fingerprint_change(const sf_fingerprint *fingerprint, const sf_model *model) {
  static const char *const names[SF_FINGERPRINT_PARTS] = {
      [MESH] = "'mesh'",
      [MATERIALS] = "'materials' or 'analysis'",
      [GRAINS] = "'regions'",
      [STEPS] = ("the 'steps' already begun, or the 'tools', or their 'boundary', or the nodes and axes that "
                 "any step rotates"),
      [COLUMNS] =
          "the variables, probes or slip systems of 'output', or its lattice strains, cycles or fatigue"};
  const sf_fingerprint present = sf_fingerprint_of(model, fingerprint->step_count);
  for (int p = 0; p < SF_FINGERPRINT_PARTS; p++)
    if (present.parts[p] != fingerprint->parts[p]) return names[p];
  return NULL;
}
