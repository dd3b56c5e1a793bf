/* Texture files. Each kind is read into a table of Bunge angles in degrees, followed by these columns. */
#ifndef SF_INPUT_TEXTURE_H
#define SF_INPUT_TEXTURE_H

#include "input/schema.h"
#include "input/table.h"
#include "slipfem/model.h"

enum { SF_TEXTURE_WEIGHT = 3, SF_TEXTURE_TIME };

/* `file` is the node that names it. */
sf_status sf_read_texture_file(const sf_reader *reader, const sf_node *file, sf_texture *texture);

bool sf_is_vpsc_texture(const char *text);
/* Cuts `text` up. */
sf_status sf_read_vpsc_texture(sf_arena *arena, const char *path, char *text, sf_table *table,
                               sf_error *error);

#endif
