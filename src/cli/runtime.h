#ifndef SF_CLI_RUNTIME_H
#define SF_CLI_RUNTIME_H

/* Call first of all in main. It may start the program again, once, in place of this process. */
void sf_tune_thread_runtimes(char **argv);

#endif
