/* Neper's tessellations (.tess), formats 2.0 to 3.6, after its manual's "File and Directory Formats". The
 * seeds are not used: they do not give the cells of a regularised, multiscale or transformed tessellation. */
#include <limits.h>

#include "base/index.h"
#include "base/list.h"
#include "input/neper/neper.h"
#include "input/neper/words.h"
#include "input/tables/grains.h"

/* Up to this format, Neper's default convention was called active. */
static const double last_old_format = 3.4;

typedef struct {
  sf_words in;
  const sf_reader *reader;
  sf_arena *scratch;
  sf_case *input;
  sf_region_spec *region;
  sf_tessellation *cells;
  double format;
  bool has_orientations;
  int vertex_count;
  SF_LIST(double) coordinates; /* of the vertices, and then of the middles of faces */
  SF_LIST(sf_facet) of_faces, of_cells;
  SF_LIST(int) face_ends; /* 0, and then where each face's facets end */
} parser;

bool sf_names_tess(const sf_node *source) {
  const char *ending = strrchr(sf_node_find(source, "file")->text, '.');
  return ending && strcasecmp(ending, ".tess") == 0;
}

static sf_status expect(parser *p, const char *word) {
  return sf_words_accept(&p->in, word) ? SF_OK : sf_words_expected(&p->in, word);
}

static sf_status notice(const parser *p, sf_place place, const char *text) {
  return sf_case_notice(p->reader, p->input, &(sf_node){.place = place}, text);
}

/* To the next heading with at least so many stars. */
static void skip(parser *p, size_t stars) {
  while (sf_span_length(p->in.word) && strspn(p->in.word.start, "*") < stars) sf_words_advance(&p->in);
}

/* No count can exceed what is left of the file, so a damaged one takes little memory. */
static sf_status read_count(parser *p, const char *what, int least, int *count) {
  const sf_place place = p->in.place;
  SF_TRY(sf_words_integer(&p->in, what, least, SF_MOST_TESS_ITEMS, count));
  if ((size_t)*count <= sf_span_length(p->in.rest) / 2) return SF_OK;
  SF_RAISE(p->in.error, SF_BAD_INPUT, place,
           "%s is %d, more than the rest of the file can hold; check that it is complete", what, *count);
}

static sf_status read_ordinal(parser *p, int index) {
  return sf_words_integer(&p->in, "the next number", index + 1, index + 1, &(int){0});
}

static sf_status read_head(parser *p) {
  SF_TRY(expect(p, "***tess"));
  SF_TRY(expect(p, "**format"));
  if (!sf_span_number(p->in.word, false, &p->format) || p->format < 2 || p->format >= 4)
    return sf_words_expected(&p->in, "a format from 2.0 to 3.6; convert others with neper -T -loadtess");
  sf_words_advance(&p->in);
  SF_TRY(expect(p, "**general"));
  SF_TRY(sf_words_integer(&p->in, "the dimension", 2, 3, &p->cells->dimension));
  skip(p, 2);
  return SF_OK;
}

static sf_status read_numbers(parser *p) {
  sf_index seen;
  SF_TRY(sf_index_create(p->scratch, (size_t)p->cells->count, &seen, p->in.error));
  for (int c = 0; c < p->cells->count; c++) {
    const sf_place place = p->in.place;
    int *number = &p->region->seeds[c].grain.number;
    SF_TRY(sf_words_integer(&p->in, "the id of a cell", 0, 1000000000, number));
    if (sf_index_add(&seen, (uint64_t)*number, c) >= 0)
      SF_RAISE(p->in.error, SF_BAD_INPUT, place, "two cells have the id %d; give each its own", *number);
  }
  return SF_OK;
}

static sf_status read_groups(parser *p) {
  SF_NEW(p->reader->arena, p->cells->groups, p->cells->count, p->in.error);
  for (int c = 0; c < p->cells->count; c++)
    SF_TRY(sf_words_integer(&p->in, "the group of a cell", 0, 1000000000, &p->cells->groups[c]));
  return SF_OK;
}

