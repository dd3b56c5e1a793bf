/* The texture of each crystal material, before and after. */
#include <math.h>
#include <string.h>

#include "output/plot/pole_figure.h"
#include "output/report/facts.h"
#include "output/report/parts.h"
#include "output/report/texture_shares.h"
#include "output/texture/odf_figure.h"

/* Up to this sf_texture_asymmetry, the ODF is drawn as that of a sheet. */
static const double most_asymmetry = 0.12;

/* One material at one time. */
typedef struct {
  sf_orientation_sample *texture;
  sf_texture_measures *measures;
  sf_odf_section sections[SF_MOST_SECTIONS];
  const char *colour;
  sf_phrase title, name, heading;
} texture_row;

/* The rows of one material, and what they share. */
typedef struct {
  sf_page *page;
  sf_arena *scratch;
  const sf_sample_axes *axes;
  const sf_material_texture *material;
  int count;
  texture_row *rows;
  bool orthotropic;
  double pole_peak, inverse_peak, odf_peak;
} texture_rows;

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
  texture_row row = {&material->states[state], &material->measures[state],
                     .colour = state ? sf_series_colour(material->run) : "#555"};
  sf_phrase_add(&row.title, "%s", sf_shortened(material->name, label ? 80 : 160).text);
  if (label) sf_phrase_add(&row.title, ", %s", sf_shortened(label, 80).text);
  sf_phrase_add(&row.title, ", %s (time %g)", when, material->times[state]);
  sf_phrase_add(&row.name, "%.30s-%s%s%.30s", material->name, state ? "after" : "before", label ? "-" : "",
                label ? label : "");
  sf_phrase_add(&row.heading, "%.100s", label ? label : when);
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

static void find_densities(texture_rows *all) {
  const sf_texture_custom *custom = all->material->components.custom;
  all->orthotropic = true;
  for (int r = 0; r < all->count; r++)
    all->orthotropic &= sf_texture_asymmetry(all->rows[r].texture) <= most_asymmetry;
  for (texture_row *row = all->rows; row < all->rows + all->count; row++) {
    for (int f = 0; f < SF_POLE_FIGURES; f++)
      all->pole_peak = fmax(all->pole_peak, row->texture->views[f].peak);
    for (int a = 0; a < all->axes->count; a++) {
      sf_inverse_view_smooth(&row->measures->inverse[a], row->texture->set);
      all->inverse_peak = fmax(all->inverse_peak, row->measures->inverse[a].peak);
    }
    for (int s = 0; s < custom->section_count; s++) row->sections[s].phi2 = custom->sections[s];
    sf_odf_cut(&row->measures->odf, all->orthotropic, custom->section_count, row->sections);
    for (int s = 0; s < custom->section_count; s++)
      all->odf_peak = fmax(all->odf_peak, row->sections[s].peak);
  }
}

static sf_status add_figure(sf_page *page, const char *kind, const texture_row *row, sf_svg svg,
                            sf_error *error) {
  sf_phrase name = {""};
  sf_phrase_add(&name, "%s-%s", kind, row->name.text);
  return sf_page_figure(page, name.text, &svg, NULL, error);
}

static sf_phrase name_of_direction(const sf_labels *labels, const double d[3]) {
  sf_phrase name = {""};
  if ((d[0] != 0) + (d[1] != 0) + (d[2] != 0) == 1)
    sf_phrase_add(&name, "%.40s", sf_axis_name(labels, (d[1] != 0) + 2 * (d[2] != 0)));
  else
    sf_phrase_add(&name, "(%.3g, %.3g, %.3g)", d[0], d[1], d[2]);
  return name;
}

static sf_status add_inverse(const texture_rows *all, const texture_row *row, sf_error *error) {
  const sf_levels levels = sf_levels_up_to(all->inverse_peak);
  sf_phrase phrases[SF_MOST_SAMPLE_AXES];
  const char *names[SF_MOST_SAMPLE_AXES];
  for (int a = 0; a < all->axes->count; a++) {
    phrases[a] = name_of_direction(&all->page->labels, all->axes->directions[a]);
    names[a] = phrases[a].text;
  }
  const sf_pole_figures figures = {"Inverse pole figures",
                                   row->title.text,
                                   row->texture->set,
                                   &all->page->labels,
                                   all->axes->count,
                                   row->measures->inverse,
                                   names};
  return add_figure(all->page, "inverse", row, sf_pole_contours_draw(all->scratch, &figures, &levels), error);
}

