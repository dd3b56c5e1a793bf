/* Neper's raster tessellations, formats 2.0 to 2.2. Format 2.0 names the form of all data in its head, and
 * later ones name it in each section. */
#include <math.h>

#include "input/mesh/voxels/arrays.h"
#include "input/neper/descriptor.h"
#include "text/phrase.h"
#include "text/reading.h"

/* From here on the default convention is called passive, and the hexagonal axes are slipfem's. */
static const double renaming_version = 2.2;

typedef struct {
  sf_voxels *voxels;
  sf_span rest, form; /* Neper does not repeat the last form before the *file of orientations */
  bool has_one_form;
  sf_place place;
  double version;
  int dimension, cell_count;
  double *numbers, *groups; /* NULL, or of each cell */
  bool *defined;            /* NULL, or whether each voxel has an orientation */
} parser;

#define REFUSE(p, ...) SF_RAISE((p)->voxels->error, SF_BAD_INPUT, (p)->place, __VA_ARGS__)

static sf_span next_word(parser *p) {
  return sf_next_word(&p->rest, &p->place.line);
}

static sf_span peek(sf_span rest) {
  return sf_span_word(&rest);
}

static sf_sink sink_of(const parser *p, const char *name, sf_status (*put)(sf_sink *, double), void *target) {
  return (sf_sink){.put = put, .target = target, .name = name, .place = p->place, .error = p->voxels->error};
}

static sf_status read_text(parser *p, size_t count, sf_sink sink) {
  SF_TRY(sf_sink_text(&p->rest, count, &sink));
  p->place = sink.place;
  return SF_OK;
}

static sf_status read_numbers(parser *p, const char *name, int count, double values[]) {
  return read_text(p, (size_t)count, sink_of(p, name, sf_put_double, values));
}

/* The width whose values end where the next section starts, or else at the end of their own file. */
static const sf_number_type *fitting_type(sf_span data, size_t count, const sf_number_type types[],
                                          bool is_apart) {
  for (; types->width; types++) {
    if (count * types->width > sf_span_length(data)) continue;
    const sf_span next = peek((sf_span){data.start + count * types->width, data.end});
    if (is_apart ? next.start == next.end : sf_span_length(next) > 2 && strncmp(next.start, "**", 2) == 0)
      return types;
  }
  return NULL;
}

static sf_status open_apart(parser *p, bool is_text, sf_span *data, sf_place *place) {
  const sf_mesh_source *source = p->voxels->source;
  next_word(p);
  const sf_span name = next_word(p);
  const char *slash = strrchr(source->path, '/');
  const int folder = slash && *name.start != '/' ? (int)(slash + 1 - source->path) : 0;
  const char *path =
      sf_format(source->scratch, "%.*s%.*s", folder, source->path, (int)sf_span_length(name), name.start);
  char *bytes = NULL;
  size_t size = 0;
  if (!path) SF_OUT_OF_MEMORY(p->voxels->error);
  SF_TRY(sf_read_bytes(source->scratch, path, p->place, &bytes, &size, p->voxels->error));
  *data = (sf_span){bytes, bytes + size};
  *place = (sf_place){path, is_text};
  return SF_OK;
}

/* The form's width is that of the cells' numbers even where the values are others, so `types` lists what they
 * may be. If it is NULL, they are those numbers. */
