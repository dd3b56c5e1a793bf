/* The keywords of an Abaqus input file. Each reader starts on the line after its keyword and takes its data.
 */
#include <ctype.h>
#include <math.h>
#include <string.h>

#include "input/mesh/abaqus/parser.h"

enum { MAX_NODES_ON_FIRST_LINE = 15 };

static sf_status skip(parser *p) {
  const char *word = sf_format(p->arena, "*%s", p->keyword.spelling);
  SF_TRY(sf_inp_mention(p->arena, &p->deck->skipped, word, p->keyword.place, p->error));
  return skip_data(p);
}

static sf_status refuse(parser *p) {
  SF_RAISE(p->error, SF_BAD_INPUT, p->keyword.place,
           "*%s is not supported, and the mesh would be wrong without it; export the mesh with every node "
           "and element written out in global coordinates",
           p->keyword.spelling);
}

/* Without data, *System restores the global coordinates. */
static sf_status read_system(parser *p) {
  return has_data(p) ? refuse(p) : SF_OK;
}

/* ---- Nodes and elements ---- */

/* `set` is NULL if the keyword names none. */
static sf_status optional_set(parser *p, sf_inp_kind kind, sf_inp_set **set) {
  const char *key = kind == SF_INP_NODES ? "nset" : "elset", *name = NULL;
  *set = NULL;
  if (!parameter(p, key)) return SF_OK;
  SF_TRY(sf_inp_require(&p->keyword, key, &name, p->error));
  return sf_inp_open_set(p->arena, p->body, kind, name, set, p->error);
}

/* Consecutive numbers share an entry. */
static sf_status add_defined(parser *p, sf_inp_set *set, bool is_first, int number, sf_place place) {
  if (!set) return SF_OK;
  if (!is_first && set->entries.items[set->entries.count - 1].last == number - 1) {
    set->entries.items[set->entries.count - 1].last = number;
    return SF_OK;
  }
  const sf_inp_entry entry = {.kind = set->kind, .first = number, .last = number, .step = 1, .place = place};
  SF_APPEND(p->arena, set->entries, entry, p->error);
  return SF_OK;
}

static sf_status read_nodes(parser *p) {
  const char *system = parameter(p, "system");
  if (system && !is_word(system, "R"))
    SF_RAISE(p->error, SF_BAD_INPUT, p->keyword.place,
             "*Node with system=%s is not supported; give Cartesian coordinates", system);
  sf_inp_set *set = NULL;
  SF_TRY(optional_set(p, SF_INP_NODES, &set));
  for (bool is_first = true; has_data(p); is_first = false) {
    sf_inp_node node = {.place = p->text->place};
    double position_and_normal[6];
    SF_TRY(take_label(p, &node.number));
    SF_TRY(sf_inp_reals(p->text, 6, position_and_normal, p->error));
    memcpy(node.x, position_and_normal, sizeof node.x);
    SF_APPEND(p->arena, p->body->nodes, node, p->error);
    SF_TRY(add_defined(p, set, is_first, node.number, node.place));
    SF_TRY(advance(p));
  }
  return SF_OK;
}

/* Skipped elements, such as connectors, may name nodes of instances; those are counted but not kept. */
static sf_status read_connectivity_line(parser *p, sf_inp_element *element, int *given) {
  for (sf_inp_span field; sf_inp_field(&p->text->line, &field); ++*given) {
    int node = 0;
    if (element->type)
      SF_TRY(sf_inp_label(p->text, field, &node, p->error));
    else if (!sf_inp_is_label(field, &node))
      continue;
    SF_APPEND(p->arena, p->body->connectivity, node, p->error);
    element->node_count++;
  }
  return advance(p);
}

static sf_status read_element(parser *p, sf_inp_element *element, int node_count) {
  SF_TRY(take_label(p, &element->number));
  int given = 0;
  bool continues = true;
  do {
    continues = p->text->line.end[-1] == ',' || (given == 0 && node_count > MAX_NODES_ON_FIRST_LINE);
    SF_TRY(read_connectivity_line(p, element, &given));
  } while (given < node_count && continues && has_data(p));
  if (node_count == 0 || given == node_count) return SF_OK;
  SF_RAISE(p->error, SF_BAD_INPUT, element->place, "element %d has %d nodes%s; a %s has %d", element->number,
           given, given < node_count && p->text->kind == SF_INP_END ? " where the file ends" : "",
           parameter(p, "type"), node_count);
}

