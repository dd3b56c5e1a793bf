/* Block elimination of AᵀA, fewest neighbours first. The matrix is positive semidefinite, so a singular pivot
 * belongs to a null vector of the whole. */
#include "model/conditions/normal_equations.h"

#include <limits.h>
#include <math.h>

#include "base/gauss_jordan.h"

/* A lever arm below 1e-5 of the unit counts as zero, since rounded coordinates bend a straight hinge by
 * nearly that much.
 */
static const double negligible = 1e-10;

/* Limits on fill and on operations: so much for each block, plus a constant. */
enum { FILL_PER_BLOCK = 4, SPARE_FILL = 200000, WORK_PER_BLOCK = 200, SPARE_WORK = 10000000 };

typedef struct sf_block_row {
  sf_block diagonal;
  double scale[6]; /* the diagonal entries before the elimination */
  int first_link;  /* links count from 1 */
  int degree;
  bool is_gone, is_queued;
} row;

typedef struct sf_block_link {
  int ends[2], next[2]; /* the lower block first; the next link of each */
  sf_block coupling;    /* with the rows of the lower */
} coupler;

sf_status sf_normal_equations_create(sf_arena *arena, int count, size_t pairs, sf_normal_equations *system,
                                     sf_error *error) {
  const double most = fmin((double)pairs + (double)FILL_PER_BLOCK * count + SPARE_FILL, 0.5 * count * count);
  *system = (sf_normal_equations){.count = count,
                                  .most_links = pairs ? (int)fmin(most, INT_MAX - 1) : 0,
                                  .work_left = (double)WORK_PER_BLOCK * count + SPARE_WORK};
  SF_NEW(arena, system->rows, count, error);
  SF_NEW(arena, system->queue, count, error);
  SF_NEW(arena, system->neighbours, count, error);
  SF_NEW(arena, system->links, system->most_links + 1, error);
  return sf_index_create(arena, (size_t)system->most_links, &system->by_pair, error);
}

/* The coupling of two blocks, low < high, which is made if it is new. */
static sf_block *coupling_of(sf_normal_equations *system, int low, int high) {
  int found = sf_index_add(&system->by_pair, (uint64_t)low << 32 | (uint64_t)high, system->link_count + 1);
  if (found < 0) {
    row *a = &system->rows[low], *b = &system->rows[high];
    found = ++system->link_count;
    system->links[found] = (coupler){{low, high}, .next = {a->first_link, b->first_link}};
    a->first_link = b->first_link = found;
    a->degree++;
    b->degree++;
  }
  return &system->links[found].coupling;
}

static sf_block *entry_of(sf_normal_equations *system, int low, int high) {
  return low == high ? &system->rows[low].diagonal : coupling_of(system, low, high);
}

void sf_add_equation(sf_normal_equations *system, const sf_term terms[], int count) {
  for (const sf_term *a = terms; a < terms + count; a++) {
    for (int i = 0; i < 6; i++) system->rows[a->block].scale[i] += a->factors[i] * a->factors[i];
    for (const sf_term *b = terms; b < terms + count; b++) {
      if (a->block > b->block) continue;
      sf_block *sum = entry_of(system, a->block, b->block);
      for (int i = 0; i < 6; i++)
        for (int j = 0; j < 6; j++) sum->m[i][j] += a->factors[i] * b->factors[j];
    }
  }
}

/* Gauss-Jordan, with the best pivot first so that round-off cannot pass for one. False if it is singular. */
static bool invert(const row *pivot, sf_block *inverse) {
  double(*a)[6] = inverse->m;
  *inverse = pivot->diagonal;
  for (unsigned done = 0; done != 63;) {
    int k = -1;
    double best = negligible;
    for (int i = 0; i < 6; i++)
      if (!(done >> i & 1) && a[i][i] > best * fmax(1, pivot->scale[i])) {
        best = a[i][i] / fmax(1, pivot->scale[i]);
        k = i;
      }
    if (k < 0) return false;
    done |= 1U << k;
    sf_gauss_jordan_step(a, k);
  }
  return true;
}

