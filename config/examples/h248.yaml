# One E1 to an exchange, with the audio on an outside media gateway that is driven over H.248.
# Every address is on loopback: put in your own. docs/configuration.md lists all keys.
node:
  pointCode: 100
  networkIndicator: national
  countryCode: 49
dataDir: data
signalling:
  - name: stp
    transport: sctp
    connect: 127.0.0.1:2905
    routingContext: 1
mediaGateways:
  - name: mg1
    protocol: h248
    transport: udp               # or tcp, sctp: then the gateway connects to `listen`
    address: 127.0.0.1:2945
    listen: 127.0.0.1:2944
    codecs: [PCMA, PCMU, CLEARMODE, telephone-event]
trunkGroups:
  - name: exchange
    pointCode: 200
    profile: etsi-v2
    timers: {t7: 25s}
    circuits:
      - cics: 1-15,17-31         # timeslot 16 carries the signalling link
        endpoint: "tdm/{span}/{timeslot}"
sip:
  listen: udp:127.0.0.1:5060
  peers:
    - name: core
      address: udp:127.0.0.1:5080
      trusted: true
routes:
  - {from: exchange, to: core}
  - {from: core, prefix: +49, to: exchange}
console:
  listen: 127.0.0.1:8080
