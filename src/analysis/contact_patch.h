/* Where a tool presses on the body, and how hard. Every rank has all of it. */
#ifndef SF_ANALYSIS_CONTACT_PATCH_H
#define SF_ANALYSIS_CONTACT_PATCH_H

#include "mechanics/contact.h"

/* For each of the tool's points that is a node: the pressure and then the friction, per present area. */
sf_status sf_nodal_tractions(const sf_mesh *mesh, const sf_tool_contact *tool, sf_arena *arena,
                             double (**tractions)[4], sf_error *error);

/* The area of the pressed points, seen against `axis`. */
double sf_projected_area(const sf_mesh *mesh, const sf_tool_contact *tool, const double axis[3]);

#endif
