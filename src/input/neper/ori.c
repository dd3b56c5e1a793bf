/* Lists of orientations (.ori). Neper writes bare numbers, one orientation to a line, and FEPX the section
 * $ElsetOrientations of a mesh. A first line may name the descriptor. */
#include <ctype.h>
#include <math.h>

#include "base/index.h"
#include "base/list.h"
#include "input/neper/neper.h"
#include "input/neper/words.h"
#include "input/tables/grains.h"
#include "input/tables/orientations.h"
#include "text/phrase.h"
#include "text/reading.h"

typedef SF_LIST(sf_seed) seed_list;

/* Other programs' tables and textures may have this ending too. */
static bool is_table(const char *path) {
  sf_arena scratch = {0};
  char *text = NULL;
  bool found = false;
  if (sf_read_file(&scratch, path, SF_NOWHERE, &text, &(sf_error){0}) == SF_OK) {
    found = sf_is_vpsc_texture(text);
    for (const char *at = text; !found && (at = strpbrk(at, "pP")); at++)
      found = strncasecmp(at, "phi1", 4) == 0;
  }
  sf_arena_free(&scratch);
  return found;
}

bool sf_names_ori(const sf_node *source) {
  const char *path = sf_node_find(source, "file")->text, *ending = strrchr(path, '.');
  return ending && strcasecmp(ending, ".ori") == 0 && !sf_table_key(source) && !is_table(path);
}

/* Few Rodrigues vectors have a component beyond 2π, and few sets of Euler angles in degrees have none. */
static sf_status guess_descriptor(sf_words in, const char **name) {
  const sf_place start = in.place;
  int width = 0, rows = 0, large = 0;
  bool fit_angles = true, are_unit = true;
  for (; rows == 0 || (sf_span_length(in.word) && rows < 1000); rows++) {
    double v[10] = {0};
    int count = 0;
    for (const int line = in.place.line;
         count == 0 || (count < 10 && in.place.line == line && sf_span_length(in.word));)
      SF_TRY(sf_words_reals(&in, 1, &v[count++]));
    if (rows == 0) width = count;
    const double largest = fmax(fabs(v[0]), fmax(fabs(v[1]), fabs(v[2])));
    large += largest > 2 * SF_PI;
    fit_angles &= largest <= 360 && v[1] >= 0;
    are_unit &= fabs(sf_dot(v, v) + v[3] * v[3] - 1) < 1e-2;
  }
  if (width != 3 && width != 4 && width != 9)
    SF_RAISE(
        in.error, SF_BAD_INPUT, start,
        "this line is no orientation, which has 3, 4 or 9 numbers; give one to a line, and nothing else");
  *name = width == 9                       ? "rotmat"
          : width == 4                     ? (are_unit ? "quaternion" : "axis-angle")
          : fit_angles && 2 * large > rows ? "euler-bunge"
                                           : "rodrigues";
  return SF_OK;
}

static sf_status read_form(const sf_reader *reader, sf_case *input, sf_words *in, bool is_named,
                           const sf_neper_descriptor **form, bool *is_inverse) {
  const sf_node first = {.place = in->place};
  const char *name = "";
  char convention = 0;
  if (!is_named) {
    SF_TRY(guess_descriptor(*in, &name));
    *form = sf_neper_find_descriptor((sf_span){name, name + strlen(name)});
    return sf_case_notice(reader, input, &first,
                          sf_format(reader->arena,
                                    "the file does not say what its numbers are, so they are read as '%s' in "
                                    "Neper's default convention; a first line such as 'euler-bunge:passive' "
                                    "settles that",
                                    name));
  }
  SF_TRY(sf_words_descriptor(in, form, &convention));
  if (!(*is_inverse = convention == 'a')) return SF_OK;
  return sf_case_notice(reader, input, &first,
                        "'active' is read as Neper means it from 4.10 on, as the inverse of its default; "
                        "change it to 'passive' if the file is older, since it was then the default's name");
}

