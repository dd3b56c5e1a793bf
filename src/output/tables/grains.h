/* grains.csv: the means over each grain. */
#ifndef SF_OUTPUT_TABLES_GRAINS_H
#define SF_OUTPUT_TABLES_GRAINS_H

#include "analysis/misorientation.h"
#include "analysis/sums.h"
#include "output/file.h"

#define SF_GRAINS_SIGNATURE "time,grain,material,"

/* Grain g has the elements from first_element[g] up to first_element[g + 1], and likewise its points. A
 * rank has only its own of both. */
typedef struct {
  const sf_model *model;
  int threads, component_count; /* of all the variables that the case asks for */
  sf_file file;
  int *first_element, *elements;
  int *leaders; /* the first element of each grain on any rank, or -1 */
  size_t *first_point;
  sf_weighted_orientation *points; /* only during a record; of the first member in an aggregate */
  sf_symmetry_group *groups;       /* by material */
  sf_sums *sums;                   /* these four for a batch of grains */
  double *variable_sums;
  sf_orientation_cloud *clouds;
  double (*cloud_sums)[4];
  /* NULL unless lattices reorient. For a batch: the volume of each grain's parent and twins, and the first
   * element, negated, that has a point of the largest. */
  double (*twin_volumes)[SF_MAX_TWINS + 1], *twin_leaders;
} sf_grain_table;

/* A table whose file is open already goes on in it; otherwise it must be zeroed. */
sf_status sf_grain_table_open(sf_grain_table *table, sf_arena *arena, const char *folder,
                              const sf_model *model, int threads, sf_error *error);
/* An index into the model's materials, or -1 for a grain without elements. */
int sf_grain_table_material(const sf_grain_table *table, int grain);
/* Collective. */
sf_status sf_grain_table_add(sf_grain_table *table, const sf_increment *increment, sf_error *error);

#endif
