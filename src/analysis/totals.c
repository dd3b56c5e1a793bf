#include "analysis/totals.h"

#include "mechanics/body.h"

enum { PARTS = 64, CACHE_LINE = 8 /* doubles */ };

sf_status sf_body_totals(const sf_body *body, sf_element_terms *add, int count, double totals[],
                         sf_error *error) {
  const long elements = body->model->mesh.element_count, stride = count + CACHE_LINE;
  sf_arena scratch = {0};
  double *parts;
  SF_NEW(&scratch, parts, PARTS * stride, error);
#pragma omp parallel for num_threads(body->threads) schedule(dynamic) if (elements > 8)
  for (int part = 0; part < PARTS; part++)
    for (long e = part * elements / PARTS; e < (part + 1) * elements / PARTS; e++)
      add(body, sf_whole_element(body->model, (int)e), parts + part * stride);
  for (int c = 0; c < count; c++) {
    totals[c] = 0;
    for (int part = 0; part < PARTS; part++) totals[c] += parts[part * stride + c];
  }
  sf_arena_free(&scratch);
  sf_comm *comm = sf_comm_of(body->model);
  sf_comm_reduce(comm, SF_SUM, totals, (size_t)count);
  return sf_comm_agree(comm, __func__, SF_OK, error);
}
