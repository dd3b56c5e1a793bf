/* The phases on the body's surface, and their fractions. */
#include "output/plot/mosaic.h"
#include "output/preview/parts.h"
#include "text/phrase.h"

enum { COLUMNS = 4, MOST_ROWS = 100, KEY_ROW = 24, MOST_KEY_ROWS = 12 };

static sf_colour phase_colour(const sf_preview *preview, int phase) {
  sf_colour colour = sf_sequential_colour(phase / (preview->phase_count - 1.0));
  if (preview->phase_count <= SF_DISTINCT_PHASES)
    (void)snprintf(colour.text, sizeof colour.text, "%s", sf_series_colour(phase));
  return colour;
}

static void draw_key_row(sf_svg *svg, const sf_preview *preview, int phase, int row) {
  const int m = preview->phases[phase], y = SF_MOSAIC_HEIGHT + KEY_ROW * row;
  sf_phrase label = {""};
  sf_phrase_add(&label, "%.3g %%", 100 * preview->measured.phases[m].fraction);
  sf_svg_printf(svg, "<path d=\"M30 %dh18v18h-18z\" fill=\"%s\"/>", y, phase_colour(preview, phase).text);
  sf_svg_text(svg, 120, y + 14, SF_ANCHOR_END, SF_FONT_SIZE, label.text);
  sf_svg_text(svg, 132, y + 14, SF_ANCHOR_START, SF_FONT_SIZE,
              sf_shortened(preview->model->material_names[m], SF_MOSAIC_WIDTH - 140).text);
}

static sf_status add_picture(sf_page *page, const sf_preview *preview, sf_arena *scratch, sf_error *error) {
  const sf_model *model = preview->model;
  const int count = preview->phase_count, rows = count < MOST_KEY_ROWS ? count : MOST_KEY_ROWS;
  sf_rgb *of_materials, *of_grains;
  SF_NEW(scratch, of_materials, model->material_count, error);
  SF_NEW(scratch, of_grains, model->grain_count, error);
  for (int p = 0; p < count; p++) of_materials[preview->phases[p]] = sf_rgb_of(phase_colour(preview, p).text);
  for (int g = 0; g < model->grain_count; g++) of_grains[g] = of_materials[model->grain_material[g]];
  sf_svg svg;
  SF_TRY(sf_mosaic_begin(scratch, &preview->surface, of_grains, "Phases", KEY_ROW * rows, &svg, error));
  for (int row = 0; row < rows; row++) draw_key_row(&svg, preview, row * (count - 1) / (rows - 1), row);
  sf_svg_end(&svg);
  sf_page_picture(page, &svg,
                  rows < count ? "The colours follow the order of the materials; the key has some of them."
                               : "With their shares of the volume.");
  return SF_OK;
}

static sf_status fill_row(sf_arena *arena, const char *name, const char *lattice, const sf_population *phase,
                          const char *row[COLUMNS], sf_error *error) {
  row[0] = name;
  row[1] = sf_format(arena, "%.4g", 100 * phase->fraction);
  row[2] = sf_format(arena, "%d", phase->grain_count);
  row[3] = lattice;
  if (!row[0] || !row[1] || !row[2]) SF_OUT_OF_MEMORY(error);
  return SF_OK;
}

sf_status sf_preview_phases(sf_page *page, const sf_preview *preview, sf_arena *scratch, sf_error *error) {
  const sf_model *model = preview->model;
  const char *cells[COLUMNS * (MOST_ROWS + 2)] = {"Material", "Volume (%)", "Grains", "Lattice"};
  sf_population rest = {0};
  int rows = 1;
  for (int p = 0; p < preview->phase_count; p++) {
    const int m = preview->phases[p];
    const sf_population *phase = &preview->measured.phases[m];
    const sf_lattice *lattice = sf_material_lattice(&model->materials[m]);
    if (p < MOST_ROWS) {
      SF_TRY(fill_row(scratch, model->material_names[m], lattice ? lattice->descriptor.name : "none", phase,
                      cells + COLUMNS * rows++, error));
    } else {
      rest.fraction += phase->fraction;
      rest.grain_count += phase->grain_count;
    }
  }
  if (rest.grain_count > 0)
    SF_TRY(fill_row(scratch, sf_format(scratch, "%d more", preview->phase_count - MOST_ROWS), NULL, &rest,
                    cells + COLUMNS * rows++, error));
  sf_page_heading(page, "Phase fractions");
  if (preview->phase_count > 1) SF_TRY(add_picture(page, preview, scratch, error));
  sf_page_table(page, NULL, rows, COLUMNS, cells);
  return SF_OK;
}
