/* VTK's XML image files: vti_xml.c finds the cell arrays, vti_data.c decodes one, and vti.c makes the mesh.
 */
#ifndef SF_INPUT_MESH_VTI_VTI_H
#define SF_INPUT_MESH_VTI_VTI_H

#include "input/mesh/voxel.h"

typedef enum { SF_VTI_ASCII, SF_VTI_BASE64, SF_VTI_RAW } sf_vti_encoding;

typedef struct sf_vti_array {
  struct sf_vti_array *next;
  sf_place place;
  const char *name, *type;
  double components;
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
  sf_vti_array *arrays;
} sf_vti_image;

sf_status sf_vti_parse(const sf_mesh_source *source, sf_vti_image *image, sf_error *error);

/* The array must hold exactly `count` grain numbers. */
sf_status sf_vti_decode(sf_arena *scratch, const sf_vti_image *image, const sf_vti_array *array, size_t count,
                        int grains[], sf_error *error);

#endif
