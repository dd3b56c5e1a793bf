#include "output/report/facts.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "output/file.h"
#include "output/report/csv.h"
#include "slipfem/analysis.h"
#include "text/node.h"
#include "text/reading.h"
#include "text/utf8.h"

#define SPACE " \t\r\n"

/* The keys of summary.json, whatever their depth. A YAML parser would refuse some titles that JSON allows. */
typedef struct {
  const char *path;
  sf_node keys;
  sf_notices notices;
} summary;

static sf_status read_result_file(sf_arena *arena, const char *folder, const char *name, const char **path,
                                  char **text, sf_error *error) {
  *path = sf_format(arena, "%s/%s", folder, name);
  if (!*path) SF_OUT_OF_MEMORY(error);
  if (!sf_folder_has(folder, name))
    SF_RAISE(error, SF_BAD_INPUT, ((sf_place){*path, 0}), "this file is missing; run the case again");
  return sf_read_file(arena, *path, SF_NOWHERE, text, error);
}

/* Writes the character of the four hexadecimal digits at `digits` as UTF-8. */
static char *put_code(char *end, const char *digits) {
  const char four[] = {digits[0], digits[1], digits[2], digits[3], '\0'};
  return sf_put_character(end, (uint32_t)strtoul(four, NULL, 16));
}

/* Decodes in place the string whose opening quote is at *next. NULL if it never closes. */
static char *take_string(char **next) {
  char *text = *next, *end = text, *from = text + 1;
  for (; *from && *from != '"'; from++) {
    if (*from != '\\' || !from[1]) {
      *end++ = *from;
    } else if (*++from == 'u' && strspn(from + 1, "0123456789abcdefABCDEF") >= 4) {
      end = put_code(end, from + 1);
      from += 4;
    } else {
      *end++ = strchr("bfnrt", *from) ? ' ' : *from;
    }
  }
  *next = from + (*from != '\0');
  *end = '\0';
  return *from ? text : NULL;
}

/* Reads the list of strings at *next. */
static sf_status take_notices(char **next, sf_notices *notices, sf_error *error) {
  for (++*next; *(*next += strspn(*next, SPACE ",")) == '"';) {
    const char *text = take_string(next);
    if (text) SF_TRY(sf_notices_add(notices, 1, &text, error));
  }
  *next += **next == ']';
  return SF_OK;
}

/* Reads `"key": value` at *next, but leaves a value that is an object. */
static sf_status take_member(sf_arena *arena, char **next, summary *file, sf_error *error) {
  const char *key = take_string(next);
  *next += strspn(*next, SPACE ":");
  if (**next == '[' && key && strcmp(key, "notices") == 0) return take_notices(next, &file->notices, error);
  const int length = **next == '"' ? -1 : (int)strcspn(*next, SPACE ",{}");
  const char *value = length < 0 ? take_string(next) : sf_format(arena, "%.*s", length, *next);
  if (length > 0) *next += length;
  return key && value ? sf_node_add(arena, &file->keys, key, value, error) : SF_OK;
}

static sf_status read_summary(sf_arena *arena, const char *folder, summary *file, sf_error *error) {
  char *next;
  int depth = 0;
  *file = (summary){.keys = {.kind = SF_NODE_MAPPING}, .notices = {.arena = arena}};
  SF_TRY(read_result_file(arena, folder, "summary.json", &file->path, &next, error));
  while (*(next += strspn(next, SPACE ",")) && strchr("{}\"", *next)) {
    if (*next == '"')
      SF_TRY(take_member(arena, &next, file, error));
    else
      depth += *next++ == '{' ? 1 : -1;
  }
  if (*next || depth != 0)
    SF_RAISE(error, SF_BAD_INPUT, ((sf_place){file->path, 0}), "this is not a whole JSON object" SF_DAMAGED);
  return SF_OK;
}

static sf_status get_text(const summary *file, const char *key, const char **text, sf_error *error) {
  const sf_node *node = sf_node_find(&file->keys, key);
  if (!node) SF_RAISE(error, SF_BAD_INPUT, ((sf_place){file->path, 0}), "there is no key %s" SF_DAMAGED, key);
  *text = node->text;
  return SF_OK;
}

static sf_status add_number(const summary *file, const char *key, double *sum, sf_error *error) {
  const char *text;
  double value = 0;
  SF_TRY(get_text(file, key, &text, error));
  if (strcmp(text, "null") != 0 && !sf_parse_number(text, &value))
    SF_RAISE(error, SF_BAD_INPUT, ((sf_place){file->path, 0}), "%s is not a number" SF_DAMAGED, key);
  *sum += value;
  return SF_OK;
}

