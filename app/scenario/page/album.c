#include "app/scenario/page/album.h"

#include "rsvp/wire/message.h"

#include <stdlib.h>
#include <string.h>

bool album_open(struct album *album, const struct play *play, const struct scenario *scenario)
{
    const struct topology *topology = scenario->network->topology;

    *album = (struct album){
        .play = play,
        .by_id = calloc(scenario->tunnel_count + 1, sizeof(const struct scenario_tunnel *)),
        .ladder = ladder_new(ALBUM_MAX_ROWS),
        .steps = json_array(),
        .traps = json_array()};
    if (!album->by_id || !album->ladder || !album->steps || !album->traps)
        return false;
    for (size_t i = 0; i < scenario->tunnel_count; i++)
        album->by_id[i] = &scenario->tunnels[i];
    qsort(album->by_id, scenario->tunnel_count, sizeof(const struct scenario_tunnel *),
          compare_tunnel_ids);
    /* A few nodes keep the order of the file. Of many, only those that speak get a column. */
    for (size_t i = 0; topology->node_count <= 8 && i < topology->node_count; i++)
        ladder_column(album->ladder, topology->nodes[i]->name,
                      address_text(&topology->nodes[i]->router_id).text);
    return true;
}

void album_close(struct album *album)
{
    for (size_t i = 0; i < album->moment_count; i++)
        moment_clear(&album->moments[i]);
    ladder_free(album->ladder);
    json_decref(album->steps);
    json_decref(album->traps);
    free(album->by_id);
}

/* What has failed is kept in any case. */
static void keep(json_t *records, size_t *left_out, json_t *record, bool failed)
{
    if ((!failed && json_array_size(records) >= ALBUM_MAX_ROWS) ||
        json_array_append(records, record) != 0)
        ++*left_out;
}

static void note_trap(struct album *album, usec time, json_t *record)
{
    const json_t *tunnel = json_object_get(record, "tunnel");
    const char *name = words_at(record, "notification");
    const bool down = strstr(name, "Down") != NULL;

    keep(album->traps, &album->traps_left_out, record, false);
    if (down || json_integer_value(json_object_get(tunnel, "instance")) == 0)
        ladder_note(album->ladder, time, words_at(record, "node"), down ? MARK_BAD : MARK_GOOD,
                    phrase("%s: %s", name, words_at(tunnel, "name")).text);
}

void album_record(struct album *album, usec time, json_t *record)
{
    const char *kind = words_at(record, "record");
    const char *text = words_at(record, "text");

    if (strcmp(kind, "trap") == 0) {
        note_trap(album, time, record);
    } else if (strcmp(kind, "event") == 0) {
        keep(album->steps, &album->steps_left_out, record, false);
        ladder_note(album->ladder, time, NULL, MARK_WARN, text);
        phrase_add(&album->caption, ", ", text);
    } else if (strcmp(kind, "expectation") == 0 || strcmp(kind, "refusal") == 0) {
        keep(album->steps, &album->steps_left_out, record,
             !json_is_true(json_object_get(record, "met")));
    }
}

/* Hellos, acknowledgements and summary refreshes would bury the rest. The pcap has them. */
static bool is_about_lsps(struct span bytes)
{
    struct message message;
    struct message inner;
    struct phrase why;

    if (!rsvp_parse(bytes, &message, &why))
        return true;
    if (message.type != MESSAGE_BUNDLE)
        return message.type != MESSAGE_HELLO && message.type != MESSAGE_ACK &&
               message.type != MESSAGE_SREFRESH;
    for (struct reader rest = {.rest = message.body};
         rest.rest.length > 0 && rsvp_parse(rest.rest, &inner, &why);)
        if (is_about_lsps(read_span(&rest, inner.whole.length)))
            return true;
    return false;
}

void album_packet(struct album *album, usec time, const struct topology_node *from,
                  const struct topology_node *to, const struct packet *packet, bool lost)
{
    const struct phrase stranger = address_text(&packet->destination);

    if (is_about_lsps(packet->message))
        ladder_packet(album->ladder, &(struct ladder_arrow){.time = time,
                                                            .from = from->name,
                                                            .to = to ? to->name : stranger.text,
                                                            .packet = packet,
                                                            .frame = album->play->packets,
                                                            .lost = lost});
}

/* The last place is always the latest moment's. */
void album_pause(struct album *album)
{
    if (album->moment_count == ALBUM_MAX_MOMENTS) {
        moment_clear(&album->moments[--album->moment_count]);
        album->moments_left_out++;
    }
    album->out_of_memory |= !moment_take(&album->moments[album->moment_count++], album);
    album->caption = (struct phrase){""};
}
