/* The tensile tests, the yield locus, and what follows from them. */
#include <math.h>

#include "anisotropy/specimen.h"
#include "text/phrase.h"

/* The shear of a test along an axis, over its plastic strain, beyond which the sheet is not orthotropic. */
static const double most_shear = 0.2;

enum { MOST_REFINEMENTS = 8 };

static sf_status run_test(sf_sheet *sheet, const sf_test_path *path, const char *kind, double angle,
                          sf_test_outcome *outcome, sf_error *error) {
  sf_error cause = {0};
  const sf_status status = sf_specimen_test(sheet, path, outcome, &cause);
  const sf_place place = {sheet->path, 0};
  if (status != SF_OK) SF_RAISE(error, status, place, "in %s %g°: %.700s", kind, angle, cause.message);
  if (!path->unloads && !outcome->reached_slip)
    SF_RAISE(error, SF_FAILED, place, "the sheet hardly slips in %s %g°; raise --strain", kind, angle);
  return SF_OK;
}

/* The first test, along x, sets the slip at which all yield stresses are read. */
static sf_status pull(sf_sheet *sheet, double angle, sf_tensile_test *test, sf_error *error) {
  sf_test_path path = {angle, {sheet->plan.rate, NAN}, sheet->tests[0].slip, .unloads = true};
  sf_test_outcome outcome;
  SF_TRY(run_test(sheet, &path, "tension at", angle, &outcome, error));
  const double width = outcome.strain.m[1][1], thickness = outcome.strain.m[2][2];
  if (!(-(width + thickness) > 0.01 * sheet->plan.strain && outcome.loaded.slip > 0))
    SF_RAISE(error, SF_FAILED, ((sf_place){sheet->path, 0}),
             "the sheet has not yielded at %g degrees; raise --strain", angle);
  *test = (sf_tensile_test){.angle = angle,
                            .r = fabs(thickness) > 1e-6 * fabs(width) ? width / thickness : INFINITY,
                            .q = width / (width + thickness),
                            .stress = outcome.loaded.cauchy.m[0][0],
                            .slip = outcome.loaded.slip,
                            .shear = outcome.strain.m[0][1] / (width + thickness)};
  path.unloads = false;
  if (angle > 0 && !outcome.reached_slip)
    SF_TRY(run_test(sheet, &path, "tension at", angle, &outcome, error));
  test->yield_stress = angle > 0 ? outcome.stresses[0] : test->stress;
  return SF_OK;
}

/* Every direction has the same von Mises strain rate. */
static sf_status stretch(sf_sheet *sheet, double direction, sf_yield_point *point, sf_error *error) {
  const double x = round(1e12 * cos(direction * SF_PI / 180)) / 1e12;
  const double y = round(1e12 * sin(direction * SF_PI / 180)) / 1e12;
  const double rate = sheet->plan.rate / sqrt(4 * (1 + x * y) / 3);
  const sf_test_path path = {.rates = {rate * x, rate * y}, .slip = sheet->tests[0].slip};
  sf_test_outcome outcome;
  SF_TRY(run_test(sheet, &path, "the direction", direction, &outcome, error));
  *point = (sf_yield_point){direction, outcome.stresses[0], outcome.stresses[1]};
  return SF_OK;
}

static double excess(sf_yield_point point) {
  return point.s11 - point.s22;
}

/* Bisects the directions between the two points of the locus that lie on either side of s11 = s22, until
 * one is near that line. The chord between them then gives the stress. */
static sf_status find_biaxial_stress(sf_sheet *sheet, sf_error *error) {
  const int count = sheet->plan.directions;
  int k = 0;
  while (k < count && !(excess(sheet->locus[k]) > 0 && excess(sheet->locus[(k + 1) % count]) <= 0)) k++;
  if (k == count)
    SF_RAISE(error, SF_FAILED, ((sf_place){sheet->path, 0}),
             "the yield locus misses biaxial tension; raise --directions");
  sf_yield_point below = sheet->locus[k], above = sheet->locus[(k + 1) % count], middle;
  above.direction = below.direction + 360.0 / count;
  for (int pass = 0; pass < MOST_REFINEMENTS && fmin(excess(below), -excess(above)) > 2e-3 * below.s11;
       pass++) {
    SF_TRY(stretch(sheet, (below.direction + above.direction) / 2, &middle, error));
    *(excess(middle) > 0 ? &below : &above) = middle;
  }
  const double share = excess(below) / (excess(below) - excess(above));
  sheet->values.biaxial_stress = below.s11 + share * (above.s11 - below.s11);
  return SF_OK;
}

static sf_status fit_hill(sf_sheet *sheet, sf_error *error) {
  const int count = sheet->plan.angles;
  sf_tensile_test three[3] = {sheet->tests[0], sheet->tests[count / 2], sheet->tests[count - 1]};
  if (count % 2 == 0) SF_TRY(pull(sheet, 45, &three[1], error));
  for (int k = 0; k < 3; k++) {
    sheet->values.r[k] = three[k].r;
    sheet->values.stress[k] = three[k].yield_stress;
  }
  SF_TRY(find_biaxial_stress(sheet, error));
  sheet->hill[SF_HILL_FROM_R] = sf_hill_from_r(&sheet->values);
  sheet->hill[SF_HILL_FROM_STRESSES] = sf_hill_from_stresses(&sheet->values);
  if (!sheet->hill[SF_HILL_FROM_R].exists)
    SF_TRY(sf_sheet_notice(sheet, "no closed Hill 48 surface has these r-values, so that fit is left out",
                           error));
  if (!sheet->hill[SF_HILL_FROM_STRESSES].exists)
    SF_TRY(sf_sheet_notice(
        sheet, "no closed Hill 48 surface has these yield stresses, so that fit is left out", error));
  const double shear = fmax(fabs(three[0].shear), fabs(three[2].shear));
  sf_phrase text = {""};
  sf_phrase_add(&text,
                "tension along x or y shears the sheet by %.0f %% of its plastic strain, so these are "
                "not axes of orthotropy, as Hill 48 assumes; turn the texture, or use more grains",
                100 * shear);
  return shear > most_shear ? sf_sheet_notice(sheet, text.text, error) : SF_OK;
}

sf_status sf_sheet_measure(sf_sheet *sheet, sf_error *error) {
  const sf_sheet_plan *plan = &sheet->plan;
  SF_NEW(&sheet->arena, sheet->tests, plan->angles, error);
  SF_NEW(&sheet->arena, sheet->locus, plan->directions, error);
  for (int k = 0; k < plan->angles; k++) {
    SF_TRY(pull(sheet, 90.0 * k / (plan->angles - 1), &sheet->tests[k], error));
    if (sheet->tested) sheet->tested(&sheet->tests[k]);
  }
  for (int k = 0; k < plan->directions; k++)
    SF_TRY(stretch(sheet, 360.0 * k / plan->directions, &sheet->locus[k], error));
  return fit_hill(sheet, error);
}
