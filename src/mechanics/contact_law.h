/* The traction at one point of contact, by an augmented Lagrangian (Simo and Laursen, Comput. Struct. 42
 * (1992) 97). With the multiplier λ, the penalty ε, the gap g along the normal n, and the slide s: p = ⟨λ_n −
 * ε g⟩,   t = (I − n⊗n)(λ_t − ε s), returned to |t| <= μ p. Tractions are per reference area, and act on the
 * body. */
#ifndef SF_MECHANICS_CONTACT_LAW_H
#define SF_MECHANICS_CONTACT_LAW_H

#include "base/rigid_shape.h"

typedef struct {
  double pressure, shear[3];
} sf_traction;

typedef struct {
  double penalty, friction;
  sf_traction multiplier;
  double slide[3]; /* relative to the tool, in this increment */

  /* For the iteration; see contact_law.c. With c = ε and no smoothing, the others have no effect. */
  double c, expected[3];
  double smoothing, typical_pressure;
  double touching; /* a gap below this has stiffness, even without pressure */
} sf_contact_input;

typedef enum { SF_APART, SF_SLIDES, SF_STICKS } sf_contact_status;

/* After a motion δx, the traction is about total + closing − (stiffness + drag⊗n) δx. The drag is that of the
 * friction's change with the pressure. */
typedef struct {
  sf_contact_status status;
  sf_traction traction;
  double total[3], closing[3]; /* p n + t; and what is 0 if that is the traction of the law */
  double gap, normal[3];
  sf_matrix stiffness;
  double drag[3];
} sf_contact_response;

sf_contact_response sf_respond_to_gap(const sf_gap *gap, const sf_contact_input *input);

#endif
