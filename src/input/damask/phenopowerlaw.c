/* DAMASK's phenopowerlaw, as the laws `power` and `saturation-damask`. */
#include "input/damask/phenopowerlaw.h"

#include <math.h>
#include <string.h>

static const struct {
  const char *key, *law;
  sf_damask_parameter parameters[5];
} laws[] = {{"flow",
             "power",
             {{"reference_rate", "dot_gamma_0_sl", SF_AS_IT_IS, NAN, "gamma_dot_0_sl"},
              {"rate_sensitivity", "n_sl", SF_INVERSE, .fallback = NAN}}},
            {"hardening",
             "saturation-damask",
             {{"initial", "xi_0_sl", SF_IN_MPA, .fallback = NAN},
              {"saturation", "xi_inf_sl", SF_IN_MPA, .fallback = NAN},
              {"modulus", "h_0_sl-sl", SF_HARDENING_MODULUS, .fallback = NAN},
              {"exponent", "a_sl", .fallback = NAN}}}};
enum { LAW_COUNT = sizeof laws / sizeof *laws };

/* The release's spelling, with a row for each family, and two earlier ones. */
static const char *const non_schmid_keys[] = {"a_non-Schmid", "a_nonSchmid_110", "a_nonSchmid", NULL};
/* The keys besides those, the twins' and the laws'. */
static const sf_damask_key plastic_keys[] = {
    {.name = "type"},  {.name = "N_sl"},    {.name = "N_tw"},       {.name = "h_sl-sl"},
    {.name = "h_int"}, {.name = "atol_xi"}, {.name = "atol_gamma"}, {0}};
static const char *const twinning_keys[] = {"xi_0_tw",
                                            "dot_gamma_0_tw",
                                            "gamma_dot_0_tw",
                                            "n_tw",
                                            "f_sat_sl-tw",
                                            "h_0_tw-tw",
                                            "h_0_tw-sl",
                                            "h_tw-tw",
                                            "h_tw-sl",
                                            "h_sl-tw",
                                            "c_1",
                                            "c_2",
                                            "c_3",
                                            "c_4",
                                            "atol_f_tw",
                                            NULL};

static bool is_parameter(const char *key) {
  for (int l = 0; l < LAW_COUNT; l++)
    for (const sf_damask_parameter *p = laws[l].parameters; p->key; p++)
      if (strcmp(key, p->damask_key) == 0 || (p->other_spelling && strcmp(key, p->other_spelling) == 0))
        return true;
  for (const char *const *other = non_schmid_keys; *other; other++)
    if (strcmp(key, *other) == 0) return true;
  for (const char *const *other = twinning_keys; *other; other++)
    if (strcmp(key, *other) == 0) return true;
  return false;
}

static bool is_all_zero(const sf_node *node) {
  double value;
  for (int k = 0; k < node->count; k++)
    if (!is_all_zero(node->children[k])) return false;
  return node->kind != SF_NODE_SCALAR || (sf_parse_number(node->text, &value) && value == 0);
}

static sf_status read_counts(sf_draft *draft, sf_damask_slip *slip) {
  const sf_damask_lattice *lattice = slip->lattice;
  SF_TRY(sf_damask_find(draft, slip->plastic, "N_sl", SF_NODE_LIST, &slip->slips.counts));
  for (int f = 0, first = 0; f < slip->slips.counts->count; first += lattice->families[f++].count) {
    const int most = lattice->families[f].count;
    if (most == 0)
      SF_REJECT(draft, slip->slips.counts, "'N_sl' has %d families, and %s has %d in DAMASK 3",
                slip->slips.counts->count, lattice->symbol, f);
    SF_TRY(sf_damask_count(draft, slip->slips.counts->children[f], "N_sl", 0, &slip->slips.in_family[f]));
    if (slip->slips.in_family[f] > most)
      SF_REJECT(draft, slip->slips.counts,
                "'N_sl' asks for %d systems of family %d, which has %d in DAMASK 3", slip->slips.in_family[f],
                f + 1, most);
    for (int s = 0; s < slip->slips.in_family[f]; s++) {
      slip->families[slip->count] = f;
      slip->systems[slip->count++] = first + s;
    }
  }
  return SF_OK;
}

