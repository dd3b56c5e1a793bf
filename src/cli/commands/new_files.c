#include "cli/commands/new_files.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "output/file.h"
#include "text/phrase.h"
#include "text/reading.h"

static bool has_its_text(sf_arena *arena, const sf_new_file *file) {
  struct stat about;
  const size_t length = strlen(file->text);
  if (stat(file->path, &about) != 0 || !S_ISREG(about.st_mode) || (size_t)about.st_size != length)
    return false;
  char *bytes = NULL;
  size_t size = 0;
  sf_error unreadable;
  return sf_read_bytes(arena, file->path, SF_NOWHERE, &bytes, &size, &unreadable) == SF_OK &&
         size == length && memcmp(bytes, file->text, size) == 0;
}

static sf_status check_place(sf_arena *arena, sf_new_file *file, sf_error *error) {
  struct stat about;
  const sf_place place = {file->path, 0};
  if (lstat(file->path, &about) != 0) return SF_OK;
  if (!file->may_be_shared)
    SF_RAISE(error, SF_BAD_INPUT, place, "this file exists, and is never replaced; choose another name");
  file->is_there = has_its_text(arena, file);
  if (file->is_there) return SF_OK;
  SF_RAISE(error, SF_BAD_INPUT, place,
           "the example needs a file of this name, and this one differs from it; move it away, or start "
           "the case in another folder");
}

static sf_status cannot_write(const sf_new_file *file, int cause, sf_error *error) {
  SF_RAISE(error, SF_SYSTEM, ((sf_place){file->path, 0}), "cannot write: %s; choose another folder",
           strerror(cause));
}

static sf_status make_folder(sf_arena *arena, const sf_new_file *file, sf_error *error) {
  const char *slash = strrchr(file->path, '/');
  if (!slash) return SF_OK;
  const char *folder = sf_format(arena, "%.*s", (int)(slash - file->path), file->path);
  if (!folder) SF_OUT_OF_MEMORY(error);
  return sf_folder_make(folder, error) == SF_OK ? SF_OK : cannot_write(file, errno, error);
}

static sf_status write_file(sf_arena *arena, const sf_new_file *file, sf_error *error) {
  SF_TRY(make_folder(arena, file, error));
  FILE *stream = fopen(file->path, "wbx"); /* x: not even one that has appeared since the check */
  if (!stream) return cannot_write(file, errno, error);
  const bool written = fputs(file->text, stream) >= 0;
  if (fclose(stream) == 0 && written) return SF_OK;
  const int cause = errno;
  (void)unlink(file->path);
  return cannot_write(file, cause, error);
}

static void take_back(const sf_new_file files[], int count) {
  for (int f = 0; f < count; f++)
    if (!files[f].is_there) (void)unlink(files[f].path);
}

sf_status sf_write_new_files(sf_arena *arena, sf_new_file files[], int count, sf_error *error) {
  for (int f = 0; f < count; f++) SF_TRY(check_place(arena, &files[f], error));
  for (int f = 0; f < count; f++) {
    const sf_status status = files[f].is_there ? SF_OK : write_file(arena, &files[f], error);
    if (status == SF_OK) continue;
    take_back(files, f);
    return status;
  }
  return SF_OK;
}
