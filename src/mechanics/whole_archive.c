#include "mechanics/whole_archive.h"

#include <string.h>

#include "mechanics/aggregate.h"

enum { LEAST_WINDOW = 1 << 17 }; /* doubles */

typedef enum { STATES, STRESSES, HOURGLASSES } quantity;
typedef double lanes[SF_LANES];

static size_t larger(size_t a, size_t b) {
  return a > b ? a : b;
}

sf_status sf_whole_archive_open(sf_whole_archive *self, sf_archive *archive, sf_body *body, sf_error *error) {
  *self = (sf_whole_archive){.archive = archive, .body = body, .comm = sf_comm_of(body->model)};
  if (!self->comm) return SF_OK;
  const sf_model *model = sf_whole_model(body->model);
  self->size = LEAST_WINDOW;
  for (int m = 0; m < model->material_count; m++)
    self->size = larger(self->size, (size_t)model->materials[m].state_size * SF_LANES);
  SF_NEW(&self->arena, self->window, self->size, error);
  while (sf_all_element_types()[self->type_count]) self->type_count++;
  SF_NEW(&self->arena, self->ungrouped, (long)self->type_count * model->material_count, error);
  return SF_OK;
}

void sf_whole_archive_close(sf_whole_archive *self) {
  sf_arena_free(&self->arena);
}

void sf_archive_vector(sf_whole_archive *self, const sf_layout *layout, double *values) {
  const bool reading = self->archive->reading;
  if (!self->comm) sf_archive_numbers(self->archive, values, 3 * (size_t)layout->total);
  for (int first = 0, count = LEAST_WINDOW / 3; self->comm && first < layout->total; first += count) {
    if (count > layout->total - first) count = layout->total - first;
    if (!reading) sf_layout_gather(layout, values, first, count, self->window);
    sf_archive_numbers(self->archive, self->window, 3 * (size_t)count);
    if (reading) sf_layout_pick(layout, self->window, first, count, values);
  }
}

/* Each number of the window is zero on all ranks but one. */
static void flush(sf_whole_archive *self) {
  if (self->used == 0) return;
  sf_comm_reduce(self->comm, SF_SUM, self->window, self->used);
  sf_archive_numbers(self->archive, self->window, self->used);
  self->used = 0;
}

/* The archive's next block: as it was read, or zero for its owners to fill. */
static lanes *next_block(sf_whole_archive *self, size_t size) {
  if (self->archive->reading) {
    sf_archive_numbers(self->archive, self->window, size);
    return (lanes *)self->window;
  }
  if (self->used + size > self->size) flush(self);
  double *block = memset(self->window + self->used, 0, size * sizeof *block);
  self->used += size;
  return (lanes *)block;
}

static int row_count(const sf_group *group, quantity what) {
  return what == STATES ? group->material->state_size : what == STRESSES ? 6 : SF_HOURGLASS_ROWS;
}

static lanes *block_of(const sf_body *body, const sf_group *group, quantity what, int block) {
  if (what == HOURGLASSES) return group->elements.hourglass->state;
  if (what == STRESSES) return group->elements.points[block].stress;
  return group->states[body->committed] + (ptrdiff_t)block * group->material->state_size;
}

/* The group is NULL for an element of another rank. */
static const sf_group *find_group(const sf_body *body, int element, int *lane) {
  const int local = sf_local_element(body->model, element);
  if (local < 0) return NULL;
  *lane = body->locations[local].lane;
  return &body->groups[body->locations[local].group];
}

static void copy_lane(int rows, lanes *from, int from_lane, lanes *to, int to_lane) {
  for (int row = 0; row < rows; row++) to[row][to_lane] = from[row][from_lane];
}

/* A block with an element in each lane. On both sides the spare lanes repeat the first, but for aggregates,
 * which leave them zero. */
