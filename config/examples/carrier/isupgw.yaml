# A regional carrier with three interconnects of 8 E1 and two SBCs. docs/carrier.md explains it.
# Every address is on loopback, and the numbers, codes and prices are made up: put in your own.
node:
  name: hamburg1
  pointCode: 2-4-01-1
  networkIndicator: national
  countryCode: 49
  timeZone: Europe/Berlin
networks:
  - {name: abroad, pointCode: 4100, networkIndicator: international}

signalling:
  - {name: east1, network: default, destinations: 2-4-02-1, transport: tcp, connect: "127.0.0.1:2905", routingContext: 1}
  - {name: east2, network: default, destinations: 2-4-02-1, transport: tcp, connect: "127.0.0.1:2906", routingContext: 1}
  - {name: west1, network: default, destinations: 2-4-03-1, transport: tcp, connect: "127.0.0.1:2907", routingContext: 1}
  - {name: paris1, network: abroad, transport: tcp, connect: "127.0.0.1:2908", routingContext: 1}

# Each interconnect has four E1 on each media gateway, so that it outlives either.
mediaGateways:
  - {name: mg1, protocol: mgcp, address: "127.0.0.1:2427", listen: "127.0.0.1:2727"}
  - {name: mg2, protocol: mgcp, address: "127.0.0.1:2428", listen: "127.0.0.1:2728"}

trunkGroups:
  - name: east
    description: The incumbent, which also takes the emergency calls. CICs follow the timeslots.
    pointCode: 2-4-02-1
    profile: de-t-isup
    circuits:
      - {cics: "1-31,33-63,65-95,97-127", span: 1, mediaGateway: mg1, endpoint: &mg1 "ds/e1-{span}/{timeslot}@mg1"}
      - {cics: "129-159,161-191,193-223,225-255", span: 1, mediaGateway: mg2, endpoint: &mg2 "ds/e1-{span}/{timeslot}@mg2"}
  - name: west
    description: A transit carrier. CICs run on across timeslots 0 and 16.
    pointCode: 2-4-03-1
    profile: etsi-v2
    circuits:
      - {cics: 1-120, span: 5, timeslots: "1-15,17-31", mediaGateway: mg1, endpoint: *mg1}
      - {cics: 121-240, span: 5, timeslots: "1-15,17-31", mediaGateway: mg2, endpoint: *mg2}
  - name: paris
    description: An international switching centre. CICs run on across timeslot 0.
    network: abroad
    pointCode: 4200
    profile: q767
    circuits:
      - {cics: 1-124, span: 9, timeslots: 1-31, mediaGateway: mg1, endpoint: *mg1}
      - {cics: 125-248, span: 9, timeslots: 1-31, mediaGateway: mg2, endpoint: *mg2}

sip:
  listen: "udp:127.0.0.1:5060"
  peers:
    - name: sbc1
      address: "udp:127.0.0.1:5080"
      trusted: true
      probe: 10s
      callingNumbers: &ours {allow: ["+4940555", "+49431555", "+49451555"], default: "+49405550"}
    - name: sbc2
      address: "udp:127.0.0.1:5082"
      trusted: true
      probe: 10s
      callingNumbers: *ours

screening:
  - {name: blocked, file: blocked.csv}

routes:
  - name: subscribers
    from: [east, west, paris]
    prefix: ["+4940555", "+49431555", "+49451555"]
    to: [{name: sbc1, weight: 1}, {name: sbc2, weight: 1}]
    destination: Own network
  - {name: national, from: &sbcs [sbc1, sbc2], prefix: "+49", to: [east, west], destination: Germany}
  - {name: short-numbers, from: *sbcs, prefix: "11", to: [east, west], destination: Services}
  - name: mobile-peak
    from: *sbcs
    prefix: &mobile ["+4915", "+4916", "+4917"]
    days: mon-fri
    holiday: false
    time: "08:00-18:00"
    to: [west, east]
    destination: Germany mobile
  - {name: mobile, from: *sbcs, prefix: *mobile, to: [east, west], destination: Germany mobile}

routeFiles:
  - {file: emergency.csv, from: *sbcs, to: [east, west], destination: Emergency}
  - {file: number-blocks.csv, from: *sbcs, name: number-block, destination: Germany fixed}
  - {file: abroad.csv, from: *sbcs, to: [paris, west, east], order: cheapest, name: international}
priceFiles: [prices.csv]
holidays: [01-01, easter-2, easter+1, 05-01, easter+39, easter+50, 10-03, 10-31, 12-25, 12-26]

console:
  listen: "127.0.0.1:8080"
