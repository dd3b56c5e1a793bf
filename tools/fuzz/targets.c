/* A libFuzzer target for each parser. run.sh names one in SLIPFEM_FUZZ_TARGET, and starts it in a scratch
 * folder. */
#include <errno.h>
#include <limits.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "input/case/sections.h"
#include "input/damask/import.h"
#include "input/fit/fit.h"
#include "input/mesh/builder.h"
#include "input/tables/grains.h"
#include "model/microstructure/cell_finder.h"
#include "output/report/csv.h"
#include "output/report/facts.h"
#include "slipfem/analysis.h"
#include "text/reading.h"
#include "tools/fuzz/checkpoint.h"

static char folder[PATH_MAX];
static bool parsing;

static bool is_in_folder(const char *path) {
  char resolved[PATH_MAX];
  const size_t length = strlen(folder);
  return realpath(path, resolved) && strncmp(resolved, folder, length) == 0 && resolved[length] == '/';
}

/* An input may name other files. The linker sends fopen here, so that a parser reads none outside the folder.
 * libFuzzer comes here too, to write the input that has just failed. */
// NOLINTBEGIN: the linker chooses these names
FILE *__real_fopen(const char *path, const char *mode);
FILE *__wrap_fopen(const char *path, const char *mode) {
  if (!parsing || *mode == 'w' || is_in_folder(path)) return __real_fopen(path, mode);
  errno = ENOENT;
  return NULL;
}
// NOLINTEND

static sf_status read_mesh_with(const sf_reader *reader, const sf_node *file,
                                const sf_mesh_options *options) {
  sf_mesh mesh = {0};
  sf_mesh_extras extras;
  const sf_status status = sf_mesh_read_with(file->text, options, SF_NOWHERE, &mesh, &extras, reader->error);
  sf_arena_free(&mesh.arena);
  return status;
}

static sf_status read_mesh(const sf_reader *reader, const sf_node *file) {
  return read_mesh_with(reader, file, &(sf_mesh_options){0});
}

/* As it is, and then cropped, joined and coarsened. */
static sf_status read_voxels(const sf_reader *reader, const sf_node *file) {
  SF_TRY(read_mesh(reader, file));
  const sf_place place = {"case.yaml", 1};
  return read_mesh_with(reader, file,
                        &(sf_mesh_options){.crop_place = place,
                                           .is_cropped = {true},
                                           .crop = {{0.4, 9}},
                                           .join_place = place,
                                           .misorientation = 5,
                                           .least_voxels = 2,
                                           .coarsening = {2, 1, 2},
                                           .symmetry_count = 1,
                                           .symmetries = (const char *[]){"cubic"}});
}

/* A few bytes can ask for millions of elements. A mesh from a file is one of the examples'. */
static bool is_small(const sf_case *input) {
  const int *divisions = input->mesh.divisions;
  double members = 0;
  for (int r = 0; r < input->region_count; r++)
    members += (double)input->regions[r].grain_count + input->regions[r].texture.count;
  const double elements = input->mesh.file ? 0 : (double)divisions[0] * divisions[1] * divisions[2];
  return elements <= 64 && members <= 500 && input->sequence_length <= 1000;
}

static sf_status build_model(const sf_case *input, sf_error *error) {
  sf_model *model = NULL;
  SF_TRY(sf_model_build(input, &model, error));
  (void)sf_analysis_size(model);
  sf_model_destroy(model);
  return SF_OK;
}

static sf_status read_case_with(const char *path, const sf_case_options *options, sf_error *error) {
  sf_case *input = NULL;
  SF_TRY(sf_case_read(path, options, &input, error));
  FILE *copy = tmpfile();
  if (!copy) abort();
  sf_status status = sf_case_write(input, copy, error);
  fclose(copy);
  if (status == SF_OK && is_small(input)) status = build_model(input, error);
  sf_case_destroy(input);
  return status;
}

static sf_status read_case(const sf_reader *reader, const sf_node *file) {
  return read_case_with(file->text, &(sf_case_options){0}, reader->error);
}

/* The model makes the layer, and finds the periods. */
static sf_status read_layer(const sf_reader *reader, const sf_node *file) {
  (void)file;
  return read_case_with("layer.yaml", &(sf_case_options){0}, reader->error);
}

static sf_status read_override(const sf_reader *reader, const sf_node *file) {
  char *text;
  SF_TRY(sf_read_file(reader->arena, file->text, SF_NOWHERE, &text, reader->error));
  const sf_case_options options = {.override_count = 1, .overrides = (const char *const[]){text}};
  return read_case_with("titanium.yaml", &options, reader->error);
}

static sf_status read_fit(const sf_reader *reader, const sf_node *file) {
  sf_fit fit = {0};
  const sf_status status = sf_fit_read(file->text, &(sf_case_options){0}, &fit, reader->error);
  sf_arena_free(&fit.arena);
  return status;
}

/* By name and by number, through every step of trimming. */
static sf_status read_curve(const sf_reader *reader, const sf_node *file) {
  static const char *const columns[][2] = {{"Tensile strain", "Tensile stress"}, {"strain", "3"}, {"1", "2"}};
  sf_status status = SF_BAD_INPUT;
  for (int k = 0; k < 3 && status != SF_OK; k++) {
    sf_node words[] = {{.key = "column", .text = columns[k][0]},
                       {.key = "offset", .text = "auto"},
                       {.key = "column", .text = columns[k][1]}};
    sf_node keys[] = {
        {.kind = SF_NODE_MAPPING, .key = "strain", .count = 2, .children = (sf_node *[]){words, words + 1}},
        {.kind = SF_NODE_MAPPING, .key = "stress", .count = 1, .children = (sf_node *[]){words + 2}},
        {.key = "component", .text = "zz"},
        {.key = "file", .text = file->text}};
    const sf_node curve = {.kind = SF_NODE_MAPPING,
                           .key = "curve",
                           .count = 4,
                           .children = (sf_node *[]){keys, keys + 1, keys + 2, keys + 3}};
    status = sf_read_measured_curve(reader, &curve, &(sf_measured_curve){0});
  }
  return status;
}

