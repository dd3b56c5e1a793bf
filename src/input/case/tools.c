/* A case's `tools`, and how each step moves them. */
#include "input/tools.h"

#include <string.h>

#include "input/case/sections.h"
#include "text/suggestion.h"

enum { MOST_TOOLS = 100 };

static const sf_form not_negative = {.type = SF_KEY_NUMBER, .range = {0, 1e30, false, false}};
static const sf_form bounded = {.type = SF_KEY_NUMBER, .range = {-1e30, 1e30, false, false}};
static const sf_form point_form = {.type = SF_KEY_LIST, .item = &bounded, .length = 3};
static const sf_form acute = {.type = SF_KEY_NUMBER, .range = {5, 90, false, true}};
static const sf_form friction_form = {.type = SF_KEY_NUMBER, .range = {0, 10, false, false}};
static const sf_form corner_form = {.type = SF_KEY_LIST, .item = &bounded, .not_empty = true};
static const sf_form profile_form = {.type = SF_KEY_LIST, .item = &corner_form, .not_empty = true};

// clang-format off
#define TIP_KEYS \
  {"tip", &point_form, SF_REQUIRED, NULL, "the point that touches first"}, \
  {"axis", &point_form, SF_OPTIONAL, NULL, "from the tip into the tool; by default along z"}
#define TIP_RADIUS_KEY {"tip_radius", &not_negative, SF_OPTIONAL, "0", "0 is as sharp as the mesh can tell"}
#define MAPPING(list) {.type = SF_KEY_MAPPING, .keys = (list)}
// clang-format on

static const sf_key plane_keys[] = {{"through", &point_form, SF_REQUIRED, NULL, "a point of the plane"},
                                    {"normal", &point_form, SF_REQUIRED, NULL, "points to the body"},
                                    {0}};
static const sf_key sphere_keys[] = {{"centre", &point_form, SF_REQUIRED, NULL, "at the start"},
                                     {"radius", &sf_positive_form, SF_REQUIRED, NULL, "of the sphere"},
                                     {0}};
static const sf_key cylinder_keys[] = {
    {"through", &point_form, SF_REQUIRED, NULL, "a point of the axis"},
    {"axis", &point_form, SF_REQUIRED, NULL, "its direction; it has no ends"},
    {"radius", &sf_positive_form, SF_REQUIRED, NULL, "of the cylinder"},
    {0}};
static const sf_key cone_keys[] = {
    TIP_KEYS,
    {"half_angle", &acute, SF_REQUIRED, NULL, "between the axis and the flank, in degrees"},
    TIP_RADIUS_KEY,
    {0}};
static const sf_key pyramid_keys[] = {
    TIP_KEYS,
    TIP_RADIUS_KEY,
    {"turn", &bounded, SF_OPTIONAL, "0", "about the axis, in degrees; at 0 a face looks along x"},
    {0}};
static const sf_key punch_keys[] = {
    TIP_KEYS,
    {"radius", &sf_positive_form, SF_REQUIRED, NULL, "of the punch"},
    {"edge_radius", &not_negative, SF_OPTIONAL, "0", "0 is as sharp as the mesh can tell"},
    {0}};
static const sf_key revolution_keys[] = {
    {"through", &point_form, SF_OPTIONAL, NULL, "the point where r and z are 0; by default the origin"},
    {"axis", &point_form, SF_OPTIONAL, NULL, "the direction of the profile's z; by default along z"},
    {"profile", &profile_form, SF_REQUIRED, NULL,
     "corners [r, z], or [r, z, radius] for an arc in place of the corner; the tool is on their left"},
    {0}};
static const sf_form plane = MAPPING(plane_keys), sphere = MAPPING(sphere_keys),
                     cylinder = MAPPING(cylinder_keys), cone = MAPPING(cone_keys),
                     pyramid = MAPPING(pyramid_keys), punch = MAPPING(punch_keys),
                     revolution = MAPPING(revolution_keys);

