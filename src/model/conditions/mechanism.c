/* Elements that share faces make a body, which can move without strain only rigidly, as t + ω × r. Bodies
 * that share just nodes, or are tied, are a mechanism if some such motions agree at all those nodes and keep
 * the supports. */
#include <math.h>

#include "model/builder.h"
#include "model/conditions/normal_equations.h"

/* A node as part of one body. */
typedef struct {
  int node, body;
  int next; /* at the same site, which is a node with those tied to it; -1 at the end */
} contact;

typedef struct {
  int element, first_contact;
  double centre[3], radius; /* r is measured from the one, in units of the other */
} body;

typedef struct sf_linkage {
  int body_count, contact_count;
  body *bodies;      /* and one more, for the end of the contacts */
  contact *contacts; /* body by body */
  int *first_at_site;
  const sf_step *passed; /* the last step that was checked */
  bool is_doubted;
} linkage;

/* One step's check. A tied mesh has a block for each cell node, after those of the bodies. */
typedef struct {
  const sf_model *model;
  const linkage *parts;
  sf_normal_equations system;
  bool *is_fixed; /* of each site */
  int *block_of;  /* of each body, or -1 once it is known to be held */
  int loose_count;
} inquiry;

static int site_of(const sf_model *model, int node) {
  return model->image ? model->image[node] : node;
}

static void measure_body(const sf_mesh *mesh, const contact contacts[], int count, body *self) {
  for (int c = 0; c < count; c++)
    for (int i = 0; i < 3; i++) self->centre[i] += mesh->x[contacts[c].node][i] / count;
  for (int c = 0; c < count; c++)
    for (int i = 0; i < 3; i++)
      self->radius = fmax(self->radius, fabs(mesh->x[contacts[c].node][i] - self->centre[i]));
}

/* Only counts them until the array is allocated. */
static void list_contacts(const sf_mesh *mesh, const int next_element[], int last_body[], linkage *parts) {
  for (int n = 0; n < mesh->node_count; n++) last_body[n] = -1;
  parts->contact_count = 0;
  for (int b = 0; b < parts->body_count; b++) {
    parts->bodies[b].first_contact = parts->contact_count;
    for (int e = parts->bodies[b].element; e >= 0; e = next_element[e])
      for (const int *node = mesh->connectivity + mesh->first[e];
           node < mesh->connectivity + mesh->first[e + 1]; node++) {
        if (last_body[*node] == b) continue;
        last_body[*node] = b;
        if (parts->contacts) parts->contacts[parts->contact_count] = (contact){*node, b, -1};
        parts->contact_count++;
      }
  }
  parts->bodies[parts->body_count].first_contact = parts->contact_count;
}

/* Turns each element's body into the next element of that body, or -1. */
static void chain_elements(int element_count, int body_of[], linkage *parts) {
  for (int b = 0; b < parts->body_count; b++) parts->bodies[b].element = -1;
  for (int e = element_count - 1; e >= 0; e--) {
    body *own = &parts->bodies[body_of[e]];
    body_of[e] = own->element;
    own->element = e;
  }
}

/* A generated mesh, or a box of voxels, is one body that fills its cell. */
sf_status sf_build_linkage(sf_builder *builder) {
  const sf_mesh *mesh = &builder->model->mesh;
  if (!builder->input->mesh.file || mesh->box) return SF_OK;
  linkage *parts = NULL;
  int *of_element = NULL;
  SF_NEW(&builder->scratch, parts, 1, builder->error);
  SF_NEW(&builder->scratch, of_element, mesh->element_count, builder->error);
  SF_TRY(sf_mesh_bodies(mesh, of_element, &parts->body_count, builder->error));
  if (parts->body_count == builder->pieces.count && !builder->model->image) return SF_OK;
  SF_NEW(&builder->scratch, parts->bodies, parts->body_count + 1, builder->error);
  SF_NEW(&builder->scratch, parts->first_at_site, mesh->node_count, builder->error);
  chain_elements(mesh->element_count, of_element, parts);
  list_contacts(mesh, of_element, parts->first_at_site, parts);
  SF_NEW(&builder->scratch, parts->contacts, parts->contact_count, builder->error);
  list_contacts(mesh, of_element, parts->first_at_site, parts);
  for (body *b = parts->bodies; b < parts->bodies + parts->body_count; b++)
    measure_body(mesh, parts->contacts + b->first_contact, b[1].first_contact - b->first_contact, b);
  for (int n = 0; n < mesh->node_count; n++) parts->first_at_site[n] = -1;
  for (int c = parts->contact_count - 1; c >= 0; c--) {
    int *first = &parts->first_at_site[site_of(builder->model, parts->contacts[c].node)];
    parts->contacts[c].next = *first;
    *first = c;
  }
  builder->linkage = parts;
  return SF_OK;
}

