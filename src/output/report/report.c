/* The order of a report's parts. */
#include "base/c_locale.h"
#include "output/report/facts.h"
#include "output/report/parts.h"

/* A part that does not suit the case adds nothing, so the first that does opens the report. */
static sf_report_part *const parts[] = {sf_report_notices,
                                        sf_report_measured,
                                        sf_report_torque,
                                        sf_report_ears,
                                        sf_report_tools,
                                        sf_report_indentation,
                                        sf_report_lattice_strains,
                                        sf_report_stress,
                                        sf_report_twins,
                                        sf_report_probes,
                                        sf_report_temperature,
                                        sf_report_cycles,
                                        sf_report_angles,
                                        sf_report_shape,
                                        sf_report_texture,
                                        sf_report_overview,
                                        sf_report_convergence,
                                        sf_report_comparison,
                                        NULL};

/* Without one, either axis of their charts would show only round-off. */
static bool needs_load(sf_report_part *part) {
  return part == sf_report_stress || part == sf_report_probes || part == sf_report_lattice_strains;
}

/* They show means over the body, or its first point, which may be far from a tool. */
static bool needs_uniformity(sf_report_part *part) {
  return part == sf_report_stress || part == sf_report_angles;
}

static bool suits(const sf_case_facts *input, sf_report_part *part) {
  return !(input->is_only_heated && needs_load(part)) &&
         !(input->is_pressed_locally && needs_uniformity(part));
}

static sf_status title_of(sf_arena *arena, const sf_report_section *section, const char **title,
                          sf_error *error) {
  sf_run_facts facts;
  if (section->run_count < 1) SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE, "a section has no run; give it one");
  SF_TRY(sf_run_facts_read(arena, section->runs[0].folder, &facts, error));
  *title = section->title ? section->title : facts.title;
  return SF_OK;
}

static sf_status write_page(sf_arena *arena, const char *folder, const char *title, int count,
                            const sf_report_section sections[], sf_error *error) {
  const char **titles;
  SF_NEW(arena, titles, count, error);
  for (int s = 0; s < count; s++) SF_TRY(title_of(arena, &sections[s], &titles[s], error));
  if (!title) title = count == 1 ? titles[0] : "slipfem results";
  sf_page page = sf_page_begin(arena, folder, title);
  if (count > 1) sf_page_contents(&page, count, titles);
  for (int s = 0; s < count; s++) {
    sf_case_facts input;
    SF_TRY(sf_case_facts_read(arena, sections[s].runs[0].folder, &input, error));
    page.labels = input.labels;
    if (count > 1) sf_page_section(&page, titles[s]);
    for (sf_report_part *const *part = parts; *part; part++)
      if (suits(&input, *part)) SF_TRY((*part)(&page, &sections[s], error));
  }
  return sf_page_save(&page, error);
}

sf_status sf_report_write(const char *folder, const char *title, int section_count,
                          const sf_report_section sections[], sf_error *error) {
  SF_USE_C_LOCALE;
  sf_arena arena = {0};
  const sf_status status = write_page(&arena, folder, title, section_count, sections, error);
  sf_arena_free(&arena);
  return status;
}

sf_status sf_report_folder(const char *folder, sf_error *error) {
  SF_USE_C_LOCALE;
  sf_arena arena = {0};
  sf_report_section section;
  sf_status status = sf_report_section_of(&arena, folder, &section, error);
  if (status == SF_OK) status = write_page(&arena, folder, NULL, 1, &section, error);
  sf_arena_free(&arena);
  return status;
}
