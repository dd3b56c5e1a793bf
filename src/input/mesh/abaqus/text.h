/* The lines of an Abaqus input file, with comments left out and included files put in their place. */
#ifndef SF_INPUT_MESH_ABAQUS_TEXT_H
#define SF_INPUT_MESH_ABAQUS_TEXT_H

#include "base/index.h"
#include "input/mesh/mesh_file.h"

enum { SF_INP_MAX_DEPTH = 16, SF_INP_MAX_PARAMETERS = 32, SF_INP_MAX_NUMBER = 2000000000 };

/* A stretch of the file, without blanks at its ends. */
typedef struct {
  const char *begin, *end;
} sf_inp_span;

/* Names are in lower case and have no blanks. Values keep their case, and are "" where there is none. */
typedef struct {
  const char *name, *spelling;
  sf_place place;
  int count;
  struct {
    const char *name, *value;
  } parameters[SF_INP_MAX_PARAMETERS];
} sf_inp_keyword;

typedef struct {
  const char *at, *end;
  sf_place place;
} sf_inp_file;

typedef struct {
  sf_arena *arena;
  sf_inp_file files[SF_INP_MAX_DEPTH + 1];
  int depth, included_count;
  sf_index included; /* by device and inode */
  double included_bytes, repeated_bytes;
  enum { SF_INP_DATA, SF_INP_KEYWORD, SF_INP_END } kind; /* of the current line */
  sf_place place;
  sf_inp_span line; /* what is left of a data line */
  sf_inp_keyword keyword;
  sf_place unfinished; /* a data line that ends its file without a line break */
} sf_inp_text;

/* Moves to the first line. */
sf_status sf_inp_open(sf_inp_text *text, const sf_mesh_source *source, sf_error *error);
sf_status sf_inp_advance(sf_inp_text *text, sf_error *error);
/* The next line comes from the file that the current keyword names with input=. */
sf_status sf_inp_include(sf_inp_text *text, sf_error *error);
/* The path of a file that `neighbour` names; NULL when memory runs out. */
char *sf_inp_beside(sf_arena *arena, const char *neighbour, const char *name);
sf_status sf_inp_check_included(double bytes, double repeated_bytes, sf_place place, sf_error *error);

/* NULL if the keyword lacks it. */
const char *sf_inp_parameter(const sf_inp_keyword *keyword, const char *name);
sf_status sf_inp_require(const sf_inp_keyword *keyword, const char *name, const char **value,
                         sf_error *error);

/* Takes the text up to the next comma off `line`. False at its end, also after a last comma. */
bool sf_inp_field(sf_inp_span *line, sf_inp_span *field);
/* A copy without quotes; NULL when memory runs out. */
char *sf_inp_name(sf_arena *arena, sf_inp_span field);
/* True if the field is a number that a node or an element can have. */
bool sf_inp_is_label(sf_inp_span field, int *label);
sf_status sf_inp_label(const sf_inp_text *text, sf_inp_span field, int *label, sf_error *error);
/* The rest of the line as at most `most` numbers; those left out are 0. */
sf_status sf_inp_reals(sf_inp_text *text, int most, double values[], sf_error *error);

#endif
