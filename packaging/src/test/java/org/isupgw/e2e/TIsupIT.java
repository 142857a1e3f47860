package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;

import java.nio.file.Path;
import java.util.List;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Octets;
import org.isupgw.isup.RawParameter;
import org.isupgw.lab.exchange.ExchangeCall;
import org.isupgw.lab.phone.PhoneCall;
import org.isupgw.lab.phone.TestPhone;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Media;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Clauses of 163 TR 75.98 on the running program, between an exchange and plain SIP. */
class TIsupIT {
  private static final IsupMessage CALL = iam("+4930123456", "+4940555100");
  private static final Media AUDIO = Media.audio("127.0.0.1", 4000, List.of(Codec.PCMA));

  @Test
  void theExchangeSeesWhatTheTextAsksFor(@TempDir Path folder) throws Exception {
    try (Site site = new Site(folder)) {
      site.edit(
          "profile: etsi-v2",
          "announcements: [{causes: 17, play: busy-tone}]\n    profile: de-t-isup");
      site.withExchange().withPhone(TestPhone.Transport.UDP).start();

      // §2.2.4 and 2.8
      ExchangeCall ringing = site.exchange.calls(1, CALL);
      PhoneCall callee = site.phone.expectsCall().replies(180);
      assertThat(ringing.expects(MessageType.ACM).parameters())
          .contains(raw(0x11, "1601"), raw(0x29, "01"));
      callee.refuses(486);
      assertThat(ringing.expects(MessageType.CPG).parameters()).contains(raw(0x29, "01"));
      ringing.releases(CauseValue.NORMAL_CLEARING);

      // 3.112
      ExchangeCall barred = site.exchange.calls(2, CALL.with(raw(0xfc, "8480")));
      PhoneCall diverting = site.phone.expectsCall();
      diverting.sends(
          diverting.response(diverting.invite(), 302).with("Contact", "<tel:+4940777>"));
      barred.expectsRelease(CauseValue.NORMAL_UNSPECIFIED);

      // 6.10.2
      site.exchange
          .calls(3, CALL.with(raw(0x3d, "01")))
          .expectsRelease(CauseValue.EXCHANGE_ROUTING_ERROR);
      site.gateway.runsUntil(
          "it reports the loop",
          () -> site.gateway.output().contains("to 4930123456 from 4940555100"));

      // 3.101 and 5.2.2
      PhoneCall caller = site.phone.invites("+4930123456", AUDIO);
      ExchangeCall outgoing = site.exchange.expectsCall();
      assertThat(outgoing.iam().parameters()).contains(raw(0xff, "00000000"));
      outgoing.sends(acm()).sends(anm());
      caller.expectsFinal(200);
      outgoing.sends(
          IsupMessage.of(MessageType.FAR).with(raw(0x18, "00")).with(raw(0xff, "0401010000")));
      assertThat(outgoing.expects(MessageType.FRJ).parameters()).contains(raw(0xff, "04"));
      caller.acks().hangsUp();
      outgoing.expectsRelease(CauseValue.NORMAL_CLEARING);
      site.awaitQuiet();
    }
  }

  private static RawParameter raw(int code, String content) {
    return new RawParameter(code, Octets.parse(content));
  }
}
