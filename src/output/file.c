#define _GNU_SOURCE // NOLINT: the C library's own switch, for syncfs
#include "output/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "output/ownership.h"

enum { BUFFER_SIZE = 1 << 18 }; /* stdio's own would make a system call for each page */

sf_status sf_file_reopen(sf_file *file, const char *folder, const char *name, off_t length, sf_error *error) {
  SF_TRY(sf_path_join(file->path, folder, name, error));
  file->flushed = length;
  file->stream = fopen(file->path, "r+b");
  if (file->stream && ftruncate(fileno(file->stream), length) == 0 &&
      fseeko(file->stream, length, SEEK_SET) == 0)
    return SF_OK;
  return sf_file_failure(file->path, "write", error);
}

sf_status sf_file_create(sf_file *file, const char *folder, const char *name, sf_error *error) {
  SF_TRY(sf_path_join(file->path, folder, name, error));
  SF_TRY(sf_file_protect(folder, name, error));
  file->flushed = 0;
  file->stream = fopen(file->path, "wb");
  return file->stream ? SF_OK : sf_file_failure(file->path, "write", error);
}

void sf_file_abandon(sf_file *file) {
  if (file->stream) (void)fclose(file->stream);
  file->stream = NULL;
}

sf_status sf_file_flush(sf_file *file, sf_error *error) {
  if (fflush(file->stream) == 0 && !ferror(file->stream)) {
    file->flushed = ftello(file->stream);
    return SF_OK;
  }
  const int cause = errno;
  sf_file_abandon(file);
  const bool cut_back = truncate(file->path, file->flushed) == 0;
  errno = cause;
  return sf_file_failure(file->path, cut_back ? "write" : "write, and may have left half a row", error);
}

/* Some file systems cannot sync, or not a folder. */
bool sf_descriptor_sync(int descriptor) {
  return fsync(descriptor) == 0 || errno == EINVAL || errno == ENOTSUP;
}

sf_status sf_file_sync(sf_file *file, sf_error *error) {
  return !file->stream || sf_descriptor_sync(fileno(file->stream))
             ? SF_OK
             : sf_file_failure(file->path, "write", error);
}

sf_status sf_path_sync(const char *folder, const char *name, sf_error *error) {
  char path[SF_PATH_SIZE];
  SF_TRY(sf_path_join(path, folder, name, error));
  const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return errno == ENOENT ? SF_OK : sf_file_failure(path, "read", error);
  const sf_status status = sf_descriptor_sync(descriptor) ? SF_OK : sf_file_failure(path, "write", error);
  (void)close(descriptor);
  return status;
}

bool sf_file_system_sync(const char *folder) {
  const int descriptor = open(folder, O_RDONLY | O_CLOEXEC);
  const bool synced = descriptor >= 0 && syncfs(descriptor) == 0;
  if (descriptor >= 0) (void)close(descriptor);
  return synced;
}

sf_status sf_file_close(sf_file *file, sf_error *error) {
  if (!file->stream) return SF_OK;
  SF_TRY(sf_file_flush(file, error));
  const bool closed = fclose(file->stream) == 0;
  file->stream = NULL;
  return closed ? SF_OK : sf_file_failure(file->path, "write", error);
}

static sf_status write_draft(const char *draft, const char *path, sf_file_writer *writer, const void *content,
                             sf_error *error) {
  FILE *stream = fopen(draft, "wb");
  if (!stream) return sf_file_failure(path, "write", error);
  char *buffer = malloc(BUFFER_SIZE);
  if (buffer) (void)setvbuf(stream, buffer, _IOFBF, BUFFER_SIZE);
  sf_status status = writer(stream, content, error);
  const bool refused = ferror(stream) != 0;
  if (fclose(stream) != 0 || refused) status = sf_file_failure(path, "write", error);
  free(buffer);
  return status;
}

sf_status sf_file_replace_through(const char *draft_name, const char *folder, const char *name,
                                  sf_file_writer *writer, const void *content, sf_error *error) {
  char path[SF_PATH_SIZE], draft[SF_PATH_SIZE];
  SF_TRY(sf_path_join(path, folder, name, error));
  SF_TRY(sf_path_join(draft, folder, draft_name, error));
  SF_TRY(sf_file_protect(folder, name, error));
  sf_status status = write_draft(draft, path, writer, content, error);
  if (status == SF_OK && rename(draft, path) != 0) status = sf_file_failure(path, "write", error);
  if (status != SF_OK) (void)unlink(draft);
  return status;
}

sf_status sf_file_replace(const char *folder, const char *name, sf_file_writer *writer, const void *content,
                          sf_error *error) {
  return sf_file_replace_through(".slipfem-draft", folder, name, writer, content, error);
}

sf_status sf_file_discard(const char *folder, const char *name, sf_error *error) {
  char path[SF_PATH_SIZE];
  SF_TRY(sf_path_join(path, folder, name, error));
  if (!sf_file_is_ours(folder, name) || unlink(path) == 0) return SF_OK;
  return sf_file_failure(path, "remove this file of an older run", error);
}
