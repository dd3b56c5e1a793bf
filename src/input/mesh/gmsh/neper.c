/* The sets that Neper adds to a .msh file. Its sections are text in a binary file too. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "input/mesh/builder.h"
#include "input/mesh/gmsh/file.h"
#include "text/phrase.h"
#include "text/scan.h"

sf_status sf_neper_read_version(sf_msh_file *file) {
  sf_msh_word word;
  long major = 0, minor = 0;
  SF_TRY(sf_msh_read_word(&file->in, &word));
  const char *at = word.text;
  if (!sf_scan_integer(&at, &major) || *at++ != '.' || !sf_scan_integer(&at, &minor) || major < 1 ||
      major > 99 || minor < 0 || minor > 99)
    SF_MSH_REFUSE(&file->in, "'%s' is no mesh version; expected one such as 2.3", word.text);
  file->neper_version = (int)(100 * major + minor);
  return SF_OK;
}

/* Neper writes triclinic unless it is told a symmetry, so that says nothing. */
sf_status sf_neper_read_symmetry(sf_msh_file *file) {
  static const char *const systems[][2] = {
      {"cubic", "cubic"}, {"m-3m", "cubic"}, {"hexagonal", "hexagonal"}, {"6/mmm", "hexagonal"}, {0}};
  sf_msh_word word = {""};
  if (sf_msh_peek(&file->in) != '$') SF_TRY(sf_msh_read_word(&file->in, &word));
  file->phase.place = sf_msh_place(&file->in);
  for (int k = 0; systems[k][0]; k++)
    if (strcmp(word.text, systems[k][0]) == 0) file->phase.system = systems[k][1];
  return sf_msh_skip_section(&file->in);
}

static sf_status read_node(sf_msh_file *file, int set) {
  long number;
  SF_TRY(sf_msh_read_size(&file->in, &number));
  return sf_builder_add_member(file->builder, SF_NODE_SET, set, 0, number, sf_msh_place(&file->in),
                               file->in.error);
}

/* A face is an element and then its nodes, to the end of the line. */
static sf_status read_face(sf_msh_file *file, int set) {
  long element;
  SF_TRY(sf_msh_read_size(&file->in, &element));
  do {
    SF_TRY(read_node(file, set));
  } while (!sf_msh_at_line_end(&file->in));
  return SF_OK;
}

/* Neper's count of sets includes those that it was asked for and did not find. */
static sf_status read_sets(sf_msh_file *file, sf_status (*read_member)(sf_msh_file *, int)) {
  sf_msh_stream *in = &file->in;
  long set_count, count;
  SF_TRY(sf_msh_read_size(in, &set_count));
  for (long s = 0; s < set_count && sf_msh_peek(in) != '$'; s++) {
    sf_msh_word name;
    int set;
    SF_TRY(sf_msh_read_word(in, &name));
    SF_TRY(sf_builder_set(file->builder, SF_NODE_SET, name.text, &set, in->error));
    SF_TRY(sf_msh_read_size(in, &count));
    for (long k = 0; k < count; k++) SF_TRY(read_member(file, set));
  }
  return SF_OK;
}

sf_status sf_neper_read_node_sets(sf_msh_file *file) {
  return read_sets(file, read_node);
}

sf_status sf_neper_read_face_sets(sf_msh_file *file) {
  return read_sets(file, read_face);
}

/* Two nodes, and how many periods the first is from the second along each axis. The first pair to span an
 * axis gives its period. */
static sf_status read_pair(sf_msh_file *file, const sf_index *nodes, bool *fits) {
  double *periods = file->builder->periods, gap[3] = {0};
  for (int sign = 1; sign >= -1; sign -= 2) {
    long number;
    SF_TRY(sf_msh_read_size(&file->in, &number));
    const int node = sf_index_find(nodes, (uint64_t)number);
    for (int i = 0; i < 3 && node >= 0; i++) gap[i] += sign * file->builder->nodes.items[node].x[i];
    *fits &= node >= 0;
  }
  for (int i = 0; i < 3; i++) {
    int shift = 0;
    if (!sf_msh_at_line_end(&file->in)) SF_TRY(sf_msh_read_int(&file->in, &shift));
    if (shift && periods[i] == 0) periods[i] = fabs(gap[i] / shift);
    *fits &= fabs(fabs(gap[i]) - abs(shift) * periods[i]) <= 1e-6 * sqrt(sf_dot(gap, gap));
  }
  return SF_OK;
}

/* Only the periods are kept. The model finds the pairs again, as it must for other formats. */
sf_status sf_neper_read_periodicity(sf_msh_file *file) {
  sf_mesh_builder *builder = file->builder;
  sf_index nodes;
  bool fits = true;
  long count;
  if (file->has_periodicity) SF_MSH_REFUSE(&file->in, "$Periodicity comes a second time; keep one");
  file->has_periodicity = true;
  SF_TRY(sf_index_create(file->arena, (size_t)builder->nodes.count, &nodes, file->in.error));
  for (int n = 0; n < builder->nodes.count; n++) sf_index_add(&nodes, builder->nodes.items[n].item.key, n);
  SF_TRY(sf_msh_read_size(&file->in, &count));
  for (long k = 0; k < count && fits; k++) SF_TRY(read_pair(file, &nodes, &fits));
  if (fits) return SF_OK;
  memset(builder->periods, 0, sizeof builder->periods);
  SF_TRY(sf_builder_notice(
      builder, sf_msh_place(&file->in),
      "skipped $Periodicity, since these nodes do not lie whole periods apart along the axes",
      file->in.error));
  return sf_msh_skip_section(&file->in);
}

static sf_status read_group_of_elset(sf_msh_file *file) {
  int elset, phase, group;
  sf_phrase name = {""};
  SF_TRY(sf_msh_read_int(&file->in, &elset));
  SF_TRY(sf_msh_read_int(&file->in, &phase));
  SF_TRY(sf_msh_open_group(file, 3, elset, &group));
  sf_phrase_add(&name, "group%d", phase);
  return sf_builder_set(file->builder, SF_ELEMENT_SET, name.text, &file->groups.items[group].phase_set,
                        file->in.error);
}

sf_status sf_neper_read_groups(sf_msh_file *file) {
  sf_msh_word entity;
  long count;
  SF_TRY(sf_msh_read_word(&file->in, &entity));
  if (strcmp(entity.text, "elset") != 0)
    SF_MSH_REFUSE(&file->in, "$Groups has '%s' here; expected elset", entity.text);
  SF_TRY(sf_msh_read_size(&file->in, &count));
  for (long k = 0; k < count; k++) SF_TRY(read_group_of_elset(file));
  return SF_OK;
}
