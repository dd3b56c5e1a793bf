/* output.lattice_strains: the planes that diffract, in each material. */
#include <string.h>

#include "input/case/sections.h"
#include "text/suggestion.h"

static const sf_form angle_form = {.type = SF_KEY_NUMBER, .range = {0, 90, true, false}};
static const sf_key reflection_keys[] = {
    {"plane", &sf_indices_form, SF_REQUIRED, NULL, "the indices of one plane of the family"},
    {"along", &sf_vector_form, SF_REQUIRED, NULL, "the scattering vector, in sample axes"},
    {"within", &angle_form, SF_OPTIONAL, "5", "the largest angle between that and a normal, in degrees"},
    {"material", &sf_text_form, SF_OPTIONAL, NULL, "the phase that diffracts; by default every crystal"},
    {0}};
static const sf_form reflection_form = {.type = SF_KEY_MAPPING, .keys = reflection_keys};
const sf_form sf_reflections_form = {.type = SF_KEY_NAMED, .item = &reflection_form};

/* Cubic moduli tell the symmetry of a crystal that cannot slip. */
static const sf_lattice *lattice_of(const sf_reader *reader, const sf_material *material) {
  const sf_descriptor *moduli = material->choices[SF_MODULI].descriptor;
  if (sf_material_lattice(material) || !moduli || strcmp(moduli->name, "cubic") != 0)
    return sf_material_lattice(material);
  return (const sf_lattice *)sf_catalog_find(reader->isa, SF_LATTICES, "fcc");
}

static void list_family(const sf_lattice *lattice, const double normal[3], sf_plane_family *family) {
  sf_matrix rotations[SF_MAX_SYMMETRIES];
  const int count = lattice->symmetries(rotations);
  for (int s = 0; s < count; s++) {
    double *image = family->normals[family->count];
    sf_apply(rotations[s], normal, image);
    int twin = 0;
    while (twin < family->count && fabs(sf_dot(family->normals[twin], image)) < 1 - 1e-12) twin++;
    family->count += twin == family->count;
  }
}

static sf_status read_phase(const sf_reader *reader, const sf_node *node, const sf_case *input, int *phase) {
  sf_suggestion suggestion = {.given = node->text};
  for (*phase = 0; *phase < input->material_count; ++*phase) {
    if (strcmp(input->materials[*phase].name, node->text) == 0) return SF_OK;
    sf_suggest(&suggestion, input->materials[*phase].name);
  }
  SF_REFUSE(reader, node, "there is no material '%.200s'; %s", node->text,
            sf_suggestion_text(&suggestion).text);
}

static sf_status read_planes(const sf_reader *reader, const sf_node *node, sf_case *input,
                             sf_plane_family planes[]) {
  const sf_node *named = sf_node_find(node, "material");
  const sf_lattice *first = NULL;
  bool mixed = false;
  int phase = -1;
  if (named) SF_TRY(read_phase(reader, named, input, &phase));
  for (int m = 0; m < input->material_count; m++) {
    const sf_material *material = &input->materials[m].material;
    const sf_lattice *lattice = lattice_of(reader, material);
    if (!lattice || (named && m != phase)) continue;
    double normal[3];
    SF_TRY(sf_read_indices(reader, sf_node_find(node, "plane"), true, sf_unit_cell_of(material), normal));
    list_family(lattice, normal, &planes[m]);
    if (!first) first = lattice;
    mixed |= lattice != first;
  }
  if (!first)
    SF_REFUSE(reader, named ? named : node,
              "nothing diffracts for '%.200s'; it needs a material with a lattice, or with cubic moduli",
              node->key);
  if (!mixed) return SF_OK;
  return sf_case_notice(reader, input, node,
                        "this lattice strain is a mean over phases of different lattices, whose peaks a "
                        "detector would see apart; add 'material' to choose one");
}

static sf_status read_direction(const sf_reader *reader, const sf_node *node, double along[3]) {
  sf_node_numbers(node, along);
  const double size = fmax(fabs(along[0]), fmax(fabs(along[1]), fabs(along[2])));
  if (size == 0) SF_REFUSE(reader, node, "'along' is zero; give a direction such as [0, 0, 1]");
  for (int i = 0; i < 3; i++) along[i] /= size;
  sf_normalise(along);
  return SF_OK;
}

static bool is_taken(const sf_node *reflections, const char *name) {
  for (int r = 0; r < reflections->count; r++) {
    const char *other = reflections->children[r]->key;
    if (strncmp(name, other, strlen(other)) == 0 && strcmp(name + strlen(other), "_volume") == 0) return true;
  }
  return strcmp(name, "time") == 0 || strcmp(name, "increment") == 0;
}

sf_status sf_read_reflections(const sf_reader *reader, const sf_node *node, sf_case *input) {
  sf_measurements *asked = &input->measurements;
  if (!node) return SF_OK;
  asked->reflection_count = node->count;
  SF_NEW(reader->arena, asked->reflections, node->count, reader->error);
  for (int r = 0; r < node->count; r++) {
    const sf_node *entry = node->children[r];
    sf_reflection *reflection = &asked->reflections[r];
    if (is_taken(node, entry->key))
      SF_REFUSE(reader, entry, "lattice_strains.csv has another column '%.200s'; choose another name",
                entry->key);
    reflection->name = entry->key;
    /* Round-off must not drop a normal that lies on the edge. */
    reflection->least_cosine = cos(sf_node_number(entry, "within", 0) * SF_PI / 180) - 1e-14;
    SF_TRY(read_direction(reader, sf_node_find(entry, "along"), reflection->along));
    SF_NEW(reader->arena, reflection->planes, input->material_count, reader->error);
    SF_TRY(read_planes(reader, entry, input, reflection->planes));
  }
  return SF_OK;
}
