#include "output/results/indentation.h"

#include <math.h>

#include "analysis/oliver_pharr.h"
#include "output/ownership.h"
#include "output/report/csv.h"
#include "output/text.h"

#define RESULTS "indentation.csv"
#define PILE_UP "pile_up.csv"

typedef struct {
  const sf_tables *tables;
  const sf_increment *increment;
  sf_csv history;
} indentations;

/* The columns of one indenter. */
typedef struct {
  const sf_indenter *indenter;
  sf_load_curve curve;
  const double *time, *projected;
  double *const *u;
} test;

sf_status sf_indentation_tables_protect(const char *folder, sf_error *error) {
  return sf_files_protect(folder, (const char *const[]){RESULTS, PILE_UP, NULL}, error);
}

sf_status sf_indentation_tables_remove(const char *folder, sf_error *error) {
  SF_TRY(sf_file_discard(folder, RESULTS, error));
  return sf_file_discard(folder, PILE_UP, error);
}

/* How far the tip has gone along the surface while it touched, up to a row. */
static double slide_of(const test *self, int last) {
  double slide = 0;
  for (int row = 1; row <= last; row++) {
    double u[3];
    for (int i = 0; i < 3; i++) u[i] = self->u[i][row] - self->u[i][row - 1];
    sf_apply(self->indenter->axes, u, u);
    if (self->curve.load[row] > 0) slide += hypot(u[0], u[1]);
  }
  return slide;
}

/* Whether the tip sank under a falling load, or crept on at over a tenth of the rate at which it then rose.
 */
static bool creeps(const test *self, int top, double stiffness) {
  const double *h = self->curve.depth + top, *P = self->curve.load + top, *t = self->time + top;
  const double creep = (h[0] - h[-1] - (P[0] - P[-1]) / stiffness) / (t[0] - t[-1]);
  return P[0] < (1 + 1e-4) * P[-1] && creep > 0.1 * (h[0] - h[1]) / (t[1] - t[0]);
}

/* `fit` is NULL without an unloading. */
static sf_phrase remarks_on(const test *self, int row, const sf_unloading_fit *fit) {
  const sf_indenter *indenter = self->indenter;
  const double radius = sqrt(self->projected[row] / SF_PI);
  double size = INFINITY;
  for (int p = 0; p < indenter->tool->point_count; p++) size = fmin(size, indenter->tool->points[p].size);
  sf_phrase text = {0};
  if (!fit)
    sf_phrase_add(&text, " It is not unloaded, so there is no modulus.");
  else if (fit->point_count < 3)
    sf_phrase_add(&text, " The unloading has too few increments in contact; unload by force, in 5 or more.");
  else if (creeps(self, row, fit->stiffness))
    sf_phrase_add(&text, " Creep makes the unloading too steep; hold longer, or unload faster.");
  if (indenter->is_at_edge) sf_phrase_add(&text, " The tip is at a free edge.");
  if (indenter->is_mirrored_badly) sf_phrase_add(&text, " The mirror planes are not those of the pyramid.");
  if (slide_of(self, row) > 0.2 * radius) sf_phrase_add(&text, " The tip has moved sideways.");
  if (radius < 3 * size) sf_phrase_add(&text, " The contact's radius is under 3 elements.");
  if (indenter->thickness < 30 * radius)
    sf_phrase_add(&text, " The body is only %.0f contact radii deep, so its supports affect the modulus.",
                  indenter->thickness / radius);
  return text;
}

/* What cannot be known is left empty. */
static void write_numbers(FILE *stream, bool known, int count, const double values[]) {
  for (int k = 0; k < count; k++)
    if (known && isfinite(values[k]))
      fprintf(stream, "," SF_NUMBER_FORMAT, values[k] + 0.0);
    else
      fputc(',', stream);
}

static void write_result(FILE *stream, const test *self, int number, int row, const sf_unloading_fit *given) {
  const sf_indenter *indenter = self->indenter;
  const sf_unloading_fit fit = given ? *given : (sf_unloading_fit){0};
  const double P = self->curve.load[row], area = self->projected[row], *axis = indenter->axes.m[2];
  const double modulus = sf_reduced_modulus(&fit, fit.area), nu = indenter->poisson;
  const sf_phrase remarks = remarks_on(self, row, given);
  sf_csv_text(stream, indenter->tool->name, "");
  write_numbers(stream, true, 4, (const double[]){number, self->time[row], self->curve.depth[row], P});
  write_numbers(stream, fit.point_count >= 3, 11,
                (const double[]){P / fit.area, modulus, modulus * (1 - nu * nu), fit.stiffness, fit.exponent,
                                 fit.final_depth, fit.epsilon, fit.beta, fit.contact_depth, fit.area,
                                 sf_reduced_modulus(&fit, area)});
  write_numbers(
      stream, true, 8,
      (const double[]){area, P / area, indenter->youngs, nu, indenter->copies, axis[0], axis[1], axis[2]});
  fputc(',', stream);
  sf_csv_text(stream, remarks.text + (remarks.text[0] == ' '), "");
  fputc('\n', stream);
}