bool sf_block_is_held(const sf_normal_equations *system, int block) {
  return invert(&system->rows[block], &(sf_block){{{0}}});
}

/* sum += sign aᵀ b */
static void add_product(sf_block *sum, double sign, const sf_block *a, const sf_block *b) {
  for (int k = 0; k < 6; k++)
    for (int i = 0; i < 6; i++)
      for (int j = 0; j < 6; j++) sum->m[i][j] += sign * a->m[k][i] * b->m[k][j];
}

static int far_end(const coupler *joint, int block) {
  return joint->ends[joint->ends[0] == block];
}

/* Puts the links to the blocks that remain in `neighbours`, and turns each to have this block's rows. */
static int take_links(sf_normal_equations *system, int block) {
  int count = 0;
  for (int l = system->rows[block].first_link; l;
       l = system->links[l].next[system->links[l].ends[1] == block]) {
    coupler *joint = &system->links[l];
    if (system->rows[far_end(joint, block)].is_gone) continue;
    system->rows[far_end(joint, block)].degree--;
    system->neighbours[count++] = l;
    const sf_block before = joint->coupling;
    for (int k = 0; k < 36 && joint->ends[1] == block; k++)
      joint->coupling.m[k / 6][k % 6] = before.m[k % 6][k / 6];
  }
  return count;
}

/* Returns the number of neighbours. */
static int eliminate(sf_normal_equations *system, int block, const sf_block *inverse) {
  const int count = take_links(system, block);
  system->rows[block].is_gone = true;
  for (int j = 0; j < count; j++) {
    const coupler *b = &system->links[system->neighbours[j]];
    sf_block solved = {{{0}}};
    add_product(&solved, 1, inverse, &b->coupling);
    for (int i = 0; i < count; i++) {
      const coupler *a = &system->links[system->neighbours[i]];
      if (far_end(a, block) <= far_end(b, block))
        add_product(entry_of(system, far_end(a, block), far_end(b, block)), -1, &a->coupling, &solved);
    }
  }
  return count;
}

static bool can_afford(sf_normal_equations *system, int degree) {
  const double pairs = 0.5 * degree * (degree - 1);
  const bool all_fit = system->most_links + 1 > 0.5 * system->count * system->count;
  system->work_left -= pairs + 2 * degree;
  return system->work_left >= 0 && (all_fit || system->link_count + pairs <= system->most_links);
}

/* Eliminates each block below `end` that has, or comes to have, at most `limit` neighbours. */
static int eliminate_up_to(sf_normal_equations *system, int end, int limit) {
  int head = 0, length = 0;
  for (int b = 0; b < end; b++)
    if ((system->rows[b].is_queued = !system->rows[b].is_gone)) system->queue[length++] = b;
  for (; length > 0; length--, head = (head + 1) % end) {
    const int block = system->queue[head];
    row *pivot = &system->rows[block];
    sf_block inverse;
    pivot->is_queued = false;
    if (!invert(pivot, &inverse)) return block;
    if (pivot->degree > limit) continue;
    if (!can_afford(system, pivot->degree)) return SF_UNDECIDED;
    for (int k = eliminate(system, block, &inverse) - 1; k >= 0; k--) {
      const int next = far_end(&system->links[system->neighbours[k]], block);
      if (next >= end || system->rows[next].is_queued) continue;
      system->rows[next].is_queued = true;
      system->queue[(head + length++) % end] = next;
    }
  }
  return SF_NONE_FREE;
}

int sf_find_free_block(sf_normal_equations *system, int late) {
  int found = SF_NONE_FREE;
  for (int limit = 0, first = 0; found == SF_NONE_FREE; limit += 1 + limit / 8) {
    while (first < late && system->rows[first].is_gone) first++;
    if (first == late) return eliminate_up_to(system, system->count, INT_MAX);
    found = eliminate_up_to(system, late, limit);
  }
  return found;
}
