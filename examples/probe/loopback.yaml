# Laid over network.yaml, this lets a gmplsd stand in for the router, with no privileges:
#
#   gmplsd -c network.yaml -c loopback.yaml --node router --socket router.sock &
#   gmpls-lab probe network.yaml loopback.yaml --only 'ero-bad-*'

defaults:
  rsvp: {transport: udp, udp-address: 127.0.0.1}

nodes:
  up:
    rsvp: {udp-port: 16981}
  router:
    rsvp: {udp-port: 16982, refresh: 1s, hello: 1s, graceful-restart: true}
  down:
    rsvp: {udp-port: 16983}
