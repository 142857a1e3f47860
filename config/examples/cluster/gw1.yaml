# The first of two nodes; see docs/cluster.md. Every address is on loopback: put in your own.
node:
  name: gw1                      # names its series of records, so never the other node's
  pointCode: 0-12-5
  countryCode: 49
dataDir: data-gw1                # on the node's own disk
signalling:
  - name: stp
    connect: 127.0.0.1:2905
    source: 127.0.0.1:2911       # the STP knows the node by this
    routingContext: 1
    heartbeat: 5s
mediaGateways:
  - name: mg1
    protocol: mgcp
    address: 127.0.0.1:2421
    listen: 127.0.0.1:2721
trunkGroups:
  - name: exchange
    pointCode: 0-25-0
    circuits:
      - cics: 1-15,17-31
        endpoint: "ds/e1-{span}/{timeslot}@mg1"
sip:
  listen: udp:127.0.0.1:5071
  peers:
    - {name: proxy, address: "udp:127.0.0.1:5060", trusted: true}
routes:
  - {from: exchange, to: proxy}
  - {from: proxy, to: exchange}
shutdown:
  wait: 60s
console:
  listen: 127.0.0.1:8081
records:
  database:
    url: jdbc:postgresql://127.0.0.1:5432/isupgw
    user: isupgw
    password: ${DB_PASSWORD}
  files:
    folder: billing              # must exist; the nodes may share it
    period: 15m
