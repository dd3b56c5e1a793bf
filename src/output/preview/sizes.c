/* Histograms of the equivalent diameters of the grains. */
#include <math.h>

#include "output/preview/parts.h"
#include "text/phrase.h"

enum { MOST_BINS = 40, STEPS = 2 * MOST_BINS + 2, WIDTH = 400, HEIGHT = 320, COLUMNS = 4 };
enum { BY_NUMBER, BY_VOLUME, WEIGHINGS };

/* Of equal width, from a diameter of 0. */
typedef struct {
  int count;
  double width;
} bins;

/* The outline of each histogram, whose bin b lies between the points 2b + 1 and 2b + 2. */
typedef struct {
  double x[STEPS], y[WEIGHINGS][STEPS];
} histogram;

/* Of one material, or of all for -1. */
static const sf_population *population_of(const sf_preview *preview, int material) {
  return material < 0 ? &preview->measured.all : &preview->measured.phases[material];
}

/* A phase of one grain, such as a matrix, has no distribution, and would only stretch the axis. */
static bins choose_bins(const sf_preview *preview, bool pooled) {
  double largest = 0;
  int grains = 0;
  for (int g = 0; g < preview->model->grain_count; g++) {
    if (population_of(preview, pooled ? -1 : preview->model->grain_material[g])->grain_count < 2) continue;
    largest = fmax(largest, preview->measured.diameters[g]);
    grains++;
  }
  if (grains == 0) return (bins){0};
  const int wanted = (int)fmin(8 + sqrt(grains) / 2, MOST_BINS - 10);
  const double width = fmax(sf_round_ticks(0, largest, wanted).step, largest / (MOST_BINS - 1));
  return (bins){(int)(largest / width) + 1, width};
}

/* In per cent of that population. */
static void count_grains(const sf_preview *preview, int material, bins axis, histogram *sizes) {
  const sf_population *whole = population_of(preview, material);
  for (int g = 0; g < preview->model->grain_count; g++) {
    if (material >= 0 && preview->model->grain_material[g] != material) continue;
    const int bin = (int)(preview->measured.diameters[g] / axis.width);
    for (int step = 2 * bin + 1; step <= 2 * bin + 2; step++) {
      sizes->y[BY_NUMBER][step] += 100.0 / whole->grain_count;
      sizes->y[BY_VOLUME][step] += 100 * preview->measured.volumes[g] / whole->volume;
    }
  }
  for (int b = 0; b <= axis.count; b++) sizes->x[2 * b] = sizes->x[2 * b + 1] = b * axis.width;
}

static void add_chart(sf_page *page, sf_arena *scratch, int weighing, int count, const sf_curve curves[]) {
  const sf_phrase across = sf_with_unit(&page->labels, "Equivalent diameter", SF_UNIT_LENGTH);
  const sf_chart chart = {weighing == BY_NUMBER ? "By number" : "By volume",
                          across.text,
                          weighing == BY_NUMBER ? "Share of the grains (%)" : "Share of the volume (%)",
                          count,
                          curves,
                          .from_zero = true,
                          .width = WIDTH,
                          .height = HEIGHT};
  const sf_svg svg = sf_chart_draw(scratch, &chart);
  sf_page_picture(page, &svg, NULL);
}

static sf_status fill_row(sf_arena *arena, const char *name, const sf_population *sizes,
                          const char *row[COLUMNS], sf_error *error) {
  row[0] = name;
  row[1] = sf_format(arena, "%d", sizes->grain_count);
  row[2] = sf_format(arena, "%.4g", sizes->mean_diameter);
  row[3] = sf_format(arena, "%.3f", sizes->size_spread);
  if (!row[1] || !row[2] || !row[3]) SF_OUT_OF_MEMORY(error);
  return SF_OK;
}

sf_status sf_preview_sizes(sf_page *page, const sf_preview *preview, sf_arena *scratch, sf_error *error) {
  const bool pooled = preview->phase_count > SF_DISTINCT_PHASES;
  const bins axis = choose_bins(preview, pooled);
  if (axis.count == 0) return SF_OK;
  const char *cells[COLUMNS * (SF_DISTINCT_PHASES + 1)] = {"Material", "Grains", "Mean", "Spread"};
  sf_curve curves[WEIGHINGS][SF_DISTINCT_PHASES];
  histogram sizes[SF_DISTINCT_PHASES] = {0};
  int count = 0;
  for (int p = 0; p < (pooled ? 1 : preview->phase_count); p++) {
    const int material = pooled ? -1 : preview->phases[p];
    const char *name = pooled ? "all" : preview->model->material_names[material];
    if (population_of(preview, material)->grain_count < 2) continue;
    count_grains(preview, material, axis, &sizes[p]);
    for (int w = 0; w < WEIGHINGS; w++)
      curves[w][count] =
          (sf_curve){name, 2 * axis.count + 2, sizes[p].x, sizes[p].y[w], p, .dash = count % 4};
    SF_TRY(fill_row(scratch, name, population_of(preview, material), cells + COLUMNS * ++count, error));
  }
  sf_page_heading(page, "Grain sizes");
  sf_page_text(page,
               "A grain's diameter is that of a sphere of its volume. The spread is the standard deviation "
               "of its natural logarithm. Each curve sums to 100 %.");
  for (int w = 0; w < WEIGHINGS; w++) add_chart(page, scratch, w, count, curves[w]);
  sf_page_table(page, NULL, count + 1, COLUMNS, cells);
  return SF_OK;
}
