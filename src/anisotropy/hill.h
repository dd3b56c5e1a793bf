/* Hill's yield criterion (Proc. R. Soc. A 193, 1948), scaled by the yield stress along x:
 * F (σ22 − σ33)² + G (σ33 − σ11)² + H (σ11 − σ22)² + 2L σ23² + 2M σ13² + 2N σ12² = σ0². */
#ifndef SF_ANISOTROPY_HILL_H
#define SF_ANISOTROPY_HILL_H

#include <stdbool.h>

typedef struct {
  double r[3], stress[3]; /* in tension at 0, 45 and 90° */
  double biaxial_stress;
} sf_sheet_values;

typedef struct {
  bool exists; /* the values allow a closed surface */
  double F, G, H, N;
} sf_hill;

sf_hill sf_hill_from_r(const sf_sheet_values *values);
sf_hill sf_hill_from_stresses(const sf_sheet_values *values);

/* In tension at an angle from x, in degrees. Stresses are in units of σ0. */
double sf_hill_r(const sf_hill *hill, double angle);
double sf_hill_tensile_stress(const sf_hill *hill, double angle);
/* The factor that brings a plane stress on to the surface. */
double sf_hill_scale(const sf_hill *hill, double s11, double s22, double s12);

typedef struct {
  const char *name;
  double value;
} sf_named_value;

enum { SF_HILL_CONSTANTS = 12, SF_SHEET_FIGURES = 9 };

/* F to N, and Abaqus's ratios. Tests in the plane cannot tell L and M, which have their isotropic values. */
void sf_hill_constants(const sf_hill *hill, sf_named_value constants[SF_HILL_CONSTANTS]);
/* The values, with the normal and the planar anisotropy. Those of an infinite r are not finite. */
void sf_sheet_figures(const sf_sheet_values *values, sf_named_value figures[SF_SHEET_FIGURES]);

#endif
