/* A plug-in's material and laws as ordinary descriptors. The other files of this folder work on one point,
 * and supply what the plug-in leaves out; lanes_kernel.c takes them through the lanes of a block. */
#ifndef SF_MATERIALS_PLUGIN_ADAPTERS_H
#define SF_MATERIALS_PLUGIN_ADAPTERS_H

#include "materials/laws.h"
#include "slipfem/plugin.h"

_Static_assert(
    (int)SLIPFEM_PLUGIN_MAX_SYSTEMS == SF_MAX_SYSTEMS &&
        (int)SLIPFEM_PLUGIN_MAX_PARAMETERS <= SF_MAX_PARAMETERS,
    "plug-ins read the tables of a crystal in place: raise SLIPFEM_PLUGIN_VERSION with these sizes");

_Static_assert((int)SLIPFEM_PLUGIN_MAX_STATE <= SF_MAX_COMPONENTS, "a whole state may be one variable");

typedef struct {
  union {
    sf_descriptor descriptor;
    sf_material_model model;
    sf_flow_law flow_law;
    sf_hardening_law hardening_law;
  };
  union { /* the plug-in's own entry */
    const slipfem_plugin_about *about;
    const slipfem_plugin_material *material;
    const slipfem_plugin_flow_law *flow;
    const slipfem_plugin_hardening_law *hardening;
  };
} sf_adapter;

/* The functions of one instruction set, for adapters to start from. */
typedef struct {
  const sf_material_model *model;
  const sf_flow_law *flow_law;
  const sf_hardening_law *hardening_law;
} sf_adapter_patterns;

static inline const sf_adapter *sf_adapter_of(const sf_descriptor *descriptor) {
  return (const sf_adapter *)descriptor;
}

/* ---- adapt.c ---- */

/* `entry` begins a valid entry of that kind, and `parameters` and `variables` are its own, translated. */
sf_adapter sf_adapt(sf_isa isa, sf_kind kind, const slipfem_plugin_about *entry,
                    const sf_parameter parameters[], const sf_variable variables[]);

/* ---- parameters.c ---- */

enum { SF_PLUGIN_VALUES = SLIPFEM_PLUGIN_TEMPERATURE + 1 };

void sf_family_parameters(const sf_choice *choice, int family, double temperature,
                          double parameters[SF_PLUGIN_VALUES]);
/* Raises what the entry's own check finds. */
sf_status sf_plugin_check(const slipfem_plugin_about *about, const double parameters[], sf_error *error);

/* ---- model.c ---- */

/* What slipfem keeps for a plug-in's material, before its own variables. The state begins with the
 * orientation, as that of the elastic model does. */
enum { SF_PLUGIN_ORIENTATION, SF_PLUGIN_OLD_F, SF_PLUGIN_OWN_VARIABLES };
extern const sf_variable sf_plugin_model_variables[SF_PLUGIN_OWN_VARIABLES];

sf_status sf_plugin_model_prepare(sf_material *material, sf_kind *culprit, sf_error *error);
void sf_plugin_model_init(const sf_material *material, sf_matrix orientation, double (*state)[SF_LANES],
                          int lane);

/* One point's arguments and answer, without its expansion. */
typedef struct {
  double parameters[SF_PLUGIN_VALUES], old_temperature, dt;
  sf_matrix F;
  double stress[6], tangent[6][6];
} sf_plugin_update;

/* Also writes the lane's trial state. False if the plug-in fails. */
bool sf_plugin_model_update(const sf_material *material, sf_plugin_update *update, sf_batch *batch, int lane);

/* ---- flow.c ---- */

/* The law of one slip system. Its functions give NaN where the plug-in's answer makes no sense. */
typedef struct {
  const slipfem_plugin_flow_law *law;
  double parameters[SF_PLUGIN_VALUES], sharpness;
} sf_system_flow;

sf_law_check sf_plugin_flow_check;
sf_system_flow sf_system_flow_of(const sf_choice *choice, int family, double temperature, double sharpness);
double sf_flow_sharpness(const sf_system_flow *flow);
double sf_flow_rate(const sf_system_flow *flow, double ratio);
double sf_flow_slope(const sf_system_flow *flow, double ratio);
double sf_flow_ratio(const sf_system_flow *flow, double rate);
/* The same from the rate alone, whatever else the plug-in gives. */
double sf_flow_slope_by_differences(const sf_system_flow *flow, double ratio);
double sf_flow_ratio_by_search(const sf_system_flow *flow, double rate);

/* ---- hardening.c ---- */

/* A law with its constants by slip system, at one temperature. */
typedef struct {
  const slipfem_plugin_hardening_law *law;
  int count;
  slipfem_plugin_row parameters[SF_MAX_PARAMETERS];
  double temperature;
  const slipfem_plugin_row *interaction; /* the material's, or the next */
  slipfem_plugin_row tabled_interaction[SF_MAX_SYSTEMS];
} sf_point_crystal;

/* The arguments of one point's step. */
typedef struct {
  double old_resistance[SF_MAX_SYSTEMS], resistance[SF_MAX_SYSTEMS], slip[SF_MAX_SYSTEMS];
  double dt, old_total_slip, old_variables[SF_MAX_SYSTEMS];
} sf_point_step;

typedef struct {
  slipfem_plugin_row by_resistance[SF_MAX_SYSTEMS], by_slip[SF_MAX_SYSTEMS];
} sf_hardening_slopes;

void sf_point_crystal_at(const sf_material *material, double temperature, sf_point_crystal *crystal);
sf_law_check sf_plugin_hardening_check;
void sf_plugin_hardening_start(const sf_material *material, double (*resistance)[SF_LANES],
                               double (*variables)[SF_LANES], int lane);
void sf_point_harden(const sf_point_crystal *crystal, const sf_point_step *step, double resistance[]);
void sf_point_advance(const sf_point_crystal *crystal, const sf_point_step *step, double variables[]);
/* `resistance` is what sf_point_harden gives for that step. */
void sf_hardening_slopes_of(const sf_point_crystal *crystal, const sf_point_step *step,
                            const double resistance[], sf_hardening_slopes *slopes);
void sf_hardening_slopes_by_differences(const sf_point_crystal *crystal, const sf_point_step *step,
                                        const double resistance[], sf_hardening_slopes *slopes);

#endif
