#include "input/json_schema/document.h"

#include "input/case/sections.h"
#include "input/json_schema/material.h"
#include "slipfem/measurements.h"
#include "slipfem/plugin_loader.h"
#include "slipfem/version.h"

static void write_variable(sf_json *json, const sf_variable *variable) {
  const int item = sf_json_object(json, NULL);
  sf_json_string(json, "const", variable->name);
  sf_json_string(json, "description", variable->help);
  sf_json_close(json, item);
}

/* A name may stand twice, with the meanings that two laws give it. */
static void write_variables(sf_json *json, const sf_reader *reader) {
  const int depth = sf_json_object(json, "variable");
  sf_json_array(json, "anyOf");
  const sf_variable *previous = NULL;
  for (sf_kind kind = 0; kind < SF_KIND_COUNT; kind++)
    for (const sf_descriptor *const *entry = sf_plugins_catalog(reader->plugins, reader->isa, kind); *entry;
         entry++) {
      const sf_variable *list = sf_variables_of(kind, *entry);
      for (const sf_variable *variable = list; variable->name && list != previous; variable++)
        if (!variable->internal) write_variable(json, variable);
      previous = list;
    }
  for (sf_strain_part part = SF_ELASTIC_STRAIN; part < SF_STRAIN_PARTS; part++)
    write_variable(json, &sf_strain_variables[part]);
  sf_json_close(json, depth);
}

static sf_status write_schema(sf_json *json, const sf_reader *reader) {
  sf_json_object(json, NULL);
  sf_json_string(json, "$schema", "http://json-schema.org/draft-07/schema#");
  sf_json_string(json, "title", "A case of slipfem " SF_VERSION);
  sf_schema_form(json, &sf_case_form);
  sf_json_object(json, "definitions");
  SF_TRY(sf_schema_definitions(json, reader));
  write_variables(json, reader);
  sf_json_object(json, "material");
  SF_TRY(sf_schema_material(json, reader));
  sf_json_close(json, 0);
  fputc('\n', json->stream);
  return SF_OK;
}

sf_status sf_json_schema_write(FILE *stream, const sf_case_options *options, sf_error *error) {
  sf_arena arena = {0};
  const sf_reader reader = {
      .arena = &arena, .isa = options->isa, .error = error, .plugins = options->plugins};
  const sf_status status = write_schema(&(sf_json){.stream = stream}, &reader);
  sf_arena_free(&arena);
  return status;
}
