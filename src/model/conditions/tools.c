/* Makes the case's tools concrete: their faces, the points on those, and their rounded shapes. */
#include "model/tools.h"

#include <math.h>
#include <string.h>

#include "base/list.h"
#include "model/builder.h"

/* Of the smallest element that a tool may touch. A sharper edge would only catch on single nodes. */
static const double least_radius = 0.25;

/* An overlap at the start, over the size of the element: one that is worth a notice, and one that is refused.
 */
static const double noticed_overlap = 1e-3, refused_overlap = 0.25;

typedef struct {
  sf_builder *builder;
  sf_tool *tool;
  sf_set nodes;
  int *point_of; /* of each of those nodes, from 1; or 0 */
  SF_LIST(sf_contact_point) points;
  SF_LIST(sf_contact_face) faces;
  sf_surfaces surfaces;
} collector;

void sf_contact_position(const sf_mesh *mesh, const sf_tool *tool, int point, double x[3]) {
  const sf_contact_point *own = &tool->points[point];
  if (own->node >= 0) {
    memcpy(x, mesh->x[own->node], sizeof *mesh->x);
    return;
  }
  const sf_contact_face *face = &tool->faces[own->face];
  x[0] = x[1] = x[2] = 0;
  for (int a = 0; a < face->node_count; a++)
    for (int i = 0; i < 3; i++)
      x[i] += sf_centre_weight(face->node_count, a) * mesh->x[tool->points[face->points[a]].node][i];
}

static sf_gap first_gap(const sf_mesh *mesh, const sf_tool *tool, int point) {
  double x[3];
  sf_contact_position(mesh, tool, point, x);
  return sf_shape_gap(&tool->shape, x);
}

sf_gap sf_least_gap(const sf_mesh *mesh, const sf_tool *tool) {
  sf_gap least = {.distance = INFINITY};
  for (int p = 0; p < tool->point_count; p++) {
    const sf_gap gap = first_gap(mesh, tool, p);
    if (gap.distance < least.distance) least = gap;
  }
  return least;
}

static sf_status add_point(collector *self, int node, int *point) {
  int *known = node < 0 ? &(int){0} : &self->point_of[sf_set_find(&self->nodes, node)];
  if (*known == 0) {
    const sf_contact_point added = {node, self->faces.count, .size = INFINITY};
    SF_APPEND(&self->builder->model->arena, self->points, added, self->builder->error);
    *known = self->points.count;
  }
  *point = *known - 1;
  return SF_OK;
}

static sf_status add_face(collector *self, int element, int f) {
  const sf_model *model = self->builder->model;
  const sf_mesh *mesh = &model->mesh;
  int nodes[SF_MAX_FACE_NODES + 1];
  sf_contact_face face = {element, f, .node_count = sf_mesh_face_nodes(mesh, element, f, nodes)};
  double x[SF_MAX_FACE_NODES][3], areas[SF_MAX_FACE_NODES + 1], size, longest;
  for (int a = 0; a < face.node_count; a++) {
    if (sf_set_find(&self->nodes, nodes[a]) < 0) return SF_OK;
    memcpy(x[a], mesh->x[nodes[a]], sizeof x[a]);
  }
  const int count =
      sf_lobatto_areas(sf_surface_of(&self->surfaces, mesh->types[element], f), (const double(*)[3])x, areas);
  sf_mesh_edge_range(mesh, element, &size, &longest);
  if (!(areas[count - 1] > 1e-12 * size * size)) return SF_OK; /* a collapsed face */
  nodes[face.node_count] = -1;
  for (int a = 0; a < count; a++) {
    SF_TRY(add_point(self, nodes[a], &face.points[a]));
    sf_contact_point *point = &self->points.items[face.points[a]];
    const double stiffness = model->materials[model->element_material[element]].moduli[0][0] / size;
    point->area += areas[a];
    point->stiffness += (stiffness - point->stiffness) * areas[a] / point->area;
    point->size = fmin(point->size, size);
  }
  SF_APPEND(&self->builder->model->arena, self->faces, face, self->builder->error);
  return SF_OK;
}

static sf_status find_points(sf_builder *builder, const sf_tool_spec *spec, sf_tool *tool) {
  const sf_mesh *mesh = &builder->model->mesh;
  collector self = {.builder = builder, .tool = tool};
  SF_TRY(sf_select_nodes(builder, &spec->touches, &self.nodes));
  SF_NEW(&builder->scratch, self.point_of, self.nodes.count, builder->error);
  for (int e = 0; e < mesh->element_count; e++)
    for (int f = 0; builder->outer_faces[e] >> f; f++)
      if (builder->outer_faces[e] >> f & 1) SF_TRY(add_face(&self, e, f));
  if (self.faces.count == 0)
    SF_RAISE(builder->error, SF_BAD_INPUT, spec->touches.place,
             "the nodes that '%s' touches make up no outer face; choose all the nodes of the faces, mid-side "
             "ones too",
             spec->name);
  tool->point_count = self.points.count;
  tool->points = self.points.items;
  tool->face_count = self.faces.count;
  tool->faces = self.faces.items;
  return SF_OK;
}