/* A row for each unloading, and one for a higher load after the last. */
static void write_test(FILE *stream, const test *self) {
  sf_unloading unloading = {0};
  int number = 0, peak = 0;
  while (sf_find_unloading(&self->curve, unloading.last, &unloading)) {
    const sf_unloading_fit fit = sf_fit_unloading(self->indenter, &self->curve, unloading);
    write_result(stream, self, ++number, unloading.first, &fit);
  }
  for (int row = 0; row < self->curve.count; row++)
    if (self->curve.load[row] > (1 + 1e-4) * self->curve.load[peak]) peak = row;
  if (peak > unloading.last) write_result(stream, self, 0, peak, NULL);
}

static sf_status write_results(FILE *stream, const void *content, sf_error *error) {
  const indentations *all = content;
  const int tool_count = all->tables->model->tool_count;
  double *const *columns = all->history.columns + 2, *const *own = columns + SF_TOOL_COLUMNS * tool_count;
  if (all->history.column_count != 2 + all->tables->tool_columns)
    SF_RAISE(error, SF_BAD_INPUT, ((sf_place){all->history.path, 1}), "the header has changed" SF_DAMAGED);
  fputs("tool,unloading,time,depth,load,hardness,reduced_modulus,youngs_modulus,stiffness,exponent,"
        "final_depth,epsilon,beta,contact_depth,area,true_reduced_modulus,true_area,true_hardness,"
        "material_modulus,poisson,copies,axis_x,axis_y,axis_z,remarks\n",
        stream);
  for (int t = 0; t < tool_count; t++) {
    if (!all->tables->indenters[t].tool) continue;
    write_test(stream, &(test){&all->tables->indenters[t],
                               {all->history.row_count, own[SF_DEPTH], own[SF_LOAD]},
                               columns[-1],
                               own[SF_PROJECTED],
                               columns + SF_TOOL_COLUMNS * t});
    own += SF_INDENTER_COLUMNS;
  }
  return SF_OK;
}

/* The place of a face's node after a reflection, which keeps the face anticlockwise. */
static int reflected_node(int count, int k) {
  const int corners = count % 3 ? 4 : 3;
  return k < corners ? (corners - k) % corners : 3 * corners - 1 - k;
}

static void write_node(FILE *stream, const indentations *all, int t, int p, int copy) {
  const sf_indenter *indenter = &all->tables->indenters[t];
  const sf_tool_contact *contact = &all->increment->contact->tools[t];
  double x[3], u[3];
  sf_contact_position(&all->tables->model->mesh, indenter->tool, p, u);
  for (int i = 0; i < 3; i++) {
    const double now = contact->points[p].position[i] + contact->state.displacement[i];
    x[i] = now - indenter->tip[i];
    u[i] = now - u[i];
  }
  sf_apply(indenter->axes, x, x);
  const double r = hypot(x[0], x[1]), sector = 2 * SF_PI / indenter->copies;
  const double within = atan2(x[1], x[0]) - indenter->first_angle;
  const double angle = indenter->first_angle + copy * sector + (copy % 2 ? sector - within : within);
  sf_apply(sf_transpose(indenter->axes),
           (const double[]){r * cos(angle), r * sin(angle), x[2] + indenter->clearance}, x);
  fprintf(stream, ",%.8g,%.8g,%.8g,%.8g\n", x[0], x[1], x[2], sf_dot(u, indenter->axes.m[2]));
}

static sf_status write_pile_up(FILE *stream, const void *content, sf_error *error) {
  (void)error;
  const indentations *all = content;
  const sf_model *model = all->tables->model;
  fputs("tool,face,x,y,z,height\n", stream);
  for (int t = 0, number = 0; t < model->tool_count; t++) {
    const sf_indenter *indenter = &all->tables->indenters[t];
    for (int f = 0; indenter->tool && f < indenter->tool->face_count; f++) {
      const sf_contact_face *face = &indenter->tool->faces[f];
      if (!sf_faces_indenter(&model->mesh, indenter, face)) continue;
      for (int copy = 0; copy < indenter->copies; copy++, number++)
        for (int k = 0; k < face->node_count; k++) {
          fprintf(stream, "%d,%d", t + 1, number + 1);
          write_node(stream, all, t, face->points[copy % 2 ? reflected_node(face->node_count, k) : k], copy);
        }
    }
  }
  return SF_OK;
}

sf_status sf_indentation_tables_write(const char *folder, const sf_tables *tables,
                                      const sf_increment *increment, sf_error *error) {
  if (tables->tool_columns == SF_TOOL_COLUMNS * tables->model->tool_count) return SF_OK;
  indentations all = {.tables = tables, .increment = increment};
  sf_arena scratch = {0};
  sf_status status = sf_csv_read(&scratch, folder, "tools.csv", &all.history, error);
  if (status == SF_OK) status = sf_file_replace(folder, RESULTS, write_results, &all, error);
  if (status == SF_OK) status = sf_file_replace(folder, PILE_UP, write_pile_up, &all, error);
  sf_arena_free(&scratch);
  return status;
}
