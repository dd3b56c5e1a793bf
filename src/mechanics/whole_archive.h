/* Archives what the ranks share out, in the order in which one process would hold it. A checkpoint therefore
 * does not depend on the number of ranks. Saving is collective, and gives every rank's archive the same
 * numbers. In reading, each rank goes through all of them and keeps its own. */
#ifndef SF_MECHANICS_WHOLE_ARCHIVE_H
#define SF_MECHANICS_WHOLE_ARCHIVE_H

#include "mechanics/body.h"

typedef struct {
  sf_archive *archive;
  sf_body *body; /* this rank's */
  /* Only with a communicator. */
  sf_comm *comm;
  sf_arena arena;
  double *window; /* room for a stretch of a vector, or of the points' blocks */
  size_t size, used;
  int *ungrouped; /* for each material and type of element, the first that is in no group yet */
  int type_count;
} sf_whole_archive;

/* Close it whatever the outcome. */
sf_status sf_whole_archive_open(sf_whole_archive *self, sf_archive *archive, sf_body *body, sf_error *error);
void sf_whole_archive_close(sf_whole_archive *self);

/* Three values a row. */
void sf_archive_vector(sf_whole_archive *self, const sf_layout *layout, double *values);

/* Of all integration points. The states are the committed ones. */
void sf_archive_states(sf_whole_archive *self);
void sf_archive_stresses(sf_whole_archive *self);

#endif
