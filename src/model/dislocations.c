/* What a model needs for geometrically necessary dislocations to mean something. */
#include "model/dislocations.h"

#include <math.h>

/* Of the mean element's size over the Burgers vector: for a metal, from 3 nm to 25 mm. */
static const double finest = 10, coarsest = 1e8;

/* In the mean grain: two along each axis. */
enum { FEWEST_ELEMENTS = 8 };

static sf_status check_material(sf_builder *builder, int material, sf_place place) {
  const sf_model *model = builder->model;
  const char *name = model->material_names[material];
  double grains = 0, elements = 0;
  for (int g = 0; g < model->grain_count; g++) {
    if (model->grain_material[g] != material) continue;
    if (model->is_point || model->grains[g].texture)
      SF_RAISE(builder->error, SF_BAD_INPUT, place,
               "'gnd' needs the gradient of slip within grains, which %s has not; mesh the grains, or remove "
               "'gnd' from '%s'",
               model->is_point ? "'mesh: point'" : "a Taylor aggregate ('texture')", name);
    grains++;
  }
  for (int e = 0; e < model->mesh.element_count; e++) elements += sf_material_index(model, e) == material;
  if (elements == 0) return SF_OK;
  const double burgers = model->materials[material].choices[SF_GND].values[0][0];
  const double size = cbrt(model->mesh.volume / model->mesh.element_count);
  if (size < finest * burgers || size > coarsest * burgers)
    SF_TRY(sf_notice(builder, place,
                     "'burgers' is %g, and the mean element is %.3g across; give both in one unit, such as "
                     "2.56e-7 for copper in mm",
                     burgers, size));
  if (elements >= FEWEST_ELEMENTS * grains) return SF_OK;
  return sf_notice(
      builder, place,
      "the grains of '%s' have %.3g elements in the mean, too few for 'gnd' to find the gradients "
      "within them, so its density comes out too low; refine the mesh",
      name, elements / grains);
}

sf_status sf_check_dislocations(sf_builder *builder) {
  const sf_node *materials = sf_node_find(builder->input->root, "materials");
  for (int m = 0; m < builder->model->material_count; m++) {
    if (!builder->model->materials[m].choices[SF_GND].descriptor) continue;
    const sf_node *key = sf_node_find(sf_node_find(materials, builder->model->material_names[m]), "gnd");
    SF_TRY(check_material(builder, m, key ? key->place : builder->input->mesh.place));
  }
  return SF_OK;
}
