/* Holds the lattices that files state against those of the materials. */
#include <math.h>
#include <string.h>

#include "materials/lattice/cell.h"
#include "model/builder.h"

/* Tells titanium from magnesium, but not one alloy from another. */
static const double axial_ratio_slack = 0.02;

/* A material without a lattice is judged by the class of its moduli. NULL if the material suits any phase. */
static const char *system_of(const sf_material *material) {
  if (sf_material_lattice(material)) return sf_cell_name(sf_unit_cell_of(material));
  const sf_descriptor *moduli = material->choices[SF_MODULI].descriptor;
  return moduli && strcmp(moduli->name, "isotropic") != 0 && strcmp(moduli->name, "orthotropic") != 0
             ? moduli->name
             : NULL;
}

/* Empty if they agree. */
static sf_phrase difference(const sf_file_phase *phase, const sf_material_spec *spec) {
  const sf_lattice *lattice = sf_material_lattice(&spec->material);
  const char *system = system_of(&spec->material);
  const double c_over_a = sf_unit_cell_of(&spec->material).c_over_a;
  sf_phrase text = {""};
  if (!phase->system || !system) return text;
  if (strcmp(phase->system, system) != 0)
    sf_phrase_add(&text, "is %s, but the material '%.100s' is %s (%s)", phase->system, spec->name, system,
                  lattice ? lattice->descriptor.name : "by its moduli");
  else if (lattice && c_over_a == 0 && phase->lattice && *phase->lattice &&
           strcmp(phase->lattice, lattice->descriptor.name) != 0)
    sf_phrase_add(&text, "is %s, but the material '%.100s' is %s", phase->lattice, spec->name,
                  lattice->descriptor.name);
  else if (c_over_a > 0 && phase->c_over_a > 0 && fabs(phase->c_over_a / c_over_a - 1) > axial_ratio_slack)
    sf_phrase_add(&text, "has c/a = %.4g, but the material '%.100s' has %.4g", phase->c_over_a, spec->name,
                  c_over_a);
  return text;
}

/* Sets `told` if it gives a notice. */
static sf_status notice_lattice(sf_builder *builder, const sf_file_phase *phase, const sf_region_spec *region,
                                bool *told) {
  const sf_phrase text = difference(phase, &builder->input->materials[region->material]);
  if (!*text.text) return SF_OK;
  *told = true;
  return sf_notice(builder, phase->place, "%s %s, and the material's lattice is used; check the region at %s",
                   phase->label, text.text, sf_place_text(region->place).text);
}

sf_status sf_notice_map_phase(sf_builder *builder, const sf_file_phase *phase, const sf_region_spec *region,
                              int material) {
  const sf_region_spec own = {.place = region->place, .material = material};
  return phase ? notice_lattice(builder, phase, &own, &(bool){false}) : SF_OK;
}

static bool depends_on_hexagonal_axes(const sf_builder *builder, const sf_region_spec *region) {
  return region->source == SF_MESH_GRAINS &&
         sf_axial_ratio(&builder->input->materials[region->material].material.choices[SF_LATTICES]) > 0;
}

static sf_status notice_mesh_phase(sf_builder *builder, const sf_file_phase *phase, const int region_of[],
                                   bool told[]) {
  sf_set set;
  bool axes_matter = false;
  SF_TRY(sf_find_element_set(builder, phase->elements, phase->place, &set));
  for (int k = 0, last = -1; k < set.count; k++) {
    const int own = region_of ? region_of[sf_set_member(&set, k)] : 0;
    if (own == last) continue;
    const sf_region_spec *region = &builder->input->regions[last = own];
    if (!told[region->material]) SF_TRY(notice_lattice(builder, phase, region, &told[region->material]));
    axes_matter |= depends_on_hexagonal_axes(builder, region);
  }
  if (!phase->has_old_axes || !axes_matter) return SF_OK;
  return sf_notice(builder, phase->place,
                   "this mesh has no $MeshVersion of 2.3 or later, so it predates Neper 4.10, which changed "
                   "the hexagonal axes; "
                   "its orientations are read with x along a1 = [2 -1 -1 0], and if they have x along [1 0 "
                   "-1 0] every grain is 30 "
                   "degrees off about c; give them in a table with 30 taken off phi2 in that case");
}

sf_status sf_notice_mesh_phases(sf_builder *builder, const int region_of_element[]) {
  for (int p = 0; p < builder->file.phase_count; p++) {
    bool *told = NULL; /* of each material */
    SF_NEW(&builder->scratch, told, builder->input->material_count, builder->error);
    SF_TRY(notice_mesh_phase(builder, &builder->file.phases[p], region_of_element, told));
  }
  return SF_OK;
}

sf_status sf_notice_listed_phases(sf_builder *builder, const sf_region_spec *region, const int seeds[],
                                  int count) {
  if (!region->phases) return SF_OK;
  sf_index seen;
  SF_TRY(sf_index_create(&builder->scratch, (size_t)count, &seen, builder->error));
  int phase_count = 0;
  for (int k = 0; k < count; k++) {
    const sf_file_phase *phase = region->phases[seeds[k]];
    if (!phase || sf_index_add(&seen, (uintptr_t)phase, k) >= 0) continue;
    SF_TRY(notice_lattice(builder, phase, region, &(bool){false}));
    if (++phase_count != 2) continue;
    SF_TRY(
        sf_notice(builder, region->place,
                  "this region gives several phases one material; for %s, add a region with 'elements: %s'",
                  phase->label, phase->elements));
  }
  return SF_OK;
}
