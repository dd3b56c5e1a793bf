/* A zlib stream (RFC 1950 and 1951) that codes each byte by itself. The floats of a computed field repeat
 * nothing, so zlib makes them no smaller, and takes several times as long. */
#ifndef SF_OUTPUT_VTK_DEFLATE_H
#define SF_OUTPUT_VTK_DEFLATE_H

#include <stddef.h>

/* Returns the length of the stream. `packed` needs room for count + count / 4 + 256 bytes. */
size_t sf_deflate_bytewise(const unsigned char *bytes, size_t count, unsigned char *packed);

#endif
