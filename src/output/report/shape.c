/* The deformed body, coloured by its stress, its grains and their slip. */
#include <math.h>

#include "output/ownership.h"
#include "output/plot/mosaic.h"
#include "output/report/parts.h"
#include "output/report/surface.h"

/* Of surface_grains.csv, which has a row for each face of the surface. */
typedef struct {
  int count;
  const double *slip, *colour[3];
  int *grains; /* the same for faces of one grain */
  bool has_borders;
} crystal_faces;

typedef struct {
  sf_page *page;
  sf_arena *scratch;
  const char *label; /* of the run, or NULL */
  const sf_canvas *canvas;
} painter;

static sf_status read_faces(sf_arena *arena, const char *folder, const sf_surface *surface,
                            crystal_faces *faces, sf_error *error) {
  static const char *const channels[] = {"red", "green", "blue"};
  sf_csv table;
  const double *grain, *material;
  if (!surface->row_count || !sf_file_is_ours(folder, "surface_grains.csv")) return SF_OK;
  SF_TRY(sf_csv_read(arena, folder, "surface_grains.csv", &table, error));
  for (int row = 0; row < surface->row_count; row += sf_surface_face_size(surface, row)) faces->count++;
  if (table.row_count != faces->count)
    SF_RAISE(error, SF_BAD_INPUT, ((sf_place){table.path, 0}),
             "there are %d faces, but surface.csv has %d" SF_DAMAGED, table.row_count, faces->count);
  SF_TRY(sf_csv_column(&table, "grain", &grain, error));
  SF_TRY(sf_csv_column(&table, "material", &material, error));
  SF_TRY(sf_csv_column(&table, "slip", &faces->slip, error));
  for (int c = 0; c < 3; c++) SF_TRY(sf_csv_column(&table, channels[c], &faces->colour[c], error));
  SF_NEW(arena, faces->grains, faces->count, error);
  for (int f = 0; f < faces->count; f++) {
    /* Two materials may use one grain number. */
    faces->grains[f] = (int)fmod(grain[f] + 1000003 * fmod(material[f], 1e6), 2e9);
    faces->has_borders |= faces->grains[f] != faces->grains[0];
  }
  return SF_OK;
}

static sf_phrase title_of(const painter *with, const char *subject) {
  sf_phrase title = {0};
  sf_phrase_add(&title, "%s%s%s", subject, with->label ? ", " : "", with->label ? with->label : "");
  return title;
}

static sf_status add_picture(const painter *with, const char *stem, const sf_svg *svg, const char *caption,
                             sf_error *error) {
  sf_phrase name = {0};
  sf_phrase_add(&name, "%s%s%s", stem, with->label ? "-" : "", with->label ? with->label : "");
  return sf_page_figure(with->page, name.text, svg, caption, error);
}

static sf_status draw_stress(const painter *with, sf_error *error) {
  const sf_phrase key = sf_with_unit(&with->page->labels, "von Mises stress", SF_UNIT_STRESS);
  sf_svg svg;
  SF_TRY(sf_shape_draw(with->scratch, with->canvas, title_of(with, "Deformed shape").text, key.text, &svg,
                       error));
  return add_picture(with, "shape", &svg, "The last state, with displacements to scale.", error);
}

static sf_status draw_grains(const painter *with, const crystal_faces *faces, sf_error *error) {
  sf_rgb *colours;
  sf_svg svg;
  sf_phrase caption = {0};
  SF_NEW(with->scratch, colours, faces->count, error);
  /* Sixteen levels, which keep the image small. */
  for (int f = 0; f < faces->count; f++)
    for (int c = 0; c < 3; c++)
      colours[f].channels[c] = (unsigned char)(17 * round(fmin(fmax(faces->colour[c][f], 0), 255) / 17));
  SF_TRY(
      sf_mosaic_begin(with->scratch, with->canvas, colours, title_of(with, "Grains").text, 0, &svg, error));
  sf_svg_end(&svg);
  sf_phrase_add(
      &caption,
      "The crystal direction along %s in each element. Red, green and blue are [001], [101] and [111], "
      "or [0001], [2-1-10] and [10-10]; grey has no lattice.",
      sf_axis_name(&with->page->labels, 2));
  return add_picture(with, "grains", &svg, caption.text, error);
}

