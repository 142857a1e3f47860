# ETSI ISUP version 2, with the changes that one carrier asks for.
# Every address is on loopback: put in your own. docs/profiles.md describes the profiles.
node:
  pointCode: 100
  countryCode: 49
signalling:
  - {name: stp, transport: tcp, connect: "127.0.0.1:2905"}
profiles:
  - name: carrier-a
    base: etsi-v2
    timers: {t9: 90s}
    messages: {INR: on, INF: on}
    parameters: {hopCounter: on, userToUser: off}
    iam: {interworking: on, isupAllTheWay: off, medium: speech}
trunkGroups:
  - name: exchange
    pointCode: 200
    profile: carrier-a
    circuits:
      - cics: 1-15,17-31
sip:
  peers:
    - {name: core, address: "udp:127.0.0.1:5080", trusted: true}
routes:
  - {from: exchange, to: core}
  - {from: core, to: exchange}
