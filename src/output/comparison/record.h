/* One side of a comparison: its states, written to a temporary file and read back one at a time. */
#ifndef SF_OUTPUT_COMPARISON_RECORD_H
#define SF_OUTPUT_COMPARISON_RECORD_H

#include "output/vtk/fields.h"

enum { SF_STRESS_COLUMNS = 7, SF_COMPARED_TOOL_COLUMNS = 6 /* without the area */ };

typedef struct {
  const sf_model *model;
  const char *folder;
  int threads;
  FILE *spool;
  sf_arena frame_arena;
  double axis_radius, frame_time;
  size_t *first_point; /* by element, and one past the last */
  double *volumes;     /* by point, in the reference configuration */

  /* The state in hand. The last two members mean something only with a frame. */
  double time;
  bool has_frame;
  int curve_count, field_count;
  double *curves; /* the columns of each probe, those of each tool, then the mean stress and its von Mises
                     value */
  const sf_array *fields;
  double (*orientations)[4]; /* quaternions, by point */
} sf_record;

sf_status sf_record_open(sf_record *record, sf_arena *arena, const char *folder, const sf_model *model,
                         int threads, sf_error *error);
/* An observer's call, with the record as its context. */
sf_status sf_record_add(void *context, const sf_increment *increment, sf_error *error);
/* Ends the writing, and takes the first state in hand. */
sf_status sf_record_rewind(sf_record *record, sf_error *error);
/* Past the last state, the time is infinite. */
sf_status sf_record_next(sf_record *record, sf_error *error);
/* Safe on a zeroed record. */
void sf_record_close(sf_record *record);

#endif
