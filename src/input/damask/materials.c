/* DAMASK's material.yaml, as `materials` and `regions`. What no cell of the grid uses has no bearing. */
#include <math.h>
#include <string.h>
#include <strings.h>

#include "input/damask/phenopowerlaw.h"
#include "input/damask/thermal.h"

static const sf_damask_key file_keys[] = {
    {.name = "material"}, {.name = "phase"}, {.name = "homogenization"}, {0}};
static const sf_damask_key material_keys[] = {{.name = "constituents"}, {.name = "homogenization"}, {0}};
/* The reader of grains checks the last two. */
static const sf_damask_key constituent_keys[] = {
    {.name = "phase"}, {.name = "v"}, {.name = "O"}, {.name = "V_e"}, {0}};
static const sf_damask_key homogenization_keys[] = {
    {.name = "N_constituents"}, {.name = "mechanical"}, SF_DAMASK_FIELDS, {0}};
static const sf_damask_key scheme_keys[] = {{.name = "type"}, {0}};
static const sf_damask_key phase_keys[] = {{.name = "lattice"}, {.name = "c/a"},  {.name = "mechanical"},
                                           {.name = "rho"},     SF_DAMASK_FIELDS, {0}};
static const sf_damask_key mechanical_keys[] = {
    {.name = "elastic"}, {.name = "plastic"}, {.name = "eigen"}, {0}};
static const sf_damask_key elastic_keys[] = {{.name = "type"}, {.name = "C_11"},  {.name = "C_12"},
                                             {.name = "C_13"}, {.name = "C_33"},  {.name = "C_44"},
                                             {.name = "C_66"}, {.name = "T_ref"}, {0}};

static sf_status write_elasticity(sf_draft *draft, const sf_damask_lattice *lattice,
                                  const sf_node *mechanical) {
  const sf_node *elastic = NULL, *type = NULL;
  SF_TRY(sf_damask_find(draft, mechanical, "elastic", SF_NODE_MAPPING, &elastic));
  SF_TRY(sf_damask_find(draft, elastic, "type", SF_NODE_SCALAR, &type));
  if (strcasecmp(type->text, "Hooke") != 0)
    SF_REJECT(draft, type, "the elasticity '%.200s' cannot be carried over; Hooke can", type->text);
  SF_TRY(sf_damask_check_keys(draft, elastic, elastic_keys, NULL));
  sf_draft_line(draft, elastic, "    elasticity:");
  sf_draft_line(draft, type, "      energy: green   # Hooke");
  for (int k = 0; lattice->moduli[k][0]; k++) {
    sf_draft_line(draft, sf_node_find(elastic, lattice->moduli[k][1]), "      %s: ", lattice->moduli[k][0]);
    SF_TRY(sf_damask_write_polynomial(draft, elastic, lattice->moduli[k][1], SF_MPA_PER_PA));
  }
  return SF_OK;
}

static bool is_cubic(const sf_damask_lattice *lattice) {
  return *lattice->symbol == 'c';
}

static sf_status write_crystal(sf_draft *draft, const sf_node *phase, const sf_damask_lattice *lattice,
                               double *c_over_a) {
  sf_draft_line(draft, phase, "    model: kba");
  sf_draft_line(draft, phase, "    plastic_update: linear   # as DAMASK updates Fp");
  sf_draft_line(draft, phase, "    lattice: %s", lattice->name);
  if (is_cubic(lattice)) return SF_OK;
  SF_TRY(sf_damask_value(draft, phase, "c/a", c_over_a));
  sf_draft_line(draft, sf_node_find(phase, "c/a"), "    c_over_a: %.14g", *c_over_a);
  return SF_OK;
}

