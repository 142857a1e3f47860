package org.isupgw.sigtran;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.sigtran.FakeNode.asp;
import static org.isupgw.sigtran.FakeNode.ipsp;
import static org.isupgw.sigtran.FakeNode.m2pa;
import static org.isupgw.sigtran.Fixtures.ABROAD;
import static org.isupgw.sigtran.Fixtures.HOME;
import static org.isupgw.sigtran.Fixtures.NATIONAL;
import static org.isupgw.sigtran.Fixtures.THEM;
import static org.isupgw.sigtran.Fixtures.TWO_NETWORKS;
import static org.isupgw.sigtran.Fixtures.US;
import static org.isupgw.sigtran.Fixtures.context;
import static org.isupgw.sigtran.Fixtures.hex;
import static org.isupgw.sigtran.Fixtures.octets;
import static org.isupgw.sigtran.Fixtures.rlc;
import static org.isupgw.sigtran.M3uaOctets.ASPAC;
import static org.isupgw.sigtran.M3uaOctets.ASPDN;
import static org.isupgw.sigtran.M3uaOctets.ASPIA;
import static org.isupgw.sigtran.M3uaOctets.ASPUP;
import static org.isupgw.sigtran.M3uaOctets.activate;
import static org.isupgw.sigtran.M3uaOctets.aspActive;
import static org.isupgw.sigtran.M3uaOctets.in;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.isupgw.sigtran.LinkSettings.Protocol;
import org.isupgw.sigtran.LinkSettings.TrafficMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** tshark reads every kind of message that a session can send, and we read the captures. */
class TsharkInterop {
  @TempDir Path folder;

  @Test
  void m3uaIsReadAsMeant() throws Exception {
    FakeNode node =
        new FakeNode(
            asp("a")
                .routingContext(1)
                .networkAppearance(9)
                .aspIdentifier(7)
                .trafficMode(TrafficMode.LOADSHARE)
                .auditOnActive(true),
            ipsp());
    FakeWire sg = activate(node, 0);
    node.transfer(new Msu(US, THEM, Msu.ISUP, NATIONAL, 3, octets("0300 2c 01 00")));
    node.advance(ofSeconds(30));
    sg.says("01000203 00000014 0012000c 00000064 00000065")
        .says("01000303 00000010 00090005 01000000");
    sg.says("01000901 00000008").says("01000402 00000010 00060008 00000002").session.leave();
    FakeWire asp = node.connect(1).says(ASPUP).says(aspActive(1));
    node.connect(1).says(ASPUP).says(aspActive(1));
    asp.says(ASPIA).says(ASPDN);

    assertThat(
            read(
                Protocol.M3UA,
                List.of(sg, asp),
                "m3ua.asp_identifier",
                "m3ua.traffic_mode_type",
                "m3ua.network_appearance",
                "m3ua.routing_context",
                "m3ua.affected_point_code_pc",
                "m3ua.protocol_data_opc",
                "m3ua.protocol_data_dpc",
                "m3ua.error_code",
                "m3ua.status_type",
                "m3ua.status_info"))
        .containsExactly(
            "ASPUP 7",
            "ASPAC 2 1",
            "DAUD 9 1 200,201",
            "CPG (CIC 3) 9 1 100 200",
            "BEAT",
            "DUNA 9 1 101",
            "DAVA 9 1 100",
            "BEAT_ACK",
            "ERR 3",
            "ERR 2 25",
            "ASPDN",
            "ASPUP_ACK",
            "NTFY 1 2",
            "ASPAC_ACK 1",
            "NTFY 1 3",
            "NTFY 2 2",
            "ASPIA_ACK",
            "ASPDN_ACK");
  }

  @Test
  void severalNetworksAndRoutingContextsAreReadAsMeant() throws Exception {
    List<RoutingContext> two = List.of(context(1, HOME), context(2, ABROAD));
    FakeNode node =
        new FakeNode(
            TWO_NETWORKS,
            asp("a")
                .routingContexts(two)
                .networkAppearances(Map.of(ABROAD, 8L))
                .auditOnActive(true),
            ipsp().routingContexts(two));
    FakeWire sg = activate(node, 0);
    node.transfer(rlc(ABROAD, THEM));
    sg.session.withdraw(() -> {});
    FakeWire asp = node.connect(1).says(ASPUP).says(in(ASPAC, 1, 2, 9));
    asp.session.withdraw(() -> {});

    assertThat(
            read(
                Protocol.M3UA,
                List.of(sg, asp),
                "m3ua.network_appearance",
                "m3ua.routing_context",
                "m3ua.protocol_data_ni",
                "m3ua.error_code"))
        .containsExactly(
            "ASPUP",
            "ASPAC 1,2",
            "DAUD 8 2",
            "DAUD 1",
            "RLC (CIC 1) 8 2 0",
            "ASPIA 1,2",
            "ASPUP_ACK",
            "NTFY 1,2",
            "ASPAC_ACK 1,2",
            "ERR 9 25",
            "ASPIA_ACK 1,2",
            "BEAT");
  }

