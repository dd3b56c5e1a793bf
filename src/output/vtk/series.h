/* A ParaView time series: NAME.pvd, which lists the frames NAME/frame_00000.vtu and so on. On several ranks
 * those are in pieces, and only the root rank looks after the folder. */
#ifndef SF_OUTPUT_VTK_SERIES_H
#define SF_OUTPUT_VTK_SERIES_H

#include "output/file.h"
#include "output/vtk/vtu.h"

typedef struct {
  sf_arena *arena;
  sf_comm *comm;
  const char *folder, *name;
  char frame_folder[SF_PATH_SIZE];
  int threads;
  sf_piece piece;
  int frame_count, capacity;
  double *times;
  int listed_count, synced_count; /* of the frames that are in the index, and on the disk for certain */
  double listed_at;               /* the clock */
  int kept_count;                 /* of the frames from before a resume */
  const char **kept_extensions;   /* NULL for one that the user has removed, perhaps to free a full disk */
} sf_series;

/* Fails if the series could replace a file of the user's. */
sf_status sf_series_protect(const char *folder, const char *name, sf_error *error);

/* Removes a series that slipfem wrote, and its folder if nothing else is in that. */
sf_status sf_series_discard(const char *folder, const char *name, sf_error *error);

/* Starts an empty series, and removes the frames of an older one. `name` is a short, plain word; it, `folder`
 * and `arena` must outlive the series. `grid` is as in sf_piece_build. */
sf_status sf_series_open(sf_series *series, sf_arena *arena, const char *folder, const char *name,
                         const sf_mesh *mesh, const sf_grid *grid, int threads, sf_error *error);

/* Likewise, but keeps the first `count` frames. Their `times` belong to `arena`. `mesh` is this rank's piece;
 * the ranks must agree before they add a frame. Collective. */
sf_status sf_series_reopen(sf_series *series, sf_comm *comm, sf_arena *arena, const char *folder,
                           const char *name, const sf_mesh *mesh, const sf_grid *grid, int threads, int count,
                           double *times, sf_error *error);

/* The index lists a frame only once that is whole, and in a long series a moment later. Collective. */
sf_status sf_series_add(sf_series *series, const sf_frame *frame, sf_error *error);
/* Brings the index up to date. For the root rank. */
sf_status sf_series_finish(sf_series *series, sf_error *error);

/* Waits until this rank's share of the frames is on the disk. */
sf_status sf_series_sync(sf_series *series, sf_error *error);

#endif
