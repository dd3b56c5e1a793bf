#include "input/damask/draft.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>
#include <strings.h>

#include "base/c_locale.h"
#include "text/suggestion.h"

__attribute__((format(printf, 2, 0))) static void add(sf_draft *draft, const char *format,
                                                      va_list arguments) {
  SF_USE_C_LOCALE;
  va_list copy;
  va_copy(copy, arguments);
  const size_t length = (size_t)vsnprintf(NULL, 0, format, copy);
  va_end(copy);
  if (!draft->is_out_of_memory && draft->length + length >= draft->room) {
    draft->room = 2 * (draft->length + length + 1);
    draft->is_out_of_memory = !(draft->text = sf_arena_resize(draft->arena, draft->text, draft->room, 1));
  }
  if (draft->is_out_of_memory) return;
  (void)vsnprintf(draft->text + draft->length, length + 1, format, arguments);
  draft->length += length;
}

void sf_draft_add(sf_draft *draft, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  add(draft, format, arguments);
  va_end(arguments);
}

void sf_draft_line(sf_draft *draft, const sf_node *origin, const char *format, ...) {
  if (draft->line_count > 0) sf_draft_add(draft, "\n");
  if (!draft->is_out_of_memory && draft->line_count == draft->origin_room) {
    draft->origin_room = 2 * draft->line_count + 1;
    draft->origins =
        sf_arena_resize(draft->arena, draft->origins, (size_t)draft->origin_room, sizeof(sf_origin));
    draft->is_out_of_memory = !draft->origins;
  }
  if (draft->is_out_of_memory) return;
  draft->origins[draft->line_count++] = origin ? (sf_origin){origin->place, origin->key} : (sf_origin){0};
  va_list arguments;
  va_start(arguments, format);
  add(draft, format, arguments);
  va_end(arguments);
}

void sf_draft_text(sf_draft *draft, const char *text) {
  static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_./-";
  if (*text && *text != '-' && !text[strspn(text, plain)] && strcasecmp(text, "null") != 0) {
    sf_draft_add(draft, "%s", text);
    return;
  }
  sf_draft_add(draft, "\"");
  for (const unsigned char *at = (const unsigned char *)text; *at; at++)
    if (*at < ' ' || *at == 0x7F)
      sf_draft_add(draft, "\\x%02X", *at);
    else
      sf_draft_add(draft, "%s%c", strchr("\"\\", *at) ? "\\" : "", *at);
  sf_draft_add(draft, "\"");
}

void sf_draft_numbers(sf_draft *draft, const double values[], int count, bool may_merge) {
  for (int k = 1; k < count; k++) may_merge &= values[k] == values[0];
  for (int k = 0; k < (may_merge ? 1 : count); k++)
    sf_draft_add(draft, "%s%.14g", k ? ", " : may_merge ? "" : "[", values[k]);
  if (!may_merge) sf_draft_add(draft, "]");
}

int sf_damask_power_of(const char *key) {
  static const char *const endings[SF_DAMASK_HIGHEST_POWER] = {",T", ",T^2", ",T^3", ",T^4"};
  const char *comma = strchr(key, ',');
  for (int n = 0; comma && n < SF_DAMASK_HIGHEST_POWER; n++)
    if (strcmp(comma, endings[n]) == 0) return n + 1;
  return 0;
}

static bool is_term(const char *name, const sf_damask_key keys[]) {
  const size_t length = strcspn(name, ",");
  bool is_known = false, has_reference = false;
  for (const sf_damask_key *key = keys; key->name; key++) {
    is_known |= strlen(key->name) == length && strncmp(key->name, name, length) == 0;
    has_reference |= strcmp(key->name, "T_ref") == 0;
  }
  return is_known && has_reference && sf_damask_power_of(name) > 0;
}

static sf_status check_key(sf_draft *draft, const sf_node *entry, const sf_damask_key keys[]) {
  if (is_term(entry->key, keys)) return SF_OK;
  sf_suggestion suggestion = {.given = entry->key};
  for (const sf_damask_key *key = keys; key->name; key++) {
    if (!key->lacking) sf_suggest(&suggestion, key->name);
    if (strcmp(key->name, entry->key) != 0) continue;
    if (!key->lacking) return SF_OK;
    SF_REJECT(draft, entry, "'%s' cannot be carried over: import has no %s; remove it to do without",
              key->name, key->lacking);
  }
  SF_REJECT(draft, entry, "the unknown key '%.200s' cannot be carried over; %s", entry->key,
            sf_suggestion_text(&suggestion).text);
}

sf_status sf_damask_check_keys(sf_draft *draft, const sf_node *mapping, const sf_damask_key keys[],
                               bool (*is_also)(const char *key)) {
  if (mapping->kind != SF_NODE_MAPPING)
    SF_REJECT(draft, mapping, "this must be a mapping, with keys such as '%s'", keys[0].name);
  for (int k = 0; k < mapping->count; k++) {
    const char *key = mapping->children[k]->key;
    if (strcmp(key, "references") != 0 && strcmp(key, "output") != 0 && !(is_also && is_also(key)))
      SF_TRY(check_key(draft, mapping->children[k], keys));
  }
  return SF_OK;
}

sf_status sf_damask_find(sf_draft *draft, const sf_node *mapping, const char *key, sf_node_kind kind,
                         const sf_node **found) {
  static const char *const kinds[] = {
      [SF_NODE_SCALAR] = "one value", [SF_NODE_LIST] = "a list", [SF_NODE_MAPPING] = "a mapping"};
  if (!(*found = sf_node_find(mapping, key)))
    SF_REJECT(draft, mapping, "'%s' is missing; DAMASK 3 needs %s of that name here", key, kinds[kind]);
  if ((*found)->kind != kind) SF_REJECT(draft, *found, "'%s' must be %s", key, kinds[kind]);
  return SF_OK;
}

sf_status sf_damask_number(sf_draft *draft, const sf_node *node, const char *key, double *value) {
  if (node->kind == SF_NODE_SCALAR && sf_parse_number(node->text, value)) return SF_OK;
  SF_REJECT(draft, node, "'%.200s' has '%.200s' where a finite number must be", key,
            node->kind == SF_NODE_SCALAR ? node->text : "...");
}

sf_status sf_damask_value(sf_draft *draft, const sf_node *mapping, const char *key, double *value) {
  const sf_node *node = NULL;
  if (!isnan(*value) && !sf_node_find(mapping, key)) return SF_OK;
  SF_TRY(sf_damask_find(draft, mapping, key, SF_NODE_SCALAR, &node));
  return sf_damask_number(draft, node, key, value);
}

sf_status sf_damask_count(sf_draft *draft, const sf_node *node, const char *key, int least, int *count) {
  double value;
  SF_TRY(sf_damask_number(draft, node, key, &value));
  if (value < least || value > 1e9 || value != floor(value))
    SF_REJECT(draft, node, "'%s' has %g; it must be a whole number from %d to 1000000000", key, value, least);
  *count = (int)value;
  return SF_OK;
}