static void pass_elements(sf_whole_archive *self, const sf_group *whole, quantity what, int point) {
  const int rows = row_count(whole, what);
  lanes *archived = next_block(self, (size_t)rows * SF_LANES);
  for (int k = 0; k < (self->archive->reading || whole->texture ? whole->count : SF_LANES); k++) {
    int lane;
    const sf_group *group = find_group(self->body, whole->members[k], &lane);
    if (!group) continue;
    lanes *own = block_of(self->body, group, what, point);
    if (!self->archive->reading) {
      copy_lane(rows, own, lane, archived, k);
      continue;
    }
    copy_lane(rows, archived, k, own, lane);
    for (int spare = group->count; lane == 0 && !group->texture && spare < SF_LANES; spare++)
      copy_lane(rows, own, 0, own, spare);
  }
}

/* The blocks of one element's aggregate, with a member of the texture in each lane. */
static void pass_aggregate(sf_whole_archive *self, const sf_group *whole, int element, int point) {
  const size_t size = (size_t)whole->material->state_size * SF_LANES;
  int lane;
  const sf_group *group = find_group(self->body, element, &lane);
  for (int member = 0; member < whole->texture->count; member += SF_LANES) {
    lanes *archived = next_block(self, size);
    if (!group) continue;
    lanes *own = block_of(self->body, group, STATES, sf_member_location(group, lane, point, member).group);
    if (self->archive->reading)
      memcpy(own, archived, size * sizeof(double));
    else
      memcpy(archived, own, size * sizeof(double));
  }
}

static void archive_point(sf_whole_archive *self, const sf_group *whole, quantity what, int point) {
  if (!self->comm) {
    const int blocks = what == STATES ? sf_blocks_per_point(whole) : 1;
    sf_archive_numbers(self->archive, (double *)block_of(self->body, whole, what, point * blocks),
                       (size_t)blocks * (size_t)row_count(whole, what) * SF_LANES);
  } else if (what == STATES && whole->texture) {
    for (int k = 0; k < whole->count; k++) pass_aggregate(self, whole, whole->members[k], point);
  } else {
    pass_elements(self, whole, what, point);
  }
}

static void archive_group(sf_whole_archive *self, const sf_group *whole, quantity what) {
  const sf_element_type *type = sf_type_of(&sf_whole_model(self->body->model)->mesh, whole->members[0]);
  for (int q = 0; q < type->point_count && (what != HOURGLASSES || type->has_hourglass_control); q++)
    archive_point(self, whole, what, q);
}

/* The group that one process would begin with this element: the next ones of its type and material, as long
 * as they have its texture. */
static sf_group group_from(const sf_model *model, int first) {
  const int material = sf_material_index(model, first);
  sf_group group = {.material = &model->materials[material],
                    .texture = model->grains[model->element_grain[first]].texture};
  for (int lane = 0; lane < SF_LANES; lane++) group.members[lane] = first;
  for (int e = first; e < model->mesh.element_count && group.count < SF_LANES; e++) {
    if (sf_material_index(model, e) != material ||
        sf_type_of(&model->mesh, e) != sf_type_of(&model->mesh, first))
      continue;
    if (model->grains[model->element_grain[e]].texture != group.texture) break;
    group.members[group.count++] = e;
  }
  return group;
}

static void archive_shared_points(sf_whole_archive *self, quantity what) {
  const sf_model *model = sf_whole_model(self->body->model);
  memset(self->ungrouped, 0, (size_t)self->type_count * (size_t)model->material_count * sizeof(int));
  for (int e = 0; e < model->mesh.element_count; e++) {
    int *ungrouped = self->ungrouped + (long)sf_material_index(model, e) * self->type_count;
    for (int t = 0; sf_all_element_types()[t] != sf_type_of(&model->mesh, e); t++) ungrouped++;
    if (e < *ungrouped) continue;
    const sf_group whole = group_from(model, e);
    *ungrouped = whole.members[whole.count - 1] + 1;
    archive_group(self, &whole, what);
  }
  flush(self);
}

static void archive_points(sf_whole_archive *self, quantity what) {
  if (self->comm)
    archive_shared_points(self, what);
  else
    for (int g = 0; g < self->body->group_count; g++) archive_group(self, &self->body->groups[g], what);
}

void sf_archive_states(sf_whole_archive *self) {
  archive_points(self, STATES);
  archive_points(self, HOURGLASSES);
}

void sf_archive_stresses(sf_whole_archive *self) {
  archive_points(self, STRESSES);
}
