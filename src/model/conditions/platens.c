#include "model/conditions/platens.h"

#include <math.h>

#include "base/integers.h"
#include "model/conditions/support.h"

static const double negligible = 1e-9;

/* One condition's nodes. The first of those that are joined speaks for them all. */
typedef struct {
  sf_place place;
  bool is_held;
  double value;
  int platen; /* from 1 */
} face;

/* The faces along one axis. Meanwhile each support's `platen` is one of its faces, from 1. */
typedef struct {
  const sf_builder *builder;
  sf_step *step;
  int axis, count;
  face *faces;
  int *parents;
} joiner;

static void add_face(joiner *self, const sf_condition *condition, const sf_set *nodes) {
  const int own = self->count++;
  self->faces[own] = (face){.place = condition->place};
  self->parents[own] = own;
  for (int k = 0; k < nodes->count; k++) {
    int *earlier = &sf_support_of(self->step, nodes->members[k])->platen[self->axis];
    if (*earlier) self->parents[sf_root_of(self->parents, *earlier - 1)] = own;
    *earlier = own + 1;
  }
}

static face *face_of(const joiner *self, const sf_support *support) {
  const int index = support->platen[self->axis] - 1;
  return index < 0 ? NULL : &self->faces[sf_root_of(self->parents, index)];
}

/* A support must hold all of the axis, or none of it. */
static sf_status note_hold(const joiner *self, const sf_support *support, face *own) {
  const double *x = SF_POSITION(&self->builder->model->mesh, support->node);
  double share = 0, value = 0;
  for (int k = 0; k < support->count; k++) {
    share = hypot(share, support->basis.m[k][self->axis]);
    value += support->basis.m[k][self->axis] * support->value[k];
  }
  if (share <= negligible) return SF_OK;
  if (share < 1 - negligible)
    SF_RAISE(
        self->builder->error, SF_BAD_INPUT, own->place,
        "the node at [%g, %g, %g] is held at a slant to this 'planar: %c'; leave it out of one condition",
        x[0], x[1], x[2], 'x' + self->axis);
  if (own->is_held && fabs(value - own->value) > 1e-12 * sqrt(sf_dot(x, x)) + negligible * fabs(value))
    SF_RAISE(self->builder->error, SF_BAD_INPUT, own->place,
             "this 'planar' joins nodes with u%c = %.12g to the node at [%g, %g, %g], which has %.12g; make "
             "them agree, or leave some out",
             'x' + self->axis, own->value, x[0], x[1], x[2], value);
  own->is_held = true;
  own->value = value;
  return SF_OK;
}

static sf_status add_rows(const joiner *self) {
  sf_step *step = self->step;
  const sf_matrix axes = sf_identity();
  for (const sf_support *s = step->supports; s < step->supports + step->support_count; s++) {
    face *own = face_of(self, s);
    if (own) SF_TRY(note_hold(self, s, own));
  }
  for (sf_support *s = step->supports; s < step->supports + step->support_count; s++) {
    face *own = face_of(self, s);
    if (!own) continue;
    if (!own->is_held && !own->platen) own->platen = ++step->platen_count;
    s->platen[self->axis] = own->platen;
    (void)sf_support_add(s, axes.m[self->axis], own->value, INFINITY);
  }
  return SF_OK;
}

sf_status sf_add_platens(const sf_builder *builder, const sf_resolved_boundary boundaries[2],
                         sf_arena *scratch, sf_step *step) {
  joiner self = {.builder = builder, .step = step};
  const int most = boundaries[0].spec->count + boundaries[1].spec->count;
  SF_NEW(scratch, self.faces, most, builder->error);
  SF_NEW(scratch, self.parents, most, builder->error);
  for (self.axis = 0; self.axis < 3; self.axis++) {
    self.count = 0;
    for (const sf_resolved_boundary *b = boundaries; b < boundaries + 2; b++)
      for (int c = 0; c < b->spec->count; c++)
        if (b->spec->conditions[c].planar[self.axis]) add_face(&self, &b->spec->conditions[c], &b->nodes[c]);
    if (self.count > 0) SF_TRY(add_rows(&self));
  }
  return SF_OK;
}
