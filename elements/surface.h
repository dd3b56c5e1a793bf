/* Loads on one face of an element, triangular or quadrilateral, linear or quadratic. Positions and results
 * are in the order of the face's nodes. */
#ifndef SF_ELEMENTS_SURFACE_H
#define SF_ELEMENTS_SURFACE_H

#include "slipfem/element.h"
#include "slipfem/tensor.h"

enum { SF_SURFACE_POINTS = 9 };

typedef struct {
  double weight, N[SF_MAX_FACE_NODES], dN[2][SF_MAX_FACE_NODES];
} sf_surface_point;

typedef struct {
  int node_count;
  sf_surface_point points[SF_SURFACE_POINTS];
} sf_surface;

/* The surface of each kind of face, by its number of nodes. Zeroed, it is empty. */
typedef struct {
  sf_surface by_node_count[SF_MAX_FACE_NODES + 1];
} sf_surfaces;

/* Tabulates the surface when it is first asked for. */
const sf_surface *sf_surface_of(sf_surfaces *surfaces, const sf_element_type *type, int face);

/* Each node's share of the area: its force under a unit traction. A corner's may be zero or negative. */
void sf_surface_areas(const sf_surface *surface, const double x[][3], double areas[]);

/* The weights of a rule whose points are the nodes and, on a quadratic face, the centre: Lobatto's on a
 * rectangle. All are positive, and a uniform traction gives the same nodal forces as above. Returns their
 * number. */
int sf_lobatto_areas(const sf_surface *surface, const double x[][3], double areas[]);

/* The outward unit normal of a face with these nodes. */
void sf_face_normal(int node_count, const double x[][3], double normal[3]);

/* The shape function of node a at the centre of a quadratic face. */
static inline double sf_centre_weight(int node_count, int a) {
  return node_count == 8 ? (a < 4 ? -0.25 : 0.5) : (a < 3 ? -1.0 / 9 : 4.0 / 9);
}

/* The forces of a unit pressure, which pushes into the element. */
void sf_surface_pressure(const sf_surface *surface, const double x[][3], double forces[][3]);

/* blocks[a][b] is the derivative of that force on node a by the position of node b. */
void sf_surface_pressure_tangent(const sf_surface *surface, const double x[][3],
                                 sf_matrix blocks[][SF_MAX_FACE_NODES]);

#endif
