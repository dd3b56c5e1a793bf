/* The outline of a round body: the ears of a flange or a cup, or the cross-section of a cylinder. */
#include <string.h>

#include "output/ownership.h"
#include "output/report/facts.h"
#include "output/report/overlay.h"

typedef struct {
  const char *file, *name, *title, *radius_name, *radius_title;
} outline_kind;

static const outline_kind cross_section = {"section.csv", "cross-section", "Cross-section at mid-height",
                                           "cross-section-radius", "Radius of the cross-section"};
static const outline_kind rim = {"rim.csv", "rim", "Outer rim", "earing", "Earing profile"};
/* A cup has its ears in its height. */
static const outline_kind pressed_rim = {"rim.csv", "rim", "Outer rim", "rim-radius", "Radius of the rim"};

/* A copy that ends with its first value again, plus `turn`. */
static sf_status closed_column(sf_arena *arena, const sf_csv *table, const char *name, double turn,
                               const double **closed, sf_error *error) {
  const double *column;
  double *copy;
  SF_TRY(sf_csv_column(table, name, &column, error));
  SF_NEW(arena, copy, table->row_count + 1, error);
  memcpy(copy, column, (size_t)table->row_count * sizeof *copy);
  copy[table->row_count] = copy[0] + turn;
  *closed = copy;
  return SF_OK;
}

/* Each curve comes with its style. */
static sf_status read_outline(sf_arena *arena, const sf_csv *table, sf_curve *before, sf_curve *after,
                              sf_curve *radius, sf_error *error) {
  before->count = after->count = radius->count = table->row_count + 1;
  SF_TRY(closed_column(arena, table, "x0", 0, &before->x, error));
  SF_TRY(closed_column(arena, table, "y0", 0, &before->y, error));
  SF_TRY(closed_column(arena, table, "x", 0, &after->x, error));
  SF_TRY(closed_column(arena, table, "y", 0, &after->y, error));
  SF_TRY(closed_column(arena, table, "angle", 360, &radius->x, error));
  return closed_column(arena, table, "radius", 0, &radius->y, error);
}

static sf_phrase angle_label(const sf_labels *labels) {
  sf_phrase label = {0};
  sf_phrase_add(&label, "Initial angle from %s (°)", sf_axis_name(labels, 0));
  return label;
}

static sf_status add_outline_charts(sf_page *page, const outline_kind *kind, int count,
                                    const sf_curve outlines[], const sf_curve radii[], sf_error *error) {
  const sf_labels *labels = &page->labels;
  const sf_phrase x = sf_with_unit(labels, sf_axis_name(labels, 0), SF_UNIT_LENGTH);
  const sf_phrase y = sf_with_unit(labels, sf_axis_name(labels, 1), SF_UNIT_LENGTH);
  const sf_phrase radius = sf_with_unit(labels, "Radius", SF_UNIT_LENGTH);
  const sf_phrase angle = angle_label(labels);
  sf_phrase distance = {0}, seen = {0};
  sf_phrase_add(&distance, "Distance from the %s axis in the last state.", sf_axis_name(labels, 2));
  sf_phrase_add(&seen, "Seen from +%s.", sf_axis_name(labels, 2));
  const sf_chart plan = {kind->title,          x.text,       y.text, count + 1, outlines,
                         .equal_aspect = true, .height = 400};
  const sf_chart profile = {
      kind->radius_title, angle.text, radius.text, count, radii, .least_y_span = 1e-3 * radii[0].y[0],
      .x_step = 90};
  SF_TRY(sf_page_chart(page, kind->radius_name, &profile, distance.text, error));
  return sf_page_chart(page, kind->name, &plan, seen.text, error);
}

static sf_status add_outlines(sf_page *page, const sf_report_section *section, const outline_kind *kind,
                              const char *heading, sf_error *error) {
  sf_curve *outlines, *radii;
  int count = 0;
  SF_NEW(page->arena, outlines, section->run_count + 1, error);
  SF_NEW(page->arena, radii, section->run_count, error);
  outlines[0] = (sf_curve){.label = "before", .colour = -1, .dash = 2};
  for (int r = 0; r < section->run_count; r++) {
    sf_csv table = {0};
    if (sf_file_is_ours(section->runs[r].folder, kind->file))
      SF_TRY(sf_csv_read(page->arena, section->runs[r].folder, kind->file, &table, error));
    if (table.row_count == 0) continue;
    const char *label = sf_run_label(section, r);
    outlines[count + 1] = radii[count] = (sf_curve){.label = label, .colour = r, .dash = r % 4};
    if (!label) outlines[count + 1].label = "after";
    SF_TRY(read_outline(page->arena, &table, &outlines[0], &outlines[count + 1], &radii[count], error));
    count++;
  }
  if (count && heading) sf_page_heading(page, heading);
  return count ? add_outline_charts(page, kind, count, outlines, radii, error) : SF_OK;
}

/* A whole cup's curve is closed, and a quarter's is not. */
static sf_status read_cup(sf_arena *arena, const char *folder, sf_curve *curve, sf_error *error) {
  sf_csv table = {0};
  if (sf_file_is_ours(folder, "cup.csv")) SF_TRY(sf_csv_read(arena, folder, "cup.csv", &table, error));
  if (table.row_count == 0) return SF_OK;
  SF_TRY(closed_column(arena, &table, "angle", 360, &curve->x, error));
  curve->count = table.row_count + (curve->x[table.row_count - 1] > 181);
  return closed_column(arena, &table, "height", 0, &curve->y, error);
}

static sf_status add_cups(sf_page *page, const sf_report_section *section, sf_error *error) {
  sf_overlay overlay;
  SF_TRY(sf_overlay_begin(&overlay, page, section, 1, error));
  for (int r = 0; r < section->run_count; r++) {
    sf_curve curve = {0};
    SF_TRY(read_cup(page->arena, section->runs[r].folder, &curve, error));
    if (curve.count > 0) SF_TRY(sf_overlay_add(&overlay, r, 0, curve, error));
  }
  if (overlay.curve_count == 0) return SF_OK;
  const sf_curve *first = overlay.curves;
  const sf_phrase angle = angle_label(&page->labels),
                  up = sf_with_unit(&page->labels, "Height", SF_UNIT_LENGTH);
  const sf_chart chart = {"Height of the cup", angle.text, up.text, .least_y_span = 0.01 * first->y[0],
                          .x_step = first->x[first->count - 1] > 181 ? 90 : 15};
  sf_page_heading(page, "Ears");
  return sf_overlay_draw(&overlay, "cup-height", chart,
                         "From the outside of its bottom to its rim, in the last state.", error);
}

sf_status sf_report_ears(sf_page *page, const sf_report_section *section, sf_error *error) {
  sf_case_facts input;
  SF_TRY(sf_case_facts_read(page->arena, section->runs[0].folder, &input, error));
  return input.is_flange ? add_outlines(page, section, &rim, "Ears", error) : add_cups(page, section, error);
}

sf_status sf_report_outlines(sf_page *page, const sf_report_section *section, sf_error *error) {
  sf_case_facts input;
  SF_TRY(sf_case_facts_read(page->arena, section->runs[0].folder, &input, error));
  SF_TRY(add_outlines(page, section, &cross_section, NULL, error));
  return input.is_flange ? SF_OK
                         : add_outlines(page, section, input.has_tools ? &pressed_rim : &rim, NULL, error);
}
