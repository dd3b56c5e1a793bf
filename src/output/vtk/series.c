#include "output/vtk/series.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "output/ownership.h"
#include "output/text.h"

#define FRAME_PREFIX "frame_"
#define FRAME_STEM FRAME_PREFIX "%05d"
#define DIGITS "0123456789"

enum { NAME_SIZE = 64 };

static sf_status write_index(FILE *stream, const void *content, sf_error *error) {
  (void)error;
  const sf_series *series = content;
  fputs(SF_VTU_SIGNATURE "<VTKFile type=\"Collection\" version=\"0.1\">\n<Collection>\n", stream);
  for (int f = 0; f < series->frame_count; f++) {
    const char *extension =
        f < series->kept_count ? series->kept_extensions[f] : sf_vtu_extension(series->comm, &series->piece);
    if (extension)
      fprintf(stream, "  <DataSet timestep=\"" SF_NUMBER_FORMAT "\" file=\"%s/" FRAME_STEM "%s\"/>\n",
              series->times[f], series->name, f, extension);
  }
  fputs("</Collection>\n</VTKFile>\n", stream);
  return SF_OK;
}

static sf_status replace_index(sf_series *series, sf_error *error) {
  char name[NAME_SIZE];
  (void)snprintf(name, sizeof name, "%s.pvd", series->name);
  SF_TRY(sf_file_replace(series->folder, name, write_index, series, error));
  series->listed_count = series->frame_count;
  series->listed_at = sf_seconds();
  return SF_OK;
}

/* Only replacing the index whole keeps it valid for a reader, and doing that for each frame would take
 * quadratic time. So a long one waits about fifty times as long as it takes to write. */
static bool is_index_due(const sf_series *series) {
  return series->frame_count <= 100 || sf_seconds() - series->listed_at > 2e-5 * series->frame_count;
}

/* What follows `prefix` and at least so many digits, or NULL if `name` does not start with those. */
static const char *past_number(const char *name, const char *prefix, size_t fewest_digits) {
  if (strncmp(name, prefix, strlen(prefix)) != 0) return NULL;
  name += strlen(prefix);
  const size_t digits = strspn(name, DIGITS);
  return digits >= fewest_digits ? name + digits : NULL;
}

/* A piece counts too. */
static bool is_frame_name(const char *name) {
  const char *rest = past_number(name, FRAME_PREFIX, 5);
  if (!rest) return false;
  const char *past_piece = past_number(rest, SF_PIECE_MARK, 1);
  return sf_is_frame_extension(past_piece ? past_piece : rest, past_piece != NULL);
}

typedef sf_status file_action(const char *folder, const char *name, sf_error *error);

/* Both name and content must be ours for a frame to go: a renamed copy is the user's. */
static sf_status for_frames_from(int first, const char *folder, file_action *action, sf_error *error) {
  DIR *listing = opendir(folder);
  if (!listing)
    return errno == ENOENT || errno == ENOTDIR ? SF_OK : sf_file_failure(folder, "read this folder", error);
  sf_status status = SF_OK;
  for (const struct dirent *entry = readdir(listing); entry && status == SF_OK; entry = readdir(listing))
    if (is_frame_name(entry->d_name) && strtol(entry->d_name + strlen(FRAME_PREFIX), NULL, 10) >= first)
      status = action(folder, entry->d_name, error);
  (void)closedir(listing);
  return status;
}

sf_status sf_series_protect(const char *folder, const char *name, sf_error *error) {
  char index[NAME_SIZE], frame_folder[SF_PATH_SIZE];
  (void)snprintf(index, sizeof index, "%s.pvd", name);
  SF_TRY(sf_file_protect(folder, index, error));
  SF_TRY(sf_path_join(frame_folder, folder, name, error));
  return for_frames_from(0, frame_folder, sf_file_protect, error);
}

sf_status sf_series_discard(const char *folder, const char *name, sf_error *error) {
  char index[NAME_SIZE], frame_folder[SF_PATH_SIZE];
  (void)snprintf(index, sizeof index, "%s.pvd", name);
  if (!sf_file_is_ours(folder, index)) return SF_OK;
  SF_TRY(sf_path_join(frame_folder, folder, name, error));
  SF_TRY(for_frames_from(0, frame_folder, sf_file_discard, error));
  (void)rmdir(frame_folder);
  return sf_file_discard(folder, index, error);
}

