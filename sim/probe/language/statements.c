/* The lines within a script. */
#include "sim/probe/language/parser.h"

enum { RFC_HIGHEST = 99999 };

static bool expect_end(struct parser *parser, const char *rest)
{
    return !*rest || REFUSE(parser, "the line should end before \"%s\"", rest);
}

static bool read_citation(struct parser *parser, char *rest)
{
    static const struct keyword levels[] = {
        {"MUST", 0}, {"MUST NOT", 1}, {"SHOULD", 2}, {"SHOULD NOT", 3}, {NULL, 0}};
    struct script *script = parser->script;
    uint64_t rfc;
    uint32_t level;

    const bool numbered = amount_parse(take_word(&rest), RFC_HIGHEST, &rfc, &parser->why);
    script->section = take_word(&rest);
    if (!numbered || !keyword_value(levels, rest, &level))
        return REFUSE(parser,
                      "write `rfc NUMBER SECTION` and MUST, MUST NOT, SHOULD or SHOULD NOT");
    script->rfc = (unsigned)rfc;
    script->level = keyword_name(levels, level);
    return true;
}

static bool read_demand(struct parser *parser, char *rest)
{
    static const struct keyword roles[] = {{"tail", false}, {"transit", true}, {NULL, 0}};
    uint32_t kind;
    uint32_t transit;

    if (!keyword_value(lsp_kind_names, take_word(&rest), &kind) ||
        !keyword_value(roles, take_word(&rest), &transit) ||
        (*rest && strcmp(rest, "unnumbered") != 0))
        return REFUSE(parser, "write `lsp any|mpls|gmpls|packet|lambda tail|transit [unnumbered]`");
    parser->script->has_demand = true;
    parser->script->demand = (struct lsp_demand){kind, transit, *rest};
    return true;
}

static bool read_needs(struct parser *parser, char *rest)
{
    struct script *script = parser->script;

    if (script->kind != SCRIPT_CASE)
        return REFUSE(parser, "only a case can need a feature");
    do {
        const char *name = take_word(&rest);
        if (!library_find(parser->library, SCRIPT_FEATURE, name))
            return REFUSE(parser, "no `feature %s` comes before this line", name);
        if (script->need_count == SCRIPT_MAX_NEEDS)
            return REFUSE(parser, "a case needs at most %d features", SCRIPT_MAX_NEEDS);
        script->needs[script->need_count++] = name;
    } while (*rest);
    return true;
}

static bool append_step(struct parser *parser, const struct step *step)
{
    if (parser->script->step_count == SCRIPT_MAX_STEPS)
        return REFUSE(parser, "there are more than %d steps", SCRIPT_MAX_STEPS);
    parser->script->steps[parser->script->step_count++] = step;
    return true;
}

static bool read_do(struct parser *parser, char *rest)
{
    const struct script *steps = library_find(parser->library, SCRIPT_STEPS, rest);

    if (!steps)
        return REFUSE(parser, "no `steps %s` comes before this line", rest);
    for (size_t i = 0; i < steps->step_count; i++)
        if (!append_step(parser, steps->steps[i]))
            return false;
    return true;
}

/* NULL, with the reason. */
static struct step *add_step(struct parser *parser, enum step_kind kind)
{
    struct step *step = library_allocate(parser->library, sizeof *step);

    parser->why = phrase("out of memory");
    if (!step || !append_step(parser, step))
        return NULL;
    step->kind = kind;
    step->file = parser->file;
    step->number = parser->number;
    return step;
}

static enum probe_side usual_side(uint8_t type, bool sent)
{
    if (sent)
        return type == MESSAGE_RESV || type == MESSAGE_RESV_TEAR || type == MESSAGE_PATH_ERR
                   ? SIDE_DOWN
                   : SIDE_UP;
    return type == MESSAGE_PATH || type == MESSAGE_PATH_TEAR || type == MESSAGE_RESV_ERR ||
                   type == MESSAGE_RESV_CONF
               ? SIDE_DOWN
               : SIDE_UP;
}

static bool find_base(struct parser *parser, struct step *step)
{
    for (size_t i = parser->script->step_count - 1; i-- > 0;) {
        const struct step *earlier = parser->script->steps[i];
        if (earlier->kind == STEP_SEND && earlier->type == step->type) {
            step->base = earlier;
            step->side = earlier->side;
            step->tunnel = earlier->tunnel;
            step->lsp = earlier->lsp;
            return true;
        }
    }
    return REFUSE(parser, "no %s has been sent yet", step_type_name(step));
}

static bool read_lsp_number(struct parser *parser, const char *word, bool own_tunnel)
{
    uint64_t number;

    if (!amount_parse(word, SCENE_LSPS, &number, &parser->why) || number == 0)
        return REFUSE(parser, "a case's tunnels and LSPs count from 1 to %d", SCENE_LSPS);
    parser->step->lsp = (uint8_t)(number - 1);
    parser->step->tunnel = own_tunnel ? parser->step->lsp : 0;
    return true;
}

static bool read_option(struct parser *parser, const char *timing, char **rest)
{
    struct step *step = parser->step;
    const char *word = take_word(rest);

    if (strcmp(word, "up") == 0 || strcmp(word, "down") == 0)
        step->side = *word == 'u' ? SIDE_UP : SIDE_DOWN;
    else if (strcmp(word, "lsp") == 0 || strcmp(word, "tunnel") == 0)
        return read_lsp_number(parser, take_word(rest), *word == 't');
    else if (strcmp(word, "again") == 0 && step->kind == STEP_SEND)
        return find_base(parser, step);
    else if (timing && strcmp(word, timing) == 0)
        step->duration = take_word(rest);
    else
        return REFUSE(parser, "\"%s\" is not one of %sup, down, lsp N, tunnel N%s", word,
                      step->kind == STEP_SEND ? "again, " : "",
                      timing ? phrase(", %s TIME", timing).text : "");
    return true;
}

