# An invented national backbone: 18 cities and 28 fibre pairs of 96 channels. Each metric is the
# straight distance in kilometres, to the nearest ten. The links are unnumbered, so RSVP runs
# between the router IDs. Only the two regenerator sites can change a wavelength.
#
#     gmpls-lab up examples/backbone.yaml
#     gmplsctl --node frankfurt show spectrum
#     gmplsctl --node kassel link fail kassel-frankfurt

nodes:
  kiel: {router-id: 192.0.2.1}
  hamburg: {router-id: 192.0.2.2}
  rostock: {router-id: 192.0.2.3}
  bremen: {router-id: 192.0.2.4}
  berlin: {router-id: 192.0.2.5}
  hanover: {router-id: 192.0.2.6, converts-wavelength: true}
  magdeburg: {router-id: 192.0.2.7}
  dortmund: {router-id: 192.0.2.8}
  kassel: {router-id: 192.0.2.9}
  leipzig: {router-id: 192.0.2.10}
  dresden: {router-id: 192.0.2.11}
  cologne: {router-id: 192.0.2.12}
  erfurt: {router-id: 192.0.2.13}
  frankfurt:
    router-id: 192.0.2.14
    converts-wavelength: true
    snmp: {listen: "udp:127.0.0.1:1161", read-community: public}
  nuremberg: {router-id: 192.0.2.15}
  karlsruhe: {router-id: 192.0.2.16}
  stuttgart: {router-id: 192.0.2.17}
  munich: {router-id: 192.0.2.18}

links:
  - name: kiel-hamburg
    ends: [{node: kiel, id: 1}, {node: hamburg, id: 1}]
    channels: &c-band {spacing: 50GHz, first: 191.35THz, count: 96, rate: 100G}
    metric: 90
  - name: kiel-rostock
    ends: [{node: kiel, id: 2}, {node: rostock, id: 1}]
    channels: *c-band
    metric: 130
  - name: rostock-berlin
    ends: [{node: rostock, id: 2}, {node: berlin, id: 1}]
    channels: *c-band
    metric: 190
  - name: hamburg-bremen
    ends: [{node: hamburg, id: 2}, {node: bremen, id: 1}]
    channels: *c-band
    metric: 90
    srlgs: [1]                   # one duct out of Hamburg
  - name: hamburg-hanover
    ends: [{node: hamburg, id: 3}, {node: hanover, id: 1}]
    channels: *c-band
    metric: 130
    srlgs: [1]                   # one duct out of Hamburg
  - name: hamburg-berlin
    ends: [{node: hamburg, id: 4}, {node: berlin, id: 2}]
    channels: *c-band
    metric: 260
  - name: bremen-hanover
    ends: [{node: bremen, id: 2}, {node: hanover, id: 2}]
    channels: *c-band
    metric: 100
  - name: bremen-dortmund
    ends: [{node: bremen, id: 3}, {node: dortmund, id: 1}]
    channels: *c-band
    metric: 200
  - name: hanover-magdeburg
    ends: [{node: hanover, id: 3}, {node: magdeburg, id: 1}]
    channels: *c-band
    metric: 130
  - name: hanover-dortmund
    ends: [{node: hanover, id: 4}, {node: dortmund, id: 2}]
    channels: *c-band
    metric: 180
  - name: hanover-kassel
    ends: [{node: hanover, id: 5}, {node: kassel, id: 1}]
    channels: *c-band
    metric: 120
  - name: magdeburg-berlin
    ends: [{node: magdeburg, id: 2}, {node: berlin, id: 3}]
    channels: *c-band
    metric: 130
  - name: magdeburg-leipzig
    ends: [{node: magdeburg, id: 3}, {node: leipzig, id: 1}]
    channels: *c-band
    metric: 100
  - name: berlin-dresden
    ends: [{node: berlin, id: 4}, {node: dresden, id: 1}]
    channels: *c-band
    metric: 170
  - name: dresden-leipzig
    ends: [{node: dresden, id: 2}, {node: leipzig, id: 2}]
    channels: *c-band
    metric: 100
  - name: leipzig-erfurt
    ends: [{node: leipzig, id: 3}, {node: erfurt, id: 1}]
    channels: *c-band
    metric: 100
  - name: leipzig-nuremberg
    ends: [{node: leipzig, id: 4}, {node: nuremberg, id: 1}]
    channels: *c-band
    metric: 230
  - name: erfurt-kassel
    ends: [{node: erfurt, id: 2}, {node: kassel, id: 2}]
    channels: *c-band
    metric: 110
  - name: dortmund-cologne
    ends: [{node: dortmund, id: 3}, {node: cologne, id: 1}]
    channels: *c-band
    metric: 70
  - name: kassel-frankfurt
    ends: [{node: kassel, id: 3}, {node: frankfurt, id: 1}]
    channels: *c-band
    metric: 150
  - name: cologne-frankfurt
    ends: [{node: cologne, id: 2}, {node: frankfurt, id: 2}]
    channels: *c-band
    metric: 150
  - name: frankfurt-nuremberg
    ends: [{node: frankfurt, id: 3}, {node: nuremberg, id: 2}]
    channels: *c-band
    metric: 190
  - name: frankfurt-karlsruhe
    ends: [{node: frankfurt, id: 4}, {node: karlsruhe, id: 1}]
    channels: *c-band
    metric: 120
  - name: karlsruhe-stuttgart
    ends: [{node: karlsruhe, id: 2}, {node: stuttgart, id: 1}]
    channels: *c-band
    metric: 60
  - name: stuttgart-nuremberg
    ends: [{node: stuttgart, id: 2}, {node: nuremberg, id: 3}]
    channels: *c-band
    metric: 160
  - name: stuttgart-munich
    ends: [{node: stuttgart, id: 3}, {node: munich, id: 1}]
    channels: *c-band
    metric: 190
  - name: nuremberg-munich
    ends: [{node: nuremberg, id: 4}, {node: munich, id: 2}]
    channels: *c-band
    metric: 150
  - name: erfurt-nuremberg
    ends: [{node: erfurt, id: 3}, {node: nuremberg, id: 5}]
    channels: *c-band
    metric: 170

tunnels:
  - &lambda
    name: north-south
    from: hamburg
    to: munich
    switching: lsc
    bidirectional: true
    bandwidth: 100G
  - {<<: *lambda, name: east-west, from: berlin, to: cologne}
  - {<<: *lambda, name: coast, from: rostock, to: bremen}
  - {<<: *lambda, name: exchange-north, from: frankfurt, to: kiel, revert: true}
  - {<<: *lambda, name: exchange-east, from: frankfurt, to: dresden, setup-priority: 2}
  - {<<: *lambda, name: scenic, from: stuttgart, to: berlin, path: [{hop: erfurt, loose: true}]}
