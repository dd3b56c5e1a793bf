/* The shares of components and fibres, and the Kearns factors: on the page, and in a table. */
#ifndef SF_OUTPUT_REPORT_TEXTURE_SHARES_H
#define SF_OUTPUT_REPORT_TEXTURE_SHARES_H

#include "output/report/page.h"
#include "output/report/texture_table.h"

/* A column for each of a material's textures. */
sf_status sf_texture_shares_add(sf_page *page, const sf_material_texture *material, int count,
                                const sf_texture_measures *const columns[], const char *const headings[],
                                sf_error *error);

/* texture_components.csv, for the materials of one run. */
sf_status sf_texture_shares_write(const char *folder, const sf_material_texture *list, sf_error *error);

#endif
