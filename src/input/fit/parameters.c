/* A fit's `parameters`, looked up in the material of every curve's case. */
#include <stdlib.h>
#include <string.h>

#include "input/case/material_keys.h"
#include "input/fit/fit.h"
#include "input/override.h"
#include "input/spec.h"
#include "text/suggestion.h"

#define MATERIALS "materials."

static const sf_key parameter_keys[] = {
    {"start", &sf_number_form, SF_OPTIONAL, NULL, "the first guess; by default the first case's value"},
    {"min", &sf_number_form, SF_OPTIONAL, NULL, "the lower bound; by default that of the law"},
    {"max", &sf_number_form, SF_OPTIONAL, NULL, "the upper bound; by default that of the law"},
    {0}};
static const sf_form parameter_form = {.type = SF_KEY_MAPPING, .keys = parameter_keys};
const sf_form sf_fit_parameters_form = {.type = SF_KEY_NAMED, .item = &parameter_form, .not_empty = true};

/* One parameter in one case. */
typedef struct {
  const sf_reader *reader;
  const sf_node *entry; /* in the fit */
  const sf_case *input;
  sf_fit_curve *curve;
  const sf_material *material;
  const sf_node *material_node, *keyed; /* the last node on the path that has a key */
  const sf_parameter *law;              /* NULL until the path reaches a key that a law describes */
  int value_count;                      /* of that */
  double value;
} lookup;

static const sf_parameter positive = {.high = INFINITY, .above_low = true};

/* Notes what describes the entry of `section` that the path has reached. */
static void describe(lookup *l, const sf_node *section) {
  const char *key = l->keyed->key;
  if (!l->material) return;
  const bool is_yield = sf_material_model_of(l->material)->takes_yield && strcmp(key, sf_yield_key.name) == 0;
  if (is_yield || (l->law && strcmp(key, "temperature") == 0)) l->law = &positive;
  for (sf_kind kind = 0; kind < SF_KIND_COUNT; kind++) {
    const sf_descriptor *law = l->material->choices[kind].descriptor;
    if (!law || sf_section_of(l->material_node, kind) != section) continue;
    for (const sf_parameter *p = law->parameters; p && p < law->parameters + law->parameter_count; p++) {
      if (strcmp(p->key, key) != 0) continue;
      l->law = p;
      l->value_count = p->kind == SF_NUMBER || p->kind == SF_WORD ? 0 : sf_value_count(l->material, kind, p);
    }
  }
}

static sf_status enter_mapping(lookup *l, const sf_node **node, const char *word) {
  const sf_node *child = sf_node_find(*node, word);
  if (!child) {
    sf_suggestion suggestion = {.given = word};
    for (int i = 0; i < (*node)->count; i++) sf_suggest(&suggestion, (*node)->children[i]->key);
    SF_REFUSE(l->reader, l->entry, "there is no '%.200s' in '%s' of %s; %s", word,
              (*node)->key ? (*node)->key : l->entry->key, l->curve->case_path,
              sf_suggestion_text(&suggestion).text);
  }
  for (int m = 0; *node == sf_node_find(l->input->root, "materials") && m < l->input->material_count; m++)
    if (strcmp(l->input->materials[m].name, word) == 0) {
      l->material = &l->input->materials[m].material;
      l->material_node = child;
    }
  l->keyed = child;
  describe(l, *node);
  *node = child;
  return SF_OK;
}

/* In flow style; NULL if the memory runs out. */
static const char *text_of(sf_arena *arena, const sf_node *node) {
  if (node->kind == SF_NODE_SCALAR) return node->text;
  const bool is_list = node->kind == SF_NODE_LIST;
  const char *text = is_list ? "[" : "{";
  for (int i = 0; text && i < node->count; i++) {
    const char *entry = text_of(arena, node->children[i]);
    text = entry ? sf_format(arena, "%s%s%s%s%s", text, i ? ", " : "", is_list ? "" : node->children[i]->key,
                             is_list ? "" : ": ", entry)
                 : NULL;
  }
  return text ? sf_format(arena, "%s%s", text, is_list ? "]" : "}") : NULL;
}

/* One entry can be overridden only if the file has the list, and not a single number or a default. */
static sf_status spell_out_list(const lookup *l, const sf_node *node, int count, const char *path,
                                int length) {
  const char *text = sf_format(l->reader->arena, "%.*s=[", length, path);
  for (int i = 0; text && i < count; i++) {
    const char *entry = text_of(l->reader->arena, node->count ? node->children[i] : node);
    text = entry ? sf_format(l->reader->arena, "%s%s%s", text, entry, i + 1 < count ? ", " : "]") : NULL;
  }
  if (!text) SF_OUT_OF_MEMORY(l->reader->error);
  l->curve->overrides[l->curve->override_count++] = text;
  return SF_OK;
}

static sf_status enter_list(const lookup *l, const sf_node **node, const char *word, const char *path,
                            int length) {
  const bool is_own = *node == l->keyed && l->law && l->law->key && strcmp(l->law->key, l->keyed->key) == 0;
  const bool is_matrix = *node == l->keyed && l->material && strcmp(l->keyed->key, "interaction") == 0;
  const int count = (*node)->count ? (*node)->count : is_own ? l->value_count : 0;
  if (count == 0)
    SF_REFUSE(l->reader, l->entry, "'%s' is a single value, without '%.200s'; shorten the path",
              l->keyed->key, word);
  const long index = !*word || word[strspn(word, "0123456789")] ? -1 : strtol(word, NULL, 10);
  if (index < 0 || index >= count)
    SF_REFUSE(l->reader, l->entry, "'%.200s' is no position in '%s', a list of %d; count from 0", word,
              l->keyed->key, count);
  if (is_matrix || (is_own && ((*node)->count || !path[length + 1 + strlen(word)])))
    SF_TRY(spell_out_list(l, *node, count, path, length));
  if ((*node)->count) *node = (*node)->children[index];
  return SF_OK;
}

