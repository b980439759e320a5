#include "sim/probe/scene.h"

#include "sim/probe/language/items.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>

enum { LONGEST_WAIT_MS = 3600 * 1000, UPSTREAM_HANDLE = 0x51 };

static size_t find_variable(const struct scene *scene, const char *name)
{
    size_t at = 0;

    while (at < scene->variable_count && strcmp(scene->variables[at].name, name) != 0)
        at++;
    return at;
}

bool scene_set(struct scene *scene, const char *name, const char *value)
{
    const size_t at = find_variable(scene, name);

    if (at == SCENE_MAX_VARIABLES || strlen(name) >= VARIABLE_NAME_SIZE)
        return false;
    scene->variable_count += at == scene->variable_count;
    snprintf(scene->variables[at].name, VARIABLE_NAME_SIZE, "%s", name);
    scene->variables[at].value = phrase("%s", value);
    return true;
}

static void set_number(struct scene *scene, const char *name, uint64_t number)
{
    scene_set(scene, name, phrase("%" PRIu64, number).text);
}

static void set_bits(struct scene *scene, const char *name, uint32_t bits)
{
    scene_set(scene, name, phrase("0x%x", bits).text);
}

static void set_address(struct scene *scene, const char *name, const struct address *address)
{
    scene_set(scene, name, address_text(address).text);
}

static void set_side(struct scene *scene, const char *side, const struct bench_link *link)
{
    set_address(scene, side, &link->neighbor_id);
    set_address(scene, phrase("%s.control", side).text, &link->local);
    scene_set(scene, phrase("%s.link", side).text, hop_item_text(&link->near).text);
    scene_set(scene, phrase("router.%s", side).text, hop_item_text(&link->far).text);
}

static void set_places(struct scene *scene, const struct bench *bench)
{
    const struct bench_link *down = &bench->links[SIDE_DOWN];
    struct phrase route = hop_item_text(&bench->links[SIDE_UP].far);

    set_address(scene, "router", &bench->router_id);
    set_address(scene, "nowhere", &bench->nowhere);
    set_side(scene, "up", &bench->links[SIDE_UP]);
    if (bench->transit) {
        set_side(scene, "down", down);
        phrase_add(&route, " ", hop_item_text(&down->near).text);
    }
    set_address(scene, "endpoint", bench->transit ? &down->neighbor_id : &bench->router_id);
    scene_set(scene, "route", route.text);
}

static void set_request(struct scene *scene, const struct bench *bench)
{
    const bool plain = bench->kind == LSP_MPLS;
    const unsigned payload =
        bench->kind == LSP_LAMBDA ? switching_default_payload(bench->switching) : PAYLOAD_IPV4;

    scene_set(scene, "request",
              plain ? phrase("ctype=1 payload=0x%x", payload).text
                    : phrase("ctype=4 encoding=%u switching=%u payload=0x%x", bench->encoding,
                             bench->switching, payload)
                          .text);
    set_number(scene, "alert", plain);
    set_number(scene, "label_type", plain ? LABEL_MPLS : LABEL_GENERALIZED);
    scene_set(scene, "rate", rate_text(bench->rate).text);
    for (size_t i = 0; i < BENCH_LABELS; i++)
        set_bits(scene, phrase("label%zu", i + 1).text, bench->labels[i]);
    set_bits(scene, "label", bench->labels[0]);
    set_bits(scene, "bad_label", bench->bad_label);
}

void scene_open(struct scene *scene, const struct probe_target *target, const struct bench *bench,
                const struct scene_numbers *numbers)
{
    *scene = (struct scene){.target = target, .bench = *bench, .numbers = *numbers};
    set_places(scene, bench);
    set_request(scene, bench);
    set_number(scene, "epoch", numbers->epoch);
    set_number(scene, "id", numbers->first_message);
    set_number(scene, "short", (uint64_t)(numbers->short_refresh / MILLISECOND));
    set_number(scene, "hello", (uint64_t)(numbers->hello / MILLISECOND));
    scene_set_instances(scene, 1, 0);
    scene_focus(scene, SIDE_UP, 0, 0);
}

