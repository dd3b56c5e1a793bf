#include "input/neper/words.h"

#include <math.h>

#include "text/phrase.h"
#include "text/reading.h"

sf_status sf_words_open(sf_words *in, sf_arena *arena, const char *path, sf_place named_at, sf_error *error) {
  char *text = NULL;
  SF_TRY(sf_read_file(arena, path, named_at, &text, error));
  *in = (sf_words){.rest = {text, text + strlen(text)}, .place = {path, 1}, .error = error};
  sf_words_advance(in);
  return SF_OK;
}

void sf_words_advance(sf_words *in) {
  int line = in->place.line;
  for (;;) {
    const char *from = in->rest.start;
    in->word = sf_span_word(&in->rest);
    if (in->word.start == in->word.end) return;
    for (; from < in->word.start; from++) line += *from == '\n';
    if (*in->word.start != '#') break;
    in->rest.start += strcspn(in->rest.start, "\n");
  }
  in->place.line = line;
}

bool sf_words_accept(sf_words *in, const char *word) {
  if (!sf_span_is(in->word, word)) return false;
  sf_words_advance(in);
  return true;
}

sf_status sf_words_expected(const sf_words *in, const char *wanted) {
  if (sf_span_length(in->word) == 0)
    SF_WORDS_REFUSE(in, "the file ends in place of %s; it was cut short, so write or copy it again", wanted);
  SF_WORDS_REFUSE(in, "the file has '%.*s' here; expected %s", SF_SPAN_SHOWN(in->word), wanted);
}

sf_status sf_words_integer(sf_words *in, const char *what, int low, int high, int *value) {
  const char *at = in->word.start;
  long number = 0;
  if (!sf_scan_integer(&at, &number) || at != in->word.end || number < low || number > high) {
    sf_phrase wanted = {""};
    sf_phrase_add(&wanted, low == high ? "%s, %d" : "%s, from %d to %d", what, low, high);
    return sf_words_expected(in, wanted.text);
  }
  *value = (int)number;
  sf_words_advance(in);
  return SF_OK;
}

sf_status sf_words_reals(sf_words *in, int count, double values[]) {
  for (int k = 0; k < count; k++, sf_words_advance(in))
    if (!sf_span_number(in->word, false, &values[k]) || fabs(values[k]) >= 1e30)
      return sf_words_expected(in, "a number below 1e30, with a decimal point and between blanks");
  return SF_OK;
}

sf_status sf_words_descriptor(sf_words *in, const sf_neper_descriptor **form, char *convention) {
  sf_span label = in->word;
  if (!(*form = sf_neper_find_descriptor(sf_span_until(&label, ':'))))
    return sf_words_expected(
        in, "rodrigues, euler-bunge, euler-kocks, euler-roe, rotmat, axis-angle or quaternion");
  *convention = (char)(sf_span_is(label, "active") ? 'a' : sf_span_is(label, "passive") ? 'p' : 0);
  if (!*convention && sf_span_length(label))
    return sf_words_expected(in, "active or passive after the colon");
  sf_words_advance(in);
  return SF_OK;
}

sf_status sf_words_orientation(sf_words *in, const sf_neper_descriptor *form, bool is_inverse, sf_matrix *R) {
  const sf_place place = in->place;
  double values[9] = {0};
  int count = 0;
  for (; count == 0 || (count <= form->count && in->place.line == place.line && sf_span_length(in->word));
       count++)
    SF_TRY(sf_words_reals(in, 1, &values[count % form->count]));
  if (count != form->count)
    SF_RAISE(in->error, SF_BAD_INPUT, place, "this orientation has too %s numbers; '%s' takes %d on a line",
             count < form->count ? "few" : "many", form->name, form->count);
  if (!form->convert(values, R))
    SF_RAISE(in->error, SF_BAD_INPUT, place,
             "this orientation is no rotation; check that its numbers are those of '%s'", form->name);
  if (is_inverse) *R = sf_transpose(*R);
  return SF_OK;
}
