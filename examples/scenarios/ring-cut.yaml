# A fibre of the ring is cut, and the lambda is restored. Then the other way round is cut too.
#
#     gmpls-lab sim examples/ring.yaml examples/scenarios/ring-cut.yaml --html ring.html

scenario:
  events:
    - at: 1s
      expect: {tunnel: blue, status: up, route: [a, b, c, d], wavelength: 193.1THz}

    - {at: 5s, cut: b-c}
    - after: 100ms
      expect: {trap: gmplsTunnelDown, tunnel: blue, cause: 25/11, link: b-c, count: 1}
    - expect: {trap: mplsTunnelRerouted, tunnel: blue}
    - expect: {tunnel: blue, status: up, route: [a, d]}
    - expect: {tunnel: blue, node: b, status: down, cause: 25/11, reporter: b}

    - {at: 20s, cut: d-a}
    - after: 5s                   # it keeps trying the long way, and b has no route
      expect: {tunnel: blue, status: down, cause: 24/5, link: b-c}
    - expect: {trap: gmplsTunnelDown, tunnel: blue, count: 1}

    - {at: 30s, repair: b-c}
    - {after: 30s, expect: {tunnel: blue, status: up, route: [a-b, b-c, c-d]}}
    - {delete: blue}
    - {after: 1s, expect: {tunnel: blue, node: c, status: absent}}
    - expect: {trap: gmplsTunnelDown, count: 0}
