/* Paths, and making and locking a results folder. */
#define _DEFAULT_SOURCE // NOLINT: the C library's own switch, for flock
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "base/clock.h"
#include "output/file.h"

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

bool sf_folder_has(const char *folder, const char *name) {
  char path[SF_PATH_SIZE];
  sf_error ignored;
  return sf_path_join(path, folder, name, &ignored) == SF_OK && access(path, F_OK) == 0;
}
