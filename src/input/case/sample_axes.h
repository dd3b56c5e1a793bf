/* The directions in the sample that get an inverse pole figure: the case's `report.inverse_pole_figures`. */
#ifndef SF_INPUT_CASE_SAMPLE_AXES_H
#define SF_INPUT_CASE_SAMPLE_AXES_H

#include "text/node.h"

enum { SF_MOST_SAMPLE_AXES = 6 };

typedef struct {
  int count;
  double directions[SF_MOST_SAMPLE_AXES][3]; /* as given: of any length but zero */
} sf_sample_axes;

/* From the tree of a case, validated or not. By default they are x, y and z. */
sf_status sf_sample_axes_read(const sf_node *root, sf_sample_axes *axes, sf_error *error);

#endif
