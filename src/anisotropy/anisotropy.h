/* The plastic anisotropy of a sheet in the x-y plane, from tests on a case's point or periodic cell. */
#ifndef SF_ANISOTROPY_ANISOTROPY_H
#define SF_ANISOTROPY_ANISOTROPY_H

#include "anisotropy/hill.h"
#include "output/notices.h"
#include "output/plot/labels.h"
#include "slipfem/case.h"

typedef struct {
  double strain, rate; /* of the tensile tests */
  int angles, directions;
} sf_sheet_plan;

typedef struct {
  double angle;        /* from x towards y, in degrees */
  double r, q;         /* after unloading; r is infinite if the thickness stays */
  double stress, slip; /* before unloading */
  double yield_stress; /* at the slip of the test along x */
  double shear;        /* in the plane, over the plastic strain */
} sf_tensile_test;

/* Under strain rates along x and y in the ratio cos : sin of `direction`. */
typedef struct {
  double direction, s11, s22;
} sf_yield_point;

enum { SF_HILL_FROM_R, SF_HILL_FROM_STRESSES, SF_HILL_FITS };

/* The caller sets the members up to `tested`, and frees the arena. */
typedef struct {
  const char *path;
  sf_case_options options;
  sf_sheet_plan plan;
  int threads;
  bool (*should_stop)(void);
  void (*tested)(const sf_tensile_test *test); /* or NULL */

  sf_arena arena;
  const char *name, *title;
  sf_labels labels;
  sf_notices notices;
  sf_tensile_test *tests;
  sf_yield_point *locus;
  sf_sheet_values values;
  sf_hill hill[SF_HILL_FITS];
} sf_sheet;

/* Finds any mistake in the case, and gives the sheet its name, title and first notices. */
sf_status sf_sheet_open(sf_sheet *sheet, sf_error *error);
sf_status sf_sheet_measure(sf_sheet *sheet, sf_error *error);

/* Fails if the results would replace a file of the user's, or the report of a run. */
sf_status sf_sheet_check_folder(const char *folder, sf_error *error);
sf_status sf_sheet_write_tables(const sf_sheet *sheet, const char *folder, sf_error *error);
sf_status sf_sheet_write_report(const sf_sheet *sheet, const char *folder, sf_error *error);

#endif
