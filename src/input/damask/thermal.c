/* A phase's `eigen` and `thermal`. */
#include "input/damask/thermal.h"

#include <math.h>
#include <string.h>

static const sf_damask_key expansion_keys[] = {
    {.name = "type"}, {.name = "Alpha_11"}, {.name = "Alpha_33"}, {.name = "T_ref"}, {0}};
static const sf_damask_key thermal_keys[] = {{.name = "C_p"},   {.name = "K_11"},   {.name = "K_33"},
                                             {.name = "T_ref"}, {.name = "source"}, {0}};
static const sf_damask_key dissipation_keys[] = {{.name = "type"}, {.name = "kappa"}, {0}};
static const sf_damask_key external_keys[] = {{.name = "type"}, {.name = "f"}, {.name = "t"}, {0}};

/* The entries of a list, if there is one, that have the given types. There may be one of each. */
static sf_status sort_by_type(sf_draft *draft, const sf_node *parent, const char *key,
                              const char *const types[2], const sf_node *found[2]) {
  const sf_node *list = NULL, *type = NULL;
  found[0] = found[1] = NULL;
  if (!parent || !sf_node_find(parent, key)) return SF_OK;
  SF_TRY(sf_damask_find(draft, parent, key, SF_NODE_LIST, &list));
  for (int k = 0; k < list->count; k++) {
    SF_TRY(sf_damask_find(draft, list->children[k], "type", SF_NODE_SCALAR, &type));
    const int which = types[1] && strcmp(type->text, types[1]) == 0;
    if (strcmp(type->text, types[which]) != 0 || found[which])
      SF_REJECT(draft, type, "this '%s', '%.200s', cannot be carried over; one %s%s%s can", key, type->text,
                types[0], types[1] ? " and one " : "", types[1] ? types[1] : "");
    found[which] = list->children[k];
  }
  return SF_OK;
}

enum { DISSIPATION, EXTERNAL };

/* Without a thermal solver, they have no bearing. */
static sf_status find_sources(sf_draft *draft, const sf_node *phase, const sf_node *sources[2]) {
  const sf_node *thermal = draft->heat.is_solved ? sf_node_find(phase, "thermal") : NULL;
  if (thermal) SF_TRY(sf_damask_check_keys(draft, thermal, thermal_keys, NULL));
  return sort_by_type(draft, thermal, "source", (const char *[]){"dissipation", "externalheat"}, sources);
}

static sf_status read_density(sf_draft *draft, const sf_node *phase, double *density) {
  *density = NAN;
  return sf_damask_value(draft, phase, "rho", density);
}

/* In kelvin per unit of time. */
static sf_status read_heating_rate(sf_draft *draft, const sf_node *phase, const sf_node *source,
                                   double *rate) {
  const sf_node *thermal = sf_node_find(phase, "thermal"), *powers = NULL;
  double density, capacity = NAN, power = 0;
  SF_TRY(sf_damask_check_keys(draft, source, external_keys, NULL));
  SF_TRY(sf_damask_find(draft, source, "f", SF_NODE_LIST, &powers));
  for (int k = 0; k < powers->count; k++) {
    const double before = power;
    SF_TRY(sf_damask_number(draft, powers->children[k], "f", &power));
    if (k > 0 && power != before)
      SF_REJECT(draft, powers,
                "an 'f' that changes cannot be carried over; remove the source, and give the case's steps a "
                "'temperature'");
  }
  for (int k = 0; k < thermal->count; k++)
    if (strncmp(thermal->children[k]->key, "C_p,", strlen("C_p,")) == 0)
      SF_REJECT(draft, thermal->children[k], "'%s' cannot be carried over with 'externalheat'; remove it",
                thermal->children[k]->key);
  SF_TRY(read_density(draft, phase, &density));
  SF_TRY(sf_damask_value(draft, thermal, "C_p", &capacity));
  *rate = power / (density * capacity);
  const double last = draft->heat.initial + *rate * draft->heat.duration;
  if (!(density > 0 && capacity > 0 && last > 0 && last < 1e5))
    SF_REJECT(draft, powers, "'f' takes the temperature to %g K; check it, 'rho' and 'C_p'", last);
  return SF_OK;
}

