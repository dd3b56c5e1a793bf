/* Runs one suite, and owns the memory and scratch folders of its tests. */
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>

#include "tests/support/support.h"

static sf_arena arena;
static char *scratch_root;

sf_arena *sf_test_arena(void) {
  return &arena;
}

const char *sf_test_scratch(void) {
  char *folder = sf_test_format("%s/XXXXXX", scratch_root);
  ck_assert_msg(mkdtemp(folder), "cannot make %s", folder);
  return folder;
}

static char *make_scratch_root(void) {
  const char *temporary = getenv("TMPDIR");
  char pattern[4096];
  snprintf(pattern, sizeof pattern, "%s/slipfem-test-XXXXXX", temporary && *temporary ? temporary : "/tmp");
  return mkdtemp(pattern) ? realpath(pattern, NULL) : NULL;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
  (void)status, (void)kind, (void)walk;
  return remove(path);
}

int main(void) {
  if (!(scratch_root = make_scratch_root())) {
    perror("cannot make a scratch folder");
    return EXIT_FAILURE;
  }
  setenv("CK_DEFAULT_TIMEOUT", "0", 0);
  SRunner *runner = srunner_create(sf_test_suite());
  srunner_run_all(runner, CK_ENV);
  const int run = srunner_ntests_run(runner), failed = srunner_ntests_failed(runner);
  srunner_free(runner);

  if (!failed && !getenv("SLIPFEM_KEEP_FILES"))
    nftw(scratch_root, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
  else if (remove(scratch_root) != 0)
    printf("The tests' files are kept in %s\n", scratch_root);
  free(scratch_root);
  sf_arena_free(&arena);
  return failed || !run ? EXIT_FAILURE : EXIT_SUCCESS;
}
