#include "model/microstructure/portions.h"

#include <stdlib.h>

#include "model/microstructure/portable.h"

static int largest_first(const void *left, const void *right) {
  const sf_member *a = left, *b = right;
  return a->volume != b->volume ? (a->volume < b->volume) - (a->volume > b->volume) : a->index - b->index;
}

sf_status sf_whole_portion(sf_arena *arena, const double volumes[], int count, sf_portion *whole,
                           sf_error *error) {
  *whole = (sf_portion){0};
  SF_NEW(arena, whole->members, count, error);
  for (int g = 0; g < count; g++)
    if (volumes[g] > 0) whole->members[whole->count++] = (sf_member){g, volumes[g]};
  qsort(whole->members, (size_t)whole->count, sizeof *whole->members, largest_first);
  return SF_OK;
}

/* Every part is owed its fraction of the grain, which goes to the one that is then owed the most. */
static int most_owed(const double fractions[], int count, double volume, double owed[]) {
  int best = -1;
  for (int p = 0; p < count; p++) {
    owed[p] += fractions[p] * volume;
    if (fractions[p] > 0 && (best < 0 || owed[p] > owed[best])) best = p;
  }
  if (best < 0) best = 0;
  owed[best] -= volume;
  return best;
}

sf_status sf_divide_portion(sf_arena *arena, sf_portion whole, const double fractions[], int count,
                            sf_portion **parts, sf_error *error) {
  double *owed = NULL;
  int *part_of = NULL;
  SF_NEW(arena, *parts, count, error);
  SF_NEW(arena, owed, count, error);
  SF_NEW(arena, part_of, whole.count, error);
  for (int k = 0; k < whole.count; k++) {
    part_of[k] = most_owed(fractions, count, whole.members[k].volume, owed);
    (*parts)[part_of[k]].count++;
  }
  for (sf_portion *part = *parts; part < *parts + count; part++) {
    SF_NEW(arena, part->members, part->count, error);
    part->count = 0;
  }
  for (int k = 0; k < whole.count; k++) {
    sf_portion *part = &(*parts)[part_of[k]];
    part->members[part->count++] = whole.members[k];
  }
  return SF_OK;
}
