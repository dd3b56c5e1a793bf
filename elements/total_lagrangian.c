#include "elements/total_lagrangian.h"

#include "base/per_isa.h"

SF_DECLARE_PER_ISA(sf_element_kernels, sf_element_kernels);
SF_DECLARE_PER_ISA(sf_element_kernels, sf_brick_kernels);

const sf_element_kernels *sf_element_kernels_for(const sf_element_type *type, sf_isa isa) {
  if (type->has_hourglass_control) return SF_FOR_ISA(sf_brick_kernels, isa);
  return SF_FOR_ISA(sf_element_kernels, isa);
}

void sf_tabulate_shapes(const sf_element_type *type, sf_shape_table *table) {
  /* The stiffness kernel takes nodes in pairs, so the row after an odd count must be zero. */
  _Static_assert(SF_MAX_NODES % 2 == 0, "the padding needs room");
  *table = (sf_shape_table){.type = type};
  for (int q = 0; q < type->point_count; q++) {
    double xi[3], N[SF_MAX_NODES];
    table->weight[q] = type->quadrature(q, xi);
    type->shape(xi, N, table->dN[q]);
  }
}
