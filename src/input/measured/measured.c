#include "input/measured/measured.h"

#include <strings.h>

#include "input/measured/trim.h"
#include "input/tables/export.h"

/* As shares of its range: by how much an abscissa may always step back, and the most that passes for noise.
 */
static const double LEAST_SLACK = 0.02, MOST_SLACK = 0.25;

const char *const sf_quantity_names[] = {"time",   "strain", "displacement",
                                         "stress", "force",  "lattice_strain"};

static const char *const measure_words[] = {[SF_ENGINEERING] = "engineering", [SF_TRUE] = "true", NULL};
static const char *const component_words[] = {"xx", "yy", "zz", "xy", "xz", "yz", "yx",
                                              "zx", "zy", "x",  "y",  "z",  "r",  NULL};
static const sf_form measure_form = {.type = SF_KEY_WORD, .words = measure_words};
const sf_form sf_component_form = {.type = SF_KEY_WORD, .words = component_words};

#define COLUMN_KEYS                                                                                          \
  {"column", &sf_text_form, SF_REQUIRED, NULL, "the column's name in the file, or its number from 1"},       \
      {"scale", &sf_number_form, SF_OPTIONAL, "1", "the factor to the units and sign of the case"}, {        \
    "offset", &sf_text_form, SF_OPTIONAL, NULL,                                                              \
        "a number to subtract after scaling, or auto to remove a toe"                                        \
  }

static const sf_key tensor_keys[] = {
    {"measure", &measure_form, SF_REQUIRED, NULL, "what the column measures"}, COLUMN_KEYS, {0}};
static const sf_key probe_keys[] = {
    {"probe", &sf_text_form, SF_ONE_OF, NULL, "one of the case's output.probes"},
    {"tool", &sf_text_form, SF_ONE_OF, NULL, "one of the case's tools"},
    COLUMN_KEYS,
    {0}};
static const sf_key lattice_keys[] = {
    {"name", &sf_text_form, SF_REQUIRED, NULL, "one of the case's output.lattice_strains"}, COLUMN_KEYS, {0}};
const sf_form sf_tensor_column_form = {.type = SF_KEY_MAPPING, .keys = tensor_keys};
const sf_form sf_time_column_form = {.type = SF_KEY_MAPPING, .keys = tensor_keys + 1};
const sf_form sf_probe_column_form = {.type = SF_KEY_MAPPING, .keys = probe_keys};
const sf_form sf_lattice_column_form = {.type = SF_KEY_MAPPING, .keys = lattice_keys};

typedef struct {
  const sf_reader *reader;
  const sf_node *node, *columns[2];
  sf_measured_curve *curve;
  double senses[2]; /* the signs that the test drives x and y to */
  double *x, *load, *work;
} reading;

static const char *text_in(const sf_node *node, const char *key) {
  const sf_node *child = sf_node_find(node, key);
  return child ? child->text : NULL;
}

static sf_status tell(const reading *r, int line, const sf_phrase *text) {
  sf_measured_curve *curve = r->curve;
  const char *notice = sf_format(r->reader->arena, "%s: curve '%.200s': %s",
                                 sf_place_text((sf_place){curve->file, line}).text, curve->name, text->text);
  if (!notice) SF_OUT_OF_MEMORY(r->reader->error);
  curve->notices[curve->notice_count++] = notice;
  return SF_OK;
}

static sf_status read_quantities(reading *r) {
  sf_quantity *quantities[2] = {&r->curve->abscissa, &r->curve->ordinate};
  int count = 0;
  for (sf_quantity_kind kind = 0; kind < SF_QUANTITY_COUNT; kind++) {
    const sf_node *column = sf_node_find(r->node, sf_quantity_names[kind]);
    if (!column) continue;
    if (count == 2)
      SF_REFUSE(r->reader, column, "the curve has '%s', '%s' and '%s'; keep one abscissa and one ordinate",
                r->columns[0]->key, r->columns[1]->key, column->key);
    r->columns[count] = column;
    const bool is_tool = sf_node_find(column, "tool");
    *quantities[count++] =
        (sf_quantity){kind, column->place, (sf_curve_measure)sf_node_number(column, "measure", 0),
                      text_in(column, kind == SF_LATTICE_STRAIN ? "name"
                                      : is_tool                 ? "tool"
                                                                : "probe"),
                      is_tool};
  }
  const bool is_travel = r->curve->abscissa.kind == SF_TIME && r->curve->ordinate.kind == SF_DISPLACEMENT;
  if (count < 2 || (r->curve->ordinate.kind < SF_STRESS && !is_travel))
    SF_REFUSE(r->reader, r->node,
              "the curve '%.200s' needs an abscissa, 'strain', 'displacement' or 'time', and an ordinate, "
              "'stress', 'force' or 'lattice_strain', or against time 'displacement'",
              r->curve->name);
  return SF_OK;
}