static const sf_key tool_keys[] = {
    [SF_TOOL_PLANE] = {"plane", &plane, SF_ONE_OF, NULL, "a half-space"},
    [SF_TOOL_SPHERE] = {"sphere", &sphere, SF_ONE_OF, NULL, "a ball"},
    [SF_TOOL_CYLINDER] = {"cylinder", &cylinder, SF_ONE_OF, NULL, "a roll"},
    [SF_TOOL_CONE] = {"cone", &cone, SF_ONE_OF, NULL, "a conical tip"},
    [SF_TOOL_BERKOVICH] = {"berkovich", &pyramid, SF_ONE_OF, NULL, "a tip of three faces at 65.27 degrees"},
    [SF_TOOL_VICKERS] = {"vickers", &pyramid, SF_ONE_OF, NULL, "a tip of four faces at 68 degrees"},
    [SF_TOOL_CUBE_CORNER] = {"cube_corner", &pyramid, SF_ONE_OF, NULL,
                             "a tip of three faces at 35.26 degrees"},
    [SF_TOOL_PUNCH] = {"punch", &punch, SF_ONE_OF, NULL, "a flat, round punch"},
    [SF_TOOL_REVOLUTION] = {"revolution", &revolution, SF_ONE_OF, NULL, "a profile turned about an axis"},
    {"touches", &sf_selection_form, SF_OPTIONAL, NULL,
     "the nodes that it may touch; by default the whole surface"},
    {"friction", &friction_form, SF_OPTIONAL, "0", "Coulomb's coefficient"},
    {0}};
static const sf_form tool_form = MAPPING(tool_keys);
const sf_form sf_tools_form = {.type = SF_KEY_NAMED, .item = &tool_form};

const char *sf_tool_kind_name(sf_tool_kind kind) {
  return tool_keys[kind].name;
}

static const sf_key motion_keys[] = {{"ux", &bounded, SF_OPTIONAL, NULL, "the displacement along x"},
                                     {"uy", &bounded, SF_OPTIONAL, NULL, "the displacement along y"},
                                     {"uz", &bounded, SF_OPTIONAL, NULL, "the displacement along z"},
                                     {"fx", &bounded, SF_OPTIONAL, NULL, "the force on the body along x"},
                                     {"fy", &bounded, SF_OPTIONAL, NULL, "the force on the body along y"},
                                     {"fz", &bounded, SF_OPTIONAL, NULL, "the force on the body along z"},
                                     {0}};
static const sf_form motion_form = MAPPING(motion_keys);
const sf_form sf_tool_motions_form = {.type = SF_KEY_NAMED, .item = &motion_form};

/* The first axis is as near to x as it can be, or else to y, before it turns. */
static sf_status read_axes(const sf_reader *reader, const sf_node *node, sf_rigid_shape *shape) {
  const sf_node *normal = sf_node_find(node, "normal"), *given = normal ? normal : sf_node_find(node, "axis");
  double axis[3] = {0, 0, 1};
  if (given) sf_node_numbers(given, axis);
  if (given && !(sf_normalise(axis) > 0))
    SF_REFUSE(reader, given, "'%s' has no length; give its direction, such as [0, 0, 1]", given->key);
  for (int i = 0; i < 3 && normal; i++) axis[i] = -axis[i];
  const sf_matrix unturned = sf_axes_about(axis);
  const double *first = unturned.m[0], *second = unturned.m[1];
  const double turn = sf_node_number(node, "turn", 0) * SF_PI / 180;
  for (int i = 0; i < 3; i++) {
    shape->axes.m[0][i] = cos(turn) * first[i] + sin(turn) * second[i];
    shape->axes.m[1][i] = cos(turn) * second[i] - sin(turn) * first[i];
    shape->axes.m[2][i] = axis[i];
  }
  for (const char *const *key = (const char *const[]){"through", "centre", "tip", NULL}; *key; key++)
    if (sf_node_find(node, *key)) sf_node_numbers(sf_node_find(node, *key), shape->origin);
  return SF_OK;
}

