/* The brick with one point (hex8r). A nodal field is split into the amplitudes of the modes ξ, η, ζ, which
 * are the columns of J, and of the hourglass modes ηζ, ξζ, ξη and ξηζ, which are q_α. The point takes the
 * element's mean gradient (Flanagan and Belytschko, Int. J. Numer. Methods Eng. 17 (1981) 679): F = J̄ G, with
 * J̄ = J + Σ q_α ⊗ warp_α.
 *
 * The hourglass strains are e_αi = J̄_i · r_α, with r_α = q_α − J̄ p_α. They vanish under any affine motion,
 * and turn with the element. Their energy is ½ φ Σ k_αi e_αi², with the k of elastic bending and twisting. p
 * starts as the shape of the element, and follows q as the point flows: a Maxwell element, whose clock is the
 * plastic strain Δε. So φ = 1/(1 + Δε/ε0), and ε0 is such that the hourglass stress stays a small share of
 * the flow stress. Δε is predicted before the increment is solved, which keeps the tangent symmetric and
 * exact. */
#include "base/per_isa.h"
#include "elements/point_kernel.h"

/* The hourglass stress over the flow stress, for equal rates of hourglass strain and strain. */
static const double hourglass_share = 0.03;

/* The share rises up to this, where it must for an increment to have the block's least stiffness. */
static const double largest_share = 0.5;

typedef struct {
  sf_tensor J;
  sf_real q[4][3];
} modes;

/* The node at the corner whose bits are the signs of ξ, η and ζ. */
static const int corner[8] = {0, 1, 3, 2, 4, 5, 7, 6};

/* Eight times the amplitudes: that factor cancels in G, and is allowed for in k. */
SF_INLINE modes split(const sf_element_group *group, const double (*nodal)[SF_LANES], int lane) {
  modes m;
  SF_EACH (i, 3) {
    sf_real v[8];
    SF_EACH (c, 8) v[c] = sf_load_real(&nodal[3 * corner[c] + i], lane);
    SF_BUTTERFLIES(v, false);
    SF_EACH (j, 3) m.J.m[i][j] = v[1 << j];
    SF_EACH (a, 4) m.q[a][i] = v[sf_hourglass_bits[a]];
  }
  if (!group->is_warped) return m;
  const sf_tensor warp = sf_load_tensor(SF_ROWS(group->hourglass->warp), lane);
  SF_EACH (a, 3)
    SF_EACH (k, 9) m.J.flat[k] += m.q[a][k / 3] * warp.m[a][k % 3];
  return m;
}

/* The transpose: nodal forces from those on the modes. */
SF_INLINE void spread(const sf_element_group *group, modes f, int lane, double (*nodal)[SF_LANES]) {
  if (group->is_warped) {
    const sf_tensor warp = sf_load_tensor(SF_ROWS(group->hourglass->warp), lane);
    SF_EACH (a, 3)
      SF_EACH (k, 9) f.q[a][k / 3] += f.J.flat[k] * warp.m[a][k % 3];
  }
  SF_EACH (i, 3) {
    sf_real v[8] = {0};
    SF_EACH (j, 3) v[1 << j] = f.J.m[i][j];
    SF_EACH (a, 4) v[sf_hourglass_bits[a]] = f.q[a][i];
    SF_BUTTERFLIES(v, true);
    SF_EACH (c, 8) sf_store(&nodal[3 * corner[c] + i], lane, 1, &v[c]);
  }
}

SF_INLINE sf_real row_times(const sf_tensor *A, int i, const sf_real x[3]) {
  return A->m[i][0] * x[0] + A->m[i][1] * x[1] + A->m[i][2] * x[2];
}

SF_INLINE sf_real column_times(const sf_tensor *A, int j, const sf_real x[3]) {
  return A->m[0][j] * x[0] + A->m[1][j] * x[1] + A->m[2][j] * x[2];
}

/* ∫ ∂(mode)/∂X dV by Gauss's eight points, which is exact: as the rows of `linear` and `bilinear`. Returns
 * the volume. */
