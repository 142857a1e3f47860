# Two E1s to an exchange, each reaching the built-in media gateway as a CESoPSN pseudowire, and two
# SIP peers. Every address is on loopback: put in your own. docs/configuration.md lists all keys.
node:
  name: gw1
  pointCode: 0-12-4
  countryCode: 49
signalling:
  - name: stp
    transport: tcp
    connect: 127.0.0.1:2905
mediaGateways:
  - name: tdm
    protocol: builtin
    rtp: {address: 127.0.0.1, ports: 20000-29999}
    listen: 127.0.0.1:2142       # span n is at port + n
    address: 127.0.0.1:3142
    spans:
      - span: 0
        timeslots: 1-15,17-31    # as the TDM-over-IP box sends them
trunkGroups:
  - name: exchange
    pointCode: 0-25-0
    profile: etsi-v2
    circuits:
      - cics: 1-15,17-31         # span 0
      - cics: 33-63              # span 1
sip:
  listen: ["udp:127.0.0.1:5060", "tcp:127.0.0.1:5060"]
  peers:
    - {name: core, address: "udp:127.0.0.1:5080", trusted: true}
    - {name: standby, address: "tcp:127.0.0.1:5082", trusted: true}
routes:
  - {from: exchange, to: [core, standby]}
  - {from: core, to: exchange}
  - {from: standby, to: exchange}
