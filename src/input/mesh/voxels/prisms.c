/* The grain numbers of PRISMS-Plasticity: lines of comment, then a row along z for each x and y, with y
 * running fastest. */
#include <math.h>

#include "input/mesh/voxels/arrays.h"

typedef struct {
  sf_span data;
  double stated[3], rows, columns;
} table;

/* Such as "**3D Volume has dimensions [20 x 20 x 22] voxels". */
static void read_stated(sf_span line, double stated[3]) {
  sf_span_until(&line, '[');
  sf_span inside = sf_span_until(&line, ']');
  double counts[3];
  for (int i = 0; i < 3; i++) {
    sf_span part = sf_span_until(&inside, 'x');
    if (!sf_span_number(sf_span_word(&part), false, &counts[i])) return;
  }
  memcpy(stated, counts, sizeof counts);
}

static sf_status measure(sf_voxels *voxels, table *found) {
  sf_span rest = {voxels->source->bytes, voxels->source->bytes + voxels->source->size};
  for (sf_place place = voxels->place; rest.start < rest.end; place.line++) {
    const sf_span line = sf_span_until(&rest, '\n');
    sf_span words = line;
    if (!found->rows && !sf_span_number(sf_span_word(&words), false, &(double){0})) {
      read_stated(line, found->stated);
      continue;
    }
    int count = 0;
    for (words = line; sf_span_length(sf_span_word(&words));) count++;
    if (!found->rows)
      found->data = (sf_span){line.start, rest.end}, found->columns = count, voxels->place = place;
    if (count && count != found->columns)
      SF_RAISE(voxels->error, SF_BAD_INPUT, place,
               "the row has %d grain numbers instead of %.0f, so the file is cut short or damaged", count,
               found->columns);
    found->rows += count > 0;
  }
  if (!found->rows)
    SF_VOXELS_REFUSE(voxels, "the file has no rows of grain numbers, as PRISMS-Plasticity's have");
  return SF_OK;
}

static sf_status set_counts(sf_voxels *voxels, const table *found) {
  const int *given = voxels->source->options->divisions;
  const double *count = given[0] ? (const double[]){given[0], given[1], given[2]} : found->stated;
  if (count[0] * count[1] == found->rows && count[2] == found->columns)
    return sf_voxels_set_counts(voxels, count);
  if (!count[0])
    SF_VOXELS_REFUSE(
        voxels,
        "the file has %.0f rows of %.0f grain numbers, and no header with its voxels; give "
        "'divisions: [NX, NY, %.0f]' in 'mesh', as in PRISMS's 'Voxels in X direction' and so on",
        found->rows, found->columns, found->columns);
  SF_VOXELS_REFUSE(
      voxels,
      "%s gives %.0f x %.0f x %.0f voxels, but the file has %.0f rows of %.0f; give 'divisions' in "
      "'mesh' with a row along z for each x and y",
      given[0] ? "the case" : "the header", count[0], count[1], count[2], found->rows, found->columns);
}

static sf_status put_transposed(sf_sink *sink, double value) {
  sf_sink *grains = sink->target;
  const int *count = grains->count, row = (int)sink->done / count[2];
  const int voxel = row / count[1] + count[0] * (row % count[1] + count[1] * ((int)sink->done % count[2]));
  grains->done = (size_t)voxel;
  grains->place = sink->place;
  return sf_sink_put(grains, value);
}

static sf_status read_prisms(const sf_mesh_source *source, sf_mesh_builder *builder, sf_error *error) {
  sf_voxels voxels = {.source = source, .builder = builder, .error = error, .place = {source->path, 1}};
  table found = {0};
  SF_TRY(measure(&voxels, &found));
  SF_TRY(set_counts(&voxels, &found));
  const double *size = source->options->size;
  for (int i = 0; i < 3; i++) voxels.edges.m[i][i] = size[i] > 0 ? size[i] / voxels.count[i] : 1;
  if (size[0] == 0)
    SF_TRY(sf_voxels_notice(&voxels,
                            "the file gives no lengths, so the voxels are unit cubes; 'size' in 'mesh' "
                            "sets those of the whole"));
  SF_TRY(sf_voxels_add_grains(&voxels));
  sf_sink grains = sf_grain_sink(&voxels, "the grains"), rows = grains;
  rows.put = put_transposed, rows.target = &grains;
  SF_TRY(sf_sink_text(&found.data, sf_voxel_count(voxels.count), &rows));
  return sf_voxels_finish(&voxels);
}

const sf_mesh_reader sf_prisms_reader = {
    ".txt", "the grain numbers of PRISMS-Plasticity", SF_AS_TEXT, read_prisms, NULL, true};
