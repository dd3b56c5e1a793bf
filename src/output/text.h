/* Text and numbers in CSV and JSON. A user's words stay words, whatever they hold. */
#ifndef SF_OUTPUT_TEXT_H
#define SF_OUTPUT_TEXT_H

#include <stdio.h>

#include "slipfem/error.h"

/* How every table writes a number. */
#define SF_NUMBER_FORMAT "%.12g"

/* One field: `text` followed by `suffix`, which needs no quoting itself. */
void sf_csv_text(FILE *stream, const char *text, const char *suffix);

/* Takes out the apostrophes that sf_csv_text put before what a spreadsheet would take for a formula. */
void sf_csv_unguard(char *field);

/* The number of bytes in the UTF-8 character at `text`, or 0 if there is none. */
int sf_character_length(const unsigned char *text);

/* With its quotes. Bytes that are not UTF-8 become U+FFFD. */
void sf_json_text(FILE *stream, const char *text);

/* Raises SF_FAILED: `what` holds NaN or an infinity, which no result may. */
sf_status sf_not_finite(const char *what, double time, sf_error *error);

#endif
