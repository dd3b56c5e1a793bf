/* DAMASK's load file, as `steps` and `output`. A step of slipfem gives totals, so a rate needs the value at
 * its start. That is followed from step to step, and is NaN where only a solve can tell. */
#include <math.h>
#include <string.h>

#include "input/damask/draft.h"
#include "slipfem/tensor.h"

static const sf_damask_key file_keys[] = {
    {.name = "loadstep"}, {.name = "solver"}, {.name = "initial_conditions"}, {0}};
static const sf_damask_key field_keys[] = {{.name = "mechanical"}, SF_DAMASK_FIELDS, {0}};
static const sf_damask_key step_keys[] = {
    {.name = "boundary_conditions"}, {.name = "discretization"}, {.name = "f_out"},
    {.name = "f_restart"},           {.name = "estimate_rate"},  {0}};
static const sf_damask_key mechanical_keys[] = {
    {.name = "F"}, {.name = "dot_F"}, {.name = "L"}, {.name = "P"}, {.name = "dot_P"}, {.name = "R"}, {0}};
static const sf_damask_key discretization_keys[] = {{.name = "t"}, {.name = "N"}, {.name = "r"}, {0}};

/* Of the case. A geometric progression takes one for each increment. */
enum { MOST_STEPS = 10000 };

// NOLINTBEGIN: the arguments are names
#define EACH_COMPONENT(i, j)                                                                                 \
  for (int i = 0; i < 3; i++)                                                                                \
    for (int j = 0; j < 3; j++)
// NOLINTEND

typedef struct {
  const sf_node *node; /* or NULL */
  sf_matrix values;    /* NaN for x */
} tensor;

typedef struct {
  const sf_node *node, *discretization, *turn;
  tensor motion, stress;
  sf_matrix axes; /* of those tensors, in the grid's */
  double duration, ratio;
  int increments;
} step;

typedef struct {
  sf_matrix F, P, axes;
  double time;
  int step_count;
  long increments, frames_every; /* the second is 0 while no step asks for frames */
} history;

static bool is_key(const tensor *given, const char *key) {
  return given->node && strcmp(given->node->key, key) == 0;
}

static sf_status read_tensor(sf_draft *draft, const sf_node *mechanical, const char *const keys[],
                             double unit, tensor *given) {
  EACH_COMPONENT(i, j) given->values.m[i][j] = NAN;
  for (; *keys; keys++) {
    const sf_node *node = sf_node_find(mechanical, *keys);
    if (node && given->node)
      SF_REJECT(draft, node, "the step has both '%s' and '%s'; keep one", given->node->key, *keys);
    if (node) given->node = node;
  }
  const sf_node *rows = given->node;
  if (!rows) return SF_OK;
  EACH_COMPONENT(i, j) {
    if (rows->kind != SF_NODE_LIST || rows->count != 3 || rows->children[i]->kind != SF_NODE_LIST ||
        rows->children[i]->count != 3)
      SF_REJECT(draft, rows, "'%s' must be three rows of three, as in DAMASK 3", rows->key);
    const sf_node *entry = rows->children[i]->children[j];
    if (entry->kind == SF_NODE_SCALAR && strcmp(entry->text, "x") == 0) continue;
    SF_TRY(sf_damask_number(draft, entry, rows->key, &given->values.m[i][j]));
    if (fabs(given->values.m[i][j]) > 1e30)
      SF_REJECT(draft, entry, "'%s' has a number beyond 1e30", rows->key);
    given->values.m[i][j] *= unit;
  }
  return SF_OK;
}

/* An axis and an angle in degrees. */
static sf_status read_axes(sf_draft *draft, step *read) {
  read->axes = sf_identity();
  if (!read->turn) return SF_OK;
  double v[4] = {0};
  for (int k = 0; k < 4 && read->turn->kind == SF_NODE_LIST && read->turn->count == 4; k++)
    SF_TRY(sf_damask_number(draft, read->turn->children[k], "R", &v[k]));
  const double length = hypot(hypot(v[0], v[1]), v[2]), half = fmod(v[3], 360) * SF_PI / 360;
  if (length < 1e-9 || length > 1e9)
    SF_REJECT(draft, read->turn, "'R' must be an axis and an angle, such as [0, 0, 1, 90]");
  const double sine = sin(half) / length;
  read->axes = sf_rotation_from_quaternion((double[]){cos(half), sine * v[0], sine * v[1], sine * v[2]});
  EACH_COMPONENT(i, j) {
    double *entry = &read->axes.m[i][j];
    if (fabs(*entry - round(*entry)) < 1e-12) *entry = round(*entry);
  }
  return SF_OK;
}

