/* The files of examples/, which tools/make/examples.mk compiles into the program. */
#ifndef SF_CLI_COMMANDS_EXAMPLES_H
#define SF_CLI_COMMANDS_EXAMPLES_H

typedef struct {
  const char *name;
  const char *command; /* the one that takes it */
  const char *path;    /* by which its comments know it */
  const char *text;
} sf_example;

/* A file that an example may name. */
typedef struct {
  const char *path; /* from the example's folder */
  const char *text;
} sf_example_file;

/* Both end with a NULL text. */
extern const sf_example sf_examples[];
extern const sf_example_file sf_example_files[];

#endif
