#include "slipfem/archive.h"

#include <math.h>
#include <zlib.h>

void sf_archive_put(sf_archive *archive, const void *bytes, size_t size) {
  if (size == 0) return;
  archive->checksum = (uint32_t)crc32_z(archive->checksum, bytes, size);
  if (archive->stream) (void)fwrite(bytes, 1, size, archive->stream);
}

void sf_archive_numbers(sf_archive *archive, double *numbers, size_t count) {
  if (archive->reading)
    archive->failed |= fread(numbers, sizeof *numbers, count, archive->stream) != count;
  else
    sf_archive_put(archive, numbers, count * sizeof *numbers);
}

void sf_archive_long(sf_archive *archive, long *value) {
  double number = (double)*value;
  sf_archive_numbers(archive, &number, 1);
  *value = fabs(number) < 1e18 ? (long)number : -1;
}

void sf_archive_int(sf_archive *archive, int *value) {
  long wide = *value;
  sf_archive_long(archive, &wide);
  *value = (int)wide;
}

void sf_archive_flag(sf_archive *archive, bool *value) {
  long wide = *value;
  sf_archive_long(archive, &wide);
  *value = wide != 0;
}
