/* The blocks at the end of PROPS. Each starts with its number, which is far above any option of a model. */
#include <math.h>

#include "materials/laws.h"
#include "umat/constants.h"

enum { FIRST_BLOCK = 101 };

typedef struct block {
  const char *name;
  sf_status (*read)(sf_props_reader *reader, const struct block *self);
  sf_kind kind; /* the option that it chooses, if it is one */
  enum { NOTHING, CRYSTAL, TWINS, TEMPERATURE, YIELD } needs;
} block;

static sf_status require(const sf_props_reader *reader, const block *self, int count, const char *keys) {
  if (reader->next + count <= reader->count) return SF_OK;
  SF_REFUSE_PROPS(reader, "CONSTANTS is %d, but after PROPS(%d) the block '%s' takes %d more%s",
                  reader->count, reader->next, self->name, count, keys);
}

static sf_status read_choice(sf_props_reader *reader, const block *self, sf_kind kind) {
  sf_umat_phrase keys = {""};
  const int count = sf_props_count(&reader->result->material, kind, &keys);
  SF_TRY(require(reader, self, count, keys.text));
  return sf_props_parameters(reader, kind);
}

static sf_status read_option(sf_props_reader *reader, const block *self) {
  reader->result->material.choices[self->kind] = sf_choose(sf_catalog(SF_ISA_SCALAR, self->kind)[0]);
  return read_choice(reader, self, self->kind);
}

static sf_status read_number(sf_props_reader *reader, const block *self, sf_parameter parameter,
                             double *value) {
  SF_TRY(require(reader, self, 1, ""));
  SF_TRY(sf_props_check(reader, reader->next, &(sf_descriptor){.name = self->name}, &parameter));
  *value = reader->props[reader->next++];
  return SF_OK;
}

static sf_status read_temperature(sf_props_reader *reader, const block *self) {
  return read_number(reader, self, (sf_parameter){.key = "kelvin", SF_POSITIVE},
                     &reader->result->material.temperature);
}

static sf_status read_coupling(sf_props_reader *reader, const block *self) {
  reader->result->is_coupled = true;
  return read_number(reader, self, (sf_parameter){.key = "share", .high = 1}, &reader->result->heat_share);
}

static sf_status read_twin_families(sf_props_reader *reader, sf_material *material) {
  const sf_twin_family *twins = sf_material_lattice(material)->twins;
  if (!twins)
    SF_REFUSE_PROPS(reader, "the lattice %s has no families of twins; remove the block 'twinning'",
                    sf_material_lattice(material)->descriptor.name);
  const char *names[SF_MAX_TWIN_FAMILIES + 1] = {0};
  int chosen[SF_MAX_FAMILIES + 1];
  for (int k = 0; twins[k].family.name; k++) names[k] = twins[k].family.name;
  SF_TRY(sf_props_families(reader, reader->next++, "twin", names, chosen));
  if (chosen[0] < 0) chosen[0] = 0, chosen[1] = -1;
  for (const int *k = chosen; *k >= 0; k++)
    if (!sf_add_twin_family(&material->choices[SF_LATTICES], &twins[*k], &material->twins))
      SF_REFUSE_PROPS(reader, "the twins '%s' have no shear at this c/a; leave them out", names[*k]);
  return SF_OK;
}

static sf_status read_twinning(sf_props_reader *reader, const block *self) {
  SF_TRY(read_option(reader, self));
  SF_TRY(require(reader, self, 3, ": the families, the flow law and the hardening law"));
  SF_TRY(read_twin_families(reader, &reader->result->material));
  SF_TRY(sf_props_choose(reader, reader->next++, SF_TWIN_FLOW_LAWS, "twins' flow law"));
  SF_TRY(sf_props_choose(reader, reader->next++, SF_TWIN_HARDENING_LAWS, "twins' hardening law"));
  SF_TRY(read_choice(reader, self, SF_TWIN_FLOW_LAWS));
  return read_choice(reader, self, SF_TWIN_HARDENING_LAWS);
}

static sf_status read_reorientation(sf_props_reader *reader, const block *self) {
  SF_TRY(read_option(reader, self));
  if (reader->props[reader->next - 1] == 0) return SF_OK;
  SF_REFUSE_PROPS(reader,
                  "PROPS(%d), A2 of 'reorientation', is %g; it weighs means over the whole material, which a "
                  "UMAT cannot see; give 0",
                  reader->next, reader->props[reader->next - 1]);
}

static sf_status refuse_gnd(sf_props_reader *reader, const block *self) {
  SF_REFUSE_PROPS(reader, "'%s' needs the gradient of Fp between points, which a UMAT cannot see; remove it",
                  self->name);
}

/* A count, as many x that rise, and as many y. */
static sf_status read_polyline(sf_props_reader *reader, const block *self, int least, sf_parameter x,
                               sf_parameter y, sf_polyline *line) {
  double count = 0, unused;
  SF_TRY(
      read_number(reader, self, (sf_parameter){.key = "count", .low = least, .high = SF_MAX_PROPS}, &count));
  if (count != floor(count))
    SF_REFUSE_PROPS(reader, "PROPS(%d), 'count' of '%s', is %g; give a whole number", reader->next,
                    self->name, count);
  SF_TRY(require(reader, self, 2 * (int)count, ""));
  *line = (sf_polyline){(int)count, reader->props + reader->next, reader->props + reader->next + (int)count};
  for (int k = 0; k < line->count; k++) {
    SF_TRY(read_number(reader, self, x, &x.low));
    x.above_low = true;
  }
  for (int k = 0; k < line->count; k++) SF_TRY(read_number(reader, self, y, &unused));
  return SF_OK;
}

