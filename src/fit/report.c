/* The report page of a fit. */
#include "fit/fit.h"
#include "output/report/page.h"

enum { MOST_MARKERS = 120 };

static sf_status add_parameters(sf_page *page, const sf_fit *fit, const sf_fit_result *result,
                                sf_error *error) {
  enum { COLUMNS = 5 };
  const char **cells = NULL;
  static const char *const header[COLUMNS] = {"parameter", "start", "fitted", "standard error", "verdict"};
  SF_NEW(page->arena, cells, (fit->parameter_count + 1) * COLUMNS, error);
  for (int c = 0; c < COLUMNS; c++) cells[c] = header[c];
  for (int p = 0; p < fit->parameter_count; p++) {
    const char **row = cells + (p + 1) * COLUMNS;
    row[0] = fit->parameters[p].name;
    row[1] = sf_format(page->arena, "%.6g", fit->parameters[p].start);
    row[2] = sf_format(page->arena, "%.6g", result->values[p]);
    row[3] =
        sf_has_standard_error(result->verdicts[p]) ? sf_format(page->arena, "%.2g", result->errors[p]) : "";
    row[4] = sf_verdict_name(result->verdicts[p]);
    if (!row[1] || !row[2] || !row[3]) SF_OUT_OF_MEMORY(error);
  }
  sf_page_table(page, "Parameters", fit->parameter_count + 1, COLUMNS, cells);
  return SF_OK;
}

static sf_status add_correlations(sf_page *page, const sf_fit *fit, const sf_fit_result *result,
                                  sf_error *error) {
  int known[SF_MOST_FITTED + 1], size = 1;
  for (int p = 0; p < fit->parameter_count; p++)
    if (sf_has_standard_error(result->verdicts[p])) known[size++] = p;
  if (size < 3) return SF_OK;
  const char **cells = NULL;
  SF_NEW(page->arena, cells, size * size, error);
  for (int i = 1; i < size; i++) {
    cells[i] = cells[i * size] = fit->parameters[known[i]].name;
    for (int j = 1; j < size; j++)
      if (!(cells[i * size + j] = sf_format(page->arena, "%.3f", result->correlations[known[i]][known[j]])))
        SF_OUT_OF_MEMORY(error);
  }
  sf_page_table(page, "Correlations", size, size, cells);
  return SF_OK;
}

static sf_phrase label_of(const sf_measured_curve *curve, const sf_quantity *quantity) {
  static const char *const measures[] = {[SF_ENGINEERING] = "Engineering", [SF_TRUE] = "True"};
  sf_phrase label = {""};
  if (quantity->kind == SF_TIME)
    sf_phrase_add(&label, "Time");
  else if (quantity->kind == SF_LATTICE_STRAIN)
    sf_phrase_add(&label, "Lattice strain %.200s", quantity->source);
  else if (quantity->source)
    sf_phrase_add(&label, "%s %c at %.200s", quantity->kind == SF_FORCE ? "Force" : "Displacement",
                  *curve->component, quantity->source);
  else
    sf_phrase_add(&label, "%s %s %s", measures[quantity->measure], sf_quantity_names[quantity->kind],
                  curve->component);
  return label;
}

static sf_status add_curve(sf_page *page, const sf_fit_curve *curve, const double fitted[],
                           const double start[], sf_error *error) {
  const int count = curve->data.count;
  const sf_curve lines[] = {
      {.label = "start", .count = count, .x = curve->data.x, .y = start, .colour = -1, .dash = 1},
      {.label = "measured",
       .count = count,
       .x = curve->data.x,
       .y = curve->data.y,
       .colour = 1,
       .markers = count <= MOST_MARKERS},
      {.label = "fitted", .count = count, .x = curve->data.x, .y = fitted}};
  const sf_phrase across = label_of(&curve->data, &curve->data.abscissa);
  const sf_phrase up = label_of(&curve->data, &curve->data.ordinate);
  sf_phrase caption = {""};
  sf_phrase_add(&caption, "Misfit %.3g %% over %d points, with weight %g.",
                100 * sf_curve_misfit(curve, fitted), count, curve->weight);
  const sf_chart chart = {.title = curve->data.name,
                          .x_label = across.text,
                          .y_label = up.text,
                          .curve_count = 3,
                          .curves = lines,
                          .from_zero = true};
  return sf_page_chart(page, curve->data.name, &chart, caption.text, error);
}

static sf_status write_page(sf_page *page, const sf_fit *fit, const sf_fit_result *result, sf_error *error) {
  sf_phrase summary = {""};
  sf_phrase_add(&summary,
                "The misfit is %.3g %% after iteration %d. The material is in fitted_material.yaml.",
                100 * result->misfit, result->iterations);
  sf_page_text(page, summary.text);
  if (result->ending != SF_FIT_CONVERGED)
    sf_page_warning(page, "The fit stopped before it converged. These are the best values so far.");
  for (int f = 0; f < result->finding_count; f++) sf_page_warning(page, result->findings[f].text);
  for (int n = 0; n < result->notices.count; n++) sf_page_notice(page, result->notices.texts[n]);
  if (result->failed_trials) {
    const char *text = sf_format(page->arena, "Of %d trials, %d failed and did not count. The last: %s",
                                 result->trials, result->failed_trials, result->last_failure.message);
    if (!text) SF_OUT_OF_MEMORY(error);
    sf_page_notice(page, text);
  }
  SF_TRY(add_parameters(page, fit, result, error));
  SF_TRY(add_correlations(page, fit, result, error));
  sf_page_heading(page, "Fit against data");
  for (int c = 0, first = 0; c < fit->curve_count; first += fit->curves[c++].data.count)
    SF_TRY(
        add_curve(page, &fit->curves[c], result->simulated + first, result->first_simulated + first, error));
  return sf_page_save(page, error);
}

sf_status sf_fit_write_report(const sf_fit *fit, const sf_fit_result *result, const char *folder,
                              sf_error *error) {
  sf_arena arena = {0};
  sf_page page = sf_page_begin(&arena, folder, fit->title);
  const sf_status status = write_page(&page, fit, result, error);
  sf_arena_free(&arena);
  return status;
}
