#ifndef SF_CLI_COMMANDS_SIGNALS_H
#define SF_CLI_COMMANDS_SIGNALS_H

#include "base/comm.h"

/* From now on SIGINT and SIGTERM are only noted, and a closed standard output does not end the program. */
void sf_signals_catch(void);

/* The signal that asked the program to stop, or 0. */
int sf_stop_signal(void);

/* The same, whichever rank it came to. Collective. */
int sf_comm_stop_signal(sf_comm *comm);

#endif
