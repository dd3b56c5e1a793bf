#include "output/plot/projection.h"

#include <math.h>
#include <string.h>

/* One entry serves every lattice of a symmetry. The corners are in the order of sf_ipf_key. */
static const struct {
  int symmetry_count;
  const char *names[SF_POLE_FIGURES];
  double normals[SF_POLE_FIGURES][3];
  const char *corner_names[3];
} classes[] = {
    {24, {"{111}", "{100}", "{110}"}, {{1, 1, 1}, {1, 0, 0}, {1, 1, 0}}, {"[001]", "[101]", "[111]"}},
    {12,
     {"{0001}", "{10-10}", "{11-20}"},
     {{0, 0, 1}, {0, 1, 0}, {1, 0, 0}},
     {"[0001]", "[2-1-10]", "[10-10]"}},
    {8, {"{001}", "{100}", "{110}"}, {{0, 0, 1}, {1, 0, 0}, {1, 1, 0}}, {"[001]", "[100]", "[110]"}},
};

void sf_project(const double direction[3], double point[2]) {
  const double scale = 1 / sqrt(1 + direction[2]);
  point[0] = scale * direction[0];
  point[1] = scale * direction[1];
}

void sf_unproject(const double point[2], double direction[3]) {
  direction[2] = 1 - point[0] * point[0] - point[1] * point[1];
  const double scale = sqrt(fmax(1 + direction[2], 0));
  direction[0] = scale * point[0];
  direction[1] = scale * point[1];
}

static bool is_listed(const sf_pole_family *family, const double pole[3]) {
  for (int k = 0; k < family->count; k++)
    if (fabs(sf_dot(family->poles[k], pole)) > 1 - 1e-9) return true;
  return false;
}

static void add_images(const sf_pole_set *set, const double normal[3], sf_pole_family *family) {
  for (int s = 0; s < set->sector.count; s++) {
    double pole[3];
    sf_apply(set->symmetries[s], normal, pole);
    sf_normalise(pole);
    if (!is_listed(family, pole)) memcpy(family->poles[family->count++], pole, sizeof pole);
  }
}

bool sf_pole_set_of(const sf_lattice *lattice, sf_pole_set *set) {
  *set = (sf_pole_set){.sector = sf_ipf_key_of(lattice)};
  const int count = lattice->symmetries(set->symmetries);
  for (size_t c = 0; c < sizeof classes / sizeof *classes; c++) {
    if (classes[c].symmetry_count != count) continue;
    set->corner_names = classes[c].corner_names;
    for (int f = 0; f < SF_POLE_FIGURES; f++) {
      set->families[f].name = classes[c].names[f];
      add_images(set, classes[c].normals[f], &set->families[f]);
    }
    return true;
  }
  return false;
}
