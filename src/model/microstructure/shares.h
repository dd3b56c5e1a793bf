/* Shares the elements out among the regions. A region that picks the grains of an earlier one can only be
 * served once those are made, so the shares are taken in the order of the regions. */
#ifndef SF_MODEL_MICROSTRUCTURE_SHARES_H
#define SF_MODEL_MICROSTRUCTURE_SHARES_H

#include "model/builder.h"

typedef struct {
  sf_builder *builder;
  int *region_of;    /* each element; NULL if there is one region, with all of an implicit mesh */
  int *first, *next; /* a chain of elements for each region, ending with -1 */
  sf_index pickers;  /* by grain number: the last region that picks it */
  sf_index known;    /* those of these numbers that have turned up */
} sf_shares;

sf_status sf_share_elements(sf_builder *builder, sf_shares *shares);
/* The elements that a region is left with. Those before it must have offered their grains. */
sf_status sf_take_share(sf_shares *shares, int region, sf_set *elements);
/* Hands the elements of picked grains on to later regions. Each element's grain is the index of its seed. */
void sf_offer_grains(sf_shares *shares, int region, const sf_set *elements, const sf_seed seeds[], int count);

#endif
