/* First the cells, then their phases, then their orientations; and a notice for whatever misses its aim. */
#include "model/microstructure/generate.h"

#include "model/microstructure/orientations.h"
#include "model/microstructure/portable.h"

static const double spread_tolerance = 0.03, fraction_tolerance = 0.01;

static sf_status notice_spread(sf_builder *builder, const sf_region_spec *region, const double shares[]) {
  double count = 0, sum = 0, squares = 0;
  for (int g = 0; g < region->grain_count; g++) {
    if (shares[g] == 0) continue;
    const double size = log(shares[g]) / 3;
    count++;
    sum += size;
    squares += size * size;
  }
  const double spread = sqrt(fmax(0, squares / count - sum * sum / (count * count)));
  if (fabs(spread - region->design->size_spread) <= spread_tolerance) return SF_OK;
  return sf_notice(builder, region->place, "the grains have a size spread of %.3f, not %g; %s", spread,
                   region->design->size_spread,
                   region->grain_count > 1 ? "refine the mesh, so that the smallest have a few elements"
                                           : "use more than one");
}

static sf_status notice_fraction(sf_builder *builder, const sf_region_spec *region,
                                 const sf_phase_spec *phase, sf_portion grains, const double shares[]) {
  double fraction = 0;
  for (int k = 0; k < grains.count; k++) fraction += shares[grains.members[k].index];
  if (fabs(fraction - phase->fraction) <= fraction_tolerance && (fraction > 0 || phase->fraction == 0))
    return SF_OK;
  return sf_notice(builder, region->place, "'%.100s' has a fraction of %.3f, not %g; use more grains",
                   builder->input->materials[phase->material].name, fraction, phase->fraction);
}

/* Where the mesh resolves the grains, phases and orientations go by the volumes that were meant, so that they
 * stay when it is refined. The limit keeps the standard error of a fraction below 0.001. */
static bool are_as_meant(const double shares[], const double meant[], int count) {
  double squares = 0;
  for (int g = 0; g < count; g++) squares += (shares[g] - meant[g]) * (shares[g] - meant[g]);
  return sqrt(squares) < 0.002;
}

static sf_status orient_phase(sf_builder *builder, sf_arena *scratch, const sf_region_spec *region, int index,
                              sf_portion grains, sf_matrix orientations[]) {
  const sf_phase_spec *phase = &region->design->phases[index];
  const sf_material *material = &builder->input->materials[phase->material].material;
  SF_TRY(sf_notice_map_phase(builder, phase->texture.map_phase, region, phase->material));
  return sf_match_texture(scratch, &phase->texture, sf_unit_cell_of(material).system, grains,
                          sf_random_stream(region->random_seed, 3 + index), orientations, builder->error);
}

static sf_status divide_into_phases(sf_arena *scratch, const sf_region_spec *region, const double volumes[],
                                    sf_portion **parts, sf_error *error) {
  const sf_design *design = region->design;
  double *fractions = NULL;
  sf_portion whole;
  SF_NEW(scratch, fractions, design->phase_count, error);
  for (int p = 0; p < design->phase_count; p++) fractions[p] = design->phases[p].fraction;
  SF_TRY(sf_whole_portion(scratch, volumes, region->grain_count, &whole, error));
  return sf_divide_portion(scratch, whole, fractions, design->phase_count, parts, error);
}

static sf_status generate(sf_builder *builder, sf_arena *scratch, const sf_region_spec *region,
                          const sf_set *elements, sf_seed seeds[], int materials[]) {
  const sf_design *design = region->design;
  const int count = region->grain_count;
  double *shares = NULL, *meant = NULL;
  sf_matrix *orientations = NULL;
  sf_portion *parts = NULL;
  SF_NEW(scratch, shares, count, builder->error);
  SF_NEW(scratch, meant, count, builder->error);
  SF_NEW(scratch, orientations, count, builder->error);
  SF_TRY(sf_lay_out_cells(builder, scratch, region, elements, seeds, shares, meant));
  if (design->has_size_spread) SF_TRY(notice_spread(builder, region, shares));
  const bool as_meant = design->has_size_spread && are_as_meant(shares, meant, count);
  SF_TRY(divide_into_phases(scratch, region, as_meant ? meant : shares, &parts, builder->error));
  for (int p = 0; p < design->phase_count; p++) {
    SF_TRY(notice_fraction(builder, region, &design->phases[p], parts[p], shares));
    SF_TRY(orient_phase(builder, scratch, region, p, parts[p], orientations));
    for (int k = 0; k < parts[p].count; k++) {
      const int g = parts[p].members[k].index;
      materials[g] = design->phases[p].material;
      seeds[g].grain.orientation = orientations[g];
    }
  }
  return SF_OK;
}

sf_status sf_generate_grains(sf_builder *builder, const sf_region_spec *region, const sf_set *elements,
                             sf_seed seeds[], int **materials) {
  sf_arena scratch = {0};
  SF_NEW(&builder->scratch, *materials, region->grain_count, builder->error);
  const sf_status status = generate(builder, &scratch, region, elements, seeds, *materials);
  sf_arena_free(&scratch);
  return status;
}

sf_status sf_generate_aggregate(sf_builder *builder, const sf_region_spec *region, sf_texture *texture) {
  sf_portion members;
  if (region->texture.orientations)
    return sf_notice_map_phase(builder, region->design->phases->texture.map_phase, region, region->material);
  SF_TRY(sf_whole_portion(&builder->scratch, texture->weights, texture->count, &members, builder->error));
  return orient_phase(builder, &builder->scratch, region, 0, members, texture->orientations);
}