static sf_status draw_slip(const painter *with, const crystal_faces *faces, double most, sf_error *error) {
  sf_rgb *colours, bands[SF_BANDS];
  sf_svg svg;
  SF_NEW(with->scratch, colours, faces->count, error);
  for (int b = 0; b < SF_BANDS; b++) bands[b] = sf_rgb_of(sf_sequential_colour((b + 0.5) / SF_BANDS).text);
  for (int f = 0; f < faces->count; f++)
    colours[f] = bands[(int)fmin(fmax(SF_BANDS * faces->slip[f] / most, 0), SF_BANDS - 1)];
  SF_TRY(sf_mosaic_begin(with->scratch, with->canvas, colours, title_of(with, "Slip").text,
                         SF_COLOUR_KEY_HEIGHT, &svg, error));
  sf_svg_colour_key(&svg, SF_MOSAIC_HEIGHT, 0, most, "Accumulated slip");
  sf_svg_end(&svg);
  return add_picture(with, "slip", &svg, "Summed over the systems, and averaged over each element.", error);
}

/* Less slip than this is the creep of a power law in an elastic body. */
static const double LEAST_SLIP = 1e-9;

static sf_status add_pictures(sf_page *page, sf_arena *scratch, const sf_report_section *section,
                              sf_error *error) {
  const int count = section->run_count;
  sf_surface *surfaces;
  crystal_faces *faces;
  sf_canvas *canvases;
  double most_slip = 0;
  SF_NEW(scratch, surfaces, count, error);
  SF_NEW(scratch, faces, count, error);
  SF_NEW(scratch, canvases, count, error);
  for (int r = 0; r < count; r++) {
    SF_TRY(sf_surface_read(scratch, section->runs[r].folder, &surfaces[r], error));
    SF_TRY(read_faces(scratch, section->runs[r].folder, &surfaces[r], &faces[r], error));
    for (int f = 0; f < faces[r].count; f++) most_slip = fmax(most_slip, faces[r].slip[f]);
  }
  sf_shape_view view = sf_shape_view_of(count, surfaces);
  view.labels = page->labels;
  for (int r = 0; r < count; r++) {
    if (surfaces[r].row_count == 0) continue;
    SF_TRY(sf_canvas_of_surface(scratch, &surfaces[r], &view, &canvases[r], error));
    SF_TRY(draw_stress(&(painter){page, scratch, sf_run_label(section, r), &canvases[r]}, error));
    canvases[r].groups = faces[r].grains;
  }
  for (int r = 0; r < count; r++)
    if (faces[r].has_borders)
      SF_TRY(
          draw_grains(&(painter){page, scratch, sf_run_label(section, r), &canvases[r]}, &faces[r], error));
  for (int r = 0; r < count; r++)
    if (faces[r].count && most_slip > LEAST_SLIP)
      SF_TRY(draw_slip(&(painter){page, scratch, sf_run_label(section, r), &canvases[r]}, &faces[r],
                       most_slip, error));
  return SF_OK;
}

sf_status sf_report_shape(sf_page *page, const sf_report_section *section, sf_error *error) {
  bool applies = false;
  for (int r = 0; r < section->run_count; r++)
    applies |= sf_file_is_ours(section->runs[r].folder, "surface.csv");
  if (!applies) return SF_OK;
  sf_page_heading(page, "Shape");
  sf_arena scratch = {0};
  const sf_status status = add_pictures(page, &scratch, section, error);
  sf_arena_free(&scratch);
  SF_TRY(status);
  return sf_report_outlines(page, section, error);
}
