# A network and its scenario in one file. A transit node is killed and comes back: with graceful
# restart its lambda stands throughout. Then a tunnel of higher priority takes the only channel.
#
#     gmpls-lab sim examples/scenarios/restart.yaml --verbose

defaults:
  rsvp: {graceful-restart: true}

nodes:
  west: {router-id: 192.0.2.1}
  hub: {router-id: 192.0.2.2}
  east: {router-id: 192.0.2.3}

links:
  - name: west-hub
    ends: [{node: west, id: 1}, {node: hub, id: 1}]
    channels: {spacing: 100GHz, first: 193.1THz, count: 4}
  - name: hub-east
    ends: [{node: hub, id: 2}, {node: east, id: 1}]
    channels: {spacing: 100GHz, first: 193.3THz, count: 1}

tunnels:
  - {name: video, from: west, to: east}

scenario:
  events:
    - {at: 1s, expect: {tunnel: video, status: up, wavelength: 193.3THz}}

    - {at: 10s, kill: hub}
    - {at: 40s, expect: {tunnel: video, status: up, cause: 25/5}}    # control channel degraded
    - {start: hub}
    - {at: 50s, expect: {tunnel: video, node: hub, status: up}}
    - {restart: west}
    - {at: 60s, expect: {tunnel: video, status: up, wavelength: 1550.92nm}}
    - expect: {trap: gmplsTunnelDown, count: 0, since: 0s}

    - {at: 70s, add: {name: urgent, from: hub, to: east, setup-priority: 0}}
    - {after: 1s, expect: {tunnel: urgent, status: up, wavelength: 193.3THz}}
    - expect: {trap: gmplsTunnelDown, tunnel: video, cause: 2/5, reporter: hub, count: 1}
    - {change: {name: urgent, admin-status: down}}
    - {after: 30s, expect: {tunnel: video, status: up}}
    - expect: {tunnel: urgent, status: down, cause: localConfiguration}
