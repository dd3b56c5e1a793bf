/* Element sets for the phases that a list of grains gives: a table, or DAMASK's material.yaml. */
#include "model/microstructure/listed_phases.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* DAMASK counts its materials from 0 on a grid, but from 1 on a Gmsh mesh, whose tags start there. */
int sf_first_damask_number(const sf_builder *builder, bool *is_gmsh, bool *has_zero) {
  const char *ending = strrchr(builder->input->mesh.file, '.');
  *is_gmsh = ending && strcasecmp(ending, ".msh") == 0;
  *has_zero = false;
  for (int e = 0; e < builder->model->mesh.element_count; e++)
    *has_zero |= builder->file.element_grain[e] == 0;
  return *is_gmsh && !*has_zero;
}

typedef struct {
  int count;
  const sf_file_phase **phases;
  sf_set *sets;
  sf_index of_grain; /* from a grain's number to the place of its phase here */
} phase_list;

static int by_number(const void *left, const void *right) {
  const char *a = (*(const sf_file_phase *const *)left)->elements,
             *b = (*(const sf_file_phase *const *)right)->elements;
  return strlen(a) == strlen(b) ? strcmp(a, b) : (int)strlen(a) - (int)strlen(b);
}

static sf_status list_phases(const sf_builder *builder, sf_arena *scratch, const sf_region_spec *region,
                             phase_list *list) {
  const int first = region->is_damask ? sf_first_damask_number(builder, &(bool){0}, &(bool){0}) : 0;
  sf_index seen, places;
  SF_TRY(sf_index_create(scratch, (size_t)region->grain_count, &seen, builder->error));
  SF_TRY(sf_index_create(scratch, (size_t)region->grain_count, &list->of_grain, builder->error));
  SF_NEW(scratch, list->phases, region->grain_count, builder->error);
  for (int g = 0; g < region->grain_count; g++)
    if (region->phases[g] && sf_index_add(&seen, (uintptr_t)region->phases[g], g) < 0)
      list->phases[list->count++] = region->phases[g];
  qsort((void *)list->phases, (size_t)list->count, sizeof(const sf_file_phase *), by_number);
  SF_TRY(sf_index_create(scratch, (size_t)list->count, &places, builder->error));
  for (int p = 0; p < list->count; p++) sf_index_add(&places, (uintptr_t)list->phases[p], p);
  for (int g = 0; g < region->grain_count; g++)
    if (region->phases[g])
      sf_index_add(&list->of_grain, (uint64_t)region->seeds[g].grain.number + (uint64_t)first,
                   sf_index_find(&places, (uintptr_t)region->phases[g]));
  SF_NEW(scratch, list->sets, list->count, builder->error);
  return SF_OK;
}

static sf_set *set_of(const sf_builder *builder, const phase_list *list, int element) {
  const int p = sf_index_find(&list->of_grain, (uint64_t)builder->file.element_grain[element]);
  return p < 0 ? NULL : &list->sets[p];
}

/* A phase that fills a box needs no members, as `all` has none. */
static sf_status collect_elements(const sf_builder *builder, const phase_list *list) {
  sf_mesh *mesh = &builder->model->mesh;
  for (int e = 0; e < mesh->element_count; e++) {
    sf_set *set = set_of(builder, list, e);
    if (set) set->count++;
  }
  for (sf_set *set = list->sets; set < list->sets + list->count; set++) {
    if (mesh->box && set->count == mesh->element_count) return SF_OK;
    SF_NEW(&mesh->arena, set->members, set->count, builder->error);
    set->count = 0;
  }
  for (int e = 0; e < mesh->element_count; e++) {
    sf_set *set = set_of(builder, list, e);
    if (set) set->members[set->count++] = e;
  }
  return SF_OK;
}

static bool same_members(const sf_set *a, const sf_set *b) {
  for (int k = 0; a->count == b->count && k < a->count; k++)
    if (sf_set_member(a, k) != sf_set_member(b, k)) return false;
  return a->count == b->count;
}

/* An earlier set, such as one of the mesh file, keeps its name. The mesh has room for one more. */
static sf_status add_set(sf_builder *builder, sf_index *names, const sf_file_phase *phase, const char *name,
                         sf_set set) {
  sf_mesh *mesh = &builder->model->mesh;
  if (!name || set.count == 0 || strcasecmp(name, "all") == 0) return SF_OK;
  const int first = sf_index_add(names, sf_index_hash(name), mesh->element_set_count);
  for (int s = first; first >= 0 && s < mesh->element_set_count; s++) {
    if (strcasecmp(mesh->element_sets[s].name, name) != 0) continue;
    if (same_members(&mesh->element_sets[s], &set)) return SF_OK;
    return sf_notice(
        builder, phase->place,
        "there is already an element set '%.100s', so that name does not stand for %s of this file", name,
        phase->label);
  }
  if (!(set.name = sf_format(&mesh->arena, "%s", name))) SF_OUT_OF_MEMORY(builder->error);
  mesh->element_sets[mesh->element_set_count++] = set;
  return SF_OK;
}

static sf_status add_sets(sf_builder *builder, sf_arena *scratch, const sf_region_spec *region) {
  sf_mesh *mesh = &builder->model->mesh;
  phase_list list = {0};
  sf_index names;
  SF_TRY(list_phases(builder, scratch, region, &list));
  if (list.count == 0) return SF_OK;
  SF_TRY(collect_elements(builder, &list));
  const size_t room = (size_t)mesh->element_set_count + 2 * (size_t)list.count;
  if (!(mesh->element_sets = sf_arena_resize(&mesh->arena, mesh->element_sets, room, sizeof(sf_set))))
    SF_OUT_OF_MEMORY(builder->error);
  SF_TRY(sf_index_create(scratch, room, &names, builder->error));
  for (int s = 0; s < mesh->element_set_count; s++)
    sf_index_add(&names, sf_index_hash(mesh->element_sets[s].name), s);
  for (int p = 0; p < list.count; p++)
    SF_TRY(add_set(builder, &names, list.phases[p], list.phases[p]->elements, list.sets[p]));
  for (int p = 0; p < list.count; p++)
    SF_TRY(add_set(builder, &names, list.phases[p], list.phases[p]->name, list.sets[p]));
  return SF_OK;
}

sf_status sf_add_listed_phase_sets(sf_builder *builder) {
  for (int r = 0; builder->file.element_grain && r < builder->input->region_count; r++) {
    const sf_region_spec *region = &builder->input->regions[r];
    if (!region->phases || region->first_reader != r || region->source != SF_NUMBERED_GRAINS) continue;
    sf_arena scratch = {0};
    const sf_status status = add_sets(builder, &scratch, region);
    sf_arena_free(&scratch);
    SF_TRY(status);
  }
  return SF_OK;
}
