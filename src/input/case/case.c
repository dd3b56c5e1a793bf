#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/c_locale.h"
#include "input/case/preset.h"
#include "input/case/sample_axes.h"
#include "input/case/sections.h"
#include "input/mesh/builder.h"

static const char *const analysis_words[] = {"finite-strain", "small-strain", NULL};
static const sf_form analysis_form = {.type = SF_KEY_WORD, .words = analysis_words};

static const sf_key case_keys[] = {
    {"title", &sf_text_form, SF_OPTIONAL, NULL, "a heading for the results; by default the file's name"},
    {"analysis", &analysis_form, SF_OPTIONAL, "finite-strain", "finite or infinitesimal kinematics"},
    {"temperature", &sf_positive_form, SF_OPTIONAL, NULL, "of the body at the start, in kelvin"},
    {"mesh", &sf_mesh_form, SF_REQUIRED, NULL, "the body and its elements"},
    {"materials", &sf_materials_form, SF_REQUIRED, NULL, "the materials, by name"},
    {"regions", &sf_regions_form, SF_REQUIRED, NULL, "the material and orientation of the elements"},
    {"boundary", &sf_boundary_form, SF_OPTIONAL, "", "conditions that hold through every step"},
    {"tools", &sf_tools_form, SF_OPTIONAL, NULL, "rigid tools that may touch the body, by name"},
    {"steps", &sf_steps_form, SF_REQUIRED, NULL, "the loading history"},
    {"solver", &sf_solver_form, SF_OPTIONAL, "", "how equilibrium is found"},
    {"output", &sf_output_form, SF_OPTIONAL, "", "what is written, and how often"},
    {"report", &sf_report_form, SF_OPTIONAL, NULL, "units, axis names and measured curves for the figures"},
    {0}};
const sf_form sf_case_form = {.type = SF_KEY_MAPPING, .keys = case_keys};

static sf_status set_name(sf_case *input, const char *path, sf_error *error) {
  const char *slash = strrchr(path, '/');
  char *name = sf_arena_copy_text(&input->arena, slash ? slash + 1 : path);
  if (!name) SF_OUT_OF_MEMORY(error);
  char *dot = strrchr(name, '.');
  if (dot && dot > name + strspn(name, ".")) *dot = '\0';
  input->name = name;
  return SF_OK;
}

static sf_status set_folder(sf_reader *reader, const char *path) {
  const char *slash = strrchr(path, '/');
  const char *folder = sf_format(reader->arena, "%.*s.", slash ? (int)(slash + 1 - path) : 0, path);
  if (!folder) SF_OUT_OF_MEMORY(reader->error);
  char *absolute = realpath(folder, NULL);
  if (!absolute)
    SF_RAISE(reader->error, SF_SYSTEM, ((sf_place){path, 0}),
             "cannot resolve the file's folder: %s; check its permissions", strerror(errno));
  reader->folder = sf_arena_copy_text(reader->arena, absolute);
  free(absolute);
  if (!reader->folder) SF_OUT_OF_MEMORY(reader->error);
  return SF_OK;
}

static sf_status refuse_mesh_file(const char *path, sf_error *error) {
  const sf_mesh_reader *reader = sf_mesh_reader_for(path);
  if (reader && strcmp(reader->extension, ".txt") != 0)
    SF_RAISE(error, SF_BAD_INPUT, ((sf_place){path, 0}),
             "this is a mesh, not a case; write a YAML case that names it with 'mesh: {file: ...}'");
  return SF_OK;
}

/* The file does not say which code page it has, and its names and paths depend on that. */
static sf_status notice_code_page(const sf_reader *reader, sf_case *input) {
  if (!input->file.legacy_line) return SF_OK;
  return sf_case_notice(
      reader, input, &(sf_node){.place = {input->file.path, input->file.legacy_line}},
      "this is not UTF-8, so the file is read as Windows-1252; if letters come out wrong, save it as UTF-8");
}

