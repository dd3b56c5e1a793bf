#include "input/json_schema/document.h"

#include "input/case/sections.h"
#include "input/json_schema/material.h"
#include "slipfem/version.h"

static sf_status write_schema(sf_json *json, const sf_reader *reader) {
  sf_json_object(json, NULL);
  sf_json_string(json, "$schema", "http://json-schema.org/draft-07/schema#");
  sf_json_string(json, "title", "A case of slipfem " SF_VERSION);
  sf_schema_form(json, &sf_case_form);
  sf_json_object(json, "definitions");
  sf_schema_definitions(json);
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
