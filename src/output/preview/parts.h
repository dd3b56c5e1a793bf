/* The parts of a preview. */
#ifndef SF_OUTPUT_PREVIEW_PARTS_H
#define SF_OUTPUT_PREVIEW_PARTS_H

#include "model/microstructure/statistics.h"
#include "output/plot/canvas.h"
#include "output/report/page.h"

typedef struct {
  const sf_model *model;
  sf_microstructure measured;
  sf_rgb *ipf_colours; /* by grain; grey unless it is one crystal */
  sf_canvas surface;   /* owned by the grains, if there are several */
  int phase_count;
  int *phases; /* the materials that have elements, in their order */
} sf_preview;

/* So many phases have the colours of curves, short of black. */
enum { SF_DISTINCT_PHASES = 6 };

/* Each adds nothing where it does not apply. `scratch` lasts only for the call. */
typedef sf_status sf_preview_part(sf_page *page, const sf_preview *preview, sf_arena *scratch,
                                  sf_error *error);

sf_preview_part sf_preview_grains, sf_preview_phases, sf_preview_sizes, sf_preview_textures;

/* Whether the mesh is written as an image, a .vti, which leaves it implicit. */
bool sf_preview_is_image(const sf_model *model);
sf_status sf_preview_mesh(const sf_preview *preview, sf_arena *arena, const char *folder,
                          const char *draft_name, const char *name, int threads, sf_error *error);

#endif
