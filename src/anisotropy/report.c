/* The page of a sheet: its tests, with Hill's two surfaces laid over them. */
#include <math.h>

#include "anisotropy/anisotropy.h"
#include "output/report/page.h"
#include "text/phrase.h"

enum { SIDE = 360, HILL_POINTS = 121 };

typedef enum { R_VALUES, YIELD_STRESSES, LOCUS, FIGURES } figure;

static void tested_point(const sf_sheet *sheet, figure kind, int k, double *x, double *y) {
  if (kind == LOCUS) {
    *x = sheet->locus[k % sheet->plan.directions].s11;
    *y = sheet->locus[k % sheet->plan.directions].s22;
    return;
  }
  *x = sheet->tests[k].angle;
  *y = kind == R_VALUES ? sheet->tests[k].r : sheet->tests[k].yield_stress;
}

static void hill_point(const sf_hill *hill, double stress, figure kind, double share, double *x, double *y) {
  if (kind == LOCUS) {
    const double c = cos(2 * SF_PI * share), s = sin(2 * SF_PI * share);
    *x = c * stress * sf_hill_scale(hill, c, s, 0);
    *y = s * stress * sf_hill_scale(hill, c, s, 0);
    return;
  }
  *x = 90 * share;
  *y = kind == R_VALUES ? sf_hill_r(hill, *x) : stress * sf_hill_tensile_stress(hill, *x);
}

/* Next to an infinite r, Hill's curve would flatten all else. */
static void cut_off(int count, const double tested[], double hill[HILL_POINTS]) {
  double largest = 1;
  for (int k = 0; k < count; k++)
    if (isfinite(tested[k])) largest = fmax(largest, fabs(tested[k]));
  for (int k = 0; k < HILL_POINTS; k++)
    if (fabs(hill[k]) > 5 * largest) hill[k] = NAN;
}

static sf_status add_figure(sf_page *page, const sf_sheet *sheet, figure kind, sf_error *error) {
  static const struct {
    const char *name, *title, *up;
  } texts[FIGURES] = {{"r_values", "r-values", "r"},
                      {"yield_stresses", "Yield stresses", "Stress"},
                      {"yield_locus", "Yield locus", "σ₂₂"}};
  static const char *const labels[SF_HILL_FITS] = {"Hill 48 from r-values", "Hill 48 from stresses"};
  const int count = kind == LOCUS ? sheet->plan.directions + 1 : sheet->plan.angles;
  double *x, *y, hill_x[SF_HILL_FITS][HILL_POINTS], hill_y[SF_HILL_FITS][HILL_POINTS];
  SF_NEW(page->arena, x, count, error);
  SF_NEW(page->arena, y, count, error);
  for (int k = 0; k < count; k++) tested_point(sheet, kind, k, &x[k], &y[k]);
  sf_curve curves[1 + SF_HILL_FITS] = {
      {.label = "crystals", .count = count, .x = x, .y = y, .markers = true}};
  const sf_phrase up = sf_with_unit(&sheet->labels, texts[kind].up, SF_UNIT_STRESS);
  sf_phrase across = {""};
  sf_phrase_add(&across, "Angle from %.20s (degrees)", sf_axis_name(&sheet->labels, 0));
  if (kind == LOCUS) across = sf_with_unit(&sheet->labels, "σ₁₁", SF_UNIT_STRESS);
  sf_chart chart = {.title = texts[kind].title,
                    .x_label = across.text,
                    .y_label = kind == R_VALUES ? texts[kind].up : up.text,
                    .curve_count = 1,
                    .curves = curves,
                    .equal_aspect = kind == LOCUS,
                    .from_zero = kind == R_VALUES,
                    .least_y_span = kind == YIELD_STRESSES ? 0.1 * y[0] : 0,
                    .width = SIDE,
                    .height = SIDE};
  for (int f = 0; f < SF_HILL_FITS; f++) {
    if (!sheet->hill[f].exists) continue;
    for (int k = 0; k < HILL_POINTS; k++)
      hill_point(&sheet->hill[f], sheet->values.stress[0], kind, k / (HILL_POINTS - 1.0), &hill_x[f][k],
                 &hill_y[f][k]);
    if (kind == R_VALUES) cut_off(count, y, hill_y[f]);
    curves[chart.curve_count++] = (sf_curve){.label = labels[f],
                                             .count = HILL_POINTS,
                                             .x = hill_x[f],
                                             .y = hill_y[f],
                                             .colour = f + 1,
                                             .dash = f + 1};
  }
  return sf_page_chart(page, texts[kind].name, &chart, NULL, error);
}