sf_status sf_damask_read_slip(sf_draft *draft, const sf_damask_lattice *lattice, const sf_node *plastic,
                              sf_damask_slip *slip) {
  const sf_node *type = NULL;
  *slip = (sf_damask_slip){.lattice = lattice, .plastic = plastic};
  if (!plastic) return SF_OK;
  SF_TRY(sf_damask_find(draft, plastic, "type", SF_NODE_SCALAR, &type));
  if (strcmp(type->text, "none") == 0) return SF_OK;
  if (strcmp(type->text, "phenopowerlaw") != 0)
    SF_REJECT(draft, type, "the plasticity '%.200s' cannot be carried over; phenopowerlaw and none can",
              type->text);
  SF_TRY(sf_damask_check_keys(draft, plastic, plastic_keys, is_parameter));
  const sf_node *twins = sf_node_find(plastic, "N_tw");
  SF_TRY(read_counts(draft, slip));
  return twins && !is_all_zero(twins) ? sf_damask_read_twins(draft, slip) : SF_OK;
}

static sf_status read_non_schmid(sf_draft *draft, const sf_damask_slip *slip, const sf_node *node,
                                 double a[6]) {
  const bool has_rows = node->count > 0 && node->children[0]->kind == SF_NODE_LIST;
  const sf_node *row = has_rows ? node->children[0] : node;
  bool suits = strcmp(slip->lattice->symbol, "cI") == 0 && row->kind == SF_NODE_LIST && row->count <= 6;
  for (int f = 1; has_rows && f < node->count; f++) suits &= is_all_zero(node->children[f]);
  if (!suits)
    SF_REJECT(draft, node,
              "'%s' cannot be carried over; up to six coefficients for the {110} systems of cI can",
              node->key);
  for (int k = 0; k < row->count; k++) SF_TRY(sf_damask_number(draft, row->children[k], node->key, &a[k]));
  return SF_OK;
}

static sf_status write_non_schmid(sf_draft *draft, const sf_damask_slip *slip) {
  const sf_node *node = NULL;
  double a[6] = {0};
  for (const char *const *key = non_schmid_keys; *key; key++) {
    const sf_node *given = sf_node_find(slip->plastic, *key);
    if (given && node) SF_REJECT(draft, given, "'%s' repeats '%s'; keep one", given->key, node->key);
    if (given) node = given;
  }
  if (!node || is_all_zero(node)) return SF_OK;
  SF_TRY(read_non_schmid(draft, slip, node, a));
  sf_draft_line(draft, node, "    non_schmid: ");
  sf_draft_numbers(draft, a, 6, false);
  sf_draft_add(
      draft, "   # %s%s", node->key,
      strcmp(node->key, "a_nonSchmid") == 0
          ? ", in the law of DAMASK 3.0; versions with this spelling averaged the two senses, and differ"
          : "");
  return SF_OK;
}

typedef struct {
  const sf_node *node;
  double h[SF_DAMASK_SYSTEMS][SF_DAMASK_SYSTEMS];
  double ratios[2]; /* latent and coplanar */
  enum { BY_PLANE, BY_JUNCTION, BY_SYSTEM } form;
} interaction;

static bool goes_by_plane(const sf_damask_slip *slip, interaction *found) {
  const sf_damask_system *systems = slip->lattice->systems;
  bool is_set[2] = {false, false};
  found->ratios[0] = found->ratios[1] = 1;
  for (int g = 0; g < slip->count; g++)
    for (int j = 0; j < slip->count; j++) {
      const bool coplanar =
          sf_damask_parallel(systems[slip->systems[g]].plane, systems[slip->systems[j]].plane);
      if (g != j && !is_set[coplanar]) found->ratios[coplanar] = found->h[g][j];
      is_set[coplanar] |= g != j;
      if (found->h[g][j] != (g == j ? 1 : found->ratios[coplanar])) return false;
    }
  return true;
}

/* The first of the cubic systems meets every type of junction. The second glissile one is at 10. */
static const struct {
  const char *name;
  int system;
} junctions[] = {{"self", 0}, {"coplanar", 1}, {"collinear", 6}, {"hirth", 3}, {"glissile", 7}, {"lomer", 4}};

