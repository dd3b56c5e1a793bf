/* Tensors in the axes that are the columns of R. */
#ifndef SF_MODEL_AXES_H
#define SF_MODEL_AXES_H

#include "slipfem/tensor.h"

static inline sf_matrix sf_into_axes(sf_matrix R, sf_matrix a) {
  return sf_product(sf_transpose(R), sf_product(a, R));
}

static inline sf_matrix sf_out_of_axes(sf_matrix R, sf_matrix a) {
  return sf_into_axes(sf_transpose(R), a);
}

#endif
