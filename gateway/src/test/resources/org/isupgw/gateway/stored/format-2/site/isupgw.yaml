node: {name: gw1, pointCode: 100, countryCode: 49}
dataDir: data-dir
signalling: {name: sg1, transport: tcp, connect: "127.0.0.1:${LINK_PORT}"}
mediaGateways:
  - {name: mg1, protocol: mgcp, address: "127.0.0.1:${MG_PORT}", listen: "127.0.0.1:${AGENT_PORT}"}
trunkGroups:
  - name: exchange
    pointCode: 200
    circuits: {cics: 1-10, endpoint: "ds/e1-{span}/{timeslot}@mg1"}
  - name: onward
    pointCode: 200
    circuits: {cics: 11-12, endpoint: "ds/e1-{span}/{timeslot}@mg1"}
sip:
  listen: "udp:127.0.0.1:${SIP_PORT}"
  peers:
    - {name: core, address: "udp:127.0.0.1:${PEER_PORT}", trusted: true}
    - {name: carrier, address: "udp:127.0.0.1:${CARRIER_PORT}", trusted: true, mode: sip-i}
routes:
  - {from: exchange, to: core}
  - {from: exchange, prefix: "+4969", to: carrier}
  - {from: exchange, prefix: "+4989", to: onward}
  - {from: core, prefix: "+49", to: exchange}
in:
  triggers: {prefix: "+49800", table: freephone}
  tables:
    freephone:
      - {number: "+498001234", to: ["+4940555111", "+4940555222"]}
records:
  files: {folder: billing, period: 24h}
console: {listen: "127.0.0.1:${HTTP_PORT}"}
