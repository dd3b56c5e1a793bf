#ifndef SF_CLI_WORDS_H
#define SF_CLI_WORDS_H

#include "slipfem/error.h"

/* Raises SF_BAD_INPUT for a `word` that is none of `names`, which end with NULL. */
sf_status sf_unknown_argument(const char *what, const char *word, const char *const *names, sf_error *error);

#endif
