#include "input/json_schema/forms.h"

#include <string.h>

#include "input/case/parameters.h"
#include "input/case/sections.h"

/* Forms that stand in several places. One that contains itself must be here. */
static const struct {
  const char *name;
  const sf_form *form;
} shared_forms[] = {{"steps", &sf_steps_form},
                    {"boundary", &sf_boundary_form},
                    {"nodes", &sf_selection_form},
                    {"interaction", &sf_interaction_form},
                    {0}};

/* Most parameters have one of these forms, which their tables make long. */
static const sf_parameter usual_parameters[] = {
    {"number", .kind = SF_NUMBER, .low = -INFINITY, .high = INFINITY},
    {"positive", .kind = SF_NUMBER, .high = INFINITY, .above_low = true},
    {"positive_by_family", .kind = SF_PER_FAMILY, .high = INFINITY, .above_low = true},
    {"not_negative_by_family", .kind = SF_PER_FAMILY, .high = INFINITY},
    {0}};

static void write_number(sf_json *json, const char *key, double value) {
  sf_json_literal(json, key, sf_number_text(value).text);
}

/* As YAML reads it without quotes. */
static void write_scalar(sf_json *json, const char *key, const char *text) {
  double number;
  if (sf_parse_number(text, &number))
    write_number(json, key, number);
  else if (strcmp(text, "true") == 0 || strcmp(text, "false") == 0)
    sf_json_literal(json, key, text);
  else
    sf_json_string(json, key, text);
}

static void write_range(sf_json *json, sf_range range) {
  if (sf_range_is_open(range)) return;
  if (isfinite(range.low)) write_number(json, range.above_low ? "exclusiveMinimum" : "minimum", range.low);
  if (isfinite(range.high)) write_number(json, range.below_high ? "exclusiveMaximum" : "maximum", range.high);
}

static void write_words(sf_json *json, const sf_form *form) {
  const int depth = sf_json_array(json, "enum");
  for (int i = 0; sf_form_word(form, i); i++) {
    double number;
    write_scalar(json, NULL, sf_form_word(form, i));
    if (sf_parse_number(sf_form_word(form, i), &number)) sf_json_string(json, NULL, sf_form_word(form, i));
  }
  sf_json_close(json, depth);
}

static bool has_presence(const sf_key *keys, sf_presence presence) {
  for (; keys && keys->name; keys++)
    if (keys->presence == presence) return true;
  return false;
}

/* A key with nothing after it is null to YAML, and an empty list or mapping to a case. */
static void write_container_type(sf_json *json, const sf_form *form, const char *type) {
  const bool needs_entry = form->length || form->not_empty || has_presence(form->keys, SF_REQUIRED) ||
                           has_presence(form->keys, SF_ONE_OF);
  sf_phrase types = {""};
  sf_phrase_add(&types, needs_entry ? "\"%s\"" : "[\"%s\", \"null\"]", type);
  sf_json_literal(json, "type", types.text);
}

static void write_member(sf_json *json, const char *key, const sf_form *form) {
  const int depth = sf_json_object(json, key);
  sf_schema_form(json, form);
  sf_json_close(json, depth);
}

static void write_list(sf_json *json, const sf_form *form) {
  write_container_type(json, form, "array");
  if (form->length || form->not_empty) write_number(json, "minItems", form->length ? form->length : 1);
  if (form->length) write_number(json, "maxItems", form->length);
  write_member(json, "items", form->item);
}

static void write_named(sf_json *json, const sf_form *form) {
  write_container_type(json, form, "object");
  if (form->not_empty) write_number(json, "minProperties", 1);
  write_member(json, "additionalProperties", form->item);
}

static void write_one_form(sf_json *json, const sf_form *form) {
  switch (form->type) {
  case SF_KEY_NUMBER:
  case SF_KEY_INTEGER:
    sf_json_string(json, "type", form->type == SF_KEY_NUMBER ? "number" : "integer");
    write_range(json, form->range);
    break;
  case SF_KEY_TEXT: /* a set may be called 1 */
  case SF_KEY_PATH:
    sf_json_literal(json, "type", "[\"string\", \"number\"]");
    break;
  case SF_KEY_WORD:
    write_words(json, form);
    break;
  case SF_KEY_LIST:
    write_list(json, form);
    break;
  case SF_KEY_NAMED:
    write_named(json, form);
    break;
  case SF_KEY_MAPPING:
    write_container_type(json, form, "object");
    sf_schema_mapping(json, form->keys, SF_KEYS_ALONE);
    break;
  }
}

