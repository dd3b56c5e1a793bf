/* Format 4.1, where nodes and elements come in blocks by entity, and entities carry the physical groups. */
#include "input/mesh/gmsh/file.h"

/* Of a partitioned file: the partitions that have a volume in it. */
typedef sf_msh_map partition_set;

static sf_status read_owners(sf_msh_file *file, int dimension, partition_set *seen) {
  long count;
  SF_TRY(sf_msh_read_size(&file->in, &count));
  for (long k = 0; k < count; k++) {
    int partition;
    SF_TRY(sf_msh_read_int(&file->in, &partition));
    if (dimension == 3 && sf_msh_find(seen, sf_msh_key(0, partition)) < 0)
      SF_TRY(sf_msh_insert(file, seen, sf_msh_key(0, partition), 0));
  }
  return SF_OK;
}

static sf_status read_groups(sf_msh_file *file, int dimension, sf_msh_entity *entity) {
  long count;
  SF_TRY(sf_msh_read_size(&file->in, &count));
  entity->first_group = file->entity_groups.count;
  for (; entity->group_count < count; entity->group_count++) {
    int tag, group;
    SF_TRY(sf_msh_read_int(&file->in, &tag));
    SF_TRY(sf_msh_open_group(file, dimension, tag, &group));
    SF_APPEND(file->arena, file->entity_groups, group, file->in.error);
  }
  return SF_OK;
}

/* `seen` is NULL for an entity of the geometry itself. */
static sf_status read_entity(sf_msh_file *file, int dimension, partition_set *seen) {
  sf_msh_stream *in = &file->in;
  int tag, parent_dimension = dimension;
  long bounding_count = 0;
  SF_TRY(sf_msh_read_int(in, &tag));
  sf_msh_entity entity = {.parent = tag};
  if (seen) {
    SF_TRY(sf_msh_read_int(in, &parent_dimension));
    SF_TRY(sf_msh_read_int(in, &entity.parent));
    SF_TRY(read_owners(file, dimension, seen));
  }
  SF_TRY(sf_msh_skip_reals(in, dimension == 0 ? 3 : 6));
  SF_TRY(read_groups(file, dimension, &entity));
  /* A cut between partitions has the tags of what it cuts, which mean other groups in its own dimension. */
  if (parent_dimension != dimension) entity.group_count = 0;
  if (dimension > 0) SF_TRY(sf_msh_read_size(in, &bounding_count));
  SF_TRY(sf_msh_skip_ints(in, bounding_count));
  SF_APPEND(file->arena, file->entities, entity, file->in.error);
  return sf_msh_insert(file, &file->entity_map, sf_msh_key(dimension, tag), file->entities.count - 1);
}

static sf_status read_four_sizes(sf_msh_stream *in, long sizes[4]) {
  for (int k = 0; k < 4; k++) SF_TRY(sf_msh_read_size(in, &sizes[k]));
  return SF_OK;
}

static sf_status read_entities(sf_msh_file *file, partition_set *seen) {
  long counts[4];
  if (file->has_elements)
    SF_MSH_REFUSE(&file->in, "$%s follows $Elements; it must come first", file->in.section.text);
  SF_TRY(read_four_sizes(&file->in, counts));
  for (int dimension = 0; dimension < 4; dimension++)
    for (long k = 0; k < counts[dimension]; k++) SF_TRY(read_entity(file, dimension, seen));
  return SF_OK;
}

sf_status sf_msh4_read_entities(sf_msh_file *file) {
  SF_TRY(sf_msh_begin_data(&file->in));
  return read_entities(file, NULL);
}

sf_status sf_msh4_read_partitions(sf_msh_file *file) {
  sf_msh_stream *in = &file->in;
  partition_set seen = {0};
  long count, ghost_count;
  SF_TRY(sf_msh_begin_data(in));
  SF_TRY(sf_msh_read_size(in, &count));
  SF_TRY(sf_msh_read_size(in, &ghost_count));
  for (long k = 0; k < ghost_count; k++) SF_TRY(sf_msh_skip_ints(in, 2));
  SF_TRY(read_entities(file, &seen));
  if (seen.count == 1 && count > 1)
    SF_MSH_REFUSE(in, "the file holds one of %ld partitions; save it with Mesh.PartitionSplitMeshFiles = 0",
                  count);
  return SF_OK;
}

typedef struct {
  int dimension, entity;
  int kind; /* the element type, or whether the nodes are parametric */
  long count;
} block;

typedef sf_status block_reader(sf_msh_file *file, block head);

static sf_status read_blocks(sf_msh_file *file, block_reader *read) {
  sf_msh_stream *in = &file->in;
  long sizes[4], total = 0; /* blocks, items, and the lowest and highest number */
  SF_TRY(sf_msh_begin_data(in));
  SF_TRY(read_four_sizes(in, sizes));
  for (long k = 0; k < sizes[0]; k++) {
    block head;
    SF_TRY(sf_msh_read_dimension(in, &head.dimension));
    SF_TRY(sf_msh_read_int(in, &head.entity));
    SF_TRY(sf_msh_read_int(in, &head.kind));
    SF_TRY(sf_msh_read_size(in, &head.count));
    SF_TRY(read(file, head));
    total += head.count;
  }
  if (total != sizes[1])
    SF_MSH_REFUSE(in, "the blocks of $%s hold %ld; its first line promises %ld", in->section.text, total,
                  sizes[1]);
  return SF_OK;
}

/* All the numbers precede all the coordinates, so a second stream goes over the numbers again. */
static sf_status read_node_block(sf_msh_file *file, block head) {
  sf_msh_stream *in = &file->in, numbers = *in;
  long number;
  for (long n = 0; n < head.count; n++) SF_TRY(sf_msh_read_size(in, &number));
  for (long n = 0; n < head.count; n++) {
    double x[3];
    SF_TRY(sf_msh_read_size(&numbers, &number));
    SF_TRY(sf_msh_read_reals(in, 3, x));
    if (head.kind) SF_TRY(sf_msh_skip_reals(in, head.dimension));
    SF_TRY(sf_msh_end_line(in));
    SF_TRY(sf_builder_add_node(file->builder, 0, number, x, sf_msh_place(in), in->error));
  }
  return SF_OK;
}

static sf_status read_element_block(sf_msh_file *file, block head) {
  const int found = sf_msh_find(&file->entity_map, sf_msh_key(head.dimension, head.entity));
  const sf_msh_entity entity =
      found < 0 ? (sf_msh_entity){.parent = head.entity} : file->entities.items[found];
  const int *groups = entity.group_count ? file->entity_groups.items + entity.first_group : NULL;
  SF_TRY(sf_msh_choose_shape(file, head.kind));
  if (file->shape->dimension != head.dimension)
    SF_MSH_REFUSE(&file->in, "a block of dimension %d holds elements of type %d; they need dimension %d",
                  head.dimension, head.kind, file->shape->dimension);
  for (long e = 0; e < head.count; e++) {
    long number;
    SF_TRY(sf_msh_read_size(&file->in, &number));
    SF_TRY(sf_msh_read_element(file, number, entity.parent, groups, entity.group_count));
  }
  return SF_OK;
}

sf_status sf_msh4_read_nodes(sf_msh_file *file) {
  return read_blocks(file, read_node_block);
}

sf_status sf_msh4_read_elements(sf_msh_file *file) {
  file->has_elements = true;
  return read_blocks(file, read_element_block);
}