static sf_status put_number(sf_page *page, bool known, double value, const char **cell, sf_error *error) {
  *cell = known ? sf_format(page->arena, "%#.4g", value) : "none";
  if (!*cell) SF_OUT_OF_MEMORY(error);
  return SF_OK;
}

static sf_status add_values(sf_page *page, const sf_sheet *sheet, sf_error *error) {
  static const char *const labels[SF_SHEET_FIGURES] = {"r at 0°",
                                                       "r at 45°",
                                                       "r at 90°",
                                                       "mean r",
                                                       "Δr",
                                                       "yield stress at 0°, σ₀",
                                                       "yield stress at 45°",
                                                       "yield stress at 90°",
                                                       "biaxial yield stress"};
  const char *cells[2 * (1 + SF_SHEET_FIGURES)] = {"quantity", "value"};
  sf_named_value figures[SF_SHEET_FIGURES];
  sf_sheet_figures(&sheet->values, figures);
  for (int k = 0; k < SF_SHEET_FIGURES; k++) {
    cells[2 * k + 2] = labels[k];
    SF_TRY(put_number(page, isfinite(figures[k].value), figures[k].value, &cells[2 * k + 3], error));
  }
  sf_page_table(page, "The sheet", 1 + SF_SHEET_FIGURES, 2, cells);
  return SF_OK;
}

/* Half of the constants: F to N, or the ratios. */
static sf_status add_constants(sf_page *page, const sf_sheet *sheet, const char *caption, int half,
                               sf_error *error) {
  enum { ROWS = SF_HILL_CONSTANTS / 2, COLUMNS = 1 + SF_HILL_FITS };
  const char *cells[COLUMNS * (1 + ROWS)] = {"constant", "from r-values", "from stresses"};
  for (int f = 0; f < SF_HILL_FITS; f++) {
    sf_named_value constants[SF_HILL_CONSTANTS];
    sf_hill_constants(&sheet->hill[f], constants);
    for (int k = 0; k < ROWS; k++) {
      const char **row = cells + COLUMNS * (k + 1);
      row[0] = constants[half * ROWS + k].name;
      SF_TRY(put_number(page, sheet->hill[f].exists, constants[half * ROWS + k].value, &row[f + 1], error));
    }
  }
  sf_page_table(page, caption, 1 + ROWS, COLUMNS, cells);
  return SF_OK;
}

static sf_status write_page(sf_page *page, const sf_sheet *sheet, sf_error *error) {
  sf_phrase text = {""};
  sf_phrase_add(&text,
                "The sheet lies in the x-y plane. r is taken after a true strain of %g at a rate of %g, and "
                "unloading. Stresses are taken at the accumulated slip of the test along x, %.3g.",
                sheet->plan.strain, sheet->plan.rate, sheet->tests[0].slip);
  sf_page_text(page, text.text);
  for (int n = 0; n < sheet->notices.count; n++) sf_page_notice(page, sheet->notices.texts[n]);
  for (figure kind = 0; kind < FIGURES; kind++) SF_TRY(add_figure(page, sheet, kind, error));
  sf_page_heading(page, "For a forming code");
  sf_page_text(
      page,
      "Hill 48 is F (σ₂₂ − σ₃₃)² + G (σ₃₃ − σ₁₁)² + H (σ₁₁ − σ₂₂)² + 2L σ₂₃² + 2M σ₁₃² + 2N σ₁₂² = σ₀². "
      "It can match the three r-values or the four stresses, but seldom both. "
      "L, M, R13 and R23 are not measured: they have their isotropic values.");
  SF_TRY(add_values(page, sheet, error));
  SF_TRY(add_constants(page, sheet, "Hill 48", 0, error));
  SF_TRY(add_constants(page, sheet, "Abaqus's *POTENTIAL", 1, error));
  return sf_page_save(page, error);
}

sf_status sf_sheet_write_report(const sf_sheet *sheet, const char *folder, sf_error *error) {
  sf_arena arena = {0};
  sf_page page = sf_page_begin(&arena, folder, sheet->title);
  const sf_status status = write_page(&page, sheet, error);
  sf_arena_free(&arena);
  return status;
}
