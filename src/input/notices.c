/* A case's notices, and those about values that are allowed but seem to be in the wrong units. */
#include <string.h>

#include "input/spec.h"

sf_status sf_append_notice(sf_arena *arena, const char ***notices, int *count, const char *text,
                           sf_error *error) {
  if (!text) SF_OUT_OF_MEMORY(error);
  const bool is_full = (*count & (*count - 1)) == 0; /* the room is a power of two */
  if (is_full &&
      !(*notices = sf_arena_resize(arena, (void *)*notices, *count ? 2 * (size_t)*count : 1, sizeof text)))
    SF_OUT_OF_MEMORY(error);
  (*notices)[(*count)++] = text;
  return SF_OK;
}

sf_status sf_case_notice(const sf_reader *reader, sf_case *input, const sf_node *node, const char *text) {
  const char *notice =
      text ? sf_format(reader->arena, "%s: %s", sf_place_text(node->place).text, text) : NULL;
  return sf_append_notice(reader->arena, &input->notices, &input->notice_count, notice, reader->error);
}

/* Over the largest modulus. Metals slip at 1e-5 to 1e-2 of it, and a wrong prefix is a factor of 1000. */
static const struct {
  const char *key;
  double low, high;
} usual_shares[] = {{"initial", 1e-6, 0.04},
                    {"saturation", 1e-6, 0.2},
                    {"friction", 1e-8, 0.04},
                    {"shear_modulus", 0.01, 10}};
static const double LEAST_MODULUS_SHARE = 2e-3;

/* Likewise, per kelvin. Metals lie between 5e-6 and 5e-5, and a specific heat in J/(kg K) far above. */
static const struct { double low, high; } usual_capacity = {5e-7, 2e-4};

/* All within a full turn, and not all tiny or round, as a small tilt in degrees would be. */
static bool look_like_radians(double *const angles[3], int count) {
  bool uneven = false;
  for (int i = 0; i < 3; i++)
    for (int row = 0; row < count; row++) {
      const double angle = fabs(angles[i][row]);
      if (angle > 6.3) return false;
      uneven |= angle > 0.1 && fabs(remainder(angle, 0.1)) > 1e-9;
    }
  return uneven;
}

sf_status sf_notice_radians(const sf_reader *reader, sf_case *input, sf_place place, double *const angles[3],
                            int count) {
  if (!look_like_radians(angles, count)) return SF_OK;
  return sf_case_notice(reader, input, &(sf_node){.place = place},
                        "no Euler angle here exceeds 2 pi, so they look like radians, but they are read as "
                        "degrees; if they are radians, multiply them by 57.29578, or put 'angles: radians' "
                        "beside a table's 'file'");
}

static bool is_modulus(const sf_node *entry) {
  return strchr("CEG", entry->key[0]) != NULL;
}

/* A table's temperatures are in no unit of stress. */
static const sf_node *values_of(const sf_node *node) {
  const sf_node *values = sf_node_find(node, "values");
  return values ? values : node;
}

static double largest_value(const sf_node *node) {
  node = values_of(node);
  double largest = node->count ? 0 : node->number;
  for (int i = 0; i < node->count; i++) largest = fmax(largest, largest_value(node->children[i]));
  return largest;
}

/* The first value under `node` whose share of `modulus` is out of range. Zero has no unit. */
static const sf_node *stray_value(const sf_node *node, const sf_node *modulus, double low, double high) {
  if (!node) return NULL;
  node = values_of(node);
  for (int i = 0; i < node->count; i++) {
    const sf_node *stray = stray_value(node->children[i], modulus, low, high);
    if (stray) return stray;
  }
  const double share = node->count ? 0 : fabs(node->number) / largest_value(modulus);
  return share > 0 && (share < low || share > high) ? node : NULL;
}

static sf_status notice_capacity(const sf_reader *reader, sf_case *input, const sf_node *material,
                                 const sf_node *modulus) {
  const sf_node *stray = stray_value(sf_node_find(sf_node_find(material, "heating"), "capacity"), modulus,
                                     usual_capacity.low, usual_capacity.high);
  if (!stray) return SF_OK;
  return sf_case_notice(reader, input, stray,
                        sf_format(reader->arena,
                                  "'capacity' is %s beside a modulus '%s' of %s, which looks like another "
                                  "unit; give density times specific heat in "
                                  "the unit of stress per kelvin, which for metals is 1.5 to 4 MPa/K",
                                  sf_number_text(stray->number).text, modulus->key,
                                  sf_number_text(largest_value(modulus)).text));
}

static sf_status notice_stray(const sf_reader *reader, sf_case *input, const char *key, const sf_node *value,
                              const sf_node *modulus) {
  return sf_case_notice(
      reader, input, value,
      sf_format(reader->arena,
                "'%s' is %s beside a modulus '%s' of %s, which looks like mixed units; give "
                "all moduli and strengths in one unit, such as MPa",
                key, sf_number_text(value->number).text, modulus->key,
                sf_number_text(largest_value(modulus)).text));
}

sf_status sf_notice_mixed_units(const sf_reader *reader, sf_case *input, const sf_node *material) {
  const sf_node *moduli = sf_node_find(material, "elasticity"), *largest = NULL;
  for (int i = 0; moduli && i < moduli->count; i++)
    if (is_modulus(moduli->children[i]) &&
        (!largest || largest_value(moduli->children[i]) > largest_value(largest)))
      largest = moduli->children[i];
  if (!largest) return SF_OK;
  SF_TRY(notice_capacity(reader, input, material, largest));
  for (int i = 0; i < moduli->count; i++) {
    const sf_node *stray = stray_value(moduli->children[i], largest, LEAST_MODULUS_SHARE, 2);
    if (stray && is_modulus(moduli->children[i]))
      return notice_stray(reader, input, moduli->children[i]->key, stray, largest);
  }
  for (size_t k = 0; k < sizeof usual_shares / sizeof *usual_shares; k++) {
    const sf_node *values = sf_node_find(sf_node_find(material, "hardening"), usual_shares[k].key);
    const sf_node *stray = stray_value(values, largest, usual_shares[k].low, usual_shares[k].high);
    if (stray) return notice_stray(reader, input, usual_shares[k].key, stray, largest);
  }
  return SF_OK;
}
