/* One test: the sheet's case with other steps than its own. */
#ifndef SF_ANISOTROPY_SPECIMEN_H
#define SF_ANISOTROPY_SPECIMEN_H

#include "anisotropy/anisotropy.h"

/* The increments in which a test reaches the plan's strain. */
enum { SF_TEST_INCREMENTS = 20 };

/* The thickness and the shears are free of stress. */
typedef struct {
  double angle;    /* of the specimen's x axis from the sheet's, in degrees */
  double rates[2]; /* true strain rates along its x and y; NAN leaves y free of stress too */
  double slip;     /* where the stress is read; 0 for nowhere */
  bool unloads;    /* at the plan's strain; otherwise the test goes on to that slip */
} sf_test_path;

typedef struct {
  sf_average loaded; /* at the plan's strain */
  sf_matrix strain;  /* at the end; the terms off the diagonal are those of F */
  bool reached_slip;
  double stresses[2]; /* there, along x and y */
} sf_test_outcome;

sf_status sf_specimen_test(sf_sheet *sheet, const sf_test_path *path, sf_test_outcome *outcome,
                           sf_error *error);

sf_status sf_sheet_notice(sf_sheet *sheet, const char *text, sf_error *error);

#endif
