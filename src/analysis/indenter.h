/* A tool that is pressed into a surface as in a hardness test. */
#ifndef SF_ANALYSIS_INDENTER_H
#define SF_ANALYSIS_INDENTER_H

#include "mechanics/contact.h"

typedef struct {
  const sf_tool *tool; /* NULL if the tool is no indenter */
  sf_matrix axes;      /* by rows; the third points out of the surface */
  double tip[3];       /* at the start */
  double clearance;    /* of the tip above the surface, at the start */
  double thickness;    /* of the body below the surface */
  /* The model is one of `copies` mirror images about the tip. It starts at this angle from the first axis. */
  int copies;
  double first_angle;
  bool is_at_edge;        /* the surface does not surround the tip, and is not held as at a mirror */
  bool is_mirrored_badly; /* the mirrors are not the pyramid's own */
  double youngs, poisson; /* of the material at the tip: Hill's average */
} sf_indenter;

sf_indenter sf_indenter_of(const sf_model *model, int tool);

/* Whether the face looks towards the indenter at the start. */
bool sf_faces_indenter(const sf_mesh *mesh, const sf_indenter *indenter, const sf_contact_face *face);

/* From the axis to the tool's surface, at a height above the tip and an angle from the first axis. */
double sf_tip_radius_at(const sf_rigid_shape *shape, const double tip[3], sf_matrix axes, double height,
                        double angle);

/* The area function: the section at that height above the tip, with its mirror images. */
double sf_indenter_area(const sf_indenter *self, double height);

/* The depth below the initial surface; and the load and the projected area of contact, with their images. */
enum { SF_DEPTH, SF_LOAD, SF_PROJECTED, SF_INDENTER_COLUMNS };
extern const char *const sf_indenter_suffixes[SF_INDENTER_COLUMNS];
void sf_measure_indenter(const sf_mesh *mesh, const sf_indenter *self, const sf_tool_contact *contact,
                         double values[SF_INDENTER_COLUMNS]);

#endif
