/* Texture files. Each kind is read into a table of Euler angles in degrees, followed by these columns. */
#ifndef SF_INPUT_TABLES_TEXTURE_H
#define SF_INPUT_TABLES_TEXTURE_H

#include "input/case/sections.h"
#include "input/tables/table.h"
#include "slipfem/model.h"

enum { SF_TEXTURE_WEIGHT = 3, SF_TEXTURE_TIME };

/* `file` is the node that names it. */
sf_status sf_read_texture_file(const sf_reader *reader, const sf_node *file, sf_case *input,
                               sf_texture *texture);

bool sf_is_vpsc_texture(const char *text);
/* Cuts `text` up. The angles stay in the file's convention: B, K or R. */
sf_status sf_read_vpsc_texture(sf_arena *arena, const char *path, char *text, sf_table *table,
                               int *convention, sf_error *error);
void sf_convert_to_bunge(int convention, double angles[3]);

#endif
