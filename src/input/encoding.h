/* From the bytes that editors and spreadsheets save to UTF-8 with LF line ends. */
#ifndef SF_INPUT_ENCODING_H
#define SF_INPUT_ENCODING_H

#include "slipfem/arena.h"

typedef struct {
  char *text;
  int legacy_line; /* the first that is not Unicode, so that Windows-1252 was assumed; 0 if there is none */
} sf_decoded;

/* A NUL must follow the bytes, which may be changed. */
sf_status sf_decode_text(sf_arena *arena, const char *path, char *bytes, size_t size, sf_decoded *decoded,
                         sf_error *error);

#endif