static sf_status write_phase(sf_draft *draft, const sf_node *phase) {
  const sf_node *symbol = NULL, *mechanical = NULL;
  sf_damask_slip slip;
  double c_over_a = NAN;
  SF_TRY(sf_damask_check_keys(draft, phase, phase_keys, NULL));
  SF_TRY(sf_damask_find(draft, phase, "lattice", SF_NODE_SCALAR, &symbol));
  const sf_damask_lattice *lattice = sf_damask_lattices;
  while (lattice->symbol && strcmp(lattice->symbol, symbol->text) != 0) lattice++;
  if (!lattice->symbol)
    SF_REJECT(draft, symbol, "the lattice '%.200s' cannot be carried over; cF, cI, hP and tI can",
              symbol->text);
  SF_TRY(sf_damask_find(draft, phase, "mechanical", SF_NODE_MAPPING, &mechanical));
  SF_TRY(sf_damask_check_keys(draft, mechanical, mechanical_keys, NULL));
  SF_TRY(sf_damask_read_slip(draft, lattice, sf_node_find(mechanical, "plastic"), &slip));
  sf_draft_line(draft, phase, "  ");
  sf_draft_text(draft, phase->key);
  sf_draft_add(draft, ":");
  if (slip.count)
    SF_TRY(write_crystal(draft, phase, lattice, &c_over_a));
  else
    sf_draft_line(draft, phase, "    model: elastic");
  SF_TRY(write_elasticity(draft, lattice, mechanical));
  if (slip.count) SF_TRY(sf_damask_write_slip(draft, &slip));
  if (slip.twins.counts) SF_TRY(sf_damask_write_twins(draft, &slip, c_over_a));
  return sf_damask_write_thermal(draft, phase, is_cubic(lattice), slip.count > 0);
}

/* A mapping whose entries the materials name. */
typedef struct {
  const sf_node *entries;
  sf_index index;
  bool *is_used;
} section;

static sf_status open_section(sf_draft *draft, const sf_node *root, const char *key, section *opened) {
  SF_TRY(sf_damask_find(draft, root, key, SF_NODE_MAPPING, &opened->entries));
  SF_NEW(draft->arena, opened->is_used, opened->entries->count, draft->error);
  return sf_node_index(draft->arena, opened->entries, &opened->index, draft->error);
}

static sf_status use_entry(sf_draft *draft, const sf_node *user, const section *named) {
  const sf_node *name = NULL;
  SF_TRY(sf_damask_find(draft, user, named->entries->key, SF_NODE_SCALAR, &name));
  const int place = sf_node_search(named->entries, &named->index, name->text);
  if (place < 0)
    SF_REJECT(draft, name, "'%s' has no entry '%.200s'; add it", named->entries->key, name->text);
  named->is_used[place] = true;
  return SF_OK;
}

static sf_status read_material(sf_draft *draft, const sf_node *material, const section *phases,
                               const section *homogenizations) {
  const sf_node *constituents = NULL;
  double fraction = 1;
  SF_TRY(sf_damask_check_keys(draft, material, material_keys, NULL));
  SF_TRY(sf_damask_find(draft, material, "constituents", SF_NODE_LIST, &constituents));
  if (constituents->count != 1)
    SF_REJECT(draft, constituents, "%d 'constituents' in a cell cannot be carried over; give it one",
              constituents->count);
  const sf_node *constituent = constituents->children[0];
  SF_TRY(sf_damask_check_keys(draft, constituent, constituent_keys, NULL));
  SF_TRY(sf_damask_value(draft, constituent, "v", &fraction));
  if (fabs(fraction - 1) > 1e-6)
    SF_REJECT(draft, sf_node_find(constituent, "v"), "'v' is %g; that of a lone constituent must be 1",
              fraction);
  SF_TRY(use_entry(draft, material, homogenizations));
  return use_entry(draft, constituent, phases);
}

static sf_status check_homogenization(sf_draft *draft, const sf_node *homogenization) {
  const sf_node *mechanical = NULL, *type = NULL;
  double count = 1;
  SF_TRY(sf_damask_check_keys(draft, homogenization, homogenization_keys, NULL));
  SF_TRY(sf_damask_value(draft, homogenization, "N_constituents", &count));
  if (count != 1)
    SF_REJECT(draft, sf_node_find(homogenization, "N_constituents"),
              "'N_constituents' of %g cannot be carried over; 1 can", count);
  SF_TRY(sf_damask_find(draft, homogenization, "mechanical", SF_NODE_MAPPING, &mechanical));
  SF_TRY(sf_damask_find(draft, mechanical, "type", SF_NODE_SCALAR, &type));
  if (strcmp(type->text, "pass") != 0 && strcmp(type->text, "isostrain") != 0)
    SF_REJECT(draft, type, "the homogenization '%.200s' cannot be carried over; pass can", type->text);
  return sf_damask_check_keys(draft, mechanical, scheme_keys, NULL);
}

