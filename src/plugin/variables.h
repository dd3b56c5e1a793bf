/* The names that a plug-in gives to its state. */
#ifndef SF_PLUGIN_VARIABLES_H
#define SF_PLUGIN_VARIABLES_H

#include "plugin/table.h"

/* `table` has passed its own check. */
sf_status sf_check_plugin_variables(const slipfem_plugin_table *table,
                                    const slipfem_plugin_variable_table *names, const char *path,
                                    sf_error *error);

/* Fills in the zeroed `list` for one entry, with a default name for a state that has none. */
void sf_list_plugin_variables(const slipfem_plugin_variable_table *names, sf_kind kind,
                              const slipfem_plugin_about *entry, sf_variable list[SF_MAX_VARIABLES]);

#endif
