
#include <math.h>
#include <stdio.h>

#include "cli/display/display.h"
#include "input/limits.h"
#include "model/grid.h"
#include "model/implicit.h"
#include "model/tools.h"
#include "output/tables/slip_systems.h"
#include "slipfem/analysis.h"
#include "text/phrase.h"

enum { GRAINS_SHOWN = 10, SETS_SHOWN = 30, LAST_SETS_SHOWN = 10, LARGEST_INDEX = 20 };

static void print_elements(const sf_mesh *mesh) {
  for (const sf_element_type *const *type = sf_element_types(); *type; type++) {
    int count = 0;
    for (int e = 0; e < mesh->element_count; e++) count += sf_type_of(mesh, e) == *type;
    if (count > 0) printf("  elements    %d %s\n", count, (*type)->name);
  }
}

static void print_steps(const sf_model *model) {
  long increments = 0;
  double duration = 0;
  bool automatic = false;
  for (int s = 0; s < model->step_count; s++) {
    increments += model->steps[s].increments;
    automatic |= model->steps[s].is_automatic;
    duration += model->steps[s].duration;
  }
  printf("  steps       %d, with %s%s to time %g\n", model->step_count, automatic ? "at least " : "",
         sf_count_phrase(increments, "increment").text, duration);
}

static const char *advice(const sf_model *model, int unknowns) {
  if (model->mesh.node_count > SF_MOST_MESH_NODES)
    return "slipfem-mpi on several ranks, which share that memory; `make mpi` builds it";
  if (sf_prefers_fourier(model)) return "slipfem, with the Fourier solver for grids";
  if (model->solver.linear == SF_LINEAR_ITERATIVE)
    return "slipfem-mpi, for 'linear: iterative'; `make mpi` builds it";
  if (unknowns <= SF_ITERATIVE_FROM) return "slipfem; at this size a direct solver is the faster";
  if (model->solver.linear == SF_LINEAR_AUTO)
    return "slipfem-mpi, whose iterative solver is the faster at this size; `make mpi` builds it";
  return "slipfem-mpi with 'linear: iterative', the faster at this size; `make mpi` builds it";
}

static void print_sizes(const sf_model *model) {
  const sf_size size = sf_analysis_size(model);
  puts(model->title);
  if (!model->is_point) printf("  nodes       %d\n", model->mesh.node_count);
  print_elements(&model->mesh);
  printf("  points      %ld\n  unknowns    %d\n  volume      %.8g\n  grains      %d\n", size.points,
         size.unknowns, model->mesh.volume, model->grain_count);
  print_steps(model);
  if (model->materials->temperature > 0)
    printf("  temperature %g K at first\n", model->materials->temperature);
  printf("  memory      about %s\n", sf_memory_phrase(size.bytes).text);
  if (!model->is_point && !sf_prefers_fourier(model))
    printf("              or %s with the iterative solver of slipfem-mpi, on one rank\n",
           sf_memory_phrase(size.iterative_bytes).text);
  printf("  program     %s\n", advice(model, size.unknowns));
}

static void print_families(const sf_material *material, bool of_twins) {
  const sf_slip *slip = of_twins ? &material->twins.variants : &material->slip;
  const sf_unit_cell cell = sf_unit_cell_of(material);
  for (int family = 0, end = 0; family < slip->family_count; family++) {
    const int first = end;
    while (end < slip->count && slip->systems[end].family == family) end++;
    printf("     %sfamily %d: %s, %s, from ", of_twins ? "twin " : "", family + 1,
           slip->family_names[family] ? slip->family_names[family] : "as listed",
           sf_count_phrase(end - first, "system").text);
    sf_write_indices(stdout, slip->systems[first].normal, true, cell);
    sf_write_indices(stdout, slip->systems[first].direction, false, cell);
    if (of_twins) printf(", shear %.4g", material->twins.shears[family]);
    putchar('\n');
  }
}

static void print_materials(const sf_model *model) {
  puts("\nMaterials");
  for (int m = 0; m < model->material_count; m++) {
    const sf_material *material = &model->materials[m];
    int count = 0;
    for (int e = 0; e < model->mesh.element_count; e++) count += sf_material_index(model, e) == m;
    printf("  %d. %s: %s", m + 1, model->material_names[m], material->choices[SF_MODELS].descriptor->name);
    if (sf_material_lattice(material))
      printf(", %s, %s", sf_material_lattice(material)->descriptor.name,
             sf_count_phrase(material->slip.count, "slip system").text);
    printf("; %s\n", sf_count_phrase(count, model->is_point ? "point" : "element").text);
    print_families(material, false);
    print_families(material, true);
  }
}

static sf_phrase options_of(const sf_material *material) {
  sf_phrase text = {""};
  for (sf_kind kind = SF_TWINNING; kind < SF_KIND_COUNT; kind++)
    if (sf_is_option(kind) && kind != SF_TEMPERATURE && material->choices[kind].descriptor)
      sf_phrase_add(&text, "%s%s", *text.text ? ", " : "", material->choices[kind].descriptor->name);
  if (material->table_count > 0)
    sf_phrase_add(&text, "%stables from %g to %g K", *text.text ? ", " : "", material->coldest,
                  material->hottest);
  return text;
}

static void print_options(const sf_model *model) {
  bool has_heading = false;
  for (int m = 0; m < model->material_count; m++) {
    const sf_phrase options = options_of(&model->materials[m]);
    if (!*options.text) continue;
    printf("%s  %-11s %s\n", has_heading ? "" : "\nOptions\n", model->material_names[m], options.text);
    has_heading = true;
  }
}

