# The network of the fuzzers that need live nodes: every kind of link and tunnel, with few labels.
defaults:
  rsvp:
    hello: 0s
    linger: 5s
    max-lsps: 24
    packet-labels: {first: 16, last: 47}
    graceful-restart: true
    restart-time: 20s
    recovery-time: 10s

nodes:
  a:
    router-id: 192.0.2.1
    addresses: ["2001:db8::1"]
    rsvp:
      neighbors:
        c: &signed {keys: [{id: 1, secret: fuzz}]}
  b:
    router-id: 192.0.2.2
    addresses: ["2001:db8::2"]
    as-number: 64496
    rsvp: {neighbors: {c: {hello: 15s}}}
  c:
    router-id: 192.0.2.3
    addresses: ["2001:db8::3"]
    converts-wavelength: true
    rsvp: {tail-label: allocate, neighbors: {a: *signed}}

links:
  - name: a-b
    ends: [{node: a, address: 198.51.100.1}, {node: b, address: 198.51.100.2}]
    channels: &grid {spacing: 50GHz, first: 193.1THz, count: 3}
    srlgs: [1]
  - name: b-c
    ends: [{node: b, id: 1}, {node: c, id: 1}]
    channels: *grid
    components:
      - {name: b-c-1, ends: [{node: b, id: 11}, {node: c, id: 11}]}
      - {name: b-c-2, ends: [{node: b, id: 12}, {node: c, id: 12}], secondary: true}
  - name: a-c
    ends: [{node: a, address: 198.51.100.9}, {node: c, address: 198.51.100.10}]
    channels: *grid
    metric: 9
    colors: 0x1
  - name: a-b-packet
    ends: [{node: a, address: "2001:db8:1::1"}, {node: b, address: "2001:db8:1::2"}]
  - {name: b-c-packet, ends: [{node: b, id: 2}, {node: c, id: 2}]}
  - {name: a-b-sonet, ends: [{node: a, id: 3}, {node: b, id: 3}], sonet: STM-4}
  - {name: b-c-sonet, ends: [{node: b, id: 4}, {node: c, id: 4}], sonet: STM-4}
  - name: a-b-flexi
    ends: [{node: a, id: 5}, {node: b, id: 5}]
    spectrum: &band {from: 193.0THz, to: 193.2THz}
  - {name: b-c-flexi, ends: [{node: b, id: 6}, {node: c, id: 6}], spectrum: *band}
  - name: a-b-bands
    ends: [{node: a, id: 7}, {node: b, id: 7}]
    wavebands: {spacing: 100GHz, first: 193.1THz, size: 2, count: 2}
    colors: 0x2
    metric: 20
  - {name: a-b-ports, ends: [{node: a, id: 8}, {node: b, id: 8}], ports: {first: 1, count: 2}}
  - name: b-c-freeform
    ends: [{node: b, id: 9}, {node: c, id: 9}]
    labels: [0x00000001, 0x0102030405060708]
    colors: 0x4
    metric: 20

tunnels:
  - {name: blue, from: a, to: c, switching: lsc, bidirectional: true, bandwidth: 100G}
  - {name: red, from: c, to: a, switching: lsc, setup-priority: 2, path: [{hop: b, label: 193.1THz}]}
  - {name: pair, from: a, to: c, switching: lsc, bidirectional: true, recovery: 1+1}
  - {name: spare, from: a, to: c, switching: lsc, recovery: secondary, wait-to-restore: 5s}
  - {name: plain, from: a, to: c, switching: mpls, bandwidth: 6G, is-interface: true, unnumbered: true}
  - {name: six, from: c, to: "2001:db8::1", switching: psc1, bidirectional: true, style: ff}
  - name: loose
    from: a
    to: c
    switching: lsc
    path-computation: explicit
    path: [b, {hop: c, loose: true}]
    avoid: [{srlg: 1}]
  - {name: slots, from: a, to: c, switching: tdm, signal: VC-4, bidirectional: true}
  - {name: flexi, from: a, to: c, switching: lsc, width: 37.5GHz, bidirectional: true}
  - {name: band, from: a, to: b, switching: lsc, include-any-colors: 0x2, bidirectional: true}
  - {name: port, from: b, to: a, switching: fsc}
  - {name: free, from: b, to: c, switching: lsc, include-any-colors: 0x4}
