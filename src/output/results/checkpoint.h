/* checkpoint.bin: a signature line; as doubles the version, the model's fingerprint, the extent of the
 * results, any cycle under way, and the solver's state; and a CRC-32 of all that. */
#ifndef SF_OUTPUT_RESULTS_CHECKPOINT_H
#define SF_OUTPUT_RESULTS_CHECKPOINT_H

#include "output/file.h"
#include "slipfem/analysis.h"

#define SF_CHECKPOINT_NAME "checkpoint.bin"
#define SF_CHECKPOINT_SIGNATURE "slipfem checkpoint\n"

/* Version 1 lacks the drift of an automatic step, which then starts from none. */
enum { SF_CHECKPOINT_VERSION = 3 };

/* Every run has the first tables. Those of sf_measurements, twins and tools follow, and are in a checkpoint
 * only if the case asks for them, as its fingerprint tells. */
enum {
  SF_LATTICE_FILE = 6,
  SF_CYCLES_FILE,
  SF_FATIGUE_FILE,
  SF_ACTIVITY_FILE,
  SF_TOOLS_FILE,
  SF_GROWING_FILES
};

bool sf_asks_for_file(const sf_model *model, int index);

typedef struct {
  double row, frame, orientation, grain;
} sf_latest_times;

/* How far the results had got. */
typedef struct {
  long lengths[SF_GROWING_FILES];
  sf_latest_times latest;
  int frame_count;
  double *frame_times;
  struct sf_cycle_table *cycles; /* only for writing */
} sf_extent;

/* Collective. The file is the same on any number of ranks, and the root rank writes it. */
sf_status sf_checkpoint_write(const char *folder, const sf_model *model, const sf_extent *extent,
                              const sf_increment *increment, sf_error *error);

/* Checks the file and the model, and leaves `archive` after the extent. Its stream is NULL if there is
 * no checkpoint; otherwise the caller closes it, whatever the outcome. Every rank opens it for itself, and
 * only the root rank verifies the checksum. */
sf_status sf_checkpoint_open(const char *folder, const sf_model *model, sf_arena *arena, sf_extent *extent,
                             sf_archive *archive, sf_error *error);

/* Fails if the folder holds the checkpoint of an interrupted run of this model. */
sf_status sf_checkpoint_protect(const char *folder, const sf_model *model, sf_error *error);

#endif