static sf_status read_tree(sf_case *input, const char *path, const sf_case_options *options,
                           sf_error *error) {
  const char *kept_path = sf_arena_copy_text(&input->arena, path);
  if (!kept_path) SF_OUT_OF_MEMORY(error);
  SF_TRY(refuse_mesh_file(path, error));
  SF_TRY(sf_yaml_read(&input->arena, kept_path, SF_NOWHERE, &input->file, &input->root, error));
  if (input->root->kind != SF_NODE_MAPPING)
    SF_RAISE(error, SF_BAD_INPUT, input->root->place,
             "this is not a case; a case is a YAML mapping with the keys mesh, materials, regions and steps");
  const sf_reader reader = {
      .arena = &input->arena, .isa = options->isa, .error = error, .plugins = options->plugins};
  SF_TRY(notice_code_page(&reader, input));
  sf_respell_keys(&reader, input->root, &sf_case_form);
  for (int i = 0; i < options->override_count; i++)
    SF_TRY(sf_preset_override(&reader, input->root, options->overrides[i]));
  return sf_expand_presets(&reader, input->root);
}

/* The default goes into the tree, so that the written case keeps its title under another name. */
static sf_status read_title(const sf_reader *reader, sf_case *input) {
  sf_node *root = input->root;
  if (!sf_node_find(root, "title")) {
    SF_TRY(sf_node_add(reader->arena, root, "title", input->name, reader->error));
    sf_node *title = root->children[root->count - 1];
    title->quoted = true;
    for (int i = root->count - 1; i > 0; i--) root->children[i] = root->children[i - 1];
    root->children[0] = title;
  }
  input->title = sf_node_find(root, "title")->text;
  return SF_OK;
}

static sf_status read_sections(const sf_reader *reader, sf_case *input) {
  const sf_node *root = input->root;
  SF_TRY(read_title(reader, input));
  input->small_strain = sf_node_number(root, "analysis", 0) > 0;
  input->temperature = sf_node_number(root, "temperature", 0);
  SF_TRY(sf_read_mesh(reader, sf_node_find(root, "mesh"), &input->mesh));
  SF_TRY(sf_read_materials(reader, sf_node_find(root, "materials"), input));
  SF_TRY(sf_read_regions(reader, sf_node_find(root, "regions"), input));
  SF_TRY(sf_refuse_tied_boundary(reader, input, sf_node_find(root, "boundary")));
  SF_TRY(sf_read_boundary(reader, sf_node_find(root, "boundary"), &input->boundary));
  SF_TRY(sf_read_tools(reader, sf_node_find(root, "tools"), input));
  SF_TRY(sf_read_steps(reader, sf_node_find(root, "steps"), input));
  SF_TRY(sf_sample_axes_read(root, &(sf_sample_axes){0}, reader->error));
  input->solver = sf_read_solver(sf_node_find(root, "solver"));
  SF_TRY(sf_read_output(reader, sf_node_find(root, "output"), input));
  return sf_read_measured(reader, sf_node_find(sf_node_find(root, "report"), "measured"), input);
}

static sf_status read_case(sf_case *input, const char *path, const sf_case_options *options,
                           sf_error *error) {
  sf_reader reader = {
      .arena = &input->arena, .isa = options->isa, .error = error, .plugins = options->plugins};
  input->isa = options->isa;
  SF_TRY(read_tree(input, path, options, error));
  SF_TRY(set_name(input, path, error));
  SF_TRY(set_folder(&reader, path));
  if (options->crystal_model) SF_TRY(sf_switch_crystal_model(&reader, input, options->crystal_model));
  SF_TRY(sf_validate(&reader, input->root, &sf_case_form, "case"));
  return read_sections(&reader, input);
}

sf_status sf_case_read(const char *path, const sf_case_options *options, sf_case **result, sf_error *error) {
  SF_USE_C_LOCALE;
  *result = NULL;
  sf_arena arena = {0};
  sf_case *input = NULL;
  SF_NEW(&arena, input, 1, error);
  input->arena = arena;
  const sf_status status = sf_yaml_explain(&input->file, read_case(input, path, options, error), error);
  if (status == SF_OK)
    *result = input;
  else
    sf_case_destroy(input);
  return status;
}

void sf_case_destroy(sf_case *input) {
  if (input) sf_arena_free(&input->arena);
}

const char *sf_case_name(const sf_case *input) {
  return input->name;
}

sf_status sf_case_write(const sf_case *input, FILE *file, sf_error *error) {
  SF_USE_C_LOCALE;
  return sf_yaml_write(input->root, file, error);
}