static sf_status read_orientations(parser *p) {
  const sf_neper_descriptor *form = NULL;
  char convention = 0;
  SF_TRY(sf_words_descriptor(&p->in, &form, &convention));
  const bool is_inverse = convention == (p->format <= last_old_format ? 'p' : 'a');
  for (int c = 0; c < p->cells->count; c++)
    SF_TRY(sf_words_orientation(&p->in, form, is_inverse, &p->region->seeds[c].grain.orientation));
  p->has_orientations = true;
  return SF_OK;
}

/* Neper writes triclinic unless it is told a symmetry, so that says nothing. */
static sf_status read_symmetry(parser *p) {
  const sf_place place = p->in.place;
  const bool is_cubic = sf_words_accept(&p->in, "cubic") || sf_words_accept(&p->in, "m-3m");
  const bool is_hexagonal = sf_words_accept(&p->in, "hexagonal") || sf_words_accept(&p->in, "6/mmm");
  sf_file_phase *phase = NULL;
  skip(p, 1);
  if (!is_cubic && !is_hexagonal) return SF_OK;
  SF_NEW(p->reader->arena, phase, 1, p->in.error);
  SF_NEW(p->reader->arena, p->region->phases, p->cells->count, p->in.error);
  *phase = (sf_file_phase){
      .place = place, .label = "the symmetry in *crysym", .system = is_cubic ? "cubic" : "hexagonal"};
  for (int c = 0; c < p->cells->count; c++) p->region->phases[c] = phase;
  if (is_cubic || p->format > last_old_format) return SF_OK;
  return notice(
      p, place,
      "this format predates Neper 4.10, which changed the hexagonal axes; the orientations are read "
      "with x along a1 = [2 -1 -1 0], and are 30 degrees off about c if they have x along [1 0 -1 0]");
}

static sf_status read_cell_field(parser *p) {
  const sf_place place = p->in.place;
  if (sf_words_accept(&p->in, "*id")) return read_numbers(p);
  if (sf_words_accept(&p->in, "*group")) return read_groups(p);
  if (sf_words_accept(&p->in, "*ori")) return read_orientations(p);
  if (sf_words_accept(&p->in, "*crysym")) return read_symmetry(p);
  if (*p->in.word.start != '*') return sf_words_expected(&p->in, "a heading such as *ori or **vertex");
  if (sf_span_is(p->in.word, "*orispread"))
    SF_TRY(notice(p, place, "*orispread is not used; each grain has one orientation throughout"));
  sf_words_advance(&p->in);
  skip(p, 1);
  return SF_OK;
}

static sf_status read_cells(parser *p) {
  const sf_place place = p->in.place;
  SF_TRY(expect(p, "**cell"));
  SF_TRY(read_count(p, "the number of cells", 1, &p->cells->count));
  if (p->cells->count > SF_MOST_NEPER_GRAINS)
    SF_RAISE(p->in.error, SF_BAD_INPUT, place, "there are too many cells; use at most %d",
             SF_MOST_NEPER_GRAINS);
  SF_NEW(p->reader->arena, p->region->seeds, p->cells->count, p->in.error);
  SF_NEW(p->reader->arena, p->cells->first, p->cells->count + 1, p->in.error);
  for (int c = 0; c < p->cells->count; c++) p->region->seeds[c].grain.number = c + 1;
  while (strncmp(p->in.word.start, "**", 2) != 0) SF_TRY(read_cell_field(p));
  if (p->has_orientations) return SF_OK;
  SF_RAISE(p->in.error, SF_BAD_INPUT, place,
           "the cells have no *ori; give them orientations with neper -T -loadtess and -transform ori");
}

static sf_status add_point(parser *p, const double x[3]) {
  for (int i = 0; i < 3; i++)
    SF_APPEND(p->reader->arena, p->coordinates, i < p->cells->dimension ? x[i] : 0, p->in.error);
  return SF_OK;
}