static sf_status add_poles(const texture_rows *all, const texture_row *row, bool as_points, sf_error *error) {
  const sf_pole_set *set = row->texture->set;
  const sf_levels levels = sf_levels_up_to(all->pole_peak);
  const char *const names[] = {set->families[0].name, set->families[1].name, set->families[2].name,
                               sf_axis_name(&all->page->labels, 2)};
  const sf_pole_figures figures = {
      as_points ? "Single poles" : "Pole figures",    row->title.text,     set,  &all->page->labels,
      as_points ? SF_TEXTURE_VIEWS : SF_POLE_FIGURES, row->texture->views, names};
  if (as_points)
    return add_figure(all->page, "poles", row, sf_pole_points_draw(all->scratch, &figures, row->colour),
                      error);
  return add_figure(all->page, "density", row, sf_pole_contours_draw(all->scratch, &figures, &levels), error);
}

static sf_status add_odf(const texture_rows *all, const texture_row *row, sf_error *error) {
  const sf_levels levels = sf_levels_up_to(all->odf_peak);
  const sf_svg svg = sf_odf_draw(all->scratch, all->material->components.custom->section_count, row->sections,
                                 all->orthotropic, row->title.text, &levels);
  return add_figure(all->page, "odf", row, svg, error);
}

static sf_status add_rows(texture_rows *all, sf_error *error) {
  const sf_texture_measures **columns;
  const char **headings;
  SF_NEW(all->scratch, columns, all->count, error);
  SF_NEW(all->scratch, headings, all->count, error);
  find_densities(all);
  for (int r = 0; r < all->count; r++) {
    SF_TRY(add_poles(all, &all->rows[r], false, error));
    SF_TRY(add_inverse(all, &all->rows[r], error));
    SF_TRY(add_odf(all, &all->rows[r], error));
    columns[r] = all->rows[r].measures;
    headings[r] = all->rows[r].heading.text;
  }
  for (int r = 0; r < all->count; r++) SF_TRY(add_poles(all, &all->rows[r], true, error));
  sf_phrase text = {""};
  sf_phrase_add(
      &text,
      "The volume within %d° of each ideal, for a sheet that is rolled along %.40s with its normal along "
      "%.40s. A crystal may be near several.",
      SF_NEAR_DEGREES, sf_axis_name(&all->page->labels, 0), sf_axis_name(&all->page->labels, 2));
  sf_page_text(all->page, text.text);
  return sf_texture_shares_add(all->page, all->material, all->count, columns, headings, error);
}

static bool is_first_of_its_name(const sf_material_texture *list, const sf_material_texture *material) {
  for (; list && list != material; list = list->next)
    if (strcmp(list->name, material->name) == 0) return false;
  return true;
}

static void introduce(sf_page *page, bool pooled) {
  sf_phrase text = {""};
  sf_phrase_add(&text,
                "Equal-area projections of the upper hemisphere, seen from +%.40s. "
                "Densities are weighted by volume and smoothed over %d° (full width at half height).",
                sf_axis_name(&page->labels, 2), SF_KERNEL_DEGREES);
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
  sf_case_facts input;
  SF_TRY(sf_case_facts_read(scratch, section->runs[0].folder, &input, error));
  SF_NEW(scratch, rows, 2 * section->run_count, error);
  for (int r = 0; r < section->run_count; r++) {
    SF_TRY(sf_textures_read(scratch, section->runs[r].folder, &input.inverse_axes, end, error));
    for (; *end; end = &(*end)->next) (*end)->run = r;
  }
  if (!list) return SF_OK;
  introduce(page, list->pooled);
  for (sf_material_texture *material = list; material; material = material->next) {
    if (!is_first_of_its_name(list, material)) continue;
    texture_rows all = {
        page, scratch, &input.inverse_axes, material, list_rows(section, material, rows), .rows = rows};
    if (all.count > 0) SF_TRY(add_rows(&all, error));
  }
  const bool is_runs_own = section->run_count == 1 && strcmp(page->folder, section->runs[0].folder) == 0;
  return is_runs_own ? sf_texture_shares_write(page->folder, list, error) : SF_OK;
}

sf_status sf_report_texture(sf_page *page, const sf_report_section *section, sf_error *error) {
  sf_arena scratch = {0};
  const sf_status status = add_figures(page, &scratch, section, error);
  sf_arena_free(&scratch);
  return status;
}
