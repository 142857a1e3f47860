package org.isupgw.bench;

import static org.isupgw.lab.FreePorts.loopback;

import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.load.Site;
import org.isupgw.sigtran.LinkSettings;
import org.isupgw.sigtran.Spc;

/** The benchmark's network on free ports: the gateway's configuration, and the generator's side. */
final class Layout {
  static final int CIRCUITS_PER_EXCHANGE = 4000;
  private static final int GATEWAY = 100;
  private static final int FIRST_EXCHANGE = 200;

  /** Each run has its own series of records, and its own lease, in a database that others use. */
  private final String node = "bench-" + UUID.randomUUID().toString().substring(0, 8);

  private final int circuits;
  private final int routes;
  private final int sip = FreePorts.next();
  private final int gatewaySip = FreePorts.next();
  private final int mgcp = FreePorts.next();
  private final int gatewayMgcp = FreePorts.next();
  private final List<Integer> links;

  Layout(int circuits, int routes) {
    this.circuits = circuits;
    this.routes = routes;
    int exchanges = (circuits + CIRCUITS_PER_EXCHANGE - 1) / CIRCUITS_PER_EXCHANGE;
    links = IntStream.range(0, exchanges).mapToObj(exchange -> FreePorts.next()).toList();
  }

  int circuits() {
    return circuits;
  }

  String node() {
    return node;
  }

  Site site() {
    List<Site.Exchange> exchanges = new ArrayList<>();
    for (int i = 0; i < links.size(); i++) {
      exchanges.add(exchange(i, links.get(i), LinkSettings.Protocol.M3UA, circuitsOf(i)));
    }
    return new Site(loopback(sip), loopback(gatewaySip), exchanges, List.of(loopback(mgcp)));
  }

  /** The generator's side for another gateway, which has the same point code as ours. */
  static Site around(int gatewaySip, int sip, int m2pa, int mgcp, int circuits) {
    Site.Exchange exchange = exchange(0, m2pa, LinkSettings.Protocol.M2PA, circuits);
    return new Site(
        loopback(sip), loopback(gatewaySip), List.of(exchange), List.of(loopback(mgcp)));
  }

  private static Site.Exchange exchange(
      int index, int port, LinkSettings.Protocol protocol, int circuits) {
    LinkSettings link =
        LinkSettings.listen("gateway", loopback(port))
            .protocol(protocol)
            .transport(LinkSettings.Transport.TCP)
            .build();
    return new Site.Exchange(
        new Spc(FIRST_EXCHANGE + index),
        List.of(new Spc(GATEWAY)),
        List.of(link),
        IntStream.rangeClosed(1, circuits).boxed().toList());
  }

  /** What the members of a pair have in common. Besides the name, only what has no default. */
  String configuration() {
    List<String> lines = new ArrayList<>();
    lines.add("node: {name: " + node + ", pointCode: " + GATEWAY + ", countryCode: 49}");
    lines.add(
        "mediaGateways: {name: mg, protocol: mgcp, address: "
            + at(mgcp)
            + ", listen: "
            + at(gatewayMgcp)
            + "}");
    lines.add("sip:");
    lines.add("  listen: udp:" + at(gatewaySip));
    lines.add("  peers: {name: core, address: udp:" + at(sip) + ", trusted: true}");
    lines.add("signalling:");
    for (int i = 0; i < links.size(); i++) {
      lines.add(
          "  - {name: link"
              + i
              + ", transport: tcp, connect: "
              + at(links.get(i))
              + ", destinations: "
              + (FIRST_EXCHANGE + i)
              + "}");
    }
    lines.add("trunkGroups:");
    for (int i = 0; i < links.size(); i++) {
      lines.add("  - name: x" + i);
      lines.add("    pointCode: " + (FIRST_EXCHANGE + i));
      lines.add(
          "    circuits: {cics: 1-"
              + circuitsOf(i)
              + ", endpoint: \"ds/x"
              + i
              + "-{span}/{timeslot}@mg\"}");
    }
    lines.add("routes:");
    lines.addAll(routes());
    return String.join("\n", lines) + "\n";
  }

  private List<String> routes() {
    List<String> lines = new ArrayList<>();
    List<String> targets = new ArrayList<>();
    for (int i = 0; i < links.size(); i++) {
      lines.add("  - {from: x" + i + ", to: core}");
      targets.add("{name: x" + i + ", weight: 1}");
    }
    lines.add("  - {from: core, to: " + targets + "}");
    // These share the first digits with the numbers that are called, but match none.
    for (int i = 0; i < routes; i++) {
      String ends = i % 2 == 0 ? "from: core, to: x0" : "from: x0, to: core";
      lines.add("  - {" + ends + ", prefix: +4930" + (900_000 + i) + "}");
    }
    return lines;
  }

  private int circuitsOf(int exchange) {
    return (circuits + exchange) / links.size();
  }

  private static String at(int port) {
    return "127.0.0.1:" + port;
  }
}
