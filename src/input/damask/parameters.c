/* The parameters of phenopowerlaw that go by family, of slip or of twins. */
#include <math.h>

#include "input/damask/phenopowerlaw.h"

sf_status sf_damask_by_family(sf_draft *draft, const sf_damask_slip *slip, const sf_damask_families *families,
                              const char *key, double fallback, double values[]) {
  const sf_node *node = key ? sf_node_find(slip->plastic, key) : NULL, *counts = families->counts;
  for (int f = 0; f < SF_DAMASK_FAMILIES; f++) values[f] = fallback;
  if (!node) return isnan(fallback) ? sf_damask_find(draft, slip->plastic, key, SF_NODE_LIST, &node) : SF_OK;
  const bool is_list = node->kind == SF_NODE_LIST;
  if (is_list && node->count != counts->count)
    SF_REJECT(draft, node, "'%s' has %d values; it must have %d, one for each entry of '%s'", key,
              node->count, counts->count, counts->key);
  for (int f = 0; f < counts->count; f++)
    if (families->in_family[f])
      SF_TRY(sf_damask_number(draft, is_list ? node->children[f] : node, key, values++));
  return SF_OK;
}

/* DAMASK's factor (1 + h_int)(1 + c_1 f^c_2). With twins, their law has the second; without, f is 0. */
static sf_status scale_modulus(sf_draft *draft, const sf_damask_slip *slip, double values[], int count) {
  double h_int[SF_DAMASK_FAMILIES], c_1[SF_DAMASK_FAMILIES], c_2[SF_DAMASK_FAMILIES];
  SF_TRY(sf_damask_by_family(draft, slip, &slip->slips, "h_int", 0, h_int));
  SF_TRY(sf_damask_by_family(draft, slip, &slip->slips, "c_1", 0, c_1));
  SF_TRY(sf_damask_by_family(draft, slip, &slip->slips, "c_2", 1, c_2));
  for (int f = 0; f < count; f++)
    values[f] *= (1 + h_int[f]) * (1 + (c_2[f] == 0 && !slip->twins.counts ? c_1[f] : 0));
  return SF_OK;
}

static sf_status write_parameter(sf_draft *draft, const sf_damask_slip *slip,
                                 const sf_damask_families *families, const sf_damask_parameter *p,
                                 int indent) {
  const sf_node *node = sf_node_find(slip->plastic, p->damask_key);
  const sf_node *other = p->other_spelling ? sf_node_find(slip->plastic, p->other_spelling) : NULL;
  if (node && other) SF_REJECT(draft, other, "'%s' repeats '%s'; keep one", other->key, node->key);
  if (other) node = other;
  const char *key = node ? node->key : p->damask_key;
  double values[SF_DAMASK_FAMILIES];
  int count = 0;
  for (int f = 0; f < SF_DAMASK_FAMILIES; f++) count += families->in_family[f] > 0;
  SF_TRY(sf_damask_by_family(draft, slip, families, key, p->fallback, values));
  if (p->conversion == SF_HARDENING_MODULUS) SF_TRY(scale_modulus(draft, slip, values, count));
  for (int f = 0; f < count && p->conversion != SF_AS_IT_IS; f++)
    values[f] = p->conversion == SF_INVERSE ? 1 / values[f] : values[f] * SF_MPA_PER_PA;
  sf_draft_line(draft, node, "%*s%s: ", indent, "", p->key);
  sf_draft_numbers(draft, values, count, true);
  sf_draft_add(draft, "   # %s%s%s",
               p->conversion == SF_INVERSE ? "1 / "
               : node                      ? ""
                                           : "the default of ",
               key,
               p->conversion == SF_HARDENING_MODULUS && sf_node_find(slip->plastic, "h_int") ? " (1 + h_int)"
                                                                                             : "");
  return SF_OK;
}

sf_status sf_damask_write_parameters(sf_draft *draft, const sf_damask_slip *slip,
                                     const sf_damask_families *families,
                                     const sf_damask_parameter parameters[], int indent) {
  for (const sf_damask_parameter *p = parameters; p->key; p++)
    SF_TRY(write_parameter(draft, slip, families, p, indent));
  return SF_OK;
}
