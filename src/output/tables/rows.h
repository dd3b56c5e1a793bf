/* The rows of numbers that a table gains during a run. */
#ifndef SF_OUTPUT_TABLES_ROWS_H
#define SF_OUTPUT_TABLES_ROWS_H

#include "output/file.h"

/* Raises SF_FAILED for NaN or an infinity, naming the table. */
sf_status sf_check_row(const char *name, double time, const double values[], int count, sf_error *error);

/* The number of an increment or cycle, the time, and the values. */
void sf_write_row(FILE *stream, int number, double time, const double values[], int count);

/* Checks, writes and flushes. */
sf_status sf_add_row(sf_file *file, const char *name, int number, double time, const double values[],
                     int count, sf_error *error);

#endif
