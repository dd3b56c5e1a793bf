/* Orientations whose texture, weighted by volume, matches a given one. */
#ifndef SF_MODEL_MICROSTRUCTURE_ORIENTATIONS_H
#define SF_MODEL_MICROSTRUCTURE_ORIENTATIONS_H

#include <stdint.h>

#include "input/design.h"
#include "materials/lattice/cell.h"
#include "model/microstructure/portions.h"

/* Sets orientations[index] for each of the grains. */
sf_status sf_match_texture(sf_arena *scratch, const sf_texture_spec *texture, sf_cell_system system,
                           sf_portion grains, uint64_t random_state, sf_matrix orientations[],
                           sf_error *error);

#endif
