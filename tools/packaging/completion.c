/* The commands and options for bash, zsh and fish. */
#include <fnmatch.h>
#include <string.h>

#include "cli/commands/examples.h"
#include "describe.h"

/* What each shell offers for an operand or a value, by the word that stands for it in the help.
 * An @ stands for the names of the examples. */
typedef struct {
  const char *pattern, *bash, *zsh, *fish;
} offer;

static const offer offers[] = {
    {"*.yaml", "yaml", "_files -g \"*.y(a|)ml\"", "-f -k -a '(__fish_complete_suffix .yaml)'"},
    {"DIR", "folder", "_files -/", "-f -a '(__fish_complete_directories)'"},
    {"RESULTS*", "folder", "_files -/", "-f -a '(__fish_complete_directories)'"},
    {"FILE*", "file", "_files", "-F"},
    {"EXAMPLE", "'@'", "(@)", "-f -a '@'"},
    {"*", "nothing", " ", "-f"}};

static const offer *offer_for(const char *word) {
  const offer *found = offers;
  while (fnmatch(found->pattern, word ? word : "", 0) != 0) found++;
  return found;
}

static void print_offer(const char *text, const char *after) {
  for (; *text; text++) {
    if (*text != '@')
      putchar(*text);
    else
      for (const sf_example *example = sf_examples; example->text; example++)
        printf("%s%s", example == sf_examples ? "" : " ", example->name);
  }
  fputs(after, stdout);
}

/* For use between single quotes, with a backslash before each of `special`. */
static void print_quoted(const char *text, const char *special) {
  for (; *text; text++) {
    if (strchr(special, *text)) putchar('\\');
    if (*text == '\'')
      fputs("'\\''", stdout);
    else
      putchar(*text);
  }
}

static void print_bash_offer(const char *name, const char *word) {
  printf("    [%s]=", name);
  print_offer(offer_for(word)->bash, "\n");
}

static void print_bash_options(const sf_command *command) {
  printf("    [%s]='", command ? command->name : "none");
  for (sf_option option = 0; option < SF_OPTION_COUNT; option++)
    if (sf_command_takes(command, option)) printf(" %s", sf_options[option].name);
  puts("'");
}

void sf_print_bash_tables(void) {
  puts("  local -A operands=(");
  for (const sf_command *const *command = sf_commands; *command; command++)
    print_bash_offer((*command)->name, (*command)->operand);
  puts("  ) options=(");
  for (const sf_command *const *command = sf_commands; *command; command++) print_bash_options(*command);
  print_bash_options(NULL);
  puts("  ) values=(");
  for (const sf_option_form *form = sf_options; form < sf_options + SF_OPTION_COUNT; form++) {
    if (form->value) print_bash_offer(form->name, form->value);
    if (form->value && form->letter) print_bash_offer(form->letter, form->value);
  }
  puts("  )");
}

static void print_zsh_option(const sf_option_form *form, const char *name) {
  printf("    '%s%s%s[", form->value ? "*" : "", name, form->value && name == form->name ? "=" : "");
  print_quoted(form->help, "[]\\");
  putchar(']');
  if (form->value) printf(":%s:", form->value);
  print_offer(form->value ? offer_for(form->value)->zsh : "", "'\n");
}

static void print_zsh_arguments(const sf_command *command) {
  printf("  local -a for_%s=(\n", command ? command->name : "none");
  for (sf_option option = 0; option < SF_OPTION_COUNT; option++) {
    const sf_option_form *form = &sf_options[option];
    if (!sf_command_takes(command, option)) continue;
    print_zsh_option(form, form->name);
    if (form->letter) print_zsh_option(form, form->letter);
  }
  if (command && command->operand) {
    printf("    '%s:%s:", command->repeats ? "*" : "", command->operand);
    print_offer(offer_for(command->operand)->zsh, "'\n");
  }
  puts("  )");
}

void sf_print_zsh_tables(void) {
  puts("  local -a subcommands=(");
  for (const sf_command *const *command = sf_commands; *command; command++) {
    printf("    '%s:", (*command)->name);
    print_quoted((*command)->help, "\\");
    puts("'");
  }
  puts("  )");
  for (const sf_command *const *command = sf_commands; *command; command++) print_zsh_arguments(*command);
  print_zsh_arguments(NULL);
}

static void start_fish_rule(const sf_command *command) {
  if (command)
    printf("complete -c slipfem -n '__fish_seen_subcommand_from %s'", command->name);
  else
    printf("complete -c slipfem -n __fish_use_subcommand");
}

static void end_fish_rule(const char *help) {
  fputs(" -d '", stdout);
  print_quoted(help, "\\");
  puts("'");
}

static void print_fish_options(const sf_command *command) {
  for (sf_option option = 0; option < SF_OPTION_COUNT; option++) {
    const sf_option_form *form = &sf_options[option];
    if (!sf_command_takes(command, option)) continue;
    start_fish_rule(command);
    printf(" -l %s", form->name + 2);
    if (form->letter) printf(" -s %s", form->letter + 1);
    if (form->value) fputs(" -r ", stdout);
    print_offer(form->value ? offer_for(form->value)->fish : "", "");
    end_fish_rule(form->help);
  }
}

void sf_print_fish_rules(void) {
  print_fish_options(NULL);
  for (const sf_command *const *command = sf_commands; *command; command++) {
    start_fish_rule(NULL);
    printf(" -a %s", (*command)->name);
    end_fish_rule((*command)->help);
    print_fish_options(*command);
    start_fish_rule(*command);
    putchar(' ');
    print_offer(offer_for((*command)->operand)->fish, "\n");
  }
}
