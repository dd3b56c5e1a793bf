/* The systems of a material, and the reorientation of the host's points. */
#include <math.h>

#include "api/points.h"
#include "materials/twinning/reorientation.h"

int slipfem_material_system(const slipfem_material *material, int is_twin, int index, double direction[3],
                            double normal[3], double *shear) {
  if (!material) return -1;
  const sf_twins *twins = &material->prepared.twins;
  const sf_slip *systems = is_twin ? &twins->variants : &material->prepared.slip;
  if (index < 0 || index >= systems->count) return -1;
  const sf_slip_system *system = &systems->systems[index];
  if (direction) memcpy(direction, system->direction, sizeof system->direction);
  if (normal) memcpy(normal, system->normal, sizeof system->normal);
  if (shear) *shear = is_twin ? twins->shears[system->family] : 0;
  return system->family;
}

static sf_status take_means(const sf_material *material, size_t count, const double *volumes,
                            const double *states, sf_commit_context *means, sf_error *error) {
  sf_twin_sums sums = {0};
  for (size_t point = 0; point < count; point++) {
    const double volume = volumes ? volumes[point] : 1, *state = states + point * material->state_size;
    if (!isfinite(volume) || volume <= 0)
      SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
               "the volume of point %zu, counting from 0, is %g; it must be above 0", point, volume);
    sf_add_to_twin_sums(material, state, 1, volume, &sums);
  }
  *means = sf_twin_means(sums);
  return SF_OK;
}

static sf_status reorient(const sf_material *material, size_t count, const double *volumes, double *states,
                          sf_arena *scratch, sf_error *error) {
  SF_REQUIRE(states, error);
  const int size = material->state_size;
  sf_commit_context means;
  double(*block)[SF_LANES];
  SF_TRY(take_means(material, count, volumes, states, &means, error));
  SF_NEW(scratch, block, size, error);
  for (size_t first = 0; first < count; first += SF_LANES) {
    for (int lane = 0; lane < SF_LANES; lane++)
      sf_to_lane(size, states + (first + lane < count ? first + lane : first) * size, block, lane);
    sf_material_model_of(material)->after_commit(material, &means, block);
    for (int lane = 0; lane < SF_LANES && first + lane < count; lane++)
      sf_from_lane(size, SF_ROWS(block), lane, states + (first + lane) * size);
  }
  return SF_OK;
}

int slipfem_material_reorient(const slipfem_material *material, int count, const double *volumes,
                              double *states, slipfem_message *message) {
  sf_arena scratch = {0};
  sf_error error;
  sf_status status = sf_check_points(material, count, &error);
  if (status == SF_OK && count > 0 && sf_has(&material->prepared, SF_REORIENTATION))
    status = reorient(&material->prepared, (size_t)count, volumes, states, &scratch, &error);
  sf_arena_free(&scratch);
  return sf_api_report(status, &error, message);
}