static sf_status read_vertices(parser *p) {
  SF_TRY(expect(p, "**vertex"));
  SF_TRY(read_count(p, "the number of vertices", 3, &p->vertex_count));
  for (int v = 0; v < p->vertex_count; v++) {
    double x_and_state[4] = {0};
    SF_TRY(read_ordinal(p, v));
    SF_TRY(sf_words_reals(&p->in, 4, x_and_state));
    SF_TRY(add_point(p, x_and_state));
  }
  SF_TRY(expect(p, "**edge"));
  skip(p, 2);
  return SF_OK;
}

/* Regularisation warps a face. Neper then spans it from one of its vertices, or else from a point that the
 * file gives. A flat face may be spanned from any point in its plane, even if it is not convex. */
static sf_status span_face(parser *p, sf_facet facets[], int count) {
  double plane_and_state[5] = {0}, middle[3] = {0};
  int corner = 0;
  SF_TRY(sf_words_reals(&p->in, 5, plane_and_state));
  SF_TRY(sf_words_integer(&p->in, "the face's point", -1, INT_MAX, &corner));
  SF_TRY(sf_words_reals(&p->in, 3, middle));
  int apex = facets[corner > 0 && corner <= count ? corner - 1 : 0].points[0];
  if (plane_and_state[4] > 0 && corner == 0) {
    apex = p->coordinates.count / 3;
    SF_TRY(add_point(p, middle));
  }
  for (int k = 0; k < count; k++) facets[k].points[2] = apex;
  return SF_OK;
}

static sf_status read_face(parser *p, int face) {
  int count = 0, edge_count = 0;
  SF_TRY(read_ordinal(p, face));
  SF_TRY(read_count(p, "the number of a face's vertices", 0, &count));
  const int first = p->of_faces.count;
  for (int k = 0, vertex = 0; k < count; k++) {
    SF_TRY(sf_words_integer(&p->in, "a vertex", 1, p->vertex_count, &vertex));
    SF_APPEND(p->scratch, p->of_faces, ((sf_facet){{vertex - 1}}), p->in.error);
  }
  SF_APPEND(p->scratch, p->face_ends, p->of_faces.count, p->in.error);
  SF_TRY(read_count(p, "the number of a face's edges", 0, &edge_count));
  for (int k = 0; k < edge_count; k++)
    SF_TRY(sf_words_integer(&p->in, "an edge", -INT_MAX, INT_MAX, &(int){0}));
  sf_facet none = {{0}}, *facets = count ? p->of_faces.items + first : &none;
  for (int k = 0; k < count; k++) facets[k].points[1] = facets[(k + 1) % count].points[0];
  return span_face(p, facets, count);
}

static sf_status give_face(parser *p, int face, int cell) {
  for (int k = p->face_ends.items[face]; k < p->face_ends.items[face + 1]; k++) {
    const int *points = p->of_faces.items[k].points;
    if (p->cells->dimension == 3 && (points[2] == points[0] || points[2] == points[1])) continue;
    SF_APPEND(p->reader->arena, p->of_cells, p->of_faces.items[k], p->in.error);
  }
  p->cells->first[cell + 1] = p->of_cells.count;
  return SF_OK;
}

static sf_status check_cell(const parser *p, int cell, sf_place place) {
  if (p->cells->first[cell + 1] - p->cells->first[cell] > p->cells->dimension) return SF_OK;
  SF_RAISE(p->in.error, SF_BAD_INPUT, place, "cell %d has too few sides to enclose anything; check its faces",
           cell + 1);
}

static sf_status read_faces(parser *p) {
  const bool are_cells = p->cells->dimension == 2;
  int count = 0;
  SF_TRY(expect(p, "**face"));
  SF_TRY(are_cells ? sf_words_integer(&p->in, "the number of cells", p->cells->count, p->cells->count, &count)
                   : read_count(p, "the number of faces", 1, &count));
  SF_APPEND(p->scratch, p->face_ends, 0, p->in.error);
  for (int f = 0; f < count; f++) {
    const sf_place place = p->in.place;
    SF_TRY(read_face(p, f));
    if (!are_cells) continue;
    SF_TRY(give_face(p, f, f));
    SF_TRY(check_cell(p, f, place));
  }
  return SF_OK;
}

