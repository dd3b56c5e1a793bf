#include "input/schema.h"

#include <string.h>
#include <strings.h>

#include "text/suggestion.h"

const sf_form sf_number_form = {.type = SF_KEY_NUMBER};
const sf_form sf_positive_form = {.type = SF_KEY_NUMBER, .range = SF_POSITIVE};
const sf_form sf_count_form = {.type = SF_KEY_INTEGER, .range = SF_COUNTING};
static const char *const truth_words[] = {"false", "true", NULL};
const sf_form sf_truth_form = {.type = SF_KEY_WORD, .words = truth_words};
const sf_form sf_text_form = {.type = SF_KEY_TEXT};
const sf_form sf_path_form = {.type = SF_KEY_PATH};
const sf_form sf_vector_form = {.type = SF_KEY_LIST, .item = &sf_number_form, .length = 3};
const sf_form sf_matrix_form = {.type = SF_KEY_LIST, .item = &sf_vector_form, .length = 3};
const sf_form sf_corners_form = {.type = SF_KEY_LIST, .item = &sf_vector_form, .length = 2};

static sf_node_kind kind_of(const sf_form *form) {
  if (form->type == SF_KEY_LIST) return SF_NODE_LIST;
  return form->type == SF_KEY_MAPPING || form->type == SF_KEY_NAMED ? SF_NODE_MAPPING : SF_NODE_SCALAR;
}

const char *sf_form_word(const sf_form *form, int index) {
  return form->words ? form->words[index] : form->word(index);
}

static const sf_key *find_key(const sf_key *keys, const char *name) {
  for (; keys && keys->name; keys++)
    if (strcmp(keys->name, name) == 0) return keys;
  return NULL;
}

bool sf_range_is_open(sf_range range) {
  return range.low == 0 && range.high == 0;
}

static bool is_within(sf_range range, double value) {
  return sf_range_is_open(range) || ((range.above_low ? value > range.low : value >= range.low) &&
                                     (range.below_high ? value < range.high : value <= range.high));
}

static void describe_number(const sf_form *form, sf_phrase *phrase) {
  const sf_range range = form->range;
  sf_phrase_add(phrase, "a %s number", form->type == SF_KEY_INTEGER ? "whole" : "finite");
  if (sf_range_is_open(range)) return;
  if (isfinite(range.low))
    sf_phrase_add(phrase, " %s %s", range.above_low ? "above" : "of at least",
                  sf_number_text(range.low).text);
  if (isfinite(range.high))
    sf_phrase_add(phrase, "%s %s %s", isfinite(range.low) ? " and" : "", range.below_high ? "below" : "up to",
                  sf_number_text(range.high).text);
}

static void describe(const sf_form *form, sf_phrase *phrase) {
  switch (form->type) {
  case SF_KEY_NUMBER:
  case SF_KEY_INTEGER:
    describe_number(form, phrase);
    break;
  case SF_KEY_TEXT:
  case SF_KEY_PATH:
    sf_phrase_add(phrase, "%s", form->type == SF_KEY_PATH ? "a file's path" : "a name or text");
    break;
  case SF_KEY_WORD:
    for (int i = 0; sf_form_word(form, i); i++)
      sf_phrase_add(phrase, "%s%s", i ? ", " : sf_form_word(form, 1) ? "one of " : "", sf_form_word(form, i));
    break;
  case SF_KEY_LIST:
    sf_phrase_add(phrase, "a list");
    if (form->length) sf_phrase_add(phrase, " of %d", form->length);
    sf_phrase_add(phrase, ", each entry ");
    describe(form->item, phrase);
    break;
  case SF_KEY_MAPPING:
  case SF_KEY_NAMED:
    sf_phrase_add(phrase, "a mapping%s", form->type == SF_KEY_NAMED ? " by name" : "");
    for (const sf_key *key = form->keys; key && key->name; key++)
      sf_phrase_add(phrase, "%s%s%s", key == form->keys ? " {" : ", ", key->name, key[1].name ? "" : "}");
    break;
  }
}

static sf_phrase described(const sf_form *form) {
  sf_phrase phrase = {""};
  for (; form; form = form->otherwise) {
    describe(form, &phrase);
    if (form->otherwise) sf_phrase_add(&phrase, ", or ");
  }
  return phrase;
}