  @Test
  void m2paAndMtp3AreReadAsMeant() throws Exception {
    Spc stp = new Spc(1);
    FakeNode node = new FakeNode(m2pa(stp, 2).heartbeat(Duration.ZERO), m2pa(stp, 5));
    M2paPeer peer = new M2paPeer(node, 0).inService();
    node.transfer(rlc(US, THEM, 19));
    peer.heard();
    peer.manages(0, "14c800").manages(0, "34c900");
    node.advance(Linkset.T10);
    M2paPeer other = new M2paPeer(node, 1).inService();
    other.wire.session.stop();
    peer.manages(5, "31000000").manages(5, "1100").manages(9, "12").manages(5, "5107");
    peer.manages(2, "16").manages(2, "26").sends(RecordingUser.TUP, 0, "0000");

    assertThat(
            read(
                Protocol.M2PA,
                List.of(peer.wire, other.wire),
                "mtp3.opc",
                "mtp3.dpc",
                "mtp3.sls",
                "mtp3mg.fsn",
                "mtp3mg.cbc",
                "mtp3mg.apc",
                "mtp3mg.user",
                "mtp3mg.cause"))
        .containsExactly(
            "Link Status (Out of Service)",
            "Link Status (Alignment)",
            "Link Status (Proving Emergency)",
            "Link Status (Ready)",
            "SLTM 100 1 2",
            "SLTA 100 1 2",
            "TRA 100 1 0",
            "RLC (CIC 19) 100 200 3",
            "User Data",
            "RST 100 1 0 200",
            "RSR 100 1 0 201",
            "CBD 100 1 5 1",
            "XCO 100 1 5 2",
            "XCA 100 1 5 2",
            "COA 100 1 5 2",
            "ECA 100 1 9",
            "CBA 100 1 5 7",
            "LID 100 1 2",
            "LUA 100 1 2",
            "UPU 100 1 0 100 0x04 0x01",
            "Link Status (Proving Normal)",
            "SLTM 100 1 5",
            "SLTA 100 1 5");
  }

  @Test
  void everyMsuOfTheM3uaCaptureIsDelivered() throws Exception {
    List<M3uaDecoder.Result> messages =
        captured("m3ua_isup.cap", "m3ua", "sctp.data_payload_proto_id == 3").stream()
            .map(M3uaDecoder::decode)
            .toList();

    assertThat(messages).allMatch(M3uaMessage.class::isInstance);
    assertThat(messages)
        .map(message -> ((M3uaMessage) message).msu())
        .filteredOn(msu -> msu != null && msu.serviceIndicator() == Msu.ISUP)
        .hasSize(470);
  }

  @Test
  void everyMessageOfYateAndLibss7IsEncodedToTheSameOctets() throws Exception {
    List<byte[]> messages = captured("yate-libss7.pcap", "m2pa", "sctp");

    assertThat(messages)
        .hasSizeGreaterThan(100)
        .allSatisfy(octets -> assertThat(encode(M2paMessage.decode(octets))).isEqualTo(octets));
  }

  private static byte[] encode(M2paMessage message) {
    if (message instanceof M2paMessage.Data data) {
      return data.encode();
    }
    return message instanceof M2paMessage.Ack ack
        ? ack.encode()
        : ((M2paMessage.Report) message).encode();
  }

  /** The SCTP payloads of a capture. */
  private List<byte[]> captured(String name, String protocol, String filter) throws Exception {
    Path capture = Path.of(System.getProperty("captures"), name);
    assertThat(capture).as("give -Dcaptures=DIR").exists();
    return Programs.run(
            folder,
            List.of(
                "tshark",
                "-r",
                capture.toString(),
                "--disable-protocol",
                protocol,
                "-Y",
                filter,
                "-T",
                "fields",
                "-e",
                "data.data"))
        .stream()
        .flatMap(line -> Stream.of(line.split(",")))
        .filter(hex -> !hex.isEmpty())
        .map(Fixtures::octets)
        .toList();
  }

  /** For each distinct message: its name, the fields that it has, and any complaint. */
  private List<String> read(Protocol protocol, List<FakeWire> wires, String... fields)
      throws Exception {
    Path dump = folder.resolve("dump.txt");
    Path capture = folder.resolve("sent.pcap");
    Files.write(
        dump,
        wires.stream()
            .flatMap(wire -> wire.everSent.stream())
            .map(octets -> "0000 " + HexFormat.ofDelimiter(" ").formatHex(octets))
            .toList());
    Programs.run(
        folder,
        List.of(
            "text2pcap",
            "-S",
            "2905,2905," + protocol.payloadProtocolId(),
            dump.toString(),
            capture.toString()));
    List<String> command =
        new ArrayList<>(
            List.of("tshark", "-r", capture.toString(), "-T", "fields", "-e", "_ws.col.Info"));
    Stream.concat(Stream.of(fields), Stream.of("_ws.malformed", "_ws.expert.message"))
        .forEach(field -> command.addAll(List.of("-e", field)));
    return Programs.run(folder, command).stream()
        .map(line -> line.strip().replaceAll("\\s+", " "))
        .distinct()
        .toList();
  }
}
