/* A mesh with any arrays, as a VTK unstructured grid or image in compressed binary. */
#ifndef SF_OUTPUT_VTK_VTU_H
#define SF_OUTPUT_VTK_VTU_H

#include "base/comm.h"
#include "output/vtk/piece.h"

/* How each of these files starts, by which they are told from a user's own. */
#define SF_VTU_SIGNATURE "<?xml version=\"1.0\"?>\n<!-- Written by slipfem -->\n"

typedef struct {
  double time;
  int array_count;
  const sf_array *arrays;
} sf_frame;

/* What a piece adds to the stem of its frame's name, before its rank and extension. */
#define SF_PIECE_MARK "_piece_"
/* A piece is written under this name, with its rank, and then renamed. */
#define SF_PIECE_DRAFT ".slipfem-draft-"

/* Writes STEM.vtu; or, on several ranks, a piece from each and then STEM.pvtu. An image has .vti and .pvti.
 * Leaves nothing if a value is not finite or a piece cannot be written. Collective. */
sf_status sf_vtu_write(sf_comm *comm, const sf_piece *piece, const sf_frame *frame, const char *folder,
                       const char *stem, int threads, sf_error *error);

/* The same for one process and finite arrays on the cells, through a draft that no run uses. */
sf_status sf_vtu_write_cells(const sf_piece *piece, const sf_frame *frame, const char *folder,
                             const char *draft_name, const char *name, int threads, sf_error *error);

/* Waits until this rank's files of a frame are on the disk. */
sf_status sf_vtu_sync(const sf_comm *comm, const sf_piece *piece, const char *folder, const char *stem,
                      sf_error *error);

/* The extension that the frame in the folder has; NULL if it is gone, or one of its pieces is. */
const char *sf_vtu_find(const char *folder, const char *stem);

/* The one that sf_vtu_write gives it. */
const char *sf_vtu_extension(const sf_comm *comm, const sf_piece *piece);

/* Whether a frame, or one of its pieces, may have it. */
bool sf_is_frame_extension(const char *extension, bool of_piece);

#endif
