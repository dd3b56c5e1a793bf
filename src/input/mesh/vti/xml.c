/* The markup of a .vti file. Appended data is not XML, so parsing stops where it starts. */
#include <expat.h>
#include <math.h>
#include <string.h>

#include "input/mesh/vti/vti.h"
#include "text/span.h"
#include "text/suggestion.h"

typedef struct {
  const sf_mesh_source *source;
  sf_vti_image *image;
  sf_error *error;
  sf_status status;
  XML_Parser xml;
  int depth;
  bool in_cell_data;
  double piece[6];
  sf_vti_array *open;
  sf_cell_array **last;
  char *text; /* of all cell arrays, one after the other */
  size_t text_size;
  const char *appended; /* just after the tag */
  sf_vti_encoding appended_encoding;
} parser;

/* VTKFile, ImageData, Piece, CellData, DataArray */
enum { ROOT_DEPTH = 1, IMAGE_DEPTH, PIECE_DEPTH, CELL_DATA_DEPTH, ARRAY_DEPTH, MAX_DEPTH = 64 };

static sf_place here(const parser *p) {
  return (sf_place){p->source->path, (int)XML_GetCurrentLineNumber(p->xml)};
}

#define REFUSE(p, ...) SF_RAISE((p)->error, SF_BAD_INPUT, here(p), __VA_ARGS__)

static const char *attribute(const char **attributes, const char *name, const char *otherwise) {
  for (; *attributes; attributes += 2)
    if (strcmp(attributes[0], name) == 0) return attributes[1];
  return otherwise;
}

static sf_status copy_attribute(const parser *p, const char **attributes, const char *name,
                                const char **copy) {
  *copy = sf_arena_copy_text(p->source->scratch, attribute(attributes, name, ""));
  if (!*copy) SF_OUT_OF_MEMORY(p->error);
  return SF_OK;
}

/* `words` ends with NULL, and its first is the default. */
static sf_status read_choice(const parser *p, const char **attributes, const char *name,
                             const char *const words[], int *choice) {
  sf_suggestion suggestion = {.given = attribute(attributes, name, words[0])};
  for (*choice = 0; words[*choice]; ++*choice)
    if (strcmp(words[*choice], suggestion.given) == 0) return SF_OK;
  for (int i = 0; words[i]; i++) sf_suggest(&suggestion, words[i]);
  REFUSE(p, "the %s '%.80s' is not supported; %s", name, suggestion.given,
         sf_suggestion_text(&suggestion).text);
}

static sf_status read_numbers(const parser *p, const char **attributes, const char *name,
                              const char *otherwise, int count, double values[]) {
  const char *text = attribute(attributes, name, otherwise);
  sf_span rest = {text, text + strlen(text)};
  int found = 0;
  while (found < count && sf_span_number(sf_span_word(&rest), false, &values[found])) found++;
  if (found < count || sf_span_length(sf_span_word(&rest)) > 0)
    REFUSE(p, "'%s' is '%.200s'; it must be %d number%s", name, text, count, count > 1 ? "s" : "");
  return SF_OK;
}

static sf_status read_extent(const parser *p, const char **attributes, const char *name, double extent[6]) {
  SF_TRY(read_numbers(p, attributes, name, "", 6, extent));
  for (int i = 0; i < 6; i++)
    if (extent[i] != floor(extent[i]) || (i % 2 == 1 && extent[i] < extent[i - 1]))
      REFUSE(p, "'%s' is '%.200s'; it must be three ascending pairs of whole numbers", name,
             attribute(attributes, name, ""));
  return SF_OK;
}

static sf_status start_file(parser *p, const char *tag, const char **attributes) {
  const char *type = strcmp(tag, "VTKFile") == 0 ? attribute(attributes, "type", tag) : tag;
  if (strcmp(type, "ImageData") != 0)
    REFUSE(p, "the file holds '%.80s'; it must be a VTKFile of type ImageData", type);
  static const char *const orders[] = {"LittleEndian", "BigEndian", NULL}, *const widths[] = {"UInt32",
                                                                                              "UInt64", NULL};
  int order = 0, width = 0;
  SF_TRY(read_choice(p, attributes, "byte_order", orders, &order));
  SF_TRY(read_choice(p, attributes, "header_type", widths, &width));
  p->image->is_big_endian = order == 1;
  p->image->header_width = width == 1 ? 8 : 4;
  return copy_attribute(p, attributes, "compressor", &p->image->compressor);
}

