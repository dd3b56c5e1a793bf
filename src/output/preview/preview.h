/* What a case holds, shown before it runs: a page, and the mesh for ParaView. */
#ifndef SF_OUTPUT_PREVIEW_PREVIEW_H
#define SF_OUTPUT_PREVIEW_PREVIEW_H

#include "slipfem/case.h"
#include "slipfem/model.h"

typedef struct {
  char page[32], mesh[32];
} sf_preview_names;

/* Of a whole model, which may be implicit. It touches no file of a run or of the user's, nor the mesh that
 * the case reads. So it needs no lock on the folder. */
sf_status sf_preview_write(const char *folder, sf_model *model, const sf_case *input, int threads,
                           sf_preview_names *names, sf_error *error);

#endif
