/* Lays Laguerre cells over some elements. They are found in a space that is shrunk by the aspect, where they
 * are equiaxed, and in single precision, which hides the round-off of the mesh. */
#include "input/design.h"
#include "model/microstructure/generate.h"
#include "model/microstructure/portable.h"
#include "model/microstructure/sizes.h"

/* A large box of voxels is sampled, and then filled in batches, so that it needs no memory for each voxel. */
enum { LEAST_SAMPLES = 1 << 18, SAMPLES_PER_CELL = 64 };

typedef struct {
  const sf_builder *builder;
  const sf_set *elements;
  double lengths[3]; /* of the mesh's space, for a unit of the diagram's */
  sf_laguerre diagram;
} layout;

static float shrunk(const layout *self, const double x[3], int axis) {
  const float own = (float)((x[axis] - self->builder->extent.low[axis]) / self->lengths[axis]);
  return (float)sf_laguerre_wrap(&self->diagram, axis, own);
}

static void voxel_centre(const sf_voxel_box *box, int element, double x[3]) {
  int index[3];
  sf_box_element_index(box, element, index);
  for (int i = 0; i < 3; i++) x[i] = (box->levels[i][index[i]] + box->levels[i][index[i] + 1]) / 2;
}

static sf_sample sample_at(const layout *self, int place) {
  const sf_mesh *mesh = &self->builder->model->mesh;
  sf_sample sample = {.volume = 1, .element = sf_set_member(self->elements, place)};
  double x[3];
  if (mesh->box) {
    voxel_centre(mesh->box, sample.element, x);
  } else {
    sf_mesh_centroids(mesh, &(sf_set){.count = 1, .members = &sample.element}, &x);
    sample.volume = (float)(self->builder->volumes[sample.element] / mesh->volume * mesh->element_count);
  }
  for (int i = 0; i < 3; i++) sample.x[i] = shrunk(self, x, i);
  return sample;
}

/* One element at random from each of equal runs of them. */
static void take_samples(layout *self, uint64_t state) {
  sf_laguerre *diagram = &self->diagram;
  const double run = (double)self->elements->count / diagram->sample_count;
  for (int k = 0; k < diagram->sample_count; k++) {
    const double place = run * (k + (run > 1 ? sf_uniform(&state) : 0));
    diagram->samples[k] = sample_at(self, (int)fmin(place, self->elements->count - 1));
  }
  sf_laguerre_arrange(diagram);
}

static void join_elements(layout *self) {
  sf_laguerre *diagram = &self->diagram;
  sf_laguerre_clear_sums(diagram);
  for (int done = 0; done < self->elements->count; done += diagram->sample_count) {
    if (diagram->sample_count > self->elements->count - done)
      diagram->sample_count = self->elements->count - done;
    for (int k = 0; k < diagram->sample_count; k++) diagram->samples[k] = sample_at(self, done + k);
    sf_laguerre_arrange(diagram);
    sf_laguerre_assign(diagram);
    for (int k = 0; k < diagram->sample_count; k++)
      self->builder->model->element_grain[diagram->samples[k].element] = diagram->samples[k].cell;
  }
}

static void place_seeds(layout *self, const double aspect[3], const sf_seed seeds[]) {
  const sf_extent *extent = &self->builder->extent;
  double longest = 0;
  for (int i = 0; i < 3; i++) longest = fmax(longest, (extent->high[i] - extent->low[i]) / aspect[i]);
  for (int i = 0; i < 3; i++) {
    self->lengths[i] = longest * aspect[i];
    if (self->builder->input->mesh.is_periodic)
      self->diagram.period[i] = (float)((extent->high[i] - extent->low[i]) / self->lengths[i]);
    for (int c = 0; c < self->diagram.cell_count; c++)
      self->diagram.cells[c].seed[i] = shrunk(self, seeds[c].x, i);
  }
}

sf_status sf_lay_out_cells(sf_builder *builder, sf_arena *scratch, const sf_region_spec *region,
                           const sf_set *elements, const sf_seed seeds[], double shares[], double meant[]) {
  const sf_design *design = region->design;
  const int count = region->grain_count;
  const double most =
      builder->model->mesh.box ? fmax(LEAST_SAMPLES, 1.0 * SAMPLES_PER_CELL * count) : INFINITY;
  layout self = {.builder = builder, .elements = elements};
  SF_TRY(sf_laguerre_create(scratch, count, (int)fmin(most, elements->count), &self.diagram, builder->error));
  place_seeds(&self, design->aspect, seeds);
  if (design->has_size_spread) {
    take_samples(&self, sf_random_stream(region->random_seed, 1));
    SF_TRY(sf_fit_sizes(scratch, &self.diagram, design->size_spread, sf_random_stream(region->random_seed, 2),
                        meant, builder->error));
  }
  join_elements(&self);
  double whole = 0;
  for (int c = 0; c < count; c++) whole += self.diagram.cells[c].volume;
  for (int c = 0; c < count; c++) shares[c] = self.diagram.cells[c].volume / whole;
  return SF_OK;
}
