/* Numbers as printf writes them in the C locale, several times as fast, for the tables with a row for each
 * point. Each function adds the character `after`, and returns the end. */
#ifndef SF_OUTPUT_DIGITS_H
#define SF_OUTPUT_DIGITS_H

enum { SF_DIGITS_SIZE = 24 }; /* room for any one */

char *sf_put_integer(char *text, long value, char after);
/* %.*g, with 1 to 12 digits. */
char *sf_put_general(char *text, double value, int digits, char after);
/* %.*e and %.*f, with 1 to 8 decimals. The latter is for magnitudes below 1e4. */
char *sf_put_scientific(char *text, double value, int decimals, char after);
char *sf_put_fixed(char *text, double value, int decimals, char after);

#endif
