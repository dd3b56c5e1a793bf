/* Divides the body's groups into patches, and colours those greedily. */
#include <math.h>
#include <string.h>

#include "mechanics/body.h"

enum { LONGEST_PATCH = 16, MOST_PATCHES = 256, PATCHES_PER_COLOUR = 4 };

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

/* Returns the number of colours. */
static int colour_patches(const sf_body *body, const sf_lists *node_elements, int count, int colour[],
                          int taken[]) {
  int colour_count = 0;
  memset(taken, 0, (size_t)(count + 1) * sizeof *taken);
  for (int patch = 0; patch < count; patch++) {
    for (int g = patch * body->patch_size; g < sf_patch_end(body, patch); g++)
      mark_neighbours(body, node_elements, g, body->patch_size, colour, taken);
    for (colour[patch] = 0; taken[colour[patch]] == patch + 1;) colour[patch]++;
    if (colour[patch] == colour_count) colour_count++;
  }
  return colour_count;
}

/* Long patches keep their matrix rows in cache. They shrink until a colour has work for several threads,
 * which depends on how well the mesh's order follows its shape. */
static sf_status choose_patches(sf_body *body, sf_arena *scratch, sf_arena *arena, sf_error *error) {
  const sf_mesh *mesh = &body->model->mesh;
  const sf_lists elements = {mesh->element_count, mesh->node_count, mesh->first, mesh->connectivity};
  sf_lists node_elements;
  int *colour, *taken, *first, count = 0, colour_count = 0;
  SF_TRY(sf_invert_lists(&elements, scratch, &node_elements, error));
  SF_NEW(scratch, colour, body->group_count, error);
  SF_NEW(scratch, taken, body->group_count + 1, error);
  SF_NEW(scratch, first, body->group_count + 1, error);
  for (body->patch_size = (int)fmax(LONGEST_PATCH, (double)body->group_count / MOST_PATCHES);;
       body->patch_size /= 2) {
    count = (body->group_count + body->patch_size - 1) / body->patch_size;
    colour_count = colour_patches(body, &node_elements, count, colour, taken);
    if (body->patch_size == 1 || count >= PATCHES_PER_COLOUR * colour_count) break;
  }
  for (int patch = 0; patch <= count; patch++) first[patch] = patch;
  return sf_invert_lists(&(sf_lists){count, colour_count, first, colour}, arena, &body->colours, error);
}

sf_status sf_body_colour(sf_body *body, sf_arena *arena, sf_error *error) {
  sf_arena scratch = {0};
  const sf_status status = choose_patches(body, &scratch, arena, error);
  sf_arena_free(&scratch);
  return status;
}

void sf_visit_by_colour(const sf_body *body, void (*visit)(const sf_body *body, int group, void *context),
                        void *context) {
  const sf_lists *colours = &body->colours;
#pragma omp parallel num_threads(body->threads) if (body->group_count > colours->count)
  for (int colour = 0; colour < colours->count; colour++) {
#pragma omp for
    for (int k = colours->first[colour]; k < colours->first[colour + 1]; k++)
      for (int g = colours->members[k] * body->patch_size; g < sf_patch_end(body, colours->members[k]); g++)
        visit(body, g, context);
  }
}
