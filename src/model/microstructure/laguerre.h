/* The Laguerre cell of each of many points: that of the seed with the least power, |x - seed|² - weight. */
#ifndef SF_MODEL_MICROSTRUCTURE_LAGUERRE_H
#define SF_MODEL_MICROSTRUCTURE_LAGUERRE_H

#include "slipfem/arena.h"

typedef struct {
  float x[3], volume;
  int element, cell;
} sf_sample;

typedef struct {
  double seed[3], weight;
  double volume, moment[3], inertia; /* sums over its samples, about the seed */
} sf_laguerre_cell;

typedef struct {
  int cell_count, sample_count;
  sf_laguerre_cell *cells;
  sf_sample *samples;
  double period[3]; /* 0 unless it is periodic; then seeds and samples lie between 0 and this */
  struct sf_site *sites;
  struct sf_sample_box *boxes;
} sf_laguerre;

/* With room for so many samples. */
sf_status sf_laguerre_create(sf_arena *arena, int cell_count, int sample_count, sf_laguerre *diagram,
                             sf_error *error);
/* Puts new samples in the order that the search needs. */
void sf_laguerre_arrange(sf_laguerre *diagram);
void sf_laguerre_clear_sums(sf_laguerre *diagram);
/* Gives each sample its cell, and adds it to that cell's sums. */
void sf_laguerre_assign(sf_laguerre *diagram);

/* Into the period. */
double sf_laguerre_wrap(const sf_laguerre *diagram, int axis, double x);

#endif
