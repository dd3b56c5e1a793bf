/* The initial temperature, and polynomials of temperature. */
#include <math.h>
#include <string.h>

#include "input/damask/thermal.h"
#include "input/mesh/vti/vti.h"
#include "text/reading.h"

/* DAMASK's, where no thermal solver runs; and its default T_ref. */
static const double ROOM_TEMPERATURE = 293.15;
enum { MOST_ENTRIES = 101 };

typedef struct {
  double terms[SF_DAMASK_HIGHEST_POWER + 1], reference;
  int degree;
} polynomial;

static sf_status read_polynomial(sf_draft *draft, const sf_node *mapping, const char *key, polynomial *p) {
  *p = (polynomial){{NAN}, ROOM_TEMPERATURE, 0};
  SF_TRY(sf_damask_value(draft, mapping, key, &p->terms[0]));
  SF_TRY(sf_damask_value(draft, mapping, "T_ref", &p->reference));
  for (int k = 0; k < mapping->count; k++) {
    const sf_node *entry = mapping->children[k];
    const int power = sf_damask_power_of(entry->key);
    if (!power || strncmp(entry->key, key, strlen(key)) != 0 || entry->key[strlen(key)] != ',') continue;
    SF_TRY(sf_damask_number(draft, entry, entry->key, &p->terms[power]));
    if (power > p->degree) p->degree = power;
  }
  return SF_OK;
}

static double value_at(const polynomial *p, double temperature) {
  double value = 0;
  for (int n = p->degree; n >= 0; n--) value = value * (temperature - p->reference) + p->terms[n];
  return value;
}

/* A table reaches somewhat beyond the load, but not far, since a fitted polynomial soon goes astray. */
static void write_table(sf_draft *draft, const polynomial *p, double unit) {
  const sf_damask_heat *heat = &draft->heat;
  const double last = heat->initial + heat->rate * heat->duration, least = fmin(heat->initial, last);
  const double low = fmax(least - 100, least / 2),
               high = fmax(heat->initial, last) + (heat->dissipates ? 300 : 100);
  const int count = p->degree == 1 ? 2 : 1 + (int)fmin(ceil((high - low) / 10), MOST_ENTRIES - 1);
  double temperatures[MOST_ENTRIES], values[MOST_ENTRIES];
  for (int k = 0; k < count; k++) {
    temperatures[k] = low + (high - low) * k / (count - 1);
    values[k] = unit * value_at(p, temperatures[k]);
  }
  sf_draft_add(draft, "{temperature: ");
  sf_draft_numbers(draft, temperatures, count, false);
  sf_draft_add(draft, ", values: ");
  sf_draft_numbers(draft, values, count, false);
  sf_draft_add(draft, "}");
}

sf_status sf_damask_write_polynomial(sf_draft *draft, const sf_node *mapping, const char *key, double unit) {
  polynomial p;
  SF_TRY(read_polynomial(draft, mapping, key, &p));
  if (p.degree > 0 && draft->heat.is_in_case) {
    write_table(draft, &p, unit);
    return SF_OK;
  }
  sf_draft_add(draft, "%.14g", unit * value_at(&p, ROOM_TEMPERATURE));
  if (p.degree > 0)
    sf_draft_add(draft, "   # at %g K, as in DAMASK without a thermal solver", ROOM_TEMPERATURE);
  return SF_OK;
}

static sf_status put_temperature(sf_sink *sink, double value) {
  double *first = sink->target;
  if (isnan(*first)) *first = value;
  if (isfinite(value) && value > 0 && fabs(value - *first) <= 1e-9 * value) return SF_OK;
  SF_RAISE(sink->error, SF_BAD_INPUT, sink->place,
           "'T' cannot be carried over: value %zu is %g, and all must be one temperature in kelvin",
           sink->done + 1, value);
}

/* Leaves the NaN if the grid has no array T. */
static sf_status read_grid(sf_arena *scratch, const char *path, double *temperature, sf_error *error) {
  char *bytes = NULL;
  size_t size = 0;
  sf_vti_image image;
  SF_TRY(sf_read_bytes(scratch, path, SF_NOWHERE, &bytes, &size, error));
  SF_TRY(sf_vti_parse(&(sf_mesh_source){path, bytes, size, .scratch = scratch}, &image, error));
  for (const sf_cell_array *head = image.arrays; head; head = head->next) {
    const sf_vti_array *array = (const sf_vti_array *)head;
    if (strcmp(head->name, "T") != 0) continue;
    double count = 1;
    for (size_t i = 0; i < 3; i++) count *= fmax(1, array->extent[2 * i + 1] - array->extent[2 * i]);
    sf_sink sink = {put_temperature, temperature, head->name, head->place, .error = error};
    SF_TRY(sf_vti_decode(scratch, &image, array, (size_t)fmin(count, 1e10), &sink));
  }
  return SF_OK;
}

/* Before its release, DAMASK 3 had it in the load file. */
static sf_status read_initial_conditions(sf_draft *draft, const sf_node *conditions) {
  static const sf_damask_key keys[] = {SF_DAMASK_FIELDS, {0}}, thermal_keys[] = {{.name = "T"}, {0}};
  const sf_node *thermal = NULL;
  SF_TRY(sf_damask_check_keys(draft, conditions, keys, NULL));
  SF_TRY(sf_damask_find(draft, conditions, "thermal", SF_NODE_MAPPING, &thermal));
  SF_TRY(sf_damask_check_keys(draft, thermal, thermal_keys, NULL));
  draft->heat.origin = thermal;
  return sf_damask_value(draft, thermal, "T", &draft->heat.initial);
}

/* What is wrong with a step is said when that is read. */
static double duration_of(const sf_node *steps) {
  double sum = 0, time;
  for (int s = 0; steps && s < steps->count; s++) {
    const sf_node *discretization = sf_node_find(steps->children[s], "discretization");
    const sf_node *t = discretization ? sf_node_find(discretization, "t") : NULL;
    if (t && t->kind == SF_NODE_SCALAR && sf_parse_number(t->text, &time)) sum += time;
  }
  return sum;
}

sf_status sf_damask_read_temperature(sf_draft *draft, const sf_node *load, const char *grid) {
  const sf_node *solver = sf_node_find(load, "solver"),
                *conditions = sf_node_find(load, "initial_conditions");
  const sf_node *thermal = solver ? sf_node_find(solver, "thermal") : NULL;
  sf_damask_heat *heat = &draft->heat;
  *heat = (sf_damask_heat){.is_solved = thermal,
                           .is_in_case = thermal,
                           .origin = thermal,
                           .initial = thermal ? NAN : ROOM_TEMPERATURE,
                           .duration = duration_of(sf_node_find(load, "loadstep"))};
  if (conditions && !thermal)
    SF_REJECT(
        draft, conditions,
        "'initial_conditions' cannot be carried over without a thermal 'solver'; add one, or remove them");
  if (!thermal) return SF_OK;
  if (conditions) return read_initial_conditions(draft, conditions);
  sf_arena scratch = {0};
  const sf_status status = read_grid(&scratch, grid, &heat->initial, draft->error);
  sf_arena_free(&scratch);
  if (status != SF_OK || !isnan(heat->initial)) return status;
  SF_REJECT(draft, thermal,
            "the thermal solver needs an initial temperature; give the grid a cell array 'T'");
}
