#include "cli/commands/signals.h"

#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>

/* Atomic, because any thread may take the signal. */
static atomic_int stop_signal;

static void note(int number) {
  stop_signal = number;
}

static void catch_unless_ignored(int number) {
  struct sigaction former, action = {.sa_handler = note, .sa_flags = SA_RESTART};
  sigemptyset(&action.sa_mask);
  /* A shell shields its background jobs from Ctrl-C by ignoring the signal for them. */
  if (sigaction(number, NULL, &former) == 0 && former.sa_handler != SIG_IGN) sigaction(number, &action, NULL);
}

void sf_signals_catch(void) {
  catch_unless_ignored(SIGINT);
  catch_unless_ignored(SIGTERM);
  (void)signal(SIGPIPE, SIG_IGN);
}

int sf_stop_signal(void) {
  return stop_signal;
}

int sf_comm_stop_signal(sf_comm *comm) {
  const int number = (int)sf_comm_max(comm, stop_signal);
  if (number) stop_signal = number;
  return number;
}