static sf_status read_conditions(sf_draft *draft, step *read) {
  const sf_node *conditions = NULL, *mechanical = NULL;
  SF_TRY(sf_damask_find(draft, read->node, "boundary_conditions", SF_NODE_MAPPING, &conditions));
  SF_TRY(sf_damask_check_keys(draft, conditions, field_keys, NULL));
  if (sf_node_find(conditions, "thermal"))
    SF_REJECT(draft, sf_node_find(conditions, "thermal"),
              "'thermal' cannot be carried over here; remove it, and give the case's steps a 'temperature'");
  SF_TRY(sf_damask_find(draft, conditions, "mechanical", SF_NODE_MAPPING, &mechanical));
  SF_TRY(sf_damask_check_keys(draft, mechanical, mechanical_keys, NULL));
  SF_TRY(read_tensor(draft, mechanical, (const char *[]){"F", "dot_F", "L", NULL}, 1, &read->motion));
  SF_TRY(read_tensor(draft, mechanical, (const char *[]){"P", "dot_P", NULL}, SF_MPA_PER_PA, &read->stress));
  if (!read->motion.node) SF_REJECT(draft, mechanical, "the step has none of 'F', 'dot_F' and 'L'; give one");
  EACH_COMPONENT(i, j) {
    if (!isnan(read->motion.values.m[i][j]) == !isnan(read->stress.values.m[i][j]))
      SF_REJECT(draft, read->motion.node,
                "component %d%d must be a number in one of '%s' and the stress, and x in the other", i + 1,
                j + 1, read->motion.node->key);
  }
  read->turn = sf_node_find(mechanical, "R");
  return read_axes(draft, read);
}

static sf_status read_step(sf_draft *draft, const sf_node *node, step *read) {
  const sf_node *count = NULL;
  *read = (step){.node = node, .duration = NAN, .ratio = 1};
  SF_TRY(sf_damask_check_keys(draft, node, step_keys, NULL));
  SF_TRY(read_conditions(draft, read));
  SF_TRY(sf_damask_find(draft, node, "discretization", SF_NODE_MAPPING, &read->discretization));
  SF_TRY(sf_damask_check_keys(draft, read->discretization, discretization_keys, NULL));
  SF_TRY(sf_damask_value(draft, read->discretization, "t", &read->duration));
  SF_TRY(sf_damask_value(draft, read->discretization, "r", &read->ratio));
  if (read->duration <= 0 || read->ratio <= 0)
    SF_REJECT(draft, read->discretization, "'t' and 'r' must be above 0");
  SF_TRY(sf_damask_find(draft, read->discretization, "N", SF_NODE_SCALAR, &count));
  return sf_damask_count(draft, count, "N", 1, &read->increments);
}

/* F or P after a share of the step; NaN where it is open. */
static sf_status total_at(sf_draft *draft, const step *now, const tensor *given, sf_matrix start,
                          double share, sf_matrix *total) {
  const bool is_rate = is_key(given, "dot_F") || is_key(given, "dot_P");
  *total = given->values;
  if (!is_rate && share == 1) return SF_OK;
  EACH_COMPONENT(i, j) {
    const double value = given->values.m[i][j], from = start.m[i][j];
    if (isnan(value)) continue;
    if (isnan(from))
      SF_REJECT(
          draft, is_rate ? given->node : sf_node_find(now->discretization, "r"),
          "'%s' cannot be carried over, because the step before leaves component %d%d of '%s' open, so that "
          "its start is not known; %s",
          is_rate ? given->node->key : "r", i + 1, j + 1, given->node->key + (is_rate ? strlen("dot_") : 0),
          is_rate ? "give the total at the end instead" : "use equal increments");
    total->m[i][j] = from + share * (is_rate ? value * now->duration : value - from);
  }
  return SF_OK;
}

