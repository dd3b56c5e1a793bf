#include "output/report/page.h"

#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "output/file.h"
#include "output/ownership.h"
#include "slipfem/version.h"
#include "text/phrase.h"
#include "text/reading.h"

#define PLOT_LINK "<a class=\"plot\" href=\"plots/"
#define NAME_LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-"

enum { STEM_SIZE = 80, NAME_SIZE = STEM_SIZE + 20 };

struct sf_plot_file {
  char name[NAME_SIZE];
  sf_svg svg;
  struct sf_plot_file *next;
};

static const char style[] =
    "body{font:16px/1.45 " SF_FONTS ";color:" SF_INK ";background:#fff;max-width:1180px;margin:2em auto;"
    "padding:0 1em;overflow-wrap:break-word}\n"
    "h1{font-size:1.9em;margin-bottom:.4em}h2,h3{margin:1.6em 0 .6em}\n"
    "h2{border-bottom:2px solid #0072b2;padding-bottom:.2em}\n"
    "figure{display:inline-block;vertical-align:top;max-width:100%;overflow-x:auto;margin:0 4px 18px 0}\n"
    "figure svg{display:block;width:100%;min-width:var(--least);height:auto}\n"
    "figcaption{position:sticky;left:0;padding:.2em 1em}\n"
    "figcaption,footer{font-size:.87em;color:#555}footer{margin-top:3em}a{color:#0072b2}\n"
    ".table{display:inline-block;vertical-align:top;max-width:calc(100% - 1.5em);overflow-x:auto;"
    "margin:0 1.5em 1.3em 0}\n"
    "caption{text-align:left;font-weight:bold;padding:.3em 0}\n"
    "table{border-collapse:collapse;font-size:.93em;font-variant-numeric:tabular-nums;"
    "border-bottom:1px solid #555}\n"
    "th,td{padding:.22em .6em;text-align:right}td{white-space:nowrap}\n"
    "th{border-top:1px solid #555;border-bottom:1px solid #555}\n"
    "th:first-child,td:first-child{text-align:left}tr:nth-child(odd) td{background:#f4f6f8}\n"
    ".warning{border-left:5px solid #d55e00;background:#fdf1e8;padding:.6em 1em}\n"
    ".notice{border-left:5px solid #e69f00;background:#fdf6e3;padding:.6em 1em}\n"
    "@media(max-width:600px){body{margin:1em auto;padding:0 10px}h1{font-size:1.4em}h2{font-size:1.25em}"
    "figure,.table{margin-right:0;max-width:100%}table{font-size:.8em}th,td{padding:.22em .4em}}\n"
    "@media print{figure svg{min-width:0}figure,table{break-inside:avoid}.plot{display:none}}\n";

static void add_element(sf_page *page, const char *tag, const char *attributes, const char *text) {
  sf_svg_printf(&page->html, "<%s%s>", tag, attributes);
  sf_svg_escaped(&page->html, text ? text : "");
  sf_svg_printf(&page->html, "</%s>\n", tag);
}

sf_page sf_page_begin(sf_arena *arena, const char *folder, const char *title) {
  sf_page page = {.arena = arena, .folder = folder, .html = {.arena = arena}};
  sf_svg_printf(&page.html, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\"/>\n"
                            "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\"/>\n");
  add_element(&page, "title", "", title);
  sf_svg_printf(&page.html, "<style>\n%s</style>\n</head>\n<body>\n", style);
  add_element(&page, "h1", "", title);
  return page;
}

void sf_page_contents(sf_page *page, int count, const char *const titles[]) {
  sf_svg_printf(&page->html, "<ol>\n");
  for (int s = 0; s < count; s++) {
    sf_svg_printf(&page->html, "<li><a href=\"#section-%d\">", s + 1);
    sf_svg_escaped(&page->html, titles[s]);
    sf_svg_printf(&page->html, "</a></li>\n");
  }
  sf_svg_printf(&page->html, "</ol>\n");
}

void sf_page_section(sf_page *page, const char *title) {
  sf_phrase attributes = {0};
  sf_phrase_add(&attributes, " id=\"section-%d\"", ++page->section);
  add_element(page, "h2", attributes.text, title);
}

void sf_page_heading(sf_page *page, const char *text) {
  add_element(page, page->section ? "h3" : "h2", "", text);
}

void sf_page_text(sf_page *page, const char *text) {
  add_element(page, "p", "", text);
}

void sf_page_warning(sf_page *page, const char *text) {
  add_element(page, "p", " class=\"warning\"", text);
}

void sf_page_notice(sf_page *page, const char *text) {
  add_element(page, "p", " class=\"notice\"", text);
}

void sf_page_table(sf_page *page, const char *caption, int rows, int columns, const char *const cells[]) {
  sf_svg_printf(&page->html, "<div class=\"table\"><table>\n");
  if (caption) add_element(page, "caption", "", caption);
  for (int r = 0; r < rows; r++) {
    sf_svg_printf(&page->html, "<tr>");
    for (int c = 0; c < columns; c++) add_element(page, r ? "td" : "th", "", cells[r * columns + c]);
    sf_svg_printf(&page->html, "</tr>\n");
  }
  sf_svg_printf(&page->html, "</table></div>\n");
}

static bool has_plot(const sf_page *page, const char *name) {
  for (const struct sf_plot_file *plot = page->plots; plot; plot = plot->next)
    if (strcmp(plot->name, name) == 0) return true;
  return false;
}

/* A plot is not saved over a user's file. That is no error, which would come only after the whole run. */
static bool is_taken(const sf_page *page, const char *name) {
  char plots[SF_PATH_SIZE];
  sf_error ignored;
  return has_plot(page, name) || (sf_path_join(plots, page->folder, "plots", &ignored) == SF_OK &&
                                  sf_file_protect(plots, name, &ignored) == SF_BAD_INPUT);
}