static sf_status round_shape(sf_builder *builder, const sf_tool_spec *spec, sf_tool *tool) {
  sf_rigid_shape *shape = &tool->shape;
  double least = INFINITY;
  for (int p = 0; p < tool->point_count; p++) least = fmin(least, least_radius * tool->points[p].size);
  if (shape->radius == 0) shape->radius = least;
  if (shape->sides > 0) return SF_OK;
  /* A cone's sharp apex lies beyond its tip. */
  const double angle = shape->face_angle, R = shape->radius, apex = R - R / sin(angle);
  const sf_corner cone[] = {{{0, apex}, R}, {{2 * R, apex + 2 * R / tan(angle)}, 0}};
  const int count = spec->kind == SF_TOOL_CONE ? 2 : spec->corner_count;
  SF_NEW(&builder->model->arena, shape->pieces, sf_most_pieces(count), builder->error);
  const int misfit = sf_trace_profile(count, spec->kind == SF_TOOL_CONE ? cone : spec->corners, least, shape);
  if (misfit < 0) return SF_OK;
  SF_RAISE(
      builder->error, SF_BAD_INPUT, spec->profile ? spec->profile->children[misfit]->place : spec->place,
      "the profile of '%s' turns straight back at its corner %d, or the arc there does not fit between the "
      "corners beside it; make its radius smaller",
      spec->name, misfit + 1);
}

static sf_status check_overlap(sf_builder *builder, const sf_tool_spec *spec, const sf_tool *tool) {
  double worst = 0, depth = 0, at[3] = {0};
  for (int p = 0; p < tool->point_count; p++) {
    double x[3];
    sf_contact_position(&builder->model->mesh, tool, p, x);
    const double overlap = -sf_shape_gap(&tool->shape, x).distance;
    if (overlap <= worst * tool->points[p].size) continue;
    worst = overlap / tool->points[p].size;
    depth = overlap;
    memcpy(at, x, sizeof at);
  }
  if (worst > refused_overlap)
    SF_RAISE(
        builder->error, SF_BAD_INPUT, spec->place,
        "the tool '%s' starts %.4g deep in the body, at [%g, %g, %g]; move it clear, and check its side: a "
        "plane's normal points to the body, an axis away from it, and a profile has the tool on its left",
        spec->name, depth, at[0], at[1], at[2]);
  if (worst <= noticed_overlap) return SF_OK;
  return sf_notice(
      builder, spec->place,
      "the tool '%s' starts %.4g deep in the body, at [%g, %g, %g]; the first increment presses that out",
      spec->name, depth, at[0], at[1], at[2]);
}

/* Whether contact can give a force of that sign along an axis. A plane's lies in its cone of friction. Any
 * other tool may come to touch elsewhere, so only a force that points straight away from all its points
 * cannot. */
static bool can_push(const sf_mesh *mesh, const sf_tool *tool, int axis, double sign) {
  const double along = sign * sf_least_gap(mesh, tool).normal[axis];
  if (tool->kind == SF_TOOL_PLANE) return along + tool->friction * sqrt(fmax(0, 1 - along * along)) > 1e-9;
  for (int p = 0; p < tool->point_count && along < -0.9; p++)
    if (sign * first_gap(mesh, tool, p).normal[axis] > 1e-9) return true;
  return along >= -0.9;
}

/* With a history or a limit, a step need not come to its values. */
static sf_status check_forces(const sf_builder *builder, const sf_step_spec *step, int t) {
  const sf_tool *tool = &builder->model->tools[t];
  const sf_mesh *mesh = &builder->model->mesh;
  for (int i = 0; i < 3 && !step->until && step->history.count == 0 && step->history.cycles == 0; i++) {
    const double force = step->tools[t].value[i], sign = copysign(1, force);
    if (step->tools[t].control[i] != SF_TOOL_PRESSES || force == 0 || can_push(mesh, tool, i, sign)) continue;
    SF_RAISE(
        builder->error, SF_BAD_INPUT, step->place, "the tool '%s' cannot exert f%c = %g: %s", tool->name,
        "xyz"[i], force,
        can_push(mesh, tool, i, -sign)
            ? "that would pull on the body. The force is the tool's on the body, so change its sign"
            : "that is along its smooth face; give it 'friction', or a displacement in place of the force");
  }
  return SF_OK;
}

sf_status sf_build_tools(sf_builder *builder) {
  const sf_case *input = builder->input;
  sf_model *model = builder->model;
  if (input->tool_count == 0) return SF_OK;
  if (model->solver.linear == SF_LINEAR_FFT)
    SF_RAISE(builder->error, SF_BAD_INPUT, input->tools[0].place,
             "'linear: fft' cannot solve contact with 'tools'; choose 'auto'");
  SF_TRY(sf_model_fill(model, builder->error));
  SF_TRY(sf_find_outer_faces(builder));
  model->tool_count = input->tool_count;
  SF_NEW(&model->arena, model->tools, model->tool_count, builder->error);
  for (int t = 0; t < model->tool_count; t++) {
    const sf_tool_spec *spec = &input->tools[t];
    sf_tool *tool = &model->tools[t];
    *tool = (sf_tool){sf_arena_copy_text(&model->arena, spec->name), spec->kind, spec->shape,
                      .friction = spec->friction};
    if (!tool->name) SF_OUT_OF_MEMORY(builder->error);
    SF_TRY(find_points(builder, spec, tool));
    SF_TRY(round_shape(builder, spec, tool));
    SF_TRY(check_overlap(builder, spec, tool));
    for (int s = 0; s < input->step_count; s++) SF_TRY(check_forces(builder, &input->steps[s], t));
  }
  return SF_OK;
}
