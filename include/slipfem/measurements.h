/* What a case asks to have measured beside the standard results. All zeros ask for nothing. */
#ifndef SLIPFEM_MEASUREMENTS_H
#define SLIPFEM_MEASUREMENTS_H

#include "slipfem/material.h"

/* Unit normals in crystal axes, with one of each opposite pair. */
typedef struct {
  int count;
  double normals[SF_MAX_SYMMETRIES][3];
} sf_plane_family;

typedef struct {
  const char *name;
  double along[3];         /* the scattering vector, of length 1 */
  double least_cosine;     /* between that and a normal that diffracts */
  sf_plane_family *planes; /* by material; empty for one that takes no part */
} sf_reflection;

/* A step's part in the cycles. */
typedef struct {
  bool begins, ends; /* a pass of a repeat */
  double periods;    /* of its sine, each of which is a cycle; or 0 */
} sf_step_cycles;

typedef struct {
  int reflection_count;
  sf_reflection *reflections;
  sf_step_cycles *cycles; /* NULL, or for each step in the order that they run */
  bool fatigue;
  double normal_weight; /* Fatemi and Socie's k over the yield stress */
} sf_measurements;

/* The variables that every material has, since they come from its kinematics. */
typedef enum { SF_NO_STRAIN, SF_ELASTIC_STRAIN, SF_PLASTIC_STRAIN, SF_STRAIN_PARTS } sf_strain_part;

extern const sf_variable sf_strain_variables[SF_STRAIN_PARTS];

#endif
