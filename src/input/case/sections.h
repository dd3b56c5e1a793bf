/* The sections of a case. Each has a form, and a reader that takes its node once that is validated. */
#ifndef SF_INPUT_CASE_SECTIONS_H
#define SF_INPUT_CASE_SECTIONS_H

#include "input/schema.h"
#include "input/spec.h"
#include "materials/lattice/cell.h"

extern const sf_form sf_case_form, sf_mesh_form, sf_materials_form, sf_regions_form, sf_boundary_form;
extern const sf_form sf_steps_form, sf_solver_form, sf_output_form, sf_selection_form, sf_orientation_form;
extern const sf_form sf_average_form, sf_slip_form, sf_indices_form, sf_interaction_form, sf_variable_form;
extern const sf_form sf_elements_form, sf_quaternion_form, sf_report_form, sf_measured_form;
extern const sf_form sf_reflections_form, sf_fatigue_form, sf_twin_systems_form, sf_twin_interaction_form;

// clang-format off
#define SF_ORIENTATION_KEYS \
  {"bunge", &sf_vector_form, SF_OPTIONAL, NULL, "Euler angles phi1, Phi, phi2 in degrees"}, \
  {"quaternion", &sf_quaternion_form, SF_OPTIONAL, NULL, "w, x, y, z"}, \
  {"rodrigues", &sf_vector_form, SF_OPTIONAL, NULL, "the axis times the tangent of half the angle"}, \
  {"x", &sf_indices_form, SF_OPTIONAL, NULL, "the crystal direction along sample x"}, \
  {"y", &sf_indices_form, SF_OPTIONAL, NULL, "the crystal direction along sample y"}, \
  {"z", &sf_indices_form, SF_OPTIONAL, NULL, "the crystal direction along sample z"}
// clang-format on

/* Before validation. */
sf_status sf_switch_crystal_model(const sf_reader *reader, sf_case *input, const sf_material_model *model);

sf_status sf_read_mesh(const sf_reader *reader, sf_node *node, sf_mesh_spec *mesh);
sf_status sf_read_materials(const sf_reader *reader, const sf_node *node, sf_case *input);
/* `node` is the material, whose lattice has been read. Adds to it the default `slip`. */
sf_status sf_read_slip(const sf_reader *reader, sf_node *node, sf_material *material);
sf_status sf_read_twins(const sf_reader *reader, const sf_node *twinning, sf_material *material);
/* A list of Miller or Miller-Bravais indices, as sf_cell_vector takes them. */
sf_status sf_read_indices(const sf_reader *reader, const sf_node *node, bool is_plane, sf_unit_cell cell,
                          double unit[3]);
/* After the slip systems. */
sf_status sf_read_interaction(const sf_reader *reader, const sf_node *hardening, sf_slip *slip);
sf_status sf_read_twin_interaction(const sf_reader *reader, const sf_node *hardening, sf_material *material);
/* After the materials. */
sf_status sf_read_regions(const sf_reader *reader, const sf_node *node, sf_case *input);
sf_status sf_read_boundary(const sf_reader *reader, const sf_node *node, sf_boundary_spec *boundary);
/* Refuses the entries of `node`, which pick nodes, if the mesh is a point. */
sf_status sf_refuse_at_point(const sf_reader *reader, const sf_case *input, const sf_node *node,
                             const char *advice);
/* Refuses the conditions in `node` if the mesh is a point or periodic. */
sf_status sf_refuse_tied_boundary(const sf_reader *reader, const sf_case *input, const sf_node *node);
sf_status sf_read_average(const sf_reader *reader, const sf_node *node, sf_average_spec *average);
extern const sf_form sf_tools_form, sf_tool_motions_form;
/* After the mesh; and for a step, after those. Either node may be NULL. */
sf_status sf_read_tools(const sf_reader *reader, const sf_node *node, sf_case *input);
sf_status sf_read_tool_motions(const sf_reader *reader, const sf_node *node, const sf_case *input,
                               sf_step_spec *step);
extern const sf_form sf_history_form;
/* Into a step that has its duration and increments. */
sf_status sf_read_history(const sf_reader *reader, const sf_node *node, sf_case *input, sf_step_spec *step);
/* After the mesh. */
sf_status sf_read_steps(const sf_reader *reader, const sf_node *node, sf_case *input);
sf_solver_settings sf_read_solver(const sf_node *node);
/* After the boundary and steps. Adds to `node` the defaults that depend on them. */
sf_status sf_read_output(const sf_reader *reader, sf_node *node, sf_case *input);
sf_status sf_read_cycles(const sf_reader *reader, const sf_node *output, sf_case *input);
/* `node` may be NULL. */
sf_status sf_read_reflections(const sf_reader *reader, const sf_node *node, sf_case *input);
/* After the output. `node` may be NULL. */
sf_status sf_read_measured(const sf_reader *reader, const sf_node *node, sf_case *input);

sf_status sf_read_selection(const sf_reader *reader, const sf_node *node, sf_selection *selection);
sf_status sf_read_elements(const sf_reader *reader, const sf_node *node, sf_element_selection *selection);
sf_status sf_read_orientation(const sf_reader *reader, const sf_node *node, sf_unit_cell cell,
                              sf_matrix *orientation);
#endif