static sf_status read_corner(const sf_reader *reader, const sf_node *profile, int k, sf_corner corners[]) {
  const sf_node *node = profile->children[k];
  double values[3] = {0};
  if (node->count < 2 || node->count > 3)
    SF_REFUSE(reader, node, "this corner of 'profile' is a list of %d; give [r, z], or [r, z, radius]",
              node->count);
  sf_node_numbers(node, values);
  const bool is_end = k == 0 || k == profile->count - 1;
  if (values[0] < 0 || values[2] < 0 || (values[0] == 0 && !is_end))
    SF_REFUSE(reader, node,
              "r and the radius of a corner cannot be negative, and only an end may lie on the axis");
  if (is_end && values[0] > 0 && values[2] > 0)
    SF_REFUSE(reader, node,
              "this end of 'profile' goes on straight, and has no corner to round; remove its radius");
  corners[k] = (sf_corner){{values[0], values[1]}, values[2]};
  if (k > 0 && corners[k - 1].at[0] == values[0] && (corners[k - 1].at[1] == values[1] || values[0] == 0))
    SF_REFUSE(reader, node,
              "this corner of 'profile' repeats the one before, or runs along the axis; remove it");
  return SF_OK;
}

/* Whether the legs that start at two corners meet. An end off the axis goes on for ever, but two of those may
 * cross far from the body. */
static bool legs_meet(const sf_tool_spec *tool, int first, int second) {
  const double *a = tool->corners[first].at, *b = tool->corners[first + 1].at;
  const double *c = tool->corners[second].at, *d = tool->corners[second + 1].at;
  const double u[2] = {b[0] - a[0], b[1] - a[1]}, v[2] = {d[0] - c[0], d[1] - c[1]};
  const double w[2] = {c[0] - a[0], c[1] - a[1]}, area = u[0] * v[1] - u[1] * v[0];
  if (area == 0) return false;
  const double s = (w[0] * v[1] - w[1] * v[0]) / area, t = (w[0] * u[1] - w[1] * u[0]) / area;
  const bool before = s<-1e-9, beyond = t> 1 + 1e-9;
  if (s > 1 + 1e-9 || t < -1e-9 || (before && beyond)) return false;
  return (!before || (first == 0 && a[0] > 0)) && (!beyond || (second + 2 == tool->corner_count && d[0] > 0));
}

static sf_status read_profile(const sf_reader *reader, const sf_node *node, sf_tool_spec *tool) {
  if (node->count < 2) SF_REFUSE(reader, node, "'profile' has one corner; give at least two");
  tool->profile = node;
  tool->corner_count = node->count;
  SF_NEW(reader->arena, tool->corners, node->count, reader->error);
  for (int k = 0; k < node->count; k++) SF_TRY(read_corner(reader, node, k, tool->corners));
  for (int second = 2; second + 1 < node->count; second++)
    for (int first = 0; first + 1 < second; first++)
      if (legs_meet(tool, first, second))
        SF_REFUSE(
            reader, node->children[second],
            "'profile' crosses itself: the line from its corner %d meets that from corner %d. Its ends go "
            "on straight, so leave it open on the side away from the body",
            second + 1, first + 1);
  return SF_OK;
}

/* The angles of the tips are those of ISO 14577-2. */
static sf_status read_outline(const sf_reader *reader, const sf_node *node, sf_tool_spec *tool) {
  const double R = sf_node_number(node, "radius", 0), edge = sf_node_number(node, "edge_radius", 0);
  const double angles[SF_TOOL_KINDS] = {[SF_TOOL_CONE] = sf_node_number(node, "half_angle", 0),
                                        [SF_TOOL_BERKOVICH] = 65.27,
                                        [SF_TOOL_VICKERS] = 68,
                                        [SF_TOOL_CUBE_CORNER] = atan(1 / SF_SQRT2) * 180 / SF_PI};
  const struct {
    int sides, count;
    sf_corner corners[4];
  } outlines[SF_TOOL_KINDS] = {
      [SF_TOOL_PLANE] = {0, 2, {{{0, 0}, 0}, {{1, 0}, 0}}},
      [SF_TOOL_SPHERE] = {0, 4, {{{0, -R}, 0}, {{R, -R}, R}, {{R, R}, R}, {{0, R}, 0}}},
      [SF_TOOL_CYLINDER] = {0, 2, {{{R, 0}, 0}, {{R, R}, 0}}},
      [SF_TOOL_BERKOVICH] = {.sides = 3},
      [SF_TOOL_VICKERS] = {.sides = 4},
      [SF_TOOL_CUBE_CORNER] = {.sides = 3},
      [SF_TOOL_PUNCH] = {0, 3, {{{0, 0}, 0}, {{R, 0}, edge}, {{R, R}, 0}}}};
  if (edge > R)
    SF_REFUSE(reader, sf_node_find(node, "edge_radius"), "'edge_radius' is above the punch's 'radius'");
  tool->shape.sides = outlines[tool->kind].sides;
  tool->shape.face_angle = angles[tool->kind] * SF_PI / 180;
  tool->shape.radius = sf_node_number(node, "tip_radius", 0);
  tool->corner_count = outlines[tool->kind].count;
  SF_NEW(reader->arena, tool->corners, tool->corner_count, reader->error);
  for (int k = 0; k < tool->corner_count; k++) tool->corners[k] = outlines[tool->kind].corners[k];
  return SF_OK;
}

