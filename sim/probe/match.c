#include "sim/probe/match.h"

#include "sim/probe/language/items.h"

static const char *value_of_word(const char *word)
{
    return strchr(word, '=') + 1;
}

static bool is_negated(const char *word)
{
    return word[strcspn(word, "!=")] == '!';
}

/* Takes one of "A|B..C|router" off. False, with the reason, if it is badly written. */
static bool take_choice(const struct scene *scene, const struct field *field, const char **choices,
                        uint32_t value, bool *matches, struct phrase *why)
{
    const size_t length = strcspn(*choices, "|");
    struct phrase choice = phrase("%.*s", (int)length, *choices);
    char *dots = strstr(choice.text, "..");
    const struct address address = address_from_ipv4(value);
    uint32_t low;
    uint32_t high;

    *choices = (*choices)[length] ? *choices + length + 1 : NULL;
    if (field->kind == FIELD_ADDRESS && strcmp(choice.text, "router") == 0) {
        *matches |= scene->target && is_routers(scene->target, &address);
        return true;
    }
    if (dots)
        *dots = '\0';
    if (!field_parse(field, choice.text, &low, why) ||
        !field_parse(field, dots ? dots + 2 : choice.text, &high, why))
        return false;
    *matches |= low <= value && value <= high;
    return true;
}

static bool compare(const struct scene *scene, const struct field *field, const char *word,
                    uint32_t value, bool *met, struct phrase *why)
{
    bool matches = false;

    for (const char *choices = value_of_word(word); choices;)
        if (!take_choice(scene, field, &choices, value, &matches, why))
            return false;
    *met = matches != is_negated(word);
    return true;
}

static bool check_word(struct scene *scene, const struct object_layout *layout, const char *word,
                       struct phrase *why)
{
    bool met;

    if (!strchr(word, '='))
        return check_item_pattern(layout->items, word, why);
    const struct field *field = field_of_word(layout, word, why);

    if (!field)
        return false;
    if (*value_of_word(word) != '?')
        return compare(scene, field, word, 0, &met, why);
    *why = phrase("the variable's name is too long, or the case has too many");
    return scene->target || scene_set(scene, value_of_word(word) + 1, field_text(field, 1).text);
}

bool expectation_text(struct scene *scene, const struct step *step, struct phrase *text,
                      struct case_fault *fault)
{
    struct words words;

    *text = (struct phrase){""};
    for (const struct object_line *line = step->lines; line < step->lines + step->line_count;
         line++) {
        fault->file = step->file;
        fault->number = line->number;
        if (!scene_expand(scene, line->words, &words, &fault->why))
            return false;
        phrase_add(
            text, line->mark == LINE_OR ? " or " : ", ",
            phrase("%s%s", line->mark == LINE_WITHOUT ? "no " : "", layout_name(line->layout))
                .text);
        for (size_t i = 0; i < words.count; i++) {
            if (!check_word(scene, line->layout, words.at[i], &fault->why))
                return false;
            phrase_add(text, " ", words.at[i]);
        }
    }
    return true;
}

bool concerns_lsp(const struct scene *scene, struct span objects)
{
    bool has_session = false;
    bool has_sender = false;
    bool in_session = false;
    bool session_found = false;

    for (struct object object; next_object(&objects, &object);) {
        if (object.status != OBJECT_KNOWN)
            continue;
        if (object.class_num == CLASS_SESSION) {
            has_session = true;
            in_session = object.session.tunnel_id == scene->tunnel_id;
            session_found |= in_session;
        } else if (object.class_num == CLASS_SENDER_TEMPLATE ||
                   object.class_num == CLASS_FILTER_SPEC) {
            has_sender = true;
            if ((in_session || !has_session) && object.sender.lsp_id == scene->lsp_id)
                return true;
        }
    }
    return !has_sender && (session_found || !has_session);
}

