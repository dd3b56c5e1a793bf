#define _GNU_SOURCE // NOLINT: the C library's own switch, for syncfs
#include "output/file.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "base/clock.h"
#include "output/ownership.h"

sf_status sf_path_join(char path[SF_PATH_SIZE], const char *folder, const char *name, sf_error *error) {
  if (snprintf(path, SF_PATH_SIZE, "%s/%s", folder, name) < SF_PATH_SIZE) return SF_OK;
  errno = ENAMETOOLONG;
  return sf_file_failure(folder, "write there", error);
}

sf_status sf_file_failure(const char *path, const char *action, sf_error *error) {
  const int code = errno ? errno : EIO;
  const bool full = code == ENOSPC || code == EDQUOT || code == EFBIG;
  SF_RAISE(error, SF_SYSTEM, ((sf_place){path, 0}), "cannot %s: %s; %schoose another folder with --output",
           action, strerror(code), full ? "free some space, write fewer frames or " : "");
}

static bool make_one_folder(const char *path) {
  struct stat about;
  if (mkdir(path, 0777) == 0) return true;
  const int cause = errno == EEXIST ? ENOTDIR : errno;
  const bool exists = stat(path, &about) == 0 && S_ISDIR(about.st_mode);
  errno = cause;
  return exists;
}

sf_status sf_folder_make(const char *folder, sf_error *error) {
  char path[SF_PATH_SIZE];
  SF_TRY(sf_path_join(path, folder, "", error));
  for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
    *slash = '\0';
    if (!make_one_folder(path)) return sf_file_failure(path, "make this folder", error);
    *slash = '/';
  }
  return SF_OK;
}

static bool is_held_throughout(int lock, double seconds) {
  for (const double end = sf_seconds() + seconds;
       flock(lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;) {
    if (sf_seconds() >= end) return true;
    (void)nanosleep(&(struct timespec){.tv_nsec = 20000000}, NULL);
  }
  return false;
}

/* The lock is the kernel's, on the folder itself, so a killed run leaves none behind. A file system without
 * such locks is used unguarded. */
sf_status sf_folder_lock_within(const char *folder, double seconds, int *lock, sf_error *error) {
  *lock = -1;
  SF_TRY(sf_folder_make(folder, error));
  if (access(folder, W_OK) != 0) return sf_file_failure(folder, "write in this folder", error);
  *lock = open(folder, O_RDONLY | O_CLOEXEC);
  if (*lock < 0) return sf_file_failure(folder, "read this folder", error);
  if (!is_held_throughout(*lock, seconds)) return SF_OK;
  sf_folder_release(*lock);
  *lock = -1;
  SF_RAISE(error, SF_BAD_INPUT, ((sf_place){folder, 0}),
           "another run is using this folder; wait for it to end, or choose another folder with --output");
}

sf_status sf_folder_lock(const char *folder, int *lock, sf_error *error) {
  return sf_folder_lock_within(folder, 0.5, lock, error);
}

void sf_folder_release(int lock) {
  if (lock >= 0) (void)close(lock);
}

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
  SF_TRY(sf_file_spare(folder, name, error));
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
  return sf_descriptor_sync(fileno(file->stream)) ? SF_OK : sf_file_failure(file->path, "write", error);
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
  const sf_status status = writer(stream, content, error);
  const bool refused = ferror(stream) != 0;
  return fclose(stream) != 0 || refused ? sf_file_failure(path, "write", error) : status;
}

sf_status sf_file_replace_through(const char *draft_name, const char *folder, const char *name,
                                  sf_file_writer *writer, const void *content, sf_error *error) {
  char path[SF_PATH_SIZE], draft[SF_PATH_SIZE];
  SF_TRY(sf_path_join(path, folder, name, error));
  SF_TRY(sf_path_join(draft, folder, draft_name, error));
  SF_TRY(sf_file_spare(folder, name, error));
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
