/* The words and numbers of a .msh file, whose sections may be text or binary. */
#ifndef SF_INPUT_MESH_GMSH_STREAM_H
#define SF_INPUT_MESH_GMSH_STREAM_H

#include "input/mesh/mesh_file.h"

typedef struct {
  char text[256];
} sf_msh_word;

typedef struct {
  const char *path, *begin, *at, *end;
  int line;
  bool is_binary, is_swapped; /* the file; and whether its byte order is not this machine's */
  bool is_raw;                /* the numbers that come next are binary */
  int size_width;             /* in bytes, of binary counts and of the numbers of nodes and elements */
  sf_msh_word section;        /* without its $ */
  sf_error *error;
} sf_msh_stream;

/* A binary file has no line numbers. */
static inline sf_place sf_msh_place(const sf_msh_stream *in) {
  return (sf_place){in->path, in->is_binary ? 0 : in->line};
}

void sf_msh_complain(const sf_msh_stream *in, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Returns from the calling function, with a message that names the line or the byte. */
#define SF_MSH_REFUSE(in, ...) return (sf_msh_complain(in, __VA_ARGS__), SF_BAD_INPUT)

/* Moves to the next character that is no white space, and returns it; EOF at the end. */
int sf_msh_peek(sf_msh_stream *in);
bool sf_msh_at_line_end(sf_msh_stream *in);
/* In text, nothing may be left of the line. */
sf_status sf_msh_end_line(sf_msh_stream *in);
/* In a binary file, the numbers from the next line on are binary. */
sf_status sf_msh_begin_data(sf_msh_stream *in);

sf_status sf_msh_read_word(sf_msh_stream *in, sf_msh_word *word);
/* The rest of the line, without quotes; it may be empty. */
sf_status sf_msh_read_name(sf_msh_stream *in, sf_msh_word *name);
sf_status sf_msh_read_int(sf_msh_stream *in, int *value);
/* A count, or the number of a node or an element. */
sf_status sf_msh_read_size(sf_msh_stream *in, long *value);
sf_status sf_msh_read_reals(sf_msh_stream *in, int count, double values[]);
sf_status sf_msh_skip_reals(sf_msh_stream *in, int count);
sf_status sf_msh_skip_ints(sf_msh_stream *in, long count);

sf_status sf_msh_open_section(sf_msh_stream *in);
/* Moves to the current section's end mark. */
sf_status sf_msh_skip_section(sf_msh_stream *in);
sf_status sf_msh_close_section(sf_msh_stream *in);

#endif
