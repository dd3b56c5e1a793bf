/* The values in a row of average.csv and reactions.csv. */
#ifndef SF_MECHANICS_COLUMNS_H
#define SF_MECHANICS_COLUMNS_H

#include "model/columns.h"
#include "slipfem/analysis.h"

void sf_list_average(const sf_average *average, double values[SF_AVERAGE_COLUMNS]);
void sf_list_tool(const sf_increment *increment, int tool, double values[SF_TOOL_COLUMNS]);

/* A node this near the z axis has no radial direction. */
double sf_axis_radius(const sf_mesh *mesh);
/* Mean displacement, total force and total radial force. Collective. */
void sf_measure_probe(const sf_model *model, double axis_radius, const sf_set *probe,
                      const sf_increment *increment, double values[SF_PROBE_COLUMNS]);
/* Of the forces, about the present centroid of the nodes. Collective. */
void sf_measure_moment(const sf_model *model, const sf_set *probe, const sf_increment *increment,
                       double moment[3]);

/* The column that a limit names. Collective. */
double sf_measure_column(const sf_model *model, const sf_limit *limit, const sf_increment *increment);

#endif
