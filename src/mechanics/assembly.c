#include "mechanics/assembly.h"

#include <string.h>

static sf_status find_slots(const sf_body *body, int g, sf_arena *arena, sf_assembly *assembly,
                            sf_error *error) {
  const sf_group *group = &body->groups[g];
  const int count = group->elements.shapes->type->node_count;
  SF_NEW(arena, assembly->slots[g], count * SF_LANES * count, error);
  for (int lane = 0; lane < group->count; lane++) {
    const int *nodes = sf_element_nodes(&body->model->mesh, group->members[lane]);
    for (int a = 0; a < count; a++)
      for (int b = 0; b < count; b++)
        assembly->slots[g][(a * SF_LANES + lane) * count + b] =
            2 * sf_sparse_find(&assembly->matrix, nodes[a], nodes[b]);
  }
  return SF_OK;
}

/* A kernel gives its additions slice by slice, and within a slice in the order of the slots. */
static void mark_group(const sf_group *group, int width, int slots[], bool touched[]) {
  const int count = group->elements.shapes->type->node_count;
  for (int slice = 0; slice < SF_LANES; slice += width)
    for (int a = 0; a < count; a++) {
      const int end = slice + width < group->count ? slice + width : group->count;
      for (int n = (a * SF_LANES + slice) * count; n < (a * SF_LANES + end) * count; n++) {
        const int block = slots[n] / 2;
        slots[n] += !touched[block];
        touched[block] = true;
      }
    }
}

/* The first addition to a block overwrites it, which saves a pass over the matrix to clear it. */
static sf_status mark_first_additions(const sf_body *body, sf_arena *scratch, sf_assembly *assembly,
                                      sf_error *error) {
  const sf_lists *colours = &body->colours;
  bool *touched;
  SF_NEW(scratch, touched, assembly->matrix.first[assembly->matrix.size], error);
  for (int k = 0; k < colours->first[colours->count]; k++)
    for (int g = colours->members[k] * body->patch_size; g < sf_patch_end(body, colours->members[k]); g++)
      mark_group(&body->groups[g], body->groups[g].kernels->width, assembly->slots[g], touched);
  return SF_OK;
}

sf_status sf_assembly_create(const sf_body *body, sf_arena *arena, sf_assembly *assembly, sf_error *error) {
  const sf_mesh *mesh = &body->model->mesh;
  const sf_lists elements = {mesh->element_count, mesh->node_count, mesh->first, mesh->connectivity};
  SF_TRY(sf_sparse_create(&elements, arena, &assembly->matrix, error));
  SF_NEW(arena, assembly->slots, body->group_count, error);
  for (int g = 0; g < body->group_count; g++) SF_TRY(find_slots(body, g, arena, assembly, error));
  sf_arena scratch = {0};
  const sf_status status = mark_first_additions(body, &scratch, assembly, error);
  sf_arena_free(&scratch);
  return status;
}

typedef struct {
  sf_matrix *blocks;
  const int *slots;
  int node_count, element_count;
} destination;

static void add_row(void *context, int a, const double (*blocks)[SF_LANES], int first_lane, int count) {
  static const sf_matrix zero;
  const destination to = *(const destination *)context;
  const ptrdiff_t ahead = a + 1 < to.node_count ? SF_LANES * to.node_count : 0;
  for (int lane = first_lane; lane < first_lane + count && lane < to.element_count; lane++) {
    const int *slots = &to.slots[(ptrdiff_t)(a * SF_LANES + lane) * to.node_count];
    for (int b = 0; b < to.node_count; b++) {
      /* The next row's blocks arrive from memory while the kernel computes them. */
      const sf_matrix *next = &to.blocks[slots[b + ahead] >> 1];
      __builtin_prefetch(&next->m[0][0], 1, 2);
      __builtin_prefetch(&next->m[2][2], 1, 2);
      sf_matrix *block = &to.blocks[slots[b] >> 1], sum = *(slots[b] & 1 ? &zero : block);
#pragma GCC unroll 9
      for (int k = 0; k < 9; k++) sum.m[k / 3][k % 3] += blocks[9 * b + k][lane];
      *block = sum;
    }
  }
}

static void assemble_group(const sf_body *body, int g, void *context) {
  const sf_assembly *assembly = context;
  const sf_group *group = &body->groups[g];
  destination to = {assembly->matrix.blocks, assembly->slots[g], group->elements.shapes->type->node_count,
                    group->count};
  group->kernels->stiffness(&group->elements, add_row, &to);
}

void sf_assemble(const sf_body *body, sf_assembly *assembly) {
  sf_visit_by_colour(body, assemble_group, assembly);
}
