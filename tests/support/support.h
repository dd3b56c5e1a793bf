/* What every test program is linked with. A helper that cannot do its job fails the running test. The text
 * that helpers return lives until the test ends, and is never freed by the caller. */
#ifndef SF_TESTS_SUPPORT_H
#define SF_TESTS_SUPPORT_H

#include <check.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "slipfem/arena.h"
#include "slipfem/tensor.h"

/* Each tests/FOLDER/test_NAME.c defines this. Tests run from the root of the repository, with no timeout. */
Suite *sf_test_suite(void);

#define SF_COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

/* ---- Memory, text and files ---- */

/* Freed when the test ends. */
sf_arena *sf_test_arena(void);
void *sf_test_allocate(size_t count, size_t size);
char *sf_test_format(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* The absolute path of a new, empty folder. It is removed at the end, unless a test failed. */
const char *sf_test_scratch(void);
/* folder/name */
const char *sf_test_path(const char *folder, const char *name);
/* Writes folder/name, and returns that path. */
const char *sf_test_write(const char *folder, const char *name, const char *text);
char *sf_test_read(const char *path);
bool sf_test_exists(const char *path);

#define sf_assert_contains(text, part) ck_assert_msg(strstr(text, part), "no \"%s\" in:\n%.2000s", part, text)

/* ---- The program ---- */

typedef struct {
  int status; /* the exit status, or 128 + the signal */
  const char *out, *err;
} sf_test_result;

/* Runs the program that the environment variable SLIPFEM names (default build/slipfem) in `folder`, or in the
 * current one if that is NULL. The arguments end with NULL. */
sf_test_result sf_test_run_arguments(const char *folder, const char *const arguments[]);
/* sf_test_run(folder, "run", "case.yaml") */
#define sf_test_run(folder, ...) sf_test_run_arguments(folder, (const char *const[]){__VA_ARGS__, NULL})

/* ---- CSV files without quoted fields ---- */

/* The header does not count. */
int sf_test_csv_rows(const char *path);
/* Row 0 follows the header, and row -1 is the last. */
const char *sf_test_csv_text(const char *path, const char *column, int row);
/* The same, for a field that must be a finite number. */
double sf_test_csv_value(const char *path, const char *column, int row);

/* ---- Random numbers, the same on every platform ---- */

/* Any state is a seed: sf_test_random random = {1}; */
typedef struct {
  uint64_t state;
} sf_test_random;

double sf_test_uniform(sf_test_random *random, double low, double high);
/* Every entry is uniform in [-size, size). */
sf_matrix sf_test_random_matrix(sf_test_random *random, double size);
/* Uniform over all rotations. */
sf_matrix sf_test_random_rotation(sf_test_random *random);

/* ---- Matrices ---- */

/* The Frobenius norm of a - b. */
double sf_test_distance(sf_matrix a, sf_matrix b);

#endif
