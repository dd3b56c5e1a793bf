/* Errors are values: a status that doubles as the exit status, and a message that names its place. */
#ifndef SLIPFEM_ERROR_H
#define SLIPFEM_ERROR_H

typedef enum {
  SF_OK = 0,
  SF_FAILED = 1,    /* the analysis did not converge */
  SF_BAD_INPUT = 2, /* the case, or a file that it names, is wrong */
  SF_SYSTEM = 3     /* out of memory or disk, or another refusal by the system */
} sf_status;

/* `file` may be NULL and `line` 0 where they are not known. */
typedef struct {
  const char *file;
  int line;
} sf_place;

#define SF_NOWHERE ((sf_place){0, 0})

typedef struct {
  sf_status status;
  char message[2048]; /* "file:line: what is wrong; what would be right" */
} sf_error;

void sf_error_set(sf_error *error, sf_status status, sf_place place, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

/* Fills `error` and returns `status` from the calling function. */
#define SF_RAISE(error, status, place, ...) return (sf_error_set(error, status, place, __VA_ARGS__), status)

/* Returns from the calling function if `call` fails. */
#define SF_TRY(call)                                                                                         \
  do {                                                                                                       \
    const sf_status sf_try_status = (call);                                                                  \
    if (sf_try_status != SF_OK) return sf_try_status;                                                        \
  } while (0)

#endif
