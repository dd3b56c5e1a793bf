/* Taylor aggregates: every member of a texture takes the point's F, and the point takes their mean stress.
 * Here the vector lanes run over the members, so a single point fills them too. */
#ifndef SF_MECHANICS_AGGREGATE_H
#define SF_MECHANICS_AGGREGATE_H

#include "base/lane_rows.h"
#include "mechanics/body.h"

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

void sf_aggregate_init(sf_group *group);

/* Sets the stress and tangent of one element's point. */
sf_point_status sf_aggregate_update(const sf_body *body, const sf_sweep *sweep, const sf_group *group,
                                    int lane, int point);

#endif
