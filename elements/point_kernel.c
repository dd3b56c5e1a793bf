#include "elements/point_kernel.h"

void sf_measure_dilatation(const sf_element_group *group, int lane, sf_dilatation *dilatation) {
  const int count = group->shapes->type->point_count;
  sf_real total = sf_all(0);
  dilatation->work = sf_all(0);
  for (int q = 0; q < count; q++) {
    const sf_point_block *point = &group->points[q];
    const sf_real volume = sf_load_real(point->volume, lane), scale = sf_load_real(point->scale, lane);
    const sf_tensor F = sf_push_forward(group, point, lane);
    dilatation->work += volume * sf_contract(sf_times(F, sf_second_piola(point, lane)), F);
    dilatation->share[q] = volume / (scale * scale * scale);
    total += dilatation->share[q];
  }
  for (int q = 0; q < count; q++) dilatation->share[q] /= total;
}
