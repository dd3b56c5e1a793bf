/* Force against displacement at each probe, in the directions in which it does work. */
#include <math.h>
#include <string.h>

#include "output/report/facts.h"
#include "output/report/overlay.h"

enum { RADIAL = 3, DIRECTIONS = 4, MOST_CHARTS = 12 };

static const char letters[] = "xyzr";

typedef struct {
  sf_page *page;
  const sf_report_section *section;
  sf_csv *reactions, *motions;
  bool radial;
  double least_force, least_displacement; /* anything smaller is round-off */
  double most_work;                       /* of any probe, in one direction */
  int chart_count;
} probe_tables;

/* Of one probe in one direction and one run. The count is 0 if the run has no such probe. */
typedef struct {
  int count;
  const double *time, *displacement, *force;
} record;

/* A probe's name, with room for the suffix of any of its columns. */
typedef struct {
  const char *name;
  char *column;
} probe_name;

static const double *find(const sf_csv *table, probe_name probe, char kind, int direction) {
  memcpy(probe.column + strlen(probe.name), (char[]){'_', kind, letters[direction]}, 3);
  return sf_csv_find(table, probe.column);
}

static record record_of(const probe_tables *data, int run, probe_name probe, int direction) {
  const sf_csv *forces = &data->reactions[run], *moves = direction == RADIAL ? &data->motions[run] : forces;
  const record found = {forces->row_count < moves->row_count ? forces->row_count : moves->row_count,
                        sf_csv_find(forces, "time"), find(moves, probe, 'u', direction),
                        find(forces, probe, 'f', direction)};
  return found.displacement && found.force ? found : (record){0};
}

typedef struct {
  double work[DIRECTIONS], force[DIRECTIONS], displacement[DIRECTIONS];
} activity;

static void add_activity(const probe_tables *data, record path, int d, activity *sum) {
  const double force = sf_largest_magnitude(path.count, path.force);
  const double displacement = sf_largest_magnitude(path.count, path.displacement);
  if (force > data->least_force) sum->force[d] = fmax(sum->force[d], force);
  if (displacement > data->least_displacement)
    sum->displacement[d] = fmax(sum->displacement[d], displacement);
  for (int i = 1; i < path.count && sum->force[d] > 0 && sum->displacement[d] > 0; i++)
    sum->work[d] += fabs(path.force[i] * (path.displacement[i] - path.displacement[i - 1]));
}

static activity activity_of(const probe_tables *data, probe_name probe) {
  activity sum = {0};
  for (int d = 0; d < (data->radial ? DIRECTIONS : RADIAL); d++)
    for (int r = 0; r < data->section->run_count; r++)
      add_activity(data, record_of(data, r, probe, d), d, &sum);
  /* The radial direction stands in for x and y, or not at all. */
  if (sum.work[RADIAL] > 0.9 * (sum.work[0] + sum.work[1]))
    sum.work[0] = sum.work[1] = 0;
  else
    sum.work[RADIAL] = 0;
  return sum;
}

typedef enum { FORCE_DISPLACEMENT, FORCE_TIME, DISPLACEMENT_TIME } chart_kind;

static sf_phrase axis_label(const sf_labels *labels, bool force, int direction, bool turned) {
  static const char *const words[2][2] = {{"Displacement", "Radial displacement"}, {"Force", "Radial force"}};
  sf_phrase label = {0};
  sf_phrase_add(&label, "%s", words[force][direction == RADIAL]);
  if (direction == RADIAL)
    sf_phrase_add(&label, turned ? ", inward" : ", outward");
  else
    sf_phrase_add(&label, " along %s%s", turned ? "−" : "", sf_axis_name(labels, direction));
  return sf_with_unit(labels, label.text, force ? SF_UNIT_FORCE : SF_UNIT_LENGTH);
}

static sf_status draw(probe_tables *data, probe_name probe, int direction, chart_kind kind, sf_error *error) {
  static const char *const names[] = {"force-displacement", "force-time", "displacement-time"};
  sf_overlay overlay;
  bool turned = false;
  if (data->chart_count++ == 0) sf_page_heading(data->page, "Probes");
  if (data->chart_count > MOST_CHARTS) return SF_OK;
  SF_TRY(sf_overlay_begin(&overlay, data->page, data->section, 1, error));
  for (int r = 0; r < data->section->run_count; r++) {
    const record path = record_of(data, r, probe, direction);
    const sf_curve curve = {.count = path.count,
                            .x = kind == FORCE_DISPLACEMENT ? path.displacement : path.time,
                            .y = kind == DISPLACEMENT_TIME ? path.displacement : path.force};
    SF_TRY(sf_overlay_add(&overlay, r, 0, curve, error));
  }
  SF_TRY(sf_overlay_face_forward(&overlay, &turned, error));
  const sf_labels *labels = &data->page->labels;
  const sf_phrase across = kind == FORCE_DISPLACEMENT ? axis_label(labels, false, direction, turned)
                                                      : sf_with_unit(labels, "Time", SF_UNIT_TIME);
  const sf_phrase up = axis_label(labels, kind != DISPLACEMENT_TIME, direction, turned);
  sf_phrase name = {0};
  sf_phrase_add(&name, "%s-%s-%c", names[kind], probe.name, letters[direction]);
  const sf_chart chart = {.title = probe.name, .x_label = across.text, .y_label = up.text, .from_zero = true};
  return sf_overlay_draw(&overlay, name.text, chart, NULL, error);
}

