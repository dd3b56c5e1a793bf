/* A YAML document as a tree whose nodes know their place. Aliases and merge keys are already expanded. */
#ifndef SF_TEXT_NODE_H
#define SF_TEXT_NODE_H

#include <stdio.h>

#include "base/index.h"
#include "text/phrase.h"

typedef enum { SF_NODE_EMPTY, SF_NODE_SCALAR, SF_NODE_LIST, SF_NODE_MAPPING } sf_node_kind;

typedef struct sf_node {
  sf_node_kind kind;
  sf_place place;   /* in a mapping, that of the key */
  const char *key;  /* in a mapping */
  const char *text; /* of a scalar */
  bool quoted;
  double number; /* set by validation: a number's value, or a word's index */
  int count, capacity;
  struct sf_node **children;
} sf_node;

/* NULL if `mapping` is NULL, is no mapping or lacks the key. */
sf_node *sf_node_find(const sf_node *mapping, const char *key);
/* For many searches in a long mapping. A search gives the entry's position, or -1. */
sf_status sf_node_index(sf_arena *arena, const sf_node *mapping, sf_index *index, sf_error *error);
int sf_node_search(const sf_node *mapping, const sf_index *index, const char *key);
sf_status sf_node_append(sf_arena *arena, sf_node *parent, sf_node *child, sf_error *error);
/* Adds a scalar to a mapping, or an empty node if `text` is NULL. Copies `text`, but not `key`. */
sf_status sf_node_add(sf_arena *arena, sf_node *mapping, const char *key, const char *text, sf_error *error);
void sf_node_remove(sf_node *parent, int index);

/* The value of a validated key, or `otherwise` if it is absent. */
double sf_node_number(const sf_node *mapping, const char *key, double otherwise);
/* The values of a validated list of numbers. */
void sf_node_numbers(const sf_node *list, double values[]);

/* `start` is the place of the first line; with a line of 0, no node gets a line. */
sf_status sf_yaml_parse(sf_arena *arena, const char *text, sf_place start, sf_node **root, sf_error *error);
sf_status sf_yaml_write(const sf_node *root, FILE *file, sf_error *error);

#endif
