/* slipfem new */
#include <ctype.h>
#include <string.h>

#include "cli/commands/command.h"
#include "cli/commands/examples.h"
#include "cli/commands/new_files.h"
#include "text/phrase.h"
#include "text/suggestion.h"

#define DEFAULT_EXAMPLE "starter"

/* The new case is `folder` + `name` + `extension`. The folder is empty, or ends with a slash. */
typedef struct {
  const char *folder, *name, *extension;
} destination;

static sf_status find_example(const char *name, const sf_example **example, sf_error *error) {
  sf_suggestion suggestion = {.given = name};
  for (*example = sf_examples; (*example)->text; ++*example) {
    if (strcmp(name, (*example)->name) == 0 || strcmp(name, (*example)->path) == 0) return SF_OK;
    sf_suggest(&suggestion, (*example)->name);
  }
  SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE, "slipfem: unknown example '%.200s'; %s", name,
           sf_suggestion_text(&suggestion).text);
}

static bool has_control_character(const char *text) {
  for (; *text; text++)
    if (iscntrl((unsigned char)*text)) return true;
  return false;
}

static sf_status read_destination(sf_arena *arena, const char *given, destination *to, sf_error *error) {
  const char *slash = strrchr(given, '/'), *name = slash ? slash + 1 : given, *dot = strrchr(name, '.');
  const bool has_extension = dot && sf_has_yaml_extension(name);
  to->folder = sf_format(arena, "%.*s", (int)(name - given), given);
  to->name = sf_format(arena, "%.*s", (int)(has_extension ? (size_t)(dot - name) : strlen(name)), name);
  to->extension = has_extension ? dot : ".yaml";
  if (!to->folder || !to->name) SF_OUT_OF_MEMORY(error);
  if (to->name[strspn(to->name, ".")] && to->name[0] != '-' && !has_control_character(given)) return SF_OK;
  SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE,
           "slipfem: '%.200s' is no name for a case; write one such as tension, or study/tension.yaml",
           given);
}

/* NULL if memory runs out, or ran out for an argument. */
static const char *replaced(sf_arena *arena, const char *text, const char *from, const char *to) {
  if (!text || !from || !to) return NULL;
  const char *at = strstr(text, from);
  if (!at) return text;
  const char *rest = replaced(arena, at + strlen(from), from, to);
  return rest ? sf_format(arena, "%.*s%s%s", (int)(at - text), text, to, rest) : NULL;
}

/* As a shell needs it. NULL as above. */
static const char *shell_word(sf_arena *arena, const char *word) {
  if (!word || !strpbrk(word, " !\"#$&'()*;<>?[\\]`{|}~")) return word;
  const char *inner = replaced(arena, word, "'", "'\\''");
  return inner ? sf_format(arena, "'%s'", inner) : NULL;
}

/* The comments name the example's file and its results folder. */
static const char *renamed_text(sf_arena *arena, const sf_example *example, const destination *to) {
  const char *text = replaced(arena, example->text, sf_format(arena, "results/%s", example->name),
                              sf_format(arena, "results/%s", to->name));
  return replaced(arena, text, example->path,
                  shell_word(arena, sf_format(arena, "%s%s", to->name, to->extension)));
}

static bool names_file(const char *text, const char *path) {
  for (const char *at = strstr(text, path); at; at = strstr(at + 1, path))
    if (at > text && at[-1] == ' ') return true;
  return false;
}

/* The case comes first. */
static sf_status gather_files(sf_arena *arena, const sf_example *example, const destination *to,
                              sf_new_file files[], int *count, sf_error *error) {
  files[0] = (sf_new_file){.path = sf_format(arena, "%s%s%s", to->folder, to->name, to->extension),
                           .text = renamed_text(arena, example, to)};
  if (!files[0].path || !files[0].text) SF_OUT_OF_MEMORY(error);
  *count = 1;
  for (const sf_example_file *file = sf_example_files; file->text; file++) {
    if (!names_file(example->text, file->path)) continue;
    const char *path = sf_format(arena, "%s%s", to->folder, file->path);
    if (!path) SF_OUT_OF_MEMORY(error);
    if (strcmp(path, files[0].path) == 0)
      SF_RAISE(error, SF_BAD_INPUT, ((sf_place){path, 0}),
               "the example needs this name for another of its files; choose another name");
    files[(*count)++] = (sf_new_file){.path = path, .text = file->text, .may_be_shared = true};
  }
  return SF_OK;
}

static void print_files(const sf_new_file files[], int count) {
  for (int f = 0; f < count; f++)
    printf(files[f].is_there ? "Kept %s, which is the example's.\n" : "Wrote %s.\n", files[f].path);
}

static sf_status write_case(sf_arena *arena, const sf_request *request, sf_error *error) {
  const sf_example *example = NULL;
  destination to = {0};
  SF_TRY(find_example(request->example ? request->example : DEFAULT_EXAMPLE, &example, error));
  SF_TRY(read_destination(arena, request->operand, &to, error));
  int most = 1, count = 0;
  for (const sf_example_file *file = sf_example_files; file->text; file++) most++;
  sf_new_file *files = NULL;
  SF_NEW(arena, files, most, error);
  SF_TRY(gather_files(arena, example, &to, files, &count, error));
  const char *word = shell_word(arena, files[0].path);
  if (!word) SF_OUT_OF_MEMORY(error);
  SF_TRY(sf_write_new_files(arena, files, count, error));
  if (sf_request_has(request, SF_OPTION_QUIET)) return SF_OK;
  print_files(files, count);
  printf("Next: slipfem %s %s\n", example->command, word);
  return SF_OK;
}

static sf_status run(const sf_request *request, sf_error *error) {
  sf_arena arena = {0};
  const sf_status status = write_case(&arena, request, error);
  sf_arena_free(&arena);
  return status;
}

const sf_command sf_new_command = {.name = "new",
                                   .operand = "NAME",
                                   .help = "write NAME.yaml, a commented case to start from",
                                   .options = SF_TAKES(SF_OPTION_FROM) | SF_TAKES(SF_OPTION_QUIET),
                                   .run = run};
