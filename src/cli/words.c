#include "cli/words.h"

#include <stddef.h>

sf_status sf_unknown_argument(const char *what, const char *word, const char *const *names, sf_error *error) {
  sf_error_set(error, SF_BAD_INPUT, SF_NOWHERE, "unknown %s '%.200s'; choose from %s", what, word, names[0]);
  for (const char *const *name = names + 1; *name; name++)
    sf_error_set(error, SF_BAD_INPUT, SF_NOWHERE, "%s, %s", error->message, *name);
  return SF_BAD_INPUT;
}
