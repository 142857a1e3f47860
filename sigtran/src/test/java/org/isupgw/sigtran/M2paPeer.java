package org.isupgw.sigtran;

import static org.isupgw.sigtran.Fixtures.NATIONAL;
import static org.isupgw.sigtran.Fixtures.US;
import static org.isupgw.sigtran.Fixtures.hex;
import static org.isupgw.sigtran.Fixtures.octets;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.isupgw.sigtran.M2paMessage.Status;

/** The far end of one M2PA link, scripted by a test. It keeps the sequence numbers. */
final class M2paPeer {
  static final int NONE = 0xFFFFFF;

  final FakeWire wire;
  int fsn = NONE;
  int network = NATIONAL;

  /** It acknowledges only what the test has looked at. */
  int bsn = NONE;

  private final FakeNode node;
  private final Spc own;

  M2paPeer(FakeNode node, int link) {
    this.node = node;
    wire = node.connect(link);
    own = wire.settings().adjacent().orElseThrow();
  }

  M2paPeer reports(Status status) {
    wire.says("01000b02 00000014 %08x %08x %08x".formatted(bsn, fsn, status.code));
    return this;
  }

  M2paPeer sends(int service, int sls, String hex) {
    fsn = (fsn + 1) & NONE;
    wire.session.receive(
        new M2paMessage.Data(bsn, fsn, new Msu(own, US, service, network, sls, octets(hex)))
            .encode());
    return this;
  }

  M2paPeer manages(int slc, String hex) {
    return sends(0, slc, hex);
  }

  M2paPeer aligned() {
    reports(Status.ALIGNMENT).reports(Status.PROVING_EMERGENCY);
    node.advance(M2paLink.T4_EMERGENCY);
    wire.take();
    return reports(Status.READY);
  }

  M2paPeer tested() {
    String sltm = heard().get(0);
    int slc = wire.settings().slc();
    return sends(1, slc, "21" + sltm.substring(sltm.indexOf(':') + 3)).sends(1, slc, "1110aa");
  }

  M2paPeer inService() {
    aligned().tested().manages(0, "17").heard();
    node.user.events();
    return this;
  }

  /** The MSUs since the last look, as "service/SLS:octets". They are acknowledged. */
  List<String> heard() {
    List<String> heard = new ArrayList<>();
    for (byte[] octets : wire.take()) {
      if (M2paMessage.decode(octets) instanceof M2paMessage.Data data) {
        bsn = data.fsn();
        heard.add(
            data.msu().serviceIndicator()
                + "/"
                + data.msu().sls()
                + ":"
                + HexFormat.of().formatHex(data.msu().data()));
      }
    }
    if (!heard.isEmpty()) {
      wire.says("01000b01 00000010 %08x %08x".formatted(bsn, fsn));
    }
    return heard;
  }

  /** The link status messages since the last look, repeats left out. */
  List<Status> statuses() {
    return wire.take().stream()
        .map(M2paMessage::decode)
        .filter(M2paMessage.Report.class::isInstance)
        .map(report -> ((M2paMessage.Report) report).status())
        .distinct()
        .toList();
  }
}
