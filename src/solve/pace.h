/* Tells an analysis that crawls from one that is merely long. */
#ifndef SF_SOLVE_PACE_H
#define SF_SOLVE_PACE_H

typedef enum { SF_ADVANCING, SF_CRAWLING, SF_STUCK } sf_pace_verdict;

/* Zeroed at the start of a step. */
typedef struct {
  double effort, start; /* of the present stretch, and the fraction of the step at which that began */
  double covered;       /* by the last stretch, over its way */
  int slow_stretches;   /* in a row */
} sf_pace;

/* Counts effort, in increments. `part` is the share of the step between two of its equal times. */
sf_pace_verdict sf_judge_pace(sf_pace *pace, double effort, double fraction, double part);

#endif
