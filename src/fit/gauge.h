/* Reads one of a curve's quantities from a running analysis, as the test measured it. */
#ifndef SF_FIT_GAUGE_H
#define SF_FIT_GAUGE_H

#include "analysis/diffraction.h"
#include "input/measured/measured.h"

typedef struct {
  const sf_quantity *quantity;
  const char *component;
  const sf_model *model;
  int source; /* among the model's probes, reflections or tools */
  double axis_radius;
  sf_lattice_strain *strains;
} sf_gauge;

sf_status sf_gauge_attach(sf_arena *arena, const sf_measured_curve *curve, const sf_quantity *quantity,
                          const sf_model *model, sf_gauge *gauge, sf_error *error);
/* Whether a force drives the gauge's tool in some step, so that its travel depends on the material. */
bool sf_gauge_is_driven_by_force(const sf_gauge *gauge);
sf_status sf_gauge_read(const sf_gauge *gauge, const sf_increment *increment, double *value, sf_error *error);

#endif