static sf_status read_elements(parser *p) {
  const char *name = NULL;
  const sf_element_type *type = NULL;
  int node_count = 0;
  sf_inp_set *set = NULL;
  SF_TRY(sf_inp_require(&p->keyword, "type", &name, p->error));
  SF_TRY(sf_inp_element_type(p->deck, name, p->keyword.place, &type, &node_count, p->error));
  SF_TRY(optional_set(p, SF_INP_ELEMENTS, &set));
  for (bool is_first = true; has_data(p); is_first = false) {
    sf_inp_element element = {.first = p->body->connectivity.count, .place = p->text->place, .type = type};
    SF_TRY(read_element(p, &element, node_count));
    SF_APPEND(p->arena, p->body->elements, element, p->error);
    SF_TRY(add_defined(p, set, is_first, element.number, element.place));
  }
  return SF_OK;
}

/* ---- Parts, the assembly and its instances ---- */

static sf_status refuse_open_block(const parser *p, sf_place place, const char *what) {
  const struct block *block = &p->open[p->open_count - 1];
  SF_RAISE(p->error, SF_BAD_INPUT, place, "%s within the *%s of %s; the file is cut short or lacks *End %s",
           what, block->name, sf_place_text(block->place).text, block->name);
}

static sf_status open_block(parser *p, const char *name) {
  const bool may_nest =
      p->open_count == 1 && is_word(name, "Instance") && is_word(p->open[0].name, "Assembly");
  if (p->open_count && !may_nest) return refuse_open_block(p, p->keyword.place, "this keyword stands");
  p->open[p->open_count++] = (struct block){name, p->keyword.place};
  return SF_OK;
}

static sf_status close_block(parser *p) {
  if (!p->open_count)
    SF_RAISE(p->error, SF_BAD_INPUT, p->keyword.place,
             "*%s has nothing to end; add the line that it belongs to", p->keyword.spelling);
  if (!is_word(p->keyword.name + strlen("end"), p->open[p->open_count - 1].name))
    return refuse_open_block(p, p->keyword.place, "this keyword stands");
  p->open_count--;
  p->body = p->deck->instances.list.items[0];
  return SF_OK;
}

static sf_status read_part(parser *p) {
  const char *name = NULL;
  SF_TRY(open_block(p, "Part"));
  SF_TRY(sf_inp_require(&p->keyword, "name", &name, p->error));
  return sf_inp_add_body(p->arena, &p->deck->parts, name, NULL, p->keyword.place, &p->body, p->error);
}

static sf_status read_assembly(parser *p) {
  p->deck->assembly = parameter(p, "name") ? parameter(p, "name") : "Assembly";
  return open_block(p, "Assembly");
}

/* Two points on the axis, and the angle in degrees. */
static sf_status read_rotation(parser *p) {
  double v[7];
  SF_TRY(sf_inp_reals(p->text, 7, v, p->error));
  if (v[6] == 0) return advance(p);
  const double axis[3] = {v[3] - v[0], v[4] - v[1], v[5] - v[2]};
  const double length = hypot(hypot(axis[0], axis[1]), axis[2]), half = v[6] * SF_PI / 360;
  if (!(length > 0))
    SF_RAISE(p->error, SF_BAD_INPUT, p->text->place,
             "the axis of rotation has no direction; give two different points on it, then the angle");
  const double scale = sin(half) / length;
  p->body->rotation =
      sf_rotation_from_quaternion((double[]){cos(half), scale * axis[0], scale * axis[1], scale * axis[2]});
  memcpy(p->body->pivot, v, sizeof p->body->pivot);
  return advance(p);
}

