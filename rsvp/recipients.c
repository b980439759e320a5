#include "rsvp/recipients.h"

#include "rsvp/state.h"

/* RFC 3473 section 4.2.2. `given` is NULL at the end of the LSP that starts the message. */
static struct address chosen(const struct address *self, const struct recipient_choice *choice,
                             const struct address *given)
{
    switch (choice->kind) {
    case RECIPIENT_DEFAULT:
        return given ? *given : *self;
    case RECIPIENT_SELF:
        return *self;
    case RECIPIENT_ADDRESS:
        return choice->address;
    default:
        return (struct address){0};
    }
}

struct address default_recipient(const struct tunnel *tunnel)
{
    const struct speaker *speaker = tunnel->entry.node->speaker;

    return chosen(speaker_address(speaker, tunnel->sender.family), &speaker->settings.path_notify,
                  NULL);
}

/* A node's policy is for GMPLS LSPs: a plain one gets a request only from its own tunnel. */
void choose_recipients(struct lsp *lsp, const struct address *upstream,
                       const struct address *downstream)
{
    const struct rsvp_settings *settings = &speaker_of(lsp)->settings;
    const struct tunnel *tunnel = lsp->entry.tunnel;
    const struct recipient_choice plain = {.kind = lsp->role == ROLE_TRANSIT ? RECIPIENT_DEFAULT
                                                                             : RECIPIENT_NOBODY};
    const struct recipient_choice *for_path =
        lsp->request->generalized ? &settings->path_notify : &plain;
    const struct recipient_choice *for_resv =
        lsp->request->generalized ? &settings->resv_notify : &plain;
    const struct address *self = speaker_address(speaker_of(lsp), lsp->sender.address.family);
    struct recipients recipients = *lsp->recipients;

    if (upstream)
        recipients.upstream = *upstream;
    if (downstream)
        recipients.downstream = *downstream;
    if (tunnel && tunnel->config.notify.kind != RECIPIENT_DEFAULT)
        for_path = &tunnel->config.notify;
    if (tunnel && address_is_set(&tunnel->config.downstream_recipient))
        recipients.downstream = tunnel->config.downstream_recipient;
    if (lsp->role != ROLE_TAIL)
        recipients.in_path = chosen(self, for_path, tunnel ? NULL : &recipients.upstream);
    if (lsp->role != ROLE_HEAD)
        recipients.in_resv =
            chosen(self, for_resv, lsp->role == ROLE_TAIL ? NULL : &recipients.downstream);
    lsp_set_recipients(lsp, &recipients);
}
