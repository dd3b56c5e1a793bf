#include <math.h>

#include "anisotropy/anisotropy.h"
#include "output/file.h"
#include "output/ownership.h"
#include "output/text.h"

static void write_row(FILE *stream, int count, const double values[]) {
  for (int k = 0; k < count; k++)
    fprintf(stream, SF_NUMBER_FORMAT "%c", values[k], k + 1 < count ? ',' : '\n');
}

static sf_status write_tests(FILE *stream, const void *content, sf_error *error) {
  (void)error;
  const sf_sheet *sheet = content;
  fputs("angle,r,q,stress,slip,yield_stress\n", stream);
  for (const sf_tensile_test *t = sheet->tests; t < sheet->tests + sheet->plan.angles; t++)
    write_row(stream, 6, (double[]){t->angle, t->r, t->q, t->stress, t->slip, t->yield_stress});
  return SF_OK;
}

static sf_status write_locus(FILE *stream, const void *content, sf_error *error) {
  (void)error;
  const sf_sheet *sheet = content;
  fputs("direction,s11,s22\n", stream);
  for (const sf_yield_point *p = sheet->locus; p < sheet->locus + sheet->plan.directions; p++)
    write_row(stream, 3, (double[]){p->direction, p->s11, p->s22});
  return SF_OK;
}

static void write_cell(FILE *stream, bool known, double value) {
  fputc(',', stream);
  if (known) fprintf(stream, SF_NUMBER_FORMAT, value);
}

static sf_status write_figures(FILE *stream, const void *content, sf_error *error) {
  (void)error;
  sf_named_value figures[SF_SHEET_FIGURES];
  sf_sheet_figures(&((const sf_sheet *)content)->values, figures);
  fputs("quantity,value\n", stream);
  for (int k = 0; k < SF_SHEET_FIGURES; k++) {
    fputs(figures[k].name, stream);
    write_cell(stream, isfinite(figures[k].value), figures[k].value);
    fputc('\n', stream);
  }
  return SF_OK;
}

static sf_status write_hill(FILE *stream, const void *content, sf_error *error) {
  (void)error;
  const sf_hill *fits = ((const sf_sheet *)content)->hill;
  sf_named_value constants[SF_HILL_FITS][SF_HILL_CONSTANTS];
  for (int f = 0; f < SF_HILL_FITS; f++) sf_hill_constants(&fits[f], constants[f]);
  fputs("constant,from_r,from_stresses\n", stream);
  for (int k = 0; k < SF_HILL_CONSTANTS; k++) {
    fputs(constants[0][k].name, stream);
    for (int f = 0; f < SF_HILL_FITS; f++) write_cell(stream, fits[f].exists, constants[f][k].value);
    fputc('\n', stream);
  }
  return SF_OK;
}

static const struct {
  const char *name;
  sf_file_writer *write;
} tables[] = {{"r_values.csv", write_tests},
              {"yield_locus.csv", write_locus},
              {"anisotropy.csv", write_figures},
              {"hill48.csv", write_hill}};

sf_status sf_sheet_check_folder(const char *folder, sf_error *error) {
  if (sf_file_is_ours(folder, "summary.json"))
    SF_RAISE(error, SF_BAD_INPUT, ((sf_place){folder, 0}),
             "this folder holds a run, whose report would be replaced; choose another with --output");
  for (size_t k = 0; k < sizeof tables / sizeof *tables; k++)
    SF_TRY(sf_file_protect(folder, tables[k].name, error));
  return sf_file_protect(folder, "report.html", error);
}

sf_status sf_sheet_write_tables(const sf_sheet *sheet, const char *folder, sf_error *error) {
  for (size_t k = 0; k < sizeof tables / sizeof *tables; k++)
    SF_TRY(sf_file_replace(folder, tables[k].name, tables[k].write, sheet, error));
  return SF_OK;
}
