/* Abaqus input files (.inp), as Abaqus/CAE, CalculiX, Neper, Gmsh and DREAM.3D write them. */
#include "input/limits.h"
#include "input/mesh/abaqus/deck.h"

/* Without an assembly, each part stands once where it is. */
static sf_status place_parts(sf_inp_deck *deck, sf_error *error) {
  const bool has_instances = deck->assembly || deck->instances.list.count > 1;
  for (int i = 0; i < deck->parts.list.count; i++) {
    sf_inp_body *part = deck->parts.list.items[i], *instance = NULL;
    if (!has_instances)
      SF_TRY(sf_inp_add_body(deck->arena, &deck->instances, part->name, part, part->place, &instance, error));
    if (!part->is_used)
      SF_TRY(sf_inp_mention(deck->arena, &deck->skipped,
                            sf_format(deck->arena, "part %s (no instance)", part->name), part->place, error));
  }
  return SF_OK;
}

static bool has_solids(const sf_inp_deck *deck) {
  for (int b = 0; b < deck->instances.list.count; b++) {
    const sf_inp_body *body = deck->instances.list.items[b];
    for (int e = 0; e < body->elements.count; e++)
      if (body->elements.items[e].type) return true;
  }
  return false;
}

/* An instance is translated first, and then turned about an axis in the assembly. */
static void move(const sf_inp_body *body, double x[3]) {
  double arm[3];
  for (int i = 0; i < 3; i++) arm[i] = x[i] + body->shift[i] - body->pivot[i];
  sf_apply(body->rotation, arm, x);
  for (int i = 0; i < 3; i++) x[i] += body->pivot[i];
}

static sf_status build_body(sf_inp_body *body, sf_mesh_builder *builder, sf_error *error) {
  if (body->name) SF_TRY(sf_builder_add_scope(builder, body->name, &body->scope, error));
  for (int n = 0; n < body->nodes.count; n++) {
    sf_inp_node node = body->nodes.items[n];
    if (body->is_moved) move(body, node.x);
    SF_TRY(sf_builder_add_node(builder, body->scope, node.number, node.x, node.place, error));
  }
  for (int e = 0; e < body->elements.count; e++) {
    const sf_inp_element *element = &body->elements.items[e];
    if (!element->type) continue;
    long nodes[SF_MAX_NODES];
    for (int i = 0; i < element->node_count; i++) nodes[i] = body->connectivity.items[element->first + i];
    SF_TRY(sf_builder_add_element(builder, body->scope, element->number, element->type, nodes,
                                  body->grains[e], element->place, error));
  }
  return SF_OK;
}

static sf_status report(sf_mesh_builder *builder, const char *lead, const sf_inp_mentions *mentions,
                        sf_error *error) {
  sf_phrase notice = {""};
  sf_phrase_add(&notice, "%s%s", lead, mentions->text.text);
  return mentions->seen.count ? sf_builder_notice(builder, mentions->place, notice.text, error) : SF_OK;
}

/* Instances and ranges multiply a short file, so what they come to is counted before any of it is built. */
static sf_status check_size(sf_inp_deck *deck, sf_error *error) {
  double nodes = 0, elements = 0;
  for (int b = 0; b < deck->instances.list.count; b++) {
    const sf_inp_body *body = deck->instances.list.items[b];
    nodes += body->nodes.count;
    elements += body->elements.count;
    SF_TRY(sf_check_mesh_size(nodes, elements, body->place, error));
  }
  return sf_inp_check_set_sizes(deck, error);
}

static sf_status build(sf_inp_deck *deck, sf_mesh_builder *builder, sf_error *error) {
  sf_inp_body **bodies = deck->instances.list.items;
  const int count = deck->instances.list.count;
  for (int b = 0; b < count; b++) SF_TRY(sf_inp_index_numbers(deck->arena, bodies[b], error));
  SF_TRY(sf_inp_assign_grains(deck, builder, error));
  for (int b = 0; b < count; b++) SF_TRY(build_body(bodies[b], builder, error));
  SF_TRY(sf_inp_build_sets(deck, builder, error));
  SF_TRY(report(builder, "", &deck->substituted, error));
  return report(builder, "only the solid mesh and its sets are read; skipped: ", &deck->skipped, error);
}

static sf_status parse(const sf_mesh_source *source, bool is_plane, sf_inp_text *text, sf_inp_deck *deck,
                       sf_error *error) {
  *deck = (sf_inp_deck){.arena = source->scratch, .is_plane = is_plane};
  SF_TRY(sf_inp_open(text, source, error));
  SF_TRY(sf_inp_parse(text, deck, error));
  return place_parts(deck, error);
}

static sf_status read_abaqus(const sf_mesh_source *source, sf_mesh_builder *builder, sf_error *error) {
  sf_inp_text text;
  sf_inp_deck deck;
  SF_TRY(parse(source, false, &text, &deck, error));
  if (!has_solids(&deck) && deck.has_plane_elements) SF_TRY(parse(source, true, &text, &deck, error));
  if (!has_solids(&deck))
    SF_RAISE(error, SF_BAD_INPUT, text.place,
             "the file ends without a solid element; export a complete mesh of solids or of a plane%s%s",
             deck.skipped.seen.count ? ". Skipped: " : "", deck.skipped.text.text);
  SF_TRY(check_size(&deck, error));
  SF_TRY(build(&deck, builder, error));
  if (!text.unfinished.file) return SF_OK;
  return sf_builder_notice(builder, text.unfinished,
                           "the last line has no line break; check that the file is not cut short", error);
}

const sf_mesh_reader sf_abaqus_reader = {.extension = ".inp",
                                         .help = "Abaqus input file",
                                         .access = SF_AS_TEXT,
                                         .read = read_abaqus,
                                         .check_size = sf_abaqus_check_size};
