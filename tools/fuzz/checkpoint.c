#include "tools/fuzz/checkpoint.h"

#include <stdlib.h>

#include "output/results/checkpoint.h"
#include "slipfem/case.h"

enum { MOST_CALLS = 6 }; /* of the observer, for one input */

/* Chance would never hit on the checksum, so it replaces the last four bytes. */
static void mend_checksum(const char *path) {
  static char bytes[1 << 20];
  sf_archive sum = {0};
  FILE *file = fopen(path, "r+b");
  if (!file) abort();
  const size_t size = fread(bytes, 1, sizeof bytes, file);
  if (size >= sizeof sum.checksum) {
    sf_archive_put(&sum, bytes, size - sizeof sum.checksum);
    if (fseek(file, (long)(size - sizeof sum.checksum), SEEK_SET) != 0) abort();
    if (fwrite(&sum.checksum, sizeof sum.checksum, 1, file) != 1) abort();
  }
  if (fclose(file) != 0) abort();
}

static const sf_model *small_model(void) {
  static sf_model *model;
  if (model) return model;
  sf_case *input = NULL;
  sf_error error = {0};
  if (sf_case_read("checkpoint.yaml", &(sf_case_options){0}, &input, &error) != SF_OK ||
      sf_model_build(input, &model, &error) != SF_OK) {
    fprintf(stderr, "%s\n", error.message);
    abort();
  }
  sf_case_destroy(input);
  return model;
}

static sf_status count_call(int *calls, sf_error *error) {
  if (++*calls < MOST_CALLS) return SF_OK;
  SF_RAISE(error, SF_SYSTEM, SF_NOWHERE, "far enough");
}

static sf_status on_increment(void *calls, const sf_increment *increment, sf_error *error) {
  sf_point_outputs outputs;
  sf_body_outputs(increment->body, 0, 0, &outputs);
  return count_call(calls, error);
}

static sf_status on_iteration(void *calls, const sf_iteration *iteration, sf_error *error) {
  (void)iteration;
  return count_call(calls, error);
}

static sf_status resume(sf_arena *arena, sf_archive *archive, sf_error *error) {
  const sf_model *model = small_model();
  SF_TRY(sf_checkpoint_open(".", model, arena, &(sf_extent){0}, archive, error));
  int calls = 0;
  const sf_observer observer = {
      .context = &calls, .increment = on_increment, .iteration = on_iteration, .resume = archive};
  return sf_analysis_run(model, 1, &observer, &(sf_statistics){0}, error);
}

sf_status sf_fuzz_checkpoint(const sf_reader *reader, const sf_node *file) {
  (void)sf_checkpoint_protect(".", small_model(), &(sf_error){0});
  mend_checksum(file->text);
  sf_archive archive = {0};
  const sf_status status = resume(reader->arena, &archive, reader->error);
  if (archive.stream) (void)fclose(archive.stream);
  return status;
}
