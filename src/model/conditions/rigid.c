/* A rigid motion t + ω × r is free if b · t + (r × b) · ω = 0 for every held direction b. The normal
 * equations of these rows are [A B; Bᵀ C]: free translations are the null space of A, and free rotations that
 * of the Schur complement C − Bᵀ A⁺ B. A platen only stops its nodes from moving apart: ((r − r') × b) · ω =
 * 0. */
#include <math.h>

#include "model/builder.h"
#include "model/conditions/support.h"
#include "model/tools.h"

static const double negligible = 1e-12;

typedef struct {
  int nodes;
  double centre[3]; /* of the supported nodes, from which r is measured */
  double spread;    /* Σ r · r */
  sf_matrix A, B, C;
} restraint;

static void add_outer(sf_matrix *sum, double factor, const double a[3], const double b[3]) {
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++) sum->m[i][j] += factor * a[i] * b[j];
}

static void add_support(restraint *piece, const sf_support *support, const double x[3]) {
  const double r[3] = {x[0] - piece->centre[0], x[1] - piece->centre[1], x[2] - piece->centre[2]};
  piece->spread += sf_dot(r, r);
  for (int k = 0; k < support->count; k++) {
    const double *b = support->basis.m[k];
    if (sf_platen_of_row(support, k)) continue;
    double moment[3];
    sf_cross(r, b, moment);
    add_outer(&piece->A, 1, b, b);
    add_outer(&piece->B, 1, b, moment);
    add_outer(&piece->C, 1, moment, moment);
  }
}

static int piece_of(const sf_builder *builder, int node) {
  return builder->pieces.of_node ? builder->pieces.of_node[node] : 0;
}

static void gather(const sf_builder *builder, const sf_step *step, restraint pieces[]) {
  const sf_mesh *mesh = &builder->model->mesh;
  for (const sf_support *s = step->supports; s < step->supports + step->support_count; s++) {
    restraint *piece = &pieces[piece_of(builder, s->node)];
    piece->nodes++;
    for (int i = 0; i < 3; i++)
      piece->centre[i] += (SF_POSITION(mesh, s->node)[i] - piece->centre[i]) / piece->nodes;
  }
  for (const sf_support *s = step->supports; s < step->supports + step->support_count; s++)
    add_support(&pieces[piece_of(builder, s->node)], s, SF_POSITION(mesh, s->node));
}

/* `first` has room for a node of each piece. */
static void add_platen(const sf_builder *builder, const sf_step *step, int platen, int first[],
                       restraint pieces[]) {
  const sf_mesh *mesh = &builder->model->mesh;
  for (int p = 0; p < builder->pieces.count; p++) first[p] = -1;
  for (const sf_support *s = step->supports; s < step->supports + step->support_count; s++)
    for (int k = 0; k < s->count; k++) {
      if (sf_platen_of_row(s, k) != platen) continue;
      const int p = piece_of(builder, s->node);
      if (first[p] < 0) first[p] = s->node;
      double apart[3], moment[3];
      for (int i = 0; i < 3; i++) apart[i] = SF_POSITION(mesh, s->node)[i] - SF_POSITION(mesh, first[p])[i];
      sf_cross(apart, s->basis.m[k], moment);
      add_outer(&pieces[p].C, 1, moment, moment);
    }
}

static sf_matrix pseudo_inverse(sf_matrix a, double scale) {
  double values[3];
  sf_matrix vectors, inverse = {{{0}}};
  sf_eigen(a, values, &vectors);
  vectors = sf_transpose(vectors);
  for (int k = 0; k < 3; k++)
    if (values[k] > negligible * scale) add_outer(&inverse, 1 / values[k], vectors.m[k], vectors.m[k]);
  return inverse;
}

static double rounded(double component) {
  return round(1e3 * component) / 1e3 + 0.0;
}

/* Names the null space of `a`: the axes in it, then whatever they leave. */
static void name_free(sf_matrix a, double scale, const char *motion, sf_phrase *names) {
  for (int i = 0; i < 3; i++) {
    if (a.m[i][i] > negligible * scale) continue;
    sf_phrase_add(names, "%s%s %c", *names->text ? ", " : "", motion, 'x' + i);
    a.m[i][i] = scale > 0 ? scale : 1;
  }
  double values[3];
  sf_matrix v;
  sf_eigen(a, values, &v);
  for (int k = 0; k < 3; k++)
    if (values[k] <= negligible * scale)
      sf_phrase_add(names, "%s%s [%g, %g, %g]", *names->text ? ", " : "", motion, rounded(v.m[0][k]),
                    rounded(v.m[1][k]), rounded(v.m[2][k]));
}

static sf_phrase free_motions(const restraint *piece) {
  sf_phrase names = {""};
  const sf_matrix coupling =
      sf_product(sf_transpose(piece->B), sf_product(pseudo_inverse(piece->A, piece->nodes), piece->B));
  name_free(piece->A, piece->nodes, "translation along", &names);
  name_free(sf_sum(piece->C, -1, coupling), piece->spread, "rotation about", &names);
  return names;
}

static sf_phrase piece_name(const sf_builder *builder, int piece) {
  if (builder->pieces.count == 1) return (sf_phrase){"the mesh"};
  const sf_mesh *mesh = &builder->model->mesh;
  int element = 0;
  while (builder->pieces.of_node[mesh->connectivity[mesh->first[element]]] != piece) element++;
  sf_phrase name = {""};
  sf_phrase_add(&name, "the piece with %s", sf_mesh_element_label(mesh, element).text);
  return name;
}

static bool is_touched(const sf_builder *builder, int piece) {
  const sf_model *model = builder->model;
  for (int t = 0; t < model->tool_count; t++)
    for (const sf_contact_point *p = model->tools[t].points;
         p < model->tools[t].points + model->tools[t].point_count; p++)
      if (p->node >= 0 && piece_of(builder, p->node) == piece) return true;
  return false;
}

static sf_status check(const sf_builder *builder, sf_arena *scratch, sf_step *step, sf_place place) {
  restraint *pieces = NULL;
  SF_NEW(scratch, pieces, builder->pieces.count, builder->error);
  int *first = NULL;
  SF_NEW(scratch, first, builder->pieces.count, builder->error);
  gather(builder, step, pieces);
  for (int platen = 1; platen <= step->platen_count; platen++)
    add_platen(builder, step, platen, first, pieces);
  for (int p = 0; p < builder->pieces.count; p++) {
    const sf_phrase motions = free_motions(&pieces[p]);
    if (*motions.text && is_touched(builder, p))
      step->is_held_by_contact = true;
    else if (*motions.text)
      SF_RAISE(
          builder->error, SF_BAD_INPUT, place,
          "this step leaves %s free to move as a rigid body (%s); add conditions that stop this, to the step "
          "or to the top-level 'boundary'",
          piece_name(builder, p).text, motions.text);
  }
  return SF_OK;
}

sf_status sf_check_rigid_motion(const sf_builder *builder, sf_step *step, sf_place place) {
  sf_arena scratch = {0};
  const sf_status status = check(builder, &scratch, step, place);
  sf_arena_free(&scratch);
  return status;
}
