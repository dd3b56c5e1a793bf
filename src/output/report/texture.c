/* Pole figures of each crystal material, before and after. */
#include <math.h>
#include <string.h>

#include "output/plot/pole_figure.h"
#include "output/report/parts.h"
#include "output/report/texture_table.h"

/* One row of figures. */
typedef struct {
  sf_orientation_sample *texture;
  const char *colour;
  sf_phrase title, name;
} texture_row;

/* Up to the round-off in the angles. */
static bool same_start(const sf_material_texture *a, const sf_material_texture *b) {
  for (int v = 0; v < SF_TEXTURE_VIEWS; v++) {
    const sf_pole_view *first = &a->states[0].views[v], *second = &b->states[0].views[v];
    for (int y = 0; y < SF_DENSITY_PIXELS; y++)
      for (int x = 0; x < SF_DENSITY_PIXELS; x++)
        if (fabs(first->density[y][x] - second->density[y][x]) > 0.01 * first->peak) return false;
  }
  return true;
}

static texture_row row_of(sf_material_texture *material, int state, const char *label) {
  const char *when = material->times[state] > 0 ? "after" : "before";
  texture_row row = {&material->states[state], .colour = state ? sf_series_colour(material->run) : "#555"};
  sf_phrase_add(&row.title, "%.100s%s%.100s, %s (time %g)", material->name, label ? ", " : "",
                label ? label : "", when, material->times[state]);
  sf_phrase_add(&row.name, "%.30s-%s%s%.30s", material->name, state ? "after" : "before", label ? "-" : "",
                label ? label : "");
  return row;
}

/* The rows of every run that has the material of `first`. Runs that start alike share that row. */
static int list_rows(const sf_report_section *section, sf_material_texture *first, texture_row rows[]) {
  int count = 0;
  for (int state = 0; state < 2; state++)
    for (sf_material_texture *material = first; material; material = material->next) {
      if (strcmp(material->name, first->name) != 0 || material->states[state].views[0].weight == 0) continue;
      sf_texture_smooth(&material->states[state]);
      if (state == 0 && material != first && same_start(first, material)) continue;
      const bool labelled = state == 1 || material != first;
      rows[count++] = row_of(material, state, labelled ? sf_run_label(section, material->run) : NULL);
    }
  return count;
}

static sf_status add_row(sf_page *page, const char *kind, const texture_row *row, const sf_svg *svg,
                         sf_error *error) {
  sf_phrase name = {""};
  sf_phrase_add(&name, "%s-%s", kind, row->name.text);
  return sf_page_figure(page, name.text, svg, NULL, error);
}

static sf_status add_rows(sf_page *page, sf_arena *scratch, const texture_row rows[], int count,
                          sf_error *error) {
  double peak = 1;
  for (int r = 0; r < count; r++) {
    const sf_svg svg = sf_pole_points_draw(scratch, rows[r].texture, rows[r].title.text, rows[r].colour);
    SF_TRY(add_row(page, "poles", &rows[r], &svg, error));
    for (int v = 0; v < SF_TEXTURE_VIEWS; v++) peak = fmax(peak, rows[r].texture->views[v].peak);
  }
  for (int r = 0; r < count; r++) {
    sf_svg svg;
    SF_TRY(sf_pole_density_draw(scratch, rows[r].texture, rows[r].title.text, peak, &svg, error));
    SF_TRY(add_row(page, "density", &rows[r], &svg, error));
  }
  return SF_OK;
}

static bool is_first_of_its_name(const sf_material_texture *list, const sf_material_texture *material) {
  for (; list && list != material; list = list->next)
    if (strcmp(list->name, material->name) == 0) return false;
  return true;
}

static void introduce(sf_page *page, bool pooled) {
  sf_phrase text = {""};
  sf_phrase_add(
      &text,
      "Equal-area projections of the upper hemisphere, seen from +z, and the inverse pole figure of z. "
      "Densities are weighted by volume and smoothed over %d° (full width at half height).",
      SF_KERNEL_DEGREES);
  if (pooled)
    sf_phrase_add(&text,
                  " There are over %d crystal materials, so those of one lattice are drawn together; "
                  "texture/ has each by itself.",
                  SF_MOST_TEXTURES);
  sf_page_heading(page, "Texture");
  sf_page_text(page, text.text);
}

static sf_status add_figures(sf_page *page, sf_arena *scratch, const sf_report_section *section,
                             sf_error *error) {
  sf_material_texture *list = NULL, **end = &list;
  texture_row *rows;
  SF_NEW(scratch, rows, 2 * section->run_count, error);
  for (int r = 0; r < section->run_count; r++) {
    SF_TRY(sf_textures_read(scratch, section->runs[r].folder, end, error));
    for (; *end; end = &(*end)->next) (*end)->run = r;
  }
  if (list) introduce(page, list->pooled);
  for (sf_material_texture *material = list; material; material = material->next)
    if (is_first_of_its_name(list, material))
      SF_TRY(add_rows(page, scratch, rows, list_rows(section, material, rows), error));
  return SF_OK;
}

sf_status sf_report_texture(sf_page *page, const sf_report_section *section, sf_error *error) {
  sf_arena scratch = {0};
  const sf_status status = add_figures(page, &scratch, section, error);
  sf_arena_free(&scratch);
  return status;
}
