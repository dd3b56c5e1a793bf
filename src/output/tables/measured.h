/* measured_curves.csv: the case's measured curves as they were read, so that the folder holds all that its
 * report needs. */
#ifndef SF_OUTPUT_TABLES_MEASURED_H
#define SF_OUTPUT_TABLES_MEASURED_H

#include "slipfem/case.h"

#define SF_MEASURED_TABLE "measured_curves.csv"

sf_status sf_measured_table_protect(const char *folder, const sf_case *input, sf_error *error);
/* For a case without such curves, removes an older run's table. */
sf_status sf_measured_table_write(const char *folder, const sf_case *input, sf_error *error);

#endif
