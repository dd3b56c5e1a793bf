/* Reading the values of DAMASK's files, and writing the lines of a case. */
#ifndef SF_INPUT_DAMASK_DRAFT_H
#define SF_INPUT_DAMASK_DRAFT_H

#include "input/damask/import.h"

#define SF_MPA_PER_PA 1e-6
#define SF_REJECT(draft, node, ...) SF_RAISE((draft)->error, SF_BAD_INPUT, (node)->place, __VA_ARGS__)

/* Starts a line, which is made from `origin` or NULL. Neither function may be given a line end. */
void sf_draft_line(sf_draft *draft, const sf_node *origin, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void sf_draft_add(sf_draft *draft, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* As a YAML scalar, which is safe in a comment too. */
void sf_draft_text(sf_draft *draft, const char *text);
/* One number if all are the same and `may_merge`, or else a list. */
void sf_draft_numbers(sf_draft *draft, const double values[], int count, bool may_merge);

/* A key of one of DAMASK's mappings. A list of them ends with a NULL name. */
typedef struct {
  const char *name;
  const char *lacking; /* what it asks for that slipfem lacks; NULL if it is carried over or has no bearing */
} sf_damask_key;

/* Beside the mechanical one. */
#define SF_DAMASK_FIELDS                                                                                     \
  {.name = "thermal"}, {"damage", "damage"}, {"chemical", "diffusion"}, {                                    \
    "electrical", "electric field"                                                                           \
  }

enum { SF_DAMASK_HIGHEST_POWER = 4 };

/* The power of T − T_ref in a key such as "C_11,T^2", or 0. */
int sf_damask_power_of(const char *key);

/* Refuses a key that is lacking, or is unknown and not one that `is_also` accepts, unless that is NULL.
 * DAMASK allows `references` and `output` anywhere, and terms in T beside a `T_ref`. */
sf_status sf_damask_check_keys(sf_draft *draft, const sf_node *mapping, const sf_damask_key keys[],
                               bool (*is_also)(const char *key));
/* Refuses a mapping without the key, or with another kind of value there. */
sf_status sf_damask_find(sf_draft *draft, const sf_node *mapping, const char *key, sf_node_kind kind,
                         const sf_node **found);
/* `key` is for the message. */
sf_status sf_damask_number(sf_draft *draft, const sf_node *node, const char *key, double *value);
/* Leaves `value` as it is where the key is absent, unless that is NaN: the key is then required. */
sf_status sf_damask_value(sf_draft *draft, const sf_node *mapping, const char *key, double *value);
sf_status sf_damask_count(sf_draft *draft, const sf_node *node, const char *key, int least, int *count);

#endif