/* Each line starts with its elset. */
static sf_status read_section(const sf_reader *reader, sf_case *input, sf_words *in, sf_arena *scratch,
                              seed_list *seeds) {
  const sf_neper_descriptor *form = NULL;
  const size_t most = sf_span_length(in->rest) / 8;
  bool is_inverse = false;
  int count = 0;
  sf_index numbers;
  SF_TRY(sf_words_integer(in, "the number of orientations", 1,
                          most < SF_MOST_NEPER_GRAINS ? (int)most : SF_MOST_NEPER_GRAINS, &count));
  SF_TRY(read_form(reader, input, in, true, &form, &is_inverse));
  SF_TRY(sf_index_create(scratch, (size_t)count, &numbers, in->error));
  for (int k = 0; k < count; k++) {
    const sf_place place = in->place;
    sf_seed seed = {0};
    SF_TRY(sf_words_integer(in, "the number of an elset", 0, 1000000000, &seed.grain.number));
    if (sf_index_add(&numbers, (uint64_t)seed.grain.number, k) >= 0)
      SF_RAISE(in->error, SF_BAD_INPUT, place, "orientation %d is given again; keep one", seed.grain.number);
    SF_TRY(sf_words_orientation(in, form, is_inverse, &seed.grain.orientation));
    SF_APPEND(reader->arena, *seeds, seed, in->error);
  }
  if (!sf_words_accept(in, "$EndElsetOrientations") && !sf_words_accept(in, "$EndOrientations"))
    return sf_words_expected(in, "$EndElsetOrientations, as its count is used up");
  return sf_span_length(in->word) ? sf_words_expected(in, "the end of the file") : SF_OK;
}

static sf_status read_list(const sf_reader *reader, const sf_node *file, sf_case *input, sf_arena *scratch,
                           seed_list *seeds) {
  const sf_neper_descriptor *form = NULL;
  bool is_inverse = false;
  sf_words in;
  SF_TRY(sf_words_open(&in, scratch, file->text, file->place, reader->error));
  if (sf_words_accept(&in, "$ElsetOrientations")) return read_section(reader, input, &in, scratch, seeds);
  if (sf_span_length(in.word) == 0) SF_WORDS_REFUSE(&in, "the file has no orientations; give one to a line");
  if (*in.word.start == '$')
    return sf_words_expected(&in, "$ElsetOrientations; other sections belong in the .msh file");
  SF_TRY(read_form(reader, input, &in, isalpha((unsigned char)*in.word.start), &form, &is_inverse));
  do {
    sf_seed seed = {.grain.number = seeds->count + 1};
    if (seeds->count == SF_MOST_NEPER_GRAINS)
      SF_WORDS_REFUSE(&in, "the file has too many orientations; use at most %d", SF_MOST_NEPER_GRAINS);
    SF_TRY(sf_words_orientation(&in, form, is_inverse, &seed.grain.orientation));
    SF_APPEND(reader->arena, *seeds, seed, in.error);
  } while (sf_span_length(in.word));
  return SF_OK;
}

sf_status sf_read_ori_grains(const sf_reader *reader, const sf_node *source, sf_case *input,
                             sf_region_spec *region) {
  sf_arena scratch = {0};
  seed_list seeds = {0};
  const sf_status status = read_list(reader, sf_node_find(source, "file"), input, &scratch, &seeds);
  sf_arena_free(&scratch);
  region->source = SF_NUMBERED_GRAINS;
  region->seeds = seeds.items;
  region->grain_count = seeds.count;
  return status;
}

sf_status sf_read_ori_texture(const sf_reader *reader, const sf_node *source, sf_case *input,
                              sf_texture *texture) {
  sf_region_spec list = {0};
  SF_TRY(sf_read_ori_grains(reader, source, input, &list));
  texture->count = list.grain_count;
  SF_NEW(reader->arena, texture->orientations, texture->count, reader->error);
  SF_NEW(reader->arena, texture->weights, texture->count, reader->error);
  for (int m = 0; m < texture->count; m++) {
    texture->orientations[m] = list.seeds[m].grain.orientation;
    texture->weights[m] = 1.0 / texture->count;
  }
  return SF_OK;
}