/* Decimal commas cut the numbers of a list in two, and semicolons do not part them. */
static const char *separator_hint(const sf_node *node, const sf_form *form) {
  const bool takes_numbers = form->type == SF_KEY_LIST && form->item->type == SF_KEY_NUMBER;
  if (node->text && form->type == SF_KEY_NUMBER && strchr(node->text, ','))
    return ", with a decimal point and no comma";
  if (node->text && form->type == SF_KEY_NUMBER && strchr(node->text, ';'))
    return "; separate entries by commas, not semicolons";
  if (node->kind != SF_NODE_LIST) return "";
  for (int i = 0; i < node->count; i++)
    if (node->children[i]->text && strchr(node->children[i]->text, ';'))
      return "; separate entries by commas, not semicolons";
  return takes_numbers && form->length && node->count > form->length
             ? "; a decimal comma would count as a separator, so write a point"
             : "";
}

static sf_status refuse_value(const sf_reader *reader, const sf_node *node, const sf_form *form,
                              const char *name) {
  sf_phrase given = {""};
  if (node->kind == SF_NODE_SCALAR)
    sf_phrase_add(&given, "'%.200s'", node->text);
  else if (node->count == 0)
    sf_phrase_add(&given, "empty");
  else if (node->kind == SF_NODE_LIST)
    sf_phrase_add(&given, "a list of %d", node->count);
  else
    sf_phrase_add(&given, "a mapping");
  SF_REFUSE(reader, node, "%s'%s' is %s; it must be %s%s",
            node->key || !strcmp(name, "case") ? "" : "an entry of ", name, given.text, described(form).text,
            separator_hint(node, form));
}

static bool accept_number(sf_node *node, const sf_form *form) {
  return sf_parse_number(node->text, &node->number) && is_within(form->range, node->number) &&
         (form->type == SF_KEY_NUMBER || node->number == floor(node->number));
}

static sf_status validate_word(const sf_reader *reader, sf_node *node, const sf_form *form,
                               const char *name) {
  sf_suggestion suggestion = {.given = node->text};
  for (int i = 0; sf_form_word(form, i); i++) {
    node->number = i;
    if (strcasecmp(sf_form_word(form, i), node->text) == 0) {
      node->text = sf_form_word(form, i);
      return SF_OK;
    }
    sf_suggest(&suggestion, sf_form_word(form, i));
  }
  SF_REFUSE(reader, node, "unknown %s '%.200s'; %s", name, node->text, sf_suggestion_text(&suggestion).text);
}

static sf_status make_absolute(const sf_reader *reader, sf_node *node) {
  if (node->text[0] != '/' && !(node->text = sf_format(reader->arena, "%s/%s", reader->folder, node->text)))
    SF_OUT_OF_MEMORY(reader->error);
  return SF_OK;
}

static sf_status refuse_unknown(const sf_reader *reader, const sf_node *entry, const sf_key *keys,
                                const char *name) {
  if (entry->kind == SF_NODE_EMPTY && strchr(entry->key, ':'))
    SF_REFUSE(reader, entry, "unknown key '%.200s' in '%s'; put a space after the colon", entry->key, name);
  if (strcasecmp(entry->key, "plugin") == 0 || strcasecmp(entry->key, "plugins") == 0)
    SF_REFUSE(
        reader, entry,
        "'%s' cannot stand in a file, because opening somebody's case must never run their code; remove it, "
        "and give --plugin FILE on the command line",
        entry->key);
  double digits;
  if (entry->kind == SF_NODE_EMPTY && sf_parse_number(entry->key, &digits))
    SF_REFUSE(reader, entry,
              "a comma cuts '%.200s' off the number before it in '%s'; write a decimal point, and no "
              "thousands separator",
              entry->key, name);
  /* The nearest word to fz is uz, which would turn a force into a displacement. */
  if (find_key(keys, "force") && strlen(entry->key) == 2 && strchr("fF", entry->key[0]))
    SF_REFUSE(reader, entry, "unknown key '%s' in '%s'; write a force as 'force: [fx, fy, fz]'", entry->key,
              name);
  sf_suggestion suggestion = {.given = entry->key};
  for (; keys->name; keys++) sf_suggest(&suggestion, keys->name);
  SF_REFUSE(reader, entry, "unknown key '%.200s' in '%s'; %s", entry->key, name,
            sf_suggestion_text(&suggestion).text);
}

