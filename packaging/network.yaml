# A start for /etc/gmplsd/network.yaml: this router, and one neighbour. See gmpls-network(5).
# The addresses are those kept for documentation, so put in your own.

nodes:
  a: # this router: its short host name, or GMPLSD_NODE in /etc/default/gmplsd
    router-id: 192.0.2.1
    # SNMP is closed until it is given:
    # snmp:
    #   listen: udp:127.0.0.1:161
    #   read-community: change-me
    #   traps: [{to: "udp:127.0.0.1:1162", community: change-me}]
  b:
    router-id: 192.0.2.2
    external: true

links:
  - name: a-b
    ends:
      - {node: a, address: 198.51.100.1, interface: eth1}
      - {node: b, address: 198.51.100.2}
    channels: {spacing: 50GHz, first: 193.1THz, count: 40, rate: 100G}

# Or add one later: gmplsctl tunnel add blue to b bandwidth 100G bidirectional
tunnels:
  - {name: blue, from: a, to: b, bandwidth: 100G, bidirectional: true, admin-status: down}
