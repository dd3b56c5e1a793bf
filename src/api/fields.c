/* The standard arrays of a frame, which are gathered only when the host's callback asks. */
#include <stdint.h>
#include <string.h>

#include "api/handles.h"
#include "base/c_locale.h"
#include "output/vtk/fields.h"
#include "output/vtk/tools.h"
#include "text/suggestion.h"

static double value_at(const sf_array *array, size_t index) {
  switch (array->type) {
  case SF_UINT8:
    return ((const uint8_t *)array->values)[index];
  case SF_INT32:
    return ((const int32_t *)array->values)[index];
  case SF_INT64:
    return (double)((const int64_t *)array->values)[index];
  case SF_FLOAT32:
    return ((const float *)array->values)[index];
  default:
    return ((const double *)array->values)[index];
  }
}

/* Of an array that is on both the nodes and the cells, that on the cells comes last. */
static const sf_array *find_array(const sf_frame *frame, const char *name) {
  for (int a = frame->array_count - 1; a >= 0; a--)
    if (strcmp(frame->arrays[a].name, name) == 0) return &frame->arrays[a];
  return NULL;
}

static unsigned bit_of(const char *name) {
  for (int a = 0; a < SF_STANDARD_ARRAYS; a++)
    if (strcmp(sf_array_names[a], name) == 0) return 1U << a;
  return 0;
}

/* The chosen arrays, and those of contact. */
static sf_status gather(const sf_shown_body *shown, unsigned chosen, sf_arena *arena, sf_frame *frame,
                        sf_error *error) {
  SF_TRY(sf_fields_gather(shown->model, shown->increment, chosen, false, arena, frame, error));
  if (!shown->increment->contact) return SF_OK;
  sf_array *arrays;
  SF_NEW(arena, arrays, frame->array_count + SF_CONTACT_ARRAYS, error);
  for (int a = 0; a < frame->array_count; a++) arrays[a] = frame->arrays[a];
  SF_TRY(sf_contact_arrays(shown->model, shown->increment, arena, arrays + frame->array_count, error));
  frame->arrays = arrays;
  frame->array_count += SF_CONTACT_ARRAYS;
  return SF_OK;
}

static sf_status refuse_name(const sf_shown_body *shown, const char *name, sf_arena *arena, sf_error *error) {
  SF_USE_C_LOCALE;
  sf_frame frame;
  SF_TRY(gather(shown, ~0U, arena, &frame, error));
  sf_suggestion suggestion = {.given = name};
  for (int a = 0; a < frame.array_count; a++)
    if (find_array(&frame, frame.arrays[a].name) == &frame.arrays[a])
      sf_suggest(&suggestion, frame.arrays[a].name);
  SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE, "unknown field '%.200s'; %s", name,
           sf_suggestion_text(&suggestion).text);
}

static sf_status take_field(const slipfem_increment *increment, const char *name, int shape[2],
                            double *values, sf_arena *arena, sf_error *error) {
  SF_REQUIRE(increment, error);
  SF_REQUIRE(increment->internal, error);
  SF_REQUIRE(name, error);
  SF_REQUIRE(shape, error);
  const sf_shown_body *shown = increment->internal;
  sf_frame frame;
  SF_TRY(gather(shown, bit_of(name), arena, &frame, error));
  const sf_array *array = find_array(&frame, name);
  if (!array) return refuse_name(shown, name, arena, error);
  shape[0] = (int)array->count;
  shape[1] = array->components;
  for (size_t i = 0; values && i < array->count * (size_t)array->components; i++)
    values[i] = value_at(array, i);
  return SF_OK;
}

int slipfem_increment_field(const slipfem_increment *increment, const char *name, int shape[2],
                            double *values, slipfem_message *message) {
  sf_arena scratch = {0};
  sf_error error;
  const sf_status status = take_field(increment, name, shape, values, &scratch, &error);
  sf_arena_free(&scratch);
  return sf_api_report(status, &error, message);
}
