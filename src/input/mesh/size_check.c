/* The formats that state their size, or have a line for each point. */
#include "input/mesh/mesh_file.h"

#include <math.h>
#include <stdint.h>

#include "input/limits.h"
#include "input/mesh/voxel.h"
#include "text/span.h"

/* A smaller file is within reach of its reader's own checks. */
static const double SMALL_FILE_BYTES = 0x1p24;

static sf_span line_of(const sf_line_stream *in) {
  return (sf_span){in->line, in->line_end};
}

static int read_numbers(sf_span text, int most, double values[]) {
  int count = 0;
  while (count < most && sf_span_number(sf_span_word(&text), false, &values[count])) count++;
  return count;
}

/* From the line after $Nodes or $Elements. Format 4.1 has the number of blocks first. */
static double stated_count(const sf_line_stream *in, bool is_raw) {
  uint64_t raw[2] = {0};
  double numbers[2] = {0};
  if (!is_raw) return numbers[read_numbers(line_of(in), 2, numbers) == 2];
  if (in->end - in->line_end > (long)sizeof raw) memcpy(raw, in->line_end + 1, sizeof raw);
  return (double)raw[1];
}

sf_status sf_gmsh_check_size(sf_line_stream *in, sf_error *error) {
  double format[3] = {0}, counts[2] = {0}; /* version, binary, width; nodes, elements */
  while (in->bytes > SMALL_FILE_BYTES && sf_line_stream_next(in)) {
    if (*in->line != '$') continue;
    sf_span line = line_of(in);
    const sf_span name = sf_span_word(&line);
    const bool is_raw = format[0] >= 4 && format[1] == 1, is_elements = sf_span_is(name, "$Elements");
    if (sf_span_is(name, "$MeshFormat") && sf_line_stream_next(in)) {
      const int32_t one = 1;
      read_numbers(line_of(in), 3, format);
      const bool is_native =
          format[2] == 8 && in->end - in->line_end > 4 && !memcmp(in->line_end + 1, &one, 4);
      if (format[1] != 0 && !is_native) break;
    } else if (is_elements || sf_span_is(name, "$Nodes") || sf_span_is(name, "$ParametricNodes")) {
      if (is_raw || sf_line_stream_next(in)) counts[is_elements] += stated_count(in, is_raw);
      SF_TRY(sf_check_mesh_size(counts[0], counts[1],
                                (sf_place){in->place.file, format[1] ? 0 : in->place.line}, error));
      if (is_elements) break;
    }
  }
  return SF_OK;
}

sf_status sf_vti_check_size(sf_line_stream *in, sf_error *error) {
  if (in->bytes <= SMALL_FILE_BYTES || !sf_line_stream_next(in)) return SF_OK;
  const char *image = strstr(in->line, "<ImageData"), *key = image ? strstr(image, "WholeExtent=\"") : NULL;
  if (!key) return SF_OK;
  sf_span rest = {strchr(key, '"') + 1, in->end};
  double extent[3][2], count[3];
  if (read_numbers(sf_span_until(&rest, '"'), 6, (double *)extent) < 6) return SF_OK;
  for (int i = 0; i < 3; i++) count[i] = fmax(extent[i][1] - extent[i][0], 1);
  return sf_voxels_check_size(count, SF_MOST_BOX_NODES, (sf_place){in->place.file, 0}, error);
}

/* A square has the fewest nodes for its points. The phases of a .ctf file start with a digit too. */
sf_status sf_ebsd_check_size(sf_line_stream *in, sf_error *error) {
  const int most_points = (int)pow(sqrt(SF_MOST_MESH_NODES / 2.0) - 1, 2);
  for (int points = 0; in->bytes > SMALL_FILE_BYTES && sf_line_stream_next(in);)
    if (*in->line >= '0' && *in->line <= '9' && ++points > most_points + SF_EBSD_MAX_PHASE)
      SF_RAISE(error, SF_BAD_INPUT, in->place,
               "the map has over %d points; crop it to at most %d million nodes, about two for "
               "each point, before the export",
               most_points, SF_MOST_MESH_NODES / 1000000);
  return SF_OK;
}
