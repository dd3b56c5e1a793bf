/* A step's `history`: a sine, or a table of factors. */
#include "input/case/sections.h"
#include "input/tables/table.h"

static const sf_form cycles_form = {.type = SF_KEY_NUMBER, .range = {0, 1e6, true, false}};
static const sf_key history_keys[] = {
    {"sine", &cycles_form, SF_ONE_OF, NULL, "the number of cycles in the step"},
    {"file", &sf_path_form, SF_ONE_OF, NULL, "a table of time, from the start of the step, and factor"},
    {0}};
const sf_form sf_history_form = {.type = SF_KEY_MAPPING, .keys = history_keys};

/* Of the step: times as near as this are the same. */
static const double same_time = 1e-9;

static sf_status check_rows(const sf_reader *reader, const char *path, const sf_table *table,
                            double duration) {
  const double *times = table->columns[0];
  if (!times || !table->columns[1] || table->row_count == 0)
    SF_RAISE(reader->error, SF_BAD_INPUT, ((sf_place){path, table->header_line}),
             "a history needs rows under the columns 'time' and 'factor'");
  for (int r = 0; r < table->row_count; r++) {
    const sf_place place = {path, table->lines[r]};
    if (r == 0 ? times[r] < 0 : times[r] <= times[r - 1])
      SF_RAISE(reader->error, SF_BAD_INPUT, place,
               "the time %.12g is out of order; times must rise from 0, and a jump needs a short ramp",
               times[r]);
    if (r == table->row_count - 1 && times[r] < (1 - same_time) * duration)
      SF_RAISE(
          reader->error, SF_BAD_INPUT, place,
          "the history ends at time %.12g, but its step lasts %.12g; add a row, or shorten the 'duration'",
          times[r], duration);
  }
  return SF_OK;
}

static void add_row(sf_history *history, double fraction, double factor) {
  history->fractions[history->count] = fraction;
  history->factors[history->count++] = factor;
}

static sf_status read_table(const sf_reader *reader, const sf_node *file, sf_case *input,
                            sf_step_spec *step) {
  static const char *const names[] = {"time", "factor", NULL};
  sf_history *history = &step->history;
  sf_table table;
  SF_TRY(sf_table_read(reader->arena, file->text, file->place, names, &table, reader->error));
  SF_TRY(check_rows(reader, file->text, &table, step->duration));
  SF_NEW(reader->arena, history->fractions, table.row_count + 1, reader->error);
  SF_NEW(reader->arena, history->factors, table.row_count + 1, reader->error);
  const double *times = table.columns[0], *factors = table.columns[1];
  if (times[0] > 0) add_row(history, 0, 0);
  int r = 0;
  for (; times[r] < (1 - same_time) * step->duration; r++)
    add_row(history, times[r] / step->duration, factors[r]);
  const double from = history->fractions[history->count - 1], before = history->factors[history->count - 1];
  const double end = times[r] / step->duration;
  add_row(history, 1,
          end < 1 + same_time ? factors[r] : before + (factors[r] - before) * (1 - from) / (end - from));
  if (table.unused_count > 0)
    SF_TRY(sf_case_notice(reader, input, file,
                          sf_format(reader->arena,
                                    "column %d of the history is not used; only 'time' and 'factor' are",
                                    table.unused[0].position)));
  if (times[table.row_count - 1] < (1 + same_time) * step->duration) return SF_OK;
  return sf_case_notice(reader, input, file,
                        sf_format(reader->arena,
                                  "the history goes on to time %.12g, but its step ends at %.12g",
                                  times[table.row_count - 1], step->duration));
}

static bool is_whole(double number) {
  return fabs(number - round(number)) < 1e-6;
}

static bool misses_turns(const sf_history *history, int increments) {
  if (history->cycles > 0) return history->cycles > 0.25 && !is_whole(increments / (4 * history->cycles));
  for (int r = 1, sense = 0; r < history->count; r++) {
    const int next =
        (history->factors[r] > history->factors[r - 1]) - (history->factors[r] < history->factors[r - 1]);
    if (sense != 0 && next != sense && !is_whole(increments * history->fractions[r - 1])) return true;
    sense = next;
  }
  return false;
}

sf_status sf_read_history(const sf_reader *reader, const sf_node *node, sf_case *input, sf_step_spec *step) {
  const sf_node *file = sf_node_find(node, "file");
  step->history.cycles = sf_node_number(node, "sine", 0);
  if (file) SF_TRY(read_table(reader, file, input, step));
  if (step->is_automatic || !misses_turns(&step->history, step->increments)) return SF_OK;
  return sf_case_notice(
      reader, input, node,
      "these equal increments step over turning points of the history, and cut off its peaks; "
      "'increments: auto' lands on them");
}
