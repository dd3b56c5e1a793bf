#include "output/plot/svg.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "text/utf8.h"

static bool make_room(sf_svg *svg, size_t more) {
  if (svg->failed) return false;
  if (svg->length + more < svg->capacity) return true;
  const size_t capacity = 2 * (svg->length + more) + 4096;
  char *text = sf_arena_resize(svg->arena, svg->text, capacity, 1);
  svg->failed = !text;
  if (!text) return false;
  svg->text = text;
  svg->capacity = capacity;
  return true;
}

void sf_svg_append(sf_svg *svg, const char *markup, size_t length) {
  if (!make_room(svg, length)) return;
  if (length > 0) memcpy(svg->text + svg->length, markup, length);
  svg->length += length;
  svg->text[svg->length] = '\0';
}

void sf_svg_printf(sf_svg *svg, const char *format, ...) {
  for (size_t needed = 256; make_room(svg, needed);) {
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(svg->text + svg->length, svg->capacity - svg->length, format, arguments);
    va_end(arguments);
    svg->failed = length < 0;
    needed = (size_t)length;
    if (svg->failed || svg->length + needed >= svg->capacity) continue;
    svg->length += needed;
    return;
  }
}

/* XML has no way to write most control characters, U+FFFE or U+FFFF. */
static bool is_forbidden(const char *text) {
  if ((unsigned char)*text < ' ') return !strchr("\t\n\r", *text);
  return strncmp(text, "\xEF\xBF\xBE", 3) == 0 || strncmp(text, "\xEF\xBF\xBF", 3) == 0;
}

void sf_svg_escaped(sf_svg *svg, const char *text) {
  while (*text) {
    const int length = sf_character_length((const unsigned char *)text);
    if (length == 0 || is_forbidden(text))
      sf_svg_printf(svg, "\xEF\xBF\xBD");
    else if (strchr("<>&\"'", *text))
      sf_svg_printf(svg, "&#%d;", *text);
    else
      sf_svg_append(svg, text, (size_t)length);
    text += length ? length : 1;
  }
}

sf_svg sf_svg_begin(sf_arena *arena, int width, int height) {
  sf_svg svg = {.arena = arena, .width = width};
  sf_svg_printf(&svg,
                "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" viewBox=\"0 0 %d %d\" "
                "font-family=\"" SF_FONTS "\" font-size=\"%d\" fill=\"" SF_INK "\">\n"
                "<rect width=\"%d\" height=\"%d\" fill=\"#fff\"/>\n",
                width, height, width, height, SF_FONT_SIZE, width, height);
  return svg;
}

void sf_svg_end(sf_svg *svg) {
  sf_svg_printf(svg, "</svg>\n");
}

void sf_svg_text(sf_svg *svg, double x, double y, sf_anchor anchor, int size, const char *text) {
  static const char *const anchors[] = {"start", "middle", "end"};
  sf_svg_printf(svg, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\" font-size=\"%d\">", x, y,
                anchors[anchor], size);
  sf_svg_escaped(svg, text);
  sf_svg_printf(svg, "</text>\n");
}

double sf_svg_text_width(const char *text) {
  int characters = 0;
  for (; *text; text++) characters += (*text & 0xC0) != 0x80;
  return 0.55 * SF_FONT_SIZE * characters;
}

sf_phrase sf_shortened(const char *text, double width) {
  const bool fits = sf_svg_text_width(text) <= width;
  const char *end = text;
  for (int left = (int)(width / sf_svg_text_width("x")) - !fits; *end && (left > 0 || (*end & 0xC0) == 0x80);
       end++)
    left -= (*end & 0xC0) != 0x80;
  sf_phrase shown = {0};
  sf_phrase_add(&shown, "%.*s%s", (int)(end - text), text, *end ? "…" : "");
  return shown;
}
