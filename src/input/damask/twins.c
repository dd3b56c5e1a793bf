/* The twins of phenopowerlaw, as `twinning` with the law `damask`. That law has one modulus for each family
 * that hardens, so the coefficients of a matrix that act on a family must be equal. Their numbers are those
 * of DAMASK 3's src/crystal.f90. */
#include <math.h>
#include <string.h>

#include "input/damask/phenopowerlaw.h"

/* In DAMASK's order, each with the range of c/a in which its formula for the shear is positive. */
static const struct {
  const char *name;
  double least, most;
} hexagonal[SF_DAMASK_TWIN_FAMILIES] = {{"tension", 0, 1.7320508},
                                        {"tension2", 0, INFINITY},
                                        {"compression", 1.5, INFINITY},
                                        {"compression2", 1.4142136, INFINITY}};

static bool is_lattice(const sf_damask_slip *slip, const char *symbol) {
  return strcmp(slip->lattice->symbol, symbol) == 0;
}

sf_status sf_damask_read_twins(sf_draft *draft, sf_damask_slip *slip) {
  const bool is_hexagonal = is_lattice(slip, "hP");
  const int families = is_hexagonal ? SF_DAMASK_TWIN_FAMILIES : !is_lattice(slip, "tI"),
            whole = is_hexagonal ? 6 : 12;
  sf_damask_families *twins = &slip->twins;
  SF_TRY(sf_damask_find(draft, slip->plastic, "N_tw", SF_NODE_LIST, &twins->counts));
  if (twins->counts->count > families)
    SF_REJECT(draft, twins->counts, "'N_tw' has %d families, and %s has %d in DAMASK 3", twins->counts->count,
              slip->lattice->symbol, families);
  if (slip->count == 0)
    SF_REJECT(draft, twins->counts, "'N_tw' cannot be carried over without slip; give 'N_sl' some systems");
  for (int f = 0; f < twins->counts->count; f++) {
    SF_TRY(sf_damask_count(draft, twins->counts->children[f], "N_tw", 0, &twins->in_family[f]));
    if (twins->in_family[f] != 0 && twins->in_family[f] != whole)
      SF_REJECT(draft, twins->counts,
                "%d twins of a family in 'N_tw' cannot be carried over; 0 or all %d can", twins->in_family[f],
                whole);
  }
  return SF_OK;
}

typedef enum { SLIP_BY_TWIN, TWIN_BY_SLIP, TWIN_BY_TWIN } matrix;

typedef struct {
  int first, last; /* from 1 */
} places;

/* Of the coefficients by which the family `acting` hardens the family `hardened`. */
static places places_of(const sf_damask_slip *slip, matrix which, int hardened, int acting) {
  static const places fcc[] = {{1, 3}, {4, 4}}, bcc[] = {{2, 3}, {1, 3}, {4, 4}};
  if (!is_lattice(slip, "hP")) {
    if (which == SLIP_BY_TWIN) return is_lattice(slip, "cF") ? fcc[hardened] : bcc[hardened];
    return (places){1, which == TWIN_BY_SLIP ? 1 : is_lattice(slip, "cF") ? 2 : 3};
  }
  const int first = which == SLIP_BY_TWIN   ? SF_DAMASK_TWIN_FAMILIES * hardened + acting + 1
                    : which == TWIN_BY_SLIP ? SF_DAMASK_TWIN_FAMILIES * acting + hardened + 1
                                            : sf_damask_type_of_families(hardened, acting);
  return (places){first, first + (which == TWIN_BY_TWIN && hardened == acting)};
}

/* Multiplies the modulus of a family by the one coefficient that acts on it. */
static sf_status apply_row(sf_draft *draft, const sf_damask_slip *slip, matrix which, const sf_node *list,
                           int hardened, double *modulus) {
  const sf_damask_families *acting = which == TWIN_BY_SLIP ? &slip->slips : &slip->twins;
  double common = 0, value;
  int first = 0;
  for (int f = 0; f < acting->counts->count; f++) {
    const places used = places_of(slip, which, hardened, f);
    for (int place = used.first; place <= used.last && acting->in_family[f]; place++) {
      if (place > list->count)
        SF_REJECT(draft, list, "'%s' has %d values, and in DAMASK 3 these systems use number %d", list->key,
                  list->count, place);
      SF_TRY(sf_damask_number(draft, list->children[place - 1], list->key, &value));
      if (!first) first = place, common = value;
      if (value != common && *modulus != 0)
        SF_REJECT(draft, list,
                  "'%s' cannot be carried over: its values %d and %d (%g and %g) harden the same family, for "
                  "which slipfem has one modulus; make them equal",
                  list->key, first, place, common, value);
    }
  }
  *modulus *= common;
  return SF_OK;
}

