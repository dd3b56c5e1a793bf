#include "output/texture/odf.h"

#include "output/plot/density.h"

enum { CUBIC_SYMMETRIES = 24, TURN = SF_ODF_COLUMNS - 1 };

/* Between nodes, in radians. A cell is as wide, which is half of that in a quaternion. */
static const double spacing = SF_PI / 2 / SF_ODF_QUARTER;

static int cell_count(const sf_odf *odf) {
  return (2 * odf->reach[0] + 1) * (2 * odf->reach[1] + 1) * (2 * odf->reach[2] + 1);
}

sf_status sf_odf_start(sf_arena *arena, const sf_symmetry_group *group, sf_odf *odf, sf_error *error) {
  *odf = (sf_odf){.group = group};
  for (int i = 0; i < 3; i++) {
    /* The zone ends halfway to the least symmetry about each axis. */
    const int fold = group->count == CUBIC_SYMMETRIES ? 4 : i == 2 ? group->count / 2 : 2;
    odf->reach[i] = (int)ceil(sin(SF_PI / (2 * fold)) / (spacing / 2));
  }
  SF_NEW(arena, odf->cells, cell_count(odf), error);
  return SF_OK;
}

void sf_odf_add(sf_odf *odf, const double q[4], double weight) {
  int cell = 0;
  for (int i = 0; i < 3; i++)
    cell = cell * (2 * odf->reach[i] + 1) + (int)(q[i + 1] * (2 / spacing) + odf->reach[i] + 0.5);
  for (int i = 0; i < 4; i++) odf->cells[cell][i] += weight * q[i];
  if (cell < odf->first || odf->weight == 0) odf->first = cell;
  if (cell >= odf->end) odf->end = cell + 1;
  odf->weight += weight;
}

/* The kernel is (cos(ω/2) − edge)³ as far as that is positive. */
typedef struct {
  double edge, radius, mean;         /* the radius in ω; the mean over all rotations */
  double cosines[TURN], sines[TURN]; /* of half the angle of each node */
} smoother;

static void start_smoother(smoother *kernel) {
  enum { STEPS = 100 };
  kernel->edge = 1 - (1 - cos(SF_KERNEL_DEGREES * SF_PI / 720)) / (1 - cbrt(0.5));
  kernel->radius = 2 * acos(kernel->edge);
  kernel->mean = 0;
  for (int k = 0; k < STEPS; k++) {
    const double half = (k + 0.5) / STEPS * kernel->radius / 2;
    kernel->mean += pow(cos(half) - kernel->edge, 3) * 2 / SF_PI * pow(sin(half), 2) * kernel->radius / STEPS;
  }
  for (int k = 0; k < TURN; k++) {
    kernel->cosines[k] = cos(k * spacing / 2);
    kernel->sines[k] = sin(k * spacing / 2);
  }
}

/* `p` is the orientation times Rz(−φ2), so that the nodes are Rz(φ1) Rx(Φ). Along a row, its scalar product
 * with them is a cos(φ1/2) + b sin(φ1/2). */
static void spread(const smoother *kernel, const double p[4], double height, sf_odf_section *section) {
  const int reach = (int)(kernel->radius / spacing + 0.5);
  for (int row = 0; row < SF_ODF_ROWS; row++) {
    const double a = p[0] * kernel->cosines[row] + p[1] * kernel->sines[row];
    const double b = p[3] * kernel->cosines[row] + p[2] * kernel->sines[row];
    if (a * a + b * b <= kernel->edge * kernel->edge) continue;
    const int nearest = (int)(2 * atan2(b, a) / spacing + 2 * TURN + 0.5);
    for (int k = nearest - reach; k <= nearest + reach; k++) {
      const double inside = fabs(a * kernel->cosines[k % TURN] + b * kernel->sines[k % TURN]) - kernel->edge;
      if (inside > 0) section->density[row][k % TURN] += height * inside * inside * inside;
    }
  }
}

/* Only if the sample's z axis lies near the section's arc, (0, sin Φ, cos Φ), in the axes of p. */
static bool reaches_section(const double p[4], double margin) {
  return fabs(2 * (p[1] * p[3] - p[0] * p[2])) < margin && 2 * (p[2] * p[3] + p[0] * p[1]) > -margin &&
         1 - 2 * (p[1] * p[1] + p[2] * p[2]) > -margin;
}

static void cut_section(const sf_odf *odf, const smoother *kernel, int variants, sf_odf_section *section) {
  const double half = section->phi2 * SF_PI / 360, back[4] = {cos(half), 0, 0, -sin(half)};
  const int count = odf->group->count;
  double turns[SF_MAX_SYMMETRIES][4];
  for (int s = 0; s < count; s++) sf_quaternion_product(odf->group->quaternions[s], back, turns[s]);
  for (int cell = odf->first; cell < odf->end; cell++) {
    const double *sum = odf->cells[cell];
    if (sum[0] <= 0) continue;
    const double weight = hypot(hypot(sum[0], sum[1]), hypot(sum[2], sum[3]));
    const double mean[4] = {sum[0] / weight, sum[1] / weight, sum[2] / weight, sum[3] / weight};
    const double height = weight / odf->weight / (kernel->mean * count * variants);
    for (int variant = 0; variant < variants; variant++) {
      double q[4], p[4];
      sf_sheet_variant(mean, variant, q);
      for (int s = 0; s < count; s++) {
        sf_quaternion_product(q, turns[s], p);
        if (reaches_section(p, kernel->radius)) spread(kernel, p, height, section);
      }
    }
  }
}

/* The half turn about z only adds 180° to φ1, so it is applied to the nodes. */
void sf_odf_cut(const sf_odf *odf, bool orthotropic, int count, sf_odf_section sections[]) {
  smoother kernel;
  start_smoother(&kernel);
  for (sf_odf_section *section = sections; section < sections + count; section++) {
    cut_section(odf, &kernel, orthotropic ? 2 : 1, section);
    for (int row = 0; row < SF_ODF_ROWS; row++) {
      double *line = section->density[row];
      for (int k = 0; orthotropic && k < TURN / 2; k++)
        line[k] = line[k + TURN / 2] = (line[k] + line[k + TURN / 2]) / 2;
      line[TURN] = line[0];
      for (int k = 0; k <= (orthotropic ? SF_ODF_QUARTER : TURN); k++)
        section->peak = fmax(section->peak, line[k]);
    }
  }
}