/* A face has two sides, which also keeps a short file from making many facets. */
static sf_status read_polyhedra(parser *p) {
  const int face_count = p->face_ends.count - 1;
  unsigned char *uses = NULL;
  SF_NEW(p->scratch, uses, face_count, p->in.error);
  SF_TRY(expect(p, "**polyhedron"));
  SF_TRY(sf_words_integer(&p->in, "the number of cells", p->cells->count, p->cells->count, &(int){0}));
  for (int c = 0, count = 0; c < p->cells->count; c++) {
    const sf_place place = p->in.place;
    SF_TRY(read_ordinal(p, c));
    SF_TRY(read_count(p, "the number of a cell's faces", 1, &count));
    for (int k = 0, face = 0; k < count; k++) {
      if (sf_span_length(p->in.word) > 1 && *p->in.word.start == '-') p->in.word.start++;
      SF_TRY(sf_words_integer(&p->in, "a face", 1, face_count, &face));
      if (++uses[face - 1] > 2)
        SF_RAISE(p->in.error, SF_BAD_INPUT, place, "face %d bounds a third cell; it can bound two", face);
      SF_TRY(give_face(p, face - 1, c));
    }
    SF_TRY(check_cell(p, c, place));
  }
  return SF_OK;
}

static sf_status read_periods(parser *p) {
  int is_periodic[3] = {0};
  SF_TRY(expect(p, "*general"));
  for (int i = 0; i < 3; i++)
    SF_TRY(sf_words_integer(&p->in, "whether an axis is periodic", 0, 1, &is_periodic[i]));
  const sf_place place = p->in.place;
  SF_TRY(sf_words_reals(&p->in, 3, p->cells->periods));
  for (int i = 0; i < 3; i++) {
    if (!is_periodic[i] || i >= p->cells->dimension)
      p->cells->periods[i] = 0;
    else if (p->cells->periods[i] < 1e-30)
      SF_RAISE(p->in.error, SF_BAD_INPUT, place, "the period along %c is %g; it must be positive", 'x' + i,
               p->cells->periods[i]);
  }
  return SF_OK;
}

static sf_status read_rest(parser *p) {
  while (!sf_words_accept(&p->in, "***end")) {
    if (strncmp(p->in.word.start, "**", 2) != 0) return sf_words_expected(&p->in, "a heading, or ***end");
    if (sf_words_accept(&p->in, "**periodicity") || sf_words_accept(&p->in, "**periodic"))
      SF_TRY(read_periods(p));
    else
      sf_words_advance(&p->in);
    skip(p, 2);
  }
  return sf_span_length(p->in.word) ? sf_words_expected(&p->in, "nothing after ***end") : SF_OK;
}

static sf_status parse(parser *p, const sf_node *file) {
  SF_TRY(sf_words_open(&p->in, p->scratch, file->text, file->place, p->reader->error));
  SF_NEW(p->reader->arena, p->cells, 1, p->in.error);
  SF_TRY(read_head(p));
  SF_TRY(read_cells(p));
  SF_TRY(read_vertices(p));
  SF_TRY(read_faces(p));
  if (p->cells->dimension == 3) SF_TRY(read_polyhedra(p));
  SF_TRY(read_rest(p));
  p->cells->path = file->text;
  p->cells->points = (double(*)[3])p->coordinates.items;
  p->cells->facets = p->of_cells.items;
  p->region->source = SF_TABLED_GRAINS;
  p->region->grain_count = p->cells->count;
  p->region->cells = p->cells;
  return SF_OK;
}

sf_status sf_read_tess(const sf_reader *reader, const sf_node *source, sf_case *input,
                       sf_region_spec *region) {
  SF_TRY(sf_refuse_table_keys(reader, source));
  sf_arena scratch = {0};
  const sf_status status =
      parse(&(parser){.reader = reader, .scratch = &scratch, .input = input, .region = region},
            sf_node_find(source, "file"));
  sf_arena_free(&scratch);
  return status;
}
