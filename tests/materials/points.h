/* Drives one block of material points through deformations. */
#ifndef SF_TESTS_MATERIALS_POINTS_H
#define SF_TESTS_MATERIALS_POINTS_H

#include "tests/materials/variants.h"
#include "tests/support/support.h"

/* The strain rate of every test: the typical reference rate. */
#define SF_TEST_RATE 0.001

/* A matrix for each lane. */
typedef struct {
  sf_matrix lane[SF_LANES];
} sf_matrices;

sf_matrices sf_all_lanes(sf_matrix a);
sf_matrices sf_lane_products(sf_matrices a, sf_matrices b);
sf_matrices sf_lane_transposes(sf_matrices a);
sf_matrices sf_random_rotations(sf_test_random *random);
/* Traceless velocity gradients with spin, whose equivalent strain rate is 1. */
sf_matrices sf_random_flows(sf_test_random *random);
/* exp(strain L) */
sf_matrices sf_flowed(sf_matrices L, double strain);

typedef struct {
  const sf_material *material;
  const char *name;
  sf_matrices F;
  sf_batch batch; /* holds the outputs of the last update */
  double (*F_rows)[SF_LANES], (*state)[SF_LANES];
} sf_points;

sf_points *sf_points_create(const sf_material *material, sf_matrices orientations);
/* One update, whatever its statuses. */
void sf_points_sweep(sf_points *points, sf_matrices F, sf_sweep sweep);
/* One update from a cold start. Fails the test unless every lane converges. */
void sf_points_try(sf_points *points, sf_matrices F, double dt);
void sf_points_commit(sf_points *points);
/* Tries and commits. */
void sf_points_advance(sf_points *points, sf_matrices F, double dt);
/* Advances along F = exp(t L) at the tests' rate. */
void sf_points_flow(sf_points *points, sf_matrices L, double strain, int increments);

/* The second Piola stress of the last update. */
sf_matrices sf_points_stress(const sf_points *points);
/* Of the committed state. */
sf_point_outputs sf_points_outputs(const sf_points *points, int lane);

/* Fails the test where a lane of `actual` is further from `expected` than `tolerance` times the latter's
 * norm. */
void sf_assert_lanes_agree(const sf_points *points, const char *what, sf_matrices actual,
                           sf_matrices expected, double tolerance);

#endif
