#include "analysis/loops.h"

#include "analysis/strains.h"
#include "analysis/totals.h"
#include "mechanics/body.h"

/* Those before STRESS are means that need every point. */
enum {
  STRAIN,
  PLASTIC_STRAIN = STRAIN + 6,
  PLASTIC_WORK = PLASTIC_STRAIN + 6,
  STRESS,
  MISES = STRESS + 6,
  WORK,
  GRADIENT,
  PIOLA = GRADIENT + 9,
  QUANTITIES = PIOLA + 9
};
_Static_assert((int)QUANTITIES == (int)SF_LOOP_QUANTITIES, "the header has the count");

static const int rows[6] = {0, 1, 2, 0, 0, 1}, columns[6] = {0, 1, 2, 1, 2, 2};

static void add_element(const sf_body *body, int element, double sums[]) {
  sf_matrix whole = {{{0}}}, elastic = {{{0}}};
  for (int p = 0; p < sf_type_of(&sf_whole_model(body->model)->mesh, element)->point_count; p++) {
    const sf_point point = sf_body_point(body, element, p);
    whole = sf_sum(whole, point.volume, sf_total_strain(body->model, point.F));
  }
  sf_integrate_strain(body, element, SF_ELASTIC_STRAIN, &elastic);
  const sf_matrix plastic = sf_sum(whole, -1, elastic);
  for (int c = 0; c < 6; c++) {
    sums[STRAIN + c] += (c < 3 ? 1 : 2) * whole.m[rows[c]][columns[c]];
    sums[PLASTIC_STRAIN + c] += (c < 3 ? 1 : 2) * plastic.m[rows[c]][columns[c]];
  }
  const sf_model *model = body->model;
  const sf_material *material = &model->materials[model->element_material[sf_local_element(model, element)]];
  const sf_state_variable *work = sf_material_variable(material, "plastic_work");
  if (work && work->count == 1) sf_body_integrate(body, element, "plastic_work", &sums[PLASTIC_WORK]);
}

sf_status sf_loop_measure(const sf_model *model, const sf_increment *increment, const double before[],
                          double now[], sf_error *error) {
  const sf_average *mean = &increment->average;
  SF_TRY(sf_body_totals(increment->body, add_element, STRESS, now, error));
  for (int i = 0; i < STRESS; i++) now[i] /= model->mesh.volume;
  for (int c = 0; c < 6; c++) now[STRESS + c] = mean->cauchy.m[rows[c]][columns[c]];
  now[MISES] = sf_von_mises(mean->cauchy);
  now[WORK] = before[WORK];
  for (int k = 0; k < 9; k++) {
    now[GRADIENT + k] = mean->F.m[k / 3][k % 3];
    now[PIOLA + k] = mean->P.m[k / 3][k % 3];
    now[WORK] += (before[PIOLA + k] + now[PIOLA + k]) / 2 * (now[GRADIENT + k] - before[GRADIENT + k]);
  }
  return SF_OK;
}

static double range_of(const sf_cycle *cycle, int quantity) {
  return cycle->high[quantity] - cycle->low[quantity];
}

static double size_of(const sf_cycle *cycle, int component) {
  return range_of(cycle, STRESS + component) * range_of(cycle, STRAIN + component);
}

sf_loop sf_loop_of(const sf_cycle *cycle) {
  int widest = 0;
  /* The margin keeps round-off from choosing between equals. */
  for (int c = 1; c < 6; c++)
    if (size_of(cycle, c) > 1.001 * size_of(cycle, widest)) widest = c;
  return (sf_loop){.component = 10 * rows[widest] + columns[widest] + 11,
                   .peak_stress = cycle->high[STRESS + widest],
                   .valley_stress = cycle->low[STRESS + widest],
                   .strain_range = range_of(cycle, STRAIN + widest),
                   .plastic_strain_range = range_of(cycle, PLASTIC_STRAIN + widest),
                   .energy = cycle->end[PLASTIC_WORK] - cycle->start[PLASTIC_WORK],
                   .area = cycle->end[WORK] - cycle->start[WORK],
                   .peak_mises = cycle->high[MISES]};
}
