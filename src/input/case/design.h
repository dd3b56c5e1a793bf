/* The keys by which a region asks for sizes, shapes, phases and textures. */
#ifndef SF_INPUT_CASE_DESIGN_H
#define SF_INPUT_CASE_DESIGN_H

#include "input/design.h"
#include "input/spec.h"

extern const sf_form sf_grain_count_form, sf_seed_form, sf_size_spread_form, sf_aspect_form, sf_phases_form;
extern const sf_form sf_grain_texture_form, sf_taylor_texture_form;

/* texture.c: indices in `node` are those of the material's lattice. */
sf_status sf_read_texture(const sf_reader *reader, const sf_node *node, int material, sf_case *input,
                          sf_texture_spec *texture);
/* texture_map.c: the orientations of one phase of an EBSD map, weighted by their areas. */
sf_status sf_read_map_texture(const sf_reader *reader, const sf_node *node, sf_case *input,
                              sf_texture_spec *texture);

/* Gives the region in `node` a design, if its `grains` or `phases` ask for one. `materials` has the index for
 * each phase, or for the region. */
sf_status sf_read_design(const sf_reader *reader, const sf_node *node, const int materials[], sf_case *input,
                         sf_region_spec *region);
/* The same for the `texture` of a Taylor aggregate. */
sf_status sf_read_aggregate(const sf_reader *reader, const sf_node *texture, sf_case *input,
                            sf_region_spec *region);

/* Adds a notice if the `bunge` of a mapping looks like radians. */
sf_status sf_notice_bunge(const sf_reader *reader, const sf_node *node, sf_case *input);

#endif
