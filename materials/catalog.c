/* The one list of everything that a case may choose. A new entry is its own file and one line here, at the
 * end of its list, since the UMAT numbers entries by their place. A blank line closes each list. */
#include "base/per_isa.h"
#include "materials/plugin/adapters.h"

// clang-format off
#define MODELS(X) \
  X(sf_material_model, sf_corrector) \
  X(sf_material_model, sf_kba) \
  X(sf_material_model, sf_elastic) \
  X(sf_material_model, sf_mises_plasticity) \

#define ENERGIES(X) \
  X(sf_energy, sf_hencky) \
  X(sf_energy, sf_green) \
  X(sf_energy, sf_neo_hooke) \

#define MODULI(X) \
  X(sf_moduli_class, sf_isotropic) \
  X(sf_moduli_class, sf_cubic) \
  X(sf_moduli_class, sf_hexagonal) \
  X(sf_moduli_class, sf_orthotropic) \
  X(sf_moduli_class, sf_tetragonal) \

#define LATTICES(X) \
  X(sf_lattice, sf_fcc) \
  X(sf_lattice, sf_bcc) \
  X(sf_lattice, sf_hcp) \
  X(sf_lattice, sf_bct) \

#define FLOW_LAWS(X) \
  X(sf_flow_law, sf_power_law) \
  X(sf_flow_law, sf_rate_independent) \
  X(sf_flow_law, sf_thermal_activation) \
  X(sf_flow_law, sf_overstress) \
  X(sf_flow_law, sf_sinh) \

#define HARDENING_LAWS(X) \
  X(sf_hardening_law, sf_no_hardening) \
  X(sf_hardening_law, sf_saturation) \
  X(sf_hardening_law, sf_saturation_damask) \
  X(sf_hardening_law, sf_voce) \
  X(sf_hardening_law, sf_peirce_asaro_needleman) \
  X(sf_hardening_law, sf_kocks_mecking) \

#define BACK_STRESSES(X) \
  X(sf_back_stress_law, sf_armstrong_frederick) \

#define TWIN_HARDENING_LAWS(X) \
  X(sf_hardening_law, sf_no_twin_hardening) \
  X(sf_hardening_law, sf_damask_twin_hardening) \
  X(sf_hardening_law, sf_voce_twin_hardening) \

/* Each is a kind of its own. */
#define OPTIONS(X) \
  X(SF_TWINNING, sf_twinning) \
  X(SF_REORIENTATION, sf_reorientation) \
  X(SF_NON_SCHMID, sf_non_schmid) \
  X(SF_STATIC_RECOVERY, sf_static_recovery) \
  X(SF_GND, sf_gnd) \
  X(SF_TEMPERATURE, sf_temperature) \
  X(SF_EXPANSION, sf_expansion) \
  X(SF_HEATING, sf_heating) \

#define DECLARE_OPTION(kind, name) extern const sf_option name;
#define OPTION_LIST(kind, name) [kind] = (const sf_descriptor *const[]){&(name).descriptor, NULL},
#define DECLARE(type, name) extern const type name;
#define ADDRESS(type, name) &(name).descriptor,
#define LIST(name, ENTRIES) \
  ENTRIES(DECLARE) static const sf_descriptor *const name[] = {ENTRIES(ADDRESS) NULL}
// clang-format on

LIST(models, MODELS);
LIST(energies, ENERGIES);
LIST(moduli, MODULI);
LIST(lattices, LATTICES);
LIST(flow_laws, FLOW_LAWS);
LIST(hardening_laws, HARDENING_LAWS);
LIST(back_stresses, BACK_STRESSES);
LIST(twin_hardening_laws, TWIN_HARDENING_LAWS);
OPTIONS(DECLARE_OPTION)

const sf_catalog_lists SF_PER_ISA(sf_catalog_lists) = {{[SF_MODELS] = models,
                                                        [SF_ENERGIES] = energies,
                                                        [SF_MODULI] = moduli,
                                                        [SF_LATTICES] = lattices,
                                                        [SF_FLOW_LAWS] = flow_laws,
                                                        [SF_HARDENING_LAWS] = hardening_laws,
                                                        [SF_BACK_STRESSES] = back_stresses,
                                                        [SF_TWIN_FLOW_LAWS] = flow_laws,
                                                        [SF_TWIN_HARDENING_LAWS] = twin_hardening_laws,
                                                        OPTIONS(OPTION_LIST)}};

/* What the entries of plug-ins are made from. */
extern const sf_material_model sf_plugin_model;
extern const sf_flow_law sf_plugin_flow_law;
extern const sf_hardening_law sf_plugin_hardening_law;
const sf_adapter_patterns SF_PER_ISA(sf_adapter_patterns) = {&sf_plugin_model, &sf_plugin_flow_law,
                                                             &sf_plugin_hardening_law};
