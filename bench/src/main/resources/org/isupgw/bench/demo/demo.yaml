# The demo's configuration. Change it and reload it from the console; it goes when the demo ends.
node: {name: <node>, pointCode: 100, networkIndicator: national, countryCode: 49}
dataDir: <dataDir>
signalling:
  - {name: sg-berlin, transport: tcp, connect: "127.0.0.1:<exchange>", routingContext: 1, destinations: 200}
  - {name: sg-munich, transport: tcp, connect: "127.0.0.1:<munich>", routingContext: 1, destinations: 201}
  - {name: sg-budapest, transport: tcp, connect: "127.0.0.1:<budapest>", routingContext: 1, destinations: 202}
  - {name: sg-scp, transport: tcp, connect: "127.0.0.1:<scp>", routingContext: 1, destinations: 300}
mediaGateways:
  - name: builtin
    protocol: builtin
    rtp: {address: 127.0.0.1, ports: <firstRtp>-<lastRtp>, timeout: off}
    spans:
      - span: 0
        listen: 127.0.0.1:0
        address: 127.0.0.1:<span>
        timeslots: 1-15,17-31
        framesPerPacket: 40
  - name: mg1
    protocol: mgcp
    address: 127.0.0.1:<mg1>
    listen: 127.0.0.1:<callAgent>
trunkGroups:
  - name: berlin
    pointCode: 200
    profile: etsi-v2
    hunting: ascending
    circuits:
      - {cics: "1-15,17-31", mediaGateway: builtin}
  - name: munich
    pointCode: 201
    profile: de-t-isup
    hunting: ascending
    circuits:
      - {cics: "33-47,49-63,65-79,81-95", mediaGateway: mg1, endpoint: "ds/e1-{span}/{timeslot}@mg1"}
  - name: budapest
    pointCode: 202
    profile: hu-n3
    hunting: ascending
    circuits:
      - {cics: "97-111,113-127", mediaGateway: mg1, endpoint: "ds/e1-{span}/{timeslot}@mg1"}
sip:
  listen: ["udp:127.0.0.1:<sip>"]
  peers:
    - {name: phone, address: "udp:127.0.0.1:<phone>", from: 127.0.0.1, trusted: true}
    - {name: core, address: "udp:127.0.0.1:<core>", trusted: true, probe: 30s}
    - {name: backup, address: "udp:127.0.0.1:<backup>", probe: 30s}
    - {name: standby, address: "udp:127.0.0.1:<standby>", probe: 10s}
routes:
  - {from: berlin, prefix: "+4940", to: phone}
  - {from: berlin, prefix: "+4969", to: [core, backup, standby]}
  - {from: berlin, prefix: "+4989", to: munich}
  - {from: munich, prefix: "+4940", to: phone}
  - {from: munich, prefix: "+4969", to: [core, backup]}
  - {from: budapest, to: core}
  - {from: phone, to: berlin}
  - {from: core, prefix: "+4930", to: [berlin, munich]}
  - {from: core, prefix: "+4989", to: munich}
  - {from: core, prefix: "+36", to: budapest}
  - {from: core, prefix: "+49900", bar: 21}
in:
  scps:
    - {name: scp1, pointCode: 300, ssn: 241}
  triggers:
    - {prefix: "+49800", serviceKey: 10, scp: scp1, from: [berlin, munich]}
console:
  listen: 127.0.0.1:<console>
records:
  keep: 1d
