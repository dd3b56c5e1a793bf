/* Files whose every write is checked. A stream remembers a failed write, so writers use stdio freely and the
 * check is made where the file is flushed or closed. Nothing here replaces or removes a user's file. */
#ifndef SF_OUTPUT_FILE_H
#define SF_OUTPUT_FILE_H

#include <stdbool.h>
#include <stdio.h>
#include <sys/types.h>

#include "slipfem/error.h"

enum { SF_PATH_SIZE = 4096 };

/* A zeroed file is closed. */
typedef struct {
  FILE *stream;
  char path[SF_PATH_SIZE];
  off_t flushed; /* the length at the last flush that succeeded */
} sf_file;

sf_status sf_path_join(char path[SF_PATH_SIZE], const char *folder, const char *name, sf_error *error);

bool sf_folder_has(const char *folder, const char *name);
/* Makes the folder and its parents, unless they exist. */
sf_status sf_folder_make(const char *folder, sf_error *error);

/* Makes the folder, checks that it can be written, and keeps other runs out of it, until `lock` is released
 * or the process ends. A killed run keeps its lock until its memory is freed, so this waits a moment. */
sf_status sf_folder_lock(const char *folder, int *lock, sf_error *error);
sf_status sf_folder_lock_within(const char *folder, double seconds, int *lock, sf_error *error);
/* Safe on -1, which a failure leaves. */
void sf_folder_release(int lock);

/* Raises SF_SYSTEM for errno: "path: cannot <action>: <reason>; <remedy>". */
sf_status sf_file_failure(const char *path, const char *action, sf_error *error);

sf_status sf_file_create(sf_file *file, const char *folder, const char *name, sf_error *error);
/* Opens a file to go on after its first `length` bytes, and drops the rest. */
sf_status sf_file_reopen(sf_file *file, const char *folder, const char *name, off_t length, sf_error *error);
/* On failure the file is closed and cut back to its last flush, so that it ends with a whole row. */
sf_status sf_file_flush(sf_file *file, sf_error *error);
/* These wait until what was flushed is on the disk. The file may be closed, and the path a folder's, or gone.
 */
sf_status sf_file_sync(sf_file *file, sf_error *error);
sf_status sf_path_sync(const char *folder, const char *name, sf_error *error);
bool sf_descriptor_sync(int descriptor);
bool sf_file_system_sync(const char *folder);
/* Both are safe on a closed file. */
sf_status sf_file_close(sf_file *file, sf_error *error);
void sf_file_abandon(sf_file *file);

typedef sf_status sf_file_writer(FILE *stream, const void *content, sf_error *error);

/* Writes a whole file under another name and renames it: a reader finds the old file or the new one. */
sf_status sf_file_replace(const char *folder, const char *name, sf_file_writer *writer, const void *content,
                          sf_error *error);

/* The same under a draft name of its own, for a file that another process may write during a run. */
sf_status sf_file_replace_through(const char *draft_name, const char *folder, const char *name,
                                  sf_file_writer *writer, const void *content, sf_error *error);

/* Removes the file, if it is there and slipfem wrote it. */
sf_status sf_file_discard(const char *folder, const char *name, sf_error *error);

#endif
