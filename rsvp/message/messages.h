/*
 * Sending and receiving each message about LSPs, a file per message. An arrival has the objects
 * that its type requires, and none that we must reject. Receiving may end the LSP; sending never
 * does.
 */
#pragma once

#include "rsvp/cause.h"

/* path.c and path_send.c */
void receive_path(const struct arrival *arrival);
void send_path(struct lsp *lsp, enum occasion occasion);
/* RFC 3473 section 10.2: how the messages that follow the Path's way are addressed. */
struct envelope downstream_envelope(const struct lsp *lsp, const struct link *link,
                                    enum message_type type);
void write_downstream_hop(struct writer *writer, const struct lsp *lsp, const struct link *link);

/* resv.c and resv_send.c */
void receive_resv(const struct arrival *arrival);
void send_resv(struct lsp *lsp, enum occasion occasion);
struct envelope upstream_envelope(const struct lsp *lsp, enum message_type type);
void write_upstream_hop(struct writer *writer, const struct lsp *lsp);
/* STYLE, FLOWSPEC and FILTER_SPEC. */
void write_reservation(struct writer *writer, const struct lsp *lsp);

/* path_err.c. `extra` is objects to add, such as an acceptable label set. */
void receive_path_err(const struct arrival *arrival);
/* Answers a Path with a PathErr, and a Notify if it asks for one. */
void refuse_path(const struct arrival *path, const struct failure *failure, uint8_t flags,
                 struct span extra);
/* The same for the LSP's stored Path. Only the node that found the error sends the Notify. */
void report_upstream(const struct lsp *lsp, const struct failure *failure, uint8_t flags,
                     struct span extra);
/* Tells the sender of the stored Path that another has taken its place. */
void dismiss_previous_hop(const struct lsp *lsp);

/* resv_err.c */
void receive_resv_err(const struct arrival *arrival);
/* Answers a Resv, or the objects of one of its flow descriptors, with a ResvErr alone. */
void send_resv_err(const struct arrival *resv, struct span objects, const struct failure *failure);
/* The same, and a Notify if it asks for one. */
void refuse_resv(const struct arrival *resv, struct span objects, const struct failure *failure);
void report_downstream(const struct lsp *lsp, const struct failure *failure);

/* tear.c. `cause` is the tear that is being passed on, if any. */
void receive_path_tear(const struct arrival *arrival);
void send_path_tear(const struct lsp *lsp, const struct link *link, struct span cause);
void receive_resv_tear(const struct arrival *arrival);
void send_resv_tear(const struct lsp *lsp, struct span cause);

/* resv_conf.c */
void receive_resv_conf(const struct arrival *arrival);
/* At the head, if the stored Resv asks for it. */
void confirm_reservation(const struct lsp *lsp);

/* notify.c and notify_send.c */
void receive_notify(const struct arrival *arrival);
/*
 * RFC 3473 section 12: whether a stranger is on the route, or a recipient, of an LSP that it names.
 */
bool notify_is_vouched_for(const struct arrival *arrival);
/* Adds the session of a Path's objects, or of a Resv's, to the next Notify. `admin_flags` may be
 * NULL. */
void notify_upstream(struct speaker *speaker, const struct address *recipient,
                     const struct error_spec *error, struct span path, const uint32_t *admin_flags);
void notify_downstream(struct speaker *speaker, const struct address *recipient,
                       const struct error_spec *error, struct span resv);
/* From one end of an LSP to the other, at once (RFC 4872 sections 6.2 and 12). It acknowledges the
 * `request` that it answers, if that is not NULL. */
void notify_other_end(const struct lsp *lsp, enum notify_error value, struct span tlvs,
                      const struct arrival *request);
void discard_notifications(struct speaker *speaker);