static sf_status read_values(parser *p, size_t count, const sf_number_type *types, sf_sink sink) {
  static const char *const forms[] = {"ascii",    "binary8",      "binary16", "binary16_big",
                                      "binary32", "binary32_big", "binary",   NULL};
  if (!p->has_one_form && !sf_span_is(peek(p->rest), "*file")) p->form = next_word(p);
  const sf_span form = p->form;
  size_t k = 0;
  while (forms[k] && !sf_span_is(form, forms[k])) k++;
  if (!forms[k])
    REFUSE(p, "'%.*s' is no form of data; expected ascii, binary8, binary16 or binary32",
           SF_SPAN_SHOWN(form));
  const sf_number_type stated[] = {{"", (size_t)1 << k / 2 % 3, SF_UNSIGNED}, {0}};
  const bool is_apart = sf_span_is(peek(p->rest), "*file");
  sf_span apart = {0}, *data = is_apart ? &apart : &p->rest;
  sink.place = p->place;
  if (is_apart) SF_TRY(open_apart(p, k == 0, &apart, &sink.place));
  if (k == 0 && !is_apart) return read_text(p, count, sink);
  if (k == 0) {
    SF_TRY(sf_sink_text(data, count, &sink));
    if (sf_span_length(peek(apart))) REFUSE(p, "this file has more than the %zu values of the raster", count);
    return SF_OK;
  }
  if (!is_apart) sf_span_until(data, '\n'), p->place.line++;
  const sf_number_type *type = fitting_type(*data, count, types ? types : stated, is_apart);
  if (!type)
    REFUSE(p, "'%s' does not hold %zu binary values, so the file is cut short or damaged", sink.name, count);
  SF_TRY(sf_sink_binary(data->start, type, strstr(forms[k], "big") != NULL, count, &sink));
  for (const char *end = data->start + count * type->width; !is_apart && data->start < end;)
    p->place.line += *data->start++ == '\n';
  return SF_OK;
}

typedef struct {
  parser *in;
  const sf_neper_descriptor *form;
  bool is_inverse, of_cells;
  double values[9];
} orienter;

/* A voxel without a rotation is taken as unindexed, since Neper allows anything there. */
static sf_status put_orientation(sf_sink *sink, double value) {
  orienter *self = sink->target;
  sf_voxels *voxels = self->in->voxels;
  const size_t count = (size_t)self->form->count, index = sink->done / count;
  self->values[sink->done % count] = value;
  if ((sink->done + 1) % count) return SF_OK;
  sf_matrix R;
  if (!self->form->convert(self->values, &R) || !isfinite(sf_norm(R))) {
    if (!self->of_cells) return SF_OK;
    SF_RAISE(sink->error, SF_BAD_INPUT, sink->place,
             "orientation %zu is no rotation; check that its numbers are those of '%s'", index + 1,
             self->form->name);
  }
  if (self->is_inverse) R = sf_transpose(R);
  if (self->of_cells) {
    SF_APPEND(voxels->source->scratch, voxels->listed,
              ((sf_grain){.number = (int)index + 1, .orientation = R}), sink->error);
    return SF_OK;
  }
  sf_bunge angles;
  sf_rotation_to_bunge(R, angles.degrees);
  return sf_voxels_orient(voxels, index, angles);
}

static sf_status read_orientations(parser *p, bool of_cells) {
  static const sf_number_type reals[] = {{"", 8, SF_REAL}, {"", 4, SF_REAL}, {0}};
  sf_voxels *voxels = p->voxels;
  if (of_cells ? voxels->listed.count > 0 : voxels->orientations != NULL)
    REFUSE(p, "these orientations come a second time; keep one list");
  sf_span convention = next_word(p);
  const sf_span word = convention;
  orienter self = {
      .in = p, .form = sf_neper_find_descriptor(sf_span_until(&convention, ':')), .of_cells = of_cells};
  const bool is_active = sf_span_is(convention, "active"), is_passive = sf_span_is(convention, "passive");
  if (!self.form || (sf_span_length(convention) && !is_active && !is_passive))
    REFUSE(p, "'%.*s' is no orientation descriptor, such as rodrigues:passive", SF_SPAN_SHOWN(word));
  self.is_inverse = p->version >= renaming_version ? is_active : is_passive;
  const size_t count = (size_t)self.form->count, total = sf_voxel_count(voxels->count);
  if (of_cells)
    return read_text(p, count * (size_t)p->cell_count, sink_of(p, "*ori", put_orientation, &self));
  SF_NEW(voxels->source->scratch, voxels->orientations, total, voxels->error);
  return read_values(p, count * total, reals, sink_of(p, "**oridata", put_orientation, &self));
}

static sf_status read_cell_numbers(parser *p, const char *name, double most, double **values) {
  SF_NEW(p->voxels->source->scratch, *values, p->cell_count, p->voxels->error);
  SF_TRY(read_numbers(p, name, p->cell_count, *values));
  for (int c = 0; c < p->cell_count; c++)
    if (!sf_is_grain_number((*values)[c]) || (*values)[c] > most)
      REFUSE(p, "value %d of '%s' is %g; it must be a whole number up to %.0f", c + 1, name, (*values)[c],
             most);
  return SF_OK;
}

