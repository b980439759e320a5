# For `gmpls-lab probe`: somebody else's router, between two neighbours that the probe plays.
# Keep the links that your router has, and give them its addresses. See docs/probe.md.

nodes:
  up: {router-id: 192.0.2.1}
  router:
    router-id: 192.0.2.2
    external: true
    rsvp: {hello: 3s}            # as it is configured
  down: {router-id: 192.0.2.3}

links:
  # Packet links, which carry their own RSVP.
  - name: packet-up
    ends: [{node: up, address: 198.51.100.1}, {node: router, address: 198.51.100.2}]
  - name: packet-down
    ends: [{node: router, address: 198.51.100.5}, {node: down, address: 198.51.100.6}]

  # Lambda links, whose RSVP goes over the packet links.
  - name: lambda-up
    ends:
      - {node: up, address: 198.51.100.9, control: 198.51.100.1}
      - {node: router, address: 198.51.100.10, control: 198.51.100.2}
    channels: {spacing: 50GHz, first: 193.1THz, count: 8}
  - name: lambda-down
    ends:
      - {node: router, address: 198.51.100.13, control: 198.51.100.5}
      - {node: down, address: 198.51.100.14, control: 198.51.100.6}
    channels: {spacing: 50GHz, first: 193.1THz, count: 8}

  # Unnumbered links, for the cases of RFC 3477.
  - name: unnumbered-up
    ends:
      - {node: up, id: 11, control: 198.51.100.1}
      - {node: router, id: 21, control: 198.51.100.2}
    channels: {spacing: 50GHz, first: 193.1THz, count: 8}
  - name: unnumbered-down
    ends:
      - {node: router, id: 22, control: 198.51.100.5}
      - {node: down, id: 31, control: 198.51.100.6}
    channels: {spacing: 50GHz, first: 193.1THz, count: 8}
