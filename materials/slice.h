/* A model's view of a batch: the SF_WIDTH points from `lane` on. */
#ifndef SF_MATERIALS_SLICE_H
#define SF_MATERIALS_SLICE_H

#include "materials/temperature.h"

typedef struct {
  const sf_material *material;
  const sf_sweep *sweep;
  sf_batch *batch;
  int lane;
  sf_tensor F; /* the identity in lanes that are inverted */
  const sf_constants *constants;
  sf_thermal_step thermal; /* if the material has a temperature */

  /* The model's answer. */
  sf_mandel stress;
  sf_map tangent;
  sf_mask unconverged;
  sf_real dissipation; /* of the increment, if the material has heating; 0 on entry */
} sf_slice;

/* The committed values of a variable, by its index in the model's list; and its trial values. */
SF_INLINE void sf_load_variable(const sf_slice *slice, int index, int count, sf_real values[]) {
  sf_load(slice->batch->state + sf_row(slice->material, index), slice->lane, count, values);
}

SF_INLINE void sf_set_variable(const sf_slice *slice, int index, int count, const sf_real values[]) {
  sf_store(slice->batch->trial + sf_row(slice->material, index), slice->lane, count, values);
}

/* The same by its index in the list of another choice. */
SF_INLINE void sf_load_of(const sf_slice *slice, sf_kind kind, int index, int count, sf_real values[]) {
  sf_load_variable(slice, slice->material->first_variable[kind] + index, count, values);
}

SF_INLINE void sf_set_of(const sf_slice *slice, sf_kind kind, int index, int count, const sf_real values[]) {
  sf_set_variable(slice, slice->material->first_variable[kind] + index, count, values);
}

/* Loads the variable G of which F G is the trial Fe. It is kept as Fp⁻¹ Fθ⁻¹, with the initial orientation,
 * and takes this increment's expansion here. In small strain it is only that orientation. */
sf_tensor sf_load_elastic_map(const sf_slice *slice, int index);

/* Runs `update` on every slice of a batch, and stores the answers with their status. */
void sf_update_slices(const sf_material *material, const sf_sweep *sweep, sf_batch *batch,
                      void (*update)(sf_slice *slice));

/* Takes the answer from an intermediate configuration to the reference one: S ← B S Bᵀ. */
void sf_pull_back(const sf_tensor *B, sf_slice *slice);

/* sym(F − I) less the thermal strain, in the crystal axes of the orientation R. */
sf_mandel sf_small_strain(const sf_slice *slice, const sf_tensor *R);
/* The counterpart of Fe in small strain, for F − I less an inelastic part in crystal axes: its strain, then
 * its spin as a finite rotation. */
sf_matrix sf_small_strain_Fe(sf_matrix F, sf_matrix inelastic, sf_matrix R);

#endif
