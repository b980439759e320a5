nodes: {a: {router-id: 10.0.0.1}, b: {router-id: 10.0.0.2}}
links:
  - {name: s, ends: [{node: a, id: 1}, {node: b, id: 1}], sonet: OC-48}
  - {name: f, ends: [{node: a, id: 2}, {node: b, id: 2}], spectrum: {from: 193THz, to: 194THz}}
tunnels:
  - {name: t, from: a, to: b, switching: tdm, signal: VC-4-4c, path: [{hop: b, label: 0x00010000}]}
  - {name: u, from: a, to: b, switching: lsc, width: 50GHz, path: [{hop: b, label: 193.1THz}]}
