/* A rigid tool, with the points of the body's surface at which its gap is enforced. */
#ifndef SF_MODEL_TOOLS_H
#define SF_MODEL_TOOLS_H

#include "elements/surface.h"
#include "input/tools.h"
#include "slipfem/model.h"

/* A point of the faces' Lobatto rule: a node, or the centre of a quadratic face. Numbers are the whole
 * model's. */
typedef struct {
  int node;          /* -1 for a centre */
  int face;          /* of a centre, among the tool's */
  double area, size; /* its weight, and the shortest edge of its elements */
  double stiffness;  /* the modulus of those over their size */
} sf_contact_point;

typedef struct {
  int element, face;
  int node_count;
  int points[SF_MAX_FACE_NODES + 1]; /* of its nodes, and then of any centre */
} sf_contact_face;

typedef struct sf_tool {
  const char *name;
  sf_tool_kind kind;
  sf_rigid_shape shape; /* where it starts */
  double friction;
  int point_count, face_count;
  sf_contact_point *points;
  sf_contact_face *faces;
} sf_tool;

/* The position of a centre, or of a node. */
void sf_contact_position(const sf_mesh *mesh, const sf_tool *tool, int point, double x[3]);

/* At the start, of the point that is nearest to the tool, or deepest in it. */
sf_gap sf_least_gap(const sf_mesh *mesh, const sf_tool *tool);

#endif