static void write_in_full(sf_json *json, const sf_form *form) {
  if (!form->otherwise) {
    write_one_form(json, form);
    return;
  }
  const int depth = sf_json_array(json, "anyOf");
  for (; form; form = form->otherwise) {
    const int entry = sf_json_object(json, NULL);
    write_one_form(json, form);
    sf_json_close(json, entry);
  }
  sf_json_close(json, depth);
}

/* In draft 7 a bare $ref would hide the description beside it. */
static void write_reference(sf_json *json, const char *name) {
  sf_phrase reference = {""};
  sf_phrase_add(&reference, "[{\"$ref\": \"#/definitions/%s\"}]", name);
  sf_json_literal(json, "allOf", reference.text);
}

static const char *usual_parameter_of(const sf_form *form) {
  if (form->type != SF_KEY_NUMBER || !sf_takes_table(form) || form->otherwise->length) return NULL;
  const sf_parameter_kind kind = form->otherwise->type == SF_KEY_LIST ? SF_PER_FAMILY : SF_NUMBER;
  for (const sf_parameter *p = usual_parameters; p->key; p++)
    if (p->kind == kind && p->low == form->range.low && p->high == form->range.high &&
        p->above_low == form->range.above_low)
      return p->key;
  return NULL;
}

static const char *definition_of(const sf_form *form) {
  for (int s = 0; shared_forms[s].name; s++)
    if (shared_forms[s].form == form) return shared_forms[s].name;
  if (form == &sf_variable_form) return "variable";
  return form == sf_materials_form.item ? "material" : usual_parameter_of(form);
}

void sf_schema_form(sf_json *json, const sf_form *form) {
  if (definition_of(form))
    write_reference(json, definition_of(form));
  else
    write_in_full(json, form);
}

sf_status sf_schema_definitions(sf_json *json, const sf_reader *reader) {
  for (const sf_parameter *p = usual_parameters; p->key; p++) {
    const sf_form *form = NULL;
    SF_TRY(sf_parameter_form(reader, p, true, &form));
    const int depth = sf_json_object(json, p->key);
    write_in_full(json, form);
    sf_json_close(json, depth);
  }
  for (int s = 0; shared_forms[s].name; s++) {
    const int depth = sf_json_object(json, shared_forms[s].name);
    write_in_full(json, shared_forms[s].form);
    sf_json_close(json, depth);
  }
  return SF_OK;
}

void sf_schema_properties(sf_json *json, const sf_key *keys, sf_key_use use) {
  for (const sf_key *key = keys; key->name; key++) {
    const int depth = sf_json_object(json, key->name);
    if (key->help) sf_json_string(json, "description", key->help);
    if (use == SF_KEYS_OVER_PRESET) {
      sf_json_array(json, "anyOf");
      write_member(json, NULL, key->form);
      sf_json_literal(json, NULL, "{\"type\": \"null\"}");
    } else {
      if (key->fallback && *key->fallback) write_scalar(json, "default", key->fallback);
      sf_schema_form(json, key->form);
    }
    sf_json_close(json, depth);
  }
}

static void write_required(sf_json *json, const sf_key *keys) {
  const int depth = sf_json_array(json, "required");
  for (; keys->name; keys++)
    if (keys->presence == SF_REQUIRED) sf_json_string(json, NULL, keys->name);
  sf_json_close(json, depth);
}

void sf_schema_require(sf_json *json, const char *key) {
  const int depth = sf_json_array(json, "required");
  sf_json_string(json, NULL, key);
  sf_json_close(json, depth);
}

static void write_one_of(sf_json *json, const sf_key *keys) {
  const int depth = sf_json_array(json, "oneOf");
  for (; keys->name; keys++) {
    if (keys->presence != SF_ONE_OF) continue;
    const int entry = sf_json_object(json, NULL);
    sf_schema_require(json, keys->name);
    sf_json_close(json, entry);
  }
  sf_json_close(json, depth);
}

void sf_schema_presence(sf_json *json, const sf_key *keys, sf_key_use use) {
  if (use == SF_KEYS_OVER_PRESET) return;
  if (has_presence(keys, SF_REQUIRED)) write_required(json, keys);
  if (has_presence(keys, SF_ONE_OF)) write_one_of(json, keys);
}

void sf_schema_mapping(sf_json *json, const sf_key *keys, sf_key_use use) {
  const int depth = sf_json_object(json, "properties");
  sf_schema_properties(json, keys, use);
  sf_json_close(json, depth);
  sf_json_literal(json, "additionalProperties", "false");
  sf_schema_presence(json, keys, use);
}