static sf_real integrate_gradients(const modes *X, sf_tensor *linear, sf_tensor *bilinear) {
  sf_real volume = sf_all(0);
  *linear = *bilinear = (sf_tensor){0};
  for (int c = 0; c < 8; c++) {
    double xi[3];
    SF_EACH (j, 3) xi[j] = (c >> j & 1 ? 1 : -1) / sqrt(3);
    sf_tensor J;
    SF_EACH (k, 9) {
      const int i = k / 3, j = k % 3, a = (j + 1) % 3, b = (j + 2) % 3;
      J.flat[k] = (X->J.flat[k] + X->q[a][i] * xi[b] + X->q[b][i] * xi[a] + X->q[3][i] * xi[a] * xi[b]) / 8;
    }
    const sf_tensor area = sf_transposed(sf_cofactors(J));
    volume += sf_det(J);
    *linear = sf_plus(*linear, sf_all(1), area);
    SF_EACH (k, 9) {
      const int a = (k / 3 + 1) % 3, b = (k / 3 + 2) % 3;
      bilinear->flat[k] += area.m[a][k % 3] * xi[b] + area.m[b][k % 3] * xi[a];
    }
  }
  return volume;
}

static void place(sf_element_group *group, const double (*X)[SF_LANES]) {
  sf_hourglass_block *block = group->hourglass;
  bool is_warped = false;
  for (int lane = 0; lane < SF_LANES; lane += SF_WIDTH) {
    const modes shape = split(group, X, lane);
    sf_tensor linear, bilinear;
    const sf_real volume = integrate_gradients(&shape, &linear, &bilinear), one = sf_all(1);
    const sf_tensor G = sf_multiple(1 / (8 * volume), linear), warp = sf_times(bilinear, sf_inverted(linear));
    sf_real p[4][3];
    SF_EACH (k, 12) p[k / 3][k % 3] = row_times(&G, k % 3, shape.q[k / 3]);
    sf_store(group->points->natural_by_X, lane, 9, G.flat);
    sf_store(group->points->volume, lane, 1, &volume);
    sf_store(group->points->scale, lane, 1, &one);
    sf_store(block->fading, lane, 1, &one);
    sf_store(block->state + SF_HOURGLASS_SHAPE, lane, 12, (sf_real *)p);
    if (block->warp) sf_store(block->warp, lane, 9, warp.flat);
    is_warped |= sf_any(sf_contract(warp, warp) > 1e-24);
  }
  group->is_warped = is_warped && block->warp;
}

/* r = offset + q(u) − J̄(u) p, where the offset is what r is with no displacement. */
static void deform(sf_element_group *group, const double (*u)[SF_LANES]) {
  sf_hourglass_block *block = group->hourglass;
  for (int lane = 0; lane < SF_LANES; lane += SF_WIDTH) {
    const modes m = split(group, u, lane);
    sf_tensor F = sf_times(m.J, sf_load_tensor(SF_ROWS(group->points->natural_by_X), lane));
    SF_EACH (i, 3) F.m[i][i] += 1;
    sf_store(group->points->F, lane, 9, F.flat);
    sf_real p[4][3], r[4][3];
    sf_load(SF_ROWS(block->state + SF_HOURGLASS_SHAPE), lane, 12, (sf_real *)p);
    sf_load(SF_ROWS(block->state + SF_HOURGLASS_OFFSET), lane, 12, (sf_real *)r);
    SF_EACH (k, 12) r[k / 3][k % 3] += m.q[k / 3][k % 3] - row_times(&m.J, k % 3, p[k / 3]);
    sf_store(block->r, lane, 12, (sf_real *)r);
  }
}

/* What the forces and the tangent are made from, with stresses and moduli in natural coordinates. */
typedef struct {
  sf_map C;    /* volume · dS/dA */
  sf_mandel S; /* volume · S */
  sf_tensor J;
  sf_real p[4][3];
  sf_real stiffness, w[3]; /* k_αi is made of these */
} brick;

_Static_assert(sizeof(brick) == SF_COMPACT_ROWS * sizeof(sf_real), "a compact tangent holds a brick");

SF_INLINE sf_real hourglass_stiffness(const brick *b, int mode, int i) {
  return SF_HOURGLASS_STIFFNESS(b->stiffness, b->w, mode, i);
}

/* All but C, unless `with_tangent`. */
SF_INLINE void describe(const sf_element_group *group, int lane, bool with_tangent, brick *b) {
  const sf_point_block *point = group->points;
  const sf_tensor G = sf_load_tensor(point->natural_by_X, lane), J0 = sf_inverted(G);
  const sf_real volume = sf_load_real(point->volume, lane);
  b->J = sf_times(sf_push_forward(group, point, lane), J0);
  b->S = sf_pack(sf_multiple(volume, sf_times(G, sf_times(sf_second_piola(point, lane), sf_transposed(G)))));
  sf_load(SF_ROWS(group->hourglass->state + SF_HOURGLASS_SHAPE), lane, 12, (sf_real *)b->p);
  b->stiffness =
      sf_load_real(SF_ROWS(group->hourglass->fading), lane) * volume * (group->hourglass->modulus / 3);
  SF_EACH (i, 3) b->w[i] = 1 / (J0.m[0][i] * J0.m[0][i] + J0.m[1][i] * J0.m[1][i] + J0.m[2][i] * J0.m[2][i]);
  if (!with_tangent) return;
  sf_map turn;
  sf_congruence(&G, &turn);
  sf_load(SF_ROWS(point->tangent), lane, 36, b->C.flat);
  sf_map_transform(&turn, &b->C);
  SF_EACH (k, 36) b->C.flat[k] *= volume;
}

