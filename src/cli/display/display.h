/* What the commands print, and quantities as people read them. */
#ifndef SF_CLI_DISPLAY_DISPLAY_H
#define SF_CLI_DISPLAY_DISPLAY_H

#include "slipfem/comparison.h"
#include "text/phrase.h"

/* "0.42 s", "35 s", "4 min 10 s" or "2 h 5 min". */
sf_phrase sf_duration_phrase(double seconds);
/* "12 MB" or "3.4 GB". */
sf_phrase sf_memory_phrase(double bytes);
/* "1 node" or "8 nodes". */
sf_phrase sf_count_phrase(long count, const char *noun);

/* slipfem check: a valid case's sizes, materials, sets and orientations. */
void sf_print_description(const sf_model *model);
/* The sizes, fractions and Kearns factors of a polycrystal; nothing for a single crystal. */
sf_status sf_print_microstructure(const sf_model *model, sf_error *error);
/* check --tangent: checks every material, and prints a line for each check unless `quiet`. SF_FAILED if any
 * fails. */
sf_status sf_examine_materials(const sf_model *model, bool quiet, sf_error *error);
/* slipfem compare: the rows of comparison.csv that are more than noise, and what each model cost. */
void sf_print_differences(const sf_side sides[SF_SIDES], const sf_outcome outcomes[SF_SIDES],
                          const sf_differences *differences);

#endif
