#include "analysis/sums.h"

#include "analysis/strains.h"

sf_summand sf_sums_add(sf_sums *sums, const sf_model *model, const sf_body *body, int element, int point) {
  const sf_point state = sf_body_point(body, element, point);
  sf_point_outputs outputs;
  sf_body_outputs(body, element, point, &outputs);
  sums->volume += state.volume;
  sums->current_volume += state.current_volume;
  sums->slip += state.volume * outputs.slip;
  sums->resistance += state.volume * outputs.resistance;
  sums->stress = sf_sum(sums->stress, state.current_volume, state.cauchy);
  sums->strain = sf_sum(sums->strain, state.volume, sf_total_strain(model, state.F));
  sums->Fe = sf_sum(sums->Fe, state.volume, outputs.Fe);
  return (sf_summand){state.volume, state.cauchy, outputs.Fe};
}

void sf_sums_divide(sf_sums *sums) {
  sums->slip /= sums->volume;
  sums->resistance /= sums->volume;
  sums->stress = sf_scaled(1 / sums->current_volume, sums->stress);
  sums->strain = sf_scaled(1 / sums->volume, sums->strain);
  sums->Fe = sf_scaled(1 / sums->volume, sums->Fe);
}
