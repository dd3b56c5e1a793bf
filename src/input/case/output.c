#include <string.h>
#include <strings.h>

#include "base/arrays.h"
#include "base/index.h"
#include "input/case/sections.h"
#include "text/suggestion.h"

enum { DEFAULT_FRAMES = 20 };

static const sf_key interval_keys[] = {
    {"every", &sf_count_form, SF_REQUIRED, NULL, "increments between two records"}, {0}};
static const sf_form interval = {.type = SF_KEY_MAPPING, .keys = interval_keys};
static const sf_form interval_or_truth = {
    .type = SF_KEY_MAPPING, .keys = interval_keys, .otherwise = &sf_truth_form};
static const sf_form array_form = {.type = SF_KEY_WORD, .words = sf_array_names};
static const sf_form arrays_form = {.type = SF_KEY_LIST, .item = &array_form};
static const sf_form probes_form = {.type = SF_KEY_NAMED, .item = &sf_selection_form};
const sf_form sf_variable_form = {.type = SF_KEY_TEXT};
static const sf_form variables_form = {.type = SF_KEY_LIST, .item = &sf_variable_form};

static const sf_key output_keys[] = {
    {"probes", &probes_form, SF_OPTIONAL, NULL,
     "nodes to follow; by default each named set with a condition"},
    {"fields", &interval, SF_OPTIONAL, NULL,
     "frames for ParaView; by default about 20, with the peaks of a cycle"},
    {"orientations", &interval_or_truth, SF_OPTIONAL, NULL,
     "lattice orientations; by default at the start and the end, and none if false"},
    {"grains", &interval, SF_OPTIONAL, NULL, "means over each grain; by default at the start and the end"},
    {"slip_systems", &sf_truth_form, SF_OPTIONAL, NULL,
     "slip on each system, in the frames and for each grain"},
    {"variables", &variables_form, SF_OPTIONAL, NULL,
     "variables of the materials to add to the frames and to grains.csv"},
    {"arrays", &arrays_form, SF_OPTIONAL, NULL, "the standard arrays that the frames hold; by default all"},
    {"compact", &sf_truth_form, SF_OPTIONAL, NULL,
     "a grid's frames as VTK images; by default for a full grid of hex8r"},
    {"textures", &sf_truth_form, SF_OPTIONAL, NULL, "the final texture for MTEX and VPSC; by default true"},
    {"lattice_strains", &sf_reflections_form, SF_OPTIONAL, NULL, "reflections for lattice_strains.csv"},
    {"cycles", &sf_truth_form, SF_OPTIONAL, NULL,
     "peak stress, plastic strain range and energy of each cycle"},
    {"fatigue", &sf_fatigue_form, SF_OPTIONAL, NULL,
     "those, and indicators of fatigue for each grain and cycle"},
    {0}};
const sf_form sf_output_form = {.type = SF_KEY_MAPPING, .keys = output_keys};

static sf_status add_mapping(const sf_reader *reader, sf_node *parent, const char *key, sf_node **mapping) {
  SF_TRY(sf_node_add(reader->arena, parent, key, NULL, reader->error));
  *mapping = parent->children[parent->count - 1];
  (*mapping)->kind = SF_NODE_MAPPING;
  return SF_OK;
}

/* `known` leads to the first probe whose name has that hash. */
static bool has_probe(const sf_node *probes, sf_index *known, const char *name) {
  for (int i = sf_index_add(known, sf_index_hash(name), probes->count); i >= 0 && i < probes->count; i++)
    if (strcasecmp(probes->children[i]->key, name) == 0) return true;
  return false;
}

static sf_status probe_named_sets(const sf_reader *reader, const sf_boundary_spec *boundary, sf_index *known,
                                  sf_node *probes) {
  for (int i = 0; i < boundary->count; i++) {
    const sf_selection *nodes = &boundary->conditions[i].nodes;
    if (nodes->kind != SF_NODES_NAMED || has_probe(probes, known, nodes->name)) continue;
    SF_TRY(sf_node_add(reader->arena, probes, nodes->name, nodes->name, reader->error));
  }
  return SF_OK;
}

static sf_status add_default_probes(const sf_reader *reader, sf_node *output, const sf_case *input) {
  sf_node *probes = NULL;
  sf_index known;
  size_t most = (size_t)input->boundary.count;
  for (int i = 0; i < input->step_count; i++) most += (size_t)input->steps[i].boundary.count;
  SF_TRY(sf_index_create(reader->arena, most, &known, reader->error));
  SF_TRY(add_mapping(reader, output, "probes", &probes));
  SF_TRY(probe_named_sets(reader, &input->boundary, &known, probes));
  for (int i = 0; i < input->step_count; i++)
    SF_TRY(probe_named_sets(reader, &input->steps[i].boundary, &known, probes));
  return SF_OK;
}

static double default_interval(const sf_case *input) {
  return fmax(1, round((double)input->increment_count / DEFAULT_FRAMES));
}

static sf_status add_default_fields(const sf_reader *reader, sf_node *output, const sf_case *input) {
  sf_node *fields = NULL;
  SF_TRY(add_mapping(reader, output, "fields", &fields));
  SF_TRY(sf_node_add(reader->arena, fields, "every", sf_number_text(default_interval(input)).text,
                     reader->error));
  return sf_validate(reader, fields, &interval, "fields");
}

