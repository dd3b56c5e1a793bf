#include "base/misorientation.h"

#include <math.h>
#include <string.h>

enum { MOST_PASSES = 50 };

static double scalar_product(const double a[4], const double b[4]) {
  return a[0] * b[0] + sf_dot(a + 1, b + 1);
}

/* a⁻¹ b */
static void between(const double a[4], const double b[4], double result[4]) {
  sf_cross(b + 1, a + 1, result + 1);
  result[0] = scalar_product(a, b);
  for (int i = 1; i < 4; i++) result[i] += a[0] * b[i] - b[0] * a[i];
}

static const double *nearest_symmetry(const sf_symmetry_group *group, const double turn[4]) {
  double best = -1;
  int nearest = 0;
  /* No two symmetries are within 60° of each other, so one within 30° is the nearest. */
  for (int s = 0; s < group->count && best < 0.966; s++) {
    const double closeness = fabs(scalar_product(group->quaternions[s], turn));
    if (!(closeness > best)) continue;
    nearest = s;
    best = closeness;
  }
  return group->quaternions[nearest];
}

double sf_misorientation(const sf_symmetry_group *group, const double a[4], const double b[4]) {
  double turn[4], rest[4];
  between(a, b, turn);
  between(nearest_symmetry(group, turn), turn, rest);
  /* The arc cosine of the scalar part would lose half the digits of a small angle. */
  return 360 / SF_PI * atan2(sqrt(sf_dot(rest + 1, rest + 1)), fabs(rest[0]));
}

/* The product of b with the symmetry and the sign that bring it nearest to a. */
static void nearest_equivalent(const sf_symmetry_group *group, const double a[4], const double b[4],
                               double result[4]) {
  double turn[4];
  between(b, a, turn);
  const double *symmetry = nearest_symmetry(group, turn), sign = copysign(1, scalar_product(symmetry, turn));
  between((double[]){sign * b[0], -sign * b[1], -sign * b[2], -sign * b[3]}, symmetry, result);
}

typedef void cloud_sum(const sf_orientation_cloud *cloud, double sum[4]);

static void take_first(const sf_orientation_cloud *cloud, double sum[4]) {
  if (cloud->has_first) memcpy(sum, cloud->points->quaternion, sizeof cloud->points->quaternion);
}

static void sum_equivalents(const sf_orientation_cloud *cloud, double sum[4]) {
  for (size_t p = 0; p < cloud->count && !cloud->settled; p++) {
    double equivalent[4];
    nearest_equivalent(cloud->group, cloud->mean, cloud->points[p].quaternion, equivalent);
    for (int i = 0; i < 4; i++) sum[i] += cloud->points[p].weight * equivalent[i];
  }
}

static void sum_misorientations(const sf_orientation_cloud *cloud, double sum[4]) {
  for (size_t p = 0; p < cloud->count; p++) {
    sum[0] +=
        cloud->points[p].weight * sf_misorientation(cloud->group, cloud->mean, cloud->points[p].quaternion);
    sum[1] += cloud->points[p].weight;
  }
}

static void sum_clouds(sf_comm *comm, int threads, int count, const sf_orientation_cloud clouds[],
                       cloud_sum *add, double sums[][4]) {
#pragma omp parallel for num_threads(threads) schedule(guided) if (count > 1)
  for (int c = 0; c < count; c++) {
    double sum[4] = {0};
    add(&clouds[c], sum);
    memcpy(sums[c], sum, sizeof sum);
  }
  sf_comm_reduce(comm, SF_SUM, (double *)sums, 4 * (size_t)count);
}

/* Returns how far the mean has moved: not at all once every point keeps its equivalent. */
static double move_mean(const double sum[4], double mean[4]) {
  const double length = sqrt(scalar_product(sum, sum));
  double moved = 0;
  for (int i = 0; i < 4; i++) {
    moved += fabs(sum[i] / length - mean[i]);
    mean[i] = sum[i] / length;
  }
  return moved;
}

void sf_mean_orientations(sf_comm *comm, int threads, int count, sf_orientation_cloud clouds[],
                          double sums[][4]) {
  sum_clouds(comm, threads, count, clouds, take_first, sums);
  for (int c = 0; c < count; c++) {
    memcpy(clouds[c].mean, sums[c], sizeof sums[c]);
    clouds[c].settled = !clouds[c].group;
  }
  bool moving = true;
  for (int pass = 0; pass < MOST_PASSES && moving; pass++) {
    sum_clouds(comm, threads, count, clouds, sum_equivalents, sums);
    moving = false;
    for (int c = 0; c < count; c++) {
      if (!clouds[c].settled) clouds[c].settled = move_mean(sums[c], clouds[c].mean) < 1e-14;
      moving |= !clouds[c].settled;
    }
  }
  sum_clouds(comm, threads, count, clouds, sum_misorientations, sums);
  for (int c = 0; c < count; c++) clouds[c].spread = clouds[c].group ? sums[c][0] / sums[c][1] : 0;
}