static bool is_twisted(const probe_tables *data, probe_name probe) {
  sf_phrase column = {0};
  sf_phrase_add(&column, "%s_twist", probe.name);
  return sf_csv_find(data->motions, column.text) != NULL;
}

static int largest_of(const double values[DIRECTIONS]) {
  int largest = 0;
  for (int d = 1; d < DIRECTIONS; d++)
    if (values[d] > values[largest]) largest = d;
  return largest;
}

/* Passes over the probes: one to find the most work, and then those that drive the body, those that do some
 * work, and the rest. The last, such as fixed supports and free nodes, go against time. */
typedef enum { SURVEY, DRIVING, WORKING, IDLE, PASSES } pass;

static sf_status draw_probe(probe_tables *data, probe_name probe, pass now, sf_error *error) {
  const activity sum = activity_of(data, probe);
  const int hardest = largest_of(sum.force), farthest = largest_of(sum.displacement);
  const double work = sum.work[largest_of(sum.work)];
  const bool working = work > 1e-3 * sum.force[hardest] * sum.displacement[farthest];
  data->most_work = fmax(data->most_work, work);
  if (now != (!working ? IDLE : work > 0.3 * data->most_work ? DRIVING : WORKING)) return SF_OK;
  for (int d = 0; working && d < DIRECTIONS; d++)
    if (sum.work[d] > 0.1 * work) SF_TRY(draw(data, probe, d, FORCE_DISPLACEMENT, error));
  if (working) return SF_OK;
  /* What matters at a twisted grip that is free along its axis is the change of length, Swift's effect. */
  const bool lengthens = sum.displacement[farthest] > 0 && is_twisted(data, probe);
  if (sum.force[hardest] > 0 && !lengthens) return draw(data, probe, hardest, FORCE_TIME, error);
  return sum.displacement[farthest] > 0 ? draw(data, probe, farthest, DISPLACEMENT_TIME, error) : SF_OK;
}

static sf_status draw_probes(probe_tables *data, pass now, sf_error *error) {
  const sf_csv *first = &data->reactions[0];
  for (int c = 0; c < first->column_count && data->chart_count <= MOST_CHARTS; c++) {
    const int length = (int)strlen(first->names[c]) - 3;
    if (length < 0 || strcmp(first->names[c] + length, "_ux") != 0) continue;
    const probe_name probe = {sf_format(data->page->arena, "%.*s", length, first->names[c]),
                              sf_arena_copy_text(data->page->arena, first->names[c])};
    if (!probe.name || !probe.column) SF_OUT_OF_MEMORY(error);
    SF_TRY(draw_probe(data, probe, now, error));
  }
  return SF_OK;
}

/* Of any probe, a moment counting as a force on an arm of that length. In torsion, nothing else gives a
 * scale. */
static double largest_load(const sf_csv *table, double length) {
  double largest = 0;
  for (int c = 0; c < table->column_count; c++) {
    const char *suffix = strrchr(table->names[c], '_');
    if (!suffix || (suffix[1] != 'f' && suffix[1] != 'm')) continue;
    largest = fmax(largest, sf_largest_magnitude(table->row_count, table->columns[c]) /
                                (suffix[1] == 'm' ? length : 1));
  }
  return largest;
}

static sf_status find_scales(probe_tables *data, sf_error *error) {
  const char *folder = data->section->runs[0].folder;
  sf_run_facts run;
  sf_case_facts input;
  sf_csv average;
  const double *mises;
  SF_TRY(sf_run_facts_read(data->page->arena, folder, &run, error));
  SF_TRY(sf_case_facts_read(data->page->arena, folder, &input, error));
  SF_TRY(sf_csv_read(data->page->arena, folder, "average.csv", &average, error));
  SF_TRY(sf_csv_column(&average, "mises", &mises, error));
  const double length = cbrt(run.volume);
  data->radial = input.radial;
  data->least_force = 1e-5 * fmax(sf_largest_magnitude(average.row_count, mises) * length * length,
                                  largest_load(data->reactions, length));
  data->least_displacement = 1e-9 * length;
  return SF_OK;
}

sf_status sf_report_probes(sf_page *page, const sf_report_section *section, sf_error *error) {
  static const char *const columns[] = {"time", NULL};
  probe_tables data = {.page = page, .section = section};
  SF_TRY(sf_tables_of_runs(page->arena, section, "reactions.csv", columns, &data.reactions, error));
  SF_TRY(sf_tables_of_runs(page->arena, section, "motion.csv", columns, &data.motions, error));
  SF_TRY(find_scales(&data, error));
  for (pass now = SURVEY; now < PASSES; now++) SF_TRY(draw_probes(&data, now, error));
  if (data.chart_count > MOST_CHARTS) sf_page_text(page, "The remaining probes are in reactions.csv.");
  return SF_OK;
}
