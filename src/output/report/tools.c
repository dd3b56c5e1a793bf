/* Each tool's force against its travel, and an indenter's load against its depth. */
#include <math.h>
#include <string.h>

#include "model/columns.h"
#include "output/ownership.h"
#include "output/report/overlay.h"

enum { MOST_CHARTS = 12, FORCE = 3 };

typedef struct {
  sf_page *page;
  const sf_report_section *section;
  sf_csv *tables;
  const char *tool;
  int chart_count;
} tool_tables;

/* NULL if the run has no such column, or memory runs out. */
static const double *column_of(const tool_tables *data, int run, const char *suffix) {
  const char *name = sf_format(data->page->arena, "%s%s", data->tool, suffix);
  return name ? sf_csv_find(&data->tables[run], name) : NULL;
}

static sf_curve curve_of(const tool_tables *data, int run, const char *across, const char *up) {
  const sf_curve curve = {.count = data->tables[run].row_count,
                          .x =
                              across ? column_of(data, run, across) : sf_csv_find(&data->tables[run], "time"),
                          .y = column_of(data, run, up)};
  return curve.x && curve.y ? curve : (sf_curve){0};
}

static double largest_of(const tool_tables *data, const char *suffix) {
  double largest = 0;
  for (int r = 0; r < data->section->run_count; r++) {
    const sf_curve curve = curve_of(data, r, NULL, suffix);
    largest = fmax(largest, sf_largest_magnitude(curve.count, curve.y));
  }
  return largest;
}

static bool begins_chart(tool_tables *data) {
  if (data->chart_count++ == 0) sf_page_heading(data->page, "Tools");
  return data->chart_count <= MOST_CHARTS;
}

/* The way to the surface and back is left out. */
static sf_status draw_load(tool_tables *data, sf_error *error) {
  sf_overlay overlay;
  if (!begins_chart(data)) return SF_OK;
  SF_TRY(sf_overlay_begin(&overlay, data->page, data->section, 1, error));
  for (int r = 0; r < data->section->run_count; r++) {
    sf_curve curve = curve_of(data, r, "_depth", "_load");
    double *depth;
    SF_NEW(data->page->arena, depth, curve.count, error);
    for (int i = 0; i < curve.count; i++) depth[i] = curve.y[i] > 0 ? curve.x[i] : fmax(curve.x[i], 0);
    curve.x = depth;
    curve.markers = curve.count <= 60;
    SF_TRY(sf_overlay_add(&overlay, r, 0, curve, error));
  }
  const sf_phrase across = sf_with_unit(&data->page->labels, "Depth", SF_UNIT_LENGTH);
  const sf_phrase up = sf_with_unit(&data->page->labels, "Load", SF_UNIT_FORCE);
  sf_phrase name = {0};
  sf_phrase_add(&name, "load-depth-%s", data->tool);
  const sf_chart chart = {.title = data->tool, .x_label = across.text, .y_label = up.text, .from_zero = true};
  return sf_overlay_draw(
      &overlay, name.text, chart,
      "The depth counts from the first touch. The load is that on the whole body, with any "
      "mirror images of the model.",
      error);
}

static sf_phrase label_along(const sf_labels *labels, bool is_force, int axis, bool turned) {
  sf_phrase label = {0};
  sf_phrase_add(&label, "%s along %s%s", is_force ? "Force" : "Travel", turned ? "−" : "",
                sf_axis_name(labels, axis));
  return sf_with_unit(labels, label.text, is_force ? SF_UNIT_FORCE : SF_UNIT_LENGTH);
}

static sf_status draw_force(tool_tables *data, int axis, bool moves, sf_error *error) {
  const sf_labels *labels = &data->page->labels;
  sf_overlay overlay;
  bool turned;
  if (!begins_chart(data)) return SF_OK;
  SF_TRY(sf_overlay_begin(&overlay, data->page, data->section, 1, error));
  for (int r = 0; r < data->section->run_count; r++) {
    const sf_curve curve =
        curve_of(data, r, moves ? sf_tool_suffixes[axis] : NULL, sf_tool_suffixes[FORCE + axis]);
    SF_TRY(sf_overlay_add(&overlay, r, 0, curve, error));
  }
  SF_TRY(sf_overlay_face_forward(&overlay, &turned, error));
  const sf_phrase across =
      moves ? label_along(labels, false, axis, turned) : sf_with_unit(labels, "Time", SF_UNIT_TIME);
  const sf_phrase up = label_along(labels, true, axis, turned);
  sf_phrase name = {0};
  sf_phrase_add(&name, "tool-%s-%s-%c", moves ? "travel" : "time", data->tool, "xyz"[axis]);
  const sf_chart chart = {.title = data->tool, .x_label = across.text, .y_label = up.text, .from_zero = true};
  return sf_overlay_draw(&overlay, name.text, chart, "The tool's force on the model.", error);
}

/* The tools that move come first, and then those that only bear a force, against time. */
static sf_status draw_tool(tool_tables *data, bool moving, sf_error *error) {
  double travel[3], force[3];
  int hardest = 0, ways = 0;
  for (int i = 0; i < 3; i++) {
    travel[i] = largest_of(data, sf_tool_suffixes[i]);
    force[i] = largest_of(data, sf_tool_suffixes[FORCE + i]);
    if (force[i] > force[hardest]) hardest = i;
  }
  const double least = 0.01 * sf_largest_magnitude(3, travel);
  for (int i = 0; i < 3; i++) ways += travel[i] > least;
  if ((ways > 0) != moving) return SF_OK;
  if (!moving) return force[hardest] > 0 ? draw_force(data, hardest, false, error) : SF_OK;
  const bool indents = largest_of(data, "_load") > 0;
  if (indents) SF_TRY(draw_load(data, error));
  for (int i = 0; i < 3 && (!indents || ways > 1); i++)
    if (travel[i] > least) SF_TRY(draw_force(data, i, true, error));
  return SF_OK;
}

sf_status sf_report_tools(sf_page *page, const sf_report_section *section, sf_error *error) {
  tool_tables data = {.page = page, .section = section};
  for (int r = 0; r < section->run_count; r++)
    if (!sf_file_is_ours(section->runs[r].folder, "tools.csv")) return SF_OK;
  SF_TRY(sf_tables_of_runs(page->arena, section, "tools.csv", (const char *[]){"time", NULL}, &data.tables,
                           error));
  for (int moving = 1; moving >= 0; moving--)
    for (int c = 0; c < data.tables->column_count; c++) {
      const char *column = data.tables->names[c];
      const int length = (int)strlen(column) - 3;
      if (length < 0 || strcmp(column + length, "_ux") != 0) continue;
      data.tool = sf_format(page->arena, "%.*s", length, column);
      if (!data.tool) SF_OUT_OF_MEMORY(error);
      SF_TRY(draw_tool(&data, moving, error));
    }
  if (data.chart_count > MOST_CHARTS) sf_page_text(page, "The remaining tools are in tools.csv.");
  return SF_OK;
}
