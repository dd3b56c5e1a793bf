#include "mechanics/raster_product.h"

#include <string.h>

_Static_assert((int)SF_RASTER_BLOCK == (int)SF_VOXEL_BLOCK, "the kernel takes the raster's blocks");

/* Threads share out tiles of about so many layers, and blocks in each. */
enum { TILE_LAYERS = 4, TILE_BLOCKS = 64 };

static bool suits(const sf_model *model, int element) {
  const sf_mesh *mesh = &model->mesh;
  const int *nodes = sf_element_nodes(mesh, element);
  static const int along[3] = {1, 3, 4};
  bool aligned = mesh->types[element]->has_hourglass_control;
  for (int i = 0; i < 3 && aligned; i++)
    aligned = mesh->x[nodes[along[i]]][i] - mesh->x[nodes[0]][i] > model->grid->spacing[i] / 2;
  return aligned;
}

/* Even, so that the colours have equal work. */
static int tile_count(int total, int size) {
  return 2 * ((total + 2 * size - 1) / (2 * size));
}

sf_status sf_raster_product_create(sf_body *body, sf_arena *arena, sf_error *error) {
  const sf_model *model = body->model;
  bool fits = sf_prefers_fourier(model) && model->grid->is_exact &&
              sf_whole_model(model)->mesh.element_count >= 0.25 * sf_grid_voxel_count(model->grid);
  for (int e = 0; e < model->mesh.element_count && fits; e++) fits = suits(model, e);
  if (sf_comm_max(sf_comm_of(model), !fits) > 0) return SF_OK;
  SF_NEW(arena, body->raster, 1, error);
  sf_raster_product *self = body->raster;
  const sf_raster *raster = &self->raster;
  self->raster = sf_raster_of(model->grid, sf_comm_of(model));
  /* A tile reaches one row into the next, and must stop short of the one after. */
  const int longest = (int)(raster->blocks / (raster->row / SF_RASTER_BLOCK + 1));
  self->tiles[0] = (int)fmax(1, fmin(tile_count(raster->blocks, TILE_BLOCKS), longest));
  self->tiles[1] = (int)fmin(tile_count(raster->layers, TILE_LAYERS), raster->layers);
  SF_NEW(arena, self->sums, (size_t)self->tiles[0] * (size_t)self->tiles[1], error);
  SF_NEW(arena, self->blocks, (size_t)raster->layers * (size_t)raster->blocks + SF_BLOCKS_AHEAD, error);
  return SF_OK;
}

void sf_raster_product_place(const sf_body *body, sf_group *group) {
  const sf_mesh *mesh = &body->model->mesh;
  const sf_raster *raster = &body->raster->raster;
  group->elements.voxels = body->raster->blocks;
  for (int lane = 0; lane < SF_LANES; lane++) {
    int index[3];
    for (int i = 0; i < 3; i++)
      index[i] =
          sf_grid_index(body->model->grid, mesh->x[sf_element_nodes(mesh, group->members[lane])[0]], i);
    const int layer = index[raster->axes[2]] - raster->planes.first;
    group->elements.places[lane] =
        layer * raster->blocks * SF_RASTER_BLOCK + (int)sf_raster_place(raster, index);
  }
}

static int tile_start(int total, int count, int tile) {
  return (int)((long)total * tile / count);
}

static void multiply_tile(const sf_body *body, const sf_voxel_product *product, int across, int up,
                          const float *x, float *y) {
  const sf_raster_product *self = body->raster;
  const sf_raster *raster = &self->raster;
  const int first = tile_start(raster->blocks, self->tiles[0], across),
            count = tile_start(raster->blocks, self->tiles[0], across + 1) - first;
  double *sums = memset(self->sums[up * self->tiles[0] + across], 0, sizeof self->sums[0]);
  for (int layer = tile_start(raster->layers, self->tiles[1], up);
       layer < tile_start(raster->layers, self->tiles[1], up + 1) && body->group_count > 0; layer++) {
    const ptrdiff_t start = sf_raster_plane(raster, layer) + (ptrdiff_t)first * SF_RASTER_BLOCK;
    body->groups->kernels->multiply_voxels(
        product, (const sf_voxel_block *)self->blocks + (ptrdiff_t)layer * raster->blocks + first, count,
        x + start, y + start, sums);
  }
}

/* Tiles of one colour share no node. */
static void multiply_tiles(const sf_body *body, const sf_voxel_product *product, const float *x, float *y) {
  const int *tiles = body->raster->tiles;
#pragma omp parallel num_threads(body->threads)
  for (int colour = 0; colour < 4; colour++) {
#pragma omp for collapse(2)
    for (int up = colour / 2; up < tiles[1]; up += 2)
      for (int across = colour % 2; across < tiles[0]; across += 2)
        multiply_tile(body, product, across, up, x, y);
  }
}

double sf_raster_multiply(const sf_body *body, const sf_raster_vector *x, sf_raster_vector *y) {
  const sf_model *model = body->model;
  const sf_raster_product *self = body->raster;
  const sf_raster *raster = &self->raster;
  sf_voxel_product product = {.component = raster->component, .small_strain = model->small_strain};
  product.steps[raster->axes[0]] = 1;
  product.steps[raster->axes[1]] = raster->row;
  product.steps[raster->axes[2]] = sf_raster_plane(raster, 1);
  double levers[9], sums[SF_VOXEL_SUMS] = {0};
  for (int k = 0; k < 9; k++) {
    levers[k] = model->image ? 4 * model->grid->spacing[k / 3] / model->cell_size : 0;
    product.mean[k] = (float)(levers[k] * x->cell[k]);
  }
  multiply_tiles(body, &product, x->nodes, y->nodes);
  for (int tile = 0; tile < self->tiles[0] * self->tiles[1]; tile++)
    sf_vector_add(SF_VOXEL_SUMS, 1, self->sums[tile], sums);
  sf_comm_reduce(sf_comm_of(model), SF_SUM, sums, SF_VOXEL_SUMS);
  for (int k = 0; k < 9; k++) y->cell[k] = levers[k] * sums[k];
  return sums[9];
}
