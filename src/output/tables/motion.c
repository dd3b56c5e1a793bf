#include "output/tables/motion.h"

#include <math.h>

#include "model/part.h"
#include "output/tables/rows.h"
#include "output/text.h"

static int first_of_single_crystal(const sf_model *model) {
  int first = -1;
  for (int e = 0; e < model->mesh.element_count; e++) {
    if (!sf_material_lattice(&model->materials[sf_material_index(model, e)])) continue;
    if (first < 0) first = e;
    if (model->element_grain[e] != model->element_grain[first]) return -1;
    if (sf_grain_member_count(&model->grains[model->element_grain[e]]) > 1) return -1;
  }
  return first;
}

static bool contains(const sf_set *whole, const sf_set *part) {
  for (int m = 0; m < part->count; m++)
    if (sf_set_find(whole, part->members[m]) < 0) return false;
  return part->count > 0;
}

/* The first that holds all of a probe's nodes, or -1. */
static int grip_of(const sf_model *model, const sf_set *probe) {
  for (int g = 0; g < model->grip_count; g++)
    if (contains(&model->grips[g].nodes, probe)) return g;
  return -1;
}

sf_status sf_motion_open(sf_motion *table, sf_arena *arena, const char *folder, const sf_model *model,
                         double axis_radius, sf_error *error) {
  *table = (sf_motion){.model = model,
                       .file = table->file,
                       .axis_radius = axis_radius,
                       .element = first_of_single_crystal(model)};
  SF_NEW(arena, table->values, 2 * model->output.probe_count + 3, error);
  SF_NEW(arena, table->grips, model->output.probe_count, error);
  for (int p = 0; p < model->output.probe_count; p++)
    table->grips[p] = grip_of(model, &model->output.probes[p]);
  if (table->file.stream || !sf_comm_is_root(sf_comm_of(model))) return SF_OK;
  SF_TRY(sf_file_create(&table->file, folder, "motion.csv", error));
  fputs("increment,time", table->file.stream);
  for (int p = 0; p < model->output.probe_count; p++) {
    fputc(',', table->file.stream);
    sf_csv_text(table->file.stream, model->output.probes[p].name, "_ur");
  }
  if (table->element >= 0) fputs(",phi1,Phi,phi2", table->file.stream);
  for (int p = 0; p < model->output.probe_count; p++) {
    if (table->grips[p] < 0) continue;
    fputc(',', table->file.stream);
    sf_csv_text(table->file.stream, model->output.probes[p].name, "_twist");
  }
  fputc('\n', table->file.stream);
  return sf_file_flush(&table->file, error);
}

static double radial_displacement(const sf_motion *table, const sf_set *probe,
                                  const sf_increment *increment) {
  const sf_layout nodes = sf_node_layout(table->model);
  double sums[2] = {0, 0}; /* of the displacements, and of the nodes */
  for (int m = 0; m < probe->count; m++) {
    const int node = sf_layout_find_owned(&nodes, probe->members[m]);
    if (node < 0) continue;
    const double *x = sf_local_model(table->model)->mesh.x[node], *u = increment->displacement[node];
    const double radius = sqrt(x[0] * x[0] + x[1] * x[1]);
    if (radius <= table->axis_radius) continue;
    sums[0] += (u[0] * x[0] + u[1] * x[1]) / radius;
    sums[1]++;
  }
  sf_comm_reduce(nodes.comm, SF_SUM, sums, 2);
  return sums[1] > 0 ? sums[0] / sums[1] : 0;
}

static void find_angles(const sf_motion *table, const sf_body *body, double angles[3]) {
  angles[0] = angles[1] = angles[2] = 0;
  if (sf_local_element(table->model, table->element) >= 0) {
    sf_point_outputs outputs;
    sf_body_outputs(body, table->element, 0, &outputs);
    sf_rotation_to_bunge(sf_polar_rotation(outputs.Fe), angles);
  }
  sf_comm_reduce(sf_comm_of(table->model), SF_SUM, angles, 3);
}

sf_status sf_motion_add(sf_motion *table, const sf_increment *increment, sf_error *error) {
  const sf_output_settings *output = &table->model->output;
  int count = output->probe_count + (table->element >= 0 ? 3 : 0);
  if (table->element >= 0) find_angles(table, increment->body, table->values + output->probe_count);
  for (int p = 0; p < output->probe_count; p++)
    table->values[p] = radial_displacement(table, &output->probes[p], increment);
  for (int p = 0; p < output->probe_count; p++)
    if (table->grips[p] >= 0) table->values[count++] = increment->grip_angles[table->grips[p]] * 180 / SF_PI;
  SF_TRY(sf_comm_agree(sf_comm_of(table->model), __func__, SF_OK, error));
  if (!sf_comm_is_root(sf_comm_of(table->model))) return SF_OK;
  return sf_add_row(&table->file, "motion.csv", increment->number, increment->time, table->values, count,
                    error);
}