static sf_status start_image(parser *p, const char **attributes) {
  if (p->image->place.file) REFUSE(p, "this is a second ImageData; keep one to a file");
  p->image->place = here(p);
  SF_TRY(read_extent(p, attributes, "WholeExtent", p->image->extent));
  SF_TRY(read_numbers(p, attributes, "Origin", "0 0 0", 3, p->image->origin));
  SF_TRY(read_numbers(p, attributes, "Spacing", "1 1 1", 3, p->image->spacing));
  return read_numbers(p, attributes, "Direction", "1 0 0 0 1 0 0 0 1", 9, p->image->direction);
}

static sf_status start_array(parser *p, const char **attributes) {
  static const char *const formats[] = {"ascii", "binary", "appended", NULL};
  int format = 0;
  SF_TRY(read_choice(p, attributes, "format", formats, &format));
  sf_vti_array *array = NULL;
  SF_NEW(p->source->scratch, array, 1, p->error);
  *array = (sf_vti_array){.head.place = here(p),
                          .is_appended = format == 2,
                          .encoding = format == 0 ? SF_VTI_ASCII : SF_VTI_BASE64,
                          .data = p->text + p->text_size,
                          .end = p->text + p->text_size};
  memcpy(array->extent, p->piece, sizeof array->extent);
  p->open = array;
  *p->last = &array->head;
  p->last = &array->head.next;
  if (array->is_appended) SF_TRY(read_numbers(p, attributes, "offset", "", 1, &array->offset));
  SF_TRY(read_numbers(p, attributes, "NumberOfComponents", "1", 1, &array->head.components));
  SF_TRY(copy_attribute(p, attributes, "type", &array->head.type));
  array->head.is_integer = strstr(array->head.type, "Int") != NULL;
  return copy_attribute(p, attributes, "Name", &array->head.name);
}

static sf_status start_appended(parser *p, const char **attributes) {
  static const char *const encodings[] = {"base64", "raw", NULL};
  int encoding = 0;
  SF_TRY(read_choice(p, attributes, "encoding", encodings, &encoding));
  p->appended_encoding = encoding == 1 ? SF_VTI_RAW : SF_VTI_BASE64;
  p->appended = p->source->bytes + XML_GetCurrentByteIndex(p->xml) + XML_GetCurrentByteCount(p->xml);
  return SF_OK;
}

static sf_status start(parser *p, const char *tag, const char **attributes) {
  if (p->depth > MAX_DEPTH)
    SF_RAISE(p->error, SF_BAD_INPUT, here(p), "this is nested too deeply; use at most %d levels", MAX_DEPTH);
  if (p->depth == ROOT_DEPTH) return start_file(p, tag, attributes);
  if (p->depth == IMAGE_DEPTH && strcmp(tag, "ImageData") == 0) return start_image(p, attributes);
  if (p->depth == IMAGE_DEPTH && strcmp(tag, "AppendedData") == 0) return start_appended(p, attributes);
  if (p->depth == PIECE_DEPTH && strcmp(tag, "Piece") == 0)
    return read_extent(p, attributes, "Extent", p->piece);
  if (p->depth == CELL_DATA_DEPTH) p->in_cell_data = strcmp(tag, "CellData") == 0;
  if (p->depth == ARRAY_DEPTH && p->in_cell_data && strcmp(tag, "DataArray") == 0)
    return start_array(p, attributes);
  return SF_OK;
}

static void on_start(void *context, const char *tag, const char **attributes) {
  parser *p = context;
  p->depth++;
  p->status = start(p, tag, attributes);
  if (p->status != SF_OK || p->appended) XML_StopParser(p->xml, XML_FALSE);
}

static void on_end(void *context, const char *tag) {
  (void)tag;
  parser *p = context;
  if (p->depth-- == ARRAY_DEPTH) p->open = NULL;
}

