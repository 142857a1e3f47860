node: {pointCode: 100, countryCode: 49}
signalling: {name: sg1, connect: "127.0.0.1:2905"}
portability: ported.csv
trunkGroups:
  - {name: east, pointCode: 200, circuits: {cics: 1-14}}
  - {name: west, pointCode: 200, circuits: {cics: 17-31}, causes: {file: causes.csv}}
sip:
  listen: udp:127.0.0.1:5060
  peers:
    - {name: core, address: "udp:127.0.0.2:5080", auth: {user: gw, password: hunter2}}
    - {name: spare, address: "udp:127.0.0.3:5080"}
routes:
  - {from: east, prefix: +49, to: [core, spare]}
  - {from: east, prefix: +36, to: spare}
  - {from: core, to: [east, west]}
