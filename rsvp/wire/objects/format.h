/* The layouts of objects' contents, which the table in object.c assigns to classes and C-Types. */
#pragma once

#include "rsvp/wire/cursor.h"
#include "rsvp/wire/fields.h"

/* An object's contents while they are decoded. Reading too little or too much is a fault too. */
struct decoding {
    struct reader in;
    enum address_family family; /* of the C-Type */
    const char *fault;          /* completes "The object ..." */
};

struct object_format {
    /* Sets the whole of its member of the union. The class and C-Type are set already. */
    void (*decode)(struct decoding *decoding, struct object *object);
    void (*encode)(struct writer *out, const struct object *object);
    void (*print)(struct field_sink *sink, const struct object *object);
};

/* Each `_ctype` function gives the C-Type that a value needs. */

/* tunnel.c */
extern const struct object_format session_format, sender_format, attribute_format,
    admin_status_format, tunnel_interface_format;
uint8_t session_ctype(const struct object *object);
uint8_t sender_ctype(const struct object *object);
uint8_t attribute_ctype(const struct object *object);

/* protection.c */
extern const struct object_format protection_format, association_format;
uint8_t protection_ctype(const struct object *object);
uint8_t association_ctype(const struct object *object);

/* nodes.c */
extern const struct object_format hop_format, error_format, address_format;
uint8_t hop_ctype(const struct object *object);
uint8_t error_ctype(const struct object *object);
uint8_t address_ctype(const struct object *object);

/* reservation.c */
extern const struct object_format time_values_format, style_format, sonet_format, flexi_grid_format,
    opaque_format;
uint8_t traffic_ctype(const struct object *object);

/* intserv.c */
extern const struct object_format token_bucket_format, adspec_format;

/* labels.c */
extern const struct object_format label_format, label_request_format, label_set_format;
uint8_t label_ctype(const struct object *object);
uint8_t label_request_ctype(const struct object *object);

/* routes.c */
extern const struct object_format route_format;

/* neighbor.c */
extern const struct object_format hello_format, restart_cap_format, capability_format,
    message_id_format, id_list_format, integrity_format, challenge_format;
uint8_t hello_ctype(const struct object *object);
uint8_t acknowledgement_ctype(const struct object *object);

/* Decodes an object of at least a header's length. What is wrong with its contents, or NULL. */
const char *decode_object(struct span raw, struct object *object);
