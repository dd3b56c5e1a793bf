/* Boundary conditions, and the ways to pick their nodes. */
#include "input/case/sections.h"

/* The planes come first, in the order of the axes. */
static const sf_key selection_keys[] = {
    {"x", &sf_number_form, SF_OPTIONAL, NULL, "the nodes on a plane of constant x"},
    {"y", &sf_number_form, SF_OPTIONAL, NULL, "the nodes on a plane of constant y"},
    {"z", &sf_number_form, SF_OPTIONAL, NULL, "the nodes on a plane of constant z"},
    {"at", &sf_vector_form, SF_OPTIONAL, NULL, "the node nearest a point"},
    {"box", &sf_corners_form, SF_OPTIONAL, NULL, "the nodes between two opposite corners"},
    {0}};
static const sf_form by_position = {.type = SF_KEY_MAPPING, .keys = selection_keys};
const sf_form sf_selection_form = {.type = SF_KEY_TEXT, .otherwise = &by_position};

static const sf_form load = {.type = SF_KEY_NUMBER, .range = {-1e30, 1e30, false, false}};
static const sf_form load_vector = {.type = SF_KEY_LIST, .item = &load, .length = 3};

static const char *const axis_words[] = {"x", "y", "z", NULL};
static const sf_form axis_form = {.type = SF_KEY_WORD, .words = axis_words};
static const char *const axial_words[] = {"fixed", "free", NULL};
static const sf_form axial_form = {.type = SF_KEY_WORD, .words = axial_words};
static const sf_form angle_form = {.type = SF_KEY_NUMBER, .range = {-1e6, 1e6, false, false}};
static const sf_key rotation_keys[] = {
    {"axis", &load_vector, SF_REQUIRED, NULL, "the direction of the axis"},
    {"through", &load_vector, SF_OPTIONAL, NULL, "a point on the axis; the origin if left out"},
    {"angle", &angle_form, SF_REQUIRED, NULL, "the total angle in degrees, by the right-hand rule"},
    {"axial", &axial_form, SF_OPTIONAL, NULL,
     "whether the nodes keep their place along the axis (the default)"},
    {0}};
static const sf_form rotation_form = {.type = SF_KEY_MAPPING, .keys = rotation_keys};

/* The directions come first, in the order of sf_direction. */
static const sf_key condition_keys[] = {
    {"ux", &sf_number_form, SF_OPTIONAL, NULL, "the displacement along x"},
    {"uy", &sf_number_form, SF_OPTIONAL, NULL, "the displacement along y"},
    {"uz", &sf_number_form, SF_OPTIONAL, NULL, "the displacement along z"},
    {"radial", &sf_number_form, SF_OPTIONAL, NULL, "the displacement away from the z axis"},
    {"hoop", &sf_number_form, SF_OPTIONAL, NULL, "the displacement along the anticlockwise tangent about z"},
    {"deformation_gradient", &sf_matrix_form, SF_OPTIONAL, NULL, "F by rows, for u = (F - I) X"},
    {"velocity_gradient", &sf_matrix_form, SF_OPTIONAL, NULL, "a constant L by rows, for the velocity L x"},
    {"rotate", &rotation_form, SF_OPTIONAL, NULL, "turns the nodes rigidly along their arcs"},
    {"axial", &axial_form, SF_OPTIONAL, NULL, "the same as in 'rotate'"},
    {"planar", &axis_form, SF_OPTIONAL, NULL, "the axis along which the nodes share one displacement"},
    {"force", &load_vector, SF_OPTIONAL, NULL, "the total force on the nodes, of fixed direction"},
    {"traction", &load_vector, SF_OPTIONAL, NULL, "the force per reference area of their outer faces"},
    {"pressure", &load, SF_OPTIONAL, NULL, "pushes into their outer faces, and follows them"},
    {"nodes", &sf_selection_form, SF_REQUIRED, NULL, "the nodes that the condition holds or loads"},
    {0}};
static const sf_form condition_form = {.type = SF_KEY_MAPPING, .keys = condition_keys};
const sf_form sf_boundary_form = {.type = SF_KEY_LIST, .item = &condition_form};

/* The planes and the box intersect. */
static void read_bounds(const sf_node *node, sf_selection *selection) {
  const sf_node *box = sf_node_find(node, "box");
  for (int i = 0; i < 3; i++) {
    const double a = box ? box->children[0]->children[i]->number : -INFINITY;
    const double b = box ? box->children[1]->children[i]->number : INFINITY;
    selection->low[i] = fmax(fmin(a, b), sf_node_number(node, selection_keys[i].name, -INFINITY));
    selection->high[i] = fmin(fmax(a, b), sf_node_number(node, selection_keys[i].name, INFINITY));
  }
}

sf_status sf_read_selection(const sf_reader *reader, const sf_node *node, sf_selection *selection) {
  *selection = (sf_selection){.place = node->place, .kind = SF_NODES_NAMED, .name = node->text};
  if (node->kind == SF_NODE_SCALAR) return SF_OK;
  const sf_node *at = sf_node_find(node, "at");
  if (node->count == 0 || (at && node->count > 1))
    SF_REFUSE(reader, node,
              "'%s' is not one choice of nodes; give a set's name, {at: [x, y, z]}, a plane such as "
              "{x: 0}, or {box: [corner, corner]}",
              node->key);
  selection->kind = at ? SF_NODES_NEAREST : SF_NODES_WITHIN;
  if (at)
    sf_node_numbers(at, selection->at);
  else
    read_bounds(node, selection);
  return SF_OK;
}