/* Adds the forces of the hourglass stresses Q of one mode, with the axes J: f = J Q on q, and −f ⊗ p on J̄. */
SF_INLINE void add_hourglass_forces(const sf_tensor *J, const sf_real p[3], const sf_real Q[3], int mode,
                                    modes *f) {
  SF_EACH (i, 3) {
    const sf_real force = row_times(J, i, Q);
    f->q[mode][i] += force;
    SF_EACH (j, 3) f->J.m[i][j] -= force * p[j];
  }
}

SF_INLINE void add_outer(const sf_real a[3], const sf_real b[3], sf_tensor *sum) {
  SF_EACH (k, 9) sum->flat[k] += a[k / 3] * b[k % 3];
}

static void forces(const sf_element_group *group, double (*nodal)[SF_LANES]) {
  for (int lane = 0; lane < SF_LANES; lane += SF_WIDTH) {
    brick b;
    sf_real r[4][3], Q[3];
    describe(group, lane, false, &b);
    sf_load(SF_ROWS(group->hourglass->r), lane, 12, (sf_real *)r);
    modes f = {.J = sf_times(b.J, sf_unpack(b.S))};
    SF_EACH (a, 4) {
      SF_EACH (i, 3) Q[i] = hourglass_stiffness(&b, a, i) * column_times(&b.J, i, r[a]);
      add_hourglass_forces(&b.J, b.p[a], Q, a, &f);
      if (!group->small_strain) add_outer(r[a], Q, &f.J);
    }
    spread(group, f, lane, nodal);
  }
}

/* The derivative of those forces along `change`, for one mode. With r NULL, it leaves out the terms in r,
 * which are smaller than the rest by the elastic hourglass strain; small strain has none. */
SF_INLINE void vary_hourglass(const brick *b, int a, const sf_real p[3], const sf_real r[3],
                              const modes *change, modes *f) {
  sf_real dr[3], Q[3], dQ[3];
  SF_EACH (i, 3) dr[i] = change->q[a][i] - row_times(&change->J, i, p);
  SF_EACH (i, 3) {
    const sf_real k = hourglass_stiffness(b, a, i), strain = column_times(&b->J, i, dr);
    dQ[i] = k * (r ? strain + column_times(&change->J, i, r) : strain);
    if (r) Q[i] = k * column_times(&b->J, i, r);
  }
  add_hourglass_forces(&b->J, p, dQ, a, f);
  if (!r) return;
  add_hourglass_forces(&change->J, p, Q, a, f);
  add_outer(r, dQ, &f->J);
  add_outer(dr, Q, &f->J);
}

SF_INLINE sf_mandel strain_change(const brick *b, const modes *change) {
  return sf_pack(sf_times(sf_transposed(b->J), change->J));
}

/* The same for the point's stress, whose change is dS. */
SF_INLINE modes vary_stress(const brick *b, bool small_strain, sf_mandel dS, const modes *change) {
  modes f = {.J = sf_times(b->J, sf_unpack(dS))};
  if (!small_strain) f.J = sf_plus(f.J, sf_all(1), sf_times(change->J, sf_unpack(b->S)));
  return f;
}

/* Between a group's rows and its places among the voxels, which mostly follow each other in one block. */
static void move_voxels(const sf_element_group *group, float (*rows)[SF_LANES], bool store) {
  const int *places = group->places;
  bool together = places[0] % SF_VOXEL_BLOCK + SF_LANES <= SF_VOXEL_BLOCK;
  SF_EACH (lane, SF_LANES) together &= places[lane] == places[0] + lane;
  for (int lane = together ? 0 : SF_LANES - 1; lane >= 0;
       lane--) /* spare lanes share the first one's place */
    for (int k = 0; k < SF_COMPACT_ROWS; k++) {
      float *voxel = &group->voxels[places[lane] / SF_VOXEL_BLOCK][k][places[lane] % SF_VOXEL_BLOCK];
      float *to = store ? voxel : &rows[k][lane], *from = store ? &rows[k][lane] : voxel;
      if (together)
        memcpy(to, from, sizeof rows[k]);
      else
        *to = *from;
    }
}

