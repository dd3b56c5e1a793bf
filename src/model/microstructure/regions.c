/* Gives each element its material and grain. The model keeps only the grains that get an element. */
#include <string.h>
#include <strings.h>

#include "base/integers.h"
#include "model/microstructure/generate.h"
#include "model/microstructure/listed_phases.h"
#include "model/microstructure/shares.h"
#include "model/microstructure/tessellation.h"

/* The grains that a mesh or a table orients by number. It is made once, however many regions draw on it. */
typedef struct {
  int count;
  sf_grain *grains;
  sf_index by_number;
  const sf_set **user; /* for each grain, the elements that last used it */
  int *used;           /* room for one index per grain */
} grain_list;

/* What one region leaves to the next, so that none has to go through all the grains again. */
typedef struct {
  int highest;                    /* of the grain numbers so far */
  grain_list of_mesh, *of_tables; /* the second by the region that first read each */
  sf_shares shares;
} progress;

static sf_status first_damask_number(sf_builder *builder, sf_place place, int *first) {
  if (!builder->file.element_grain) return SF_OK;
  bool is_gmsh, has_zero;
  *first = sf_first_damask_number(builder, &is_gmsh, &has_zero);
  if (is_gmsh && has_zero)
    return sf_notice(builder, place,
                     "the mesh has a volume with the tag 0, so the entries of 'material' count from 0, not "
                     "from 1 as they do for a Gmsh mesh in DAMASK");
  if (is_gmsh || has_zero) return SF_OK;
  return sf_notice(builder, place,
                   "the entries of 'material' count from 0 and the mesh has no grain 0, so the first entry "
                   "is not used and grain 1 takes the second");
}

static sf_status fill_grain_list(sf_builder *builder, const sf_region_spec *region, grain_list *list) {
  *list = (grain_list){.count = builder->file.grain_count, .grains = builder->file.grains};
  if (region->source == SF_NUMBERED_GRAINS) {
    int first = 0;
    if (region->is_damask) SF_TRY(first_damask_number(builder, region->place, &first));
    list->count = region->grain_count;
    SF_NEW(&builder->scratch, list->grains, list->count, builder->error);
    for (int g = 0; g < list->count; g++) {
      list->grains[g] = region->seeds[g].grain;
      list->grains[g].number += first;
    }
  }
  if (list->count == 0)
    SF_RAISE(builder->error, SF_BAD_INPUT, region->place,
             "the mesh gives no orientations; use 'grains: {file: TABLE}' with the columns grain, phi1, Phi, "
             "phi2, or 'grains: {count: 50}'");
  SF_TRY(sf_index_create(&builder->scratch, (size_t)list->count, &list->by_number, builder->error));
  SF_NEW(&builder->scratch, list->user, list->count, builder->error);
  SF_NEW(&builder->scratch, list->used, list->count, builder->error);
  for (int g = 0; g < list->count; g++) sf_index_add(&list->by_number, (uint64_t)list->grains[g].number, g);
  return SF_OK;
}

/* Those of the listed grains that hold some of the elements. */
static sf_status seeds_by_number(sf_builder *builder, grain_list *list, const sf_region_spec *region,
                                 const sf_set *elements, sf_seed **seeds, int *count) {
  if (!list->used) SF_TRY(fill_grain_list(builder, region, list));
  *count = 0;
  for (int k = 0; builder->file.element_grain && k < elements->count; k++) {
    const int g =
        sf_index_find(&list->by_number, (uint64_t)builder->file.element_grain[sf_set_member(elements, k)]);
    if (g < 0 || list->user[g] == elements) continue;
    list->user[g] = elements;
    list->used[(*count)++] = g;
  }
  sf_sort_indices(list->used, *count);
  SF_NEW(&builder->scratch, *seeds, *count, builder->error);
  for (int g = 0; g < *count; g++) (*seeds)[g].grain = list->grains[list->used[g]];
  return sf_notice_listed_phases(builder, region, list->used, *count);
}