void scene_open_sample(struct scene *scene, bool transit)
{
    const struct address address = address_from_ipv4(1);
    const struct hop hop = hop_of_address(&address);
    const struct bench_link link = {"", address, hop, hop, address, address, false};
    const struct bench bench = {.kind = LSP_MPLS,
                                .transit = transit,
                                .router_id = address,
                                .nowhere = address,
                                .links = {link, link}};

    scene_open(scene, NULL, &bench, &(struct scene_numbers){1, 1, 1, SECOND, SECOND});
}

void scene_focus(struct scene *scene, enum probe_side side, unsigned tunnel, unsigned lsp)
{
    const struct bench_link *link = &scene->bench.links[side];

    scene->tunnel_id = (uint16_t)(scene->numbers.first_lsp + tunnel);
    scene->lsp_id = (uint16_t)(scene->numbers.first_lsp + lsp);
    set_number(scene, "tunnel", scene->tunnel_id);
    set_number(scene, "lsp", scene->lsp_id);
    /* Of 12 bytes, since some routers refuse a length that needs padding. */
    scene_set(scene, "name", phrase("probe-%06u", scene->tunnel_id).text);
    set_address(scene, "me", &link->local);
    set_number(scene, "handle", side == SIDE_UP ? UPSTREAM_HANDLE : scene->handle);
    scene_set(scene, "tlvs",
              side == SIDE_DOWN  ? scene->tlvs.text
              : link->identified ? hop_item_text(&link->near).text
                                 : "");
}

void scene_set_instances(struct scene *scene, uint32_t ours, uint32_t routers)
{
    set_bits(scene, "instance", ours);
    set_bits(scene, "router.instance", routers);
}

/* A dot is part of a name only before a letter, so that "$low..$high" is a range. */
static size_t name_length(const char *name)
{
    size_t length = 0;

    while (isalnum((unsigned char)name[length]) || name[length] == '_' ||
           (name[length] == '.' && isalpha((unsigned char)name[length + 1])))
        length++;
    return length;
}

static bool substitute(const struct scene *scene, const char *text, struct writer *out,
                       struct phrase *why)
{
    while (*text) {
        if (*text != '$') {
            write_u8(out, (uint8_t)*text++);
            continue;
        }
        const size_t length = name_length(++text);
        const struct phrase name = phrase("%.*s", (int)length, text);
        const size_t at = find_variable(scene, name.text);
        if (at == scene->variable_count) {
            *why = phrase("there is no variable $%s%s", name.text,
                          strstr(name.text, "down") && !scene->bench.transit
                              ? ", since the router is the tail"
                              : "");
            return false;
        }
        const char *value = scene->variables[at].value.text;
        write_span(out, (struct span){(const uint8_t *)value, strlen(value)});
        text += length;
    }
    write_u8(out, 0);
    return true;
}

bool scene_expand(const struct scene *scene, const char *text, struct words *words,
                  struct phrase *why)
{
    struct writer out = {.data = (uint8_t *)words->text, .capacity = sizeof words->text};
    char *rest = words->text;

    if (!substitute(scene, text, &out, why))
        return false;
    for (words->count = 0; !out.failed && words->count < LINE_MAX_WORDS; words->count++) {
        words->at[words->count] = take_word(&rest);
        if (!*words->at[words->count])
            return true;
    }
    *why = phrase("the line has more than %d bytes or %d words", LINE_MAX_SIZE - 1,
                  LINE_MAX_WORDS - 1);
    return false;
}

bool scene_duration(const struct scene *scene, const char *text, usec *duration, struct phrase *why)
{
    struct words words;
    uint64_t milliseconds;

    if (!scene_expand(scene, text, &words, why))
        return false;
    if (!amount_parse(words.at[0], LONGEST_WAIT_MS, &milliseconds, why)) {
        *why =
            phrase("\"%s\" is not a time of up to an hour, such as 500ms or 2*$short", words.at[0]);
        return false;
    }
    *duration = (usec)milliseconds * MILLISECOND;
    return true;
}
