/* The samples form a k-d tree, down which the list of seeds is filtered (Kanungo et al., IEEE Trans. Pattern
 * Anal. Mach. Intell. 24, 881, 2002). The difference of two powers is linear in x, so a seed that loses to
 * another at one corner of a box loses in all of it. Box b has the halves 2b and 2b + 1. */
#include "model/microstructure/laguerre.h"

#include "model/microstructure/portable.h"

enum { LEAF = 32, IMAGES = 8 };

/* A seed, or its image in a neighbouring period. */
typedef struct sf_site {
  double x[3], weight;
  int cell;
} site;

typedef struct sf_sample_box {
  float low[3], high[3];
} box;

sf_status sf_laguerre_create(sf_arena *arena, int cell_count, int sample_count, sf_laguerre *diagram,
                             sf_error *error) {
  *diagram = (sf_laguerre){.cell_count = cell_count, .sample_count = sample_count};
  SF_NEW(arena, diagram->cells, cell_count, error);
  SF_NEW(arena, diagram->samples, sample_count, error);
  SF_NEW(arena, diagram->sites, (size_t)IMAGES * (size_t)cell_count, error);
  SF_NEW(arena, diagram->boxes, 4 * (sample_count / LEAF + 1), error);
  return SF_OK;
}

double sf_laguerre_wrap(const sf_laguerre *diagram, int axis, double x) {
  const double period = diagram->period[axis];
  return period > 0 ? x - period * floor(x / period) : x;
}

/* Hoare's selection: no sample before the middle one lies beyond it, and none after it short of it. */
static void halve(sf_sample samples[], int count, int axis) {
  for (int first = 0, last = count - 1; first < last;) {
    const float pivot = samples[count / 2].x[axis];
    int i = first, j = last;
    while (i <= j) {
      while (samples[i].x[axis] < pivot) i++;
      while (samples[j].x[axis] > pivot) j--;
      if (i > j) break;
      const sf_sample other = samples[i];
      samples[i++] = samples[j];
      samples[j--] = other;
    }
    if (j < count / 2) first = i;
    if (i > count / 2) last = j;
  }
}

static void arrange(box boxes[], int b, sf_sample samples[], int count) {
  box around = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
  for (int k = 0; k < count; k++)
    for (int i = 0; i < 3; i++) {
      around.low[i] = samples[k].x[i] < around.low[i] ? samples[k].x[i] : around.low[i];
      around.high[i] = samples[k].x[i] > around.high[i] ? samples[k].x[i] : around.high[i];
    }
  boxes[b] = around;
  if (count <= LEAF) return;
  int widest = 0;
  for (int i = 1; i < 3; i++)
    if (around.high[i] - around.low[i] > around.high[widest] - around.low[widest]) widest = i;
  halve(samples, count, widest);
  arrange(boxes, 2 * b, samples, count / 2);
  arrange(boxes, 2 * b + 1, samples + count / 2, count - count / 2);
}

void sf_laguerre_arrange(sf_laguerre *diagram) {
  arrange(diagram->boxes, 1, diagram->samples, diagram->sample_count);
}

static inline double power(const site *s, const double x[3]) {
  const double a = x[0] - s->x[0], b = x[1] - s->x[1], c = x[2] - s->x[2];
  return a * a + b * b + c * c - s->weight;
}

static inline int strongest(const site sites[], int count, const double x[3]) {
  int best = 0;
  double least = INFINITY;
  for (int s = 0; s < count; s++) {
    const double own = power(&sites[s], x);
    best = own < least ? s : best;
    least = own < least ? own : least;
  }
  return best;
}

/* Moves the sites that may win somewhere in the box to the front, and returns their number. */
static int filter(site sites[], int count, const box *around) {
  double centre[3], size[3];
  for (int i = 0; i < 3; i++) {
    centre[i] = ((double)around->low[i] + around->high[i]) / 2;
    size[i] = (double)around->high[i] - around->low[i];
  }
  const site best = sites[strongest(sites, count, centre)];
  const double least = power(&best, centre);
  int kept = 0;
  for (int s = 0; s < count; s++) {
    const site own = sites[s];
    const double most_gain = size[0] * fabs(own.x[0] - best.x[0]) + size[1] * fabs(own.x[1] - best.x[1]) +
                             size[2] * fabs(own.x[2] - best.x[2]);
    if (power(&own, centre) - least > most_gain) continue;
    sites[s] = sites[kept];
    sites[kept++] = own;
  }
  return kept;
}

static void assign_sample(const sf_laguerre *diagram, int site_count, sf_sample *sample) {
  const double x[3] = {sample->x[0], sample->x[1], sample->x[2]}, volume = sample->volume;
  const site *owner = &diagram->sites[strongest(diagram->sites, site_count, x)];
  sf_laguerre_cell *cell = &diagram->cells[sample->cell = owner->cell];
  cell->volume += volume;
  for (int i = 0; i < 3; i++) cell->moment[i] += volume * (x[i] - owner->x[i]);
  cell->inertia += volume * (power(owner, x) + owner->weight);
}

static void assign(const sf_laguerre *diagram, int site_count, int b, sf_sample samples[], int count) {
  site_count = filter(diagram->sites, site_count, &diagram->boxes[b]);
  if (count <= LEAF || site_count == 1) {
    for (int k = 0; k < count; k++) assign_sample(diagram, site_count, &samples[k]);
    return;
  }
  assign(diagram, site_count, 2 * b, samples, count / 2);
  assign(diagram, site_count, 2 * b + 1, samples + count / 2, count - count / 2);
}

void sf_laguerre_clear_sums(sf_laguerre *diagram) {
  for (sf_laguerre_cell *cell = diagram->cells; cell < diagram->cells + diagram->cell_count; cell++)
    *cell = (sf_laguerre_cell){.seed = {cell->seed[0], cell->seed[1], cell->seed[2]}, .weight = cell->weight};
}

/* Along each axis, only the image beyond the further side can be nearer to a sample than the seed itself. */
void sf_laguerre_assign(sf_laguerre *diagram) {
  int count = 0;
  for (int image = 0; image < (diagram->period[0] > 0 ? IMAGES : 1); image++)
    for (int c = 0; c < diagram->cell_count; c++) {
      site *s = &diagram->sites[count++];
      *s = (site){.weight = diagram->cells[c].weight, .cell = c};
      for (int i = 0; i < 3; i++) {
        const double x = diagram->cells[c].seed[i], period = diagram->period[i];
        s->x[i] = x + (image >> i & 1) * (x < period / 2 ? period : -period);
      }
    }
  assign(diagram, count, 1, diagram->samples, diagram->sample_count);
}
