#ifndef SF_OUTPUT_REPORT_ANGLES_H
#define SF_OUTPUT_REPORT_ANGLES_H

/* Replaces each row of (φ1, Φ, φ2) by the angles of the same rotation that lie nearest the row before, so
 * that a smooth rotation gives smooth curves. Φ may then be negative. */
void sf_unwrap_bunge(int count, double *const angles[3]);

#endif
