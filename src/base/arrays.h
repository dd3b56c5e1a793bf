/* The standard arrays of a frame, which a case may choose among. */
#ifndef SF_BASE_ARRAYS_H
#define SF_BASE_ARRAYS_H

/* Their bits in sf_output_settings.omitted_arrays, and their places in sf_array_names. */
typedef enum {
  SF_ARRAY_DISPLACEMENT,
  SF_ARRAY_REACTION,
  SF_ARRAY_STRESS,
  SF_ARRAY_MISES,
  SF_ARRAY_LOGARITHMIC_STRAIN,
  SF_ARRAY_INFINITESIMAL_STRAIN,
  SF_ARRAY_SLIP,
  SF_ARRAY_RESISTANCE,
  SF_ARRAY_ORIENTATION,
  SF_ARRAY_IPF,
  SF_ARRAY_GRAIN,
  SF_ARRAY_MATERIAL,
  SF_ARRAY_ELEMENT,
  SF_STANDARD_ARRAYS
} sf_standard_array;

/* Ends with NULL. */
extern const char *const sf_array_names[SF_STANDARD_ARRAYS + 1];

#endif
