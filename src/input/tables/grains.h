/* The files that give a region its grains: tables of grains, DAMASK's lists, and textures. */
#ifndef SF_INPUT_TABLES_GRAINS_H
#define SF_INPUT_TABLES_GRAINS_H

#include "input/spec.h"
#include "input/tables/table.h"

/* `file` is the node that names the table. */
sf_status sf_read_grain_table(const sf_reader *reader, const sf_node *file, sf_case *input,
                              sf_region_spec *region);
/* The same for a DAMASK material.yaml, which is known by its ending. */
bool sf_is_damask_file(const char *path);
sf_status sf_read_damask_grains(const sf_reader *reader, const sf_node *file, sf_case *input,
                                sf_region_spec *region);

/* Adds a notice that names the table's unused columns of numbers, if it has any, and ends with `remark`. */
sf_status sf_notice_unused_columns(const sf_reader *reader, sf_case *input, const char *path,
                                   const sf_table *table, const char *remark);

/* A texture is read into a table of Euler angles in degrees, followed by these columns. */
enum { SF_TEXTURE_WEIGHT = 3, SF_TEXTURE_TIME };

sf_status sf_read_texture_file(const sf_reader *reader, const sf_node *file, sf_case *input,
                               sf_texture *texture);

bool sf_is_vpsc_texture(const char *text);
/* Cuts `text` up. The angles stay in the file's convention: B, K or R. */
sf_status sf_read_vpsc_texture(sf_arena *arena, const char *path, char *text, sf_table *table,
                               int *convention, sf_error *error);
void sf_convert_to_bunge(int convention, double angles[3]);

#endif
