# Four optical cross-connects in a ring. This is the network of `gmpls-lab demo`.
#
#     a ---- b        The metrics send the lambda from a to d the long way, through b and c.
#     |      |        Cut b-c, and a restores it over d-a:
#     d ---- c
#                         gmpls-lab up examples/ring.yaml
#                         gmplsctl --node b link fail b-c
#                         gmplsctl --node a show tunnel blue

defaults:
  snmp: {read-community: public}

nodes:
  a:
    router-id: 192.0.2.1
    snmp:
      listen: udp:127.0.0.1:1161
      traps:
        - {to: "udp:127.0.0.1:1162", community: public}
  b: {router-id: 192.0.2.2, snmp: {listen: "udp:127.0.0.1:2161"}}
  c: {router-id: 192.0.2.3, snmp: {listen: "udp:127.0.0.1:3161"}}
  d: {router-id: 192.0.2.4, snmp: {listen: "udp:127.0.0.1:4161"}}

links:
  - name: a-b
    ends: [{node: a, address: 198.51.100.1}, {node: b, address: 198.51.100.2}]
    switching: lsc
    channels: &c-band {spacing: 50GHz, first: 193.1THz, count: 40, rate: 100G}
    metric: 10
  - name: b-c
    ends: [{node: b, address: 198.51.100.5}, {node: c, address: 198.51.100.6}]
    switching: lsc
    channels: *c-band
    metric: 10
  - name: c-d
    ends: [{node: c, address: 198.51.100.9}, {node: d, address: 198.51.100.10}]
    switching: lsc
    channels: *c-band
    metric: 10
  - name: d-a
    ends: [{node: d, address: 198.51.100.13}, {node: a, address: 198.51.100.14}]
    switching: lsc
    channels: *c-band
    metric: 100

tunnels:
  - name: blue
    id: 1
    from: a
    to: d
    switching: lsc
    bidirectional: true
    bandwidth: 100G
