# Parallel fibres that routing sees as one link (RFC 4201), in both of its forms.
#
#     west ==== hub ==== east
#
# west-hub is a bundle of two TE links with two channels each, so the third lambda takes the other
# member. hub-east is one TE link over component links, one of them a spare. A failure takes down
# only the LSPs of its own fibre:
#
#     gmpls-lab up examples/bundle.yaml
#     gmplsctl --node hub link fail hub-east-1
#     gmplsctl --node hub show spectrum

nodes:
  west:
    router-id: 192.0.2.1
    snmp: {listen: "udp:127.0.0.1:1161", read-community: public}
  hub: {router-id: 192.0.2.2}
  east: {router-id: 192.0.2.3}

links:
  - name: west-hub
    ends:
      - {node: west, id: 10, control: 203.0.113.1}
      - {node: hub, id: 10, control: 203.0.113.2}
    members: [west-hub-north, west-hub-south]
  - name: west-hub-north
    ends: [{node: west, id: 11}, {node: hub, id: 11}]
    switching: lsc
    channels: {spacing: 100GHz, first: 193.1THz, count: 2}
    srlgs: [1]
  - name: west-hub-south
    ends: [{node: west, id: 12}, {node: hub, id: 12}]
    switching: lsc
    channels: {spacing: 100GHz, first: 193.1THz, count: 2}
    srlgs: [2]

  - name: hub-east
    ends: [{node: hub, address: 198.51.100.1}, {node: east, address: 198.51.100.2}]
    switching: lsc
    channels: {spacing: 100GHz, first: 193.1THz, count: 2}
    components:
      - {name: hub-east-1, ends: [{node: hub, id: 21}, {node: east, id: 21}]}
      - {name: hub-east-2, ends: [{node: hub, id: 22}, {node: east, id: 22}]}
      - {name: hub-east-spare, ends: [{node: hub, id: 23}, {node: east, id: 23}], secondary: true}

tunnels:
  - {name: red, from: west, to: east, switching: lsc, bidirectional: true, bandwidth: 100G}
  - {name: green, from: west, to: east, switching: lsc, bidirectional: true, bandwidth: 100G}
  - {name: blue, from: west, to: east, switching: lsc, bidirectional: true, bandwidth: 100G}
