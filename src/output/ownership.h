/* Tells the files that slipfem wrote from a user's own of the same name, by their content. */
#ifndef SF_OUTPUT_OWNERSHIP_H
#define SF_OUTPUT_OWNERSHIP_H

#include <stdbool.h>

#include "slipfem/error.h"

/* Whether the file has the name of an output, and starts and ends like one. */
bool sf_file_is_ours(const char *folder, const char *name);

/* Fails if writing this file would destroy a user's. A missing or empty file holds nothing to lose. */
sf_status sf_file_protect(const char *folder, const char *name, sf_error *error);

/* The same for each of `names`, which end with NULL. */
sf_status sf_files_protect(const char *folder, const char *const names[], sf_error *error);

#endif
