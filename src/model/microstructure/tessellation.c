#include "model/microstructure/tessellation.h"

#include <math.h>
#include <strings.h>

#include "model/microstructure/cell_finder.h"

static sf_status refuse_misfit(const sf_builder *builder, const sf_region_spec *region,
                               const sf_bounds *cells) {
  const sf_extent *mesh = &builder->bounds;
  SF_RAISE(
      builder->error, SF_BAD_INPUT, region->place,
      "most elements lie outside the tessellation, which reaches from [%g, %g, %g] to [%g, %g, %g], and the "
      "mesh from [%g, %g, %g] to [%g, %g, %g]; give both the same units and origin",
      cells->low[0], cells->low[1], cells->low[2], cells->high[0], cells->high[1], cells->high[2],
      mesh->low[0], mesh->low[1], mesh->low[2], mesh->high[0], mesh->high[1], mesh->high[2]);
}

/* Fills `cell_of` by element, and counts the elements that are in no cell. */
static void locate(const sf_builder *builder, sf_cell_finder *finder, const sf_set *elements, int cell_of[],
                   int *outside) {
  for (sf_batch_of_set batch = {0}; sf_next_centroids(&builder->model->mesh, elements, &batch);) {
    for (int k = 0; k < batch.count; k++) {
      const int cell = sf_find_cell(finder, batch.centroids[k]);
      *outside += cell < 0;
      cell_of[batch.members[k]] = cell < 0 ? sf_find_cell_near(finder, batch.centroids[k]) : cell;
    }
  }
}

static int group_of(const sf_tessellation *cells, int cell) {
  return cells->groups ? cells->groups[cell] : 0;
}

static bool names_groups(const sf_case *input) {
  for (int r = 0; r < input->region_count; r++)
    if (input->regions[r].elements.kind == SF_ELEMENTS_NAMED &&
        strncasecmp(input->regions[r].elements.name, "group", 5) == 0)
      return true;
  return false;
}

static sf_status add_groups(sf_builder *builder, const sf_tessellation *cells, sf_arena *scratch) {
  sf_mesh *mesh = &builder->model->mesh;
  const int old_count = mesh->element_set_count;
  sf_cell_finder finder;
  sf_index groups;
  sf_set *sets = NULL;
  int *set_of = NULL;
  SF_NEW(scratch, set_of, mesh->element_count, builder->error);
  SF_NEW(&mesh->arena, sets, old_count + cells->count, builder->error);
  for (int s = 0; s < old_count; s++) sets[s] = mesh->element_sets[s];
  mesh->element_sets = sets;
  SF_TRY(sf_index_create(scratch, (size_t)cells->count, &groups, builder->error));
  SF_TRY(sf_cell_finder_create(scratch, cells, &finder, builder->error));
  locate(builder, &finder, &(sf_set){.count = mesh->element_count}, set_of, &(int){0});
  for (int e = 0; e < mesh->element_count; e++) {
    const int group = group_of(cells, set_of[e]);
    if ((set_of[e] = sf_index_add(&groups, (uint64_t)group, mesh->element_set_count)) < 0) {
      set_of[e] = mesh->element_set_count++;
      if (!(sets[set_of[e]].name = sf_format(&mesh->arena, "group%d", group)))
        SF_OUT_OF_MEMORY(builder->error);
    }
    sets[set_of[e]].count++;
  }
  for (int s = old_count; s < mesh->element_set_count; s++) {
    SF_NEW(&mesh->arena, sets[s].members, sets[s].count, builder->error);
    sets[s].count = 0;
  }
  for (int e = 0; e < mesh->element_count; e++) sets[set_of[e]].members[sets[set_of[e]].count++] = e;
  return SF_OK;
}

/* The sets take a second search and memory for every element, so they are made only for a region that asks.
 */
