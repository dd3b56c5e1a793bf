
#include "cli/display/display.h"

enum { NAME_WIDTH = 28 };

/* Most displacements of probes are prescribed, and differ only by the give of the supports. */
static bool is_shown(const sf_difference *row) {
  if (row->measure == SF_ANGLES) return true;
  return !row->negligible && (row->measure != SF_DISPLACEMENTS || row->largest > 1e-5 * row->peak);
}

static void print_difference(const sf_difference *row, double difference) {
  printf(" %11.4g", difference);
  if (row->negligible)
    printf(" %9s", "-");
  else
    printf(" %8.3f%%", 100 * difference / row->peak);
}

static void print_row(const sf_difference *row) {
  const int used = printf("  %s%s%s", row->name, row->suffix, row->measure == SF_ANGLES ? ", deg" : "");
  printf("%*s", used < NAME_WIDTH + 2 ? NAME_WIDTH + 2 - used : 0, "");
  print_difference(row, row->largest);
  printf(" %9.6g", row->largest_time);
  print_difference(row, row->final);
  printf(" %9.6g\n", row->final_time);
}

void sf_print_differences(const sf_side sides[SF_SIDES], const sf_outcome outcomes[SF_SIDES],
                          const sf_differences *differences) {
  printf("%-*s %11s %9s %9s %11s %9s %9s\n", NAME_WIDTH + 2, "Differences", "largest", "of peak", "at time",
         "final", "of peak", "at time");
  for (int r = 0; r < differences->count; r++)
    if (is_shown(&differences->rows[r])) print_row(&differences->rows[r]);
  printf("\n%-*s %11s %9s %11s %11s\n", NAME_WIDTH + 2, "Cost", "increments", "splits", "iterations", "time");
  for (int s = 0; s < SF_SIDES; s++) {
    const sf_statistics *counts = &outcomes[s].statistics;
    printf("  %-*s %11d %9d %11ld %11s%s\n", NAME_WIDTH, sides[s].name, counts->increments, counts->splits,
           counts->iterations, sf_duration_phrase(outcomes[s].seconds).text,
           outcomes[s].state == SF_RUN_COMPLETED ? "" : "  stopped early");
  }
}
