/* The words of Neper's text files, with their lines. */
#ifndef SF_INPUT_NEPER_WORDS_H
#define SF_INPUT_NEPER_WORDS_H

#include "input/neper/descriptor.h"
#include "slipfem/arena.h"
#include "text/span.h"

typedef struct {
  sf_span rest, word; /* the word is the next to be taken, and empty at the end */
  sf_place place;     /* of that word */
  sf_error *error;
} sf_words;

#define SF_WORDS_REFUSE(in, ...) SF_RAISE((in)->error, SF_BAD_INPUT, (in)->place, __VA_ARGS__)

sf_status sf_words_open(sf_words *in, sf_arena *arena, const char *path, sf_place named_at, sf_error *error);
/* Passes over comments, from # to the end of the line. */
void sf_words_advance(sf_words *in);
/* Takes the word if it is this one. */
bool sf_words_accept(sf_words *in, const char *word);
/* Always fails. */
sf_status sf_words_expected(const sf_words *in, const char *wanted);
/* `what` is for the message. */
sf_status sf_words_integer(sf_words *in, const char *what, int low, int high, int *value);
sf_status sf_words_reals(sf_words *in, int count, double values[]);

/* A descriptor, perhaps with :active or :passive. `convention` is 'a', 'p', or 0 for neither. */
sf_status sf_words_descriptor(sf_words *in, const sf_neper_descriptor **form, char *convention);
/* One orientation, which fills the rest of its line. */
sf_status sf_words_orientation(sf_words *in, const sf_neper_descriptor *form, bool is_inverse, sf_matrix *R);

#endif
