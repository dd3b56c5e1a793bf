/* The lattices that a map's header gives its phases. They serve only for a notice, so nothing is refused. */
#include <math.h>
#include <stdio.h>

#include "input/mesh/ebsd/ebsd.h"

static const char cubic[] = "cubic", hexagonal[] = "hexagonal", trigonal[] = "trigonal",
                  tetragonal[] = "tetragonal", orthorhombic[] = "orthorhombic", monoclinic[] = "monoclinic",
                  triclinic[] = "triclinic";

static const struct {
  int laue_group, edax_symmetry; /* the codes of .ctf and .ang */
  const char *system;
} codes[] = {{1, 1, triclinic},
             {2, 2, monoclinic},
             {2, 20, monoclinic},
             {3, 22, orthorhombic},
             {4, 4, tetragonal},
             {5, 42, tetragonal},
             {6, 3, trigonal},
             {7, 32, trigonal},
             {8, 6, hexagonal},
             {9, 62, hexagonal},
             {10, 23, cubic},
             {11, 43, cubic},
             {0}};

static double number_in(sf_span text) {
  double value = 0;
  return sf_span_number(sf_span_word(&text), true, &value) ? value : 0;
}

static void set_system(sf_file_phase *phase, double code, bool is_edax) {
  for (int k = 0; codes[k].system; k++)
    if (code == (is_edax ? codes[k].edax_symmetry : codes[k].laue_group)) phase->system = codes[k].system;
}

static bool are_alike(double a, double b) {
  return fabs(a - b) <= 1e-4 * fabs(b);
}

/* a, b, c, alpha, beta, gamma. A code of symmetry counts for more, since some programs write a unit cube for
 * any phase. */
static void set_cell(sf_file_phase *phase, const double cell[6]) {
  if (!(cell[0] > 0 && cell[3] > 0)) return;
  const bool is_upright = are_alike(cell[3], 90) && are_alike(cell[4], 90);
  if (is_upright && are_alike(cell[5], 120)) phase->c_over_a = cell[2] / cell[0];
  const bool is_square = is_upright && are_alike(cell[5], 90) && are_alike(cell[0], cell[1]);
  if (is_square && !are_alike(cell[0], cell[2]) && (!phase->system || phase->system == tetragonal)) {
    phase->system = tetragonal;
    phase->c_over_a = cell[2] / cell[0];
  }
  if (phase->system) return;
  if (phase->c_over_a > 0)
    phase->system = hexagonal;
  else if (!is_upright || !are_alike(cell[5], 90))
    phase->system = "of low symmetry";
  else
    phase->system = is_square ? cubic : orthorhombic;
}

static void set_name(sf_ebsd_map *map, int number, sf_span name) {
  sf_file_phase *phase = &map->phases[number];
  while (name.start < name.end && (unsigned char)*name.start <= ' ') name.start++;
  while (name.start < name.end && (unsigned char)name.end[-1] <= ' ') name.end--;
  phase->place = map->place;
  if (sf_span_length(name) == 0 || sf_span_length(name) > 40) return;
  (void)snprintf(phase->label, sizeof phase->label, "phase %d (%.*s)", number, SF_SPAN_SHOWN(name));
}

/* The cubic space groups whose symbols start with F, and with I. */
static const char *lattice_of(double space_group) {
  static const int centred[2][12] = {{196, 202, 203, 209, 210, 216, 219, 225, 226, 227, 228},
                                     {197, 199, 204, 206, 211, 214, 217, 220, 229, 230}};
  for (int kind = 0; kind < 2; kind++)
    for (const int *group = centred[kind]; *group; group++)
      if (*group == space_group) return kind ? "bcc" : "fcc";
  return NULL;
}

/* "a;b;c", "alpha;beta;gamma", the name, the Laue group and the space group. */
void sf_ctf_read_phase(sf_ebsd_map *map, int phase, sf_span line) {
  double cell[6];
  for (int i = 0; i < 6; i++)
    cell[i] = number_in(i % 3 < 2 ? sf_span_until(&line, ';') : sf_span_word(&line));
  const bool has_tabs = line.start < line.end && *line.start == '\t';
  line.start += has_tabs;
  set_name(map, phase, has_tabs ? sf_span_until(&line, '\t') : sf_span_word(&line));
  if (has_tabs) set_system(&map->phases[phase], number_in(sf_span_word(&line)), false);
  if (has_tabs) map->phases[phase].lattice = lattice_of(number_in(line));
  set_cell(&map->phases[phase], cell);
}

/* A face-centred lattice reflects where h, k and l are all odd or all even, a body-centred one where their
 * sum is even. Families that rule out both show a primitive lattice. */
static void read_reflection(sf_file_phase *phase, sf_span indices) {
  int odd = 0;
  for (int i = 0; i < 3; i++) odd += fmod(number_in(sf_span_word(&indices)), 2) != 0;
  if (odd == 0) return;
  const char *lattice = odd == 3 ? "fcc" : odd == 2 ? "bcc" : "";
  phase->lattice = !phase->lattice || strcmp(phase->lattice, lattice) == 0 ? lattice : "";
}

void sf_ang_read_phase(sf_ebsd_map *map, int *phase, sf_span key, sf_span value) {
  if (sf_span_is(key, "Phase")) {
    const double number = number_in(value);
    if (number >= 0 && number <= SF_EBSD_MAX_PHASE) *phase = (int)number;
    return;
  }
  /* Where no line numbers them, a second name starts the next phase. */
  if (sf_span_is(key, "MaterialName")) {
    if (map->phases[*phase].place.file && *phase < SF_EBSD_MAX_PHASE) ++*phase;
    set_name(map, *phase, value);
  }
  if (sf_span_is(key, "Symmetry")) set_system(&map->phases[*phase], number_in(value), true);
  if (sf_span_is(key, "hklFamilies")) read_reflection(&map->phases[*phase], value);
  if (!sf_span_is(key, "LatticeConstants")) return;
  double cell[6];
  for (int i = 0; i < 6; i++) cell[i] = number_in(sf_span_word(&value));
  set_cell(&map->phases[*phase], cell);
}
