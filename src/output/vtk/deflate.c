#include "output/vtk/deflate.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <zlib.h>

enum { END_OF_BLOCK = 256, SYMBOLS, LONGEST_CODE = 14 };

typedef struct {
  uint16_t bits, length;
} code;

typedef struct {
  unsigned char *next;
  uint64_t waiting;
  unsigned count;
} bit_stream;

static inline void put(bit_stream *out, uint64_t bits, unsigned count) {
  out->waiting |= bits << out->count;
  out->count += count;
}

/* Stores eight bytes, and moves past the complete ones. At most 56 bits may be put between two calls. */
static inline void drain(bit_stream *out) {
#pragma GCC unroll 8
  for (int k = 0; k < 8; k++) out->next[k] = (unsigned char)(out->waiting >> 8 * k);
  out->next += out->count / 8;
  out->waiting >>= out->count / 8 * 8;
  out->count %= 8;
}

static uint16_t reversed(unsigned bits, unsigned count) {
  unsigned result = 0;
  for (; count > 0; count--, bits >>= 1) result = result << 1 | (bits & 1);
  return (uint16_t)result;
}

static int ascending(const void *a, const void *b) {
  return (*(const uint64_t *)a > *(const uint64_t *)b) - (*(const uint64_t *)a < *(const uint64_t *)b);
}

/* Huffman's tree, from a queue of sorted leaves and one of branches. No symbol counts as rarer than 1/512,
 * which keeps the depth within LONGEST_CODE. */
static void find_lengths(const unsigned char *bytes, size_t count, code codes[SYMBOLS]) {
  enum { ROOT = 2 * SYMBOLS - 2 };
  uint32_t tallies[4][SYMBOLS] = {{0}}; /* several, so that equal bytes do not wait for each other */
  uint64_t leaves[SYMBOLS], weights[ROOT + 1] = {0};
  int parents[ROOT], depths[ROOT + 1] = {0};
#pragma GCC unroll 4
  for (size_t i = 0; i < count; i++) tallies[i % 4][bytes[i]]++;
  for (int s = 0; s < SYMBOLS; s++) {
    const uint64_t tally = tallies[0][s] + tallies[1][s] + tallies[2][s] + tallies[3][s];
    leaves[s] = (tally > count / 512 ? tally : count / 512 + 1) * SYMBOLS + (uint64_t)s;
  }
  qsort(leaves, SYMBOLS, sizeof *leaves, ascending);
  for (int s = 0; s < SYMBOLS; s++) weights[s] = leaves[s] / SYMBOLS;
  for (int made = SYMBOLS, leaf = 0, branch = SYMBOLS; made <= ROOT; made++)
    for (int side = 0; side < 2; side++) {
      const bool is_leaf = leaf < SYMBOLS && (branch == made || weights[leaf] <= weights[branch]);
      const int child = is_leaf ? leaf++ : branch++;
      weights[made] += weights[child];
      parents[child] = made;
    }
  for (int node = ROOT - 1; node >= 0; node--) depths[node] = depths[parents[node]] + 1;
  for (int s = 0; s < SYMBOLS; s++) codes[leaves[s] % SYMBOLS].length = (uint16_t)depths[s];
}

/* RFC 1951, 3.2.2 */
static void assign_bits(code codes[SYMBOLS]) {
  for (unsigned length = 1, next = 0; length <= LONGEST_CODE; length++, next *= 2)
    for (int s = 0; s < SYMBOLS; s++)
      if (codes[s].length == length) codes[s].bits = reversed(next++, length);
}

/* RFC 1951, 3.2.7: a last block with its own codes. Each length from 0 to 15 is spelt in four bits, and the
 * one distance is unused. */
static void describe_block(bit_stream *out, const code codes[SYMBOLS]) {
  put(out, 1 | 2 << 1 | 15 << 13, 17);
  for (int k = 0; k < 19; k++, drain(out)) put(out, k < 3 ? 0 : 4, 3);
  for (int s = 0; s <= SYMBOLS; s++, drain(out)) put(out, reversed(s < SYMBOLS ? codes[s].length : 1, 4), 4);
}

size_t sf_deflate_bytewise(const unsigned char *bytes, size_t count, unsigned char *packed) {
  code codes[SYMBOLS];
  find_lengths(bytes, count, codes);
  assign_bits(codes);
  bit_stream head = {packed, 0x0178, 16};
  describe_block(&head, codes);
  bit_stream out = head; /* whose address stays here, so that it can live in registers */
  size_t i = 0;
  for (; i + 4 <= count; i += 4, drain(&out))
#pragma GCC unroll 4
    for (int k = 0; k < 4; k++) put(&out, codes[bytes[i + k]].bits, codes[bytes[i + k]].length);
  for (; i < count; i++) put(&out, codes[bytes[i]].bits, codes[bytes[i]].length);
  put(&out, codes[END_OF_BLOCK].bits, codes[END_OF_BLOCK].length);
  drain(&out);
  out.next += out.count > 0;
  const uLong sum = adler32_z(1, bytes, count);
  for (int k = 3; k >= 0; k--) *out.next++ = (unsigned char)(sum >> 8 * k);
  return (size_t)(out.next - packed);
}
