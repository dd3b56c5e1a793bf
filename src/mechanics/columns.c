#include "mechanics/columns.h"

#include <math.h>
#include <string.h>

#include "mechanics/contact.h"
#include "model/part.h"

double sf_axis_radius(const sf_mesh *mesh) {
  double largest = 0;
  for (int n = 0; n < mesh->node_count; n++) {
    const double *x = SF_POSITION(mesh, n);
    largest = fmax(largest, hypot(x[0], x[1]));
  }
  return 1e-9 * largest;
}

void sf_measure_probe(const sf_model *model, double axis_radius, const sf_set *probe,
                      const sf_increment *increment, double values[SF_PROBE_COLUMNS]) {
  const sf_layout nodes = sf_node_layout(model);
  memset(values, 0, SF_PROBE_COLUMNS * sizeof *values);
  for (int m = 0; m < probe->count; m++) {
    const int node = sf_layout_find_owned(&nodes, probe->members[m]);
    if (node < 0) continue;
    const double *x = sf_local_model(model)->mesh.x[node], *force = increment->reaction[node];
    for (int i = 0; i < 3; i++) {
      values[i] += increment->displacement[node][i];
      values[3 + i] += force[i];
    }
    const double radius = sqrt(x[0] * x[0] + x[1] * x[1]);
    if (radius > axis_radius) values[6] += (force[0] * x[0] + force[1] * x[1]) / radius;
  }
  sf_comm_reduce(nodes.comm, SF_SUM, values, SF_PROBE_COLUMNS);
  for (int i = 0; i < 3 && probe->count > 0; i++) values[i] /= probe->count;
}

/* Where equilibrium is found: small strain leaves a node in its first place. */
static void locate(const sf_model *model, const sf_increment *increment, int node, double x[3]) {
  for (int i = 0; i < 3; i++)
    x[i] =
        sf_local_model(model)->mesh.x[node][i] + (model->small_strain ? 0 : increment->displacement[node][i]);
}

void sf_measure_moment(const sf_model *model, const sf_set *probe, const sf_increment *increment,
                       double moment[3]) {
  const sf_layout nodes = sf_node_layout(model);
  double centroid[3] = {0, 0, 0}, x[3], share[3];
  for (int m = 0; m < probe->count; m++) {
    const int node = sf_layout_find_owned(&nodes, probe->members[m]);
    if (node < 0) continue;
    locate(model, increment, node, x);
    for (int i = 0; i < 3; i++) centroid[i] += x[i] / probe->count;
  }
  sf_comm_reduce(nodes.comm, SF_SUM, centroid, 3);
  moment[0] = moment[1] = moment[2] = 0;
  for (int m = 0; m < probe->count; m++) {
    const int node = sf_layout_find_owned(&nodes, probe->members[m]);
    if (node < 0) continue;
    locate(model, increment, node, x);
    for (int i = 0; i < 3; i++) x[i] -= centroid[i];
    sf_cross(x, increment->reaction[node], share);
    for (int i = 0; i < 3; i++) moment[i] += share[i];
  }
  sf_comm_reduce(nodes.comm, SF_SUM, moment, 3);
}

void sf_list_average(const sf_average *average, double values[SF_AVERAGE_COLUMNS]) {
  const double(*s)[3] = average->cauchy.m;
  const double rest[] = {s[0][0],
                         s[1][1],
                         s[2][2],
                         s[0][1],
                         s[0][2],
                         s[1][2],
                         sf_von_mises(average->cauchy),
                         average->slip,
                         average->twin_fraction,
                         average->temperature,
                         average->gnd_density};
  memcpy(values, average->F.m, sizeof average->F.m);
  memcpy(values + 9, average->P.m, sizeof average->P.m);
  memcpy(values + 18, rest, sizeof rest);
}

void sf_list_tool(const sf_increment *increment, int tool, double values[SF_TOOL_COLUMNS]) {
  const sf_tool_state *state = &increment->contact->tools[tool].state;
  memcpy(values, state->displacement, sizeof state->displacement);
  memcpy(values + 3, state->force, sizeof state->force);
  values[6] = state->area;
}

double sf_measure_column(const sf_model *model, const sf_limit *limit, const sf_increment *increment) {
  if (limit->column < 0) return increment->time;
  double values[SF_AVERAGE_COLUMNS];
  if (limit->probe < 0) {
    sf_list_average(&increment->average, values);
    return values[limit->column];
  }
  const sf_set *probe = &model->output.probes[limit->probe];
  const bool is_radial = limit->column == SF_PROBE_COLUMNS - 1;
  sf_measure_probe(model, is_radial ? sf_axis_radius(&model->mesh) : 0, probe, increment, values);
  sf_measure_moment(model, probe, increment, values + SF_PROBE_COLUMNS);
  return values[limit->column];
}