static sf_status check_one_of(const sf_reader *reader, const sf_node *mapping, const sf_key *keys,
                              const char *name) {
  sf_phrase choices = {""};
  const sf_node *chosen = NULL;
  for (; keys->name; keys++) {
    if (keys->presence != SF_ONE_OF) continue;
    sf_phrase_add(&choices, "%s%s", *choices.text ? ", " : "", keys->name);
    const sf_node *entry = sf_node_find(mapping, keys->name);
    if (entry && chosen)
      SF_REFUSE(reader, entry, "'%s' has both '%s' and '%s'; keep one", name, chosen->key, entry->key);
    if (entry) chosen = entry;
  }
  if (*choices.text && !chosen)
    SF_REFUSE(reader, mapping, "'%s' lacks a key; add one of %s", name, choices.text);
  return SF_OK;
}

static sf_status complete_key(const sf_reader *reader, sf_node *mapping, const sf_key *key,
                              const char *name) {
  if (sf_node_find(mapping, key->name)) return SF_OK;
  if (key->presence == SF_REQUIRED)
    SF_REFUSE(reader, mapping, "the key '%s' (%s) is missing from '%s'; add it as %s", key->name, key->help,
              name, described(key->form).text);
  if (!key->fallback) return SF_OK;
  SF_TRY(
      sf_node_add(reader->arena, mapping, key->name, *key->fallback ? key->fallback : NULL, reader->error));
  return sf_validate(reader, mapping->children[mapping->count - 1], key->form, key->name);
}

/* Missing keys come last, because a misspelt or misplaced key is usually the reason. */
static sf_status validate_mapping(const sf_reader *reader, sf_node *mapping, const sf_form *form,
                                  const char *name) {
  const sf_key *keys = form->keys;
  if (!keys) SF_TRY(form->keys_for(reader, mapping, &keys));
  for (int i = 0; i < mapping->count; i++)
    if (!find_key(keys, mapping->children[i]->key))
      return refuse_unknown(reader, mapping->children[i], keys, name);
  for (const sf_key *key = keys; key->name; key++) {
    sf_node *entry = sf_node_find(mapping, key->name);
    if (entry) SF_TRY(sf_validate(reader, entry, key->form, key->name));
  }
  SF_TRY(check_one_of(reader, mapping, keys, name));
  for (const sf_key *key = keys; key->name; key++) SF_TRY(complete_key(reader, mapping, key, name));
  return SF_OK;
}

static sf_status validate_items(const sf_reader *reader, sf_node *node, const sf_form *form,
                                const char *name) {
  if ((form->length && node->count != form->length) || (form->not_empty && node->count == 0))
    return refuse_value(reader, node, form, name);
  for (int i = 0; i < node->count; i++) {
    sf_node *item = node->children[i];
    SF_TRY(sf_validate(reader, item, form->item, item->key ? item->key : name));
  }
  return SF_OK;
}

/* The form of the node's kind that knows its word, or most of its keys; the first of equals. NULL if none is
 * of its kind. */
static const sf_form *closest_form(const sf_node *node, const sf_form *form) {
  const sf_form *best = NULL;
  const sf_form *first = form;
  for (int most = -1; form; form = form->otherwise) {
    if (kind_of(form) != node->kind) continue;
    int known = 0;
    for (int i = 0; form->keys && i < node->count; i++)
      known += find_key(form->keys, node->children[i]->key) != NULL;
    for (int i = 0; form->type == SF_KEY_WORD && sf_form_word(form, i); i++)
      known += strcasecmp(sf_form_word(form, i), node->text) == 0;
    /* For an unknown word the message lists every form, not only the one that is a word. */
    if (known <= most || (known == 0 && form != first && form->type == SF_KEY_WORD)) continue;
    most = known;
    best = form;
  }
  return best;
}

sf_status sf_validate(const sf_reader *reader, sf_node *node, const sf_form *form, const char *name) {
  if (node->kind == SF_NODE_EMPTY && kind_of(form) != SF_NODE_SCALAR) node->kind = kind_of(form);
  const sf_form *chosen = closest_form(node, form);
  if (!chosen) return refuse_value(reader, node, form, name);
  switch (chosen->type) {
  case SF_KEY_NUMBER:
  case SF_KEY_INTEGER:
    return accept_number(node, chosen) ? SF_OK : refuse_value(reader, node, chosen, name);
  case SF_KEY_PATH:
    return make_absolute(reader, node);
  case SF_KEY_WORD:
    return validate_word(reader, node, chosen, name);
  case SF_KEY_LIST:
  case SF_KEY_NAMED:
    return validate_items(reader, node, chosen, name);
  case SF_KEY_MAPPING:
    return validate_mapping(reader, node, chosen, name);
  default:
    return SF_OK;
  }
}
