/* The default frames of a case with several steps. Loads turn only where a step ends, so that is where frames
 * are wanted; frames at a fixed interval could all fall on one phase of a cycle. */
#include "model/builder.h"

enum { SPREAD_FRAMES = 20, FEW_STEPS = 30, LONGEST_CYCLE = 24, USUAL_CYCLE = 4 };

/* Steps between frames. Without a factor of 2 or 3, the frames visit every phase of a cycle of 2, 3, 4 or 6
 * steps. */
static int stride_over(int step_count) {
  if (step_count <= FEW_STEPS) return 1;
  int stride = (step_count + SPREAD_FRAMES - 1) / SPREAD_FRAMES;
  while (stride % 2 == 0 || stride % 3 == 0) stride++;
  return stride;
}

/* Marks the first or the last time that each written step runs, and so a whole cycle. Of cycles that are
 * written out one by one, the length is a guess. */
static sf_status mark_cycle(sf_builder *builder, bool last, bool ends[]) {
  const sf_case *input = builder->input;
  bool *seen = NULL;
  SF_NEW(&builder->scratch, seen, input->step_count, builder->error);
  int wanted = input->step_count <= LONGEST_CYCLE ? input->step_count : USUAL_CYCLE;
  for (int k = 0; k < input->sequence_length && wanted > 0; k++) {
    const int s = last ? input->sequence_length - 1 - k : k;
    if (seen[input->sequence[s]]) continue;
    ends[s] = seen[input->sequence[s]] = true;
    wanted--;
  }
  return SF_OK;
}

sf_status sf_plan_frames(sf_builder *builder) {
  sf_model *model = builder->model;
  sf_output_settings *output = &model->output;
  const int every = output->fields_every, stride = stride_over(model->step_count);
  bool *ends = NULL;
  SF_NEW(&builder->scratch, ends, model->step_count, builder->error);
  SF_TRY(mark_cycle(builder, false, ends));
  SF_TRY(mark_cycle(builder, true, ends));
  SF_NEW(&model->arena, output->frame_increments,
         builder->input->increment_count / every + model->step_count / stride + 2 * LONGEST_CYCLE,
         builder->error);
  for (int s = 0, start = 0; s < model->step_count; start += model->steps[s++].increments) {
    const int length = model->steps[s].increments;
    for (int k = every; k < length; k += every) output->frame_increments[output->frame_count++] = start + k;
    if (ends[s] || (s + 1) % stride == 0) output->frame_increments[output->frame_count++] = start + length;
  }
  return SF_OK;
}

bool sf_has_frame(const sf_output_settings *output, int equal_count) {
  if (equal_count <= 0) return equal_count == 0;
  if (!output->frame_increments) return equal_count % output->fields_every == 0;
  for (int f = 0; f < output->frame_count; f++)
    if (output->frame_increments[f] == equal_count) return true;
  return false;
}