static sf_status read_gradient(const sf_reader *reader, const sf_node *node, sf_condition *condition) {
  condition->has_gradient = true;
  for (int i = 0; i < 3; i++) sf_node_numbers(node->children[i], condition->gradient.m[i]);
  const double determinant = sf_determinant(condition->gradient);
  if (determinant > 0) return SF_OK;
  SF_REFUSE(reader, node,
            "'deformation_gradient' has the determinant %g; it must be positive, and the identity is no "
            "deformation",
            determinant);
}

/* A displacement or a platen along the axis takes the place of the grip's hold on it. */
static sf_status read_rotation(const sf_reader *reader, const sf_node *node, sf_condition *condition) {
  const sf_node *rotate = sf_node_find(node, "rotate"), *beside = sf_node_find(node, "axial");
  if (beside && (!rotate || sf_node_find(rotate, "axial")))
    SF_REFUSE(reader, beside, "'axial' belongs to a 'rotate', and only once; remove it here");
  if (!rotate) return SF_OK;
  const sf_node *axis = sf_node_find(rotate, "axis"), *through = sf_node_find(rotate, "through");
  const sf_node *axial = beside ? beside : sf_node_find(rotate, "axial");
  sf_node_numbers(axis, condition->axis);
  if (!(sf_normalise(condition->axis) > 0))
    SF_REFUSE(reader, axis, "'axis' has no length; give its direction, such as [0, 0, 1]");
  if (through) sf_node_numbers(through, condition->through);
  condition->rotates = true;
  condition->angle = sf_node_number(rotate, "angle", 0) * SF_PI / 180;
  condition->is_axially_free = axial && axial->number != 0;
  for (int i = 0; i < 3 && !axial; i++)
    condition->is_axially_free |=
        fabs(condition->axis[i]) == 1 && (condition->given[i] || condition->planar[i]);
  return SF_OK;
}

static sf_status read_motions(const sf_reader *reader, const sf_node *node, sf_condition *condition) {
  const sf_node *planar = sf_node_find(node, "planar"), *L = sf_node_find(node, "velocity_gradient");
  if (planar) condition->planar[(int)planar->number] = true;
  condition->has_velocity_gradient = L != NULL;
  for (int i = 0; i < 3 && L; i++) sf_node_numbers(L->children[i], condition->velocity_gradient.m[i]);
  SF_TRY(read_rotation(reader, node, condition));
  if (condition->has_gradient + condition->has_velocity_gradient + condition->rotates > 1)
    SF_REFUSE(reader, node, "give only one of 'deformation_gradient', 'velocity_gradient' and 'rotate'");
  return SF_OK;
}

static void read_loads(const sf_node *node, sf_condition *condition) {
  const sf_node *force = sf_node_find(node, "force"), *traction = sf_node_find(node, "traction");
  if (force) sf_node_numbers(force, condition->force);
  if (traction) sf_node_numbers(traction, condition->traction);
  condition->pressure = sf_node_number(node, "pressure", 0);
  condition->has_force = force != NULL;
  condition->needs_faces = traction || sf_node_find(node, "pressure");
}

static sf_status read_condition(const sf_reader *reader, const sf_node *node, sf_condition *condition) {
  if (node->count == 1)
    SF_REFUSE(reader, node,
              "this condition prescribes nothing; add ux, uy, uz, radial, hoop, deformation_gradient, "
              "velocity_gradient, rotate, planar, force, traction or pressure");
  condition->place = node->place;
  for (int d = 0; d < SF_DIRECTION_COUNT; d++) {
    condition->given[d] = sf_node_find(node, condition_keys[d].name) != NULL;
    condition->value[d] = sf_node_number(node, condition_keys[d].name, 0);
  }
  const sf_node *gradient = sf_node_find(node, "deformation_gradient");
  if (gradient) SF_TRY(read_gradient(reader, gradient, condition));
  SF_TRY(read_motions(reader, node, condition));
  read_loads(node, condition);
  return sf_read_selection(reader, sf_node_find(node, "nodes"), &condition->nodes);
}

sf_status sf_read_boundary(const sf_reader *reader, const sf_node *node, sf_boundary_spec *boundary) {
  boundary->count = node->count;
  SF_NEW(reader->arena, boundary->conditions, node->count, reader->error);
  for (int i = 0; i < node->count; i++)
    SF_TRY(read_condition(reader, node->children[i], &boundary->conditions[i]));
  return SF_OK;
}

sf_status sf_refuse_tied_boundary(const sf_reader *reader, const sf_case *input, const sf_node *node) {
  if (input->mesh.is_periodic && node->count > 0)
    SF_REFUSE(reader, node,
              "a periodic cell takes no 'boundary', because its faces are tied and it is held already; "
              "remove it, and give each step an 'average'");
  return sf_refuse_at_point(reader, input, node, "give each step an 'average'");
}
