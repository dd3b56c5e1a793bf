/* A model's view of a batch: the SF_WIDTH points from `lane` on. */
#ifndef SF_MATERIALS_SLICE_H
#define SF_MATERIALS_SLICE_H

#include "materials/laws.h"

typedef struct {
  const sf_material *material;
  const sf_sweep *sweep;
  sf_batch *batch;
  int lane;
  sf_tensor F; /* the identity in lanes that are inverted */

  /* The model's answer. */
  sf_mandel stress;
  sf_map tangent;
  sf_mask unconverged;
} sf_slice;

/* The committed values of a variable, by its index in the model's list; and its trial values. */
SF_INLINE void sf_load_variable(const sf_slice *slice, int index, int count, sf_real values[]) {
  sf_load(slice->batch->state + sf_row(slice->material, index), slice->lane, count, values);
}

SF_INLINE void sf_set_variable(const sf_slice *slice, int index, int count, const sf_real values[]) {
  sf_store(slice->batch->trial + sf_row(slice->material, index), slice->lane, count, values);
}

/* Runs `update` on every slice of a batch, and stores the answers with their status. */
void sf_update_slices(const sf_material *material, const sf_sweep *sweep, sf_batch *batch,
                      void (*update)(sf_slice *slice));

/* Takes the answer from an intermediate configuration to the reference one: S ← B S Bᵀ. */
void sf_pull_back(const sf_tensor *B, sf_slice *slice);

/* sym(F − I), in the crystal axes of the orientation R. */
sf_mandel sf_small_strain(const sf_slice *slice, const sf_tensor *R);
/* The counterpart of Fe in small strain, for the elastic part of the displacement gradient: its strain, then
 * its spin as a finite rotation. */
sf_matrix sf_small_strain_Fe(sf_matrix elastic_gradient, sf_matrix R);

#endif
