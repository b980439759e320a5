scenario:
  seed: 2
  until: 3s
  events:
    - {at: 100ms, add: {name: red, from: b, to: d}}
    - {loss: 10%}
    - {after: 100ms, change: {name: red, bandwidth: 10G}}
    - {cut: b-c}
    - {after: 100ms, restart: c}
    - {stop: b}
    - {after: 100ms, delete: {name: blue, from: a}}
    - {expect: {trap: gmplsTunnelDown, tunnel: blue, cause: 25/11, count: 1}}
