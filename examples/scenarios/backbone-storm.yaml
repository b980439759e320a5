# A protected lambda is added to the backbone. Then a storm cuts two fibres, while a tenth of all
# packets are lost.
#
#     gmpls-lab sim examples/backbone.yaml examples/scenarios/backbone-storm.yaml --html storm.html

scenario:
  seed: 7
  events:
    - at: 1s
      add: {name: bank, from: frankfurt, to: berlin, bidirectional: true, recovery: 1+1}
    - {at: 5s, expect: {tunnel: bank, status: up}}

    - {at: 10s, loss: 10%}
    - {cut: kassel-frankfurt}
    - {cut: hamburg-hanover}
    - {at: 40s, expect: {tunnel: north-south, status: up}}
    - expect: {tunnel: exchange-north, status: up}
    - expect: {trap: gmplsTunnelDown, tunnel: north-south, cause: 25/11, count: 1}
    - expect: {trap: gmplsTunnelDown, tunnel: bank, count: 0}
