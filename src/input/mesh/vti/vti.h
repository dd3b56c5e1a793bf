/* VTK's XML image files: xml.c finds the cell arrays, data.c decodes one, and vti.c makes the mesh.
 */
#ifndef SF_INPUT_MESH_VTI_VTI_H
#define SF_INPUT_MESH_VTI_VTI_H

#include "input/mesh/voxels/arrays.h"

typedef enum { SF_VTI_ASCII, SF_VTI_BASE64, SF_VTI_RAW } sf_vti_encoding;

typedef struct {
  sf_cell_array head;
  double extent[6]; /* of its piece */
  bool is_appended;
  double offset;
  sf_vti_encoding encoding;
  const char *data, *end;
  int data_line;
} sf_vti_array;

typedef struct {
  sf_place place; /* of ImageData */
  double extent[6], origin[3], spacing[3], direction[9];
  bool is_big_endian;
  size_t header_width;
  const char *compressor; /* "" for none */
  sf_cell_array *arrays;  /* each heads an sf_vti_array */
} sf_vti_image;

sf_status sf_vti_parse(const sf_mesh_source *source, sf_vti_image *image, sf_error *error);

/* The array must hold exactly `count` values. */
sf_status sf_vti_decode(sf_arena *scratch, const sf_vti_image *image, const sf_vti_array *array, size_t count,
                        sf_sink *sink);

#endif