static sf_status read_interaction(sf_draft *draft, const sf_damask_slip *slip, interaction *found) {
  SF_TRY(sf_damask_find(draft, slip->plastic, "h_sl-sl", SF_NODE_LIST, &found->node));
  const sf_node *list = found->node;
  for (int g = 0; g < slip->count; g++)
    for (int j = 0; j < slip->count; j++) {
      const int type = sf_damask_interaction_type(slip->lattice, slip->systems[g], slip->systems[j]);
      if (type > list->count)
        SF_REJECT(draft, list, "'h_sl-sl' has %d values, and in DAMASK 3 these systems use number %d",
                  list->count, type);
      SF_TRY(sf_damask_number(draft, list->children[type - 1], list->key, &found->h[g][j]));
    }
  const bool is_octahedral =
      strcmp(slip->lattice->name, "fcc") == 0 && slip->count == 12 && !slip->slips.in_family[1];
  found->form = goes_by_plane(slip, found)                           ? BY_PLANE
                : is_octahedral && found->h[0][7] == found->h[0][10] ? BY_JUNCTION
                                                                     : BY_SYSTEM;
  return SF_OK;
}

static void write_interaction(sf_draft *draft, const sf_damask_slip *slip, const interaction *found) {
  if (found->form == BY_PLANE) {
    sf_draft_line(draft, found->node, "      coplanar: %.14g   # h_sl-sl", found->ratios[1]);
    sf_draft_line(draft, found->node, "      latent: %.14g", found->ratios[0]);
    return;
  }
  sf_draft_line(draft, found->node, "      interaction:   # h_sl-sl");
  for (size_t k = 0; found->form == BY_JUNCTION && k < sizeof junctions / sizeof *junctions; k++)
    sf_draft_line(draft, found->node, "        %s: %.14g", junctions[k].name,
                  found->h[0][junctions[k].system]);
  for (int g = 0; found->form == BY_SYSTEM && g < slip->count; g++) {
    sf_draft_line(draft, found->node, "        - ");
    sf_draft_numbers(draft, found->h[g], slip->count, false);
  }
}

static void write_indices(sf_draft *draft, const short indices[4], int count) {
  sf_draft_numbers(draft, (double[]){indices[0], indices[1], indices[2], indices[3]}, count, false);
}

/* A whole family goes by its name, unless a matrix depends on the order of its systems. */
static void write_systems(sf_draft *draft, const sf_damask_slip *slip, bool keeps_order) {
  const sf_damask_lattice *lattice = slip->lattice;
  sf_draft_line(draft, slip->slips.counts, "    slip:   # N_sl");
  for (int g = 0; g < slip->count; g++) {
    const sf_damask_family *family = &lattice->families[slip->families[g]];
    if (!keeps_order && family->name && slip->slips.in_family[slip->families[g]] == family->count) {
      sf_draft_line(draft, slip->slips.counts, "      - %s", family->name);
      g += family->count - 1;
      continue;
    }
    sf_draft_line(draft, slip->slips.counts, "      - {plane: ");
    write_indices(draft, lattice->systems[slip->systems[g]].plane, lattice->index_count);
    sf_draft_add(draft, ", direction: ");
    write_indices(draft, lattice->systems[slip->systems[g]].direction, lattice->index_count);
    sf_draft_add(draft, ", family: %s}", family->name ? family->name : "non-octahedral");
  }
}

sf_status sf_damask_write_slip(sf_draft *draft, const sf_damask_slip *slip) {
  interaction found = {0};
  SF_TRY(read_interaction(draft, slip, &found));
  write_systems(draft, slip, found.form == BY_SYSTEM);
  for (int l = 0; l < LAW_COUNT; l++) {
    sf_draft_line(draft, slip->plastic, "    %s:", laws[l].key);
    sf_draft_line(draft, slip->plastic, "      law: %s", laws[l].law);
    SF_TRY(sf_damask_write_parameters(draft, slip, &slip->slips, laws[l].parameters, 6));
  }
  write_interaction(draft, slip, &found); /* the last law is the hardening */
  return write_non_schmid(draft, slip);
}