#define SOURCE(file)                                                                                         \
  (&(sf_node){.kind = SF_NODE_MAPPING, .count = 1, .children = (sf_node *[]){(sf_node *)(file)}})

static sf_status read_grains(const sf_reader *reader, const sf_node *file) {
  return sf_read_grain_table(reader, SOURCE(file), &(sf_case){0}, &(sf_region_spec){0});
}

static sf_status read_damask(const sf_reader *reader, const sf_node *file) {
  return sf_read_damask_grains(reader, SOURCE(file), &(sf_case){0}, &(sf_region_spec){0});
}

/* A file with load steps is a load, and any other the materials of a grid of two cells. */
static sf_status read_import(const sf_reader *reader, const sf_node *file) {
  sf_draft draft = {.arena = reader->arena, .error = reader->error};
  sf_node *root = NULL;
  SF_TRY(sf_yaml_read(reader->arena, file->text, SF_NOWHERE, &(sf_yaml_file){0}, &root, reader->error));
  if (!root) return SF_OK;
  if (sf_node_find(root, "loadstep")) return sf_import_load(&draft, root);
  return sf_import_materials(&draft, root, file->text, (const int[]){0, 1}, 2);
}

static sf_status read_ori(const sf_reader *reader, const sf_node *file) {
  return sf_read_ori_texture(reader, SOURCE(file), &(sf_case){0}, &(sf_texture){0});
}

static sf_status read_tess(const sf_reader *reader, const sf_node *file) {
  sf_region_spec region = {0};
  sf_cell_finder finder;
  SF_TRY(sf_read_tess(reader, SOURCE(file), &(sf_case){0}, &region));
  SF_TRY(sf_cell_finder_create(reader->arena, region.cells, &finder, reader->error));
  for (int k = 0; k < 8; k++) {
    const double x[3] = {0.2 * k, 0.3, 1 - 0.1 * k};
    if (sf_find_cell(&finder, x) < 0 && sf_find_cell_near(&finder, x) >= region.grain_count) abort();
  }
  return SF_OK;
}

static sf_status read_texture(const sf_reader *reader, const sf_node *file) {
  return sf_read_texture_file(reader, SOURCE(file), &(sf_case){0}, &(sf_texture){0});
}

static sf_status read_results(const sf_reader *reader, const sf_node *file) {
  SF_TRY(sf_csv_read_text(reader->arena, file->text, &(sf_csv){0}, reader->error));
  return sf_csv_read(reader->arena, ".", file->text, &(sf_csv){0}, reader->error);
}

static sf_status read_summary(const sf_reader *reader, const sf_node *file) {
  (void)file;
  return sf_run_facts_read(reader->arena, ".", &(sf_run_facts){0}, reader->error);
}

typedef struct {
  const char *name, *file;
  sf_status (*read)(const sf_reader *reader, const sf_node *file);
} target;

static const target targets[] = {
    {"import", "input.yaml", read_import},
    {"tess", "input.tess", read_tess},
    {"ori", "input.ori", read_ori},
    {"layer", "input.msh", read_layer},
    {"abaqus", "input.inp", read_mesh},
    {"gmsh", "input.msh", read_mesh},
    {"vti", "input.vti", read_voxels},
    {"ang", "input.ang", read_voxels},
    {"ctf", "input.ctf", read_voxels},
    {"vtk", "input.vtk", read_voxels},
    {"tesr", "input.tesr", read_voxels},
    {"prisms", "input.txt", read_voxels},
    {"dream3d", "input.dream3d", read_voxels},
    {"case", "input.yaml", read_case},
    {"override", "input.txt", read_override},
    {"fit", "fit/input.yaml", read_fit},
    {"curve", "input.csv", read_curve},
    {"grains", "input.csv", read_grains},
    {"damask", "input.yaml", read_damask},
    {"texture", "input.tex", read_texture},
    {"results", "input.csv", read_results},
    {"summary", "summary.json", read_summary},
    {"checkpoint", "checkpoint.bin", sf_fuzz_checkpoint},
};

static const target *chosen_target(void) {
  const char *name = getenv("SLIPFEM_FUZZ_TARGET");
  for (size_t k = 0; name && k < sizeof targets / sizeof *targets; k++)
    if (strcmp(name, targets[k].name) == 0) return &targets[k];
  fputs("SLIPFEM_FUZZ_TARGET names no target; see tools/fuzz/run.sh\n", stderr);
  exit(EXIT_FAILURE);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) { // NOLINT: libFuzzer's name
  const target *chosen = chosen_target();
  if (!*folder && !getcwd(folder, sizeof folder)) abort();
  remove(chosen->file); /* some file systems flush a file that is overwritten */
  FILE *file = fopen(chosen->file, "wb");
  if (!file || fwrite(bytes, 1, size, file) != size || fclose(file) != 0) abort();

  sf_arena arena = {0};
  sf_error error = {0};
  const sf_reader reader = {.arena = &arena, .folder = folder, .error = &error};
  parsing = true;
  const sf_status status =
      chosen->read(&reader, &(sf_node){.kind = SF_NODE_SCALAR, .key = "file", .text = chosen->file});
  parsing = false;
  if (status != SF_OK && !*error.message) abort(); /* a refusal must say why */
  sf_arena_free(&arena);
  return 0;
}
