/* Contact for ParaView: the tractions in a frame, and tools.pvd with the tools' surfaces. */
#ifndef SF_OUTPUT_VTK_TOOLS_H
#define SF_OUTPUT_VTK_TOOLS_H

#include "output/vtk/series.h"
#include "slipfem/analysis.h"

enum { SF_CONTACT_ARRAYS = 2 };

/* On this rank's nodes. */
sf_status sf_contact_arrays(const sf_model *model, const sf_increment *increment, sf_arena *arena,
                            sf_array arrays[SF_CONTACT_ARRAYS], sf_error *error);

/* Like the body, the tools are where they start, and have a `displacement`. For the root rank alone. */
typedef struct {
  sf_series series;
  int tool_count, node_count, cell_count;
  int *node_tools, *cell_tools; /* from 1 */
} sf_tool_series;

/* Keeps as many frames as `fields` has. Without tools, it removes an older series. */
sf_status sf_tool_series_open(sf_tool_series *tools, const sf_series *fields, const sf_model *model,
                              sf_error *error);
sf_status sf_tool_series_add(sf_tool_series *tools, const sf_increment *increment, sf_error *error);

#endif
