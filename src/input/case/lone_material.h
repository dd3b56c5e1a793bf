/* One material, given as YAML text rather than in a case file. */
#ifndef SF_INPUT_CASE_LONE_MATERIAL_H
#define SF_INPUT_CASE_LONE_MATERIAL_H

#include "slipfem/case.h"

/* The result is a case that has only this material, and its notices. Options that edit a case do not apply.
 * The caller destroys it whatever the outcome. */
sf_status sf_lone_material_read(const char *text, bool small_strain, double temperature,
                                const sf_case_options *options, sf_case **result, sf_error *error);

#endif
