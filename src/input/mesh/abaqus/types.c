/* Abaqus's names for element types and their faces. */
#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "input/mesh/abaqus/deck.h"
#include "input/mesh/plane.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* A name comes before those that it starts with. */
static const struct {
  const char *name, *type;
} solids[] = {{"C3D4", "tet4"},     {"C3D6", "wedge6"},   {"C3D8", "hex8-fbar"}, {"C3D10", "tet10"},
              {"C3D15", "wedge15"}, {"C3D20R", "hex20r"}, {"C3D20", "hex20"}};

/* Hybrid, incompatible, modified, reduced, improved stress, and coupled to other fields. */
static const char variant_letters[] = "HIMRSTPEhimrstpe";

/* Families without a volume, in whose names the node count follows. */
static const char *const surfaces_and_lines[] = {"CPS",   "CPE",  "CPEG", "CAX", "CGAX",  "S",   "STRI",
                                                 "DS",    "M3D",  "R3D",  "R2D", "RB3D",  "T3D", "T2D",
                                                 "SFM3D", "DC2D", "DC1D", "F3D", "CONN3D"};
static const char *const beams_and_points[] = {"B2",  "B3",      "PIPE",    "FRAME",  "ELBOW", "MASS",
                                               "GAP", "ROTARYI", "DASHPOT", "SPRING", "DCOUP", "HEATCAP"};

/* What follows the prefix, or NULL. */
static const char *after(const char *name, const char *prefix) {
  return strncasecmp(name, prefix, strlen(prefix)) == 0 ? name + strlen(prefix) : NULL;
}

/* -1 for a type that may have a volume. */
static int skipped_node_count(const char *name) {
  for (size_t i = 0; i < COUNT(surfaces_and_lines); i++) {
    const char *rest = after(name, surfaces_and_lines[i]);
    if (rest && isdigit((unsigned char)*rest)) return *rest - '0';
  }
  for (size_t i = 0; i < COUNT(beams_and_points); i++)
    if (after(name, beams_and_points[i])) return 0;
  return -1;
}

/* NULL unless it is a triangle or a quadrilateral. An axisymmetric one stands for a ring, not for a layer. */
static const sf_element_type *plane_type(const char *name) {
  static const char *const families[] = {"CPS", "CPE", "CPEG", "DC2D", "M3D", "S", "STRI"};
  for (size_t i = 0; i < COUNT(families); i++) {
    const char *rest = after(name, families[i]);
    if (rest && isdigit((unsigned char)*rest)) return sf_plane_type(*rest - '0');
  }
  return NULL;
}

sf_status sf_inp_element_type(sf_inp_deck *deck, const char *name, sf_place place,
                              const sf_element_type **type, int *node_count, sf_error *error) {
  for (size_t i = 0; i < COUNT(solids); i++) {
    const char *variant = after(name, solids[i].name);
    if (!variant || variant[strspn(variant, variant_letters)]) continue;
    *type = sf_element_find(solids[i].type);
    if (!*type) break;
    *node_count = (*type)->node_count;
    if (!*variant) return SF_OK;
    return sf_inp_mention(deck->arena, &deck->substituted,
                          sf_format(deck->arena, "%s is read as %s", name, (*type)->name), place, error);
  }
  deck->has_plane_elements |= plane_type(name) != NULL;
  *type = deck->is_plane ? plane_type(name) : NULL;
  *node_count = skipped_node_count(name);
  if (*type) return SF_OK;
  if (*node_count < 0)
    SF_RAISE(error, SF_BAD_INPUT, place,
             "elements of type %s are not supported; mesh with C3D4, C3D6, C3D8, C3D10, C3D15 or C3D20",
             name);
  return sf_inp_mention(deck->arena, &deck->skipped, sf_format(deck->arena, "%s elements", name), place,
                        error);
}

const sf_face *sf_inp_face(const sf_element_type *type, int number) {
  /* The corners of S1, S2, ..., by the element's corner count. */
  static const char *const corners[9][6] = {[4] = {"123", "124", "234", "134"},
                                            [6] = {"123", "456", "1245", "2356", "1346"},
                                            [8] = {"1234", "5678", "1256", "2367", "3478", "1458"}};
  if (number < 1 || number > type->face_count) return NULL;
  if (sf_is_plane(type)) return &type->faces[number - 1];
  const char *wanted = corners[type->corner_count][number - 1];
  for (const sf_face *face = type->faces; face < type->faces + type->face_count; face++) {
    int shared = 0;
    for (int i = 0; i < face->corner_count; i++) shared += strchr(wanted, '1' + face->nodes[i]) != NULL;
    if (shared == face->corner_count) return face;
  }
  return NULL;
}
