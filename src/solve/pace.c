#include "solve/pace.h"

#include <math.h>
#include <stdbool.h>

/* A sound step takes about this many increments in all. */
static const double stretch_effort = 500;

/* A step may crowd its increments at its start, as a long hold does, so the way that a stretch must cover is
 * at most this share of the time elapsed. */
static const double share_of_elapsed = 0.2;

/* An analysis is stuck if a second slow stretch covers a tenth of its way or less, or if a third covers less
 * than half of it and clearly less than the one before. */
static bool is_stuck(const sf_pace *before, double covered) {
  return (before->slow_stretches >= 1 && covered < 0.1) ||
         (before->slow_stretches >= 2 && covered < fmin(0.5, 0.9 * before->covered));
}

sf_pace_verdict sf_judge_pace(sf_pace *pace, double effort, double fraction, double part) {
  pace->effort += effort;
  if (pace->effort < stretch_effort) return SF_ADVANCING;
  const double covered =
      fraction > 0 ? (fraction - pace->start) / fmin(part, share_of_elapsed * fraction) : 0;
  if (is_stuck(pace, covered)) return SF_STUCK;
  *pace = (sf_pace){0, fraction, covered, covered < 1 ? pace->slow_stretches + 1 : 0};
  return covered < 1 ? SF_CRAWLING : SF_ADVANCING;
}
