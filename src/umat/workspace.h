/* What a thread keeps between calls. Nothing in it is shared, and nothing in it changes an answer. */
#ifndef SF_UMAT_WORKSPACE_H
#define SF_UMAT_WORKSPACE_H

#include "umat/props.h"

enum { SF_KEPT_MATERIALS = 8 };

typedef struct {
  int count; /* of props; 0 for an empty place */
  double props[SF_MAX_PROPS];
  sf_umat_material read;
} sf_kept_material;

typedef struct {
  sf_kept_material kept[SF_KEPT_MATERIALS];
  int oldest;
  bool has_warned;
} sf_workspace;

/* The calling thread's, which is freed when the thread ends. NULL if there is no memory for it. */
sf_workspace *sf_thread_workspace(void);

/* The material of these PROPS, valid until the next call. Grains that differ only in their angles share one.
 */
sf_status sf_workspace_material(sf_workspace *workspace, const double props[], int count,
                                const sf_umat_material **material, sf_error *error);

#endif
