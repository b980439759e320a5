#include "app/traps/keyring.h"

#include <stdlib.h>
#include <string.h>

static bool same_keys(const struct snmp_user *a, const struct snmp_user *b)
{
    return strcmp(a->name, b->name) == 0 && a->authentication == b->authentication &&
           strcmp(a->authentication_secret, b->authentication_secret) == 0 &&
           a->privacy == b->privacy &&
           (a->privacy == PRIVACY_NONE || strcmp(a->privacy_secret, b->privacy_secret) == 0);
}

static bool add_once(struct keyring *keyring, const struct snmp_user *user)
{
    struct credentials *grown;

    for (size_t i = 0; i < keyring->count; i++)
        if (same_keys(keyring->items[i].user, user))
            return true;
    grown = reallocarray(keyring->items, keyring->count + 1, sizeof *grown);
    if (!grown)
        return false;
    keyring->items = grown;
    return credentials_derive(&keyring->items[keyring->count++], user);
}

bool keyring_fill(struct keyring *keyring, const struct network *network)
{
    for (size_t i = 0; network && i < network->topology->node_count; i++)
        for (size_t j = 0; j < network->nodes[i].snmp.user_count; j++)
            if (!add_once(keyring, &network->nodes[i].snmp.users[j]))
                return false;
    return true;
}

void keyring_clear(struct keyring *keyring)
{
    free(keyring->items);
    *keyring = (struct keyring){0};
}

const struct credentials *keyring_signer(const struct keyring *keyring,
                                         const struct usm_header *header)
{
    for (size_t i = 0; i < keyring->count; i++)
        if (strcmp(keyring->items[i].user->name, header->user) == 0 &&
            credentials_signed(&keyring->items[i], header))
            return &keyring->items[i];
    return NULL;
}
