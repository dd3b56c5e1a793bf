/* A hardening law's `interaction`: a matrix over the slip systems, or one number per type of FCC junction. */
#include "input/case/sections.h"

typedef enum { SELF, COPLANAR, COLLINEAR, HIRTH, GLISSILE, LOMER, JUNCTION_COUNT } junction;

static const sf_form coefficient_form = {.type = SF_KEY_NUMBER, .range = {0, INFINITY, false, false}};

static const sf_key junction_keys[JUNCTION_COUNT + 1] = {
    [SELF] = {"self", &coefficient_form, SF_OPTIONAL, "1", "a system with itself"},
    [COPLANAR] = {"coplanar", &coefficient_form, SF_REQUIRED, NULL, "systems of one plane"},
    [COLLINEAR] = {"collinear", &coefficient_form, SF_REQUIRED, NULL, "systems of one direction"},
    [HIRTH] = {"hirth", &coefficient_form, SF_REQUIRED, NULL, "systems with perpendicular directions"},
    [GLISSILE] = {"glissile", &coefficient_form, SF_REQUIRED, NULL, "systems whose junction can glide"},
    [LOMER] = {"lomer", &coefficient_form, SF_REQUIRED, NULL, "systems that form a Lomer lock"},
};

static const sf_form row_form = {.type = SF_KEY_LIST, .item = &coefficient_form};
static const sf_form matrix_form = {.type = SF_KEY_LIST, .item = &row_form};
const sf_form sf_twin_interaction_form = {.type = SF_KEY_LIST, .item = &row_form};
const sf_form sf_interaction_form = {
    .type = SF_KEY_MAPPING, .keys = junction_keys, .otherwise = &matrix_form};

static bool is_near(double a, double b) {
  return fabs(a - b) < 1e-9;
}

/* Among unit vectors, only <111> has components that add up to √3 in size, and only <110> in such a plane has
 * a component of 0. */
static bool is_octahedral(const sf_slip_system *system) {
  const double *n = system->normal, *s = system->direction;
  return is_near(fabs(n[0]) + fabs(n[1]) + fabs(n[2]), sqrt(3)) && is_near(s[0] * s[1] * s[2], 0);
}

static junction junction_of(const sf_slip_system *a, const sf_slip_system *b) {
  const double cosine = fabs(sf_dot(a->direction, b->direction));
  if (is_near(fabs(sf_dot(a->normal, b->normal)), 1)) return is_near(cosine, 1) ? SELF : COPLANAR;
  if (is_near(cosine, 1)) return COLLINEAR;
  if (is_near(cosine, 0)) return HIRTH;
  /* If one plane holds both directions, it holds their sum too. */
  return is_near(sf_dot(a->direction, b->normal), 0) || is_near(sf_dot(b->direction, a->normal), 0) ? GLISSILE
                                                                                                    : LOMER;
}

static sf_status read_junctions(const sf_reader *reader, const sf_node *node, const sf_slip *slip,
                                double matrix[]) {
  for (int g = 0; g < slip->count; g++) {
    if (!is_octahedral(&slip->systems[g]))
      SF_REFUSE(reader, node,
                "junction types are those of FCC {111}<110> slip, and this material has other systems; give "
                "'interaction' as %d rows of %d numbers, or use 'coplanar' and 'latent'",
                slip->count, slip->count);
    for (int j = 0; j < slip->count; j++)
      matrix[g * slip->count + j] =
          sf_node_number(node, junction_keys[junction_of(&slip->systems[g], &slip->systems[j])].name, 0);
  }
  return SF_OK;
}

/* One side of a matrix. */
typedef struct {
  int count;
  const char *each;
} side;

static sf_status read_rows(const sf_reader *reader, const sf_node *node, side rows, side columns,
                           double matrix[]) {
  if (node->count != rows.count)
    SF_REFUSE(reader, node, "'interaction' has %d rows; give %d, one per %s", node->count, rows.count,
              rows.each);
  for (int g = 0; g < rows.count; g++) {
    const sf_node *row = node->children[g];
    if (row->count != columns.count)
      SF_REFUSE(reader, row, "row %d of 'interaction' has %d numbers; give %d, one per %s", g + 1, row->count,
                columns.count, columns.each);
    sf_node_numbers(row, &matrix[(ptrdiff_t)g * columns.count]);
  }
  return SF_OK;
}

static sf_status refuse_ratios(const sf_reader *reader, const sf_node *hardening, const char *other) {
  const sf_node *ratio = sf_node_find(hardening, "latent");
  if (!ratio) ratio = sf_node_find(hardening, other);
  if (ratio)
    SF_REFUSE(reader, ratio,
              "'hardening' has both 'interaction' and '%s'; keep either 'interaction', or '%s' and 'latent'",
              ratio->key, other);
  return SF_OK;
}

sf_status sf_read_interaction(const sf_reader *reader, const sf_node *hardening, sf_slip *slip) {
  const sf_node *node = sf_node_find(hardening, "interaction");
  if (!node) return SF_OK;
  SF_TRY(refuse_ratios(reader, hardening, "coplanar"));
  double *matrix = NULL;
  SF_NEW(reader->arena, matrix, (size_t)slip->count * (size_t)slip->count, reader->error);
  slip->interaction = matrix;
  const side systems = {slip->count, "slip system"};
  return node->kind == SF_NODE_LIST ? read_rows(reader, node, systems, systems, matrix)
                                    : read_junctions(reader, node, slip, matrix);
}

sf_status sf_read_twin_interaction(const sf_reader *reader, const sf_node *hardening, sf_material *material) {
  const sf_node *node = sf_node_find(hardening, "interaction");
  if (!node) return SF_OK;
  SF_TRY(refuse_ratios(reader, hardening, "slip_by_twins"));
  const side columns = {material->twins.variants.family_count, "twin family"},
             rows = {material->slip.family_count + columns.count, "family of slip, and then of twins"};
  double *matrix = NULL;
  SF_NEW(reader->arena, matrix, (size_t)rows.count * (size_t)columns.count, reader->error);
  material->twins.variants.interaction = matrix;
  return read_rows(reader, node, rows, columns, matrix);
}
