/* slipfem list */
#include <math.h>
#include <string.h>

#include "cli/commands/command.h"
#include "input/case/material_keys.h"
#include "input/case/preset.h"
#include "slipfem/measurements.h"
#include "slipfem/plugin_loader.h"

static void print_range(sf_kind kind, const sf_parameter *parameter) {
  if (isfinite(parameter->low)) printf("; %s %g", parameter->above_low ? ">" : ">=", parameter->low);
  if (isfinite(parameter->high))
    printf("%s %s %g", isfinite(parameter->low) ? " and" : ";",
           parameter->below_high ? "<" : "<=", parameter->high);
  if (parameter->optional && isfinite(parameter->fallback)) printf("; default %g", parameter->fallback);
  if (parameter->kind == SF_PER_FAMILY || parameter->kind == SF_PER_SLIP_FAMILY)
    printf("; may differ by %s family",
           parameter->kind == SF_PER_FAMILY && kind == SF_TWIN_HARDENING_LAWS ? "twin" : "slip");
  if (parameter->kind == SF_COMPONENTS && !parameter->may_be_uniform)
    printf("; a list of %d", parameter->components);
  if (parameter->is_fixed) fputs("; no table", stdout);
}

static void print_parameter(sf_kind kind, const sf_parameter *parameter) {
  printf("    %-20s %s", parameter->key, parameter->help);
  if (parameter->kind == SF_WORD) {
    printf("; %s (default)", parameter->words[0]);
    for (const char *const *word = parameter->words + 1; *word; word++) printf(", %s", *word);
  } else {
    print_range(kind, parameter);
  }
  putchar('\n');
  if (strcmp(parameter->key, "latent") == 0)
    printf("    %-20s %s\n", "interaction", sf_interaction_help(kind));
}

static void print_families(const sf_lattice *lattice) {
  for (const sf_slip_family *family = lattice->families; family->name; family++)
    printf("    %-5s%-13s %s%s\n", family == lattice->families ? "slip" : "", family->name, family->help,
           family->is_default ? " (default)" : "");
  for (const sf_twin_family *twins = lattice->twins; twins && twins->family.name; twins++)
    printf("    %-5s%-13s %s\n", twins == lattice->twins ? "twin" : "", twins->family.name,
           twins->family.help);
}

static void print_kind(const sf_request *request, sf_kind kind) {
  static const char *const headings[SF_KIND_COUNT] = {
      [SF_MODELS] = "Models (model)",
      [SF_ENERGIES] = "Elastic energies (elasticity.energy)",
      [SF_MODULI] = "Elastic constants (the keys of elasticity)",
      [SF_LATTICES] = "Lattices (lattice)",
      [SF_FLOW_LAWS] = "Flow laws (flow.law)",
      [SF_HARDENING_LAWS] = "Hardening laws (hardening.law)",
      [SF_BACK_STRESSES] = "Back stresses (back_stress.law)",
      [SF_TWIN_HARDENING_LAWS] =
          "Hardening laws of twins (twinning.hardening.law); twinning.systems and twinning.flow are as above",
      [SF_REORIENTATION] =
          "Options, each under its own key: reorientation in twinning, and the others in the material"};
  if (kind == SF_TWINNING || kind == SF_TWIN_FLOW_LAWS || kind == SF_TEMPERATURE) return;
  if (headings[kind]) puts(headings[kind]);
  for (const sf_descriptor *const *entry = sf_plugins_catalog(request->plugins, request->isa, kind); *entry;
       entry++) {
    printf("  %-22s %s\n", (*entry)->name, (*entry)->help);
    for (int p = 0; p < (*entry)->parameter_count; p++) print_parameter(kind, &(*entry)->parameters[p]);
    if (kind == SF_MODELS && ((const sf_material_model *)*entry)->takes_yield)
      printf("    %-20s %s: {strain, values}\n", sf_yield_key.name, sf_yield_key.help);
    if (kind == SF_LATTICES) print_families((const sf_lattice *)*entry);
  }
  if (kind < SF_REORIENTATION || kind == SF_KIND_COUNT - 1) putchar('\n');
}

static void print_variable(const sf_variable *variable) {
  printf("    %-20s %s", variable->name, variable->help);
  if (variable->count == SF_PER_SYSTEM) fputs("; one for each slip system", stdout);
  if (variable->count == SF_PER_TWIN) fputs("; one for each twin", stdout);
  if (variable->count > 1) printf("; %d components", variable->count);
  putchar('\n');
}

/* Neighbours that share a list, as the crystal models do, share a heading. */
static void print_variables(const sf_request *request, sf_kind kind) {
  const sf_descriptor *const *first = sf_plugins_catalog(request->plugins, request->isa, kind);
  for (const sf_descriptor *const *entry = first; *entry; entry++) {
    const sf_variable *variable = sf_variables_of(kind, *entry);
    if (variable->name && variable == sf_variables_of(kind, entry[1])) continue;
    for (; variable->name; variable++) {
      if (variable->internal) continue;
      if (first <= entry) putchar(' ');
      for (; first <= entry; first++) printf(" %s%c", (*first)->name, first < entry ? ',' : '\n');
      print_variable(variable);
    }
    first = entry + 1;
  }
}

static void print_preset(const sf_preset *preset) {
  printf("  %s\n", preset->name);
  for (const char *line = preset->text; *line; line += strcspn(line, "\n") + 1)
    printf("    %.*s\n", (int)strcspn(line, "\n"), line);
}

static sf_status list(const sf_request *request, sf_error *error) {
  (void)error;
  for (sf_kind kind = 0; kind < SF_KIND_COUNT; kind++) print_kind(request, kind);
  puts("Any number above may be a table {temperature: [..], values: [..]}, unless it says \"no table\".\n");
  puts("Variables (output.variables)");
  puts("  every material");
  for (sf_strain_part part = SF_ELASTIC_STRAIN; part < SF_STRAIN_PARTS; part++)
    print_variable(&sf_strain_variables[part]);
  for (sf_kind kind = 0; kind < SF_KIND_COUNT; kind++) print_variables(request, kind);
  puts("\nElements (mesh.element)");
  for (const sf_element_type *const *type = sf_element_types(); *type; type++)
    printf("  %-22s %s\n", (*type)->name, (*type)->help);
  puts("\nPresets (preset)");
  for (const sf_preset *preset = sf_presets; preset->name; preset++) print_preset(preset);
  return SF_OK;
}

const sf_command sf_list_command = {
    .name = "list",
    .help = "print the models, laws, lattices, variables, elements and presets, with their parameters",
    .options = SF_TAKES(SF_OPTION_PLUGIN),
    .run = list};
