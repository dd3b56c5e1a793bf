/* The surface of a tool as rings about its axis, cut off where it can no longer meet the body. */
#ifndef SF_OUTPUT_VTK_TOOL_SURFACE_H
#define SF_OUTPUT_VTK_TOOL_SURFACE_H

#include "base/list.h"
#include "slipfem/model.h"

/* Some lie on each edge of a pyramid. */
enum { SF_RING_POINTS = 72 };

typedef struct {
  int tool;
  double x[SF_RING_POINTS][3];
} sf_ring;

typedef SF_LIST(sf_ring) sf_rings;

sf_status sf_add_tool_rings(const sf_model *model, int tool, sf_arena *arena, sf_rings *rings,
                            sf_error *error);

#endif