sf_status sf_run_facts_read(sf_arena *arena, const char *folder, sf_run_facts *facts, sf_error *error) {
  const struct {
    const char *key;
    double *value;
  } numbers[] = {{"elements", &facts->elements},     {"nodes", &facts->nodes},
                 {"volume", &facts->volume},         {"time", &facts->time},
                 {"increments", &facts->increments}, {"iterations", &facts->iterations},
                 {"splits", &facts->splits},         {"threads", &facts->threads}};
  summary file;
  SF_TRY(read_summary(arena, folder, &file, error));
  const sf_node *message = sf_node_find(&file.keys, "message");
  *facts = (sf_run_facts){.message = message ? message->text : NULL, .notices = file.notices};
  SF_TRY(get_text(&file, "status", &facts->status, error));
  SF_TRY(get_text(&file, "title", &facts->title, error));
  for (size_t n = 0; n < sizeof numbers / sizeof *numbers; n++)
    SF_TRY(add_number(&file, numbers[n].key, numbers[n].value, error));
  if (sf_node_find(&file.keys, "ranks")) SF_TRY(add_number(&file, "ranks", &facts->ranks, error));
  for (sf_phase phase = 0; phase < SF_PHASE_COUNT; phase++)
    if (phase != SF_PHASE_OUTPUT) SF_TRY(add_number(&file, sf_phase_name(phase), &facts->seconds, error));
  return SF_OK;
}

static bool holds_key(const sf_node *node, const char *key) {
  for (int c = 0; node && c < node->count; c++)
    if (holds_key(node->children[c], key)) return true;
  return sf_node_find(node, key) != NULL;
}

static double number_of(const sf_node *node) {
  return node->text ? strtod(node->text, NULL) : 0;
}

static bool is_among(const char *key, const char *const keys[]) {
  while (key && *keys && strcmp(key, *keys) != 0) keys++;
  return key && *keys;
}

/* Whether some condition under `node` has a value other than that at rest. */
static bool drives(const sf_node *node) {
  static const char *const idle[] = {"duration", "increments", "temperature", "history", "until",
                                     "repeat",   "nodes",      "faces",       "axes",    NULL};
  static const char *const gradients[] = {"F", "deformation_gradient", NULL};
  if (!node || is_among(node->key, idle)) return false;
  const bool is_gradient = is_among(node->key, gradients);
  for (int i = 0; i < node->count; i++) {
    const sf_node *child = node->children[i];
    if (!is_gradient && drives(child)) return true;
    for (int j = 0; is_gradient && j < child->count; j++)
      if (child->children[j]->text && strcmp(child->children[j]->text, "x") != 0 &&
          number_of(child->children[j]) != (i == j))
        return true;
  }
  return number_of(node) != 0;
}

static double largest_number(const sf_node *node) {
  if (sf_node_find(node, "elasticity")) node = sf_node_find(node, "elasticity");
  double largest = fabs(number_of(node));
  for (int c = 0; c < node->count; c++)
    if (!is_among(node->children[c]->key, (const char *const[]){"temperature", NULL}))
      largest = fmax(largest, largest_number(node->children[c]));
  return largest;
}

static void read_thermal_facts(const sf_node *root, sf_case_facts *facts) {
  const sf_node *steps = sf_node_find(root, "steps"), *materials = sf_node_find(root, "materials");
  facts->has_temperature = materials && sf_node_find(root, "temperature");
  facts->expands = facts->has_temperature && holds_key(materials, "expansion");
  facts->is_only_heated = facts->has_temperature && holds_key(steps, "temperature") && !drives(steps) &&
                          !drives(sf_node_find(root, "boundary"));
  facts->modulus = facts->has_temperature ? largest_number(materials) : 0;
}

static sf_status read_case(sf_arena *arena, sf_arena *scratch, const char *folder, sf_case_facts *facts,
                           sf_error *error) {
  const char *path;
  char *text;
  sf_node *root;
  SF_TRY(read_result_file(scratch, folder, "case.yaml", &path, &text, error));
  SF_TRY(sf_yaml_parse(scratch, text, (sf_place){path, 1}, &root, error));
  SF_TRY(sf_sample_axes_read(root, &facts->inverse_axes, error));
  const sf_node *analysis = sf_node_find(root, "analysis");
  facts->small_strain = analysis && analysis->text && strcmp(analysis->text, "small-strain") == 0;
  facts->radial =
      holds_key(sf_node_find(root, "steps"), "radial") || holds_key(sf_node_find(root, "boundary"), "radial");
  const sf_node *mesh = sf_node_find(root, "mesh");
  facts->is_flange =
      facts->radial && sf_node_find(mesh, "annulus") && !holds_key(sf_node_find(root, "steps"), "rotate");
  facts->is_cell = holds_key(sf_node_find(root, "steps"), "average");
  const sf_node *tools = sf_node_find(root, "tools");
  facts->has_tools = tools && tools->count > 0;
  facts->is_pressed_locally = facts->has_tools && sf_node_find(mesh, "pillar");
  for (int t = 0; tools && t < tools->count; t++)
    facts->is_pressed_locally |= !sf_node_find(tools->children[t], "plane");
  read_thermal_facts(root, facts);
  return sf_labels_read(arena, root, &facts->labels, error);
}

sf_status sf_case_facts_read(sf_arena *arena, const char *folder, sf_case_facts *facts, sf_error *error) {
  sf_arena scratch = {0};
  const sf_status status = read_case(arena, &scratch, folder, facts, error);
  sf_arena_free(&scratch);
  return status;
}
