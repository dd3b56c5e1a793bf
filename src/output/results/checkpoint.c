#include "output/results/checkpoint.h"

#include <errno.h>
#include <math.h>
#include <string.h>
#include <sys/stat.h>

#include "model/columns.h"
#include "model/part.h"
#include "output/results/fingerprint.h"
#include "output/tables/cycles.h"

#define START_OVER "start over with --overwrite in place of --resume"

enum { SIGNATURE_SIZE = sizeof SF_CHECKPOINT_SIGNATURE - 1 };

typedef struct {
  int version;
  bool concluded;
  sf_fingerprint fingerprint;
} heading;

typedef struct {
  const sf_model *model;
  const sf_extent *extent;
  const sf_increment *increment;
} contents;

static void archive_heading(sf_archive *archive, heading *head) {
  sf_archive_int(archive, &head->version);
  sf_archive_flag(archive, &head->concluded);
  sf_archive_int(archive, &head->fingerprint.step_count);
  for (int p = 0; p < SF_FINGERPRINT_PARTS; p++) sf_archive_long(archive, &head->fingerprint.parts[p]);
}

bool sf_asks_for_file(const sf_model *model, int index) {
  const sf_measurements *asked = &model->output.measurements;
  if (index == SF_LATTICE_FILE) return asked->reflection_count > 0;
  if (index == SF_ACTIVITY_FILE) return sf_has_average_column(model, SF_TWIN_FRACTION_COLUMN);
  if (index == SF_TOOLS_FILE) return model->tool_count > 0;
  if (index == SF_CYCLES_FILE) return asked->cycles != NULL;
  return index != SF_FATIGUE_FILE || asked->fatigue;
}

/* All but the frames' times, which need room first. */
static void archive_extent(sf_archive *archive, const sf_model *model, sf_extent *extent) {
  for (int f = 0; f < SF_GROWING_FILES; f++)
    if (sf_asks_for_file(model, f)) sf_archive_long(archive, &extent->lengths[f]);
  sf_archive_numbers(archive, &extent->latest.row, 1);
  sf_archive_numbers(archive, &extent->latest.frame, 1);
  sf_archive_numbers(archive, &extent->latest.orientation, 1);
  sf_archive_numbers(archive, &extent->latest.grain, 1);
  sf_archive_int(archive, &extent->frame_count);
}

static sf_status saving_status(const sf_archive *archive, sf_error *error) {
  if (archive->failed) SF_OUT_OF_MEMORY(error);
  return SF_OK;
}

/* Only the root rank has a stream. */
static sf_status write_contents(FILE *stream, const void *content, sf_error *error) {
  const contents *all = content;
  sf_archive archive = {.stream = stream};
  heading head = {SF_CHECKPOINT_VERSION, all->increment->concluded,
                  sf_fingerprint_of(all->model, all->increment->step + 1)};
  sf_extent extent = *all->extent;
  sf_archive_put(&archive, SF_CHECKPOINT_SIGNATURE, SIGNATURE_SIZE);
  archive_heading(&archive, &head);
  archive_extent(&archive, all->model, &extent);
  sf_archive_numbers(&archive, extent.frame_times, (size_t)extent.frame_count);
  sf_cycle_table_archive(extent.cycles, &archive);
  sf_analysis_save(all->increment, &archive);
  /* What a broken communicator has gathered must not replace the last checkpoint. */
  SF_TRY(sf_comm_agree(sf_comm_of(all->model), __func__, saving_status(&archive, error), error));
  if (!stream) return SF_OK;
  (void)fwrite(&archive.checksum, sizeof archive.checksum, 1, stream);
  if (fflush(stream) == 0 && sf_descriptor_sync(fileno(stream))) return SF_OK;
  return sf_file_failure(SF_CHECKPOINT_NAME, "write", error);
}

sf_status sf_checkpoint_write(const char *folder, const sf_model *model, const sf_extent *extent,
                              const sf_increment *increment, sf_error *error) {
  const contents all = {model, extent, increment};
  if (!sf_comm_is_root(sf_comm_of(model))) return write_contents(NULL, &all, error);
  return sf_file_replace(folder, SF_CHECKPOINT_NAME, write_contents, &all, error);
}

