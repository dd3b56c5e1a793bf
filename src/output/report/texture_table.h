/* The first and last textures of each crystal material of a run, from crystals.csv and orientations.csv. */
#ifndef SF_OUTPUT_REPORT_TEXTURE_TABLE_H
#define SF_OUTPUT_REPORT_TEXTURE_TABLE_H

#include "input/case/sample_axes.h"
#include "output/plot/density.h"
#include "output/texture/components.h"
#include "output/texture/odf.h"

/* Each takes megabytes and eight figures. More materials than this are pooled by lattice. */
enum { SF_MOST_TEXTURES = 16 };

/* What is gathered beside the pole figures. */
typedef struct {
  sf_component_sums sums;
  sf_odf odf;
  sf_pole_view *inverse; /* for each of the sample's axes */
} sf_texture_measures;

typedef struct sf_material_texture {
  const char *name; /* the lattice's, if pooled */
  bool pooled;
  sf_pole_set set;
  sf_orientation_sample
      states[2]; /* not yet smoothed; the second is empty if the run recorded only one time */
  sf_component_set components;
  sf_texture_measures measures[2];
  double times[2];
  int run; /* for the caller */
  struct sf_material_texture *next;
} sf_material_texture;

/* Starts a list at `first`, in the order in which the mesh has the materials. It is empty if the run has no
 * crystals or no orientations. */
sf_status sf_textures_read(sf_arena *arena, const char *folder, const sf_sample_axes *axes,
                           sf_material_texture **first, sf_error *error);

#endif
