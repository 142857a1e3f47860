# One E1 to an exchange, and an IMS core behind two SBCs. Every address is on loopback: put in your own.
node: {name: gw1, pointCode: 100, countryCode: 49}
signalling:
  - {name: stp, transport: tcp, connect: "127.0.0.1:2905", routingContext: 1}
mediaGateways:
  - name: mg1
    protocol: mgcp
    address: 127.0.0.1:2427
    listen: 127.0.0.1:2727
    codecs: [PCMA, PCMU, telephone-event]
trunkGroups:
  - name: exchange
    pointCode: 200
    profile: etsi-v2
    circuits:
      - {cics: "1-15,17-31", endpoint: "ds/e1-{span}/{timeslot}@mg1"}
sip:
  listen: udp:127.0.0.1:5060
  operatorId: tdm.example.net
  peers:
    - &sbc
      name: sbc1
      address: udp:127.0.0.1:5080
      profile: ims
      trusted: true
      probe: 30s
      codecs: [PCMA]
      domain: {from: tdm.example.net, to: ims.example.net, requestUri: ims.example.net}
      tgrp: true
      addHeaders: {X-Interconnect: "{node} {trunkGroup}"}
      recordHeaders: [Session-ID]
    - {<<: *sbc, name: sbc2, address: "udp:127.0.0.1:5082"}
routes:
  - {from: exchange, to: [sbc1, sbc2]}
  - {from: sbc1, to: exchange}
  - {from: sbc2, to: exchange}
