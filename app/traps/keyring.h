/* The SNMPv3 users of the network file, by which messages from any engine are checked. */
#pragma once

#include "app/config/network.h"
#include "mib/snmp/usm.h"

/* Zeroed, it is empty. */
struct keyring {
    struct credentials *items;
    size_t count;
};

/* The network, which may be NULL, must outlive it. False when out of memory. */
bool keyring_fill(struct keyring *keyring, const struct network *network);
void keyring_clear(struct keyring *keyring);

/* Who signed the message, or NULL. Nodes may give one name different secrets. */
const struct credentials *keyring_signer(const struct keyring *keyring,
                                         const struct usm_header *header);
