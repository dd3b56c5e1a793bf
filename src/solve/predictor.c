#include "solve/predictor.h"

#include <math.h>

sf_status sf_predictor_create(int size, sf_arena *arena, sf_predictor *predictor, sf_error *error) {
  *predictor = (sf_predictor){.size = size};
  SF_NEW(arena, predictor->velocity, size, error);
  SF_NEW(arena, predictor->acceleration, size, error);
  return SF_OK;
}

void sf_predictor_reset(sf_predictor *predictor) {
  predictor->known = 0;
  predictor->weight = 0;
}

void sf_predictor_record(sf_predictor *predictor, const sf_layout *rows, const double *before,
                         const double *after, double dt) {
  const double per_time = 1 / dt, per_interval = 2 / (dt + predictor->last_dt);
  double agreement = 0, square = 0;
  for (int i = 0; i < predictor->size; i++) {
    const double velocity = (after[i] - before[i]) * per_time;
    const double acceleration = (velocity - predictor->velocity[i]) * per_interval;
    if (sf_layout_owns(rows, i / 3)) {
      agreement += acceleration * predictor->acceleration[i];
      square += predictor->acceleration[i] * predictor->acceleration[i];
    }
    predictor->velocity[i] = velocity;
    predictor->acceleration[i] = acceleration;
  }
  agreement = sf_comm_sum(rows->comm, agreement);
  square = sf_comm_sum(rows->comm, square);
  predictor->weight = predictor->known == 2 && square > 0 ? fmin(1, fmax(0, agreement / square)) : 0;
  predictor->known += predictor->known < 2;
  predictor->last_dt = dt;
}

void sf_predict(const sf_predictor *predictor, double dt, double *change) {
  const double lead = predictor->weight * (dt + predictor->last_dt) / 2;
  for (int i = 0; i < predictor->size; i++)
    change[i] = dt * (predictor->velocity[i] + lead * predictor->acceleration[i]);
}
