/* How each run ended, what qualifies its results, and what it cost. */
#include <string.h>

#include "output/report/facts.h"
#include "output/report/parts.h"

enum { COLUMNS = 10 };

static sf_status fill_row(sf_arena *arena, const char *label, const sf_run_facts *facts, const char **row,
                          sf_error *error) {
  const double counts[] = {facts->elements,   facts->nodes,  facts->increments,
                           facts->iterations, facts->splits, facts->threads};
  row[0] = label;
  row[1] = facts->status;
  row[2] = sf_format(arena, "%g", facts->time);
  for (int c = 0; c < 6; c++) row[3 + c] = sf_format(arena, "%.0f", counts[c]);
  if (facts->ranks > 1) row[8] = sf_format(arena, "%.0f on each of %.0f ranks", facts->threads, facts->ranks);
  row[9] = sf_format(arena, facts->seconds < 100 ? "%.3g" : "%.0f", facts->seconds);
  for (int c = 2; c < COLUMNS; c++)
    if (!row[c]) SF_OUT_OF_MEMORY(error);
  return SF_OK;
}

static sf_status warn_if_unfinished(sf_page *page, const char *label, const sf_run_facts *facts,
                                    sf_error *error) {
  if (strcmp(facts->status, "completed") == 0) return SF_OK;
  const char *text = sf_format(page->arena, "The run “%s” is incomplete, and its curves end early: %s.",
                               label, facts->message ? facts->message : "it is still going, or was killed");
  if (!text) SF_OUT_OF_MEMORY(error);
  sf_page_warning(page, text);
  return SF_OK;
}

/* A notice that all the runs have is given once; any other says whose it is. */
static sf_status add_notices(sf_page *page, const sf_report_section *section, const sf_run_facts facts[],
                             int run, sf_error *error) {
  for (int n = 0; n < facts[run].notices.count; n++) {
    const char *text = facts[run].notices.texts[n];
    bool shared = true;
    for (int r = 0; r < section->run_count; r++)
      shared &= r == run || sf_notices_have(&facts[r].notices, text);
    if (shared && run > 0) continue;
    if (!shared)
      text = sf_format(page->arena, "%s: %s", section->runs[run].label, text);
    else if (section->run_count > 1)
      text = sf_format(page->arena, "Each model: %s", text);
    if (!text) SF_OUT_OF_MEMORY(error);
    sf_page_notice(page, text);
  }
  return SF_OK;
}

sf_status sf_report_notices(sf_page *page, const sf_report_section *section, sf_error *error) {
  sf_run_facts *facts;
  SF_NEW(page->arena, facts, section->run_count, error);
  for (int r = 0; r < section->run_count; r++) {
    SF_TRY(sf_run_facts_read(page->arena, section->runs[r].folder, &facts[r], error));
    SF_TRY(warn_if_unfinished(page, section->runs[r].label, &facts[r], error));
  }
  for (int r = 0; r < section->run_count; r++) SF_TRY(add_notices(page, section, facts, r, error));
  return SF_OK;
}

sf_status sf_report_overview(sf_page *page, const sf_report_section *section, sf_error *error) {
  static const char *const header[COLUMNS] = {"Run",     "Status",         "Time reached", "Elements",
                                              "Nodes",   "Increments",     "Iterations",   "Splits",
                                              "Threads", "Seconds solving"};
  const char **cells;
  SF_NEW(page->arena, cells, COLUMNS * (section->run_count + 1), error);
  memcpy(cells, header, sizeof header);
  for (int r = 0; r < section->run_count; r++) {
    sf_run_facts facts;
    SF_TRY(sf_run_facts_read(page->arena, section->runs[r].folder, &facts, error));
    SF_TRY(fill_row(page->arena, section->runs[r].label, &facts, cells + COLUMNS * (r + 1), error));
  }
  const char **upright; /* a column for each run, which fits a phone */
  const int runs = section->run_count + 1;
  SF_NEW(page->arena, upright, COLUMNS * runs, error);
  for (int c = 0; c < COLUMNS * runs; c++) upright[c] = cells[c % runs * COLUMNS + c / runs];
  sf_page_heading(page, "Size and cost");
  sf_page_table(page, NULL, COLUMNS, runs, upright);
  return SF_OK;
}