/* Whether each component of F can differ from 0 during a step with L. */
static void find_nonzeros(sf_matrix L, sf_matrix F, bool nonzero[3][3]) {
  EACH_COMPONENT(i, j) nonzero[i][j] = F.m[i][j] != 0 || isnan(L.m[i][j]);
  for (int pass = 0; pass < 2; pass++) EACH_COMPONENT(i, j) {
      for (int k = 0; k < 3; k++) nonzero[i][j] |= L.m[i][k] != 0 && nonzero[k][j];
    }
}

/* In dF/dt = L F, DAMASK takes an x of L as 0 and slipfem as what it turns out to be. */
static sf_status follow_velocity_gradient(sf_draft *draft, const step *now, sf_matrix *F) {
  const sf_matrix L = now->motion.values;
  if (!isnan(sf_norm(L))) {
    if (sf_norm(L) * now->duration > 100)
      SF_REJECT(draft, now->motion.node, "'L' times 't' exceeds 100; check both");
    *F = sf_product(sf_exponential(sf_scaled(now->duration, L)), *F);
    return SF_OK;
  }
  bool nonzero[3][3];
  find_nonzeros(L, *F, nonzero);
  EACH_COMPONENT(i, j) {
    if (!nonzero[i][j]) continue;
    F->m[i][j] *= isnan(L.m[i][j]) ? NAN : exp(L.m[i][i] * now->duration);
    for (int k = 0; k < 3 && !isnan(L.m[i][j]); k++) {
      if (isnan(L.m[i][k]) && nonzero[k][j])
        SF_REJECT(draft, now->motion.node,
                  "this 'L' cannot be carried over, because DAMASK leaves the open L%d%d out of the rate of "
                  "F%d%d, and "
                  "slipfem does not; give 'dot_F' or 'F' instead",
                  i + 1, k + 1, i + 1, j + 1);
      if (k != i && L.m[i][k] != 0 && nonzero[k][j]) F->m[i][j] = NAN;
    }
  }
  return SF_OK;
}

/* Q T Qᵀ, where an open component spreads only to those that depend on it. */
static sf_matrix in_grid_axes(sf_matrix Q, sf_matrix T) {
  sf_matrix result = {{{0}}};
  EACH_COMPONENT(i, j) {
    EACH_COMPONENT(k, l) {
      if (Q.m[i][k] * Q.m[j][l] != 0) result.m[i][j] += Q.m[i][k] * T.m[k][l] * Q.m[j][l];
    }
  }
  return result;
}

static void write_tensor(sf_draft *draft, const tensor *given, const char *key, sf_matrix values) {
  sf_draft_line(draft, given->node, "      %s: [", key);
  EACH_COMPONENT(i, j) {
    sf_draft_add(draft, "%s", j ? ", " : i ? "], [" : "[");
    if (isnan(values.m[i][j]))
      sf_draft_add(draft, "x");
    else
      sf_draft_add(draft, "%.14g", values.m[i][j]);
  }
  sf_draft_add(draft, "]]%s%s", is_key(given, key) ? "" : "   # from ",
               is_key(given, key) ? "" : given->node->key);
}

/* In the grid's axes, unless deformation and stress would then mix in one component. */
static void write_average(sf_draft *draft, const step *now, sf_matrix motion, sf_matrix stress) {
  const sf_matrix turned[2] = {in_grid_axes(now->axes, motion), in_grid_axes(now->axes, stress)};
  bool has_stress = false, mixes = false;
  EACH_COMPONENT(i, j) {
    has_stress |= !isnan(stress.m[i][j]);
    mixes |= isnan(turned[0].m[i][j]) && isnan(turned[1].m[i][j]);
  }
  sf_draft_line(draft, now->motion.node, "    average:%s",
                now->turn && !mixes ? "   # turned by R into the grid's axes" : "");
  if (mixes) {
    double q[4];
    sf_rotation_to_quaternion(now->axes, q);
    sf_draft_line(draft, now->turn, "      axes: {quaternion: [%.14g, %.14g, %.14g, %.14g]}   # from R", q[0],
                  q[1], q[2], q[3]);
  }
  write_tensor(draft, &now->motion, is_key(&now->motion, "L") ? "L" : "F", mixes ? motion : turned[0]);
  if (has_stress) write_tensor(draft, &now->stress, "P", mixes ? stress : turned[1]);
}