/* Heat from dissipation differs from cell to cell, so conduction would change the result. */
static sf_status note_conduction(sf_draft *draft, const sf_node *thermal) {
  for (int k = 0; thermal && k < thermal->count; k++) {
    const sf_node *entry = thermal->children[k];
    double value = 0;
    if (*entry->key == 'K') SF_TRY(sf_damask_number(draft, entry, entry->key, &value));
    if (value != 0 && !draft->heat.conduction) draft->heat.conduction = entry;
  }
  return SF_OK;
}

sf_status sf_damask_read_sources(sf_draft *draft, const sf_node *phase, bool is_first) {
  sf_damask_heat *heat = &draft->heat;
  const sf_node *mechanical = sf_node_find(phase, "mechanical"), *sources[2];
  double rate = 0;
  heat->is_in_case |= mechanical && sf_node_find(mechanical, "eigen");
  SF_TRY(find_sources(draft, phase, sources));
  if (sources[EXTERNAL]) SF_TRY(read_heating_rate(draft, phase, sources[EXTERNAL], &rate));
  if (!is_first && fabs(rate - heat->rate) > 1e-6 * fabs(rate))
    SF_REJECT(
        draft, phase,
        "'externalheat' cannot be carried over: f / (rho C_p) is %g in this phase and %g in another, and "
        "slipfem conducts no heat; make them equal",
        rate, heat->rate);
  heat->rate = rate;
  heat->dissipates |= sources[DISSIPATION] != NULL;
  return heat->is_solved ? note_conduction(draft, sf_node_find(phase, "thermal")) : SF_OK;
}

static sf_status write_expansion(sf_draft *draft, const sf_node *eigen, bool is_cubic) {
  SF_TRY(sf_damask_check_keys(draft, eigen, expansion_keys, NULL));
  sf_draft_line(draft, sf_node_find(eigen, "Alpha_11"), "    expansion: ");
  if (is_cubic) return sf_damask_write_polynomial(draft, eigen, "Alpha_11", 1);
  sf_draft_add(draft, "  # Alpha_11, Alpha_11 and Alpha_33");
  for (int axis = 0; axis < 3; axis++) {
    const char *key = axis < 2 ? "Alpha_11" : "Alpha_33";
    sf_draft_line(draft, sf_node_find(eigen, key), "      - ");
    SF_TRY(sf_damask_write_polynomial(draft, eigen, key, 1));
  }
  return SF_OK;
}

static sf_status write_heating(sf_draft *draft, const sf_node *phase, const sf_node *source) {
  const sf_node *thermal = sf_node_find(phase, "thermal"), *conduction = draft->heat.conduction;
  double share = NAN, density;
  if (conduction && !draft->heat.is_one_grain)
    SF_REJECT(
        draft, conduction,
        "'%s' cannot be carried over with the source 'dissipation', since slipfem conducts no heat; set "
        "it to 0 for adiabatic heating, or remove the source",
        conduction->key);
  SF_TRY(sf_damask_check_keys(draft, source, dissipation_keys, NULL));
  SF_TRY(sf_damask_value(draft, source, "kappa", &share));
  SF_TRY(read_density(draft, phase, &density));
  sf_draft_line(draft, thermal,
                "    heating:   # from M:Lp; DAMASK sums the magnitudes of its terms, so it may heat more");
  sf_draft_line(draft, sf_node_find(source, "kappa"), "      share: %.14g   # kappa", share);
  sf_draft_line(draft, sf_node_find(thermal, "C_p"), "      capacity: ");
  SF_TRY(sf_damask_write_polynomial(draft, thermal, "C_p", density * SF_MPA_PER_PA));
  sf_draft_add(draft, "   # rho C_p");
  return SF_OK;
}

sf_status sf_damask_write_thermal(sf_draft *draft, const sf_node *phase, bool is_cubic, bool is_plastic) {
  const sf_node *eigen[2], *sources[2];
  SF_TRY(sort_by_type(draft, sf_node_find(phase, "mechanical"), "eigen",
                      (const char *[]){"thermalexpansion", NULL}, eigen));
  if (eigen[0]) SF_TRY(write_expansion(draft, eigen[0], is_cubic));
  SF_TRY(find_sources(draft, phase, sources));
  if (!draft->heat.is_solved && sf_node_find(phase, "thermal"))
    sf_draft_line(draft, NULL, "    # 'thermal' does not apply, since the load has no thermal solver");
  return sources[DISSIPATION] && is_plastic ? write_heating(draft, phase, sources[DISSIPATION]) : SF_OK;
}