static sf_status find_kept_frames(sf_series *series, sf_error *error) {
  SF_NEW(series->arena, series->kept_extensions, series->kept_count, error);
  for (int f = 0; f < series->kept_count; f++) {
    char stem[NAME_SIZE];
    (void)snprintf(stem, sizeof stem, FRAME_STEM, f);
    series->kept_extensions[f] = sf_vtu_find(series->frame_folder, stem);
  }
  return SF_OK;
}

/* A killed run may leave one for each of its ranks, which a run on fewer would never reuse. */
static void remove_drafts(const char *folder) {
  DIR *listing = opendir(folder);
  if (!listing) return;
  for (const struct dirent *entry = readdir(listing); entry; entry = readdir(listing)) {
    const char *rest = past_number(entry->d_name, SF_PIECE_DRAFT, 1);
    if (rest && !*rest) (void)unlinkat(dirfd(listing), entry->d_name, 0);
  }
  (void)closedir(listing);
}

static sf_status prepare_folder(sf_series *series, sf_error *error) {
  SF_TRY(sf_folder_make(series->frame_folder, error));
  SF_TRY(find_kept_frames(series, error));
  SF_TRY(replace_index(series, error));
  remove_drafts(series->frame_folder);
  return for_frames_from(series->kept_count, series->frame_folder, sf_file_discard, error);
}

sf_status sf_series_open(sf_series *series, sf_arena *arena, const char *folder, const char *name,
                         const sf_mesh *mesh, const sf_grid *grid, int threads, sf_error *error) {
  return sf_series_reopen(series, NULL, arena, folder, name, mesh, grid, threads, 0, NULL, error);
}

sf_status sf_series_reopen(sf_series *series, sf_comm *comm, sf_arena *arena, const char *folder,
                           const char *name, const sf_mesh *mesh, const sf_grid *grid, int threads, int count,
                           double *times, sf_error *error) {
  *series = (sf_series){.arena = arena, .comm = comm, .folder = folder, .name = name, .threads = threads};
  series->frame_count = series->capacity = series->kept_count = series->synced_count = count;
  series->times = times;
  SF_TRY(sf_path_join(series->frame_folder, folder, name, error));
  if (sf_comm_is_root(comm)) SF_TRY(prepare_folder(series, error));
  return sf_piece_build(&series->piece, comm, arena, mesh, grid, threads, error);
}

static sf_status make_room(sf_series *series, sf_error *error) {
  if (series->frame_count < series->capacity) return SF_OK;
  const int capacity = 2 * series->capacity + 32;
  double *times = sf_arena_resize(series->arena, series->times, (size_t)capacity, sizeof *times);
  if (!times) SF_OUT_OF_MEMORY(error);
  series->times = times;
  series->capacity = capacity;
  return SF_OK;
}

sf_status sf_series_add(sf_series *series, const sf_frame *frame, sf_error *error) {
  char stem[NAME_SIZE];
  (void)snprintf(stem, sizeof stem, FRAME_STEM, series->frame_count);
  SF_TRY(make_room(series, error));
  SF_TRY(
      sf_vtu_write(series->comm, &series->piece, frame, series->frame_folder, stem, series->threads, error));
  series->times[series->frame_count++] = frame->time;
  return sf_comm_is_root(series->comm) && is_index_due(series) ? replace_index(series, error) : SF_OK;
}

sf_status sf_series_finish(sf_series *series, sf_error *error) {
  return series->listed_count < series->frame_count ? replace_index(series, error) : SF_OK;
}

sf_status sf_series_sync(sf_series *series, sf_error *error) {
  /* Each file costs a wait for the disk, so many are better synced at once. */
  if (series->frame_count - series->synced_count > 100 && sf_file_system_sync(series->frame_folder))
    series->synced_count = series->frame_count;
  if (series->synced_count == series->frame_count) return SF_OK;
  for (; series->synced_count < series->frame_count; series->synced_count++) {
    char stem[NAME_SIZE];
    (void)snprintf(stem, sizeof stem, FRAME_STEM, series->synced_count);
    SF_TRY(sf_vtu_sync(series->comm, &series->piece, series->frame_folder, stem, error));
  }
  return sf_path_sync(series->frame_folder, ".", error);
}
