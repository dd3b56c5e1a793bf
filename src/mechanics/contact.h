/* Contact with rigid tools, as one term of the residual. A tool that a force drives has unknowns of its own,
 * which the term keeps and eliminates, so the equations remain those of the nodes. */
#ifndef SF_MECHANICS_CONTACT_H
#define SF_MECHANICS_CONTACT_H

#include "mechanics/contact_law.h"
#include "mechanics/term.h"
#include "model/tools.h"

/* A point at the end of an increment. All are numbers, so that ranks can sum them. */
typedef struct {
  sf_traction traction; /* per reference area */
  double position[3];   /* less the tool's displacement */
  double area, aside;   /* present: of its faces that look at the tool, if any do; and of the others */
  double gap, status;   /* an sf_contact_status */
} sf_point_contact;

/* A tool at the end of an increment. */
typedef struct {
  double displacement[3], force[3]; /* on the body */
  double area;                      /* present, of the points that are pressed */
  double velocity[3];
  double start[3], start_force[3]; /* of the step */
  double bearing[3];               /* the last force that drove it, if not zero */
  double turnover;                 /* see sf_contact_turnover */
} sf_tool_state;

/* One of this rank's points, as last evaluated. */
typedef struct {
  int point; /* among the tool's */
  int node_count, nodes[SF_MAX_FACE_NODES];
  double origin[3];
  sf_traction multiplier;
  double x[3], base_x[3];
  sf_contact_response now, base; /* the second at the last linearisation */
} sf_contact_site;

/* How far a tool has gone, its force, and the inverse of its stiffness along the axes that a force drives. */
typedef struct {
  double displacement[3], force[3];
  double imbalance[3], shortfall[3]; /* of the force; and the same with the closing forces */
  double size, noise,
      defect; /* norms of the points' forces, their round-off, and their excess over those expected */
  sf_matrix compliance;
} sf_tool_iterate;

typedef struct {
  const sf_tool *tool;
  const sf_tool_motion *motion;
  /* Converged; every rank has all of these. */
  sf_tool_state state;
  sf_point_contact *points;
  int site_count;
  sf_contact_site *sites;
  sf_tool_iterate now, base;
} sf_tool_contact;

typedef struct sf_contact {
  const sf_model *model; /* the local one */
  int tool_count;
  sf_tool_contact *tools;
  sf_surfaces surfaces;
  bool holds_body; /* in this step, where the supports do not */
  double spring;   /* in the tangent alone, for that case: a share of the penalty */
  double dt;
  double smoothing; /* see contact_law.c */
  bool takes_full_steps;
  bool has_base; /* this attempt has been linearised */
  int augmentations;
  const double *u;               /* of the last evaluation */
  int failed_tool, failed_point; /* where the penetration could not be removed */
} sf_contact;

extern const sf_term_type sf_contact_term;

sf_status sf_contact_create(const sf_model *model, sf_arena *arena, sf_contact *contact, sf_error *error);

/* Whether a tool that is clear of the body would touch it at that trial state, so that the past foretells
 * nothing. Collective. */
bool sf_contact_foresees_touch(const sf_contact *contact, const double *u, double fraction);

/* The share of a tool's points that have come into contact or left it, in the last evaluation or lately: the
 * largest over the tools. A first touch does not count. Collective. */
double sf_contact_turnover(const sf_contact *contact);

/* The norm of the round-off in the forces of the last evaluation. */
double sf_contact_noise(const sf_contact *contact);

/* Whether a body that only contact holds is free, and so is to stay where it is. */
bool sf_contact_has_let_go(const sf_contact *contact);

/* Whether a ball or roll could jump over the surface, if the conditions went so much further. */
bool sf_contact_goes_too_far(const sf_contact *contact, double change);

/* Whether a face looks at the tool, as the side of a body does not. Its centre is less the tool's
 * displacement. */
bool sf_faces_tool(const sf_tool *tool, const double centre[3], const double normal[3]);

/* Whether friction acts in the last evaluation. Collective. */
bool sf_contact_has_friction(const sf_contact *contact);

/* For the term's own files: contact_tangent.c, and contact_state.c. */
double sf_site_penalty(const sf_tool_contact *tool, const sf_contact_site *site);
double sf_site_round_off(const sf_tool_contact *tool, const sf_contact_site *site); /* of its gap */
/* Along axis i: the tool's displacement, which is `free` if a force drives it; and that force, or 0. */
double sf_tool_position(const sf_tool_contact *tool, double fraction, int i, double free);
double sf_tool_target(const sf_tool_contact *tool, double fraction, int i);
void sf_site_value(const sf_contact_site *site, const double *vector, double value[3]);
void sf_site_scatter(const sf_contact_site *site, double factor, const double value[3], double *vector);
/* The change of the traction for a motion of the point, negated. */
void sf_response_apply(const sf_contact_response *response, const double motion[3], double change[3]);
void sf_contact_apply(void *context, const sf_trial_state *at, const double *x, double *y);
void sf_contact_apply_rest(void *context, const double *x, double *y);
void sf_contact_assemble(void *context, const sf_trial_state *at, sf_assembly *assembly);
void sf_contact_linearise(void *context, double imbalance);
sf_settling sf_contact_augment(void *context);
void sf_contact_commit(void *context);
void sf_contact_archive(void *context, const sf_trial_state *at, sf_whole_archive *whole);

#endif
