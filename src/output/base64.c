#include "output/base64.h"

#include <string.h>

void sf_base64_end(sf_base64 *encoder) {
  static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  const size_t groups = (encoder->count + 2) / 3, missing = 3 * groups - encoder->count;
  char text[4 * SF_BASE64_GROUPS];
  memset(encoder->waiting + encoder->count, 0, missing);
  for (size_t g = 0; g < groups; g++) {
    const unsigned char *bytes = encoder->waiting + 3 * g;
    const unsigned bits = (unsigned)(bytes[0] << 16 | bytes[1] << 8 | bytes[2]);
#pragma GCC unroll 4
    for (int k = 0; k < 4; k++) text[4 * g + k] = digits[bits >> (18 - 6 * k) & 63];
  }
  memset(text + 4 * groups - missing, '=', missing);
  fwrite(text, 4, groups, encoder->stream);
  encoder->count = 0;
}

void sf_base64_add(sf_base64 *encoder, const void *bytes, size_t count) {
  for (size_t done = 0; done < count;) {
    const size_t room = sizeof encoder->waiting - encoder->count;
    const size_t piece = count - done < room ? count - done : room;
    memcpy(encoder->waiting + encoder->count, (const char *)bytes + done, piece);
    encoder->count += piece;
    done += piece;
    /* A full buffer holds whole groups, so it ends without padding. */
    if (piece == room) sf_base64_end(encoder);
  }
}