static sf_status build_aggregate(sf_builder *builder, const sf_region_spec *region, sf_grain *grain) {
  const sf_texture *given = &region->texture;
  sf_arena *arena = &builder->model->arena;
  sf_texture *texture = NULL;
  SF_NEW(arena, texture, 1, builder->error);
  SF_NEW(arena, texture->orientations, given->count, builder->error);
  SF_NEW(arena, texture->weights, given->count, builder->error);
  texture->count = given->count;
  if (!given->orientations) sf_random_orientations(region->random_seed, given->count, texture->orientations);
  for (int m = 0; m < given->count; m++) {
    if (given->orientations) texture->orientations[m] = given->orientations[m];
    texture->weights[m] = given->weights ? given->weights[m] : 1.0 / given->count;
  }
  if (region->design) SF_TRY(sf_generate_aggregate(builder, region, texture));
  *grain = (sf_grain){.number = 1, .orientation = texture->orientations[0], .texture = texture};
  return SF_OK;
}

/* Grains that the user has not numbered follow on from the highest number so far. */
static sf_status seeds_of(sf_builder *builder, progress *state, const sf_region_spec *region,
                          const sf_set *elements, sf_seed **seeds, int *count) {
  if (region->source == SF_MESH_GRAINS)
    return seeds_by_number(builder, &state->of_mesh, region, elements, seeds, count);
  if (region->source == SF_NUMBERED_GRAINS)
    return seeds_by_number(builder, &state->of_tables[region->first_reader], region, elements, seeds, count);
  *seeds = region->seeds;
  *count = region->grain_count;
  if (*seeds) return SF_OK;
  const sf_mesh_spec *mesh = &builder->input->mesh;
  SF_NEW(&builder->scratch, *seeds, *count, builder->error);
  if (region->source == SF_ONE_GRAIN)
    (*seeds)->grain = (sf_grain){.number = 1, .orientation = region->orientation};
  else if (region->source == SF_AGGREGATE)
    SF_TRY(build_aggregate(builder, region, &(*seeds)->grain));
  else if (mesh->file || mesh->shape == SF_PILLAR || mesh->is_quarter ||
           ((region->design || mesh->shape >= SF_BLOCK) &&
            elements->count < builder->model->mesh.element_count))
    SF_TRY(sf_random_seeds_within(builder, elements, region->random_seed, *count, *seeds));
  else
    sf_random_seeds(mesh, region->random_seed, *count, *seeds);
  for (int g = 0; g < *count; g++) (*seeds)[g].grain.number += state->highest;
  return SF_OK;
}

/* Leaves in each element's grain the index of the seed with the number that the mesh file gave it. */
static sf_status join_by_number(sf_builder *builder, sf_place place, const sf_set *elements,
                                const sf_seed seeds[], int count) {
  sf_index index;
  SF_TRY(sf_index_create(&builder->scratch, (size_t)count, &index, builder->error));
  for (int s = 0; s < count; s++) sf_index_add(&index, (uint64_t)seeds[s].grain.number, s);
  for (int k = 0; k < elements->count; k++) {
    const int e = sf_set_member(elements, k),
              number = builder->file.element_grain ? builder->file.element_grain[e] : SF_NO_GRAIN;
    if (number == SF_NO_GRAIN)
      SF_RAISE(
          builder->error, SF_BAD_INPUT, place,
          "the mesh gives %s no grain number; use a table with x, y and z, or leave it to another region",
          sf_mesh_element_label(&builder->model->mesh, e).text);
    if ((builder->model->element_grain[e] = sf_index_find(&index, (uint64_t)number)) < 0)
      SF_RAISE(builder->error, SF_BAD_INPUT, place,
               "grain %d of the mesh (%s) has no orientation; add it, and check that both count from the "
               "same number",
               number, sf_mesh_element_label(&builder->model->mesh, e).text);
  }
  return SF_OK;
}

/* Leaves the index of its seed in each element's grain. */
static sf_status join_nearest(sf_builder *builder, const sf_set *elements, const sf_seed seeds[], int count,
                              bool wrap) {
  sf_seed_tree tree;
  SF_TRY(sf_seed_tree_build(&builder->scratch, seeds, count, &tree, builder->error));
  for (sf_batch_of_set batch = {0};
       sf_next_centroids(count > 1 ? &builder->model->mesh : NULL, elements, &batch);) {
    for (int k = 0; k < batch.count; k++)
      builder->model->element_grain[batch.members[k]] =
          wrap ? sf_nearest_periodic_seed(&builder->extent, &tree, seeds, batch.centroids[k])
               : sf_seed_tree_nearest(&tree, batch.centroids[k]);
  }
  return SF_OK;
}

