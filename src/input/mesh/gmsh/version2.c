/* Nodes and elements in format 2.2, where every element carries its own tags. */
#include <string.h>

#include "input/mesh/gmsh/file.h"

static sf_status skip_parameters(sf_msh_stream *in) {
  int dimension;
  SF_TRY(sf_msh_read_dimension(in, &dimension));
  SF_TRY(sf_msh_skip_ints(in, 1));
  return sf_msh_skip_reals(in, dimension == 3 ? 0 : dimension);
}

sf_status sf_msh2_read_nodes(sf_msh_file *file) {
  sf_msh_stream *in = &file->in;
  const bool is_parametric = strcmp(in->section.text, "ParametricNodes") == 0;
  long count, number;
  SF_TRY(sf_msh_read_size(in, &count));
  SF_TRY(sf_msh_begin_data(in));
  for (long n = 0; n < count; n++) {
    double x[3];
    SF_TRY(sf_msh_read_size(in, &number));
    SF_TRY(sf_msh_read_reals(in, 3, x));
    if (is_parametric) SF_TRY(skip_parameters(in));
    SF_TRY(sf_msh_end_line(in));
    SF_TRY(sf_builder_add_node(file->builder, 0, number, x, sf_msh_place(in), in->error));
  }
  return SF_OK;
}

/* The tags are the physical group (0 for none), the entity, and then partitions. */
static sf_status read_tagged(sf_msh_file *file, long number, long tag_count) {
  int physical = 0, entity = 0, group = 0;
  if (tag_count > 0) SF_TRY(sf_msh_read_int(&file->in, &physical));
  if (tag_count > 1) SF_TRY(sf_msh_read_int(&file->in, &entity));
  SF_TRY(sf_msh_skip_ints(&file->in, tag_count - 2));
  if (physical) SF_TRY(sf_msh_open_group(file, file->shape->dimension, physical, &group));
  return sf_msh_read_element(file, number, entity, &group, physical != 0);
}

static sf_status read_line(sf_msh_file *file) {
  long number, tag_count;
  int code;
  SF_TRY(sf_msh_read_size(&file->in, &number));
  SF_TRY(sf_msh_read_int(&file->in, &code));
  SF_TRY(sf_msh_choose_shape(file, code));
  SF_TRY(sf_msh_read_size(&file->in, &tag_count));
  return read_tagged(file, number, tag_count);
}

static sf_status read_block(sf_msh_file *file, long most, long *count) {
  sf_msh_stream *in = &file->in;
  long number, tag_count;
  int code;
  SF_TRY(sf_msh_read_int(in, &code));
  SF_TRY(sf_msh_choose_shape(file, code));
  SF_TRY(sf_msh_read_size(in, count));
  if (*count > most) SF_MSH_REFUSE(in, "a block has %ld elements; $Elements has room for %ld", *count, most);
  SF_TRY(sf_msh_read_size(in, &tag_count));
  for (long e = 0; e < *count; e++) {
    SF_TRY(sf_msh_read_size(in, &number));
    SF_TRY(read_tagged(file, number, tag_count));
  }
  return SF_OK;
}

sf_status sf_msh2_read_elements(sf_msh_file *file) {
  long left;
  file->has_elements = true;
  SF_TRY(sf_msh_read_size(&file->in, &left));
  SF_TRY(sf_msh_begin_data(&file->in));
  for (long count = 1; left > 0; left -= count)
    SF_TRY(file->in.is_raw ? read_block(file, left, &count) : read_line(file));
  return SF_OK;
}
