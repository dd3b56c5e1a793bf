#include "text/suggestion.h"

#include <ctype.h>
#include <string.h>

enum { MAX_COMPARED = 63, MAX_LISTED = 40 };

static int least(int a, int b) {
  return a < b ? a : b;
}

static bool same_letter(char a, char b) {
  return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Insertions, deletions, substitutions and swaps of neighbours, whatever the case. */
static int edit_distance(const char *a, const char *b) {
  const int m = (int)strnlen(a, MAX_COMPARED), n = (int)strnlen(b, MAX_COMPARED);
  int d[MAX_COMPARED + 1][MAX_COMPARED + 1] = {{0}};
  for (int i = 0; i <= m; i++) d[i][0] = i;
  for (int j = 0; j <= n; j++) d[0][j] = j;
  for (int i = 1; i <= m; i++)
    for (int j = 1; j <= n; j++) {
      d[i][j] =
          least(least(d[i - 1][j], d[i][j - 1]) + 1, d[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
      if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) && same_letter(a[i - 2], b[j - 1]))
        d[i][j] = least(d[i][j], d[i - 2][j - 2] + 1);
    }
  return d[m][n];
}

/* A slip or two in at most a third of the letters, or more slips in at most a quarter. */
static bool is_near_miss(const sf_suggestion *suggestion) {
  const int longer = -least(-(int)strlen(suggestion->given), -(int)strlen(suggestion->nearest));
  return (suggestion->distance <= 2 ? 3 : 4) * suggestion->distance <= least(longer, MAX_COMPARED);
}

void sf_suggest(sf_suggestion *suggestion, const char *valid) {
  const int distance = edit_distance(suggestion->given, valid);
  if (!suggestion->nearest || distance < suggestion->distance) {
    suggestion->nearest = valid;
    suggestion->distance = distance;
  }
  if (suggestion->count <= MAX_LISTED)
    sf_phrase_add(&suggestion->list, "%s%s", suggestion->count ? ", " : "",
                  suggestion->count < MAX_LISTED ? valid : "...");
  suggestion->count++;
}

sf_phrase sf_suggestion_text(const sf_suggestion *suggestion) {
  if (!suggestion->nearest) return (sf_phrase){"there is none to choose from"};
  sf_phrase phrase = {""};
  const bool is_close = is_near_miss(suggestion);
  if (is_close) sf_phrase_add(&phrase, "did you mean '%s'? ", suggestion->nearest);
  sf_phrase_add(&phrase, "%s choices are %s", is_close ? "The" : "the", suggestion->list.text);
  return phrase;
}
