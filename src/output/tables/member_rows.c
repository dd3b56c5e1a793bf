#include "output/tables/member_rows.h"

#include <math.h>
#include <string.h>

#include "base/c_locale.h"
#include "mechanics/body.h"
#include "output/text.h"

/* The rows reach the root rank a window at a time, so that no rank holds those of the whole model. */
enum { WINDOW = 4096, FEW_ROWS = 32 };

/* All in doubles, for the sum over the ranks. */
typedef struct {
  double number, element, point, member;
  sf_member_values values;
} row;

typedef struct {
  size_t count;
  row *rows;
} row_list;

typedef struct {
  int length;
  char text[SF_MEMBER_ROW_SIZE];
} line;

static int member_count(const sf_model *model, int element) {
  return sf_grain_member_count(&model->grains[model->element_grain[element]]);
}

static size_t rows_of(const sf_model *model, int element) {
  return (size_t)sf_type_of(&model->mesh, element)->point_count * (size_t)member_count(model, element);
}

sf_status sf_row_order_create(const sf_model *model, const int bin_of_grain[], int count, sf_arena *arena,
                              sf_row_order *order, sf_error *error) {
  SF_NEW(arena, order->first_row, count + 1, error);
  SF_NEW(arena, order->first_own, count + 1, error);
  for (int e = 0; e < model->mesh.element_count; e++) {
    const int bin = bin_of_grain[model->element_grain[e]];
    if (bin < 0) continue;
    order->first_row[bin] += rows_of(model, e);
    order->first_own[bin] += sf_local_element(model, e) >= 0;
  }
  for (int bin = 0; bin < count; bin++) {
    order->first_row[bin + 1] += order->first_row[bin];
    order->first_own[bin + 1] += order->first_own[bin];
  }
  SF_NEW(arena, order->elements, order->first_own[count], error);
  SF_NEW(arena, order->rows, order->first_own[count], error);
  /* Filling from the back moves each bin's end to its start. */
  for (int e = model->mesh.element_count - 1; e >= 0; e--) {
    const int bin = bin_of_grain[model->element_grain[e]];
    if (bin < 0) continue;
    order->first_row[bin] -= rows_of(model, e);
    if (sf_local_element(model, e) < 0) continue;
    order->elements[--order->first_own[bin]] = e;
    order->rows[order->first_own[bin]] = order->first_row[bin];
  }
  return SF_OK;
}

size_t sf_member_row_count(const sf_member_rows *rows) {
  return rows->order->first_row[rows->end_bin] - rows->order->first_row[rows->first_bin];
}

static sf_member_place place_of(const row *self) {
  return (sf_member_place){(int)self->element, (int)self->point, (int)self->member};
}

static sf_member_values measure(const sf_body *body, sf_member_place place, double unit_volume) {
  sf_point_outputs outputs;
  const double share = sf_body_member(body, place.element, place.point, place.member, &outputs);
  sf_member_values values = {.weight =
                                 share * (sf_body_volume(body, place.element, place.point) / unit_volume)};
  sf_rotation_to_bunge(sf_polar_rotation(outputs.Fe), values.angles);
  return values;
}

/* All at once, since a single window may lie on one rank, for which the others would wait. */
static sf_status measure_own(const sf_member_rows *rows, const sf_body *body, sf_arena *scratch,
                             row_list *own, sf_error *error) {
  const sf_row_order *order = rows->order;
  const int first = order->first_own[rows->first_bin], end = order->first_own[rows->end_bin];
  for (int k = first; k < end; k++) own->count += rows_of(rows->model, order->elements[k]);
  SF_NEW(scratch, own->rows, own->count, error);
  row *next = own->rows;
  for (int k = first; k < end; k++) {
    const int e = order->elements[k], members = member_count(rows->model, e);
    size_t number = order->rows[k] - order->first_row[rows->first_bin];
    for (int p = 0; p < sf_type_of(&rows->model->mesh, e)->point_count; p++)
      for (int m = 0; m < members; m++)
        *next++ = (row){.number = (double)number++, .element = e, .point = p, .member = m};
  }
#pragma omp parallel for num_threads(rows->threads) if (own->count > FEW_ROWS)
  for (size_t r = 0; r < own->count; r++)
    own->rows[r].values = measure(body, place_of(&own->rows[r]), rows->unit_volume);
  return SF_OK;
}

/* With the rows from `first` on, which it takes off `own`. */
static void fill_window(const sf_member_rows *rows, size_t first, row_list *own, const row_list *window) {
  memset(window->rows, 0, window->count * sizeof(row));
  for (; own->count > 0 && (size_t)own->rows->number < first + window->count; own->count--, own->rows++)
    window->rows[(size_t)own->rows->number - first] = *own->rows;
  sf_comm_reduce(sf_comm_of(rows->model), SF_SUM, (double *)window->rows,
                 window->count * (sizeof(row) / sizeof(double)));
}

static bool is_finite(const row_list *list) {
  for (size_t r = 0; r < list->count; r++) {
    const sf_member_values *values = &list->rows[r].values;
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
      lines[r].length =
          rows->format(rows->context, place_of(&window->rows[r]), &window->rows[r].values, lines[r].text);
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
  const size_t total = sf_member_row_count(rows);
  row_list own = {0}, window = {.count = total < WINDOW ? total : WINDOW};
  line *lines;
  SF_NEW(scratch, window.rows, window.count, error);
  SF_NEW(scratch, lines, window.count, error);
  SF_TRY(measure_own(rows, increment->body, scratch, &own, error));
  for (size_t first = 0; first < total; first += window.count) {
    if (total - first < window.count) window.count = total - first;
    fill_window(rows, first, &own, &window);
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
