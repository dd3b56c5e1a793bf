/* The forms of input/schema.h in JSON Schema, draft 7. Each function adds to the object that is open. */
#ifndef SF_INPUT_JSON_SCHEMA_FORMS_H
#define SF_INPUT_JSON_SCHEMA_FORMS_H

#include "input/schema.h"
#include "text/json.h"

typedef enum {
  SF_KEYS_ALONE,
  SF_KEYS_OVER_PRESET /* none is required, and null takes one of the preset's away */
} sf_key_use;

void sf_schema_form(sf_json *json, const sf_form *form);
/* Within `properties`: an entry for each key. */
void sf_schema_properties(sf_json *json, const sf_key *keys, sf_key_use use);
void sf_schema_require(sf_json *json, const char *key);
/* Which of the keys must be given. */
void sf_schema_presence(sf_json *json, const sf_key *keys, sf_key_use use);
/* These keys, and no others. */
void sf_schema_mapping(sf_json *json, const sf_key *keys, sf_key_use use);
/* Within `definitions`: the forms that sf_schema_form refers to, except `material` and `variable`. */
sf_status sf_schema_definitions(sf_json *json, const sf_reader *reader);

#endif
