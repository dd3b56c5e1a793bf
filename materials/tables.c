/* A material's values and moduli at one temperature. Like material.c, it is compiled only once. */
#include "materials/tables.h"

#include "materials/laws.h"

static double interpolate(const sf_polyline *line, double x) {
  int k = 0;
  while (k + 2 < line->count && x > line->x[k + 1]) k++;
  const double share = (x - line->x[k]) / (line->x[k + 1] - line->x[k]);
  return (1 - share) * line->y[k] + share * line->y[k + 1];
}

sf_choice sf_choice_at(const sf_material *material, sf_kind kind, double temperature) {
  sf_choice choice = material->choices[kind];
  for (int t = 0; t < material->table_count; t++) {
    const sf_parameter_table *table = &material->tables[t];
    if (table->kind != kind) continue;
    const double value = interpolate(&table->values, temperature);
    for (int f = 0; f < SF_MAX_FAMILIES; f++)
      if (table->family == f || table->family == SF_EVERY_FAMILY) choice.values[table->parameter][f] = value;
  }
  return choice;
}

void sf_fill_moduli(const sf_choice *choice, double moduli[6][6]) {
  double voigt[6][6] = {{0}};
  ((const sf_moduli_class *)choice->descriptor)->fill(choice, voigt);
  for (int i = 0; i < 6; i++)
    for (int j = i; j < 6; j++)
      moduli[i][j] = moduli[j][i] = voigt[i][j] * (i < 3 ? (j < 3 ? 1 : SF_SQRT2) : 2);
}

/* Gauss-Jordan in place. A symmetric matrix is positive definite if and only if all its pivots are positive.
 */
bool sf_invert_positive_definite(double a[6][6]) {
  for (int k = 0; k < 6; k++) {
    const double pivot = a[k][k];
    if (!(pivot > 0)) return false;
    a[k][k] = 1;
    for (int j = 0; j < 6; j++) a[k][j] /= pivot;
    for (int i = 0; i < 6; i++) {
      if (i == k) continue;
      const double factor = a[i][k];
      a[i][k] = 0;
      for (int j = 0; j < 6; j++) a[i][j] -= factor * a[k][j];
    }
  }
  return true;
}

void sf_moduli_at(const sf_material *material, double temperature, double moduli[6][6],
                  double compliance[6][6]) {
  const sf_choice choice = sf_choice_at(material, SF_MODULI, temperature);
  sf_fill_moduli(&choice, moduli);
  memcpy(compliance, moduli, sizeof material->compliance);
  if (!sf_invert_positive_definite(compliance)) compliance[0][0] = NAN;
}
