nodes:
  a: {router-id: 192.0.2.1
  b:
	router-id: 192.0.2.2
	
  c: &c {router-id: 192.0.2.3}
links:
- name: "a-b
  channels: &band {count: 4}
- {name: b-c, ends: [{node: b, id: 1}, {node: c, id: 1}], channels: *band}
tunnels:
  - {name: t, from: c, to: a, <<: *d}
  - {name: u, from: c, to: b, exclude: a-b}