static void choose_name(const sf_page *page, const char *wanted, char name[NAME_SIZE]) {
  char stem[STEM_SIZE];
  const int start = page->section ? snprintf(stem, sizeof stem, "%d-", page->section) : 0;
  (void)snprintf(stem + start, sizeof stem - start, "%s", wanted);
  for (char *letter = stem; *letter; letter++)
    if (!strchr(NAME_LETTERS, *letter)) *letter = '_';
  (void)snprintf(name, NAME_SIZE, "%s.svg", stem);
  for (int copy = 2; is_taken(page, name); copy++) (void)snprintf(name, NAME_SIZE, "%s-%d.svg", stem, copy);
}

/* Two usual charts fill a wide page. On a narrow one a picture shrinks while its text stays legible, and then
 * scrolls. */
static void open_figure(sf_page *page, const sf_svg *svg, const char *caption) {
  sf_svg_printf(&page->html, "<figure style=\"width:%dpx;--least:%dpx\">",
                svg->width == SF_CHART_WIDTH ? 550 : svg->width, svg->width * 3 / 4);
  sf_svg_append(&page->html, svg->text, svg->length);
  sf_svg_printf(&page->html, "<figcaption>");
  sf_svg_escaped(&page->html, caption ? caption : "");
}

void sf_page_picture(sf_page *page, const sf_svg *svg, const char *caption) {
  page->html.failed |= svg->failed;
  open_figure(page, svg, caption);
  sf_svg_printf(&page->html, "</figcaption></figure>\n");
}

sf_status sf_page_figure(sf_page *page, const char *name, const sf_svg *svg, const char *caption,
                         sf_error *error) {
  struct sf_plot_file *plot;
  if (svg->failed) SF_OUT_OF_MEMORY(error);
  SF_NEW(page->arena, plot, 1, error);
  choose_name(page, name, plot->name);
  /* A copy, so that the picture may come from an arena with a shorter life. */
  plot->svg.arena = page->arena;
  sf_svg_append(&plot->svg, svg->text, svg->length);
  plot->next = page->plots;
  page->plots = plot;
  open_figure(page, svg, caption);
  sf_svg_printf(&page->html, " " PLOT_LINK "%s\">SVG</a></figcaption></figure>\n", plot->name);
  return SF_OK;
}

sf_status sf_page_chart(sf_page *page, const char *name, const sf_chart *chart, const char *caption,
                        sf_error *error) {
  const sf_svg svg = sf_chart_draw(page->arena, chart);
  return sf_page_figure(page, name, &svg, caption, error);
}

static sf_status write_markup(FILE *stream, const void *content, sf_error *error) {
  const sf_svg *markup = content;
  if (markup->failed) SF_OUT_OF_MEMORY(error);
  fwrite(markup->text, 1, markup->length, stream);
  return SF_OK;
}

/* Only the files that the older report links to, since users may keep their own in plots/. */
static void remove_older_plots(const sf_page *page, const char *plots) {
  char path[SF_PATH_SIZE], name[NAME_SIZE], *older;
  sf_error ignored;
  if (sf_path_join(path, page->folder, "report.html", &ignored) != SF_OK ||
      sf_read_file(page->arena, path, SF_NOWHERE, &older, &ignored) != SF_OK)
    return;
  while ((older = strstr(older, PLOT_LINK))) {
    older += strlen(PLOT_LINK);
    (void)snprintf(name, sizeof name, "%.*s.svg", (int)strspn(older, NAME_LETTERS), older);
    if (!has_plot(page, name)) (void)sf_file_discard(plots, name, &ignored);
  }
}

void sf_page_discard(const char *folder) {
  char path[SF_PATH_SIZE];
  sf_arena arena = {0};
  sf_error ignored;
  if (sf_path_join(path, folder, "plots", &ignored) == SF_OK)
    remove_older_plots(&(sf_page){.arena = &arena, .folder = folder}, path);
  (void)sf_file_discard(folder, "report.html", &ignored);
  sf_arena_free(&arena);
}

static sf_status write_files(const sf_page *page, const char *plots, sf_error *error) {
  remove_older_plots(page, plots);
  for (const struct sf_plot_file *plot = page->plots; plot; plot = plot->next)
    SF_TRY(sf_file_replace(plots, plot->name, write_markup, &plot->svg, error));
  return sf_file_replace_through(".slipfem-report", page->folder, "report.html", write_markup, &page->html,
                                 error);
}

/* ownership.c knows each kind of page by its `verb`. */
static void add_footer(sf_page *page, const char *verb) {
  sf_svg_printf(&page->html,
                "<footer>%s by slipfem " SF_VERSION ". Quantities are in the units of the case."
                "</footer>\n</body>\n</html>\n",
                verb);
}

sf_status sf_page_save_preview(sf_page *page, const char *draft_name, const char *name, sf_error *error) {
  add_footer(page, "Checked");
  return sf_file_replace_through(draft_name, page->folder, name, write_markup, &page->html, error);
}

sf_status sf_page_save(sf_page *page, sf_error *error) {
  char plots[SF_PATH_SIZE];
  add_footer(page, "Drawn");
  SF_TRY(sf_path_join(plots, page->folder, "plots", error));
  SF_TRY(sf_file_protect(page->folder, "report.html", error));
  SF_TRY(sf_folder_make(plots, error));
  /* A report may be drawn while its run goes on, so the two take turns. */
  const int turn = open(plots, O_RDONLY | O_CLOEXEC);
  if (turn >= 0) (void)flock(turn, LOCK_EX);
  const sf_status status = write_files(page, plots, error);
  sf_folder_release(turn);
  return status;
}