/* The motion of a contact along a direction. */
static sf_term motion_of(const inquiry *self, const contact *at, const double direction[3]) {
  const body *own = &self->parts->bodies[at->body];
  sf_term term = {self->block_of[at->body], {direction[0], direction[1], direction[2]}};
  double r[3];
  for (int i = 0; i < 3; i++) r[i] = (self->model->mesh.x[at->node][i] - own->centre[i]) / own->radius;
  sf_cross(r, direction, term.factors + 3);
  return term;
}

/* Holds a site along the first `count` rows of `basis`. */
static void hold_site(inquiry *self, int site, const sf_matrix *basis, int count) {
  for (int c = self->parts->first_at_site[site]; c >= 0; c = self->parts->contacts[c].next) {
    const contact *at = &self->parts->contacts[c];
    /* The nodes that are tied to a held one still move with the cell. */
    for (int k = 0; k < count && at->node == site && self->block_of[at->body] >= 0; k++) {
      const sf_term term = motion_of(self, at, basis->m[k]);
      sf_add_equation(&self->system, &term, 1);
    }
  }
}

static void add_supports(inquiry *self, const sf_step *step) {
  const int node_count = self->model->mesh.node_count;
  for (const sf_support *s = step->supports; s < step->supports + step->support_count; s++) {
    if (s->node < node_count) hold_site(self, s->node, &s->basis, s->count);
    for (const double(*b)[3] = s->basis.m; s->node >= node_count && b < s->basis.m + s->count; b++)
      sf_add_equation(&self->system,
                      &(sf_term){self->loose_count + s->node - node_count, {(*b)[0], (*b)[1], (*b)[2]}}, 1);
  }
  /* A cell node does not turn. */
  for (int block = self->loose_count; block < self->system.count; block++)
    for (int i = 3; i < 6; i++) {
      sf_term term = {.block = block};
      term.factors[i] = 1;
      sf_add_equation(&self->system, &term, 1);
    }
}

/* u(b) − u(a) = H (X(b) − X(a)) */
static void join(inquiry *self, const contact *a, const contact *b) {
  const sf_matrix axes = sf_identity();
  const double *from = self->model->mesh.x[a->node], *to = self->model->mesh.x[b->node];
  for (int i = 0; i < 3; i++) {
    sf_term terms[2 + SF_CELL_NODES] = {motion_of(self, b, axes.m[i]),
                                        motion_of(self, a, sf_scaled(-1, axes).m[i])};
    int count = a->body == b->body ? 1 : 2;
    for (int k = 0; count == 1 && k < 6; k++) terms[0].factors[k] += terms[1].factors[k];
    for (int j = 0; j < SF_CELL_NODES; j++) {
      if (to[j] == from[j]) continue;
      terms[count] = (sf_term){.block = self->loose_count + j};
      terms[count++].factors[i] = (from[j] - to[j]) / self->model->cell_size;
    }
    sf_add_equation(&self->system, terms, count);
  }
}

/* Spreads from the supports: a body that they hold fixes its nodes, which may hold the next. This settles
 * most meshes at no cost in fill. */
static sf_status drop_held_bodies(inquiry *self, sf_arena *scratch, const sf_step *step, sf_error *error) {
  const linkage *parts = self->parts;
  const sf_matrix axes = sf_identity();
  int *held = NULL, count = 0;
  SF_NEW(scratch, held, parts->body_count, error);
  SF_TRY(sf_normal_equations_create(scratch, parts->body_count, 0, &self->system, error));
  add_supports(self, step);
  for (int b = 0; b < parts->body_count; b++)
    if (sf_block_is_held(&self->system, b)) self->block_of[held[count++] = b] = -1;
  for (int k = 0; k < count; k++)
    for (int c = parts->bodies[held[k]].first_contact; c < parts->bodies[held[k] + 1].first_contact; c++) {
      const int site = parts->contacts[c].node;
      if (self->is_fixed[site]) continue;
      self->is_fixed[site] = true;
      hold_site(self, site, &axes, 3);
      for (int other = parts->first_at_site[site]; other >= 0; other = parts->contacts[other].next) {
        const int b = parts->contacts[other].body;
        if (self->block_of[b] >= 0 && sf_block_is_held(&self->system, b))
          self->block_of[held[count++] = b] = -1;
      }
    }
  self->loose_count = 0;
  for (int b = 0; b < parts->body_count; b++)
    if (self->block_of[b] >= 0) self->block_of[b] = self->loose_count++;
  return SF_OK;
}

