#include <fcntl.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/support/support.h"

enum { CANNOT_START = 127 };

/* Absolute, because the program starts in another folder. */
static const char *program_path(void) {
  const char *name = getenv("SLIPFEM");
  if (!name) name = "build/slipfem";
  char *resolved = realpath(name, NULL);
  ck_assert_msg(resolved, "%s does not exist; run make, or set SLIPFEM", name);
  const char *path = sf_test_format("%s", resolved);
  free(resolved);
  return path;
}

static bool redirect(int stream, const char *path, int flags) {
  const int file = open(path, flags | O_CLOEXEC, 0600);
  return file >= 0 && dup2(file, stream) >= 0;
}

static const char **command_line(const char *const arguments[]) {
  size_t count = 0;
  while (arguments[count]) count++;
  const char **command = sf_test_allocate(count + 2, sizeof *command);
  command[0] = program_path();
  memcpy(command + 1, arguments, count * sizeof *command);
  return command;
}

sf_test_result sf_test_run_arguments(const char *folder, const char *const arguments[]) {
  const char **command = command_line(arguments);
  const char *streams = sf_test_scratch();
  const char *out = sf_test_path(streams, "stdout"), *err = sf_test_path(streams, "stderr");
  const pid_t child = fork();
  if (child == 0) {
    if (redirect(STDIN_FILENO, "/dev/null", O_RDONLY) && redirect(STDOUT_FILENO, out, O_WRONLY | O_CREAT) &&
        redirect(STDERR_FILENO, err, O_WRONLY | O_CREAT) && (!folder || chdir(folder) == 0))
      execv(command[0], (char *const *)command);
    _exit(CANNOT_START);
  }
  int outcome = 0;
  ck_assert_msg(child > 0 && waitpid(child, &outcome, 0) == child, "cannot run %s", command[0]);
  const int status = WIFEXITED(outcome) ? WEXITSTATUS(outcome) : 128 + WTERMSIG(outcome);
  ck_assert_msg(status != CANNOT_START, "cannot start %s", command[0]);
  return (sf_test_result){status, sf_test_read(out), sf_test_read(err)};
}
