#include "output/report/texture_shares.h"

#include "output/file.h"
#include "output/tables/texture_files.h"
#include "output/text.h"

typedef enum { COMPONENT, FIBRE, KEARNS, KINDS } share_kind;

enum { MOST_SHARES = SF_MOST_COMPONENTS + 3 * SF_POLE_FIGURES + 1 + 3 };

typedef struct {
  share_kind kind;
  sf_phrase name;
  double value, random, exclusive; /* the last two are NAN where there is none */
} share;

static share fibre_share(const sf_component_set *set, const sf_component_sums *sums, const sf_labels *labels,
                         int family, int axis) {
  const char *letter = set->custom->fibre_names[family][axis];
  share result = {
      FIBRE, {""}, sums->fibres[family][axis] / sums->weight, sf_random_fibre_share(set, family), NAN};
  sf_phrase_add(&result.name, "%s || %.40s", set->custom->directions[family], sf_axis_name(labels, axis));
  if (letter) sf_phrase_add(&result.name, " (%s)", letter);
  return result;
}

static int list_shares(const sf_component_set *set, const sf_component_sums *sums, const sf_labels *labels,
                       share shares[MOST_SHARES]) {
  int count = 0;
  for (int c = 0; c < set->component_count; c++) {
    shares[count] = (share){COMPONENT,
                            {""},
                            sums->near[c] / sums->weight,
                            sf_random_component_share(set, c),
                            sums->nearest[c] / sums->weight};
    sf_phrase_add(&shares[count++].name, "%s", set->custom->components[c].name);
  }
  if (set->custom->has_beta_fibre)
    shares[count++] = (share){FIBRE, {"Copper-S-Brass (β)"}, sums->beta_fibre / sums->weight, NAN, NAN};
  for (int k = 0; k < 3 * SF_POLE_FIGURES; k++)
    shares[count++] = fibre_share(set, sums, labels, k / 3, k % 3);
  for (int i = 0; set->custom->has_kearns_factors && i < 3; i++) {
    shares[count] = (share){KEARNS, {""}, sums->kearns[i] / sums->weight, 1 / 3.0, NAN};
    sf_phrase_add(&shares[count++].name, "%.40s", sf_axis_name(labels, i));
  }
  return count;
}

static const char *cell_of(sf_arena *arena, share_kind kind, double value) {
  if (isnan(value)) return "";
  return kind == KEARNS ? sf_format(arena, "%.3f", value) : sf_format(arena, "%.1f", 100 * value);
}

static sf_status add_table(sf_page *page, share_kind kind, const sf_material_texture *material, int count,
                           const sf_texture_measures *const columns[], const char *const headings[],
                           sf_error *error) {
  static const char *const captions[KINDS] = {"Components, in % of the volume", "Fibres, in % of the volume",
                                              "Kearns factors"};
  const int width = count + 2;
  const char **cells;
  int rows = 0;
  SF_NEW(page->arena, cells, (MOST_SHARES + 1) * width, error);
  cells[0] = kind == KEARNS ? "along" : material->name;
  cells[width - 1] = "random";
  for (int c = 0; c < count; c++) {
    share shares[MOST_SHARES];
    const int share_count = list_shares(&material->components, &columns[c]->sums, &page->labels, shares);
    cells[c + 1] = headings[c];
    rows = 0;
    for (const share *s = shares; s < shares + share_count; s++) {
      if (s->kind != kind) continue;
      const char **row = cells + width * ++rows;
      row[0] = sf_arena_copy_text(page->arena, s->name.text);
      row[c + 1] = cell_of(page->arena, kind, s->value);
      row[width - 1] = cell_of(page->arena, kind, s->random);
      if (!row[0] || !row[c + 1] || !row[width - 1]) SF_OUT_OF_MEMORY(error);
    }
  }
  if (rows > 0) sf_page_table(page, captions[kind], rows + 1, width, cells);
  return SF_OK;
}

sf_status sf_texture_shares_add(sf_page *page, const sf_material_texture *material, int count,
                                const sf_texture_measures *const columns[], const char *const headings[],
                                sf_error *error) {
  for (share_kind kind = 0; kind < KINDS; kind++)
    SF_TRY(add_table(page, kind, material, count, columns, headings, error));
  return SF_OK;
}

static void write_state(FILE *stream, const sf_material_texture *material, int state) {
  static const char *const kinds[KINDS] = {"component", "fibre", "kearns"};
  share shares[MOST_SHARES];
  const int count =
      list_shares(&material->components, &material->measures[state].sums, &(sf_labels){0}, shares);
  for (const share *s = shares; s < shares + count; s++) {
    const double values[] = {s->value, s->random, s->exclusive};
    sf_csv_text(stream, material->name, "");
    fprintf(stream, "," SF_NUMBER_FORMAT ",%s,", material->times[state], kinds[s->kind]);
    sf_csv_text(stream, s->name.text, "");
    for (int k = 0; k < 3; k++) {
      fputc(',', stream);
      if (!isnan(values[k])) fprintf(stream, "%.6g", values[k]);
    }
    fputc('\n', stream);
  }
}

static sf_status write_table(FILE *stream, const void *list, sf_error *error) {
  (void)error;
  fputs("material,time,kind,name,fraction,random,exclusive\n", stream);
  for (const sf_material_texture *material = list; material; material = material->next)
    for (int state = 0; state < 2; state++)
      if (material->measures[state].sums.weight > 0) write_state(stream, material, state);
  return SF_OK;
}

sf_status sf_texture_shares_write(const char *folder, const sf_material_texture *list, sf_error *error) {
  return sf_file_replace_through(".slipfem-components", folder, SF_TEXTURE_COMPONENTS, write_table, list,
                                 error);
}
