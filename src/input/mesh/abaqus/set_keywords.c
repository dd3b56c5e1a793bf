/* The Abaqus keywords for sets, surfaces and sections. */
#include <string.h>

#include "input/mesh/abaqus/parser.h"

/* Neper writes instance= within a part, where it means nothing. */
static sf_inp_entry new_entry(const parser *p, sf_inp_kind kind) {
  const char *instance = p->body->name ? NULL : parameter(p, "instance");
  return (sf_inp_entry){.kind = kind, .instance = instance, .step = 1, .place = p->text->place};
}

static sf_status add_entry(parser *p, sf_inp_set *set, sf_inp_entry entry, sf_inp_span field) {
  if (field.begin == field.end) return SF_OK;
  if (sf_inp_is_label(field, &entry.first) && entry.kind != SF_INP_SURFACE) {
    entry.last = entry.first;
  } else {
    if (!(entry.name = sf_inp_name(p->arena, field))) SF_OUT_OF_MEMORY(p->error);
    const sf_inp_set *named = set->kind == SF_INP_SURFACE ? NULL : sf_inp_named_set(p->deck, p->body, entry);
    entry.known_count = named ? named->entries.count : 0;
  }
  SF_APPEND(p->arena, set->entries, entry, p->error);
  return SF_OK;
}

static sf_status read_list(parser *p, sf_inp_set *set, sf_inp_kind kind) {
  const sf_inp_entry entry = new_entry(p, kind);
  for (sf_inp_span field; sf_inp_field(&p->text->line, &field);) SF_TRY(add_entry(p, set, entry, field));
  return SF_OK;
}

static sf_status read_range(parser *p, sf_inp_set *set) {
  sf_inp_entry entry = new_entry(p, set->kind);
  const sf_inp_span *rest = &p->text->line;
  entry.may_have_gaps = true;
  entry.last = -1;
  SF_TRY(take_label(p, &entry.first));
  if (rest->begin < rest->end) SF_TRY(take_label(p, &entry.last));
  if (rest->begin < rest->end) SF_TRY(take_label(p, &entry.step));
  if (entry.last < entry.first || entry.step == 0 || rest->begin < rest->end)
    SF_RAISE(p->error, SF_BAD_INPUT, entry.place,
             "this is not a range; with generate, write the first number, the last and a positive step");
  SF_APPEND(p->arena, set->entries, entry, p->error);
  return SF_OK;
}

sf_status sf_inp_read_set(parser *p) {
  const bool has_nodes = strcmp(p->keyword.name, "nset") == 0;
  const char *name = NULL, *elements = has_nodes ? parameter(p, "elset") : NULL;
  sf_inp_set *set = NULL;
  SF_TRY(sf_inp_require(&p->keyword, p->keyword.name, &name, p->error));
  SF_TRY(
      sf_inp_open_set(p->arena, p->body, has_nodes ? SF_INP_NODES : SF_INP_ELEMENTS, name, &set, p->error));
  set->is_internal = parameter(p, "internal");
  if (elements) {
    sf_inp_entry entry = new_entry(p, SF_INP_ELEMENTS);
    entry.place = p->keyword.place;
    SF_TRY(add_entry(p, set, entry, (sf_inp_span){elements, elements + strlen(elements)}));
  }
  while (has_data(p)) {
    SF_TRY(parameter(p, "generate") ? read_range(p, set)
                                    : read_list(p, set, elements ? SF_INP_ELEMENTS : set->kind));
    SF_TRY(advance(p));
  }
  return SF_OK;
}

static sf_status read_surface_line(parser *p, sf_inp_set *set, sf_inp_kind kind) {
  sf_inp_entry entry = new_entry(p, kind);
  sf_inp_span owner = p->text->line, side;
  sf_inp_field(&p->text->line, &owner);
  if (kind == SF_INP_ELEMENTS) {
    const bool is_face = sf_inp_field(&p->text->line, &side) && side.end - side.begin == 2 &&
                         strchr("Ss", side.begin[0]) && strchr("123456789", side.begin[1]);
    entry.face = is_face ? side.begin[1] - '0' : SF_INP_FREE_FACES;
  }
  set->is_skipped |= owner.begin == owner.end;
  return add_entry(p, set, entry, owner);
}

sf_status sf_inp_read_surface(parser *p) {
  const char *name = NULL, *type = parameter(p, "type"), *combine = parameter(p, "combine");
  sf_inp_set *set = NULL;
  SF_TRY(sf_inp_require(&p->keyword, "name", &name, p->error));
  SF_TRY(sf_inp_open_set(p->arena, p->body, SF_INP_SURFACE, name, &set, p->error));
  set->is_skipped = (type && !is_word(type, "node") && !is_word(type, "element")) || parameter(p, "crop") ||
                    (combine && !is_word(combine, "union"));
  while (has_data(p) && !set->is_skipped) {
    SF_TRY(combine ? read_list(p, set, SF_INP_SURFACE)
                   : read_surface_line(p, set, is_word(type, "node") ? SF_INP_NODES : SF_INP_ELEMENTS));
    SF_TRY(advance(p));
  }
  return skip_data(p);
}

sf_status sf_inp_read_section(parser *p) {
  sf_inp_entry entry = {.kind = SF_INP_ELEMENTS, .place = p->keyword.place};
  SF_TRY(sf_inp_require(&p->keyword, "elset", &entry.name, p->error));
  SF_APPEND(p->arena, p->body->sections, entry, p->error);
  return skip_data(p);
}