static void compact(sf_element_group *group) {
  _Alignas(64) float rows[SF_COMPACT_ROWS][SF_LANES];
  for (int lane = 0; lane < SF_LANES; lane += SF_WIDTH) {
    brick b;
    describe(group, lane, true, &b);
    sf_store_single(group->voxels ? rows : group->compact, lane, SF_COMPACT_ROWS, (const sf_real *)&b);
  }
  if (group->voxels) move_voxels(group, rows, true);
}

/* The group itself; or if its tangent lies among the voxels, a copy that has it in `rows`. */
static const sf_element_group *with_own_rows(const sf_element_group *group, sf_element_group *copy,
                                             float (*rows)[SF_LANES]) {
  if (!group->voxels) return group;
  move_voxels(group, rows, false);
  *copy = *group;
  copy->compact = rows;
  return copy;
}

/* Of a member of a brick, in a compact tangent. */
#define LOAD(member, first, count, values)                                                                   \
  sf_load_single((const float(*)[SF_LANES])group->compact + offsetof(brick, member) / sizeof(sf_real) +      \
                     (first),                                                                                \
                 lane, count, (sf_real *)(values))

/* Each row is widened only when it is needed, since there are
 * twice as many as registers. */
static void compact_action(const sf_element_group *group, const double (*du)[SF_LANES], int lane,
                           double (*df)[SF_LANES]) {
  const modes change = split(group, du, lane);
  brick b;
  LOAD(J, 0, 9, &b.J);
  const sf_mandel strain = strain_change(&b, &change);
  sf_mandel dS, row;
  SF_EACH (i, 6) {
    LOAD(C, 6L * i, 6, row.v);
    dS.v[i] = sf_mandel_dot(row, strain);
  }
  LOAD(S, 0, 6, &b.S);
  modes f = vary_stress(&b, group->small_strain, dS, &change);
  LOAD(stiffness, 0, 1, &b.stiffness);
  LOAD(w, 0, 3, b.w);
  SF_EACH (a, 4) {
    sf_real p[3];
    LOAD(p, 3L * a, 3, p);
    vary_hourglass(&b, a, p, NULL, &change, &f);
  }
  spread(group, f, lane, df);
}

/* `b` is described unless the group is compact. */
static void respond(const sf_element_group *group, const brick *b, const double (*du)[SF_LANES], int lane,
                    double (*df)[SF_LANES]) {
  if (group->compact) {
    compact_action(group, du, lane, df);
    return;
  }
  const modes change = split(group, du, lane);
  modes f = vary_stress(b, group->small_strain, sf_map_apply(&b->C, strain_change(b, &change)), &change);
  for (int a = 0; a < 4; a++) {
    sf_real r[3];
    sf_load(SF_ROWS(group->hourglass->r + 3L * a), lane, 3, r);
    vary_hourglass(b, a, b->p[a], group->small_strain ? NULL : r, &change, &f);
  }
  spread(group, f, lane, df);
}

static void action(const sf_element_group *group, const double (*du)[SF_LANES], double (*df)[SF_LANES]) {
  if (group->compact) sf_prefetch(group->compact + SF_COMPACT_ROWS, sizeof(float[SF_COMPACT_ROWS][SF_LANES]));
  _Alignas(64) float rows[SF_COMPACT_ROWS][SF_LANES];
  sf_element_group copy;
  group = with_own_rows(group, &copy, rows);
  for (int lane = 0; lane < SF_LANES; lane += SF_WIDTH) {
    brick b;
    if (!group->compact) describe(group, lane, true, &b);
    respond(group, &b, du, lane, df);
  }
}

/* Column by column. */
static void stiffness(const sf_element_group *group, sf_row_sink sink, void *context) {
  _Alignas(64) double unit[24][SF_LANES] = {{0}}, columns[24][24][SF_LANES], blocks[72][SF_LANES];
  _Alignas(64) float rows[SF_COMPACT_ROWS][SF_LANES];
  sf_element_group copy;
  group = with_own_rows(group, &copy, rows);
  for (int lane = 0; lane < SF_LANES; lane += SF_WIDTH) {
    brick b;
    const sf_real one = sf_all(1), zero = sf_all(0);
    if (!group->compact) describe(group, lane, true, &b);
    for (int k = 0; k < 24; k++) {
      sf_store(&unit[k], lane, 1, &one);
      respond(group, &b, SF_ROWS(unit), lane, columns[k]);
      sf_store(&unit[k], lane, 1, &zero);
    }
    for (int a = 0; a < 8; a++) {
      for (int k = 0; k < 72; k++)
        memcpy(&blocks[k][lane], &columns[k / 9 * 3 + k % 3][3 * a + k / 3 % 3][lane], sizeof(sf_real));
      sink(context, a, SF_ROWS(blocks), lane, SF_WIDTH);
    }
  }
}

