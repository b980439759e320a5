#include "app/report/page.h"

static const char policy[] =
    "default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'";

static const char drawing_style[] =
    ":root{color-scheme:light dark;--ink:#1c2330;--muted:#636d7e;--line:#d5dae2;--paper:#f5f6f8;"
    "--card:#fff;--accent:#1f5fbf;--good:#17753a;--bad:#c22a2a;--warn:#946200;"
    "--mono:ui-monospace,Menlo,Consolas,'DejaVu Sans Mono',monospace;color:var(--ink);"
    "font:15px/1.5 system-ui,sans-serif}\n"
    "@media(prefers-color-scheme:dark){:root{--ink:#e2e6ed;--muted:#98a2b3;--line:#38404d;"
    "--paper:#14181f;--card:#1c222b;--accent:#79adff;--good:#5ccb85;--bad:#ff8080;"
    "--warn:#e5b454}}\n"
    ".good{color:var(--good)}.bad{color:var(--bad)}.warn{color:var(--warn)}"
    ".muted{color:var(--muted)}\n"
    "svg{fill:currentColor}.backdrop{fill:var(--card)}\n"
    ".ladder{font:12px/18px var(--mono)}.ladder .router{font-weight:700;font-size:13px}\n"
    ".ladder .life{stroke:var(--line);stroke-width:2}\n"
    ".ladder .shaft{stroke:currentColor;stroke-width:1.4;fill:none}\n"
    ".ladder .lost{stroke-dasharray:4 3}.ladder .back{color:var(--accent)}\n"
    ".ladder .type{paint-order:stroke;stroke:var(--card);stroke-width:4px}\n";

static const char page_style[] =
    "body{margin:0;background:var(--paper)}main{max-width:1280px;margin:auto;padding:24px}\n"
    "h1{font-size:24px;margin:0 0 8px;overflow-wrap:anywhere}h2{font-size:18px;margin:24px 0 8px}"
    "h3{font-size:15px;margin:16px 0 6px}p{margin:6px 0}a{color:var(--accent)}\n"
    "section,.tile{background:var(--card);border:1px solid var(--line);border-radius:8px}\n"
    "section{padding:14px 18px;margin:16px 0}section h2:first-child{margin-top:0}\n"
    "table{border-collapse:collapse;width:100%;font-size:14px}\n"
    "th,td{text-align:left;vertical-align:top;padding:5px 14px 5px 0;overflow-wrap:break-word;"
    "border-bottom:1px solid var(--line)}tr:last-child td{border:0}\n"
    "th{color:var(--muted);font-weight:600}.number{text-align:right}\n"
    "pre,code{font:12px/18px var(--mono)}pre{margin:6px 0;padding:10px 12px;border-radius:6px;"
    "background:var(--paper);color:var(--ink);white-space:pre-wrap;overflow-wrap:anywhere}\n"
    "summary{cursor:pointer}.scroll{overflow-x:auto}\n"
    ".badge{border:1px solid;border-radius:10px;padding:0 8px;font-size:12px;font-weight:600;"
    "white-space:nowrap}\n"
    ".tiles{display:flex;flex-wrap:wrap;gap:12px;margin:16px 0}\n"
    ".tile{padding:8px 18px;min-width:96px}.tile b{display:block;font-size:24px}\n"
    "div.ladder{overflow:auto;max-height:85vh;margin:8px 0}\n"
    ".rungs{min-width:min-content}.rung{display:flex}.rung svg{flex:none;display:block}"
    ".strip{flex:none;overflow:hidden}.strip svg{overflow:visible}\n"
    ".rung .words{flex:1;min-width:300px;padding:8px 0 2px;overflow-wrap:anywhere}\n"
    ".routers{position:sticky;z-index:1;top:0;background:var(--card);border-bottom:1px solid "
    "var(--line)}\n"
    "summary.rung:hover,.ladder details[open] summary{background:var(--paper)}\n";

const char *mark_class(enum mark mark)
{
    static const char *const classes[] = {NULL, "good", "bad", "warn", "muted"};

    return classes[mark];
}

static void put_meta(struct markup *markup, const char *key, const char *name, const char *content)
{
    markup_open(markup, "meta", NULL);
    markup_attribute(markup, key, "%s", name);
    if (content)
        markup_attribute(markup, "content", "%s", content);
    markup_close(markup);
}

struct markup page_start(FILE *stream, const char *title, const char *style)
{
    struct markup markup = markup_start_html(stream);

    markup_open(&markup, "html", NULL);
    markup_attribute(&markup, "lang", "en");
    markup_open(&markup, "head", NULL);
    put_meta(&markup, "charset", "utf-8", NULL);
    put_meta(&markup, "http-equiv", "Content-Security-Policy", policy);
    put_meta(&markup, "name", "viewport", "width=device-width, initial-scale=1");
    markup_element(&markup, "title", NULL, "%s", title);
    markup_element(&markup, "style", NULL, "%s%s%s", drawing_style, page_style, style ? style : "");
    markup_close(&markup);
    markup_open(&markup, "body", NULL);
    markup_open(&markup, "main", NULL);
    markup_element(&markup, "h1", NULL, "%s", title);
    return markup;
}

void page_open_svg(struct markup *markup, size_t width, size_t height)
{
    markup_open(markup, "svg", NULL);
    markup_attribute(markup, "xmlns", "http://www.w3.org/2000/svg");
    markup_attribute(markup, "width", "%zu", width);
    markup_attribute(markup, "height", "%zu", height);
    markup_attribute(markup, "viewBox", "0 0 %zu %zu", width, height);
    markup_element(markup, "style", NULL, "%s", drawing_style);
    markup_open(markup, "rect", "backdrop");
    markup_attribute(markup, "width", "100%%");
    markup_attribute(markup, "height", "100%%");
    markup_close(markup);
}

void page_badge(struct markup *markup, enum mark mark, const char *word)
{
    markup_open(markup, "span", mark_class(mark));
    markup_element(markup, "span", "badge", "%s", word);
    markup_close(markup);
}

void page_tile(struct markup *markup, enum mark mark, const char *figure, const char *caption)
{
    markup_open(markup, "div", "tile");
    markup_element(markup, "b", mark_class(mark), "%s", figure);
    markup_element(markup, "span", "muted", "%s", caption);
    markup_close(markup);
}

static void put_cells(struct markup *markup, enum mark mark, const char *element,
                      const char *const *cells)
{
    markup_open(markup, "tr", mark_class(mark));
    for (; *cells; cells++)
        markup_element(markup, element, NULL, "%s", *cells);
    markup_close(markup);
}

void page_open_table(struct markup *markup, const char *const *headings)
{
    markup_open(markup, "table", NULL);
    put_cells(markup, MARK_NONE, "th", headings);
}

void page_row(struct markup *markup, enum mark mark, const char *const *cells)
{
    put_cells(markup, mark, "td", cells);
}