static bool is_whole(FILE *stream) {
  struct stat about;
  sf_archive sum = {0};
  uint32_t stated;
  char block[16384];
  if (fstat(fileno(stream), &about) != 0 || fseeko(stream, 0, SEEK_SET) != 0) return false;
  for (off_t left = about.st_size - (off_t)sizeof stated; left > 0; left -= (off_t)sizeof block) {
    const size_t size = left < (off_t)sizeof block ? (size_t)left : sizeof block;
    if (fread(block, 1, size, stream) != size) return false;
    sf_archive_put(&sum, block, size);
  }
  return fread(&stated, sizeof stated, 1, stream) == 1 && stated == sum.checksum;
}

static bool read_heading(sf_archive *archive, heading *head) {
  if (fseeko(archive->stream, SIGNATURE_SIZE, SEEK_SET) != 0) return false;
  archive_heading(archive, head);
  return !archive->failed;
}

static sf_status check(sf_archive *archive, sf_place place, const sf_model *model, sf_error *error) {
  heading head = {0};
  if ((sf_comm_is_root(sf_comm_of(model)) && !is_whole(archive->stream)) || !read_heading(archive, &head))
    SF_RAISE(error, SF_BAD_INPUT, place,
             "the checkpoint is damaged: its checksum does not match; " START_OVER);
  archive->version = head.version;
  if (head.version < 1 || head.version > SF_CHECKPOINT_VERSION)
    SF_RAISE(
        error, SF_BAD_INPUT, place,
        "the checkpoint has format version %d, not 1 to %d; use the slipfem that wrote it, or " START_OVER,
        head.version, SF_CHECKPOINT_VERSION);
  const char *change = sf_fingerprint_change(&head.fingerprint, model);
  if (change)
    SF_RAISE(
        error, SF_BAD_INPUT, place,
        "the case has changed since this checkpoint, in %s; undo that (case.yaml beside it is the case as "
        "it ran), or " START_OVER,
        change);
  return SF_OK;
}

static bool is_possible(const sf_extent *extent, FILE *stream) {
  struct stat about;
  if (fstat(fileno(stream), &about) != 0 || extent->frame_count > about.st_size / (off_t)sizeof(double))
    return false;
  for (int f = 0; f < SF_GROWING_FILES; f++)
    if (extent->lengths[f] < 0) return false;
  const sf_latest_times *latest = &extent->latest;
  return extent->frame_count >= 0 && latest->row < INFINITY && latest->frame < INFINITY &&
         latest->orientation < INFINITY && latest->grain < INFINITY;
}

sf_status sf_checkpoint_open(const char *folder, const sf_model *model, sf_arena *arena, sf_extent *extent,
                             sf_archive *archive, sf_error *error) {
  char path[SF_PATH_SIZE];
  SF_TRY(sf_path_join(path, folder, SF_CHECKPOINT_NAME, error));
  *archive = (sf_archive){.stream = fopen(path, "rb"), .reading = true};
  if (!archive->stream) return errno == ENOENT ? SF_OK : sf_file_failure(path, "read", error);
  SF_TRY(check(archive, (sf_place){path, 0}, model, error));
  archive_extent(archive, model, extent);
  if (!is_possible(extent, archive->stream))
    SF_RAISE(error, SF_BAD_INPUT, ((sf_place){path, 0}),
             "the checkpoint is damaged: no run leaves such results; " START_OVER);
  SF_NEW(arena, extent->frame_times, extent->frame_count, error);
  sf_archive_numbers(archive, extent->frame_times, (size_t)extent->frame_count);
  return SF_OK;
}

sf_status sf_checkpoint_protect(const char *folder, const sf_model *model, sf_error *error) {
  char path[SF_PATH_SIZE];
  SF_TRY(sf_path_join(path, folder, SF_CHECKPOINT_NAME, error));
  sf_archive archive = {.stream = fopen(path, "rb"), .reading = true};
  if (!archive.stream) return SF_OK;
  heading head = {0};
  const bool readable = read_heading(&archive, &head);
  (void)fclose(archive.stream);
  if (!readable || head.concluded || sf_fingerprint_change(&head.fingerprint, model)) return SF_OK;
  SF_RAISE(error, SF_BAD_INPUT, ((sf_place){path, 0}),
           "an interrupted run of this case left this checkpoint; go on from it with slipfem run --resume, "
           "or add --overwrite to start over");
}
