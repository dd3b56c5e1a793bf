/* What the readers of Abaqus keywords share. */
#ifndef SF_INPUT_MESH_ABAQUS_PARSER_H
#define SF_INPUT_MESH_ABAQUS_PARSER_H

#include <strings.h>

#include "input/mesh/abaqus/deck.h"

typedef struct {
  sf_inp_text *text;
  sf_inp_deck *deck;
  sf_arena *arena;
  sf_inp_keyword keyword;
  sf_inp_body *body;
  struct block {
    const char *name;
    sf_place place;
  } open[2]; /* blocks that await their *End: at most an instance within an assembly */
  int open_count;
  sf_error *error;
} parser;

static inline const char *parameter(const parser *p, const char *name) {
  return sf_inp_parameter(&p->keyword, name);
}

static inline bool has_data(const parser *p) {
  return p->text->kind == SF_INP_DATA;
}

static inline sf_status advance(parser *p) {
  return sf_inp_advance(p->text, p->error);
}

static inline sf_status skip_data(parser *p) {
  while (has_data(p)) SF_TRY(advance(p));
  return SF_OK;
}

static inline bool is_word(const char *value, const char *word) {
  return value && strcasecmp(value, word) == 0;
}

static inline sf_status take_label(parser *p, int *label) {
  sf_inp_span field = p->text->line;
  sf_inp_field(&p->text->line, &field);
  return sf_inp_label(p->text, field, label, p->error);
}

sf_status sf_inp_read_set(parser *p);
sf_status sf_inp_read_surface(parser *p);
sf_status sf_inp_read_section(parser *p);

#endif