/* A long list keeps its end, where the standard sets are. */
static void print_sets(const char *heading, const sf_set *sets, int count, const char *noun) {
  if (count > 0) printf("\n%s\n", heading);
  for (int s = 0; s < count; s++) {
    if (count > SETS_SHOWN + 1 && s == SETS_SHOWN - LAST_SETS_SHOWN) {
      printf("  ... %d more ...\n", count - SETS_SHOWN);
      s = count - LAST_SETS_SHOWN;
    }
    printf("  %-11s %s\n", sets[s].name, sf_count_phrase(sets[s].count, noun).text);
  }
}

static void print_tool(const sf_model *model, const sf_tool *tool) {
  const sf_gap least = sf_least_gap(&model->mesh, tool);
  const double size = tool->points[0].size;
  printf("  %-11s %s", tool->name, sf_tool_kind_name(tool->kind));
  if (tool->shape.face_angle > 0) printf(" with a tip radius of %.4g", tool->shape.radius);
  printf(", friction %g; may touch %s, and starts ", tool->friction,
         sf_count_phrase(tool->face_count, "face").text);
  if (fabs(least.distance) < 1e-7 * size)
    puts("in contact");
  else
    printf("%.4g %s\n", fabs(least.distance), least.distance > 0 ? "away" : "deep");
}

/* The smallest whole numbers within about 0.05° of a unit vector, if there are any. */
static bool whole_indices(const double unit[3], double indices[3]) {
  const double largest = fmax(fabs(unit[0]), fmax(fabs(unit[1]), fabs(unit[2])));
  for (int top = 1; top <= LARGEST_INDEX; top++) {
    double across[3];
    for (int i = 0; i < 3; i++) indices[i] = round(top * unit[i] / largest) + 0.0;
    sf_cross(unit, indices, across);
    if (sf_dot(across, across) < 1e-6 * sf_dot(indices, indices)) return true;
  }
  return false;
}

/* Miller-Bravais indices, if there are small ones. */
static bool whole_hexagonal_indices(const double unit[3], double c_over_a, double indices[4]) {
  double miller[3] = {unit[0] + unit[1] / sqrt(3), 2 * unit[1] / sqrt(3), unit[2] / c_over_a}, v[3];
  sf_normalise(miller);
  if (!whole_indices(miller, v)) return false;
  const double scale = fmod(v[0] + v[1], 3) == 0 ? 3 : 1;
  indices[0] = (2 * v[0] - v[1]) / scale;
  indices[1] = (2 * v[1] - v[0]) / scale;
  indices[2] = 0 - indices[0] - indices[1];
  indices[3] = 3 * v[2] / scale;
  return true;
}

static void print_direction(char axis, const double unit[3], sf_unit_cell cell) {
  double v[4],
      miller[3] = {unit[0], unit[1], cell.system == SF_TETRAGONAL_CELL ? unit[2] / cell.c_over_a : unit[2]};
  sf_normalise(miller);
  if (cell.system == SF_HEXAGONAL_CELL && whole_hexagonal_indices(unit, cell.c_over_a, v))
    printf("  %c [%.0f %.0f %.0f %.0f]", axis, v[0], v[1], v[2], v[3]);
  else if (cell.system != SF_HEXAGONAL_CELL && whole_indices(miller, v))
    printf("  %c [%.0f %.0f %.0f]", axis, v[0], v[1], v[2]);
  else
    printf("  %c (%.4f %.4f %.4f)", axis, unit[0], unit[1], unit[2]);
}

static void print_texture(const sf_texture *texture) {
  double largest = 0;
  for (int m = 0; m < texture->count; m++) largest = fmax(largest, texture->weights[m]);
  printf("  a Taylor aggregate of %s, the heaviest with %.3g %%\n",
         sf_count_phrase(texture->count, "orientation").text, 100 * largest);
}

static sf_unit_cell cell_of_grain(const sf_model *model, int grain) {
  for (int e = 0; e < model->mesh.element_count; e++)
    if (model->element_grain[e] == grain)
      return sf_unit_cell_of(&model->materials[sf_material_index(model, e)]);
  return (sf_unit_cell){0};
}

static void print_grains(const sf_model *model) {
  puts("\nCrystal direction along each sample axis");
  for (int g = 0; g < model->grain_count && g < GRAINS_SHOWN; g++) {
    printf("  grain %-4d", model->grains[g].number);
    if (model->grains[g].texture) {
      print_texture(model->grains[g].texture);
      continue;
    }
    const sf_unit_cell cell = cell_of_grain(model, g);
    /* v_crystal = Rᵀ v_sample, so a row of R is a sample axis in crystal axes. */
    for (int axis = 0; axis < 3; axis++)
      print_direction("xyz"[axis], model -> grains[g].orientation.m[axis], cell);
    putchar('\n');
  }
  if (model->grain_count > GRAINS_SHOWN) printf("  and %d more\n", model->grain_count - GRAINS_SHOWN);
}

void sf_print_description(const sf_model *model) {
  print_sizes(model);
  print_materials(model);
  print_options(model);
  if (!model->is_point) {
    print_sets("Node sets", model->mesh.node_sets, model->mesh.node_set_count, "node");
    print_sets("Element sets", model->mesh.element_sets, model->mesh.element_set_count, "element");
  }
  if (model->tool_count > 0) puts("\nTools");
  for (int t = 0; t < model->tool_count; t++) print_tool(model, &model->tools[t]);
  print_sets("Probes", model->output.probes, model->output.probe_count, "node");
  print_grains(model);
}
