/* How far static recovery has gone in an increment, which no force or motion shows in a hold at rest. */
#ifndef SF_MECHANICS_STATE_RECOVERY_H
#define SF_MECHANICS_STATE_RECOVERY_H

#include "mechanics/body.h"

/* The largest fall of a resistance or back stress in the last update, over the resistance. */
double sf_body_recovery(const sf_body *body, double dt);

#endif
