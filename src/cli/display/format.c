#include "cli/display/display.h"

#include <math.h>
#include <stdio.h>

sf_phrase sf_duration_phrase(double seconds) {
  sf_phrase phrase;
  const long whole = lround(seconds);
  if (whole < 60)
    (void)snprintf(phrase.text, sizeof phrase.text, "%.*f s", (seconds < 1) + (seconds < 10), seconds);
  else if (whole < 3600)
    (void)snprintf(phrase.text, sizeof phrase.text, "%ld min %ld s", whole / 60, whole % 60);
  else
    (void)snprintf(phrase.text, sizeof phrase.text, "%ld h %ld min", whole / 3600, whole / 60 % 60);
  return phrase;
}

sf_phrase sf_memory_phrase(double bytes) {
  sf_phrase phrase;
  if (bytes < 1e9)
    (void)snprintf(phrase.text, sizeof phrase.text, "%.0f MB", ceil(bytes / 1e6));
  else
    (void)snprintf(phrase.text, sizeof phrase.text, "%.1f GB", bytes / 1e9);
  return phrase;
}

sf_phrase sf_count_phrase(long count, const char *noun) {
  sf_phrase phrase;
  (void)snprintf(phrase.text, sizeof phrase.text, "%ld %s%s", count, noun, count == 1 ? "" : "s");
  return phrase;
}
