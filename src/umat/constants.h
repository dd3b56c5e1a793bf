/* Reading PROPS one after the other, as the choices and parameters of a material. */
#ifndef SF_UMAT_CONSTANTS_H
#define SF_UMAT_CONSTANTS_H

#include "umat/props.h"

typedef struct {
  char text[640];
} sf_umat_phrase;

__attribute__((format(printf, 2, 3))) void sf_umat_add(sf_umat_phrase *to, const char *format, ...);

/* The value of a parameter that a constant gave. */
typedef struct {
  bool is_parameter;
  signed char kind, parameter, family;
} sf_constant_use;

typedef struct {
  const double *props;
  int count, next;
  sf_umat_material *result;
  sf_error *error;
  sf_constant_use uses[SF_MAX_PROPS];
} sf_props_reader;

#define SF_REFUSE_PROPS(reader, ...) SF_RAISE((reader)->error, SF_BAD_INPUT, SF_NOWHERE, __VA_ARGS__)

/* The entry of the catalogue that props[place] numbers. `what` is for the message. */
sf_status sf_props_choose(sf_props_reader *reader, int place, sf_kind kind, const char *what);
/* Each decimal digit of props[place] numbers one of `names`, which end with NULL; or each pair, if there are
 * over nine. The indices end with −1, and there are none for 0. */
sf_status sf_props_families(const sf_props_reader *reader, int place, const char *what,
                            const char *const names[], int indices[SF_MAX_FAMILIES + 1]);
/* How many constants the choice of that kind takes; their keys are added to `keys`. */
int sf_props_count(const sf_material *material, sf_kind kind, sf_umat_phrase *keys);
/* They must be there. */
sf_status sf_props_parameters(sf_props_reader *reader, sf_kind kind);
sf_status sf_props_check(const sf_props_reader *reader, int place, const sf_descriptor *owner,
                         const sf_parameter *parameter);

/* blocks.c */
bool sf_props_at_block(const sf_props_reader *reader, int place);
sf_status sf_props_blocks(sf_props_reader *reader);

#endif
