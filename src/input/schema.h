/* What a case may say, as constant tables. Validation walks them, and so can a listing or a JSON Schema. */
#ifndef SF_INPUT_SCHEMA_H
#define SF_INPUT_SCHEMA_H

#include <math.h>

#include "slipfem/isa.h"
#include "text/node.h"

typedef struct {
  sf_arena *arena;
  sf_isa isa;
  const char *folder; /* of the case file, absolute */
  sf_error *error;
  const struct sf_plugins *plugins; /* or NULL */
} sf_reader;

#define SF_REFUSE(reader, node, ...) SF_RAISE((reader)->error, SF_BAD_INPUT, (node)->place, __VA_ARGS__)

typedef enum {
  SF_KEY_NUMBER,
  SF_KEY_INTEGER,
  SF_KEY_TEXT,
  SF_KEY_PATH,    /* made absolute by validation */
  SF_KEY_WORD,    /* one of `words` */
  SF_KEY_LIST,    /* of `item` */
  SF_KEY_MAPPING, /* of `keys` */
  SF_KEY_NAMED    /* a mapping from the user's own names to `item` */
} sf_key_type;

/* All zeros allow any number. */
typedef struct {
  double low, high;
  bool above_low, below_high;
} sf_range;

#define SF_POSITIVE                                                                                          \
  { 0, INFINITY, true, false }
#define SF_COUNTING                                                                                          \
  { 1, 1e9, false, false }

typedef struct sf_key sf_key;

/* What a value may be. */
typedef struct sf_form {
  sf_key_type type;
  sf_range range;
  const char *const *words;       /* ends with NULL */
  const char *(*word)(int index); /* instead of `words`; NULL after the last */
  const struct sf_form *item;
  int length;         /* of a list; 0 for any */
  bool not_empty;     /* a list or named mapping needs an entry */
  const sf_key *keys; /* ends with a NULL name */
  /* Instead of `keys`, where they depend on what the mapping chooses. */
  sf_status (*keys_for)(const sf_reader *reader, const sf_node *mapping, const sf_key **keys);
  const struct sf_form *otherwise; /* another form that the value may take */
} sf_form;

typedef enum {
  SF_OPTIONAL,
  SF_REQUIRED,
  SF_ONE_OF /* the mapping has exactly one of the keys so marked */
} sf_presence;

struct sf_key {
  const char *name;
  const sf_form *form;
  sf_presence presence;
  const char *fallback; /* the default, or NULL; "" for an empty list or mapping */
  const char *help;
};

extern const sf_form sf_number_form, sf_positive_form, sf_count_form, sf_text_form, sf_path_form;
extern const sf_form sf_vector_form, sf_matrix_form, sf_corners_form, sf_truth_form;

bool sf_range_is_open(sf_range range);
/* NULL after the last. */
const char *sf_form_word(const sf_form *form, int index);

/* Gives the keys of a tree that is not yet validated the letter case of their form. */
void sf_respell_keys(const sf_reader *reader, sf_node *node, const sf_form *form);
/* Checks a tree, parses its numbers and words, and adds its defaults. `name` is what messages call it. */
sf_status sf_validate(const sf_reader *reader, sf_node *node, const sf_form *form, const char *name);

#endif