static sf_status read_instance(parser *p) {
  const char *name = NULL, *part_name = NULL;
  SF_TRY(open_block(p, "Instance"));
  SF_TRY(sf_inp_require(&p->keyword, "name", &name, p->error));
  SF_TRY(sf_inp_require(&p->keyword, "part", &part_name, p->error));
  sf_inp_body *part = sf_inp_find_body(&p->deck->parts, part_name);
  if (!part)
    SF_RAISE(p->error, SF_BAD_INPUT, p->keyword.place,
             "there is no part '%s'; define it with *Part before the assembly", part_name);
  SF_TRY(sf_inp_add_body(p->arena, &p->deck->instances, name, part, p->keyword.place, &p->body, p->error));
  if (!has_data(p)) return SF_OK;
  p->body->is_moved = true;
  SF_TRY(sf_inp_reals(p->text, 3, p->body->shift, p->error));
  SF_TRY(advance(p));
  return has_data(p) ? read_rotation(p) : SF_OK;
}

/* ---- The file ---- */

/* `parameters` lists those that are understood, between blanks; NULL where none can change the mesh. */
static const struct reader {
  const char *name;
  sf_status (*read)(parser *p);
  const char *parameters;
} readers[] = {{"node", read_nodes, " nset input system "},
               {"element", read_elements, " type elset input "},
               {"nset", sf_inp_read_set, " nset elset generate instance internal unsorted input "},
               {"elset", sf_inp_read_set, " elset generate instance internal unsorted input "},
               {"surface", sf_inp_read_surface, NULL},
               {"solidsection", sf_inp_read_section, NULL},
               {"part", read_part, NULL},
               {"assembly", read_assembly, NULL},
               {"instance", read_instance, " name part "},
               {"endpart", close_block, NULL},
               {"endassembly", close_block, NULL},
               {"endinstance", close_block, NULL},
               {"heading", skip_data, NULL},
               {"preprint", skip_data, NULL},
               {"endstep", skip_data, NULL},
               {"system", read_system, NULL},
               {"ngen", refuse, NULL},
               {"nfill", refuse, NULL},
               {"ncopy", refuse, NULL},
               {"nmap", refuse, NULL},
               {"elgen", refuse, NULL},
               {"elcopy", refuse, NULL},
               {"import", refuse, NULL},
               {"imperfection", refuse, NULL},
               {"parametershapevariation", refuse, NULL},
               {"symmetricmodelgeneration", refuse, NULL},
               {NULL, skip, NULL}};

static sf_status check_parameters(const parser *p, const char *known) {
  for (int i = 0; i < p->keyword.count; i++) {
    sf_phrase word = {""};
    sf_phrase_add(&word, " %s ", p->keyword.parameters[i].name);
    if (!strstr(known, word.text))
      SF_RAISE(p->error, SF_BAD_INPUT, p->keyword.place,
               "the parameter '%s' of *%s is not supported; use%.*s", p->keyword.parameters[i].name,
               p->keyword.spelling, (int)strlen(known) - 1, known);
  }
  return SF_OK;
}

static sf_status read_keyword(parser *p) {
  if (has_data(p))
    SF_RAISE(p->error, SF_BAD_INPUT, p->text->place,
             "this line belongs to no keyword; put it after one such as *Node, or start it with **");
  p->keyword = p->text->keyword;
  if (!isalpha((unsigned char)*p->keyword.name))
    SF_RAISE(p->error, SF_BAD_INPUT, p->keyword.place, "no keyword follows the *; start a comment with **");
  const struct reader *reader = readers;
  while (reader->name && strcmp(reader->name, p->keyword.name) != 0) reader++;
  if (reader->parameters) SF_TRY(check_parameters(p, reader->parameters));
  if (reader->parameters && parameter(p, "input")) SF_TRY(sf_inp_include(p->text, p->error));
  SF_TRY(advance(p));
  return reader->read(p);
}

sf_status sf_inp_parse(sf_inp_text *text, sf_inp_deck *deck, sf_error *error) {
  parser p = {.text = text, .deck = deck, .arena = deck->arena, .error = error};
  SF_TRY(sf_inp_add_body(p.arena, &deck->instances, NULL, NULL, text->place, &p.body, error));
  while (text->kind != SF_INP_END) SF_TRY(read_keyword(&p));
  return p.open_count ? refuse_open_block(&p, text->place, "the file ends") : SF_OK;
}