static bool read_message(struct parser *parser, enum step_kind kind, const char *timing, char *rest)
{
    const bool sent = kind == STEP_SEND || kind == STEP_BUNDLE;
    const char *name = take_word(&rest);
    uint32_t type = ANY_MESSAGE;

    if (!keyword_value(message_type_names, name, &type) && (sent || strcmp(name, "message") != 0))
        return REFUSE(parser, "\"%s\" is not a type of message, such as Path or ResvErr", name);
    parser->step = add_step(parser, kind);
    if (!parser->step)
        return false;
    parser->step->type = (uint8_t)type;
    parser->step->side = usual_side(parser->step->type, sent);
    while (*rest)
        if (!read_option(parser, timing, &rest))
            return false;
    return true;
}

static bool read_send(struct parser *parser, char *rest)
{
    return read_message(parser, STEP_SEND, "every", rest);
}

static bool read_bundle(struct parser *parser, char *rest)
{
    return read_message(parser, STEP_BUNDLE, NULL, rest);
}

static bool read_expect(struct parser *parser, char *rest)
{
    if (strcspn(rest, " \t") != 2 || !after_prefix(rest, "no"))
        return read_message(parser, STEP_EXPECT, "within", rest);
    take_word(&rest);
    return read_message(parser, STEP_EXPECT_NONE, "for", rest);
}

static bool read_or(struct parser *parser, char *rest)
{
    struct step *step = parser->step;
    const struct phrase word = phrase("%.*s", (int)strcspn(rest, " \t"), rest);

    if (!step || step->kind == STEP_SEND || step->kind == STEP_BUNDLE)
        return REFUSE(parser, "`or` belongs under `expect`");
    if (!layout_named(word.text))
        return step->kind == STEP_EXPECT_NONE
                   ? REFUSE(parser, "write another `expect no` for another message")
                   : read_message(parser, STEP_OR, NULL, rest);
    if (step->line_count == 0)
        return REFUSE(parser, "`or %s` must follow another object", word.text);
    take_word(&rest);
    if (!read_object_line(parser, word.text, rest))
        return false;
    step->lines[step->line_count - 1].mark = LINE_OR;
    return true;
}

static bool read_wait(struct parser *parser, char *rest)
{
    struct step *step = add_step(parser, STEP_WAIT);

    if (step && *rest)
        step->duration = take_word(&rest);
    return step && expect_end(parser, rest);
}

static bool read_stop(struct parser *parser, char *rest)
{
    if (strcmp(rest, "hellos") != 0 && strcmp(rest, "acks") != 0)
        return REFUSE(parser, "write `stop hellos` or `stop acks`");
    return add_step(parser, *rest == 'h' ? STEP_STOP_HELLOS : STEP_STOP_ACKS);
}

static bool read_restart(struct parser *parser, char *rest)
{
    return expect_end(parser, rest) && add_step(parser, STEP_RESTART);
}

bool read_statement(struct parser *parser, const char *first, char *rest)
{
    static const struct {
        const char *name;
        bool (*read)(struct parser *parser, char *rest);
    } statements[] = {
        {"rfc", read_citation}, {"lsp", read_demand},      {"needs", read_needs},
        {"do", read_do},        {"send", read_send},       {"bundle", read_bundle},
        {"or", read_or},        {"expect", read_expect},   {"wait", read_wait},
        {"stop", read_stop},    {"restart", read_restart},
    };
    struct phrase known = {""};

    if (strcmp(first, "or") != 0)
        parser->step = NULL;
    for (size_t i = 0; i < COUNT_OF(statements); i++)
        if (strcmp(first, statements[i].name) == 0)
            return statements[i].read(parser, rest);
    for (size_t i = 0; i < COUNT_OF(statements); i++)
        phrase_add(&known, ", ", statements[i].name);
    return REFUSE(parser, "\"%s\" is not one of %s, or an object in capitals", first, known.text);
}

bool read_object_line(struct parser *parser, const char *first, char *rest)
{
    struct step *step = parser->step;
    const struct object_line line = {
        .number = parser->number,
        .mark = *first == '-'   ? LINE_WITHOUT
                : *first == '+' ? LINE_AT_END
                                : LINE_PLAIN,
        .layout = layout_named(first + (*first == '-' || *first == '+')),
        .words = rest,
    };

    if (!line.layout)
        return REFUSE(parser, "%s is not a known object; write any other as `OBJECT class=N`",
                      first);
    if (!step)
        return REFUSE(parser, "an object belongs under `send` or `expect`");
    const bool sent = step->kind == STEP_SEND || step->kind == STEP_BUNDLE;

    if (line.mark == LINE_AT_END && !sent)
        return REFUSE(parser, "\"+\" adds an object to a message that is sent");
    if (line.mark == LINE_WITHOUT && sent && !expect_end(parser, rest))
        return false;
    if (step->line_count == STEP_MAX_LINES)
        return REFUSE(parser, "a step has at most %d objects", STEP_MAX_LINES);
    step->lines[step->line_count++] = line;
    return true;
}
