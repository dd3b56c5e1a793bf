/* A set of files that is written whole or not at all, and replaces nothing. */
#ifndef SF_CLI_COMMANDS_NEW_FILES_H
#define SF_CLI_COMMANDS_NEW_FILES_H

#include "slipfem/arena.h"

typedef struct {
  const char *path, *text;
  bool may_be_shared; /* a file that is there with the same text will do */
  bool is_there;      /* out: such a file was found */
} sf_new_file;

/* Makes the folders that they need. */
sf_status sf_write_new_files(sf_arena *arena, sf_new_file files[], int count, sf_error *error);

#endif
