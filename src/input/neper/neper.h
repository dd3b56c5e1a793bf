/* Neper's files of grains: tessellations (.tess) and lists of orientations (.ori). */
#ifndef SF_INPUT_NEPER_NEPER_H
#define SF_INPUT_NEPER_NEPER_H

#include "input/spec.h"

enum { SF_MOST_NEPER_GRAINS = 10000000, SF_MOST_TESS_ITEMS = 200000000 };

/* Its points. A triangle, or in a plane a line, whose third is unused. */
typedef struct {
  int points[3];
} sf_facet;

/* Cells by their surfaces, which need be neither convex nor flat. The region's seeds give their grains. */
typedef struct sf_tessellation {
  const char *path;
  int dimension, count;
  double periods[3]; /* 0 along an axis without one */
  double (*points)[3];
  int *first; /* cell c has facets[first[c]] to facets[first[c + 1] - 1] */
  sf_facet *facets;
  int *groups; /* NULL, or of each cell */
} sf_tessellation;

/* `source` is the mapping with `file`. These go by its ending, but an .ori with the keys or header of a table
 * is one.
 */
bool sf_names_tess(const sf_node *source);
bool sf_names_ori(const sf_node *source);

sf_status sf_read_tess(const sf_reader *reader, const sf_node *source, sf_case *input,
                       sf_region_spec *region);
sf_status sf_read_ori_grains(const sf_reader *reader, const sf_node *source, sf_case *input,
                             sf_region_spec *region);
sf_status sf_read_ori_texture(const sf_reader *reader, const sf_node *source, sf_case *input,
                              sf_texture *texture);

#endif
