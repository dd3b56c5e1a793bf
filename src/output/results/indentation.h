/* indentation.csv and pile_up.csv, for the tools that are indenters. For the root rank. */
#ifndef SF_OUTPUT_RESULTS_INDENTATION_H
#define SF_OUTPUT_RESULTS_INDENTATION_H

#include "output/tables/history.h"

sf_status sf_indentation_tables_protect(const char *folder, sf_error *error);
sf_status sf_indentation_tables_remove(const char *folder, sf_error *error);

/* The curves come from tools.csv, which has those from before a resume too. */
sf_status sf_indentation_tables_write(const char *folder, const sf_tables *tables,
                                      const sf_increment *increment, sf_error *error);

#endif
