/* The files that give a region its grains: tables of grains, DAMASK's lists, and textures. */
#ifndef SF_INPUT_TABLES_GRAINS_H
#define SF_INPUT_TABLES_GRAINS_H

#include "input/spec.h"

extern const sf_form sf_columns_form, sf_angles_form;

/* The keys that go with the `file` of any table of orientations. */
#define SF_TABLE_KEYS                                                                                        \
  {"columns", &sf_columns_form, SF_OPTIONAL, NULL,                                                           \
   "the names of all the table's columns, in place of a header"},                                            \
  {                                                                                                          \
    "angles", &sf_angles_form, SF_OPTIONAL, NULL, "the unit of the table's Euler angles"                     \
  }
/* Those of a texture's file. */
#define SF_TEXTURE_FILE_KEYS                                                                                 \
  SF_TABLE_KEYS, {                                                                                           \
    "block", &sf_count_form, SF_OPTIONAL, NULL, "which of a VPSC file's textures; 1 by default"              \
  }

/* The first of these keys that a mapping has, or NULL. */
const sf_node *sf_table_key(const sf_node *source);
/* Refuses them in a mapping whose `file` is absent, or no table. */
sf_status sf_refuse_table_keys(const sf_reader *reader, const sf_node *source);

/* `source` is the mapping with `file`, here and below. */
sf_status sf_read_grain_table(const sf_reader *reader, const sf_node *source, sf_case *input,
                              sf_region_spec *region);
/* The same for a DAMASK material.yaml, which is known by its ending. */
bool sf_is_damask_file(const char *path);
sf_status sf_read_damask_grains(const sf_reader *reader, const sf_node *source, sf_case *input,
                                sf_region_spec *region);

sf_status sf_read_texture_file(const sf_reader *reader, const sf_node *source, sf_case *input,
                               sf_texture *texture);

#endif
