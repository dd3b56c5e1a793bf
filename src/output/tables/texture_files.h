/* texture/: the last orientations of each crystal material, for MTEX and for VPSC. */
#ifndef SF_OUTPUT_TABLES_TEXTURE_FILES_H
#define SF_OUTPUT_TABLES_TEXTURE_FILES_H

#include "output/tables/grains.h"

/* Beside texture/. The report writes it. */
#define SF_TEXTURE_COMPONENTS "texture_components.csv"

/* Fails if they would replace a file of the user's. */
sf_status sf_texture_files_protect(const char *folder, const sf_model *model, sf_error *error);
sf_status sf_texture_files_remove(const char *folder, sf_error *error);
/* A row for each integration point, or member of its aggregate, grain by grain. Collective. */
sf_status sf_texture_files_write(const char *folder, const sf_grain_table *grains,
                                 const sf_increment *increment, sf_error *error);

#endif
