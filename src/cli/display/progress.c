#include "cli/display/progress.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/clock.h"
#include "cli/display/display.h"

#define ERASE_LINE "\r\033[K"

enum { BAR_WIDTH = 20, USUAL_COLUMNS = 80 };

static const double redraw_seconds = 0.1;
static const double longest_silence = 300; /* seconds, in a log */

sf_progress sf_progress_start(bool quiet, bool plain) {
  const char *kind = getenv("TERM");
  const bool terminal = !plain && isatty(STDOUT_FILENO) && !(kind && strcmp(kind, "dumb") == 0);
  return (sf_progress){.quiet = quiet, .terminal = terminal, .start = sf_seconds()};
}

static sf_phrase describe(const sf_increment *increment, double first, double elapsed) {
  const double done = increment->progress;
  sf_phrase line = {""};
  sf_phrase_add(&line, "%3d%%  increment %d, time %.6g", (int)(100 * done + 1e-9), increment->number,
                increment->time);
  if (done > first && !increment->last)
    sf_phrase_add(&line, ", %s left", sf_duration_phrase(elapsed * (1 - done) / (done - first)).text);
  return line;
}

/* A line that wraps could not be drawn over, so a narrow terminal loses the bar and then the end of the text.
 */
static void draw_bar(const char *line, double done) {
  struct winsize window;
  const bool known = ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0;
  const int room = (known ? window.ws_col : USUAL_COLUMNS) - 1;
  char bar[BAR_WIDTH + 1] = {0};
  for (int i = 0; i < BAR_WIDTH; i++) bar[i] = i + 0.5 < done * BAR_WIDTH ? '#' : '.';
  if ((int)(strlen(line) + strlen("[] ")) + BAR_WIDTH <= room)
    printf(ERASE_LINE "[%s] %s", bar, line);
  else
    printf(ERASE_LINE "%.*s", room, line);
}

void sf_progress_show(sf_progress *progress, const sf_increment *increment) {
  const double now = sf_seconds();
  const int tenths = (int)(10 * increment->progress + 1e-9);
  const bool opening = !progress->begun;
  if (opening) {
    progress->begun = true;
    progress->start = progress->latest = now;
    progress->first = increment->progress;
  }
  const bool due = progress->terminal
                       ? opening || now - progress->latest >= redraw_seconds
                       : tenths > progress->tenths || now - progress->latest >= longest_silence;
  if (progress->quiet || !due) return;
  const sf_phrase line = describe(increment, progress->first, now - progress->start);
  if (progress->terminal)
    draw_bar(line.text, increment->progress);
  else
    puts(line.text);
  (void)fflush(stdout);
  progress->drawn = progress->terminal;
  progress->latest = now;
  progress->tenths = tenths;
}

void sf_progress_clear(sf_progress *progress) {
  if (progress->drawn) fputs(ERASE_LINE, stdout);
  progress->drawn = false;
  (void)fflush(stdout);
}