/* A grain that a later region has picked is not kept, but counts as occupied, and its number as used. */
static sf_status keep_occupied(sf_builder *builder, progress *state, int region, const sf_set *elements,
                               const sf_seed seeds[], const int materials[], int count, int *occupied) {
  enum { EMPTY, PICKED, KEPT };
  sf_model *model = builder->model;
  int *fate = NULL, *grain_of_seed = NULL;
  SF_NEW(&builder->scratch, fate, count, builder->error);
  SF_NEW(&builder->scratch, grain_of_seed, count, builder->error);
  for (int k = 0; k < elements->count; k++) {
    const int e = sf_set_member(elements, k), s = model->element_grain[e];
    if (fate[s] != KEPT)
      fate[s] = !state->shares.region_of || state->shares.region_of[e] == region ? KEPT : PICKED;
  }
  for (int s = 0; s < count; s++) {
    if (fate[s] == EMPTY) continue;
    ++*occupied;
    if (seeds[s].grain.number > state->highest) state->highest = seeds[s].grain.number;
    grain_of_seed[s] = model->grain_count;
    if (fate[s] != KEPT) continue;
    model->grain_material[model->grain_count] =
        materials ? materials[s] : builder->input->regions[region].material;
    model->grains[model->grain_count++] = seeds[s].grain;
  }
  for (int k = 0; k < elements->count; k++) {
    int *grain = &model->element_grain[sf_set_member(elements, k)];
    *grain = grain_of_seed[*grain];
  }
  return SF_OK;
}

static sf_status build_grains(sf_builder *builder, progress *state, int index, const sf_set *elements) {
  const sf_region_spec *region = &builder->input->regions[index];
  if (elements->count == 0)
    return sf_notice(builder, region->place,
                     "this region has no effect, because later ones take all its elements%s",
                     region->elements.kind == SF_ELEMENTS_OF_GRAINS ? ", or its grains have none" : "");
  sf_seed *seeds = NULL;
  const bool numbered = region->source == SF_MESH_GRAINS || region->source == SF_NUMBERED_GRAINS;
  int count = 0, occupied = 0, *materials = NULL; /* of each seed, if they differ */
  SF_TRY(seeds_of(builder, state, region, elements, &seeds, &count));
  const bool is_random = region->source == SF_VORONOI_GRAINS;
  if (numbered)
    SF_TRY(join_by_number(builder, region->place, elements, seeds, count));
  else if (region->cells)
    SF_TRY(sf_join_cells(builder, region, elements));
  else if (is_random && region->design)
    SF_TRY(sf_generate_grains(builder, region, elements, seeds, &materials));
  else
    SF_TRY(join_nearest(builder, elements, seeds, count, is_random && builder->input->mesh.is_periodic));
  sf_offer_grains(&state->shares, index, elements, seeds, count);
  SF_TRY(keep_occupied(builder, state, index, elements, seeds, materials, count, &occupied));
  if (numbered || region->cells || occupied == count) return SF_OK;
  return sf_notice(builder, region->place, "no element falls in %d of the %d grains; refine the mesh%s",
                   count - occupied, region->grain_count,
                   region->source == SF_TABLED_GRAINS ? ", or check that x, y and z are in its units" : "");
}

static size_t most_grains(const sf_builder *builder, int element_count) {
  const sf_case *input = builder->input;
  size_t count = 0;
  for (int r = 0; r < input->region_count; r++)
    count += (size_t)(input->regions[r].source == SF_MESH_GRAINS ? builder->file.grain_count
                                                                 : input->regions[r].grain_count);
  return count < (size_t)element_count ? count : (size_t)element_count;
}

sf_status sf_build_regions(sf_builder *builder) {
  const sf_case *input = builder->input;
  sf_model *model = builder->model;
  const int count = model->mesh.element_count;
  sf_set *shares = NULL;
  progress state = {0};
  SF_NEW(&builder->scratch, shares, input->region_count, builder->error);
  SF_NEW(&model->arena, model->grain_material, most_grains(builder, count), builder->error);
  SF_NEW(&model->arena, model->element_grain, count, builder->error);
  SF_NEW(&model->arena, model->grains, most_grains(builder, count), builder->error);
  SF_NEW(&builder->scratch, state.of_tables, input->region_count, builder->error);
  SF_TRY(sf_share_elements(builder, &state.shares));
  for (int r = 0; r < input->region_count; r++) {
    SF_TRY(sf_take_share(&state.shares, r, &shares[r]));
    SF_TRY(build_grains(builder, &state, r, &shares[r]));
  }
  return sf_notice_mesh_phases(builder, state.shares.region_of);
}
