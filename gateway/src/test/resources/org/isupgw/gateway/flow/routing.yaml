node: {pointCode: 100, networkIndicator: national, countryCode: 49}
signalling: {name: sg1, transport: tcp, connect: "127.0.0.1:2905"}
mediaGateways: {name: mg1}
portability: src/test/resources/org/isupgw/gateway/flow/routing-ported.csv
trunkGroups:
  - name: exchange
    pointCode: 200
    profile: etsi-v2
    circuits: {cics: 1-2}
    causes: {toSip: {17: 600, 18: 486}, toIsup: {480: 19, 404: 3}}
    rewrite:
      in: {called: {prefix: "1033", with: "+49"}}
      out: {called: {prefix: "+4969", with: "", nature: subscriber}}
  - {name: transit, pointCode: 200, profile: etsi-v2, circuits: {cics: 5}}
  - {name: local, pointCode: 200, profile: de-t-isup, circuits: {cics: 9}, portabilityLookup: true}
sip:
  listen: ["udp:127.0.0.1:5060", "tcp:127.0.0.1:5060"]
  peers:
    - {name: core, address: "udp:127.0.0.2:5080", trusted: true, portabilityLookup: true, redirections: 2}
    - name: backup
      address: "tcp:127.0.0.3:5080"
      redirections: 0
      causes: {file: ../config/examples/causes.csv, toSip: {3: 604}}
      rewrite:
        out: {called: {prefix: "+49", with: "0"}}
routes:
  - {from: exchange, prefix: "+49", to: core}
  - {from: exchange, prefix: "+36", to: backup}
  - {from: exchange, prefix: [110, 112], to: backup}
  - {from: exchange, prefix: "+4989", to: [core, backup], rerouteOn: 17}
  - {from: exchange, prefix: "+4970", to: [{name: core, weight: 3}, {name: backup, weight: 1}]}
  - {from: exchange, prefix: "+49", calling: "+4921", to: backup}
  - {from: exchange, prefix: "+49", bearer: 64k, bar: 57}
  - {from: exchange, prefix: "+49900", category: [payphone, operator], bar: 21}
  - {from: exchange, prefix: "+4951", to: [transit, core]}
  - from: exchange
    prefix: "+49800"
    to: core
    rewrite: {called: {set: "+4930555"}, calling: {prefix: "+4930", with: "+4931"}}
  - {from: core, prefix: "+49", to: exchange}
  - {from: core, prefix: "+49900", bar: 21}
  - {from: core, routingNumber: D1, to: local}
  - {from: backup, prefix: "+49", to: exchange, rewrite: {calling: {set: "+4940100"}}}
  - {from: local, to: core}
