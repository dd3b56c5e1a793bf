#include "input/case/design.h"

const sf_form sf_size_spread_form = {.type = SF_KEY_NUMBER, .range = {0, 1, false, false}};
static const sf_form relative_length = {.type = SF_KEY_NUMBER, .range = {0.001, 1000, false, false}};
const sf_form sf_aspect_form = {.type = SF_KEY_LIST, .item = &relative_length, .length = 3};

static const sf_form fraction = {.type = SF_KEY_NUMBER, .range = {0, 1, false, false}};
static const sf_key phase_keys[] = {
    {"material", &sf_text_form, SF_REQUIRED, NULL, "a name from 'materials'"},
    {"fraction", &fraction, SF_OPTIONAL, NULL,
     "of the volume; one phase may leave it out, and take the rest"},
    {"texture", &sf_grain_texture_form, SF_OPTIONAL, NULL, "in place of that of 'grains'"},
    {0}};
static const sf_form phase = {.type = SF_KEY_MAPPING, .keys = phase_keys};
const sf_form sf_phases_form = {.type = SF_KEY_LIST, .item = &phase, .not_empty = true};

/* Three times 0.333 passes. */
static const double fraction_slack = 0.002;

static sf_status read_fractions(const sf_reader *reader, const sf_node *phases, sf_design *design) {
  sf_phase_spec *rest = NULL;
  double sum = 0;
  for (int p = 0; p < phases->count; p++) {
    sum += design->phases[p].fraction = sf_node_number(phases->children[p], "fraction", 0);
    if (sf_node_find(phases->children[p], "fraction")) continue;
    if (rest)
      SF_REFUSE(reader, phases->children[p],
                "this is the second phase without a 'fraction'; only one can take the rest");
    rest = &design->phases[p];
  }
  if (rest) sum += rest->fraction = fmax(0, 1 - sum);
  if (fabs(sum - 1) > fraction_slack)
    SF_REFUSE(reader, phases, "the fractions of the phases sum to %g; make that 1", sum);
  for (int p = 0; p < phases->count; p++) design->phases[p].fraction /= sum;
  return SF_OK;
}

static sf_status create(const sf_reader *reader, const int materials[], int count, sf_design **design) {
  SF_NEW(reader->arena, *design, 1, reader->error);
  **design = (sf_design){.aspect = {1, 1, 1}, .phase_count = count};
  SF_NEW(reader->arena, (*design)->phases, count, reader->error);
  for (int p = 0; p < count; p++)
    (*design)->phases[p] = (sf_phase_spec){.material = materials[p], .fraction = 1};
  return SF_OK;
}

static sf_status read_textures(const sf_reader *reader, const sf_node *phases, const sf_node *common,
                               sf_case *input, sf_design *design) {
  bool is_used = false;
  for (int p = 0; p < design->phase_count; p++) {
    const sf_node *own = phases ? sf_node_find(phases->children[p], "texture") : NULL;
    is_used |= !own;
    if (own || common)
      SF_TRY(sf_read_texture(reader, own ? own : common, design->phases[p].material, input,
                             &design->phases[p].texture));
  }
  if (common && !is_used)
    SF_REFUSE(reader, common, "every phase has a 'texture' of its own, so this one has no effect; remove it");
  return SF_OK;
}

sf_status sf_read_design(const sf_reader *reader, const sf_node *node, const int materials[], sf_case *input,
                         sf_region_spec *region) {
  const sf_node *grains = sf_node_find(node, "grains"), *phases = sf_node_find(node, "phases");
  const sf_node *spread = sf_node_find(grains, "size_spread"), *aspect = sf_node_find(grains, "aspect");
  const sf_node *texture = sf_node_find(grains, "texture");
  const sf_node *asking = phases ? phases : spread ? spread : aspect ? aspect : texture;
  if (!asking) return SF_OK;
  if (!sf_node_find(grains, "count"))
    SF_REFUSE(reader, asking, "'%s' is for grains that slipfem makes, as with 'grains: {count: 400}'; %s",
              asking->key,
              phases ? "otherwise give each material a region with its 'elements'"
                     : "remove it, or the 'file'");
  sf_design *design = NULL;
  SF_TRY(create(reader, materials, phases ? phases->count : 1, &design));
  region->design = design;
  design->has_size_spread = spread != NULL;
  design->size_spread = sf_node_number(grains, "size_spread", 0);
  if (aspect) sf_node_numbers(aspect, design->aspect);
  if (phases) SF_TRY(read_fractions(reader, phases, design));
  return read_textures(reader, phases, texture, input, design);
}

sf_status sf_read_aggregate(const sf_reader *reader, const sf_node *texture, sf_case *input,
                            sf_region_spec *region) {
  const sf_node *count = sf_node_find(texture, "count"), *seed = sf_node_find(texture, "seed");
  if (!count && !sf_node_find(texture, "file"))
    SF_REFUSE(reader, texture, "'texture' lacks a key; add %s",
              sf_node_find(texture, "components") ? "'count', the number of orientations"
                                                  : "one of count, file");
  if (!count && seed)
    SF_REFUSE(reader, seed,
              "a texture from a file takes no 'seed', unless a 'count' is drawn from it; remove it");
  sf_design *design = NULL;
  SF_TRY(create(reader, &region->material, 1, &design));
  const sf_texture_spec *given = &design->phases->texture;
  SF_TRY(sf_read_texture(reader, texture, region->material, input, &design->phases->texture));
  region->source = SF_AGGREGATE;
  region->texture = count ? (sf_texture){.count = (int)count->number} : given->measured;
  if (given->measured.count > 0 || given->component_count > 0) region->design = design;
  return SF_OK;
}
