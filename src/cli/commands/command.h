/* The program's commands. A new one is a file that defines an sf_command, and a line in ../commands.c. */
#ifndef SF_CLI_COMMANDS_COMMAND_H
#define SF_CLI_COMMANDS_COMMAND_H

#include "base/comm.h"
#include "slipfem/case.h"

typedef enum {
  SF_OPTION_OUTPUT,
  SF_OPTION_THREADS,
  SF_OPTION_SET,
  SF_OPTION_PLUGIN,
  SF_OPTION_TANGENT,
  SF_OPTION_MODELS,
  SF_OPTION_RESUME,
  SF_OPTION_OVERWRITE,
  SF_OPTION_CHECKPOINT,
  SF_OPTION_FROM,
  SF_OPTION_STRAIN,
  SF_OPTION_RATE,
  SF_OPTION_ANGLES,
  SF_OPTION_DIRECTIONS,
  SF_OPTION_QUIET,
  SF_OPTION_HELP,
  SF_OPTION_VERSION,
  SF_OPTION_COUNT
} sf_option;

#define SF_TAKES(option) (1U << (option))

#define SF_CHECKPOINT_OPTIONS                                                                                \
  (SF_TAKES(SF_OPTION_RESUME) | SF_TAKES(SF_OPTION_OVERWRITE) | SF_TAKES(SF_OPTION_CHECKPOINT))

typedef struct sf_command sf_command;

/* Who carries a command out, where there are several ranks. */
typedef enum { SF_BY_ROOT, SF_BY_ALL_RANKS, SF_NOT_ON_RANKS } sf_sharing;

/* What the command line and the environment ask for. */
typedef struct {
  sf_arena arena;
  struct sf_comm *comm;      /* NULL for a process on its own */
  const sf_command *command; /* NULL only with --help or --version */
  const char *operand;       /* the first */
  int operand_count;
  const char **operands;
  const char *output; /* or NULL */
  const char *models; /* or NULL */
  int threads;
  double checkpoint_seconds;
  const char *example; /* or NULL */
  double strain, rate; /* of a sheet's tests */
  int angles, directions;
  sf_isa isa;
  int override_count;
  const char **overrides;
  int plugin_count;
  const char **plugin_paths;
  struct sf_plugins *plugins; /* while the command runs; NULL without --plugin */
  int petsc_word_count;
  const char **petsc_words; /* its options, with their values */
  unsigned given;           /* SF_TAKES of each option */
} sf_request;

struct sf_command {
  const char *name;
  const char *operand; /* as the help shows it; NULL if there is none */
  bool repeats;        /* it takes several operands */
  const char *help;
  unsigned options; /* SF_TAKES of each, besides --help and --version */
  sf_sharing sharing;
  bool solves; /* its product is a results folder */
  sf_status (*run)(const sf_request *request, sf_error *error);
};

extern const sf_command sf_run_command, sf_compare_command, sf_fit_command, sf_check_command,
    sf_report_command, sf_list_command, sf_new_command, sf_import_command, sf_schema_command,
    sf_anisotropy_command;

/* Ends with NULL. */
extern const sf_command *const sf_commands[];

static inline bool sf_request_has(const sf_request *request, sf_option option) {
  return (request->given & SF_TAKES(option)) != 0;
}

/* Free the request's arena whatever the outcome. */
sf_status sf_request_parse(sf_request *request, int argc, char **argv, sf_error *error);

/* Of one command, or of the program for NULL. */
void sf_print_help(const sf_command *command);

sf_case_options sf_request_case_options(const sf_request *request);

typedef sf_status sf_case_action(const sf_request *request, const sf_case *input, sf_model *model,
                                 sf_error *error);

/* Reads the case that the request names, builds its model, prints its notices and calls `action`: on all
 * ranks, or on none. */
sf_status sf_with_case(const sf_request *request, sf_case_action *action, sf_error *error);

/* Refuses a solver that this program lacks. */
sf_status sf_require_solver(const sf_comm *comm, const sf_case *input, sf_error *error);

/* Adds a notice to the model if another solver stands in for the one that the case names. */
sf_status sf_add_solver_notice(const sf_comm *comm, const sf_case *input, sf_model *model, sf_error *error);

bool sf_has_yaml_extension(const char *word);

/* Raises SF_BAD_INPUT for a `word` that is none of `names`, which end with NULL. */
sf_status sf_unknown_argument(const char *what, const char *word, const char *const *names, sf_error *error);

#endif
