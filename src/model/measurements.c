/* Gives the model its own copy of what the case asks to have measured. */
#include <string.h>

#include "model/builder.h"

static sf_status copy_reflection(const sf_builder *builder, const sf_reflection *asked, sf_reflection *copy) {
  sf_model *model = builder->model;
  *copy = *asked;
  if (!(copy->name = sf_arena_copy_text(&model->arena, asked->name))) SF_OUT_OF_MEMORY(builder->error);
  SF_NEW(&model->arena, copy->planes, model->material_count, builder->error);
  memcpy(copy->planes, asked->planes, (size_t)model->material_count * sizeof *copy->planes);
  return SF_OK;
}

static sf_status check_compliances(const sf_builder *builder) {
  const sf_model *model = builder->model;
  bool needed = builder->input->measurements.cycles != NULL;
  for (int v = 0; v < model->output.variable_count; v++)
    needed |= model->output.variables[v].strain != SF_NO_STRAIN;
  for (int m = 0; m < model->material_count && needed; m++)
    if (model->materials[m].compliance[0][0] == 0)
      SF_RAISE(
          builder->error, SF_BAD_INPUT, sf_node_find(builder->input->root, "output")->place,
          "the stiffness of '%.200s' is not positive definite at rest, so its elastic strain is unknown; "
          "ask for neither cycles nor elastic and plastic strain",
          model->material_names[m]);
  return SF_OK;
}

sf_status sf_build_measurements(const sf_builder *builder) {
  sf_model *model = builder->model;
  const sf_measurements *asked = &builder->input->measurements;
  sf_measurements *copy = &model->output.measurements;
  SF_TRY(check_compliances(builder));
  *copy = *asked;
  SF_NEW(&model->arena, copy->reflections, asked->reflection_count, builder->error);
  for (int r = 0; r < asked->reflection_count; r++)
    SF_TRY(copy_reflection(builder, &asked->reflections[r], &copy->reflections[r]));
  if (!asked->cycles) return SF_OK;
  SF_NEW(&model->arena, copy->cycles, model->step_count, builder->error);
  memcpy(copy->cycles, asked->cycles, (size_t)model->step_count * sizeof *copy->cycles);
  for (int m = 0; m < model->material_count && asked->fatigue; m++)
    sf_material_request(&model->materials[m], "signed_slip");
  return SF_OK;
}
