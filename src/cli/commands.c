/* The table of commands, in the order of the help. */
#include "cli/commands/command.h"

const sf_command *const sf_commands[] = {&sf_new_command,
                                         &sf_import_command,
                                         &sf_run_command,
                                         &sf_compare_command,
                                         &sf_fit_command,
                                         &sf_anisotropy_command,
                                         &sf_check_command,
                                         &sf_report_command,
                                         &sf_list_command,
                                         &sf_schema_command,
                                         NULL};
