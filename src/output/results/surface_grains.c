#include "output/results/surface_grains.h"

#include <math.h>

#include "model/implicit.h"
#include "model/part.h"
#include "output/file.h"
#include "output/text.h"

typedef struct {
  const sf_model *model;
  const unsigned char *outer_faces;
  double (*values)[2]; /* of each element with an outer face: its slip, and its colour as 0xRRGGBB */
} skin;

static bool has_crystals(const sf_model *model) {
  for (int m = 0; m < model->material_count; m++)
    if (sf_material_lattice(&model->materials[m])) return true;
  return false;
}

static sf_status write_table(FILE *stream, const void *content, sf_error *error) {
  (void)error;
  const skin *body = content;
  const sf_model *model = body->model;
  fputs("face,grain,material,slip,red,green,blue\n", stream);
  for (int e = 0, k = 0, face = 0; e < model->mesh.element_count; k += body->outer_faces[e++] != 0)
    for (unsigned left = body->outer_faces[e]; left; left &= left - 1) {
      const int colour = (int)body->values[k][1];
      fprintf(stream, "%d,%d,%d,%.6g,%d,%d,%d\n", ++face, model->grains[model->element_grain[e]].number,
              sf_material_index(model, e) + 1, body->values[k][0], colour >> 16, colour >> 8 & 255,
              colour & 255);
    }
  return SF_OK;
}

static sf_status gather(skin *body, const sf_increment *increment, sf_arena *scratch, sf_error *error) {
  const sf_model *model = body->model;
  sf_frame frame;
  size_t count = 0;
  SF_TRY(sf_fields_gather(model, increment, 1U << SF_ARRAY_SLIP | 1U << SF_ARRAY_IPF, false, scratch, &frame,
                          error));
  const float *slip = frame.arrays[0].values;
  const uint8_t(*colours)[3] = frame.arrays[1].values;
  for (int e = 0; e < model->mesh.element_count; e++) count += body->outer_faces[e] != 0;
  SF_NEW(scratch, body->values, count, error);
  for (int e = 0, k = 0; e < model->mesh.element_count; k += body->outer_faces[e++] != 0) {
    const int own = body->outer_faces[e] ? sf_local_element(model, e) : -1;
    if (own < 0) continue;
    if (!isfinite(slip[own])) return sf_not_finite(SF_SURFACE_GRAINS, frame.time, error);
    body->values[k][0] = slip[own];
    /* An aggregate has no one orientation, and is grey like a material without a lattice. */
    body->values[k][1] = model->grains[model->element_grain[e]].texture
                             ? 0xA0A0A0
                             : colours[own][0] << 16 | colours[own][1] << 8 | colours[own][2];
  }
  sf_comm_reduce(sf_comm_of(model), SF_SUM, (double *)body->values, 2 * count);
  return sf_comm_agree(sf_comm_of(model), __func__, SF_OK, error);
}

sf_status sf_surface_grains_write(const char *folder, const sf_model *model, const sf_increment *increment,
                                  const unsigned char outer_faces[], sf_error *error) {
  if (!has_crystals(model)) return SF_OK;
  skin body = {.model = model, .outer_faces = outer_faces};
  sf_arena scratch = {0};
  sf_status status = gather(&body, increment, &scratch, error);
  if (status == SF_OK && sf_comm_is_root(sf_comm_of(model)))
    status = sf_file_replace(folder, SF_SURFACE_GRAINS, write_table, &body, error);
  sf_arena_free(&scratch);
  return status;
}
