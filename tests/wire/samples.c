#include "samples.h"

#define IPV6_1 "20010db8 00000000 00000000 00000001"
#define IPV6_2 "20010db8 00000000 00000000 00000002"

const struct sample samples[] = {
    /* RFC 2205 appendix A */
    {"00080007 01020304", "data=0x01020304"},
    {"000c0301 c0000201 00000007", "hop=192.0.2.1 handle=7"},
    {"00180302 " IPV6_1 " 00000007", "hop=2001:db8::1 handle=7"},
    {"00080501 00007530", "refresh_ms=30000"},
    {"000c0601 c0000201 03010002",
     "node=192.0.2.1 error=Admission Control failure / Requested bandwidth unavailable code=1 "
     "value=2 flags=[in-place not-guilty]"},
    {"00180602 " IPV6_1 " 00180002",
     "node=2001:db8::1 error=Routing Problem / Bad strict node code=24 value=2 flags=[]"},
    {"00080701 c0000201", "data=0xc0000201"},
    {"00080801 0000000a", "style=fixed-filter"},
    {"00080801 00000012", "style=shared-explicit"},
    {"00080e01 00080000", "data=0x00080000"},
    {"00080f01 c0000201", "address=192.0.2.1"},
    {"00140f02 " IPV6_1, "address=2001:db8::1"},

    /* RFC 2210 section 3. As floats, 503a43b7 is 12.5e9, 49989680 is 1.25e6, 447a0000 is 1000. */
    {"00240c02 00000007 01000006 7f000005 49989680 447a0000 503a43b7 00000014 000005dc",
     "service=general rate=10000000 peak=100000000000 burst=1000 min_policed_unit=20 "
     "max_packet_size=1500"},
    {"00240902 00000007 05000006 7f000005 49989680 447a0000 7f800000 00000014 000005dc",
     "service=controlled-load rate=10000000 peak=inf burst=1000 min_policed_unit=20 "
     "max_packet_size=1500"},
    {"00300902 0000000a 02000009 7f000005 447a0000 447a0000 7f800000 00000014 000005dc "
     "82000002 49989680 00000064",
     "service=guaranteed rate=8000 peak=inf burst=1000 min_policed_unit=20 max_packet_size=1500 "
     "guaranteed_rate=10000000 slack_us=100"},
    {"00140c02 00000003 06000002 80000001 000005dc",
     "service=null rate=0 peak=0 burst=0 min_policed_unit=0 max_packet_size=1500"},
    {"00300d02 0000000a 01800008 04000001 00000003 06000001 49989680 08000001 00000009 "
     "0a000001 000005dc 05000000",
     "broken=1 hops=3 bandwidth=10000000 latency_us=9 mtu=1500 services=[controlled-load]"},

    /* RFC 2747 */
    {"00240401 0100a1a2 a3a4a5a6 b1b2b3b4 b5b6b7b8 00010203 04050607 08090a0b 0c0d0e0f",
     "handshake=1 key_id=0xa1a2a3a4a5a6 sequence=0xb1b2b3b4b5b6b7b8 "
     "digest=0x000102030405060708090a0b0c0d0e0f"},
    {"00144001 0000a1a2 a3a4a5a6 c1c2c3c4 c5c6c7c8",
     "key_id=0xa1a2a3a4a5a6 cookie=0xc1c2c3c4c5c6c7c8"},

    /* RFC 2961 */
    {"000c1701 01010000 00000009", "ack_desired=1 epoch=65536 id=9"},
    {"000c1801 00010000 00000009", "nack=0 epoch=65536 id=9"},
    {"000c1802 00010000 00000009", "nack=1 epoch=65536 id=9"},
    {"00101901 00010000 00000009 0000000a", "epoch=65536 ids=[9 10]"},

    /* RFC 3209, with the subobjects of RFC 3473, 3477 and 4874 */
    {"00100107 c0000203 00000102 c0000201",
     "endpoint=192.0.2.3 tunnel_id=258 extended_tunnel_id=192.0.2.1"},
    {"00280108 " IPV6_2 " 00000102 " IPV6_1,
     "endpoint=2001:db8::2 tunnel_id=258 extended_tunnel_id=2001:db8::1"},
    {"000c0b07 c0000201 00000103", "sender=192.0.2.1 lsp_id=259"},
    {"00180b08 " IPV6_1 " 00000103", "sender=2001:db8::1 lsp_id=259"},
    {"000c0a07 c0000201 00000103", "sender=192.0.2.1 lsp_id=259"},
    {"00180a08 " IPV6_1 " 00000103", "sender=2001:db8::1 lsp_id=259"},
    {"00081001 000fffff", "label=0x000fffff"},
    {"00081301 00000800", "payload=ipv4"},
    {"00441401 0108c000 02021800 8214" IPV6_2 "8000 040c0000 c0000202 00000007 03088002 24000003 "
     "a004fbf4 210c0000 0108c000 02092001",
     "subobjects=[{hop=192.0.2.2/24 loose=0} {hop=2001:db8::2 loose=1} "
     "{hop=192.0.2.2 interface 7 loose=0} {label=0x24000003 upstream=1 loose=0} "
     "{hop=AS 64500 loose=1} {exclusions=[{hop=192.0.2.9 attribute=node avoid=0}]}]"},
    {"00341501 0108c000 02022001 0214" IPV6_2 "8002 040c0100 c0000202 00000007 03080101 00000010",
     "subobjects=[{hop=192.0.2.2 flags=[protection-available]} "
     "{hop=2001:db8::2 flags=[protection-in-use]} "
     "{hop=192.0.2.2 interface 7 flags=[protection-available]} "
     "{label=0x00000010 upstream=0 global=1}]"},
    {"0020e801 8108c000 02022002 040c0001 c0000202 00000007 a2080001 00000000",
     "subobjects=[{hop=192.0.2.2 attribute=srlgs avoid=1} "
     "{hop=192.0.2.2 interface 7 attribute=node avoid=0} {srlg=65536 avoid=1}]"},
    {"000c1601 00000001 00000002", "ack=0 source_instance=1 destination_instance=2"},
    {"000c1602 00000001 00000002", "ack=1 source_instance=1 destination_instance=2"},
    {"0010cf07 07030605 67726565 6e000000",
     "session_name=green setup_priority=7 holding_priority=3 "
     "flags=[record-labels shared-explicit]"},
    {"0018cf01 00000001 00000002 00000004 04000904 626c7565",
     "session_name=blue setup_priority=4 holding_priority=0 flags=[local-protection 0x8] "
     "exclude_any=0x1 include_any=0x2 include_all=0x4"},

    /* RFC 3473 */
    {"00081304 08960025", "encoding=lambda switching=lsc payload=lambda"},
    {"00081002 24000003", "label=0x24000003"},
    {"00101003 00000001 24000003 24000006", "label=0x000000012400000324000006"},
    {"00082202 24000004", "label=0x24000004"},
    {"000c2302 6a00fff8 00040000", "label=0x6a00fff800040000"},
    {"00088102 24000005", "label=0x24000005"},
    {"00102401 02000002 24000001 24000009",
     "action=include-range label_type=2 labels=[0x24000001 0x24000009]"},
    {"000c8201 01000002 24000001", "action=exclude label_type=2 labels=[0x24000001]"},
    {"00082501 80000014", "secondary=1 link_flags=[shared dedicated-1+1]"},
    {"000c2502 50100010 00000000", "secondary=0 protecting=1 notification=0 operational=1 "
                                   "lsp_flags=[1+1-bidirectional] link_flags=[dedicated-1+1]"},
    {"000c2502 e0020000 80000000", "secondary=1 protecting=1 notification=1 operational=0 "
                                   "lsp_flags=[secondary] link_flags=[] segment_flags=0x80000000"},
    {"000cc701 00010007 c0000201", "type=recovery id=7 source=192.0.2.1"},
    {"0018c702 00020007 " IPV6_1, "type=2 id=7 source=2001:db8::1"},
    {"000c8301 0000ea60 0001d4c0", "restart_ms=60000 recovery_ms=120000"},
    {"00088601 00000004",
     "sends_recovery_path=1 wants_recovery_path=0 recovery_srefresh=0 ri_rsvp=0 flow_control=0"},
    {"00088601 00000003",
     "sends_recovery_path=0 wants_recovery_path=1 recovery_srefresh=1 ri_rsvp=0 flow_control=0"},
    /* RFC 8370 sections 3.1 and 4.1 */
    {"00088601 00000008",
     "sends_recovery_path=0 wants_recovery_path=0 recovery_srefresh=0 ri_rsvp=1 flow_control=0"},
    {"00088601 00000010",
     "sends_recovery_path=0 wants_recovery_path=0 recovery_srefresh=0 ri_rsvp=0 flow_control=1"},
    {"0008c301 c0000201", "address=192.0.2.1"},
    {"0014c302 " IPV6_1, "address=2001:db8::1"},
    {"000cc101 c0000201 00000007", "router_id=192.0.2.1 interface_id=7"},
    {"0008c401 80000005", "flags=[reflect testing deleting]"},
    {"00180303 c0000201 00000000 0003000c c0000201 00000002",
     "hop=192.0.2.1 handle=0 tlvs=[{type=if-index address=192.0.2.1 interface=2}]"},
    {"002c0304 " IPV6_1 " 00000000 00020014 " IPV6_2,
     "hop=2001:db8::1 handle=0 tlvs=[{type=ipv6 address=2001:db8::2}]"},
    {"00240603 c0000202 0419000b 00010008 c6336401 00080008 c0000202 00060008 24000003",
     "node=192.0.2.2 error=Notify Error / LSP Locally Failed code=25 value=11 "
     "flags=[path-state-removed] tlvs=[{type=ipv4 address=198.51.100.1} "
     "{type=node-id address=192.0.2.2} {type=6 data=0x24000003}]"},
    {"00200604 " IPV6_1 " 00190009 00100008 c6336401",
     "node=2001:db8::1 error=Notify Error / LSP Failure code=25 value=9 flags=[] "
     "tlvs=[{type=incoming-ipv4 address=198.51.100.1}]"},

    /* RFC 4606 and RFC 7792 */
    {"00140c04 06010004 00000001 00000000 00000000",
     "signal=VC-4-4c signal_type=6 rcc=1 ncc=4 nvc=0 multiplier=1 transparency=0 profile=0"},
    {"00140904 06000000 00070001 00000000 00000009",
     "signal=VC-4-7v signal_type=6 rcc=0 ncc=0 nvc=7 multiplier=1 transparency=0 profile=9"},
    {"00080c08 00030000", "slot_width=37.5GHz m=3"},
    {"00080908 00030000", "slot_width=37.5GHz m=3"},
};

const size_t sample_count = COUNT_OF(samples);