static sf_status check_component(const reading *r, const sf_quantity *quantity) {
  const sf_quantity_kind kind = quantity->kind;
  const char *component = r->curve->component;
  const bool is_tensor = kind == SF_STRAIN || kind == SF_STRESS;
  if (kind == SF_TIME || kind == SF_LATTICE_STRAIN) return SF_OK;
  const bool suits =
      component && (is_tensor      ? component[1] != '\0'
                    : component[1] ? component[0] == component[1]
                                   : component[0] != 'r' || (kind == SF_FORCE && !quantity->is_tool));
  if (suits) return SF_OK;
  SF_REFUSE(r->reader, component ? sf_node_find(r->node, "component") : r->node,
            "a %s needs a 'component' such as %s", sf_quantity_names[kind], is_tensor ? "zz or xy" : "z");
}

static sf_status tell_of_export(const reading *r, const sf_export *export) {
  sf_phrase text = {""};
  for (int k = 0; k < 2 && (*export->headings[0].text || *export->headings[1].text); k++)
    sf_phrase_add(&text, "%s%s is '%s'%s%s, times %g", k ? "; " : "", r->columns[k]->key,
                  export->headings[k].text, *export->units[k].text ? " in " : "", export->units[k].text,
                  sf_node_number(r->columns[k], "scale", 1));
  if (*text.text) sf_phrase_add(&text, ". Only 'scale' converts units");
  if (*text.text) SF_TRY(tell(r, export->table.lines[0], &text));
  text = (sf_phrase){""};
  sf_phrase_add(&text, "rows that lack a value are left out: %d, from here on", export->gap_count);
  if (export->gap_count) SF_TRY(tell(r, export->first_gap, &text));
  return export->footer
             ? tell(r, export->footer, &(sf_phrase){"the table ends here, and the rest is left out"})
             : SF_OK;
}

static bool removes_toe(const sf_node *column) {
  const char *offset = text_in(column, "offset");
  return offset && strcasecmp(offset, "auto") == 0;
}

static sf_status convert(const reading *r, int k, double values[]) {
  const sf_node *column = r->columns[k], *given = sf_node_find(column, "offset");
  const sf_quantity_kind kind = r->curve->abscissa.kind;
  const bool has_toe = k == 0 && (kind == SF_STRAIN || kind == SF_DISPLACEMENT) &&
                       r->curve->ordinate.kind != SF_LATTICE_STRAIN;
  double offset = 0;
  if (given && !(has_toe && removes_toe(column)) && !sf_parse_number(given->text, &offset))
    SF_REFUSE(
        r->reader, given,
        "'offset' is '%.200s'; it must be a number, or auto for the strain or displacement under a load",
        given->text);
  const double scale = sf_node_number(column, "scale", 1);
  for (int i = 0; i < r->curve->count; i++)
    if (!isfinite(values[i] = values[i] * scale - offset))
      SF_RAISE(r->reader->error, SF_BAD_INPUT, ((sf_place){r->curve->file, r->curve->lines[i]}),
               "the %s is too large once it is scaled", column->key);
  return SF_OK;
}

static sf_status read_points(reading *r) {
  sf_measured_curve *curve = r->curve;
  const sf_export_request request = {curve->file,
                                     sf_node_find(r->node, "file")->place,
                                     {text_in(r->columns[0], "column"), text_in(r->columns[1], "column")},
                                     {r->columns[0]->place, r->columns[1]->place},
                                     (int)sf_node_number(r->node, "block", 0)};
  sf_export export;
  SF_TRY(sf_export_read(r->reader->arena, &request, &export, r->reader->error));
  curve->count = export.table.row_count;
  curve->lines = export.table.lines;
  SF_TRY(convert(r, 0, curve->x = export.table.columns[0]));
  SF_TRY(convert(r, 1, curve->y = export.table.columns[1]));
  SF_NEW(r->reader->arena, r->x, 3 * (size_t)curve->count + 1, r->reader->error);
  r->load = r->x + curve->count;
  r->work = r->load + curve->count;
  return tell_of_export(r, &export);
}

/* The points as they are now. The signs are those of the point with the highest load, since a fracture may
 * throw the gauge anywhere. */
static sf_record record_of(reading *r) {
  const sf_measured_curve *curve = r->curve;
  int peak = 0;
  for (int i = 0; i < curve->count; i++)
    if (fabs(curve->y[i]) > fabs(curve->y[peak])) peak = i;
  r->senses[0] = copysign(1, curve->x[peak] - (peak ? curve->x[0] : 0));
  r->senses[1] = copysign(1, curve->y[peak]);
  for (int i = 0; i < curve->count; i++) {
    r->x[i] = r->senses[0] * curve->x[i];
    r->load[i] = r->senses[1] * curve->y[i];
  }
  return sf_record_of(curve->count, r->x, r->load, r->work);
}

