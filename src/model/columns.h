/* The names of the columns of average.csv and reactions.csv, after the increment and the time. */
#ifndef SF_MODEL_COLUMNS_H
#define SF_MODEL_COLUMNS_H

enum { SF_AVERAGE_COLUMNS = 26, SF_PROBE_COLUMNS = 7, SF_MOMENT_COLUMNS = 3 };

extern const char *const sf_average_names[SF_AVERAGE_COLUMNS];
extern const char *const sf_probe_suffixes[SF_PROBE_COLUMNS + SF_MOMENT_COLUMNS];

#endif