static sf_status assemble(inquiry *self, sf_arena *scratch, const sf_step *step, sf_error *error) {
  const linkage *parts = self->parts;
  const sf_matrix axes = sf_identity();
  const int count = self->loose_count + (self->model->image ? SF_CELL_NODES : 0);
  size_t pairs = (size_t)(count - self->loose_count) * (size_t)count;
  for (const contact *c = parts->contacts; c < parts->contacts + parts->contact_count; c++)
    pairs += c->next >= 0 && !self->is_fixed[c->node];
  SF_TRY(sf_normal_equations_create(scratch, count, pairs, &self->system, error));
  add_supports(self, step);
  for (int n = 0; n < self->model->mesh.node_count; n++)
    if (self->is_fixed[n]) hold_site(self, n, &axes, 3);
  for (const contact *c = parts->contacts; c < parts->contacts + parts->contact_count; c++)
    if (c->next >= 0 && !self->is_fixed[c->node]) join(self, c, &parts->contacts[c->next]);
  return SF_OK;
}

static sf_status refuse_body(const sf_builder *builder, const body *loose, sf_place place) {
  const sf_model *model = builder->model;
  const linkage *parts = builder->linkage;
  const contact *at = parts->contacts + loose->first_contact;
  while (at + 1 < parts->contacts + loose[1].first_contact &&
         parts->contacts[parts->first_at_site[site_of(model, at->node)]].next < 0)
    at++;
  const double *x = model->mesh.x[at->node];
  SF_RAISE(builder->error, SF_BAD_INPUT, place,
           "this step leaves a mechanism: the piece with %s is joined to others only at nodes or edges%s, as "
           "at [%g, %g, %g], and is "
           "free to move on them as a rigid body; join it by a face%s, or remove it",
           sf_mesh_element_label(&model->mesh, loose->element).text,
           model->image ? " or by the periodic ties" : "", x[0], x[1], x[2],
           model->image ? "" : ", add conditions that hold it");
}

static sf_status check(sf_builder *builder, sf_arena *scratch, const sf_step *step, sf_place place) {
  linkage *parts = builder->linkage;
  inquiry self = {builder->model, parts, .loose_count = parts->body_count};
  SF_NEW(scratch, self.is_fixed, builder->model->mesh.node_count, builder->error);
  SF_NEW(scratch, self.block_of, parts->body_count, builder->error);
  for (int b = 0; b < parts->body_count; b++) self.block_of[b] = b;
  if (!builder->model->image) SF_TRY(drop_held_bodies(&self, scratch, step, builder->error));
  SF_TRY(assemble(&self, scratch, step, builder->error));
  const int block = sf_find_free_block(&self.system, self.loose_count);
  if (block >= self.loose_count)
    SF_RAISE(builder->error, SF_BAD_INPUT, place,
             "this step leaves a mechanism: the pieces of the cell do not resist some change in column %d of "
             "F, where 'P' is given; "
             "give 'F' there instead, or join the pieces by faces",
             block - self.loose_count + 1);
  for (int b = 0; block >= 0 && b < parts->body_count; b++)
    if (self.block_of[b] == block) return refuse_body(builder, &parts->bodies[b], place);
  if (block != SF_UNDECIDED || parts->is_doubted) return SF_OK;
  parts->is_doubted = true;
  return sf_notice(builder, place,
                   "%d pieces of the mesh are joined only at nodes or edges, too many to tell whether they "
                   "are a mechanism; "
                   "if they are, the displacements mean nothing, so join them by faces",
                   self.loose_count);
}

static bool hold_alike(const sf_step *a, const sf_step *b) {
  if (a->support_count != b->support_count) return false;
  for (const sf_support *s = a->supports, *t = b->supports; s < a->supports + a->support_count; s++, t++)
    if (s->node != t->node || s->count != t->count || sf_norm(sf_sum(s->basis, -1, t->basis)) != 0)
      return false;
  return true;
}

sf_status sf_check_mechanism(sf_builder *builder, const sf_step *step, sf_place place) {
  linkage *parts = builder->linkage;
  if (!parts || (parts->passed && hold_alike(parts->passed, step))) return SF_OK;
  sf_arena scratch = {0};
  const sf_status status = check(builder, &scratch, step, place);
  sf_arena_free(&scratch);
  parts->passed = step;
  return status;
}