/* The share of the step's time in the first `done` of its `count` parts, which grow by `ratio`. */
static double share_after(double ratio, int done, int count) {
  if (done == 0 || done == count) return done > 0;
  return expm1(done * log(ratio)) / expm1(count * log(ratio));
}

static sf_status write_step(sf_draft *draft, const step *now, history *past) {
  const int parts = fabs(now->ratio - 1) <= 1e-9 ? 1 : now->increments;
  if (parts > MOST_STEPS - past->step_count)
    SF_REJECT(draft, now->discretization,
              "this makes over %d steps, since with 'r' each increment is one; use fewer", MOST_STEPS);
  if (past->step_count > 0 && sf_norm(sf_sum(now->axes, -1, past->axes)) > 1e-9)
    SF_REJECT(
        draft, now->turn ? now->turn : now->node,
        "a change of 'R' cannot be carried over, because DAMASK then makes F jump; give all steps the same");
  sf_matrix motion = now->motion.values, stress = now->stress.values;
  for (int part = 0; part < parts; part++) {
    const double share = share_after(now->ratio, part + 1, parts);
    const double duration = now->duration * (share - share_after(now->ratio, part, parts));
    if (!(duration > 0))
      SF_REJECT(draft, now->discretization,
                "with this 'r', some increments take no time; bring it nearer to 1");
    if (!is_key(&now->motion, "L")) SF_TRY(total_at(draft, now, &now->motion, past->F, share, &motion));
    if (now->stress.node) SF_TRY(total_at(draft, now, &now->stress, past->P, share, &stress));
    sf_draft_line(draft, now->discretization, "  - duration: %.14g%s", duration,
                  parts > 1 ? "   # one increment of the progression r" : "");
    sf_draft_line(draft, now->discretization, "    increments: %d", now->increments / parts);
    past->time += duration;
    if (draft->heat.rate != 0)
      sf_draft_line(draft, now->discretization, "    temperature: %.14g   # by externalheat",
                    draft->heat.initial + draft->heat.rate * past->time);
    write_average(draft, now, motion, stress);
  }
  past->step_count += parts;
  past->axes = now->axes;
  past->P = stress;
  if (is_key(&now->motion, "L")) return follow_velocity_gradient(draft, now, &past->F);
  past->F = motion;
  return SF_OK;
}

static long common_divisor(long a, long b) {
  return b ? common_divisor(b, a % b) : a;
}

/* DAMASK counts anew in each step. One interval for the whole run must meet all of its frames. */
static sf_status count_frames(sf_draft *draft, const step *now, history *past) {
  const sf_node *node = sf_node_find(now->node, "f_out");
  const bool has_none = node && node->kind == SF_NODE_SCALAR && strcmp(node->text, "none") == 0;
  int every = 1;
  if (node && !has_none) SF_TRY(sf_damask_count(draft, node, "f_out", 1, &every));
  if (!has_none && every <= now->increments)
    past->frames_every = common_divisor(past->frames_every, common_divisor(every, past->increments));
  past->increments += now->increments;
  return SF_OK;
}

sf_status sf_import_load(sf_draft *draft, const sf_node *root) {
  const sf_node *steps = NULL, *solver = sf_node_find(root, "solver");
  history past = {.F = sf_identity()};
  SF_TRY(sf_damask_find(draft, root, "loadstep", SF_NODE_LIST, &steps));
  SF_TRY(sf_damask_check_keys(draft, root, file_keys, NULL));
  if (solver) SF_TRY(sf_damask_check_keys(draft, solver, field_keys, NULL));
  sf_draft_line(draft, steps, "steps:   # F and P are totals at the end of each");
  for (int s = 0; s < steps->count; s++) {
    step now;
    SF_TRY(read_step(draft, steps->children[s], &now));
    SF_TRY(write_step(draft, &now, &past));
    SF_TRY(count_frames(draft, &now, &past));
  }
  sf_draft_line(draft, steps, "output:");
  sf_draft_line(draft, steps, "  fields: {every: %ld}   # meets every frame of f_out",
                past.frames_every ? past.frames_every : past.increments);
  return SF_OK;
}
