/* An adapter from a plug-in's entry, of any of the three kinds. */
#include "base/per_isa.h"
#include "materials/plugin/adapters.h"

SF_DECLARE_PER_ISA(sf_adapter_patterns, sf_adapter_patterns);

sf_adapter sf_adapt(sf_isa isa, sf_kind kind, const slipfem_plugin_about *entry,
                    const sf_parameter parameters[], const sf_variable variables[]) {
  const sf_adapter_patterns *patterns = SF_FOR_ISA(sf_adapter_patterns, isa);
  sf_adapter adapter = {.about = entry};
  if (kind == SF_MODELS) {
    adapter.model = *patterns->model;
    adapter.model.variables = variables;
  } else if (kind == SF_FLOW_LAWS) {
    adapter.flow_law = *patterns->flow_law;
  } else {
    adapter.hardening_law = *patterns->hardening_law;
    adapter.hardening_law.variables = variables;
    if (!adapter.hardening->start) adapter.hardening_law.start = NULL;
  }
  adapter.descriptor = (sf_descriptor){entry->name, entry->help, parameters, entry->parameter_count};
  return adapter;
}
