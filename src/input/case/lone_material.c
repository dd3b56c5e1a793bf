#include "input/case/lone_material.h"

#include "base/c_locale.h"
#include "input/case/preset.h"
#include "input/case/sections.h"

static const char name[] = "material";

static sf_status wrap(const sf_reader *reader, const char *key, sf_node **node) {
  sf_node *child = *node;
  child->key = key;
  SF_NEW(reader->arena, *node, 1, reader->error);
  **node = (sf_node){.kind = SF_NODE_MAPPING, .place = child->place};
  return sf_node_append(reader->arena, *node, child, reader->error);
}

static sf_status read_text(const sf_reader *reader, const char *text, sf_case *input) {
  SF_TRY(sf_yaml_parse(reader->arena, text, (sf_place){name, 1}, &input->root, reader->error));
  SF_TRY(wrap(reader, name, &input->root));
  sf_node *materials = input->root;
  SF_TRY(wrap(reader, "materials", &input->root));
  sf_respell_keys(reader, materials, &sf_materials_form);
  SF_TRY(sf_expand_presets(reader, input->root));
  SF_TRY(sf_validate(reader, materials, &sf_materials_form, "materials"));
  const sf_node *gnd = sf_node_find(sf_node_find(materials, name), "gnd");
  if (gnd)
    SF_RAISE(reader->error, SF_BAD_INPUT, gnd->place,
             "'gnd' needs the gradient of slip within grains, which a lone point has not; remove 'gnd'");
  return sf_read_materials(reader, materials, input);
}

sf_status sf_lone_material_read(const char *text, bool small_strain, double temperature,
                                const sf_case_options *options, sf_case **result, sf_error *error) {
  SF_USE_C_LOCALE;
  sf_arena arena = {0};
  SF_NEW(&arena, *result, 1, error);
  **result = (sf_case){
      .arena = arena, .isa = options->isa, .small_strain = small_strain, .temperature = temperature};
  const sf_reader reader = {.arena = &(*result)->arena,
                            .isa = options->isa,
                            .folder = ".",
                            .error = error,
                            .plugins = options->plugins};
  return read_text(&reader, text, *result);
}
