/* The orientations in a table of grains or a texture, however its columns spell them. */
#ifndef SF_INPUT_TABLES_ORIENTATIONS_H
#define SF_INPUT_TABLES_ORIENTATIONS_H

#include "input/spec.h"
#include "input/tables/table.h"

typedef enum { SF_BUNGE_ANGLES, SF_RODRIGUES_VECTOR, SF_QUATERNION } sf_notation;

typedef struct {
  sf_notation notation;
  const char *names[5]; /* a quaternion's scalar comes first */
  bool in_radians;      /* by the custom of the program that writes these names */
  bool is_inverse;      /* it gives Rᵀ */
  bool is_zyz;          /* the second turn is about y, as for Roe and Matthies */
  const char *guess;    /* what a notice says was assumed, or NULL */
} sf_spelling;

typedef struct {
  const sf_reader *reader;
  sf_arena *scratch;
  sf_case *input;
  const char *path;
  const sf_node *columns, *angles; /* the case's keys, or NULL */
  sf_decoded decoded;
  sf_headings headings;
  sf_spelling spelling;
  bool has_unit; /* the case or the file settles that of the angles */
  sf_table table;
} sf_orientation_table;

/* `source` is the mapping with `file` and SF_TABLE_KEYS. */
sf_status sf_load_orientation_table(const sf_reader *reader, sf_arena *scratch, const sf_node *source,
                                    sf_case *input, sf_orientation_table *file);
/* Sets the headings and the spelling, or leaves no headings. Without a header, `is_numbered` makes a first
 * column of whole numbers the grain. */
sf_status sf_find_orientation_columns(sf_orientation_table *file, bool is_numbered);
/* For a file that has neither names that are known nor `columns`. Sets headings where the numbers tell. */
sf_status sf_guess_orientation_columns(sf_orientation_table *file, bool is_numbered);
/* The heading that is the earliest of `names`, apart from case, signs, a plural and a unit; or NULL. */
const char *sf_heading_among(const sf_headings *headings, const char *const names[]);
/* Fills the table with the `count` columns of `others`, where those are not NULL, and then the orientation's.
 */
sf_status sf_parse_orientation_table(sf_orientation_table *file, int count, const char *const others[]);
/* From the table's columns that start at `first`, with a notice of what was assumed. They are in `scratch`.
 */
sf_status sf_table_orientations(const sf_orientation_table *file, int first, sf_matrix **orientations);
/* Adds a notice that names the table's unused columns of numbers, if it has any, and ends with `remark`. */
sf_status sf_notice_unused_columns(const sf_orientation_table *file, const char *remark);
sf_status sf_table_notice(const sf_orientation_table *file, int line, const char *text);

/* The columns of a texture's table. */
enum { SF_TEXTURE_WEIGHT, SF_TEXTURE_TIME, SF_TEXTURE_ORIENTATION };

bool sf_is_vpsc_texture(const char *text);
/* Cuts the text up, and fills the table with Bunge's angles and the weight of one `block`, or NULL. */
sf_status sf_read_vpsc_texture(sf_orientation_table *file, const sf_node *block);

#endif
