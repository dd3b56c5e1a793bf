/* A measured curve: what its columns are, and the points that are left once its export is trimmed. */
#ifndef SF_INPUT_MEASURED_MEASURED_H
#define SF_INPUT_MEASURED_MEASURED_H

#include "input/schema.h"

/* Of two quantities, the earlier is the abscissa. */
typedef enum {
  SF_TIME,
  SF_STRAIN,
  SF_DISPLACEMENT,
  SF_STRESS,
  SF_FORCE,
  SF_LATTICE_STRAIN,
  SF_QUANTITY_COUNT
} sf_quantity_kind;

/* Their keys. */
extern const char *const sf_quantity_names[SF_QUANTITY_COUNT];

typedef enum { SF_ENGINEERING, SF_TRUE } sf_curve_measure;

typedef struct {
  sf_quantity_kind kind;
  sf_place place;
  sf_curve_measure measure; /* of a strain or stress */
  const char *source;       /* the name of a probe, a lattice strain or a tool in the case */
  bool is_tool;
} sf_quantity;

enum { SF_MOST_CURVE_NOTICES = 8 };

typedef struct sf_measured_curve {
  const char *name, *file;
  const char *component; /* two of x, y and z; at a probe, one, or r. NULL if neither quantity has any */
  sf_quantity abscissa, ordinate;
  int count;
  int unloading_count; /* the last so many points of a load-depth curve are on the way back, */
  double turn;         /* from this depth */
  int *lines;          /* of each point in the file */
  double *x, *y;       /* scaled to the units of the case */
  double noise;        /* the standard deviation of x */
  double slack;        /* how far x may step back, or lie before 0, as noise */
  int notice_count;
  const char *notices[SF_MOST_CURVE_NOTICES]; /* the file's units, and what was left out */
} sf_measured_curve;

/* A tool's force against its travel. */
static inline bool sf_is_load_depth(const sf_measured_curve *curve) {
  return curve->abscissa.is_tool && curve->ordinate.kind == SF_FORCE;
}

/* The key of the case under which a quantity's source stands. */
static inline const char *sf_source_key(const sf_quantity *quantity) {
  return quantity->is_tool                     ? "tools"
         : quantity->kind == SF_LATTICE_STRAIN ? "output.lattice_strains"
                                               : "output.probes";
}

extern const sf_form sf_component_form, sf_tensor_column_form, sf_time_column_form, sf_probe_column_form,
    sf_lattice_column_form;

// clang-format off
#define SF_MEASURED_KEYS \
  {"file", &sf_path_form, SF_REQUIRED, NULL, "the measured curve, as CSV"}, \
  {"block", &sf_count_form, SF_OPTIONAL, NULL, "which test to read, from 1, if the file has several"}, \
  {"component", &sf_component_form, SF_OPTIONAL, NULL, "that of stress and strain, or the axis at a probe"}, \
  {"time", &sf_time_column_form, SF_OPTIONAL, NULL, "the abscissa of any test"}, \
  {"strain", &sf_tensor_column_form, SF_OPTIONAL, NULL, "the abscissa of a monotonic test"}, \
  {"displacement", &sf_probe_column_form, SF_OPTIONAL, NULL, "the same, of a probe or tool"}, \
  {"stress", &sf_tensor_column_form, SF_OPTIONAL, NULL, "the ordinate, or a lattice strain's abscissa"}, \
  {"force", &sf_probe_column_form, SF_OPTIONAL, NULL, "the same, of a probe or tool"}, \
  {"lattice_strain", &sf_lattice_column_form, SF_OPTIONAL, NULL, "the ordinate of a diffraction test"}, \
  {"cut", &sf_truth_form, SF_OPTIONAL, NULL, "ends the curve at its maximum load; by default in tension"}, \
  {"min", &sf_number_form, SF_OPTIONAL, NULL, "leaves out the points with a lower abscissa"}, \
  {"max", &sf_number_form, SF_OPTIONAL, NULL, "leaves out the points with a higher abscissa"}
// clang-format on

/* From a validated mapping with a `file`, two quantities and their `component`, and perhaps `block`, `min`,
 * `max` and `cut`. The curve is named by the mapping's key. */
sf_status sf_read_measured_points(const sf_reader *reader, const sf_node *node, sf_measured_curve *curve);
/* The same for a fit, where the abscissa must tell one point from another. */
sf_status sf_read_measured_curve(const sf_reader *reader, const sf_node *node, sf_measured_curve *curve);

#endif
