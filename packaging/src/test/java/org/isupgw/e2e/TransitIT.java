package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Dialect;
import org.isupgw.isup.IsupCodec;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.Inbox;
import org.isupgw.lab.exchange.ExchangeCall;
import org.isupgw.lab.exchange.Messages;
import org.isupgw.lab.media.TestSpan;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A call from one trunk group to another, with sound, through the built-in media gateway. */
class TransitIT {
  private static final double LEVEL = -10;

  /** With "transit interpretation" and "release call". */
  private static final IsupMessage UNKNOWN =
      new IsupCodec(Dialect.ITU).decodeBody(HexFormat.of().parseHex("7e0138018200")).orElseThrow();

  private static final String CONFIGURATION =
      """
      node: {pointCode: 100, countryCode: 49}
      signalling: {name: sg1, transport: tcp, connect: "127.0.0.1:%d", routingContext: 1}
      mediaGateways:
        name: mg1
        rtp: {ports: %d-%d}
        spans: {span: 0, listen: "127.0.0.1:0", address: "127.0.0.1:%d", timeslots: 1-2, framesPerPacket: 40}
      trunkGroups:
        - {name: west, pointCode: 200, circuits: {cics: 1}}
        - {name: east, pointCode: 200, circuits: {cics: 2}}
      sip: {listen: "udp:127.0.0.1:0"}
      routes: {from: west, to: east}
      console: {listen: "127.0.0.1:%d"}
      """;

  @Test
  void eachTimeslotHearsTheOther(@TempDir Path folder) throws Exception {
    try (TestSpan span = new TestSpan(List.of(1, 2), 40);
        Site site = new Site(folder)) {
      int rtp = FreePorts.range(20);
      int far = span.address().getPort();
      site.configure(
          CONFIGURATION.formatted(site.relay.port(), rtp, rtp + 19, far, site.api.port()));
      site.withExchange().start();

      ExchangeCall west = site.exchange.calls(1, Messages.iam("40555100", "30123456"));
      ExchangeCall east = site.exchange.expectsCall().sends(Messages.acm());
      west.expects(MessageType.ACM);
      span.play(1, 1020, LEVEL);
      // Q.767 D.2.1.1.2 c: the forward direction is open before the answer.
      assertThat(span.heard(2).awaitTone(1020, LEVEL, Inbox.PATIENCE).is(1020, LEVEL)).isTrue();
      east.sends(UNKNOWN).sends(Messages.anm());
      assertThat(west.expects(MessageType.UNKNOWN)).isEqualTo(UNKNOWN);
      west.expects(MessageType.ANM);
      span.play(2, 440, LEVEL);
      assertThat(span.heard(2).awaitTone(1020, LEVEL, Inbox.PATIENCE).is(1020, LEVEL)).isTrue();
      assertThat(span.heard(1).awaitTone(440, LEVEL, Inbox.PATIENCE).is(440, LEVEL)).isTrue();

      west.releases(CauseValue.NORMAL_CLEARING);
      east.expectsRelease(CauseValue.NORMAL_CLEARING);
      site.awaitQuiet();
      assertThat(site.api.record("direction", "isup-to-isup").at("/details/cicOut").asText())
          .isEqualTo("2");
    }
  }
}
