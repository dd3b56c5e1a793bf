/* Torque against twist, at each probe that a grip turns. */
#include <math.h>
#include <string.h>

#include "output/report/overlay.h"

#define TWIST "_twist"

enum { MOST_GRIPS = 6 };

typedef struct {
  sf_page *page;
  const sf_report_section *section;
  sf_csv *reactions, *motions;
  int chart_count;
} grip_tables;

/* It has no points if the run lacks a column. */
static sf_curve curve_of(const grip_tables *data, int run, const char *probe, int axis) {
  const sf_csv *moments = &data->reactions[run], *angles = &data->motions[run];
  sf_phrase twist = {0}, moment = {0};
  sf_phrase_add(&twist, "%s" TWIST, probe);
  sf_phrase_add(&moment, "%s_m%c", probe, "xyz"[axis]);
  sf_curve curve = {.x = sf_csv_find(angles, twist.text), .y = sf_csv_find(moments, moment.text)};
  if (curve.x && curve.y) curve.count = (int)fmin(moments->row_count, angles->row_count);
  return curve;
}

static sf_status draw(grip_tables *data, const char *probe, int axis, sf_error *error) {
  const sf_labels *labels = &data->page->labels;
  sf_overlay overlay;
  bool turned;
  if (data->chart_count++ == 0) sf_page_heading(data->page, "Torque and twist");
  SF_TRY(sf_overlay_begin(&overlay, data->page, data->section, 1, error));
  for (int r = 0; r < data->section->run_count; r++)
    SF_TRY(sf_overlay_add(&overlay, r, 0, curve_of(data, r, probe, axis), error));
  SF_TRY(sf_overlay_face_forward(&overlay, &turned, error));
  sf_phrase name = {0}, torque = {0};
  sf_phrase_add(&name, "torque-twist-%s-%c", probe, "xyz"[axis]);
  sf_phrase_add(&torque, "Torque about %s%s", turned ? "−" : "", sf_axis_name(labels, axis));
  const sf_phrase up = sf_with_unit(labels, torque.text, SF_UNIT_MOMENT);
  const sf_chart chart = {.title = probe,
                          .x_label = turned ? "Twist, reversed (°)" : "Twist (°)",
                          .y_label = up.text,
                          .from_zero = true};
  return sf_overlay_draw(&overlay, name.text, chart, "The moment about the probe's centroid.", error);
}

static sf_status draw_grip(grip_tables *data, const char *probe, sf_error *error) {
  double work[3] = {0};
  for (int axis = 0; axis < 3; axis++)
    for (int r = 0; r < data->section->run_count; r++) {
      const sf_curve curve = curve_of(data, r, probe, axis);
      for (int i = 1; i < curve.count; i++) work[axis] += fabs(curve.y[i] * (curve.x[i] - curve.x[i - 1]));
    }
  for (int axis = 0; axis < 3; axis++)
    if (work[axis] > 0.25 * sf_largest_magnitude(3, work)) SF_TRY(draw(data, probe, axis, error));
  return SF_OK;
}

sf_status sf_report_torque(sf_page *page, const sf_report_section *section, sf_error *error) {
  static const char *const columns[] = {"time", NULL};
  grip_tables data = {.page = page, .section = section};
  SF_TRY(sf_tables_of_runs(page->arena, section, "motion.csv", columns, &data.motions, error));
  for (int c = 0; c < data.motions->column_count && data.chart_count < MOST_GRIPS; c++) {
    const char *column = data.motions->names[c];
    const int length = (int)strlen(column) - (int)strlen(TWIST);
    if (length < 0 || strcmp(column + length, TWIST) != 0) continue;
    if (!data.reactions)
      SF_TRY(sf_tables_of_runs(page->arena, section, "reactions.csv", columns, &data.reactions, error));
    sf_phrase probe = {0};
    sf_phrase_add(&probe, "%.*s", length, column);
    SF_TRY(draw_grip(&data, probe.text, error));
  }
  return SF_OK;
}
