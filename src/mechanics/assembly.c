#include "mechanics/assembly.h"

#include <string.h>

enum { LONGEST_PATCH = 16, PATCHES_PER_COLOUR = 4 };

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

/* Marks taken[c] = patch + 1 for the colour c of every earlier patch that shares a node with group g. */
static void mark_neighbours(const sf_body *body, const sf_lists *node_elements, int g, int patch_size,
                            const int colour[], int taken[]) {
  const sf_mesh *mesh = &body->model->mesh;
  const int patch = g / patch_size;
  for (int lane = 0; lane < body->groups[g].count; lane++) {
    const int element = body->groups[g].members[lane];
    for (int n = mesh->first[element]; n < mesh->first[element + 1]; n++) {
      const int node = mesh->connectivity[n];
      for (int k = node_elements->first[node]; k < node_elements->first[node + 1]; k++) {
        const int other = body->locations[node_elements->members[k]].group / patch_size;
        if (other < patch) taken[colour[other]] = patch + 1;
      }
    }
  }
}

static int patch_end(const sf_body *body, const sf_assembly *assembly, int patch) {
  const int end = (patch + 1) * assembly->patch_size;
  return end < body->group_count ? end : body->group_count;
}

/* Returns the number of colours. */
static int colour_patches(const sf_body *body, const sf_assembly *assembly, const sf_lists *node_elements,
                          int count, int colour[], int taken[]) {
  int colour_count = 0;
  memset(taken, 0, (size_t)(count + 1) * sizeof *taken);
  for (int patch = 0; patch < count; patch++) {
    for (int g = patch * assembly->patch_size; g < patch_end(body, assembly, patch); g++)
      mark_neighbours(body, node_elements, g, assembly->patch_size, colour, taken);
    for (colour[patch] = 0; taken[colour[patch]] == patch + 1;) colour[patch]++;
    if (colour[patch] == colour_count) colour_count++;
  }
  return colour_count;
}

/* Long patches keep their matrix rows in cache. They shrink until a colour has work for several threads,
 * which depends on how well the mesh's order follows its shape. */
static sf_status choose_patches(const sf_body *body, const sf_lists *elements, sf_arena *scratch,
                                sf_arena *arena, sf_assembly *assembly, sf_error *error) {
  sf_lists node_elements;
  int *colour, *taken, *first, count = 0, colour_count = 0;
  SF_TRY(sf_invert_lists(elements, scratch, &node_elements, error));
  SF_NEW(scratch, colour, body->group_count, error);
  SF_NEW(scratch, taken, body->group_count + 1, error);
  SF_NEW(scratch, first, body->group_count + 1, error);
  for (assembly->patch_size = LONGEST_PATCH;; assembly->patch_size /= 2) {
    count = (body->group_count + assembly->patch_size - 1) / assembly->patch_size;
    colour_count = colour_patches(body, assembly, &node_elements, count, colour, taken);
    if (assembly->patch_size == 1 || count >= PATCHES_PER_COLOUR * colour_count) break;
  }
  for (int patch = 0; patch <= count; patch++) first[patch] = patch;
  return sf_invert_lists(&(sf_lists){count, colour_count, first, colour}, arena, &assembly->colours, error);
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
  const sf_lists *colours = &assembly->colours;
  bool *touched;
  SF_NEW(scratch, touched, assembly->matrix.first[assembly->matrix.size], error);
  for (int k = 0; k < colours->first[colours->count]; k++)
    for (int g = colours->members[k] * assembly->patch_size;
         g < patch_end(body, assembly, colours->members[k]); g++)
      mark_group(&body->groups[g], body->kernels->width, assembly->slots[g], touched);
  return SF_OK;
}

sf_status sf_assembly_create(const sf_body *body, sf_arena *arena, sf_assembly *assembly, sf_error *error) {
  const sf_mesh *mesh = &body->model->mesh;
  const sf_lists elements = {mesh->element_count, mesh->node_count, mesh->first, mesh->connectivity};
  SF_TRY(sf_sparse_create(&elements, arena, &assembly->matrix, error));
  SF_NEW(arena, assembly->slots, body->group_count, error);
  for (int g = 0; g < body->group_count; g++) SF_TRY(find_slots(body, g, arena, assembly, error));
  sf_arena scratch = {0};
  sf_status status = choose_patches(body, &elements, &scratch, arena, assembly, error);
  if (status == SF_OK) status = mark_first_additions(body, &scratch, assembly, error);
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

void sf_assemble(const sf_body *body, sf_assembly *assembly) {
  const sf_lists *colours = &assembly->colours;

#pragma omp parallel num_threads(body->threads) if (body->group_count > colours->count)
  for (int colour = 0; colour < colours->count; colour++) {
#pragma omp for
    for (int k = colours->first[colour]; k < colours->first[colour + 1]; k++)
      for (int g = colours->members[k] * assembly->patch_size;
           g < patch_end(body, assembly, colours->members[k]); g++) {
        const sf_group *group = &body->groups[g];
        destination to = {assembly->matrix.blocks, assembly->slots[g],
                          group->elements.shapes->type->node_count, group->count};
        body->kernels->stiffness(&group->elements, add_row, &to);
      }
  }
}