static sf_status read_table(sf_props_reader *reader, const block *self) {
  sf_material *material = &reader->result->material;
  double place = 0;
  SF_TRY(read_number(reader, self, (sf_parameter){.key = "place", .low = 1, .high = reader->next}, &place));
  sf_constant_use *use = &reader->uses[(int)place - 1];
  const sf_parameter *parameter =
      use->is_parameter ? &material->choices[use->kind].descriptor->parameters[use->parameter] : NULL;
  if (place != floor(place) || !parameter || parameter->is_fixed || parameter->kind == SF_WORD)
    SF_REFUSE_PROPS(reader,
                    "PROPS(%d) asks for a table of PROPS(%g), which is no parameter that can follow the "
                    "temperature, or has a table already",
                    reader->next, place);
  if (material->table_count == SF_MAX_PROPS_TABLES)
    SF_REFUSE_PROPS(reader, "there are more than %d tables", SF_MAX_PROPS_TABLES);
  use->is_parameter = false;
  sf_parameter_table *table = &reader->result->tables[material->table_count++];
  *table =
      (sf_parameter_table){.kind = (sf_kind)use->kind, .parameter = use->parameter, .family = use->family};
  return read_polyline(reader, self, 2, (sf_parameter){.key = "temperature", SF_POSITIVE}, *parameter,
                       &table->values);
}

static sf_status read_yield(sf_props_reader *reader, const block *self) {
  sf_polyline *yield = &reader->result->material.yield;
  SF_TRY(read_polyline(reader, self, 1, (sf_parameter){.key = "strain", SF_NOT_NEGATIVE},
                       (sf_parameter){.key = "values", SF_POSITIVE}, yield));
  if (yield->x[0] == 0) return SF_OK;
  SF_REFUSE_PROPS(reader, "the plastic strains of 'yield' start at %g; they must start at 0", yield->x[0]);
}

/* Input files hold the numbers, so a new block goes at the end. */
static const block blocks[] = {{"temperature", read_temperature, .needs = NOTHING},
                               {"twinning", read_twinning, SF_TWINNING, CRYSTAL},
                               {"reorientation", read_reorientation, SF_REORIENTATION, TWINS},
                               {"non_schmid", read_option, SF_NON_SCHMID, CRYSTAL},
                               {"static_recovery", read_option, SF_STATIC_RECOVERY, CRYSTAL},
                               {"expansion", read_option, SF_EXPANSION, TEMPERATURE},
                               {"heating", read_option, SF_HEATING, TEMPERATURE},
                               {"coupling", read_coupling, .needs = TEMPERATURE},
                               {"table", read_table, .needs = TEMPERATURE},
                               {"yield", read_yield, .needs = YIELD},
                               {"gnd", refuse_gnd, .needs = NOTHING}};
enum { BLOCK_COUNT = sizeof blocks / sizeof *blocks };

bool sf_props_at_block(const sf_props_reader *reader, int place) {
  if (place >= reader->count) return false;
  const double number = reader->props[place];
  return number >= FIRST_BLOCK && number < FIRST_BLOCK + BLOCK_COUNT && number == floor(number);
}

/* NULL if the material has what the block needs. */
static const char *lack_of(const block *self, const sf_material *material) {
  const sf_material_model *model = sf_material_model_of(material);
  if (self->needs == CRYSTAL && !model->is_crystal) return "a crystal";
  if (self->needs == YIELD && !model->takes_yield) return "the model von-mises";
  if (self->needs == TWINS && !sf_has(material, SF_TWINNING)) return "the block 'twinning' before it";
  return self->needs == TEMPERATURE && material->temperature == 0 ? "the block 'temperature' before it"
                                                                  : NULL;
}

static sf_status refuse_number(const sf_props_reader *reader) {
  sf_umat_phrase offer = {""};
  for (int k = 0; blocks[k].read != refuse_gnd; k++)
    sf_umat_add(&offer, "%s%d for %s", k ? ", " : "", FIRST_BLOCK + k, blocks[k].name);
  SF_REFUSE_PROPS(reader, "PROPS(%d) is %.15g, where the block before has ended; start another with %s",
                  reader->next + 1, reader->props[reader->next], offer.text);
}

static sf_status check_whole(const sf_props_reader *reader, const sf_material *material) {
  if (reader->result->is_coupled && sf_has(material, SF_HEATING))
    SF_REFUSE_PROPS(reader, "the blocks 'heating' and 'coupling' would count the heat twice; keep one");
  if (sf_material_model_of(material)->takes_yield && material->yield.count == 0)
    SF_REFUSE_PROPS(reader, "the model '%s' needs the block 'yield'",
                    material->choices[SF_MODELS].descriptor->name);
  return SF_OK;
}

sf_status sf_props_blocks(sf_props_reader *reader) {
  const sf_material *material = &reader->result->material;
  bool is_read[BLOCK_COUNT] = {false};
  while (reader->next < reader->count) {
    if (!sf_props_at_block(reader, reader->next)) return refuse_number(reader);
    const int k = (int)reader->props[reader->next++] - FIRST_BLOCK;
    const char *lack = lack_of(&blocks[k], material);
    if (lack)
      SF_REFUSE_PROPS(reader, "the block '%s' at PROPS(%d) needs %s", blocks[k].name, reader->next, lack);
    if (is_read[k] && blocks[k].read != read_table)
      SF_REFUSE_PROPS(reader, "the block '%s' is given again at PROPS(%d); keep one", blocks[k].name,
                      reader->next);
    is_read[k] = true;
    SF_TRY(blocks[k].read(reader, &blocks[k]));
  }
  return check_whole(reader, material);
}
