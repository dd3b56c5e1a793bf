#include <stdarg.h>
#include <stdio.h>
#include <sys/stat.h>

#include "tests/support/support.h"

void *sf_test_allocate(size_t count, size_t size) {
  void *memory = sf_arena_allocate(sf_test_arena(), count, size);
  if (!memory) ck_abort_msg("out of memory");
  return memory;
}

char *sf_test_format(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
  va_end(arguments);
  char *text = sf_test_allocate(size, 1);
  va_start(arguments, format);
  vsnprintf(text, size, format, arguments);
  va_end(arguments);
  return text;
}

const char *sf_test_path(const char *folder, const char *name) {
  return sf_test_format("%s/%s", folder, name);
}

const char *sf_test_write(const char *folder, const char *name, const char *text) {
  const char *path = sf_test_path(folder, name);
  FILE *file = fopen(path, "w");
  ck_assert_msg(file, "cannot create %s", path);
  const bool written = fputs(text, file) >= 0;
  ck_assert_msg(fclose(file) == 0 && written, "cannot write %s", path);
  return path;
}

char *sf_test_read(const char *path) {
  struct stat status;
  FILE *file = fopen(path, "rb");
  ck_assert_msg(file && fstat(fileno(file), &status) == 0, "cannot open %s", path);
  const size_t size = (size_t)status.st_size;
  char *text = sf_test_allocate(size + 1, 1);
  const bool complete = fread(text, 1, size, file) == size;
  fclose(file);
  ck_assert_msg(complete, "cannot read %s", path);
  return text;
}

bool sf_test_exists(const char *path) {
  struct stat status;
  return stat(path, &status) == 0;
}
