/* Arrays of indices. */
#ifndef SF_BASE_INTEGERS_H
#define SF_BASE_INTEGERS_H

#include <stdlib.h>

static inline int sf_compare_indices(const void *a, const void *b) {
  return *(const int *)a - *(const int *)b;
}

/* Ascending. None may be negative. */
static inline void sf_sort_indices(int indices[], int count) {
  qsort(indices, (size_t)count, sizeof *indices, sf_compare_indices);
}

/* The place of a value among ascending ones, or -1. */
static inline int sf_find_index(const int indices[], int count, int value) {
  int low = 0;
  if (count == 0 || value < indices[0] || value > indices[count - 1]) return -1;
  if (indices[count - 1] - indices[0] == count - 1) return value - indices[0];
  for (int length = count; length > 1; length -= length / 2)
    if (indices[low + length / 2] <= value) low += length / 2;
  return indices[low] == value ? low : -1;
}

/* In a union-find forest, where a root is its own parent. Halves the path on the way. */
static inline int sf_root_of(int parent[], int index) {
  for (; parent[index] != index; index = parent[index]) parent[index] = parent[parent[index]];
  return index;
}

#endif
