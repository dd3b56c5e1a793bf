#ifndef SF_CLI_OPTIONS_H
#define SF_CLI_OPTIONS_H

#include "cli/commands/command.h"

typedef struct {
  const char *name;
  const char *letter; /* the short form, or NULL */
  const char *value;  /* as the help shows it; NULL for a flag */
  const char *help;
  sf_status (*read)(sf_request *request, const char *value, sf_error *error); /* NULL for a flag */
} sf_option_form;

extern const sf_option_form sf_options[SF_OPTION_COUNT];

#endif
