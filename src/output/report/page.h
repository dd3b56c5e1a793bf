/* A self-contained HTML page. Every text given to it is escaped. */
#ifndef SF_OUTPUT_REPORT_PAGE_H
#define SF_OUTPUT_REPORT_PAGE_H

#include "output/plot/chart.h"
#include "output/plot/labels.h"

typedef struct {
  sf_arena *arena; /* lives as long as the page; its parts may allocate here */
  const char *folder;
  int section;      /* from 1 on a page of several sections, else 0; it sets their headings and files apart */
  sf_labels labels; /* of the section that is being written */
  sf_svg html;
  struct sf_plot_file *plots;
} sf_page;

sf_page sf_page_begin(sf_arena *arena, const char *folder, const char *title);
/* Links to the sections that are to come. */
void sf_page_contents(sf_page *page, int count, const char *const titles[]);
/* Starts the next of several sections. */
void sf_page_section(sf_page *page, const char *title);
void sf_page_heading(sf_page *page, const char *text);
void sf_page_text(sf_page *page, const char *text);
void sf_page_warning(sf_page *page, const char *text);
void sf_page_notice(sf_page *page, const char *text);

/* `cells` is by rows, the first of them the header; NULL is an empty cell. `caption` may be NULL. */
void sf_page_table(sf_page *page, const char *caption, int rows, int columns, const char *const cells[]);

/* Inlines an ended picture, which is also saved as plots/NAME.svg. `name` may hold a user's words: it is made
 * safe and unique. Figures in a row stand side by side if they fit. `caption` may be NULL. */
sf_status sf_page_figure(sf_page *page, const char *name, const sf_svg *svg, const char *caption,
                         sf_error *error);
sf_status sf_page_chart(sf_page *page, const char *name, const sf_chart *chart, const char *caption,
                        sf_error *error);

/* Writes the plots and report.html, and removes the plots of the report that it replaces. Until then nothing
 * is written. */
sf_status sf_page_save(sf_page *page, sf_error *error);

/* For a page that is one file, with no plots/ beside it: a figure, and its saving through a draft. */
void sf_page_picture(sf_page *page, const sf_svg *svg, const char *caption);
sf_status sf_page_save_preview(sf_page *page, const char *draft_name, const char *name, sf_error *error);

/* Removes a saved page and its plots, as far as it can. */
void sf_page_discard(const char *folder);

#endif
