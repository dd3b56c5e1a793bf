#include "output/tables/member_rows.h"

#include <math.h>
#include <string.h>

#include "base/c_locale.h"
#include "mechanics/body.h"
#include "output/text.h"

/* The rows reach the root rank a window at a time, so that no rank holds those of the whole model. */
enum { WINDOW = 4096, FEW_ROWS = 32 };

typedef struct {
  int index; /* into the elements */
  int point, member;
} cursor;

typedef struct {
  size_t count;
  sf_member_place *places;
  sf_member_values *values;
} row_list;

typedef struct {
  int length;
  char text[SF_MEMBER_ROW_SIZE];
} line;

static int member_count(const sf_model *model, int element) {
  return sf_grain_member_count(&model->grains[model->element_grain[element]]);
}

static bool is_here(const sf_model *model, int element) {
  return sf_local_element(model, element) >= 0;
}

static size_t count_rows(const sf_member_rows *rows, bool only_here) {
  size_t count = 0;
  for (int k = 0; k < rows->element_count; k++) {
    const int e = rows->elements[k];
    if (only_here && !is_here(rows->model, e)) continue;
    count += (size_t)rows->model->mesh.types[e]->point_count * (size_t)member_count(rows->model, e);
  }
  return count;
}

size_t sf_member_row_count(const sf_member_rows *rows) {
  return count_rows(rows, false);
}

static sf_member_place take_place(const sf_member_rows *rows, cursor *next) {
  const sf_member_place place = {rows->elements[next->index], next->point, next->member};
  if (++next->member < member_count(rows->model, place.element)) return place;
  next->member = 0;
  if (++next->point == rows->model->mesh.types[place.element]->point_count)
    *next = (cursor){.index = next->index + 1};
  return place;
}

static sf_member_values measure(const sf_body *body, sf_member_place place, double unit_volume) {
  sf_point_outputs outputs;
  const double share = sf_body_member(body, place.element, place.point, place.member, &outputs);
  sf_member_values values = {.weight =
                                 share * (sf_body_volume(body, place.element, place.point) / unit_volume)};
  sf_rotation_to_bunge(sf_polar_rotation(outputs.Fe), values.angles);
  return values;
}

static sf_status allocate(row_list *list, size_t count, sf_arena *scratch, sf_error *error) {
  list->count = count;
  SF_NEW(scratch, list->places, count, error);
  SF_NEW(scratch, list->values, count, error);
  return SF_OK;
}

/* All at once, since a single window may lie on one rank, for which the others would wait. */
static void measure_own(const sf_member_rows *rows, const sf_body *body, const row_list *own) {
  cursor next = {0};
  for (size_t r = 0; r < own->count; r++) {
    while (!is_here(rows->model, rows->elements[next.index])) next.index++;
    own->places[r] = take_place(rows, &next);
  }
#pragma omp parallel for num_threads(rows->threads) if (own->count > FEW_ROWS)
  for (size_t r = 0; r < own->count; r++) own->values[r] = measure(body, own->places[r], rows->unit_volume);
}

/* Moves `next` and `own` past the window. */
static void fill_window(const sf_member_rows *rows, cursor *next, const sf_member_values **own,
                        const row_list *window) {
  for (size_t r = 0; r < window->count; r++) {
    window->places[r] = take_place(rows, next);
    window->values[r] = is_here(rows->model, window->places[r].element) ? *(*own)++ : (sf_member_values){0};
  }
  sf_comm_reduce(sf_comm_of(rows->model), SF_SUM, (double *)window->values,
                 window->count * (sizeof *window->values / sizeof(double)));
}

static bool is_finite(const row_list *list) {
  for (size_t r = 0; r < list->count; r++) {
    const sf_member_values *values = &list->values[r];
    if (!isfinite(values->weight + values->angles[0] + values->angles[1] + values->angles[2])) return false;
  }
  return true;
}

static void write_window(const sf_member_rows *rows, const row_list *window, line lines[], FILE *stream) {
#pragma omp parallel num_threads(rows->threads) if (window->count > FEW_ROWS)
  {
    SF_USE_C_LOCALE;
#pragma omp for
    for (size_t r = 0; r < window->count; r++)
      lines[r].length = rows->format(rows->context, window->places[r], &window->values[r], lines[r].text);
  }
  char *text = (char *)lines, *end = text; /* closed up in place, for a single write */
  for (size_t r = 0; r < window->count; r++) {
    const size_t length = (size_t)lines[r].length;
    end = (char *)memmove(end, lines[r].text, length) + length;
  }
  fwrite(text, 1, (size_t)(end - text), stream);
}

static sf_status write_rows(const sf_member_rows *rows, const sf_increment *increment, FILE *stream,
                            sf_arena *scratch, sf_error *error) {
  size_t left = sf_member_row_count(rows);
  row_list own, window;
  line *lines;
  SF_TRY(allocate(&own, count_rows(rows, true), scratch, error));
  SF_TRY(allocate(&window, left < WINDOW ? left : WINDOW, scratch, error));
  SF_NEW(scratch, lines, window.count, error);
  measure_own(rows, increment->body, &own);
  const sf_member_values *next_own = own.values;
  for (cursor next = {0}; left > 0; left -= window.count) {
    if (left < window.count) window.count = left;
    fill_window(rows, &next, &next_own, &window);
    SF_TRY(sf_comm_agree(sf_comm_of(rows->model), __func__, SF_OK, error));
    if (!is_finite(&window)) return sf_not_finite(rows->name, increment->time, error);
    if (stream) write_window(rows, &window, lines, stream);
  }
  return SF_OK;
}

sf_status sf_member_rows_write(const sf_member_rows *rows, const sf_increment *increment, FILE *stream,
                               sf_error *error) {
  sf_arena scratch = {0};
  const sf_status status = write_rows(rows, increment, stream, &scratch, error);
  sf_arena_free(&scratch);
  return status;
}