sf_status sf_add_cell_groups(sf_builder *builder) {
  const sf_case *input = builder->input;
  const sf_mesh *mesh = &builder->model->mesh;
  const sf_tessellation *cells = NULL;
  for (int r = input->region_count - 1; r >= 0; r--)
    if (input->regions[r].cells && input->regions[r].cells->groups) cells = input->regions[r].cells;
  if (!cells || !names_groups(input)) return SF_OK;
  for (int s = 0; s < mesh->element_set_count; s++)
    if (strncasecmp(mesh->element_sets[s].name, "group", 5) == 0) return SF_OK;
  sf_arena scratch = {0};
  const sf_status status = add_groups(builder, cells, &scratch);
  sf_arena_free(&scratch);
  return status;
}

/* The cells of groups that the region has no part of are not missed. */
static sf_status notice_cells(sf_builder *builder, const sf_region_spec *region, const sf_set *elements,
                              sf_arena *scratch) {
  const sf_tessellation *cells = region->cells;
  bool *is_used = NULL;
  int group_count = 0, empty = 0;
  sf_index groups;
  sf_set used = {0};
  SF_NEW(scratch, is_used, cells->count, builder->error);
  for (int k = 0; k < elements->count; k++)
    is_used[builder->model->element_grain[sf_set_member(elements, k)]] = true;
  SF_TRY(sf_collect_set(scratch, is_used, cells->count, &used, builder->error));
  SF_TRY(sf_index_create(scratch, (size_t)cells->count, &groups, builder->error));
  for (int k = 0; k < used.count; k++)
    group_count += sf_index_add(&groups, (uint64_t)group_of(cells, used.members[k]), k) < 0;
  for (int c = 0; c < cells->count; c++)
    empty += !is_used[c] && sf_index_find(&groups, (uint64_t)group_of(cells, c)) >= 0;
  if (empty > 0)
    SF_TRY(sf_notice(builder, region->place,
                     "no element falls in %d of the %d grains; refine the mesh, or check that it has the "
                     "tessellation's size",
                     empty, empty + used.count));
  if (group_count > 1 && !names_groups(builder->input))
    SF_TRY(sf_notice(builder, region->place,
                     "the tessellation's %d groups all get this material; a region with 'elements: group%d' "
                     "and the same 'grains' gives one another",
                     group_count, group_of(cells, used.members[used.count - 1])));
  return sf_notice_listed_phases(builder, region, used.members, used.count);
}

static sf_status notice_periods(sf_builder *builder, const sf_region_spec *region) {
  for (int i = 0; i < region->cells->dimension; i++) {
    const double period = region->cells->periods[i],
                 length = builder->extent.high[i] - builder->extent.low[i];
    if (period == 0) continue;
    const double repeats = length / period;
    if (builder->input->mesh.is_periodic ? fabs(repeats - 1) > 1e-3 : repeats > 1.999)
      return sf_notice(builder, region->place,
                       "the tessellation repeats every %g along %c, and the mesh is %.4g times as long",
                       period, 'x' + i, repeats);
  }
  return SF_OK;
}

static sf_status join(sf_builder *builder, const sf_region_spec *region, const sf_set *elements,
                      sf_arena *scratch) {
  sf_cell_finder finder;
  int outside = 0;
  SF_TRY(sf_cell_finder_create(scratch, region->cells, &finder, builder->error));
  locate(builder, &finder, elements, builder->model->element_grain, &outside);
  if (outside > elements->count / 2) return refuse_misfit(builder, region, &finder.whole);
  if (outside > 0)
    SF_TRY(sf_notice(builder, region->place,
                     "%d of the %d elements lie outside the tessellation, and join the grains next to them",
                     outside, elements->count));
  SF_TRY(notice_periods(builder, region));
  return notice_cells(builder, region, elements, scratch);
}

sf_status sf_join_cells(sf_builder *builder, const sf_region_spec *region, const sf_set *elements) {
  sf_arena scratch = {0};
  const sf_status status = join(builder, region, elements, &scratch);
  sf_arena_free(&scratch);
  return status;
}
