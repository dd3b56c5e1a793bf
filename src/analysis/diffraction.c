#include "analysis/diffraction.h"

#include <math.h>

#include "analysis/strains.h"
#include "analysis/totals.h"
#include "mechanics/body.h"

static bool diffracts(const sf_reflection *reflection, const sf_plane_family *family, sf_matrix rotation) {
  double along[3];
  sf_apply(sf_transpose(rotation), reflection->along, along);
  for (int n = 0; n < family->count; n++)
    if (fabs(sf_dot(family->normals[n], along)) >= reflection->least_cosine) return true;
  return false;
}

static void add_crystal(const sf_reflection *reflection, int material, const sf_lattice_state *state,
                        sf_lattice_strain *sum) {
  if (reflection->planes[material].count == 0) return;
  sum->volume += state->volume;
  if (!diffracts(reflection, &reflection->planes[material], state->rotation)) return;
  double stretched[3];
  sf_apply(state->strain, reflection->along, stretched);
  sum->strain += state->volume * sf_dot(reflection->along, stretched);
  sum->share += state->volume;
}

static void add_element(const sf_body *body, int element, double sums[]) {
  const sf_model *model = body->model;
  const sf_measurements *asked = &model->output.measurements;
  const int local = sf_local_element(model, element);
  for (int p = 0; p < model->mesh.types[local]->point_count; p++)
    for (int m = 0; m < sf_body_member_count(body, element); m++) {
      const sf_lattice_state state = sf_lattice_state_of(body, element, p, m);
      for (int r = 0; r < asked->reflection_count; r++)
        add_crystal(&asked->reflections[r], model->element_material[local], &state,
                    (sf_lattice_strain *)sums + r);
    }
}

sf_status sf_lattice_strains(const sf_body *body, sf_lattice_strain strains[], sf_error *error) {
  const int count = body->model->output.measurements.reflection_count;
  SF_TRY(sf_body_totals(body, add_element, count * (int)(sizeof *strains / sizeof(double)), (double *)strains,
                        error));
  for (int r = 0; r < count; r++) {
    if (strains[r].share == 0) continue;
    strains[r].strain /= strains[r].share;
    strains[r].share /= strains[r].volume;
  }
  return SF_OK;
}