static sf_status look_up(lookup *l, const char *path) {
  char *words = sf_arena_copy_text(l->reader->arena, path);
  if (!words) SF_OUT_OF_MEMORY(l->reader->error);
  const sf_node *node = l->keyed = l->input->root;
  for (char *rest = words; rest;) {
    const char *word = sf_path_next_word(node, &rest);
    SF_TRY(node->kind == SF_NODE_MAPPING ? enter_mapping(l, &node, word)
                                         : enter_list(l, &node, word, path, (int)(word - words) - 1));
  }
  if (node->kind == SF_NODE_LIST)
    SF_REFUSE(l->reader, l->entry, "'%s' is a list; name one entry, as in %s.0", l->entry->key,
              l->entry->key);
  if (l->law && sf_node_find(node, "values"))
    SF_REFUSE(l->reader, l->entry, "'%s' is a table; name one entry, as in %s.values.0", l->entry->key,
              l->entry->key);
  if (node->kind != SF_NODE_SCALAR || !sf_parse_number(node->text, &l->value))
    SF_REFUSE(l->reader, l->entry, "'%s' is not a number; name one that is, as in hardening.initial",
              l->entry->key);
  return SF_OK;
}

static sf_status read_range(const lookup *l, sf_fit_parameter *parameter) {
  const sf_parameter *law = l->law;
  const double least = law ? law->low : -INFINITY, most = law ? law->high : INFINITY;
  const double low = parameter->low = sf_node_number(l->entry, "min", least);
  const double high = parameter->high = sf_node_number(l->entry, "max", most);
  const double start = parameter->start = sf_node_number(l->entry, "start", l->value);
  if (low < least || high > most)
    SF_REFUSE(l->reader, l->entry, "the bounds of '%s' are wider than its law allows; keep within %g and %g",
              parameter->name, least, most);
  if (low >= high)
    SF_REFUSE(l->reader, l->entry, "'%s' is bounded by %g and %g; 'min' must be below 'max'", parameter->name,
              low, high);
  if (start < low || start > high)
    SF_REFUSE(l->reader, l->entry, "'%s' starts at %g; give it a 'start' between its bounds, %g and %g",
              parameter->name, start, low, high);
  return SF_OK;
}

/* Whether `path` is `stem`, or goes on from it with `next`. */
static bool continues(const char *path, const char *stem, char next) {
  const size_t length = strlen(stem);
  return strncmp(path, stem, length) == 0 && (!path[length] || path[length] == next);
}

static sf_status name_parameter(const sf_reader *reader, const sf_node *root, const sf_case *input, int index,
                                sf_fit *fit) {
  const sf_node *entry = sf_node_find(root, "parameters")->children[index];
  const sf_node *material = sf_node_find(root, "material");
  const bool whole = strncmp(entry->key, MATERIALS, strlen(MATERIALS)) == 0;
  if (!whole && !material && input->material_count > 1)
    SF_REFUSE(reader, entry, "the case has several materials; say which to fit, as in 'material: %s'",
              input->materials[0].name);
  const char *name = material ? material->text : input->materials[0].name;
  const char *path = whole ? entry->key : sf_format(reader->arena, MATERIALS "%s.%s", name, entry->key);
  if (!path) SF_OUT_OF_MEMORY(reader->error);
  fit->parameters[index] = (sf_fit_parameter){.place = entry->place, .name = entry->key, .path = path};
  for (const sf_fit_parameter *other = fit->parameters; other < fit->parameters + index; other++)
    if (continues(path, other->path, '.') || continues(other->path, path, '.'))
      SF_REFUSE(reader, entry, "'%s' and '%s' set the same value; keep one", other->name, entry->key);
  return SF_OK;
}

static sf_status read_for_case(const sf_reader *reader, const sf_node *root, const sf_case *input, int c,
                               sf_fit *fit) {
  const sf_node *set = sf_node_find(sf_node_find(root, "curves")->children[c], "set");
  fit->solver_tolerance = fmax(fit->solver_tolerance, input->solver.tolerance);
  for (int p = 0; p < fit->parameter_count; p++) {
    lookup l = {.reader = reader,
                .entry = sf_node_find(root, "parameters")->children[p],
                .input = input,
                .curve = &fit->curves[c]};
    if (c == 0) SF_TRY(name_parameter(reader, root, input, p, fit));
    const sf_node *fixed = sf_node_find(set, fit->parameters[p].path);
    if (fixed) SF_REFUSE(reader, fixed, "'%s' is being fitted; remove it from 'set'", fixed->key);
    SF_TRY(look_up(&l, fit->parameters[p].path));
    if (c == 0) SF_TRY(read_range(&l, &fit->parameters[p]));
  }
  return SF_OK;
}

sf_status sf_read_fit_parameters(const sf_reader *reader, const sf_node *root, sf_fit *fit) {
  for (int c = 0; c < fit->curve_count; c++) {
    sf_case *input = NULL;
    SF_TRY(sf_fit_case(fit, &fit->curves[c], NULL, &input, reader->error));
    const sf_status status = read_for_case(reader, root, input, c, fit);
    sf_case_destroy(input);
    SF_TRY(status);
  }
  return SF_OK;
}
