# A service switching point: +49800 and +49900 are decided by an SCP, and +49801 by a local table.
# Every address is on loopback: put in your own. docs/configuration.md lists all keys.
node:
  name: gw1
  pointCode: 100
  countryCode: 49
signalling:
  - name: stp                    # reaches the exchange and the SCP
    transport: tcp
    connect: 127.0.0.1:2905
trunkGroups:
  - name: exchange
    pointCode: 200
    profile: etsi-v2
    circuits:
      - cics: 1-15,17-31
sip:
  peers:
    - {name: core, address: "udp:127.0.0.1:5080", trusted: true}
routes:
  - {from: exchange, to: core}
  - {from: core, to: exchange}
in:
  scps:
    - {name: scp1, pointCode: 300, ssn: 241}
  triggers:
    - {prefix: "+49800", serviceKey: 10, scp: scp1}
    - prefix: "+49900"
      serviceKey: 20
      scp: scp1
      from: core
      guard: 5s
      default: {release: 63}     # when the SCP is silent, aborts or cannot be reached
      interactions: {diversion: not-allowed, conferenceAtOrigin: reject}
    - {prefix: "+49801", table: freephone}
  tables:
    freephone:
      - {number: "+498011234", to: ["+4930111", "+4930222"], noAnswer: 20s}
      - {prefix: "+498012", to: "+4940"}     # the rest of the dialled number is kept