static bool field_is_met(struct scene *scene, const struct object_layout *layout, const char *word,
                         struct span bytes, bool capture, struct phrase *found)
{
    struct phrase why;
    const struct field *field = field_of_word(layout, word, &why);
    bool met = true;

    if (!field_is_within(field, bytes.length)) {
        phrase_add(found, " ", phrase("without %s", field->name).text);
        return false;
    }
    const uint32_t value = field_get(field, bytes.data);

    phrase_add(found, " ", phrase("%s=%s", field->name, field_text(field, value).text).text);
    if (*value_of_word(word) != '?')
        compare(scene, field, word, value, &met, &why);
    else if (capture)
        scene_set(scene, value_of_word(word) + 1, field_text(field, value).text);
    return met;
}

static bool object_matches(struct scene *scene, const struct object_layout *layout,
                           const struct words *words, struct span bytes, bool capture,
                           struct phrase *found)
{
    const char *patterns[LINE_MAX_WORDS];
    struct reader items = {.rest = bytes};
    size_t count = 0;
    bool met = true;

    *found = phrase("%s", layout_name(layout));
    for (size_t i = 0; i < words->count; i++) {
        if (strchr(words->at[i], '='))
            met &= field_is_met(scene, layout, words->at[i], bytes, capture, found);
        else
            patterns[count++] = words->at[i];
    }
    if (count == 0)
        return met;
    read_span(&items, layout->size);
    phrase_add(found, " ", items_text(layout->items, items.rest).text);
    return met && items_match(scene, layout->items, items.rest, patterns, count);
}

/* Whether some object is as the line says. `found` gives that one, or else those of its class. */
static bool has_object(struct scene *scene, const struct object_line *line,
                       const struct packet *packet, bool capture, struct phrase *found)
{
    const uint8_t ip[IP_LAYOUT_SIZE] = {
        [IP_TTL_AT] = packet->ttl, [IP_ALERT_AT] = packet->router_alert};
    const struct object_layout *layout = line->layout;
    struct span objects = message_objects(packet->message);
    struct phrase others = {""};
    struct words words;

    if (!scene_expand(scene, line->words, &words, found))
        return false;
    if (layout->kind == LAYOUT_IP || layout->kind == LAYOUT_HEADER)
        return object_matches(
            scene, layout, &words,
            (struct span){layout->kind == LAYOUT_IP ? ip : packet->message.data, layout->size},
            capture, found);
    for (struct object object; next_object(&objects, &object);) {
        if (layout->kind == LAYOUT_CLASS && object.class_num != layout->class_num)
            continue;
        if (object_matches(scene, layout, &words, object.raw, false, found))
            return !capture || object_matches(scene, layout, &words, object.raw, true, found);
        if (layout->kind == LAYOUT_CLASS || !object_class_name(object.class_num))
            phrase_add(&others, " and ", found->text);
    }
    *found = *others.text ? others
                          : phrase("no %s%s", layout->kind == LAYOUT_CLASS ? "" : "such ",
                                   layout_name(layout));
    return false;
}

static bool judge_lines(struct scene *scene, const struct step *step, const struct packet *packet,
                        bool capture, struct phrase *found)
{
    struct phrase part = {""};
    bool met = false;

    *found = part;
    for (size_t i = 0; i < step->line_count; i++) {
        const struct object_line *line = &step->lines[i];
        if (line->mark != LINE_OR || !met)
            met = has_object(scene, line, packet, capture, &part) != (line->mark == LINE_WITHOUT);
        if (i + 1 < step->line_count && line[1].mark == LINE_OR)
            continue;
        if (!met) {
            *found = part;
            return false;
        }
        phrase_add(found, ", ", part.text);
    }
    return true;
}

bool lines_are_met(struct scene *scene, const struct step *step, const struct packet *packet,
                   struct phrase *found)
{
    return judge_lines(scene, step, packet, false, found) &&
           judge_lines(scene, step, packet, true, found);
}
