/* Base64 (RFC 4648) of bytes that arrive in pieces. */
#ifndef SF_OUTPUT_BASE64_H
#define SF_OUTPUT_BASE64_H

#include <stdio.h>

enum { SF_BASE64_GROUPS = 2048 };

/* Start from {.stream = stream}. */
typedef struct {
  FILE *stream;
  size_t count;
  unsigned char waiting[3 * SF_BASE64_GROUPS];
} sf_base64;

void sf_base64_add(sf_base64 *encoder, const void *bytes, size_t count);
/* Writes what is left, with its padding. Another run may follow. */
void sf_base64_end(sf_base64 *encoder);

#endif
