/* The grains on the body's surface, with the keys to their colours. */
#include "materials/lattice/cell.h"
#include "output/plot/mosaic.h"
#include "output/plot/pole_figure.h"
#include "output/preview/parts.h"
#include "text/phrase.h"

static bool is_one_crystal(const sf_model *model, int grain) {
  return !model->grains[grain].texture &&
         sf_material_lattice(&model->materials[model->grain_material[grain]]);
}

/* One for each symmetry that has a grain. */
static sf_status add_ipf_keys(sf_page *page, const sf_model *model, sf_arena *scratch, sf_error *error) {
  bool drawn[SF_MAX_SYMMETRIES + 1] = {false}, *seen;
  sf_orientation_sample *frame;
  SF_NEW(scratch, seen, model->material_count, error);
  SF_NEW(scratch, frame, 1, error);
  for (int g = 0; g < model->grain_count; g++) {
    const int m = model->grain_material[g];
    if (seen[m] || !is_one_crystal(model, g)) continue;
    seen[m] = true;
    sf_pole_set set;
    if (!sf_pole_set_of(sf_material_lattice(&model->materials[m]), &set) || drawn[set.sector.count]) continue;
    drawn[set.sector.count] = true;
    sf_svg svg;
    sf_texture_start(frame, &set);
    sf_phrase title = {0};
    sf_phrase_add(&title, "Key, %s", sf_cell_name(sf_unit_cell_of(&model->materials[m])));
    SF_TRY(sf_ipf_key_draw(scratch, frame, title.text, &svg, error));
    sf_phrase caption = {0};
    sf_phrase_add(&caption, "The crystal direction along %s.", sf_axis_name(&page->labels, 2));
    sf_page_picture(page, &svg, caption.text);
  }
  return SF_OK;
}

/* A body of one grain shows its elements. */
static sf_status draw_grains(const sf_preview *preview, sf_arena *scratch, sf_svg *svg, sf_error *error) {
  const sf_mesh *mesh = &preview->model->mesh;
  if (preview->model->grain_count > 1)
    return sf_mosaic_begin(scratch, &preview->surface, preview->ipf_colours, "Grains", 0, svg, error);
  sf_canvas canvas;
  sf_rgb *colours;
  SF_NEW(scratch, colours, mesh->element_count, error);
  for (int e = 0; e < mesh->element_count; e++) colours[e] = preview->ipf_colours[0];
  SF_TRY(sf_mosaic_of_mesh(scratch, mesh, NULL, &canvas, error));
  canvas.view.labels = preview->surface.view.labels;
  return sf_mosaic_begin(scratch, &canvas, colours, "The one grain", 0, svg, error);
}

sf_status sf_preview_grains(sf_page *page, const sf_preview *preview, sf_arena *scratch, sf_error *error) {
  const sf_model *model = preview->model;
  if (model->is_point) return SF_OK;
  bool has_grey = false;
  for (int g = 0; g < model->grain_count; g++) has_grey |= !is_one_crystal(model, g);
  sf_phrase caption = {0};
  sf_phrase_add(&caption, "The surface, in the inverse pole figure colours of %s.",
                sf_axis_name(&page->labels, 2));
  if (has_grey) sf_phrase_add(&caption, " Aggregates, and materials without a lattice, are grey.");
  sf_svg svg;
  SF_TRY(draw_grains(preview, scratch, &svg, error));
  sf_svg_end(&svg);
  sf_page_heading(page, "Grains");
  sf_page_picture(page, &svg, caption.text);
  return add_ipf_keys(page, model, scratch, error);
}
