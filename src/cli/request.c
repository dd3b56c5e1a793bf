/* From the command line and the environment to a request. */
#include <ctype.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>

#include "cli/commands/command.h"
#include "cli/options.h"

#define ALWAYS_TAKEN (SF_TAKES(SF_OPTION_HELP) | SF_TAKES(SF_OPTION_VERSION))

enum { MOST_WORDS = 32, WORD_SIZE = 128 };

static const sf_command *find_command(const char *word) {
  for (int c = 0; sf_commands[c]; c++)
    if (strcmp(word, sf_commands[c]->name) == 0) return sf_commands[c];
  return NULL;
}

static sf_status unknown_command(const char *word, sf_error *error) {
  const char *names[MOST_WORDS] = {0};
  for (int c = 0; sf_commands[c]; c++) names[c] = sf_commands[c]->name;
  if (sf_has_yaml_extension(word))
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE, "a command must come before the case; try: slipfem run %s",
             word);
  return sf_unknown_argument("command", word, names, error);
}

static sf_status read_word(sf_request *request, const char *word, sf_error *error) {
  const sf_command *command = request->command;
  if (command && ((request->operand && !command->repeats) || !command->operand))
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE, "'%s' is one argument too many; see slipfem %s --help", word,
             command->name);
  if (command) {
    request->operands[request->operand_count++] = word;
    request->operand = request->operands[0];
    return SF_OK;
  }
  if (strcmp(word, "help") == 0) {
    request->given |= SF_TAKES(SF_OPTION_HELP);
    return SF_OK;
  }
  request->command = find_command(word);
  return request->command ? SF_OK : unknown_command(word, error);
}

static sf_status find_option(const char *argument, sf_option *option, sf_error *error) {
  char name[WORD_SIZE];
  const char *names[SF_OPTION_COUNT + 1] = {0};
  (void)snprintf(name, sizeof name, "%.*s", (int)strcspn(argument, "="), argument);
  for (*option = 0; *option < SF_OPTION_COUNT; ++*option) {
    const sf_option_form *form = &sf_options[*option];
    if (strcmp(name, form->name) == 0 || (form->letter && strcmp(name, form->letter) == 0)) return SF_OK;
    names[*option] = form->name;
  }
  return sf_unknown_argument("option", name, names, error);
}

/* Reads `--name=value` or `--name value`; the latter moves the cursor on. */
static sf_status read_option(sf_request *request, char ***cursor, sf_error *error) {
  sf_option option;
  SF_TRY(find_option(**cursor, &option, error));
  const sf_option_form *form = &sf_options[option];
  const char *equals = strchr(**cursor, '=');
  request->given |= SF_TAKES(option);
  if (!form->value && equals)
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE, "%s takes no value; leave out '%s'", form->name, equals);
  if (!form->value) return SF_OK;
  const char *value = equals ? equals + 1 : *++*cursor;
  if (!value || !*value || (!equals && strncmp(value, "--", 2) == 0))
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE, "%s has no value; write %s %s", form->name, form->name,
             form->value);
  return form->read(request, value, error);
}

/* An underscore tells them from slipfem's own options with a dash left out. */
static bool is_petsc_option(const char *word) {
  return isalpha((unsigned char)word[1]) && (word[strcspn(word, "_=")] == '_' || strcmp(word, "-info") == 0);
}

/* Only PETSc knows which of its options take a value. Any word may be one, except another option, and the
 * command or the case while those are still to come. */
static bool is_petsc_value(const sf_request *request, const char *word) {
  if (!word) return false;
  if (word[0] == '-') return isdigit((unsigned char)word[1]) || word[1] == '.';
  return request->command ? request->operand || !sf_has_yaml_extension(word) : !find_command(word);
}

static void read_petsc_option(sf_request *request, char ***cursor) {
  request->petsc_words[request->petsc_word_count++] = **cursor;
  if (is_petsc_value(request, (*cursor)[1])) request->petsc_words[request->petsc_word_count++] = *++*cursor;
}

static sf_status read_arguments(sf_request *request, char **cursor, sf_error *error) {
  for (bool options_ended = false; *cursor; cursor++) {
    if (options_ended || **cursor != '-')
      SF_TRY(read_word(request, *cursor, error));
    else if (strcmp(*cursor, "--") == 0)
      options_ended = true;
    else if (is_petsc_option(*cursor))
      read_petsc_option(request, &cursor);
    else
      SF_TRY(read_option(request, &cursor, error));
  }
  return SF_OK;
}

static sf_status check_against_command(const sf_request *request, sf_error *error) {
  const sf_command *command = request->command;
  if (!command)
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
             "no command is given; try slipfem run CASE.yaml, or slipfem --help");
  if (command->operand && !request->operand)
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE, "an argument is missing; write slipfem %s %s", command->name,
             command->operand);
  for (sf_option option = 0; option < SF_OPTION_COUNT; option++)
    if (sf_request_has(request, option) && !(command->options & SF_TAKES(option)))
      SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE, "%s does not apply to '%s'; see slipfem %s --help",
               sf_options[option].name, command->name, command->name);
  if (sf_request_has(request, SF_OPTION_RESUME) && sf_request_has(request, SF_OPTION_OVERWRITE))
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
             "--resume and --overwrite contradict each other; give one of them");
  return SF_OK;
}

static sf_status choose_isa(sf_request *request, sf_error *error) {
  const char *wanted = getenv("SLIPFEM_ISA"), *names[SF_ISA_COUNT + 1] = {0};
  request->isa = sf_isa_best();
  if (!wanted || !*wanted) return SF_OK;
  for (sf_isa isa = 0; isa < SF_ISA_COUNT; isa++) {
    names[isa] = sf_isa_name(isa);
    if (strcmp(wanted, names[isa]) != 0) continue;
    if (!sf_isa_available(isa))
      SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
               "SLIPFEM_ISA is %s, which cannot run here; unset it to use %s", wanted,
               sf_isa_name(request->isa));
    request->isa = isa;
    return SF_OK;
  }
  return sf_unknown_argument("SLIPFEM_ISA", wanted, names, error);
}

sf_status sf_request_parse(sf_request *request, int argc, char **argv, sf_error *error) {
  *request = (sf_request){.threads = omp_get_max_threads(),
                          .checkpoint_seconds = 60,
                          .strain = 0.02,
                          .rate = 0.001,
                          .angles = 7,
                          .directions = 36};
  SF_NEW(&request->arena, request->overrides, argc, error);
  SF_NEW(&request->arena, request->plugin_paths, argc, error);
  SF_NEW(&request->arena, request->operands, argc, error);
  SF_NEW(&request->arena, request->petsc_words, argc, error);
  if (argc > 1) SF_TRY(read_arguments(request, argv + 1, error));
  if (request->given & ALWAYS_TAKEN) return SF_OK;
  SF_TRY(check_against_command(request, error));
  return choose_isa(request, error);
}
