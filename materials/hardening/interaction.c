/* The matrix h_gj by which slip on j hardens g. That of `coplanar` and `latent` is never multiplied out:
 *   h_gj = latent_j + (coplanar_j − latent_j) [same plane] + (1 − coplanar_j) [g = j]. */
#include "materials/hardening/hardening.h"

static int parameter_named(const sf_descriptor *law, const char *key) {
  for (int p = 0; p < law->parameter_count; p++)
    if (strcmp(law->parameters[p].key, key) == 0) return p;
  return SF_NO_PARAMETER;
}

static void find_planes(const sf_slip *slip, sf_crystal *crystal) {
  for (int g = 0; g < slip->count; g++) {
    crystal->plane[g] = SF_NO_PLANE;
    for (int j = 0; j < g && crystal->plane[g] == SF_NO_PLANE; j++) {
      if (fabs(sf_dot(slip->systems[g].normal, slip->systems[j].normal)) < 1 - 1e-9) continue;
      if (crystal->plane[j] == SF_NO_PLANE) crystal->plane[j] = crystal->plane_count++;
      crystal->plane[g] = crystal->plane[j];
    }
  }
}

void sf_prepare_interaction(const sf_material *material, sf_crystal *crystal) {
  const sf_slip *slip = &material->slip;
  const sf_choice *law = &material->choices[SF_HARDENING_LAWS];
  crystal->coplanar = parameter_named(law->descriptor, "coplanar");
  crystal->latent = parameter_named(law->descriptor, "latent");
  find_planes(slip, crystal);
  for (int g = 0; g < slip->count; g++)
    for (int j = 0; j < slip->count; j++) {
      const bool same_plane = crystal->plane[g] != SF_NO_PLANE && crystal->plane[g] == crystal->plane[j];
      const int p = g == j ? SF_NO_PARAMETER : same_plane ? crystal->coplanar : crystal->latent;
      const double usual = p == SF_NO_PARAMETER ? 1 : law->values[p][slip->systems[j].family];
      crystal->interaction[g][j] = slip->interaction ? slip->interaction[g * slip->count + j] : usual;
    }
}

static void multiply(const sf_crystal *crystal, bool transposed, const sf_real x[], sf_real y[]) {
  for (int g = 0; g < crystal->slip_count; g++) {
    sf_real sum = sf_all(0);
    for (int j = 0; j < crystal->slip_count; j++)
      sum += (transposed ? crystal->interaction[j][g] : crystal->interaction[g][j]) * x[j];
    y[g] = sum;
  }
}

void sf_forest(const sf_hardening_step *step, const sf_real activity[], sf_real forest[]) {
  const sf_crystal *crystal = step->crystal;
  if (step->constants->material->slip.interaction) {
    multiply(crystal, false, activity, forest);
    return;
  }
  sf_real all = sf_all(0), planes[SF_MAX_SYSTEMS / 2];
  for (int p = 0; p < crystal->plane_count; p++) planes[p] = sf_all(0);
  SF_EACH_SLIP_FAMILY (family, crystal) {
    const sf_latency h = sf_latency_of(crystal, step->values[family->index]);
    SF_EACH_MEMBER (j, family) {
      const bool alone = crystal->plane[j] == SF_NO_PLANE;
      all += h.latent * activity[j];
      forest[j] = (1 - (alone ? h.latent : h.coplanar)) * activity[j];
      if (!alone) planes[crystal->plane[j]] += (h.coplanar - h.latent) * activity[j];
    }
  }
  for (int g = 0; g < crystal->slip_count; g++)
    forest[g] += crystal->plane[g] == SF_NO_PLANE ? all : all + planes[crystal->plane[g]];
}

void sf_transposed_forest(const sf_hardening_step *step, const sf_real weight[], sf_real sums[]) {
  const sf_crystal *crystal = step->crystal;
  if (step->constants->material->slip.interaction) {
    multiply(crystal, true, weight, sums);
    return;
  }
  sf_real all = sf_all(0), planes[SF_MAX_SYSTEMS / 2];
  for (int p = 0; p < crystal->plane_count; p++) planes[p] = sf_all(0);
  for (int g = 0; g < crystal->slip_count; g++) {
    all += weight[g];
    if (crystal->plane[g] != SF_NO_PLANE) planes[crystal->plane[g]] += weight[g];
  }
  SF_EACH_SLIP_FAMILY (family, crystal) {
    const sf_latency h = sf_latency_of(crystal, step->values[family->index]);
    SF_EACH_MEMBER (j, family) {
      const sf_real plane = crystal->plane[j] == SF_NO_PLANE ? weight[j] : planes[crystal->plane[j]];
      sums[j] = weight[j] + h.coplanar * (plane - weight[j]) + h.latent * (all - plane);
    }
  }
}