/* Δε is the strain's plastic share in the last increment, or else what an elastic trial stress has beyond the
 * largest so far. */
static void predict(sf_element_group *group, const double (*square)[SF_LANES]) {
  sf_hourglass_block *block = group->hourglass;
  for (int lane = 0; lane < SF_LANES; lane += SF_WIDTH) {
    const sf_real strain = sf_sqrt(sf_load_real(square, lane) * (2.0 / 3));
    const sf_real stress = sf_load_real(SF_ROWS(block->state + SF_HOURGLASS_STRESS), lane);
    const sf_real peak =
        sf_max(sf_load_real(SF_ROWS(block->state + SF_HOURGLASS_PEAK), lane), sf_all(block->yield_stress));
    const sf_real plastic = sf_max(strain + (stress - peak) / block->modulus,
                                   strain * sf_load_real(SF_ROWS(block->state + SF_HOURGLASS_FLOW), lane));
    const sf_real share = sf_clamp(block->least_stiffness * plastic / peak, hourglass_share, largest_share);
    const sf_real fading = 1 / (1 + plastic * block->modulus / (share * peak));
    sf_store(block->fading, lane, 1, &fading);
    sf_store(block->strain, lane, 1, &strain);
  }
}

/* Moves p, or in small strain the offset, so that φ r is all that is left of r. */
static void commit(sf_element_group *group, const double (*slip)[SF_LANES]) {
  sf_hourglass_block *block = group->hourglass;
  for (int lane = 0; lane < SF_LANES; lane += SF_WIDTH) {
    const sf_tensor F = sf_push_forward(group, group->points, lane), inverse = sf_inverted(F);
    const sf_tensor G = sf_load_tensor(SF_ROWS(group->points->natural_by_X), lane);
    const sf_real lost = 1 - sf_load_real(SF_ROWS(block->fading), lane), one = sf_all(1);
    sf_real state[SF_HOURGLASS_ROWS], r[4][3], pulled[3];
    sf_load(SF_ROWS(block->state), lane, SF_HOURGLASS_ROWS, state);
    sf_load(SF_ROWS(block->r), lane, 12, (sf_real *)r);
    SF_EACH (a, 4) {
      SF_EACH (i, 3) pulled[i] = lost * row_times(&inverse, i, r[a]);
      SF_EACH (i, 3) {
        state[SF_HOURGLASS_OFFSET + 3 * a + i] -= pulled[i];
        if (!group->small_strain) state[SF_HOURGLASS_SHAPE + 3 * a + i] += row_times(&G, i, pulled);
      }
    }
    const sf_mandel kirchhoff =
        sf_pack(sf_times(F, sf_times(sf_second_piola(group->points, lane), sf_transposed(F))));
    state[SF_HOURGLASS_STRESS] = sqrt(1.5) * sf_mandel_norm(sf_deviator(kirchhoff));
    state[SF_HOURGLASS_PEAK] = sf_max(state[SF_HOURGLASS_PEAK], state[SF_HOURGLASS_STRESS]);
    /* Slip sums to at least √3 times the plastic strain. */
    state[SF_HOURGLASS_FLOW] = sf_min(
        sf_load_real(slip, lane) / (sqrt(3) * sf_load_real(SF_ROWS(block->strain), lane) + 1e-12), one);
    sf_store(block->state, lane, SF_HOURGLASS_ROWS, state);
    sf_store(block->fading, lane, 1, &one);
  }
}

const sf_element_kernels SF_PER_ISA(sf_brick_kernels) = {.gather = sf_gather,
                                                         .scatter = sf_scatter,
                                                         .place = place,
                                                         .deform = deform,
                                                         .forces = forces,
                                                         .action = action,
                                                         .stiffness = stiffness,
                                                         .integrate = sf_integrate,
                                                         .stretching = sf_stretching,
                                                         .predict = predict,
                                                         .commit = commit,
                                                         .compact = compact,
                                                         .widen = sf_widen,
                                                         .narrow = sf_narrow,
                                                         .multiply_voxels = sf_multiply_voxels,
                                                         .width = SF_WIDTH};
