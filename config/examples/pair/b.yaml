# A member of a pair; see docs/pair.md. The two files differ only in pair.member.
# 192.0.2.10 is the service address, which keepalived moves. The hosts are .11 and .12.
node:
  name: gw                       # the same on both: they write one series of records
  pointCode: 0-12-5
  countryCode: 49
pair:
  member: b
dataDir: /var/lib/isupgw         # on the member's own disk; keepalived reads pair-priority there
signalling:
  - name: stp
    connect: 192.0.2.30:2905     # from the host's own address, so each member is an ASP of its own
    routingContext: 1
    trafficMode: override
    heartbeat: 2s
mediaGateways:
  - name: mg1
    protocol: mgcp
    address: 192.0.2.40:2427
    listen: 192.0.2.10:2727
trunkGroups:
  - name: exchange
    pointCode: 0-25-0
    circuits:
      - cics: 1-15,17-31
        endpoint: "ds/e1-{span}/{timeslot}@mg1"
sip:
  listen: udp:192.0.2.10:5060
  peers:
    - {name: core, address: "udp:192.0.2.20:5060", trusted: true}
routes:
  - {from: exchange, to: core}
  - {from: core, to: exchange}
console:
  listen: 127.0.0.1:8080         # to reach it from elsewhere, add console.tls
records:
  database:
    url: jdbc:postgresql://192.0.2.50:5432/isupgw
    user: isupgw
    password: ${DB_PASSWORD}
  files:
    folder: billing              # must exist; the members may share it
    period: 15m
