/* A small valid case, and variations on it. */
#ifndef SF_TESTS_CASES_H
#define SF_TESTS_CASES_H

#include "slipfem/case.h"
#include "tests/support/support.h"

/* A unit cube of 2 x 2 x 2 elements of the crystal `copper`, clamped at zmin and pulled at zmax. */
extern const char sf_test_case_text[];

/* Overrides, as `--set` takes them. */
#define SF_SET(...) ((const char *const[]){__VA_ARGS__, NULL})

/* `overrides` ends with NULL, or is NULL. */
sf_status sf_test_read_case(const char *path, const char *const overrides[], sf_case **input,
                            sf_error *error);
/* The model of a case that must be valid. The caller destroys it. */
sf_model *sf_test_model(const char *text, const char *const overrides[]);
/* The message for a case, named case.yaml, that must be refused as bad input. */
const char *sf_test_refusal(const char *text, const char *const overrides[]);

#endif
