# Two routers joined both by packet links and through an optical cross-connect. Each tunnel is
# routed over the links that can switch it.
#
#              core            packet links, numbered, with RSVP in band
#            /      \
#        left        right
#            \      /
#              oxc             fibres, unnumbered, with RSVP out of band
#
#     gmpls-lab up examples/mixed.yaml
#     gmplsctl --node left show tunnels

nodes:
  left:
    router-id: 192.0.2.1
    snmp: {listen: "udp:127.0.0.1:1161", read-community: public}
  right: {router-id: 192.0.2.2}
  core: {router-id: 192.0.2.3}
  oxc: {router-id: 192.0.2.4}

links:
  - name: left-core
    ends: [{node: left, address: 198.51.100.1}, {node: core, address: 198.51.100.2}]
    switching: psc1
    bandwidth: 10G
  - name: core-right
    ends: [{node: core, address: 198.51.100.5}, {node: right, address: 198.51.100.6}]
    switching: psc1
    bandwidth: 10G
  - name: left-oxc
    ends:
      - {node: left, id: 1, control: 203.0.113.1}
      - {node: oxc, id: 1, control: 203.0.113.4}
    switching: lsc
    channels: &c-band {spacing: 50GHz, first: 193.1THz, count: 40}
  - name: oxc-right
    ends:
      - {node: oxc, id: 2, control: 203.0.113.4}
      - {node: right, id: 1, control: 203.0.113.2}
    switching: lsc
    channels: *c-band

tunnels:
  # Plain MPLS (RFC 3209) runs one way, so there is one in each direction.
  - {name: eastbound, from: left, to: right, switching: mpls, bandwidth: 2G}
  - {name: westbound, from: right, to: left, switching: mpls, bandwidth: 2G}
  # Packet labels under a generalized request can run both ways.
  - {name: both-ways, from: left, to: right, switching: psc1, bidirectional: true, bandwidth: 1G}
  - {name: express, from: left, to: right, switching: lsc, bidirectional: true, bandwidth: 100G}
