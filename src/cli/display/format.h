/* Quantities as people read them. */
#ifndef SF_CLI_DISPLAY_FORMAT_H
#define SF_CLI_DISPLAY_FORMAT_H

#include "text/phrase.h"

/* "0.42 s", "35 s", "4 min 10 s" or "2 h 5 min". */
sf_phrase sf_duration_phrase(double seconds);
/* "12 MB" or "3.4 GB". */
sf_phrase sf_memory_phrase(double bytes);
/* "1 node" or "8 nodes". */
sf_phrase sf_count_phrase(long count, const char *noun);

#endif
