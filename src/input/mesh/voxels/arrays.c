#include "input/mesh/voxels/arrays.h"

#include <math.h>

#include "text/phrase.h"

/* In order of preference, in lower case and without what parts their words. */
static const char *const grain_names[] = {"material", "featureids", "featureid",  "grainids", "grainid",
                                          "grains",   "grain",      "materialid", "matid",    NULL};
static const char *const phase_names[] = {"phases", "phase", "phaseids", "phaseid", NULL};
static const char *const angle_names[] = {"eulerangles", "eulerangle", "eulers", "euler", NULL};

static sf_phrase plain(const char *name) {
  sf_phrase letters = {0};
  for (size_t length = 0; *name && length + 1 < sizeof letters.text; name++)
    if (!strchr("_- ", *name))
      letters.text[length++] = (char)(*name >= 'A' && *name <= 'Z' ? *name + 32 : *name);
  return letters;
}

/* With `components` of 0, it may have any number. */
static const sf_cell_array *find_array(const sf_cell_array *arrays, const char *const names[],
                                       int components) {
  for (; *names; names++)
    for (const sf_cell_array *array = arrays; array; array = array->next)
      if ((!components || array->components == components) && strcmp(plain(array->name).text, *names) == 0)
        return array;
  return NULL;
}

int sf_worth_of_arrays(const sf_cell_array *arrays) {
  return 2 * (find_array(arrays, grain_names, 1) != NULL) + (find_array(arrays, angle_names, 3) != NULL);
}

/* Among the signals of an orientation map, its name must also suggest grains. */
static const sf_cell_array *only_integer_array(const sf_cell_array *arrays, bool has_angles) {
  const sf_cell_array *only = NULL;
  for (const sf_cell_array *array = arrays; array; array = array->next) {
    if (!array->is_integer || array->components != 1 || strcmp(array->name, "vtkGhostType") == 0) continue;
    const sf_phrase name = plain(array->name);
    if (has_angles &&
        (strstr(name.text, "phase") || (!strstr(name.text, "ids") && !strstr(name.text, "grain"))))
      continue;
    if (only && strcmp(only->name, array->name) != 0) return NULL;
    only = array;
  }
  return only;
}

static sf_status refuse_arrays(const sf_voxels *voxels, const sf_cell_array *arrays) {
  sf_phrase text = {0};
  for (const sf_cell_array *array = arrays; array; array = array->next)
    sf_phrase_add(&text, "%s'%s' (%s)", array == arrays ? "" : ", ", array->name, array->type);
  SF_VOXELS_REFUSE(
      voxels,
      "cannot tell the grains from the cell arrays, which are: %s; write them as cell data named "
      "'material' or 'FeatureIds'",
      arrays ? text.text : "none");
}

static size_t voxel_of(const sf_sink *sink, const sf_voxels *voxels, size_t position) {
  if (sink->count[0] == voxels->count[0] && sink->count[1] == voxels->count[1] && !sink->first[2])
    return position;
  const int row = (int)position / sink->count[0];
  const int i = (int)position % sink->count[0], j = row % sink->count[1], k = row / sink->count[1];
  const int voxel =
      sink->first[0] + i + voxels->count[0] * (sink->first[1] + j + voxels->count[1] * (sink->first[2] + k));
  return (size_t)voxel;
}

bool sf_is_grain_number(double value) {
  return value >= 0 && value <= 1e9 && value == floor(value);
}

static sf_status put_grain(sf_sink *sink, double value) {
  const sf_voxels *voxels = sink->target;
  if (!sf_is_grain_number(value))
    SF_RAISE(sink->error, SF_BAD_INPUT, sink->place,
             "value %zu of '%.80s' is %g; a grain must be a whole number from 0 to 1000000000",
             sink->done + 1, sink->name, value);
  voxels->grains[voxel_of(sink, voxels, sink->done)] = (int)value;
  return SF_OK;
}

static sf_status put_phase(sf_sink *sink, double value) {
  const sf_voxels *voxels = sink->target;
  if (!(value >= -1 && value <= SF_EBSD_MAX_PHASE && value == floor(value)))
    SF_RAISE(sink->error, SF_BAD_INPUT, sink->place,
             "value %zu of '%.80s' is %g; a phase must be a whole number up to %d", sink->done + 1,
             sink->name, value, SF_EBSD_MAX_PHASE);
  voxels->phases[voxel_of(sink, voxels, sink->done)] = (unsigned char)fmax(value, 0);
  return SF_OK;
}

/* Equal neighbours in a grain share their angles, so that a synthetic cell takes little memory. */
sf_status sf_voxels_orient(sf_voxels *voxels, size_t voxel, sf_bunge angles) {
  const bool shares = voxels->grains && voxels->angles.count > 0;
  size_t stride = 1;
  for (int axis = 0; axis < 3 && shares && stride <= voxel; stride *= (size_t)voxels->count[axis++]) {
    const int known = voxels->orientations[voxel - stride];
    if (!known) continue;
    const double *other = voxels->angles.items[known - 1].degrees, *own = angles.degrees;
    if (other[0] != own[0] || other[1] != own[1] || other[2] != own[2]) continue;
    voxels->orientations[voxel] = known;
    return SF_OK;
  }
  SF_APPEND(voxels->source->scratch, voxels->angles, angles, voxels->error);
  voxels->orientations[voxel] = voxels->angles.count;
  return SF_OK;
}

typedef struct {
  sf_voxels *voxels;
  sf_bunge angles;
  bool skips_phase_zero;
} angle_target;

