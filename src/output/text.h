/* Text and numbers in the tables. A user's words stay words, whatever they hold. */
#ifndef SF_OUTPUT_TEXT_H
#define SF_OUTPUT_TEXT_H

#include <stdio.h>

#include "slipfem/error.h"

/* How every table writes a number. */
#define SF_NUMBER_FORMAT "%.12g"
enum { SF_NUMBER_DIGITS = 12 };

/* One field: `text` followed by `suffix`, which needs no quoting itself. */
void sf_csv_text(FILE *stream, const char *text, const char *suffix);

/* Takes out the apostrophes that sf_csv_text put before what a spreadsheet would take for a formula. */
void sf_csv_unguard(char *field);

/* Raises SF_FAILED: `what` holds NaN or an infinity, which no result may. */
sf_status sf_not_finite(const char *what, double time, sf_error *error);

#endif
