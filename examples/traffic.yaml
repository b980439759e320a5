# A lambda that carries packets. Each node has a software switch, and the tunnel is an interface
# named blue at both ends: fe80::1 at a, and fe80::2 at c. As root:
#
#     a ---- b        gmpls-lab up --netns examples/traffic.yaml
#      \     |        gmpls-lab exec a ping fe80::2%blue
#       `--- c        gmplsctl --node b link fail b-c      (a restores the lambda over c-a)

defaults:
  switch: {driver: fabric}
  snmp: {read-community: public}

nodes:
  a: {router-id: 192.0.2.1, snmp: {listen: "udp:127.0.0.1:1161"}}
  b: {router-id: 192.0.2.2, snmp: {listen: "udp:127.0.0.1:2161"}}
  c: {router-id: 192.0.2.3, snmp: {listen: "udp:127.0.0.1:3161"}}

links:
  - name: a-b
    ends: [{node: a, address: 198.51.100.1}, {node: b, address: 198.51.100.2}]
    switching: lsc
    channels: &c-band {spacing: 50GHz, first: 193.1THz, count: 40, rate: 100G}
  - name: b-c
    ends: [{node: b, address: 198.51.100.5}, {node: c, address: 198.51.100.6}]
    switching: lsc
    channels: *c-band
  - name: c-a
    ends: [{node: c, address: 198.51.100.9}, {node: a, address: 198.51.100.10}]
    switching: lsc
    channels: *c-band
    metric: 100

tunnels:
  - name: blue
    id: 1
    from: a
    to: c
    switching: lsc
    bidirectional: true
    bandwidth: 100G
    is-interface: true
