nodes: {a: {router-id: 10.0.0.1}, b: {router-id: 10.0.0.2, as-number: 1}}
links:
  - name: l
    ends: [{node: a, id: 1}, {node: b, id: 1}]
    channels: {grid: cwdm, first: 1471nm, count: 8}
    descriptors: [{switching: lsc, encoding: lambda, min-lsp-bandwidth: 1G, max-lsp-bandwidth: 9G}]
    protection: shared
tunnels:
  - name: t
    from: a
    to: b
    bidirectional: on
    paths:
      - [{hop: b, link: l, label: 1471nm, reverse-label: 1491nm}]
      - [{hop: b, id: 1}, {as: 1, loose: true}, 10.0.0.0/8]
    exclude: [10.0.0.9, {srlg: 4}]
    hop-limit: 3
    reoptimize: 1min
    notify: b
