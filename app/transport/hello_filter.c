#include "app/transport/hello_filter.h"

#include "app/linux/datagram.h"
#include "rsvp/wire/message.h"
#include "rsvp/wire/packet.h"

#include <linux/filter.h>

#define LOAD_BYTE(at) BPF_STMT(BPF_LD | BPF_B | BPF_ABS, at)
#define SKIP_BY(value, if_equal, otherwise)                                                        \
    BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, value, if_equal, otherwise)
#define RETURN(value) BPF_STMT(BPF_RET | BPF_K, value)

enum { TYPE_AT = 1, IPV4_SIZE = 20, IPV6_SIZE = 40, NEXT_HEADER_AT = 6 };
enum { PLAIN_IPV4 = 0x45, FIRST_IPV6 = 0x60 }; /* first bytes */

/* Only a packet with no IP options or extension headers counts as a Hello. */
static bool attach(int descriptor, int option, enum framing framing, uint32_t for_hellos,
                   uint32_t for_others)
{
    struct sock_filter in_message[] = {
        LOAD_BYTE(TYPE_AT),
        SKIP_BY(MESSAGE_HELLO, 0, 1),
        RETURN(for_hellos),
        RETURN(for_others),
    };
    struct sock_filter in_packet[] = {
        LOAD_BYTE(0),
        SKIP_BY(PLAIN_IPV4, 0, 2),
        LOAD_BYTE(IPV4_SIZE + TYPE_AT),
        SKIP_BY(MESSAGE_HELLO, 5, 6),
        BPF_JUMP(BPF_JMP | BPF_JGE | BPF_K, FIRST_IPV6, 0, 5),
        LOAD_BYTE(NEXT_HEADER_AT),
        SKIP_BY(IP_PROTOCOL_RSVP, 0, 3),
        LOAD_BYTE(IPV6_SIZE + TYPE_AT),
        SKIP_BY(MESSAGE_HELLO, 0, 1),
        RETURN(for_hellos),
        RETURN(for_others),
    };
    const struct sock_fprog program = framing == FRAMING_MESSAGE
                                          ? (struct sock_fprog){COUNT_OF(in_message), in_message}
                                          : (struct sock_fprog){COUNT_OF(in_packet), in_packet};

    return setsockopt(descriptor, SOL_SOCKET, option, &program, sizeof program) == 0;
}

bool filter_hellos(int descriptor, enum framing framing, bool wanted)
{
    return attach(descriptor, SO_ATTACH_FILTER, framing, wanted ? UINT32_MAX : 0,
                  wanted ? 0 : UINT32_MAX);
}

/* The first was bound without SO_REUSEPORT, so a second daemon still finds the port taken. */
bool steer_hellos(int bound, int hellos, enum framing framing)
{
    union socket_address name;
    socklen_t length = sizeof name;

    return getsockname(bound, &name.any, &length) == 0 &&
           datagram_option(bound, SOL_SOCKET, SO_REUSEPORT, 1) &&
           datagram_option(hellos, SOL_SOCKET, SO_REUSEPORT, 1) &&
           bind(hellos, &name.any, length) == 0 &&
           attach(bound, SO_ATTACH_REUSEPORT_CBPF, framing, 1, 0);
}