/* Keeps the points from `first` on whose abscissa is within the limits. */
static void crop(sf_measured_curve *curve, int first, double low, double high) {
  const int count = curve->count;
  curve->count = 0;
  for (int i = first; i < count; i++) {
    if (curve->x[i] < low || curve->x[i] > high) continue;
    curve->x[curve->count] = curve->x[i];
    curve->y[curve->count] = curve->y[i];
    curve->lines[curve->count++] = curve->lines[i];
  }
}

static sf_status remove_toe(reading *r) {
  sf_measured_curve *curve = r->curve;
  const sf_record record = record_of(r);
  const sf_straight_part part = sf_steepest_part(&record);
  if (!(part.slope > 0) || !isfinite(part.origin))
    SF_REFUSE(r->reader, r->columns[0],
              "the curve '%.200s' has no straight part that rises above its noise; give 'offset' as a number",
              curve->name);
  const double offset = r->senses[0] * part.origin;
  sf_phrase text = {""};
  sf_phrase_add(
      &text,
      "the toe is removed with an offset of %.4g. The steepest straight part, from here to line %d, "
      "has a slope of %.4g; the %d points before it are left out",
      offset, curve->lines[part.last], part.slope, part.first);
  SF_TRY(tell(r, curve->lines[part.first], &text));
  for (int i = 0; i < curve->count; i++) curve->x[i] -= offset;
  crop(curve, part.first, -INFINITY, INFINITY);
  return SF_OK;
}

static sf_status find_first_touch(reading *r) {
  sf_measured_curve *curve = r->curve;
  const sf_record record = record_of(r);
  const sf_straight_part part = sf_first_touch(&record);
  if (!(part.slope > 0))
    SF_REFUSE(r->reader, r->columns[0],
              "the curve '%.200s' has too few points on its first rise to find where the tool touches; give "
              "'offset' as a number",
              curve->name);
  const double offset = r->senses[0] * part.origin;
  for (int i = 0; i < curve->count; i++) curve->x[i] -= offset;
  sf_phrase text = {""};
  sf_phrase_add(&text, "the tool touches at an offset of %.4g, by a power law from here to line %d", offset,
                curve->lines[part.last]);
  return tell(r, curve->lines[part.first], &text);
}

/* An indenter's record begins above the surface, and may end there. */
static sf_status leave_out_approach(reading *r) {
  sf_measured_curve *curve = r->curve;
  const int count = record_of(r).count, line = curve->lines[0];
  crop(curve, 0, r->senses[0] > 0 ? 0 : -INFINITY, r->senses[0] > 0 ? INFINITY : 0);
  sf_phrase text = {""};
  sf_phrase_add(&text, "the %d points above the surface are left out", count - curve->count);
  return curve->count < count ? tell(r, line, &text) : SF_OK;
}

static sf_status end_at(const reading *r, int last, const char *event) {
  sf_measured_curve *curve = r->curve;
  if (last == curve->count - 1) return SF_OK;
  sf_phrase text = {""};
  sf_phrase_add(&text,
                "cut at %s, at a %s of %.4g; the %d points after it are left out. 'cut: false' keeps them",
                event, r->columns[0]->key, curve->x[last], curve->count - 1 - last);
  curve->count = last + 1;
  return tell(r, curve->lines[last], &text);
}

/* A true stress that rises to the end is no raw record of a neck, wherever its load has a maximum. If it
 * falls, it was worked out from the load at constant volume, which is undone here. */
static int maximum_load(reading *r, sf_record record) {
  const sf_measured_curve *curve = r->curve;
  const int peak = sf_maximum_load(&record);
  if (peak == curve->count - 1 || curve->ordinate.measure != SF_TRUE || curve->abscissa.kind != SF_STRAIN)
    return peak;
  for (int i = 0; i <= peak; i++)
    r->load[i] /= curve->abscissa.measure == SF_TRUE ? exp(curve->x[i]) : 1 + curve->x[i];
  record.count = peak + 1;
  return sf_maximum_load(&record);
}

/* A mesh with probes may simulate the neck, and against time a falling load may be relaxation. */
static sf_status cut(reading *r) {
  const sf_measured_curve *curve = r->curve;
  const sf_node *given = sf_node_find(r->node, "cut");
  if (given && strcasecmp(given->text, "false") == 0) return SF_OK;
  if (curve->ordinate.kind == SF_LATTICE_STRAIN && given)
    SF_REFUSE(r->reader, given, "a lattice strain has no maximum load; end the curve with 'max'");
  if (!given && sf_is_load_depth(curve)) return SF_OK;
  if (curve->ordinate.kind == SF_LATTICE_STRAIN || (!given && curve->abscissa.kind == SF_TIME)) return SF_OK;
  const sf_record record = record_of(r);
  if (!given && sf_load_is_reversed(&record)) return SF_OK;
  const bool is_tensile = curve->abscissa.kind == SF_STRAIN && curve->component[0] == curve->component[1] &&
                          r->senses[0] > 0 && r->senses[1] > 0;
  return given || is_tensile ? end_at(r, maximum_load(r, record), "the maximum load")
                             : end_at(r, sf_final_unloading(&record), "the final unloading");
}

