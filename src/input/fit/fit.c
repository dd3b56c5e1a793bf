#include "input/fit/fit.h"

#include <string.h>

#include "input/yaml_file.h"

static const sf_key fit_keys[] = {
    {"title", &sf_text_form, SF_OPTIONAL, NULL, "a heading for the report; by default the file's name"},
    {"material", &sf_text_form, SF_OPTIONAL, NULL, "the material to fit, if a case has several"},
    {"parameters", &sf_fit_parameters_form, SF_REQUIRED, NULL, "what to fit, by path in the material"},
    {"curves", &sf_fit_curves_form, SF_REQUIRED, NULL, "the measured curves, by name"},
    {"iterations", &sf_count_form, SF_OPTIONAL, "100", "the most iterations"},
    {0}};
static const sf_form fit_form = {.type = SF_KEY_MAPPING, .keys = fit_keys};

static sf_status split_path(const char *path, sf_reader *reader, sf_fit *fit) {
  const char *slash = strrchr(path, '/');
  reader->folder = slash ? sf_format(reader->arena, "%.*s", (int)(slash - path), path) : ".";
  char *name = sf_arena_copy_text(reader->arena, slash ? slash + 1 : path);
  if (!name || !reader->folder) SF_OUT_OF_MEMORY(reader->error);
  char *dot = strrchr(name, '.');
  if (dot && dot > name + strspn(name, ".")) *dot = '\0';
  fit->name = name;
  return SF_OK;
}

static sf_status read_tree(const sf_reader *reader, const char *path, sf_yaml_file *file, sf_node **root) {
  SF_TRY(sf_yaml_read(reader->arena, path, SF_NOWHERE, file, root, reader->error));
  if ((*root)->kind != SF_NODE_MAPPING || sf_node_find(*root, "mesh"))
    SF_REFUSE(reader, *root,
              "this is not a fit; a fit is a YAML mapping with the keys parameters and curves");
  sf_respell_keys(reader, *root, &fit_form);
  SF_TRY(sf_flatten_fit_overrides(reader, sf_node_find(*root, "curves")));
  return sf_validate(reader, *root, &fit_form, "fit");
}

static sf_status read_fit(const char *path, const sf_case_options *options, sf_yaml_file *file, sf_fit *fit,
                          sf_error *error) {
  sf_reader reader = {.arena = &fit->arena, .isa = options->isa, .error = error};
  sf_node *root = NULL;
  SF_TRY(split_path(path, &reader, fit));
  SF_TRY(read_tree(&reader, path, file, &root));
  const sf_node *title = sf_node_find(root, "title"), *parameters = sf_node_find(root, "parameters");
  fit->isa = options->isa;
  fit->plugins = options->plugins;
  fit->title = title ? title->text : fit->name;
  fit->most_iterations = (int)sf_node_number(root, "iterations", 0);
  fit->parameter_count = parameters->count;
  if (parameters->count > SF_MOST_FITTED)
    SF_REFUSE(&reader, parameters, "there are %d parameters; fit at most %d at once", parameters->count,
              SF_MOST_FITTED);
  SF_TRY(sf_read_fit_curves(&reader, sf_node_find(root, "curves"), options, fit));
  if (fit->point_count <= fit->parameter_count)
    SF_REFUSE(&reader, parameters, "the curves have only %d points; give more points than parameters",
              fit->point_count);
  return sf_read_fit_parameters(&reader, root, fit);
}

sf_status sf_fit_read(const char *path, const sf_case_options *options, sf_fit *fit, sf_error *error) {
  sf_yaml_file file = {0};
  return sf_yaml_explain(&file, read_fit(path, options, &file, fit, error), error);
}