static sf_status read_tool(const sf_reader *reader, const sf_node *node, sf_tool_spec *tool) {
  const sf_node *touches = sf_node_find(node, "touches");
  *tool = (sf_tool_spec){
      .name = node->key, .place = node->place, .friction = sf_node_number(node, "friction", 0)};
  if (touches)
    SF_TRY(sf_read_selection(reader, touches, &tool->touches));
  else
    tool->touches = (sf_selection){.place = node->place, .kind = SF_NODES_NAMED, .name = "all"};
  while (!sf_node_find(node, tool_keys[tool->kind].name)) tool->kind++;
  const sf_node *shape = sf_node_find(node, tool_keys[tool->kind].name);
  SF_TRY(read_axes(reader, shape, &tool->shape));
  return tool->kind == SF_TOOL_REVOLUTION ? read_profile(reader, sf_node_find(shape, "profile"), tool)
                                          : read_outline(reader, shape, tool);
}

sf_status sf_read_tools(const sf_reader *reader, const sf_node *node, sf_case *input) {
  if (!node || node->count == 0) return SF_OK;
  if (input->mesh.is_point || input->mesh.is_periodic)
    SF_REFUSE(reader, node,
              "a %s has no surface for 'tools' to touch; remove them, or use a mesh with free faces",
              input->mesh.is_point ? "point" : "periodic cell");
  if (node->count > MOST_TOOLS)
    SF_REFUSE(reader, node, "there are %d tools, and the most is %d", node->count, MOST_TOOLS);
  input->tool_count = node->count;
  SF_NEW(reader->arena, input->tools, node->count, reader->error);
  for (int t = 0; t < node->count; t++) SF_TRY(read_tool(reader, node->children[t], &input->tools[t]));
  return SF_OK;
}

static sf_status read_motion(const sf_reader *reader, const sf_node *node, sf_tool_motion *motion) {
  for (int i = 0; i < 3; i++) {
    const sf_node *u = sf_node_find(node, motion_keys[i].name),
                  *f = sf_node_find(node, motion_keys[3 + i].name);
    if (u && f) SF_REFUSE(reader, f, "the tool has both '%s' and '%s'; keep one", u->key, f->key);
    motion->control[i] = u ? SF_TOOL_MOVES : f ? SF_TOOL_PRESSES : SF_TOOL_STAYS;
    motion->value[i] = u ? u->number : f ? f->number : 0;
  }
  return SF_OK;
}

sf_status sf_read_tool_motions(const sf_reader *reader, const sf_node *node, const sf_case *input,
                               sf_step_spec *step) {
  SF_NEW(reader->arena, step->tools, input->tool_count, reader->error);
  for (int k = 0; node && k < node->count; k++) {
    const sf_node *entry = node->children[k];
    sf_suggestion suggestion = {.given = entry->key};
    int t = 0;
    for (; t < input->tool_count && strcmp(input->tools[t].name, entry->key) != 0; t++)
      sf_suggest(&suggestion, input->tools[t].name);
    if (t == input->tool_count)
      SF_REFUSE(reader, entry, "unknown tool '%.200s'; %s", entry->key,
                t > 0 ? sf_suggestion_text(&suggestion).text
                      : "describe it under 'tools' at the top of the case");
    SF_TRY(read_motion(reader, entry, &step->tools[t]));
  }
  return SF_OK;
}