static sf_status read_cell_count(parser *p) {
  double count = 0;
  if (p->cell_count) REFUSE(p, "'**cell' comes a second time; keep one");
  if (*peek(p->rest).start != '*') SF_TRY(read_numbers(p, "**cell", 1, &count));
  if (!sf_is_grain_number(count) || count > SF_MOST_MESH_ELEMENTS)
    REFUSE(p, "there are %g cells; there may be up to %d", count, SF_MOST_MESH_ELEMENTS);
  p->cell_count = (int)count;
  return SF_OK;
}

/* Neper writes triclinic unless it is told a symmetry, so that says nothing. */
static void read_symmetry(parser *p) {
  const sf_span word = next_word(p);
  const char *system = sf_span_is(word, "cubic") || sf_span_is(word, "m-3m")        ? "cubic"
                       : sf_span_is(word, "hexagonal") || sf_span_is(word, "6/mmm") ? "hexagonal"
                                                                                    : NULL;
  for (int phase = 0; phase <= SF_EBSD_MAX_PHASE; phase++)
    p->voxels->kinds[phase] =
        (sf_file_phase){.place = p->place, .label = "the symmetry in *crysym", .system = system};
}

/* Before any memory is taken for the voxels. A *file comes within three words. */
static sf_status check_room(const parser *p) {
  sf_span rest = p->rest;
  for (int k = 0; k < 3; k++)
    if (sf_span_is(sf_span_word(&rest), "*file")) return SF_OK;
  if (sf_span_length(p->rest) >= sf_voxel_count(p->voxels->count)) return SF_OK;
  REFUSE(p, "the file has no room for %zu voxels, so it is cut short or damaged",
         sf_voxel_count(p->voxels->count));
}

static sf_status put_flag(sf_sink *sink, double value) {
  ((bool *)sink->target)[sink->done] = value != 0;
  return SF_OK;
}

static sf_status read_field(parser *p, sf_span key) {
  static const sf_number_type flags[] = {
      {"", 1, SF_UNSIGNED}, {"", 2, SF_UNSIGNED}, {"", 4, SF_UNSIGNED}, {0}};
  sf_voxels *voxels = p->voxels;
  const size_t total = sf_voxel_count(voxels->count);
  if (sf_span_is(key, "**data") || sf_span_is(key, "**oridata") || sf_span_is(key, "**oridef"))
    SF_TRY(check_room(p));
  if (sf_span_is(key, "*origin")) return read_numbers(p, "*origin", p->dimension, voxels->corner);
  if (sf_span_is(key, "**cell")) return read_cell_count(p);
  if (sf_span_is(key, "*id") && p->cell_count) return read_cell_numbers(p, "*id", 1e9, &p->numbers);
  if (sf_span_is(key, "*group") && p->cell_count)
    return read_cell_numbers(p, "*group", SF_EBSD_MAX_PHASE, &p->groups);
  if (sf_span_is(key, "*ori")) return read_orientations(p, true);
  if (sf_span_is(key, "**oridata")) return read_orientations(p, false);
  if (sf_span_is(key, "**data") && !voxels->grains) {
    SF_TRY(sf_voxels_add_grains(voxels));
    return read_values(p, total, NULL, sf_grain_sink(voxels, "**data"));
  }
  if (sf_span_is(key, "**oridef") && !p->defined) {
    SF_NEW(voxels->source->scratch, p->defined, total, voxels->error);
    return read_values(p, total, flags, sink_of(p, "**oridef", put_flag, p->defined));
  }
  if (key.start == key.end) REFUSE(p, "the file ends before '***end', so it is cut short");
  if (*key.start != '*' || key.start[1] == '*')
    REFUSE(p, "'%.*s' is not expected here; check the count of the values before it", SF_SPAN_SHOWN(key));
  if (sf_span_is(key, "*crysym")) read_symmetry(p);
  if (sf_span_is(key, "*orispread"))
    SF_TRY(sf_voxels_notice(voxels, "the cells' '*orispread' is not applied"));
  /* Seeds, volumes and the like follow from the raster. */
  while (sf_span_length(peek(p->rest)) && *peek(p->rest).start != '*') next_word(p);
  return SF_OK;
}

