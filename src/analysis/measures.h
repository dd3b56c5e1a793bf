/* Stress, strain and rotation for a block of points at once. Symmetric tensors are six rows, in the order xx,
 * yy, zz, xy, yz, xz. */
#ifndef SF_ANALYSIS_MEASURES_H
#define SF_ANALYSIS_MEASURES_H

#include "base/per_isa.h"
#include "elements/total_lagrangian.h"

typedef struct {
  /* A seventh row gets the current volume. */
  void (*cauchy)(const sf_point_block *point, bool small_strain, double (*stress)[SF_LANES]);
  /* Adds ln V, or the infinitesimal strain, times the reference volume. */
  void (*add_strain)(const sf_point_block *point, bool small_strain, double (*sums)[SF_LANES]);
  /* Replaces the nine rows of F = R U by R. */
  void (*rotation)(double (*F)[SF_LANES]);
} sf_measures;

SF_DECLARE_PER_ISA(sf_measures, sf_measures);

#endif
