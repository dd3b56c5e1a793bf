/* The prescribed temperature over a step, and what it asks of automatic increments. */
#include "model/temperature.h"

#include <math.h>

#include "mechanics/state/heat.h"
#include "solve/stepper.h"

/* It follows the history of its step, as every condition does. */
static double within_step(const sf_step *step, double start, double fraction) {
  if (step->temperature == 0 || start == 0) return start;
  return start + (step->temperature - start) * sf_history_factor(&step->history, fraction);
}

void sf_carry_temperature(sf_stepper *self, int step) {
  self->start_temperature = step == 0 ? self->model->temperature
                                      : within_step(&self->model->steps[step - 1], self->start_temperature,
                                                    sf_end_of_step(self, step - 1));
}

double sf_temperature_at(const sf_stepper *self, double fraction) {
  return within_step(sf_current_step(self), self->start_temperature, fraction);
}

double sf_expansion_up_to(const sf_stepper *self, double fraction) {
  return sf_largest_expansion(self->model, sf_temperature_at(self, self->fraction),
                              sf_temperature_at(self, fraction));
}

/* The entry of any table that is met first on the way, or else `to`. */
static double first_entry(const sf_model *model, double from, double to) {
  const double sense = to > from ? 1 : -1, margin = 1e-3 * fabs(to - from) + 1e-7 * from;
  for (const sf_material *material = model->materials; material < model->materials + model->material_count;
       material++)
    for (int t = 0; t < material->table_count; t++)
      for (int k = 0; k < material->tables[t].values.count; k++) {
        const double entry = material->tables[t].values.x[k];
        if (sense * (entry - from) > margin && sense * (to - entry) > margin) to = entry;
      }
  return to;
}

/* Between two landings of a history the temperature is monotonic. */
double sf_temperature_landing(const sf_stepper *self, double end) {
  double low = self->fraction;
  const double from = sf_temperature_at(self, low), to = sf_temperature_at(self, end);
  const double entry = self->any_inelastic && from != to ? first_entry(self->model, from, to) : to;
  for (int halving = 0; halving < 50 && entry != to; halving++) {
    const double middle = (low + end) / 2;
    *((sf_temperature_at(self, middle) < entry) == (from < to) ? &low : &end) = middle;
  }
  return end;
}

void sf_measure_temperature(const sf_stepper *self, double fraction, sf_trial_increment *trial) {
  const sf_model *model = self->model;
  if (model->temperature == 0) return;
  const double from = sf_temperature_at(self, self->fraction), to = sf_temperature_at(self, fraction);
  for (const sf_material *material = model->materials; material < model->materials + model->material_count;
       material++)
    if (!sf_table_short_of(material, from) && !sf_table_short_of(material, to))
      trial->softening = fmax(trial->softening, sf_thermal_softening(model, material, from, to));
  trial->expansion = sf_expansion_up_to(self, fraction);
  trial->heating_lag = sf_body_heating_lag(&self->equilibrium.body);
}
