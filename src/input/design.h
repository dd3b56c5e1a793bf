/* What a case asks of the grains and orientations that slipfem makes. */
#ifndef SF_INPUT_DESIGN_H
#define SF_INPUT_DESIGN_H

#include "input/phase.h"
#include "slipfem/grain.h"

/* Its orientations are R = sample · scatter · crystal. A fibre's scatter is about z, and any turn around it.
 */
typedef struct {
  sf_matrix sample, crystal;
  bool is_fibre;
  double spread; /* the root mean square angle, in radians */
  double weight;
} sf_component;

/* A file's orientations, or else components, which leave the rest of the volume random. */
typedef struct {
  sf_texture measured;            /* the count is 0 without a file */
  const sf_file_phase *map_phase; /* NULL unless the file is a map */
  int component_count;
  sf_component *components;
} sf_texture_spec;

typedef struct {
  int material;
  double fraction;
  sf_texture_spec texture;
} sf_phase_spec;

/* A Taylor aggregate has only the texture of its one phase. */
typedef struct sf_design {
  bool has_size_spread;
  double size_spread, aspect[3];
  int phase_count;
  sf_phase_spec *phases;
} sf_design;

#endif
