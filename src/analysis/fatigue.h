/* Indicators of fatigue for each crystal: a grain, or a member of an aggregate. The Fatemi-Socie parameter
 * (Fatigue Fract. Eng. Mater. Struct. 11, 1988) is taken on the slip systems, from means over the crystal. */
#ifndef SF_ANALYSIS_FATIGUE_H
#define SF_ANALYSIS_FATIGUE_H

#include "analysis/cycles.h"

/* The quantities to follow for one crystal. */
size_t sf_fatigue_quantities(const sf_material *material);

/* Adds an element's integrals for each of its members, one after the other. Once all are added, they are
 * turned into means. */
void sf_fatigue_add(const sf_body *body, int element, double sums[]);
void sf_fatigue_divide(const sf_material *material, double sums[]);

typedef struct {
  double fatemi_socie;
  int system;                           /* that has it, from 1; 0 if the crystal has not slipped */
  double slip_amplitude, normal_stress; /* of that system */
  double slip, dissipation;             /* accumulated in the cycle */
  double volume;
} sf_fatigue;

/* For the crystal whose quantities start at `first`. */
sf_fatigue sf_fatigue_of(const sf_material *material, double normal_weight, const sf_cycle *cycle,
                         size_t first);

#endif