static sf_status read_head(parser *p) {
  if (!sf_span_is(next_word(p), "***tesr") || !sf_span_is(next_word(p), "**format"))
    REFUSE(p, "the file does not start with '***tesr' and '**format'; write it with Neper");
  SF_TRY(read_numbers(p, "**format", 1, &p->version));
  if (!(p->version >= 2 && p->version < 3)) REFUSE(p, "the format is %g; it must be 2.0 to 2.2", p->version);
  p->has_one_form = *peek(p->rest).start != '*';
  p->form = p->has_one_form ? next_word(p) : (sf_span){p->rest.start, p->rest.start};
  if (!sf_span_is(next_word(p), "**general")) REFUSE(p, "'**general' must follow the format");
  p->voxels->place = p->place;
  double dimension = 0, count[3] = {1, 1, 1}, spacing[3] = {0};
  SF_TRY(read_numbers(p, "**general", 1, &dimension));
  if (dimension != 1 && dimension != 2 && dimension != 3)
    REFUSE(p, "the dimension is %g; it must be 1 to 3", dimension);
  p->dimension = (int)dimension;
  SF_TRY(read_numbers(p, "**general", p->dimension, count));
  SF_TRY(read_numbers(p, "**general", p->dimension, spacing));
  sf_voxels_set_spacing(p->voxels, spacing, (const bool[]){false, dimension < 2, dimension < 3});
  return sf_voxels_set_counts(p->voxels, count);
}

/* The data count the cells from 1, whatever their numbers, and have 0 for a void. */
static sf_status number_cells(const parser *p) {
  sf_voxels *voxels = p->voxels;
  for (size_t v = 0; v < sf_voxel_count(voxels->count); v++) {
    const int cell = voxels->grains[v] - 1;
    if (cell >= p->cell_count && (p->numbers || p->groups))
      SF_VOXELS_REFUSE(voxels, "voxel %zu is in cell %d, but '**cell' has only %d", v + 1, cell + 1,
                       p->cell_count);
    if (cell >= 0 && p->groups && voxels->phases) voxels->phases[v] = (unsigned char)p->groups[cell];
    voxels->grains[v] = cell < 0 ? SF_NO_GRAIN : p->numbers ? (int)p->numbers[cell] : cell + 1;
  }
  for (int c = 0; p->numbers && c < voxels->listed.count; c++)
    voxels->listed.items[c].number = (int)p->numbers[c];
  return SF_OK;
}

static sf_status read_tesr(const sf_mesh_source *source, sf_mesh_builder *builder, sf_error *error) {
  sf_voxels voxels = {.source = source, .builder = builder, .error = error};
  parser p = {
      .voxels = &voxels, .rest = {source->bytes, source->bytes + source->size}, .place = {source->path, 1}};
  SF_TRY(read_head(&p));
  for (sf_span key = next_word(&p); !sf_span_is(key, "***end"); key = next_word(&p))
    SF_TRY(read_field(&p, key));
  if (!voxels.grains && !voxels.orientations) REFUSE(&p, "the file has neither '**data' nor '**oridata'");
  const size_t total = sf_voxel_count(voxels.count);
  const char *system = voxels.kinds[1].system;
  if (p.groups || system) {
    SF_NEW(source->scratch, voxels.phases, total, error);
    memset(voxels.phases, 1, total);
  }
  if (voxels.grains) SF_TRY(number_cells(&p));
  for (size_t v = 0; p.defined && voxels.orientations && v < total; v++)
    if (!p.defined[v]) voxels.orientations[v] = 0;
  if (system && strcmp(system, "hexagonal") == 0 && p.version < renaming_version)
    SF_TRY(sf_voxels_notice(
        &voxels, "this format predates Neper 4.10, which changed the hexagonal axes; its "
                 "orientations are read with x along [2 -1 -1 0], and may be 30 degrees off about c"));
  return sf_voxels_finish(&voxels);
}

const sf_mesh_reader sf_tesr_reader = {
    ".tesr", "a raster tessellation from Neper", SF_AS_EITHER, read_tesr, NULL, true};
