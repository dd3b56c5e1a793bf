#include "model/microstructure/shares.h"

#include "base/integers.h"

/* Backwards, so that a set which many regions name is walked once. */
static sf_status claim_sets(sf_shares *shares) {
  sf_builder *builder = shares->builder;
  const sf_case *input = builder->input;
  sf_set *sets = NULL;
  sf_index walked;
  SF_NEW(&builder->scratch, sets, input->region_count, builder->error);
  SF_TRY(sf_index_create(&builder->scratch, (size_t)input->region_count, &walked, builder->error));
  for (int r = 0; r < input->region_count; r++) {
    const sf_element_selection *selection = &input->regions[r].elements;
    if (selection->kind == SF_ELEMENTS_NAMED)
      SF_TRY(sf_find_element_set(builder, selection->name, selection->place, &sets[r]));
    else if (selection->kind != SF_ELEMENTS_OF_GRAINS)
      SF_TRY(sf_select_inside(builder, selection, &sets[r]));
  }
  for (int e = 0; e < builder->model->mesh.element_count; e++) shares->region_of[e] = -1;
  for (int r = input->region_count - 1; r >= 0; r--) {
    if (sets[r].name && sf_index_add(&walked, (uintptr_t)sets[r].name, r) >= 0) continue;
    for (int k = 0; k < sets[r].count; k++) {
      int *region = &shares->region_of[sf_set_member(&sets[r], k)];
      if (*region < 0) *region = r;
    }
  }
  return SF_OK;
}

static sf_status index_picked_grains(sf_shares *shares) {
  sf_builder *builder = shares->builder;
  const sf_region_spec *regions = builder->input->regions;
  size_t count = 0;
  for (int r = 0; r < builder->input->region_count; r++) count += (size_t)regions[r].elements.grain_count;
  SF_TRY(sf_index_create(&builder->scratch, count, &shares->pickers, builder->error));
  for (int r = builder->input->region_count - 1; r >= 0; r--)
    for (int g = 0; g < regions[r].elements.grain_count; g++)
      sf_index_add(&shares->pickers, (uint64_t)regions[r].elements.grains[g], r);
  return sf_index_create(&builder->scratch, count, &shares->known, builder->error);
}

/* The last region that picks a grain, or -1. The grain is known from then on. */
static int offer(sf_shares *shares, int number) {
  const int picker = sf_index_find(&shares->pickers, (uint64_t)number);
  if (picker >= 0) sf_index_add(&shares->known, (uint64_t)number, picker);
  return picker;
}

static int file_number(const sf_builder *builder, int element) {
  return builder->file.element_grain ? builder->file.element_grain[element] : SF_NO_GRAIN;
}

/* The grains of seed points replace those of the mesh file. */
static bool has_seed_points(const sf_shares *shares, int region) {
  const sf_region_spec *regions = shares->builder->input->regions;
  return region >= 0 &&
         (regions[region].source == SF_VORONOI_GRAINS || regions[region].source == SF_TABLED_GRAINS);
}

static void claim_file_grain(sf_shares *shares, int element) {
  const int number = file_number(shares->builder, element), owner = shares->region_of[element];
  if (number == SF_NO_GRAIN) return;
  const int picker = sf_index_find(&shares->pickers, (uint64_t)number);
  if (picker > owner && has_seed_points(shares, owner)) return;
  if (offer(shares, number) > owner) shares->region_of[element] = picker;
}

static void chain(sf_shares *shares, int element, int region) {
  shares->region_of[element] = region;
  shares->next[element] = shares->first[region];
  shares->first[region] = element;
}

static sf_status check_picked_grains(const sf_shares *shares, int region) {
  const sf_element_selection *selection = &shares->builder->input->regions[region].elements;
  for (int g = 0; g < selection->grain_count; g++)
    if (sf_index_find(&shares->known, (uint64_t)selection->grains[g]) < 0)
      SF_RAISE(shares->builder->error, SF_BAD_INPUT, selection->place,
               "there is no grain %d to pick; give the numbers of an earlier region's 'grains', or where "
               "that has no seed points, those of the mesh file",
               selection->grains[g]);
  return SF_OK;
}

static sf_status check_covered(const sf_shares *shares) {
  const sf_builder *builder = shares->builder;
  const sf_mesh *mesh = &builder->model->mesh;
  SF_TRY(check_picked_grains(shares, 0)); /* the likelier fault */
  for (int e = 0; e < mesh->element_count; e++)
    if (shares->region_of[e] < 0)
      SF_RAISE(builder->error, SF_BAD_INPUT, builder->input->regions[0].place,
               "%s is in no region; start with a region that has no 'elements', which covers them all",
               sf_mesh_element_label(mesh, e).text);
  return SF_OK;
}

sf_status sf_share_elements(sf_builder *builder, sf_shares *shares) {
  const int count = builder->model->mesh.element_count;
  *shares = (sf_shares){.builder = builder};
  const sf_element_selection *only = &builder->input->regions[0].elements;
  if (builder->model->mesh.box && builder->input->region_count == 1 && only->kind == SF_ELEMENTS_NAMED) {
    sf_set set;
    SF_TRY(sf_find_element_set(builder, only->name, only->place, &set));
    if (set.count == count) return SF_OK;
  }
  SF_NEW(&builder->scratch, shares->region_of, count, builder->error);
  SF_NEW(&builder->scratch, shares->next, count, builder->error);
  SF_NEW(&builder->scratch, shares->first, builder->input->region_count, builder->error);
  SF_TRY(claim_sets(shares));
  SF_TRY(index_picked_grains(shares));
  for (int e = 0; e < count; e++) claim_file_grain(shares, e);
  SF_TRY(check_covered(shares));
  for (int r = 0; r < builder->input->region_count; r++) shares->first[r] = -1;
  for (int e = count - 1; e >= 0; e--) chain(shares, e, shares->region_of[e]);
  return SF_OK;
}

sf_status sf_take_share(sf_shares *shares, int region, sf_set *elements) {
  sf_builder *builder = shares->builder;
  *elements = (sf_set){.count = builder->model->mesh.element_count};
  if (!shares->region_of) return SF_OK;
  SF_TRY(check_picked_grains(shares, region));
  int count = 0;
  for (int e = shares->first[region]; e >= 0; e = shares->next[e]) count++;
  *elements = (sf_set){0};
  SF_NEW(&builder->scratch, elements->members, count, builder->error);
  for (int e = shares->first[region]; e >= 0; e = shares->next[e]) elements->members[elements->count++] = e;
  if (builder->input->regions[region].elements.kind == SF_ELEMENTS_OF_GRAINS)
    sf_sort_indices(elements->members, count);
  return SF_OK;
}

void sf_offer_grains(sf_shares *shares, int region, const sf_set *elements, const sf_seed seeds[],
                     int count) {
  if (!shares->region_of) return;
  const bool replaces = has_seed_points(shares, region);
  for (int s = 0; replaces && s < count; s++) offer(shares, seeds[s].grain.number); /* also the empty ones */
  for (int k = 0; k < elements->count; k++) {
    const int e = elements->members[k];
    if (!replaces && file_number(shares->builder, e) != SF_NO_GRAIN) continue;
    const int picker = offer(shares, seeds[shares->builder->model->element_grain[e]].grain.number);
    if (picker > region) chain(shares, e, picker);
  }
}
