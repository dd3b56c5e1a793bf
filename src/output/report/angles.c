/* The Bunge angles of a single crystal over the run. */
#include "output/report/angles.h"

#include <math.h>

#include "output/report/overlay.h"

static const char *const columns[] = {"phi1", "Phi", "phi2"};

static double nearest_turn(double angle, double target) {
  return target + remainder(angle - target, 360);
}

/* With Φ near 0 or 180, round-off decides how φ1 ± φ2 is shared. */
static bool is_aligned(double Phi) {
  return fabs(remainder(Phi, 180)) < 1e-4;
}

static void move_near(double row[3], const double before[3]) {
  if (is_aligned(row[1])) {
    row[0] += (fabs(remainder(row[1], 360)) < 90 ? 1 : -1) * (row[2] - before[2]);
    row[2] = before[2];
  }
  double twin[3] = {row[0] + 180, -row[1], row[2] + 180}, distance = 0, twin_distance = 0;
  for (int a = 0; a < 3; a++) {
    row[a] = nearest_turn(row[a], before[a]);
    twin[a] = nearest_turn(twin[a], before[a]);
    distance += fabs(row[a] - before[a]);
    twin_distance += fabs(twin[a] - before[a]);
  }
  for (int a = 0; a < 3 && twin_distance < distance; a++) row[a] = twin[a];
}

void sf_unwrap_bunge(int count, double *const angles[3]) {
  if (count == 0) return;
  double before[3] = {angles[0][0], angles[1][0], angles[2][0]};
  int tilted = 0;
  while (tilted < count && is_aligned(angles[1][tilted])) tilted++;
  /* An aligned start takes the φ2 with which the lattice first tilts. */
  if (tilted > 0 && tilted < count) before[2] = remainder(angles[2][tilted], 180);
  for (int i = 0; i < count; i++) {
    double row[3] = {angles[0][i], angles[1][i], angles[2][i]};
    move_near(row, before);
    for (int a = 0; a < 3; a++) angles[a][i] = before[a] = row[a];
  }
}

static sf_status add_run(sf_overlay overlays[3], int run, const sf_csv *table, sf_error *error) {
  double *angles[3];
  for (int a = 0; a < 3; a++) {
    const double *column;
    SF_TRY(sf_csv_column(table, columns[a], &column, error));
    SF_NEW(overlays[a].page->arena, angles[a], table->row_count, error);
    for (int i = 0; i < table->row_count; i++) angles[a][i] = column[i];
  }
  sf_unwrap_bunge(table->row_count, angles);
  for (int a = 0; a < 3; a++) {
    const sf_curve curve = {.count = table->row_count, .x = sf_csv_find(table, "time"), .y = angles[a]};
    SF_TRY(sf_overlay_add(&overlays[a], run, 0, curve, error));
  }
  return SF_OK;
}

sf_status sf_report_angles(sf_page *page, const sf_report_section *section, sf_error *error) {
  static const char *const labels[] = {"φ₁ (degrees)", "Φ (degrees)", "φ₂ (degrees)"};
  static const char *const names[] = {"bunge-phi1", "bunge-Phi", "bunge-phi2"};
  sf_csv *tables;
  sf_overlay overlays[3];
  SF_TRY(
      sf_tables_of_runs(page->arena, section, "motion.csv", (const char *[]){"time", NULL}, &tables, error));
  for (int a = 0; a < 3; a++) SF_TRY(sf_overlay_begin(&overlays[a], page, section, 1, error));
  for (int r = 0; r < section->run_count; r++)
    if (sf_csv_find(&tables[r], columns[0]) && tables[r].row_count > 1)
      SF_TRY(add_run(overlays, r, &tables[r], error));
  if (overlays[0].curve_count == 0) return SF_OK;
  sf_page_heading(page, "Lattice rotation");
  sf_page_text(page, "Bunge angles at the crystal's first integration point, kept continuous: "
                     "(φ₁, −Φ, φ₂) is the orientation (φ₁ + 180°, Φ, φ₂ + 180°).");
  for (int a = 0; a < 3; a++) {
    const sf_phrase time = sf_with_unit(&page->labels, "Time", SF_UNIT_TIME);
    const sf_chart chart = {
        .x_label = time.text, .y_label = labels[a], .least_y_span = 1, .width = 370, .height = 320};
    SF_TRY(sf_overlay_draw(&overlays[a], names[a], chart, NULL, error));
  }
  return SF_OK;
}