/* EDAX's 4π for an unindexed point comes along through DREAM.3D. */
static sf_status put_angle(sf_sink *sink, double value) {
  angle_target *target = sink->target;
  double *angles = target->angles.degrees;
  angles[sink->done % 3] = value;
  if (sink->done % 3 < 2) return SF_OK;
  const size_t voxel = voxel_of(sink, target->voxels, sink->done / 3);
  if (isnan(angles[0] + angles[1] + angles[2]) ||
      (target->skips_phase_zero && !target->voxels->phases[voxel]) ||
      (fabs(angles[1] - 4 * SF_PI) < 0.01 && angles[1] == angles[2]))
    return SF_OK;
  if (!(fabs(angles[0]) + fabs(angles[1]) + fabs(angles[2]) < 1e4))
    SF_RAISE(sink->error, SF_BAD_INPUT, sink->place,
             "voxel %zu has (%g, %g, %g) in '%.80s', which are no angles", voxel + 1, angles[0], angles[1],
             angles[2], sink->name);
  return sf_voxels_orient(target->voxels, voxel, target->angles);
}

static sf_status settle_unit(const sf_voxels *voxels, const char *name) {
  double largest = 0;
  for (int k = 0; k < voxels->angles.count; k++)
    for (int i = 0; i < 3; i++) largest = fmax(largest, fabs(voxels->angles.items[k].degrees[i]));
  /* DREAM.3D's corrections of a frame can leave an angle a little over a turn. */
  if (largest > 3 * SF_PI)
    return sf_voxels_notice(voxels, "'%.80s' reaches %g, so it is taken as Bunge angles in degrees", name,
                            largest);
  for (int k = 0; k < voxels->angles.count; k++)
    for (int i = 0; i < 3; i++) voxels->angles.items[k].degrees[i] *= 180 / SF_PI;
  return sf_voxels_notice(voxels, "'%.80s' is taken as Bunge angles in radians", name);
}

sf_sink sf_grain_sink(sf_voxels *voxels, const char *name) {
  return (sf_sink){.put = put_grain,
                   .target = voxels,
                   .name = name,
                   .place = voxels->place,
                   .error = voxels->error,
                   .count = {voxels->count[0], voxels->count[1], voxels->count[2]}};
}

typedef struct {
  sf_voxels *voxels;
  const sf_cell_array *arrays;
  sf_array_decoder *decode;
  const void *file;
} image;

static sf_status read_pieces(const image *self, const sf_cell_array *chosen, int components,
                             sf_status (*put)(sf_sink *, double), void *target) {
  size_t done = 0;
  for (const sf_cell_array *array = self->arrays; array; array = array->next) {
    if (strcmp(array->name, chosen->name) != 0) continue;
    if (array->components != components)
      SF_RAISE(self->voxels->error, SF_BAD_INPUT, array->place, "'%.80s' has %g components; it must have %d",
               array->name, array->components, components);
    sf_sink sink = sf_grain_sink(self->voxels, array->name);
    sink.put = put, sink.target = target, sink.place = array->place;
    SF_TRY(self->decode(self->file, array, &sink));
    done += sink.done / (size_t)components;
  }
  if (put == put_grain || done >= sf_voxel_count(self->voxels->count)) return SF_OK;
  SF_VOXELS_REFUSE(self->voxels, "some voxels have no value of '%.80s'; every piece must have it",
                   chosen->name);
}

static sf_status read_grains(const image *self, const sf_cell_array *chosen) {
  sf_voxels *voxels = self->voxels;
  SF_TRY(sf_voxels_add_grains(voxels));
  SF_TRY(read_pieces(self, chosen, 1, put_grain, voxels));
  for (size_t i = 0; i < sf_voxel_count(voxels->count); i++)
    if (voxels->grains[i] == SF_NO_GRAIN)
      SF_VOXELS_REFUSE(voxels, "voxel %zu has no value of '%.80s'; the pieces must fill the WholeExtent",
                       i + 1, chosen->name);
  return SF_OK;
}

sf_status sf_voxels_read_arrays(sf_voxels *voxels, const sf_cell_array *arrays, sf_array_decoder *decode,
                                const void *file) {
  const image self = {voxels, arrays, decode, file};
  const sf_cell_array *grains = find_array(arrays, grain_names, 0),
                      *phases = find_array(arrays, phase_names, 1),
                      *angles = find_array(arrays, angle_names, 3);
  if (!grains && (grains = only_integer_array(arrays, angles != NULL)))
    SF_TRY(sf_voxels_notice(
        voxels, "the grains are taken from '%.80s', the only integer cell array that suits", grains->name));
  if (!grains && !angles) return refuse_arrays(voxels, arrays);
  if (grains) SF_TRY(read_grains(&self, grains));
  if (phases && !phases->is_integer)
    SF_TRY(sf_voxels_notice(voxels, "'%.80s' is no array of integers, so it gives no phases", phases->name));
  if (phases && phases->is_integer) {
    SF_NEW(voxels->source->scratch, voxels->phases, sf_voxel_count(voxels->count), voxels->error);
    SF_TRY(read_pieces(&self, phases, 1, put_phase, voxels));
  }
  if (!angles) return SF_OK;
  /* In DREAM.3D's array, phase 0 means unindexed. */
  angle_target target = {.voxels = voxels,
                         .skips_phase_zero =
                             !grains && phases && voxels->phases && !strcmp(phases->name, "Phases")};
  SF_NEW(voxels->source->scratch, voxels->orientations, sf_voxel_count(voxels->count), voxels->error);
  SF_TRY(read_pieces(&self, angles, 3, put_angle, &target));
  return settle_unit(voxels, angles->name);
}
