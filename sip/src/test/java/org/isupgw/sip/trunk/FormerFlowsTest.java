package org.isupgw.sip.trunk;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import org.isupgw.config.PeerLink;
import org.isupgw.config.SipConfig;
import org.isupgw.config.SipConfig.Transport;
import org.isupgw.runtime.FakeClock;
import org.isupgw.sip.wire.Flow;
import org.junit.jupiter.api.Test;

/** Every connection fails here, so that all the ways that are tried show. */
class FormerFlowsTest {
  private static final InetAddress HOST = InetAddress.getLoopbackAddress();
  private static final Flow ACCEPTED = new Flow(Flow.Transport.TLS, at(5061), at(40001));

  private final List<Flow> tried = new ArrayList<>();
  private final List<String> failures = new ArrayList<>();
  private final FormerFlows wire =
      new FormerFlows(
          (flow, message, failed) -> {
            tried.add(flow);
            failed.accept("refused");
          });

  @Test
  void theFlowOfNoSavedCallIsTriedOnce() {
    assertThat(send(ACCEPTED)).containsExactly(ACCEPTED);
  }

  @Test
  void aPeerWhoseNameIsNotResolvedIsAskedToProveThatName() {
    wire.add(ACCEPTED, peerAt());
    assertThat(send(ACCEPTED)).containsExactly(ACCEPTED, ACCEPTED.withNames(Set.of("sbc.example")));
  }

  @Test
  void theConfiguredPortFollowsAnotherOne() {
    wire.add(ACCEPTED, peerAt(5081));
    assertThat(send(ACCEPTED)).map(Flow::reconnectPort).containsExactly(40001, 5081);
  }

  @Test
  void oneServerOfAPeerDoesNotStandInForAnother() {
    Flow second = ACCEPTED.toPort(5083).withNames(Set.of("sbc.example"));
    wire.add(second, peerAt(5081, 5083));
    assertThat(send(second)).containsExactly(second);
  }

  private List<Flow> send(Flow flow) {
    wire.send(flow, new byte[1], failures::add);
    assertThat(failures).containsExactly("refused");
    return tried;
  }

  private static SipPeer peerAt(Integer... ports) {
    Targets targets = new Targets(new FakeClock(), new Random(1));
    OwnAddresses own = new OwnAddresses(List.of());
    SipConfig.Peer plain = SipPeer.former("sbc", false, targets, own).config();
    var byName =
        new PeerLink.Destination(Transport.TLS, "sbc.example", Optional.empty(), Optional.empty());
    PeerLink link =
        new PeerLink(
            Optional.of(byName),
            Optional.empty(),
            List.of(),
            Optional.of("sbc.example"),
            Optional.empty(),
            Optional.empty());
    targets.replace(
        List.of(ports).stream().map(port -> new Target("sbc.example", at(port), 0, 0)).toList());
    return new SipPeer(
        new SipConfig.Peer(
            "sbc",
            link,
            plain.limits(),
            plain.mode(),
            plain.trusted(),
            plain.diversion(),
            plain.prack(),
            plain.sessionTimer(),
            plain.auth(),
            plain.overlap(),
            plain.adviceOfCharge(),
            plain.profile(),
            plain.preconditions(),
            plain.operatorId(),
            plain.interconnect(),
            plain.dtmf(),
            plain.failover()),
        targets,
        own);
  }

  private static InetSocketAddress at(int port) {
    return new InetSocketAddress(HOST, port);
  }
}
