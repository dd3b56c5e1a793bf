/* Element types: shape functions, quadrature and faces. Nodes are in Abaqus's order. */
#ifndef SLIPFEM_ELEMENT_H
#define SLIPFEM_ELEMENT_H

#include <stdbool.h>

enum { SF_MAX_NODES = 20, SF_MAX_POINTS = 27, SF_MAX_FACE_NODES = 8 };

/* Corners first, anticlockwise seen from outside; then the mid-side nodes, starting between the first two. */
typedef struct {
  int corner_count, node_count;
  int nodes[SF_MAX_FACE_NODES];
} sf_face;

typedef struct {
  const char *name;
  const char *help;
  int node_count, corner_count, point_count, face_count;
  int vtk_cell;                        /* VTK's number for the cell type */
  bool mean_dilatation;                /* every point takes the element's mean volume change (F-bar) */
  bool locks;                          /* too stiff in isochoric plastic flow */
  const double (*node_coordinates)[3]; /* natural */
  const sf_face *faces;
  /* Values N and gradients dN/dξ at the natural coordinates xi. */
  void (*shape)(const double xi[3], double N[], double dN[][3]);
  /* The natural coordinates of an integration point; returns its weight. */
  double (*quadrature)(int point, double xi[3]);
  bool has_hourglass_control; /* a brick whose one point takes its mean gradient */
} sf_element_type;

/* A cube with one integration point. It has no stiffness against uneven deformation, so it serves only with
 * all its nodes tied. */
extern const sf_element_type sf_point_element;

/* Every type that a mesh may hold, ending with NULL. */
const sf_element_type *const *sf_all_element_types(void);
/* Those that a user may choose, ending with NULL. */
const sf_element_type *const *sf_element_types(void);
/* NULL if there is none of that name. */
const sf_element_type *sf_element_find(const char *name);

/* The type itself, or one of the same shape whose points do integrate its volume. */
const sf_element_type *sf_element_for_volumes(const sf_element_type *type);

/* The reference volume that each integration point stands for, for nodes at x. A value that is not positive
 * marks an inverted or flat element. */
void sf_element_point_volumes(const sf_element_type *type, const double x[][3], double volumes[]);

#endif