/* Whether the variable of that material is declared by an earlier one too. */
static bool is_repeated(const sf_case *input, int material, const char *name) {
  for (int m = 0; m < material; m++)
    for (sf_kind kind = 0; kind < SF_KIND_COUNT; kind++)
      for (const sf_variable *v =
               sf_variables_of(kind, input->materials[m].material.choices[kind].descriptor);
           v->name; v++)
        if (!v->internal && strcmp(v->name, name) == 0) return true;
  return false;
}

/* NULL if no material has that variable, in any letter case. */
static const char *find_variable(const sf_case *input, sf_suggestion *suggestion) {
  const char *found = NULL;
  for (int m = 0; m < input->material_count; m++)
    for (sf_kind kind = 0; kind < SF_KIND_COUNT; kind++)
      for (const sf_variable *v =
               sf_variables_of(kind, input->materials[m].material.choices[kind].descriptor);
           v->name; v++) {
        if (v->internal || is_repeated(input, m, v->name)) continue;
        if (strcmp(v->name, suggestion->given) == 0) return v->name;
        if (strcasecmp(v->name, suggestion->given) == 0) found = v->name;
        sf_suggest(suggestion, v->name);
      }
  /* A material's own variable of that name goes first. */
  for (sf_strain_part part = SF_ELASTIC_STRAIN; part < SF_STRAIN_PARTS && !found; part++) {
    const char *name = sf_strain_variables[part].name;
    if (strcasecmp(name, suggestion->given) == 0) found = name;
    sf_suggest(suggestion, name);
  }
  return found;
}

static void add_variable(sf_case *input, const char *name) {
  for (int v = 0; v < input->variable_count; v++)
    if (strcmp(input->variables[v], name) == 0) return;
  input->variables[input->variable_count++] = name;
}

static sf_status read_variables(const sf_reader *reader, const sf_node *list, sf_case *input) {
  const int count = list ? list->count : 0;
  SF_NEW(reader->arena, input->variables, count + 4, reader->error);
  if (input->slip_systems) add_variable(input, "system_slip");
  for (int i = 0; i < count; i++) {
    sf_node *item = list->children[i];
    sf_suggestion suggestion = {.given = item->text};
    const char *name = find_variable(input, &suggestion);
    if (!name)
      SF_REFUSE(reader, item, "no material of this case has the variable '%.200s'; %s", item->text,
                sf_suggestion_text(&suggestion).text);
    add_variable(input, item->text = name);
  }
  for (int m = 0; m < input->material_count; m++) {
    const sf_choice *choices = input->materials[m].material.choices;
    if (choices[SF_TWINNING].descriptor) add_variable(input, "twin_fraction");
    if (choices[SF_REORIENTATION].descriptor) add_variable(input, "reorientations");
  }
  if (input->temperature > 0) add_variable(input, "temperature");
  return SF_OK;
}

static sf_status read_arrays(const sf_reader *reader, const sf_node *list, sf_case *input) {
  const int strains[2] = {SF_ARRAY_LOGARITHMIC_STRAIN, SF_ARRAY_INFINITESIMAL_STRAIN};
  input->omitted_arrays = list ? ~0U : 0;
  for (int i = 0; list && i < list->count; i++) {
    const int array = (int)list->children[i]->number;
    if (array == strains[!input->small_strain])
      SF_REFUSE(reader, list->children[i], "a %s-strain analysis has no '%s'; ask for '%s'",
                input->small_strain ? "small" : "finite", sf_array_names[array],
                sf_array_names[strains[input->small_strain]]);
    input->omitted_arrays &= ~(1U << array);
  }
  return SF_OK;
}

sf_status sf_read_output(const sf_reader *reader, sf_node *node, sf_case *input) {
  if (!sf_node_find(node, "probes")) SF_TRY(add_default_probes(reader, node, input));
  if (!sf_node_find(node, "fields") && input->sequence_length == 1)
    SF_TRY(add_default_fields(reader, node, input));
  const sf_node *fields = sf_node_find(node, "fields");
  input->frames_follow_steps = !fields;
  input->fields_every = (int)sf_node_number(fields, "every", default_interval(input));
  const sf_node *orientations = sf_node_find(node, "orientations");
  input->orientations_every = (int)sf_node_number(orientations, "every", 0);
  input->without_orientations =
      orientations && orientations->kind == SF_NODE_SCALAR && orientations->number == 0;
  input->without_textures = sf_node_number(node, "textures", 1) == 0;
  SF_TRY(read_arrays(reader, sf_node_find(node, "arrays"), input));
  input->grains_every = (int)sf_node_number(sf_node_find(node, "grains"), "every", 0);
  input->slip_systems = sf_node_number(node, "slip_systems", 0) != 0;
  SF_TRY(read_variables(reader, sf_node_find(node, "variables"), input));
  SF_TRY(sf_read_reflections(reader, sf_node_find(node, "lattice_strains"), input));
  SF_TRY(sf_read_cycles(reader, node, input));
  const sf_node *probes = sf_node_find(node, "probes");
  SF_TRY(sf_refuse_at_point(reader, input, probes, "read the curve from average.csv"));
  input->probe_count = probes->count;
  SF_NEW(reader->arena, input->probes, probes->count, reader->error);
  for (int i = 0; i < probes->count; i++) {
    input->probes[i].name = probes->children[i]->key;
    SF_TRY(sf_read_selection(reader, probes->children[i], &input->probes[i].nodes));
  }
  return SF_OK;
}