static sf_status write_modulus(sf_draft *draft, const sf_damask_slip *slip, matrix which) {
  static const struct {
    const char *key, *matrix, *factor;
  } names[] = {[SLIP_BY_TWIN] = {"slip_by_twins", "h_sl-tw", NULL},
               [TWIN_BY_SLIP] = {"by_slip", "h_tw-sl", "h_0_tw-sl"},
               [TWIN_BY_TWIN] = {"by_twins", "h_tw-tw", "h_0_tw-tw"}};
  const sf_damask_families *hardened = which == SLIP_BY_TWIN ? &slip->slips : &slip->twins;
  const char *factor = names[which].factor;
  const sf_node *list = NULL;
  double values[SF_DAMASK_FAMILIES];
  int count = 0;
  SF_TRY(sf_damask_find(draft, slip->plastic, names[which].matrix, SF_NODE_LIST, &list));
  SF_TRY(sf_damask_by_family(draft, slip, hardened, factor, factor ? NAN : 1, values));
  for (int f = 0; f < hardened->counts->count; f++) {
    if (!hardened->in_family[f]) continue;
    values[count] *= SF_MPA_PER_PA;
    SF_TRY(apply_row(draft, slip, which, list, f, &values[count++]));
  }
  sf_draft_line(draft, list, "        %s: ", names[which].key);
  sf_draft_numbers(draft, values, count, true);
  sf_draft_add(draft, "   # %s%s%s", factor ? factor : "", factor ? " " : "", list->key);
  return SF_OK;
}

static sf_status write_families(sf_draft *draft, const sf_damask_slip *slip, double c_over_a) {
  const sf_node *counts = slip->twins.counts;
  sf_draft_line(draft, counts, "      systems:   # N_tw");
  for (int f = 0; f < counts->count; f++) {
    if (!slip->twins.in_family[f]) continue;
    if (is_lattice(slip, "hP") && (c_over_a <= hexagonal[f].least || c_over_a >= hexagonal[f].most))
      SF_REJECT(
          draft, counts,
          "'N_tw' cannot be carried over: at this c/a, DAMASK's shear of family %d is not positive, and "
          "slipfem reverses such twins; remove it, and add 'twinning' to the case",
          f + 1);
    sf_draft_line(draft, counts, "        - %s",
                  is_lattice(slip, "hP")   ? hexagonal[f].name
                  : is_lattice(slip, "cF") ? "111"
                                           : "112");
  }
  return SF_OK;
}

sf_status sf_damask_write_twins(sf_draft *draft, const sf_damask_slip *slip, double c_over_a) {
  /* Before its release, DAMASK 3 had one number for all families, and another default of c_3. */
  const sf_node *by_slip = sf_node_find(slip->plastic, "h_0_tw-sl");
  const double c_3 = by_slip && by_slip->kind == SF_NODE_LIST ? 1 : 0;
  const sf_damask_parameter flow[] = {{"reference_rate", "dot_gamma_0_tw", SF_AS_IT_IS, NAN,
                                       "gamma_dot_0_tw"},
                                      {"rate_sensitivity", "n_tw", SF_INVERSE, .fallback = NAN},
                                      {0}},
                            of_twins[] = {{"initial", "xi_0_tw", SF_IN_MPA, .fallback = NAN},
                                          {"slip_exponent", "c_3", .fallback = c_3},
                                          {"twin_exponent", "c_4", .fallback = 0},
                                          {0}},
                            of_slip[] = {{"slip_saturation", "f_sat_sl-tw", SF_IN_MPA, .fallback = 0},
                                         {"slip_boost", "c_1", .fallback = 0},
                                         {"slip_boost_exponent", "c_2", .fallback = 1},
                                         {0}};
  sf_draft_line(draft, slip->twins.counts, "    twinning:");
  SF_TRY(write_families(draft, slip, c_over_a));
  sf_draft_line(draft, slip->plastic, "      flow:");
  sf_draft_line(draft, slip->plastic, "        law: power");
  SF_TRY(sf_damask_write_parameters(draft, slip, &slip->twins, flow, 8));
  sf_draft_line(draft, slip->plastic, "      hardening:");
  sf_draft_line(draft, slip->plastic, "        law: damask");
  SF_TRY(sf_damask_write_parameters(draft, slip, &slip->twins, of_twins, 8));
  SF_TRY(sf_damask_write_parameters(draft, slip, &slip->slips, of_slip, 8));
  for (matrix which = SLIP_BY_TWIN; which <= TWIN_BY_TWIN; which++) SF_TRY(write_modulus(draft, slip, which));
  sf_draft_line(draft, NULL, "      reorientation: none");
  return SF_OK;
}
