/* What the user is told: why an analysis cannot go on, and what qualifies one that can. The last attempt
 * shows only a symptom; the cause comes from how the step is driven, and from the tests of stability. */
#include <math.h>
#include <stdio.h>

#include "base/c_locale.h"
#include "mechanics/state/heat.h"
#include "model/temperature.h"
#include "solve/stepper.h"
#include "text/phrase.h"

static bool has_loads(const sf_stepper *self) {
  const sf_equilibrium *equilibrium = &self->equilibrium;
  const sf_stress_control *control = sf_current_step(self)->stress_control;
  for (int k = 0; k < 3 * self->model->tool_count; k++)
    if (sf_current_step(self)->tools[k / 3].control[k % 3] == SF_TOOL_PRESSES) return true;
  if (control) return control->driver < 0 && sf_norm(control->stress) > 0;
  return sf_layout_norm(&equilibrium->masters, equilibrium->loads.end) > 0 ||
         sf_current_step(self)->pressures.count > 0;
}

static bool moves_supports(const sf_stepper *self) {
  const sf_constraints *constraints = &self->equilibrium.constraints;
  double travel = 0, *way = self->equilibrium.scratch;
  sf_vector_combine(constraints->size, 1, constraints->target, -1, constraints->start, way);
  sf_mean_stress_open_gap(&self->equilibrium, way);
  for (int k = 0; k < constraints->held_count; k++)
    if (constraints->platen_count == 0 || constraints->platen_of[k] < 0)
      travel = fmax(travel, fabs(way[constraints->held_list[k]]));
  for (int k = 0; k < 3 * self->model->tool_count; k++) {
    const sf_tool_contact *tool = &self->equilibrium.contact.tools[k / 3];
    if (tool->motion->control[k % 3] == SF_TOOL_MOVES)
      travel = fmax(travel, fabs(tool->motion->value[k % 3] - tool->state.start[k % 3]));
  }
  return sf_comm_max(sf_comm_of(self->model), travel) > 1e-9 * self->equilibrium.length ||
         sf_current_step(self)->motion_count > 0 ||
         (sf_current_step(self)->has_velocity_gradient &&
          sf_norm(sf_current_step(self)->velocity_gradient) > 0);
}

static void add_instability(const sf_stepper *self, const sf_average *mean, sf_phrase *text) {
  const double pull = mean->cauchy.m[0][0] + mean->cauchy.m[1][1] + mean->cauchy.m[2][2];
  sf_phrase_add(text, "%s, since the body lost stability at time %.6g; ",
                pull > 0.3 * sf_norm(mean->cauchy) ? "necking or a shear band" : "buckling or a kink band",
                self->stability.last_loss);
}

static const char *symptom(sf_cause cause) {
  switch (cause) {
  case SF_INVERTED:
    return "it turns inside out";
  case SF_MATERIAL_FAILED:
    return "its material update does not converge";
  default:
    return "equilibrium was not found, and is furthest off there";
  }
}

static const char *remedy(sf_cause cause, bool loaded) {
  if (cause == SF_INVERTED)
    return "check the size and sign of the prescribed displacements, or refine the mesh there";
  if (cause == SF_MATERIAL_FAILED)
    return "it may be nearly crushed: check the prescribed displacements, and that moduli and strengths "
           "share their units";
  return loaded ? "the forces may have passed the limit load: prescribe displacements in their place"
                : "refine the mesh there, or try a larger rate_sensitivity";
}

/* Whether the body, going on as it has so far, would be flat by the end of the step. */
static bool is_crushed(const sf_stepper *self, sf_matrix F) {
  const double so_far = sf_time_at(self, self->fraction) / sf_time_at(self, 1);
  return fmin(F.m[0][0], fmin(F.m[1][1], F.m[2][2])) < 1 - 0.95 * so_far;
}

/* NULL, or a tool that a force drives while it touches nothing. */
static const sf_tool *find_unopposed_tool(const sf_stepper *self) {
  for (int k = 0; k < 3 * self->model->tool_count; k++) {
    const sf_tool_contact *tool = &self->equilibrium.contact.tools[k / 3];
    if (tool->motion->control[k % 3] == SF_TOOL_PRESSES && tool->motion->value[k % 3] != 0 &&
        tool->state.area == 0)
      return tool->tool;
  }
  return NULL;
}

