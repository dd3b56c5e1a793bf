/* Pole figures of each crystal phase, weighted by volume. */
#include <math.h>
#include <string.h>

#include "output/plot/pole_figure.h"
#include "output/preview/parts.h"
#include "output/report/texture_table.h"
#include "text/phrase.h"

/* The scale reaches at least this, so that a nearly random texture looks it. */
#define LEAST_PEAK 2.0

enum { CUBIC_SYMMETRIES = 24 };

static const sf_lattice *lattice_of(const sf_model *model, int material) {
  return sf_material_lattice(&model->materials[material]);
}

static bool are_drawn_together(const sf_model *model, int material, int other, bool pooled) {
  return pooled ? lattice_of(model, material) == lattice_of(model, other) : material == other;
}

/* Returns the number of orientations. */
static long gather(const sf_preview *preview, int material, bool pooled, sf_orientation_sample *texture) {
  const sf_model *model = preview->model;
  long count = 0;
  for (int g = 0; g < model->grain_count; g++) {
    if (!are_drawn_together(model, material, model->grain_material[g], pooled)) continue;
    const sf_texture *members = model->grains[g].texture;
    const double volume = preview->measured.volumes[g];
    if (!members) sf_texture_add(texture, model->grains[g].orientation, volume);
    for (int k = 0; members && k < members->count; k++)
      sf_texture_add(texture, members->orientations[k], volume * members->weights[k]);
    count += sf_grain_member_count(&model->grains[g]);
  }
  sf_texture_smooth(texture);
  return count;
}

static sf_status add_figures(sf_page *page, const sf_preview *preview, int material, bool pooled,
                             sf_orientation_sample *texture, sf_arena *scratch, sf_error *error) {
  const sf_lattice *lattice = lattice_of(preview->model, material);
  sf_pole_set set;
  if (!sf_pole_set_of(lattice, &set)) return SF_OK;
  memset(texture, 0, sizeof *texture);
  sf_texture_start(texture, &set);
  const long count = gather(preview, material, pooled, texture);
  const char *heading = pooled
                            ? sf_format(scratch, "Texture of all %s materials", lattice->descriptor.name)
                            : sf_format(scratch, "Texture of %s", preview->model->material_names[material]);
  if (!heading) SF_OUT_OF_MEMORY(error);
  sf_phrase text = {""};
  sf_phrase_add(&text,
                "%ld orientation%s, weighted by volume and smoothed over %d°, in multiples of random. "
                "Equal-area projections, seen from +z.",
                count, count == 1 ? "" : "s", SF_KERNEL_DEGREES);
  const double *kearns = preview->measured.phases[material].kearns;
  if (!pooled && set.sector.count != CUBIC_SYMMETRIES)
    sf_phrase_add(&text, " The Kearns factors along x, y and z are %.3f, %.3f and %.3f.", kearns[0],
                  kearns[1], kearns[2]);
  sf_page_heading(page, heading);
  sf_page_text(page, text.text);
  double peak = LEAST_PEAK;
  for (int v = 0; v < SF_TEXTURE_VIEWS; v++) peak = fmax(peak, texture->views[v].peak);
  for (int v = 0; v < SF_TEXTURE_VIEWS; v++) {
    sf_svg svg;
    sf_phrase caption = {""};
    sf_phrase_add(&caption, "Peak %.1f × random", texture->views[v].peak);
    SF_TRY(sf_pole_view_draw(scratch, texture, v, peak, &svg, error));
    sf_page_picture(page, &svg, caption.text);
  }
  return SF_OK;
}

sf_status sf_preview_textures(sf_page *page, const sf_preview *preview, sf_arena *scratch, sf_error *error) {
  const sf_model *model = preview->model;
  sf_orientation_sample *texture;
  int crystals = 0;
  SF_NEW(scratch, texture, 1, error);
  for (int p = 0; p < preview->phase_count; p++) crystals += lattice_of(model, preview->phases[p]) != NULL;
  const bool pooled = crystals > SF_MOST_TEXTURES;
  for (int p = 0; p < preview->phase_count; p++) {
    const int material = preview->phases[p];
    int first = 0;
    while (!are_drawn_together(model, material, preview->phases[first], pooled)) first++;
    if (first == p && lattice_of(model, material))
      SF_TRY(add_figures(page, preview, material, pooled, texture, scratch, error));
  }
  return SF_OK;
}
