#include "output/tables/rows.h"

#include <math.h>

#include "output/digits.h"
#include "output/text.h"

sf_status sf_check_row(const char *name, double time, const double values[], int count, sf_error *error) {
  for (int i = 0; i < count; i++)
    if (!isfinite(values[i])) return sf_not_finite(name, time, error);
  return SF_OK;
}

void sf_write_row(FILE *stream, int number, double time, const double values[], int count) {
  fprintf(stream, "%d," SF_NUMBER_FORMAT, number, time);
  /* Adding 0 turns −0 into 0. */
  for (int i = 0; i < count; i++) {
    char text[1 + SF_DIGITS_SIZE] = ",";
    const char *end = sf_put_general(text + 1, values[i] + 0.0, SF_NUMBER_DIGITS, '\0');
    fwrite(text, 1, (size_t)(end - 1 - text), stream);
  }
  fputc('\n', stream);
}

sf_status sf_add_row(sf_file *file, const char *name, int number, double time, const double values[],
                     int count, sf_error *error) {
  SF_TRY(sf_check_row(name, time, values, count, error));
  sf_write_row(file->stream, number, time, values, count);
  return sf_file_flush(file, error);
}
