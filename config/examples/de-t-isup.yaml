# An exchange that speaks Deutsche Telekom's T-ISUP.
# Every address is on loopback: put in your own. docs/profiles.md describes the profiles.
node:
  pointCode: 100
  countryCode: 49
signalling:
  - {name: stp, transport: tcp, connect: "127.0.0.1:2905"}
trunkGroups:
  - name: exchange
    pointCode: 200
    profile: de-t-isup
    circuits:
      - cics: 1-15,17-31
sip:
  peers:
    - {name: core, address: "udp:127.0.0.1:5080", trusted: true}
routes:
  - {from: exchange, to: core}
  - {from: core, to: exchange}
