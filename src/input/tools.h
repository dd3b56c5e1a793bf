/* Rigid tools as a case gives them. */
#ifndef SF_INPUT_TOOLS_H
#define SF_INPUT_TOOLS_H

#include "base/rigid_shape.h"
#include "input/spec.h"

/* In the order of their keys. */
typedef enum {
  SF_TOOL_PLANE,
  SF_TOOL_SPHERE,
  SF_TOOL_CYLINDER,
  SF_TOOL_CONE,
  SF_TOOL_BERKOVICH,
  SF_TOOL_VICKERS,
  SF_TOOL_CUBE_CORNER,
  SF_TOOL_PUNCH,
  SF_TOOL_REVOLUTION,
  SF_TOOL_KINDS
} sf_tool_kind;

/* Its key. */
const char *sf_tool_kind_name(sf_tool_kind kind);

typedef struct sf_tool_spec {
  const char *name;
  sf_place place;
  sf_tool_kind kind;
  /* Without its pieces. A cone has the `face_angle` and `radius` too; a radius of 0 is still to be chosen. */
  sf_rigid_shape shape;
  int corner_count;
  sf_corner *corners;
  const sf_node *profile; /* NULL, or the node of each corner */
  sf_selection touches;
  double friction;
} sf_tool_spec;

typedef enum { SF_TOOL_STAYS, SF_TOOL_MOVES, SF_TOOL_PRESSES } sf_tool_control;

/* A tool in one step, along each axis: its displacement at the end, or its force on the body. */
typedef struct sf_tool_motion {
  sf_tool_control control[3];
  double value[3];
} sf_tool_motion;

#endif
