# One E1 to an exchange, through an STP and a media gateway that is driven over MGCP.
# Every address is on loopback: put in your own, as /usr/share/doc/isupgw/docs/first-call.md shows.
node:
  pointCode: 100
  networkIndicator: national
  countryCode: 49
dataDir: /var/lib/isupgw
signalling:
  - name: stp
    connect: 127.0.0.1:2905
    routingContext: 1
mediaGateways:
  - name: mg1
    protocol: mgcp
    address: 127.0.0.1:2427
    listen: 127.0.0.1:2727
trunkGroups:
  - name: exchange
    pointCode: 200
    profile: etsi-v2
    circuits:
      - cics: 1-15,17-31
        endpoint: "ds/e1-{span}/{timeslot}@mg1"
sip:
  listen: udp:127.0.0.1:5060
  peers:
    - name: core
      address: udp:127.0.0.1:5080
      trusted: true
routes:
  - {from: exchange, to: core}
  - {from: core, to: exchange}
shutdown:
  wait: 60s                      # keep it well below the service's TimeoutStopSec
console:
  listen: 127.0.0.1:8080
