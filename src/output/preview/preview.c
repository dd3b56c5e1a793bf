#include "output/preview/preview.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "analysis/ipf.h"
#include "base/c_locale.h"
#include "input/spec.h"
#include "model/implicit.h"
#include "output/file.h"
#include "output/ownership.h"
#include "output/plot/mosaic.h"
#include "output/preview/parts.h"
#include "text/phrase.h"

enum { PAGE, GRID, IMAGE, KINDS, NAME_SIZE = sizeof((sf_preview_names){0}.page) };

static sf_preview_part *const parts[] = {sf_preview_grains, sf_preview_phases, sf_preview_sizes,
                                         sf_preview_textures, NULL};

static bool is_free(const char *folder, const char *name, bool replacing, const char *mesh_file) {
  char path[SF_PATH_SIZE];
  struct stat about, read;
  sf_error ignored;
  if (sf_path_join(path, folder, name, &ignored) != SF_OK || lstat(path, &about) != 0) return true;
  if (mesh_file && stat(mesh_file, &read) == 0 && read.st_dev == about.st_dev && read.st_ino == about.st_ino)
    return false;
  return replacing && S_ISREG(about.st_mode) && sf_file_is_ours(folder, name);
}

/* The first of preview, preview-2 and so on that harms nothing. A mesh may be a frame that the user has
 * renamed, so it is replaced only beside its page. */
static void choose_names(const char *folder, const char *mesh_file, char names[KINDS][NAME_SIZE]) {
  static const char *const extensions[KINDS] = {"html", "vtu", "vti"};
  for (int copy = 1, free_count = 0; free_count < KINDS; copy++) {
    free_count = 0;
    for (int k = 0; k < KINDS; k++) {
      if (copy == 1)
        (void)snprintf(names[k], NAME_SIZE, "preview.%s", extensions[k]);
      else
        (void)snprintf(names[k], NAME_SIZE, "preview-%d.%s", copy, extensions[k]);
      free_count += is_free(folder, names[k], sf_file_is_ours(folder, names[PAGE]), mesh_file);
    }
  }
}

static sf_status measure(const sf_model *model, sf_arena *arena, sf_preview *preview, sf_error *error) {
  const sf_ipf_key grey = sf_ipf_key_of(NULL);
  sf_ipf_key *keys;
  *preview = (sf_preview){.model = model};
  SF_TRY(sf_measure_microstructure(model, arena, &preview->measured, error));
  SF_NEW(arena, preview->ipf_colours, model->grain_count, error);
  SF_NEW(arena, preview->phases, model->material_count, error);
  SF_NEW(arena, keys, model->material_count, error);
  for (int m = 0; m < model->material_count; m++) {
    keys[m] = sf_ipf_key_of(sf_material_lattice(&model->materials[m]));
    if (preview->measured.phases[m].grain_count > 0) preview->phases[preview->phase_count++] = m;
  }
  /* The last row of an orientation is the sample's z in crystal axes. */
  for (int g = 0; g < model->grain_count; g++)
    sf_ipf_colour(model->grains[g].texture ? &grey : &keys[model->grain_material[g]],
                  model->grains[g].orientation.m[2], preview->ipf_colours[g].channels);
  if (model->grain_count == 1) return SF_OK;
  return sf_mosaic_of_mesh(arena, &model->mesh, model->element_grain, &preview->surface, error);
}

static void introduce(sf_page *page, const sf_model *model, const char *mesh_name) {
  sf_phrase text = {"The case before it runs: "};
  const int elements = model->mesh.element_count;
  if (model->is_point)
    sf_phrase_add(&text, "one material point");
  else
    sf_phrase_add(&text, "%d grain%s in %s mesh of %d element%s, with a volume of %.6g", model->grain_count,
                  model->grain_count == 1 ? "" : "s", sf_is_tied(model) ? "a periodic" : "a", elements,
                  elements == 1 ? "" : "s", model->mesh.volume);
  sf_phrase_add(&text, ". %s holds it for ParaView.", mesh_name);
  sf_page_text(page, text.text);
  for (int n = 0; n < model->notice_count; n++) sf_page_notice(page, model->notices[n]);
}

static sf_status add_parts(sf_page *page, const sf_preview *preview, sf_error *error) {
  sf_status status = SF_OK;
  for (sf_preview_part *const *part = parts; *part && status == SF_OK; part++) {
    sf_arena scratch = {0};
    status = (*part)(page, preview, &scratch, error);
    sf_arena_free(&scratch);
  }
  return status;
}

static sf_status write_files(sf_arena *arena, const char *folder, const sf_model *model, const sf_case *input,
                             int threads, sf_preview_names *chosen, sf_error *error) {
  char names[KINDS][NAME_SIZE];
  const int kind = sf_preview_is_image(model) ? IMAGE : GRID;
  sf_preview preview;
  sf_phrase draft = {""}; /* of its own, since a run or another check may be writing here */
  sf_phrase_add(&draft, ".slipfem-preview-%ld", (long)getpid());
  SF_TRY(sf_folder_make(folder, error));
  choose_names(folder, input->mesh.file, names);
  memcpy(chosen->page, names[PAGE], NAME_SIZE);
  memcpy(chosen->mesh, names[kind], NAME_SIZE);
  SF_TRY(measure(model, arena, &preview, error));
  sf_page page = sf_page_begin(arena, folder, model->title);
  SF_TRY(sf_labels_read(arena, input->root, &page.labels, error));
  preview.surface.view.labels = page.labels;
  introduce(&page, model, chosen->mesh);
  SF_TRY(add_parts(&page, &preview, error));
  /* The older mesh goes first, so that it never stands beside the new page. */
  for (int k = GRID; k <= IMAGE; k++) SF_TRY(sf_file_discard(folder, names[k], error));
  SF_TRY(sf_page_save_preview(&page, draft.text, chosen->page, error));
  return sf_preview_mesh(&preview, arena, folder, draft.text, chosen->mesh, threads, error);
}

sf_status sf_preview_write(const char *folder, sf_model *model, const sf_case *input, int threads,
                           sf_preview_names *names, sf_error *error) {
  SF_USE_C_LOCALE;
  if (model->mesh.box && !sf_preview_is_image(model)) SF_TRY(sf_model_fill(model, error));
  sf_arena arena = {0};
  const sf_status status = write_files(&arena, folder, model, input, threads, names, error);
  sf_arena_free(&arena);
  return status;
}
