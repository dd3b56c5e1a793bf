/* Taylor aggregates: every member of a texture takes the point's F, and the point takes their mean stress.
 * Here the vector lanes run over the members, so a single point fills them too. */
#ifndef SF_MECHANICS_AGGREGATE_H
#define SF_MECHANICS_AGGREGATE_H

#include "base/lane_rows.h"
#include "mechanics/body.h"

static inline int sf_member_count(const sf_group *group) {
  return group->texture ? group->texture->count : 1;
}

static inline double sf_member_weight(const sf_group *group, int member) {
  return group->texture ? group->texture->weights[member] : 1;
}

/* The blocks of state that one integration point of a group has. */
static inline int sf_blocks_per_point(const sf_group *group) {
  return group->texture ? group->count * ((group->texture->count + SF_LANES - 1) / SF_LANES) : 1;
}

/* Where the state of a member of an element's point lies: the location's `group` is the block. */
static inline sf_location sf_member_location(const sf_group *group, int lane, int point, int member) {
  if (!group->texture) return (sf_location){point, lane};
  const int blocks = sf_blocks_per_point(group) / group->count;
  return (sf_location){(point * group->count + lane) * blocks + member / SF_LANES, member % SF_LANES};
}

/* The batch of one of the group's blocks, without F, stress and tangent. */
static inline sf_batch sf_group_batch(const sf_body *body, const sf_group *group, int block) {
  const ptrdiff_t state = (ptrdiff_t)block * group->material->state_size;
  return (sf_batch){
      .state = SF_ROWS(group->states[body->committed] + state),
      .trial = group->states[!body->committed] + state,
      .memo = group->guess ? group->guess + (ptrdiff_t)block * group->material->memo_size : NULL,
  };
}

/* One member of one point, and the reference volume that it stands for. */
typedef struct {
  sf_batch batch;
  int lane;
  double volume;
} sf_member;

/* Of all a group's points together. */
static inline int sf_group_member_count(const sf_group *group) {
  return group->elements.shapes->type->point_count * group->count * sf_member_count(group);
}

static inline sf_member sf_group_member(const sf_body *body, const sf_group *group, int index) {
  const int members = sf_member_count(group), member = index % members;
  const int lane = index / members % group->count, point = index / members / group->count;
  const sf_location at = sf_member_location(group, lane, point, member);
  return (sf_member){sf_group_batch(body, group, at.group), at.lane,
                     group->elements.points[point].volume[0][lane] * sf_member_weight(group, member)};
}

void sf_aggregate_init(sf_group *group);

/* Sets the stress and tangent of one element's point. */
sf_point_status sf_aggregate_update(const sf_body *body, const sf_sweep *sweep, const sf_group *group,
                                    int lane, int point);

#endif