static sf_phrase find_cause(const sf_stepper *self) {
  const sf_cause cause = self->newton.cause;
  const sf_average mean = sf_body_average(&self->equilibrium.body);
  const bool loaded = has_loads(self), driven = moves_supports(self), has_moved = self->fraction > 0;
  const bool crushed = is_crushed(self, mean.F);
  const bool unstable = !crushed && (self->stability.is_lost || self->stability.last_loss > self->step_start);
  const sf_element_label element = sf_mesh_element_label(&self->model->mesh, self->newton.element);
  sf_phrase text = {""};
  if (cause == SF_NOT_SOLVED) {
    sf_phrase_add(
        &text,
        "%s does not converge, and no factorisation may stand in; choose 'linear: cholmod' if memory allows, "
        "or a larger rate_sensitivity",
        self->equilibrium.tangent.K.voxels.grid ? "the Fourier solver" : "multigrid");
  } else if (cause == SF_PENETRATES) {
    const sf_contact *contact = &self->equilibrium.contact;
    const sf_tool *tool = &self->model->tools[contact->failed_tool];
    double x[3];
    sf_contact_position(&self->model->mesh, tool, contact->failed_point, x);
    sf_phrase_add(
        &text,
        "the tool '%.100s' cannot be kept out of the body at [%g, %g, %g]; a support or another tool "
        "holds the surface there, so leave it out of 'touches', or give it room",
        tool->name, x[0], x[1], x[2]);
  } else if (find_unopposed_tool(self)) {
    sf_phrase_add(&text,
                  "the tool '%.100s' finds nothing to press on; check that its force points at the body and "
                  "never pulls, and that something holds the body",
                  find_unopposed_tool(self)->name);
  } else if (cause == SF_SINGULAR && !has_moved) {
    sf_phrase_add(&text,
                  "the stiffness is singular near %s; check that the supports hold every part of the body",
                  element.text);
  } else if (loaded && !driven && (has_moved || cause == SF_STALLED)) {
    if (unstable && !self->model->is_point) add_instability(self, &mean, &text);
    sf_phrase_add(&text, "the limit load is reached %.4g %% into the step; to go further, prescribe %s",
                  100 * self->fraction,
                  self->model->image ? sf_current_step(self)->stress_control
                                           ? "F or L in place of the stress, as with cauchy_ratio"
                                           : "F or L in place of P"
                                     : "displacements in place of forces");
    if (sf_current_step(self)->is_held_by_contact)
      sf_phrase_add(
          &text, ". Only contact holds the body, so the loads may also pull it off the tools, or slide it");
  } else if (self->model->is_point) {
    sf_phrase_add(&text, "the point cannot follow its 'average'; check that %sF keeps a volume",
                  loaded ? "P is below the limit load, and that " : "");
  } else {
    if (unstable) add_instability(self, &mean, &text);
    sf_phrase_add(&text, "in %s, %s; %s", element.text,
                  cause == SF_SINGULAR ? "the stiffness is singular" : symptom(cause),
                  unstable ? "refine the mesh there and across the body, add a small imperfection, or try a "
                             "larger rate_sensitivity"
                           : remedy(crushed && driven ? SF_INVERTED : cause, loaded));
  }
  return text;
}

static void explain_heating(const sf_stepper *self, sf_error *error) {
  const int element = self->newton.element, m = sf_material_index(self->model, element);
  const sf_material *material = &self->model->materials[m];
  const double temperature =
      self->newton.failed_temperature + sf_body_largest_rise(&self->equilibrium.body, element);
  const sf_parameter_table *table = sf_table_short_of(material, temperature);
  sf_phrase text = {""};
  if (table)
    sf_phrase_add(&text, "the table of '%s' (%s), which runs from %g to %g K", sf_tabled_key(material, table),
                  sf_place_text(table->place).text, table->values.x[0],
                  table->values.x[table->values.count - 1]);
  sf_error_set(
      error, SF_FAILED, SF_NOWHERE,
      "the analysis failed after time %.9g (step %d, increment %d): the material '%s' reaches %.6g K in %s, "
      "beyond %s; extend the table",
      sf_time_at(self, self->fraction), self->step + 1, self->statistics->increments + 1,
      self->model->material_names[m], temperature, sf_mesh_element_label(&self->model->mesh, element).text,
      table ? text.text : "a table");
}

void sf_explain_failure(const sf_stepper *self, sf_error *error) {
  SF_USE_C_LOCALE;
  if (self->newton.cause == SF_BEYOND_TABLE) {
    explain_heating(self, error);
    return;
  }
  sf_error_set(error, SF_FAILED, SF_NOWHERE,
               "the analysis failed after time %.9g (step %d, increment %d, %s): %s",
               sf_time_at(self, self->fraction), self->step + 1, self->statistics->increments + 1,
               self->stuck ? "where it crawled in ever shorter increments" : "however far it was cut",
               find_cause(self).text);
}

#define WORD(caveat, ...) (void)snprintf((caveat).text, sizeof(sf_caveat), __VA_ARGS__)

static const char *remedy_for_instability(const sf_model *model) {
  if (model->is_point)
    return "a real crystal would leave this path; if it is loaded along an axis of symmetry, tilt it by half "
           "a degree, "
           "and otherwise give it a larger rate_sensitivity";
  return "a real body would buckle, neck or shear off this path; to follow it, add a small side load or tilt "
         "the "
         "crystal by half a degree, and use 'increments: auto'";
}

int sf_analysis_caveats(const sf_model *model, const sf_statistics *statistics,
                        sf_caveat caveats[SF_MOST_CAVEATS]) {
  SF_USE_C_LOCALE;
  int count = 0;
  if (statistics->unstable_time > 0)
    WORD(caveats[count++], "the equilibrium is unstable at time %.6g: %s", statistics->unstable_time,
         remedy_for_instability(model));
  if (statistics->crawl_time > 0)
    WORD(caveats[count++],
         "the analysis crawls at time %.6g, in very short increments; it will end early unless they grow "
         "again",
         statistics->crawl_time);
  if (statistics->rounded_increments > 0)
    WORD(caveats[count++],
         "Schmid's law did not converge throughout; in %d increment%s it was rounded off to a rate "
         "sensitivity of %g, still independent of time, and no system was more than %.2g %% above its "
         "resistance",
         statistics->rounded_increments, statistics->rounded_increments == 1 ? "" : "s",
         SF_ROUNDED_SENSITIVITY, 100 * statistics->overstress);
  if (statistics->unreached_count > 0) {
    const sf_limit *limit = model->steps[statistics->first_unreached].limits;
    WORD(caveats[count++],
         "%.200s never reached %.9g in step %d, which ran for its whole duration in spite of 'until'%s",
         limit->name, limit->value, statistics->first_unreached + 1,
         statistics->unreached_count > 1 ? "; so did later steps" : "");
  }
  if (statistics->idle_count > 0)
    WORD(caveats[count++],
         "the tool '%.200s' never pressed on the body%s; check that something holds the body, the tool's "
         "place and 'touches', and the sign of "
         "its motion",
         model->tools[statistics->first_idle].name,
         statistics->idle_count > 1 ? ", nor did some later ones" : "");
  return count;
}
