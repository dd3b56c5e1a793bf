/* The grains of an Abaqus file: from the names of element sets, and otherwise from the solid sections. */
#include <string.h>
#include <strings.h>

#include "input/mesh/abaqus/deck.h"

typedef struct {
  int grain, last_named;
  bool is_used;
} assignment;

static bool take_word(const char **at, const char *word) {
  const char *start = *at + strspn(*at, "-_ ");
  if (strncasecmp(start, word, strlen(word)) != 0) return false;
  *at = start + strlen(word);
  return true;
}

static bool take_number(const char **at, int *number) {
  const char *start = *at + strspn(*at, "-_ ");
  *at = start + strspn(start, "0123456789");
  return sf_inp_is_label((sf_inp_span){start, *at}, number);
}

/* poly7, GRAIN-7, Grain7_set, Grain7_Phase2_set and Set-Grain-7 all name grain 7. */
static bool names_grain(const char *name, int *grain) {
  int phase = 0;
  take_word(&name, "set");
  if (!(take_word(&name, "poly") || take_word(&name, "grain")) || !take_number(&name, grain)) return false;
  if (take_word(&name, "phase") && !take_number(&name, &phase)) return false;
  take_word(&name, "set");
  return !*name;
}

/* Neper calls the cells of a plane face1, face2 and so on. */
static bool names_face(const char *name, int *grain) {
  return strncasecmp(name, "face", 4) == 0 &&
         sf_inp_is_label((sf_inp_span){name + 4, name + strlen(name)}, grain);
}

static sf_status assign_named(void *context, const sf_inp_member *member, sf_error *error) {
  assignment *to = context;
  const sf_inp_element *element = &member->body->elements.items[member->index];
  int *grain = &member->body->grains[member->index];
  if (!element->type) return SF_OK;
  if (*grain != SF_NO_GRAIN && *grain != to->grain)
    SF_RAISE(error, SF_BAD_INPUT, member->place,
             "element %d is in the sets of grains %d and %d; keep it in one", element->number, *grain,
             to->grain);
  *grain = to->grain;
  if (to->grain > to->last_named) to->last_named = to->grain;
  return SF_OK;
}

static sf_status assign_section(void *context, const sf_inp_member *member, sf_error *error) {
  (void)error;
  assignment *to = context;
  int *grain = &member->body->grains[member->index];
  if (!member->body->elements.items[member->index].type) return SF_OK;
  if (*grain != SF_NO_GRAIN && *grain <= to->last_named) return SF_OK;
  *grain = to->grain;
  to->is_used = true;
  return SF_OK;
}

static sf_status number_by_names(sf_inp_deck *deck, sf_inp_body *body, assignment *to, sf_error *error) {
  for (int s = 0; s < body->sets.count; s++) {
    const sf_inp_set *set = &body->sets.items[s];
    if (set->kind == SF_INP_ELEMENTS && *set->name != '_' &&
        (names_grain(set->name, &to->grain) || (deck->is_plane && names_face(set->name, &to->grain))))
      SF_TRY(sf_inp_walk(deck, body, set->entries.items, set->entries.count, assign_named, to, error));
  }
  return SF_OK;
}

static sf_status number_by_sections(sf_inp_deck *deck, sf_inp_body *body, assignment *to,
                                    sf_inp_mentions *numbering, sf_error *error) {
  for (int s = 0; s < body->sections.count; s++) {
    const sf_inp_entry *section = &body->sections.items[s];
    to->is_used = false;
    SF_TRY(sf_inp_walk(deck, body, section, 1, assign_section, to, error));
    if (!to->is_used) continue;
    const char *word = sf_format(deck->arena, "%d is %s%s%s", to->grain++, body->name ? body->name : "",
                                 body->name ? "." : "", section->name);
    SF_TRY(sf_inp_mention(deck->arena, numbering, word, section->place, error));
  }
  return SF_OK;
}

sf_status sf_inp_assign_grains(sf_inp_deck *deck, sf_mesh_builder *builder, sf_error *error) {
  sf_inp_body **bodies = deck->instances.list.items;
  const int count = deck->instances.list.count;
  for (int b = 0; b < count; b++) {
    SF_NEW(deck->arena, bodies[b]->grains, bodies[b]->elements.count, error);
    for (int e = 0; e < bodies[b]->elements.count; e++) bodies[b]->grains[e] = SF_NO_GRAIN;
  }
  assignment to = {0};
  sf_inp_mentions numbering = {0};
  for (int b = 0; b < count; b++) SF_TRY(number_by_names(deck, bodies[b], &to, error));
  to.grain = to.last_named + 1;
  for (int b = 0; b < count; b++) SF_TRY(number_by_sections(deck, bodies[b], &to, &numbering, error));
  if (!numbering.seen.count) return SF_OK;
  sf_phrase notice = {""};
  sf_phrase_add(&notice, "grains are numbered in the order of the solid sections: %s", numbering.text.text);
  return sf_builder_notice(builder, numbering.place, notice.text, error);
}