static void on_text(void *context, const char *text, int length) {
  parser *p = context;
  if (!p->open || p->depth != ARRAY_DEPTH) return;
  if (p->open->data_line == 0) p->open->data_line = here(p).line;
  memcpy(p->text + p->text_size, text, (size_t)length);
  p->text_size += (size_t)length;
  p->open->end = p->text + p->text_size;
}

/* Without a document type there are no entities to expand. */
static void on_doctype(void *context, const char *name, const char *system, const char *public,
                       int has_subset) {
  (void)name, (void)system, (void)public, (void)has_subset;
  parser *p = context;
  p->status = SF_BAD_INPUT;
  sf_error_set(p->error, p->status, here(p), "a VTK file has no DOCTYPE; remove it");
  XML_StopParser(p->xml, XML_FALSE);
}

static sf_status parse_markup(parser *p) {
  XML_SetUserData(p->xml, p);
  XML_SetElementHandler(p->xml, on_start, on_end);
  XML_SetCharacterDataHandler(p->xml, on_text);
  XML_SetStartDoctypeDeclHandler(p->xml, on_doctype);
  const size_t chunk = 1 << 20, size = p->source->size;
  for (size_t done = 0; done <= size; done += chunk) {
    const bool is_last = size - done < chunk;
    if (XML_Parse(p->xml, p->source->bytes + done, (int)(is_last ? size - done : chunk), is_last)) continue;
    if (p->status != SF_OK || p->appended) return p->status;
    REFUSE(p, "the XML is cut short or damaged (%s); write the file again",
           XML_ErrorString(XML_GetErrorCode(p->xml)));
  }
  return SF_OK;
}

/* The data lies between an underscore and the closing tags. */
static sf_status find_appended(const parser *p, sf_span *data) {
  static const char closing[] = "</AppendedData>";
  const char *start = p->appended + strspn(p->appended, " \t\r\n"), *end = p->source->bytes + p->source->size;
  while (end > start && strncmp(end, closing, sizeof closing - 1) != 0) end--;
  if (*start != '_' || end == start)
    REFUSE(
        p,
        "the appended data does not run from '_' to %s, so the file is cut short or damaged; write it again",
        closing);
  *data = (sf_span){start + 1, end};
  return SF_OK;
}

static sf_status locate_appended(const parser *p) {
  sf_span data = {p->text, p->text};
  if (p->appended) SF_TRY(find_appended(p, &data));
  for (sf_cell_array *head = p->image->arrays; head; head = head->next) {
    sf_vti_array *array = (sf_vti_array *)head;
    if (!array->is_appended) continue;
    if (array->offset < 0 || array->offset >= (double)sf_span_length(data))
      SF_RAISE(p->error, SF_BAD_INPUT, array->head.place,
               "the offset of '%.80s' lies outside the appended data; write the file again",
               array->head.name);
    array->encoding = p->appended_encoding;
    array->data = data.start + (size_t)array->offset;
    array->end = data.end;
  }
  return SF_OK;
}

static sf_status parse(parser *p) {
  SF_TRY(parse_markup(p));
  if (!p->image->place.file) REFUSE(p, "the file has no ImageData element; write it again");
  return locate_appended(p);
}

sf_status sf_vti_parse(const sf_mesh_source *source, sf_vti_image *image, sf_error *error) {
  *image = (sf_vti_image){0};
  parser p = {.source = source, .image = image, .error = error, .last = &image->arrays};
  /* Read as UTF-8 whatever it declares, no text can grow beyond the size of the file. */
  SF_NEW(source->scratch, p.text, source->size + 1, error);
  if (source->size >= 2 &&
      (!source->bytes[0] || !source->bytes[1] || (unsigned char)source->bytes[0] >= 0xfe))
    SF_RAISE(error, SF_BAD_INPUT, ((sf_place){source->path, 1}),
             "the file is not UTF-8 text; write it as VTK XML");
  p.xml = XML_ParserCreate("UTF-8");
  if (!p.xml) SF_OUT_OF_MEMORY(error);
  const sf_status status = parse(&p);
  XML_ParserFree(p.xml);
  return status;
}