static sf_status read_materials(sf_draft *draft, const sf_node *root, const int grains[], int count,
                                section *phases) {
  const sf_node *list = NULL;
  section homogenizations;
  bool *is_read = NULL;
  SF_TRY(sf_damask_find(draft, root, "material", SF_NODE_LIST, &list));
  SF_TRY(sf_damask_check_keys(draft, root, file_keys, NULL));
  SF_TRY(open_section(draft, root, "phase", phases));
  SF_TRY(open_section(draft, root, "homogenization", &homogenizations));
  SF_NEW(draft->arena, is_read, list->count, draft->error);
  draft->heat.is_one_grain = true;
  for (int e = 0; e < count; e++) {
    draft->heat.is_one_grain &= grains[e] == grains[0];
    if (grains[e] < 0 || grains[e] >= list->count)
      SF_REJECT(draft, list, "the grid has material %d, and this list has %d, counted from 0; add the others",
                grains[e], list->count);
    if (!is_read[grains[e]])
      SF_TRY(read_material(draft, list->children[grains[e]], phases, &homogenizations));
    is_read[grains[e]] = true;
  }
  for (int h = 0; h < homogenizations.entries->count; h++)
    if (homogenizations.is_used[h]) SF_TRY(check_homogenization(draft, homogenizations.entries->children[h]));
  return SF_OK;
}

/* A set goes by its phase's name, unless another set may have that; names of sets ignore case. */
static sf_status write_regions(sf_draft *draft, const section *phases, const char *path) {
  sf_index names;
  bool by_name = true;
  SF_TRY(sf_index_create(draft->arena, (size_t)phases->entries->count, &names, draft->error));
  for (int p = 0; p < phases->entries->count; p++) {
    const char *name = phases->entries->children[p]->key;
    by_name &= sf_index_add(&names, sf_index_hash(name), p) < 0 && strcasecmp(name, "all") != 0 &&
               strncasecmp(name, "phase", strlen("phase")) != 0;
  }
  sf_draft_line(draft, NULL,
                "regions:   # each grain takes its orientation and its phase from DAMASK's file");
  for (int p = 0; p < phases->entries->count; p++) {
    const sf_node *phase = phases->entries->children[p];
    if (!phases->is_used[p]) continue;
    sf_draft_line(draft, phase, "  - {material: ");
    sf_draft_text(draft, phase->key);
    sf_draft_add(draft, ", elements: ");
    if (by_name)
      sf_draft_text(draft, phase->key);
    else
      sf_draft_add(draft, "phase%d", p + 1);
    sf_draft_add(draft, ", grains: {file: ");
    sf_draft_text(draft, path);
    sf_draft_add(draft, "}}");
  }
  return SF_OK;
}

sf_status sf_import_materials(sf_draft *draft, const sf_node *root, const char *path_in_case,
                              const int grains[], int count) {
  section phases;
  SF_TRY(read_materials(draft, root, grains, count, &phases));
  for (int p = 0, used = 0; p < phases.entries->count; p++)
    if (phases.is_used[p]) SF_TRY(sf_damask_read_sources(draft, phases.entries->children[p], used++ == 0));
  if (draft->heat.is_in_case)
    sf_draft_line(draft, draft->heat.origin, "temperature: %.14g%s", draft->heat.initial,
                  draft->heat.is_solved ? "" : "   # as in DAMASK without a thermal solver");
  sf_draft_line(draft, phases.entries, "materials:");
  for (int p = 0; p < phases.entries->count; p++) {
    if (phases.is_used[p]) {
      SF_TRY(write_phase(draft, phases.entries->children[p]));
      continue;
    }
    sf_draft_line(draft, NULL, "  # No cell has the phase ");
    sf_draft_text(draft, phases.entries->children[p]->key);
  }
  return write_regions(draft, &phases, path_in_case);
}
