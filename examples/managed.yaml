# Something for every table of the MIB modules to show at node a: a bundle of fibres, a SONET/SDH
# line, packet links, and tunnels of each kind, one of which is an interface.
#
#     gmpls-lab up examples/managed.yaml
#     gmplsctl --node a mib ifStackTable
#     snmpbulkwalk -v2c -c public -On 127.0.0.1:1161 1.3.6.1

nodes:
  a:
    router-id: 192.0.2.1
    snmp: {listen: "udp:127.0.0.1:1161", read-community: public, write-community: private}
  b: {router-id: 192.0.2.2}

links:
  - name: fibres
    ends: [{node: a, id: 1}, {node: b, id: 1}]
    members: [north, south]
  - name: north
    ends: [{node: a, id: 2}, {node: b, id: 2}]
    channels: &c-band {spacing: 50GHz, first: 193.1THz, count: 40, rate: 100G}
    srlgs: [10]
  - name: south
    ends: [{node: a, id: 3}, {node: b, id: 3}]
    channels: *c-band
    srlgs: [50]
    secondary: true
  - name: line
    ends: [{node: a, id: 4}, {node: b, id: 4}]
    sonet: STM-16
  - name: ethernet
    ends: [{node: a, address: 198.51.100.1}, {node: b, address: 198.51.100.2}]
    switching: psc1
    encoding: [packet, ethernet]
    bandwidth: 10G

tunnels:
  - name: lambda
    from: a
    to: b
    switching: lsc
    bidirectional: true
    bandwidth: 100G
    path: [{hop: b, label: 193.15THz}]
    is-interface: true
    unnumbered: true
  - {name: slots, from: a, to: b, switching: tdm, signal: VC-4-2v, bidirectional: true}
  - {name: packets, from: a, to: b, switching: psc1, bidirectional: true, bandwidth: 1G}
