/* Files, numbers and words as users write them. Nothing here depends on the locale. */
#ifndef SF_INPUT_TEXT_H
#define SF_INPUT_TEXT_H

#include <stdbool.h>

#include "slipfem/arena.h"

/* A short text, passed by value. */
typedef struct {
  char text[640];
} sf_phrase;

/* Reads a whole file as it is, and puts a NUL after it. */
sf_status sf_read_bytes(sf_arena *arena, const char *path, sf_place named_at, char **bytes, size_t *size,
                        sf_error *error);
/* Reads a whole text file, as UTF-8 with LF line ends. `named_at` is where the user named it. */
sf_status sf_read_file(sf_arena *arena, const char *path, sf_place named_at, char **text, sf_error *error);

/* True if all of `text` is one finite decimal number, such as 0.001, 1e-3 or 1.0D-3. */
bool sf_parse_number(const char *text, double *value);
/* A short text that reads back as `value`. */
sf_phrase sf_number_text(double value);

/* NULL when memory runs out. */
char *sf_format(sf_arena *arena, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Appends as much as fits. */
void sf_phrase_add(sf_phrase *phrase, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* "file:line" */
sf_phrase sf_place_text(sf_place place);

/* Collects the valid words for one that is not. Start from {.given = word}. */
typedef struct {
  const char *given, *nearest;
  int distance, count;
  sf_phrase list;
} sf_suggestion;

void sf_suggest(sf_suggestion *suggestion, const char *valid);
/* "did you mean 'b'? The choices are a, b, c", without the question if no word is close. */
sf_phrase sf_suggestion_text(const sf_suggestion *suggestion);

#endif
