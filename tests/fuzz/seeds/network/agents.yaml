defaults: &base
  rsvp: {transport: udp, udp-port: 1700, refresh: 5s, payloads: [lambda, 0x21], path-notify: self}
nodes:
  a:
    <<: *base
    router-id: 192.0.2.1
    switch: {driver: external, socket: /run/switch, timeout: 2s}
    snmp:
      listen: "udp6:[::1]:1161"
      engine-id: 8000000001020304
      contact: me
      max-rate: 5
      views: {few: {include: [1.3.6.1.2.1], exclude: 1.3.6.1.2.1.1}}
      users:
        u: {auth: sha-256, auth-secret: 12345678, privacy: aes, access: write, view: few}
      traps:
        - {to: "udp:127.0.0.1:1162", user: u, inform: true, timeout: 1s, retries: 2}
  b: {router-id: "2001:db8::2", external: yes}
links:
  - name: l
    ends: [{node: a, id: 1, control: 10.0.0.1, if-index: 7}, {node: b, id: 1, control: 10.0.0.2}]
#FILE
nodes:
  a:
    snmp: {users: {u: {privacy-secret: abcdefgh}}}
    rsvp:
      keys:
        - {id: 1, secret: s, algorithm: hmac-sha-256, send-from: 2030-01-01T00:00:10Z}
links:
  - {name: l, mtu: 9000, bandwidth: 155.52Mbit/s}
