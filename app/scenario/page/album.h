/* What the page will show, gathered while a scenario runs. All of it is bounded. */
#pragma once

#include "app/report/ladder.h"
#include "app/scenario/play.h"

enum { ALBUM_MAX_MOMENTS = 16, ALBUM_MAX_ROWS = 2000, ALBUM_MAX_STRANDS = 20000 };

/* An LSP on a link without members. */
struct strand {
    const struct topology_link *link;
    const struct scenario_tunnel *tunnel;
    bool spare; /* it is not the LSP that its tunnel uses */
    uint32_t first,
        end;        /* the part of the link's labels that it takes; both 0 if that is unknown */
    char label[48]; /* empty for packets */
};

/* The network as it had become by the time of the next event, or of the end. */
struct moment {
    usec time;
    struct phrase caption;  /* the events that led to it */
    bool *cut, *running;    /* by the position of a link, and of a node */
    struct strand *strands; /* in the order of the links */
    size_t strand_count;
    json_t *tunnels; /* their records, each with its "position" */
    bool is_partial;
};

struct album {
    const struct play *play;
    const struct scenario_tunnel **by_id; /* sorted by head and ID */
    struct moment moments[ALBUM_MAX_MOMENTS];
    size_t moment_count, moments_left_out;
    struct phrase caption; /* of the next moment */
    struct ladder *ladder;
    json_t *steps, *traps; /* records: events and expectations, and traps */
    size_t steps_left_out, traps_left_out;
    bool out_of_memory;
};

/* `play` need not have begun. False when out of memory. Close it in either case. */
bool album_open(struct album *album, const struct play *play, const struct scenario *scenario);
void album_close(struct album *album);

/* The three calls of an audience. */
void album_record(struct album *album, usec time, json_t *record);
void album_packet(struct album *album, usec time, const struct topology_node *from,
                  const struct topology_node *to, const struct packet *packet, bool lost);
void album_pause(struct album *album);

/* moment.c: takes the network as it is now. False when out of memory. Clear it in either case. */
bool moment_take(struct moment *moment, const struct album *album);
void moment_clear(struct moment *moment);
/* Orders pointers to a scenario's tunnels as album.by_id has them. */
int compare_tunnel_ids(const void *left, const void *right);

/* page.c: false if it could not be written. */
bool album_write_page(const struct album *album, const char *title, FILE *stream);