/* While the load relaxes at the greatest depth, that depth does not tell one point from another. */
static sf_status split_at_turn(reading *r) {
  sf_measured_curve *curve = r->curve;
  const sf_record record = record_of(r);
  int first, last;
  curve->turn = r->senses[0] * sf_find_turn(&record, &first, &last);
  const int held = (int)fmax(last - first - 1, 0);
  sf_phrase text = {""};
  sf_phrase_add(&text,
                "the %d points after this one, at the greatest depth, are left out; to fit a hold, add a "
                "curve against 'time'",
                held);
  if (held > 0) SF_TRY(tell(r, curve->lines[first], &text));
  curve->count -= held;
  curve->unloading_count = curve->count - 1 - first;
  for (int i = first + 1; i < curve->count; i++) {
    curve->x[i] = curve->x[i + held];
    curve->y[i] = curve->y[i + held];
    curve->lines[i] = curve->lines[i + held];
  }
  return SF_OK;
}

static sf_status refuse_reversal(reading *r) {
  sf_measured_curve *curve = r->curve;
  double range = 0, furthest = 0;
  for (int i = 0; i < curve->count; i++) range = fmax(range, fabs(curve->x[i]));
  curve->noise = record_of(r).x_noise;
  curve->slack = fmax(LEAST_SLACK * range, fmin(8 * curve->noise, MOST_SLACK * range));
  for (int i = 0; i < curve->count; i++) {
    const bool unloads = i >= curve->count - curve->unloading_count;
    if (unloads ? fabs(curve->x[i]) - fabs(furthest) > curve->slack
                : copysign(1, furthest) * (furthest - curve->x[i]) > curve->slack &&
                      fabs(furthest) > curve->slack)
      SF_RAISE(r->reader->error, SF_BAD_INPUT, ((sf_place){curve->file, curve->lines[i]}),
               "the %s turns back here, so it does not tell one point from another; give the curve "
               "'%.200s' a 'time' column in place of '%s'",
               r->columns[0]->key, curve->name, r->columns[0]->key);
    if ((fabs(curve->x[i]) > fabs(furthest)) != unloads) furthest = curve->x[i];
  }
  return SF_OK;
}

static sf_status refuse_empty(const reading *r) {
  double squares = 0;
  for (int i = 0; i < r->curve->count; i++) squares += r->curve->y[i] * r->curve->y[i];
  if (isnormal(squares)) return SF_OK;
  SF_REFUSE(r->reader, r->node,
            "the curve '%.200s' has no point with a usable %s; check its file, 'scale', 'min' and 'max'",
            r->curve->name, r->columns[1]->key);
}

static sf_status read_curve(const sf_reader *reader, const sf_node *node, bool may_turn,
                            sf_measured_curve *curve) {
  *curve = (sf_measured_curve){
      .name = node->key, .file = text_in(node, "file"), .component = text_in(node, "component")};
  reading r = {.reader = reader, .node = node, .curve = curve};
  SF_TRY(read_quantities(&r));
  SF_TRY(check_component(&r, &curve->abscissa));
  SF_TRY(check_component(&r, &curve->ordinate));
  SF_TRY(read_points(&r));
  SF_TRY(refuse_empty(&r));
  if (removes_toe(r.columns[0])) SF_TRY(sf_is_load_depth(curve) ? find_first_touch(&r) : remove_toe(&r));
  if (sf_is_load_depth(curve)) SF_TRY(leave_out_approach(&r));
  crop(curve, 0, sf_node_number(node, "min", -INFINITY), sf_node_number(node, "max", INFINITY));
  SF_TRY(refuse_empty(&r));
  SF_TRY(cut(&r));
  SF_TRY(refuse_empty(&r));
  if (may_turn || curve->abscissa.kind == SF_TIME) return SF_OK;
  if (sf_is_load_depth(curve)) SF_TRY(split_at_turn(&r));
  return refuse_reversal(&r);
}

sf_status sf_read_measured_points(const sf_reader *reader, const sf_node *node, sf_measured_curve *curve) {
  return read_curve(reader, node, true, curve);
}

sf_status sf_read_measured_curve(const sf_reader *reader, const sf_node *node, sf_measured_curve *curve) {
  return read_curve(reader, node, false, curve);
}
