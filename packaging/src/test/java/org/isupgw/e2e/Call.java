package org.isupgw.e2e;

import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;

import java.util.List;
import org.isupgw.lab.exchange.ExchangeCall;
import org.isupgw.lab.phone.PhoneCall;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Media;

/**
 * Both ends of an answered call.
 *
 * @param gatewayAudio where the phone is told to send its RTP
 */
record Call(ExchangeCall isup, PhoneCall sip, Media gatewayAudio) {
  static final String SUBSCRIBER = "30123456";

  /** For calls in which no audio is sent; 9 is the discard port. */
  static final Media AUDIO = audioAt(9);

  static Media audioAt(int port) {
    return Media.audio("127.0.0.1", port, List.of(Codec.PCMA));
  }

  static Call fromExchange(Site site, int cic, String called, Media answer) {
    ExchangeCall isup = site.exchange.calls(cic, iam(called, SUBSCRIBER));
    PhoneCall sip = site.phone.expectsCall().replies(180);
    isup.expects(ACM);
    sip.answers(answer);
    isup.expects(ANM);
    return new Call(isup, sip, sip.invite().audio());
  }

  static Call fromPhone(Site site, String called, Media offer) {
    PhoneCall sip = site.phone.invites(called, offer);
    ExchangeCall isup = site.exchange.expectsCall().sends(acm());
    sip.expects(180);
    isup.sends(anm());
    Media answer = sip.expects(200).audio();
    return new Call(isup, sip.acks(), answer);
  }

  /** A whole call each way, after which nothing is left behind. */
  static void bothWays(Site site) {
    fromExchange(site, 1, "40555100", AUDIO).exchangeHangsUp();
    fromPhone(site, "+49" + SUBSCRIBER, AUDIO).phoneHangsUp();
    site.awaitQuiet();
  }

  /** After a crash the gateway repeats a recent answer, which it may never have sent. */
  Call readyForACrash() {
    isup.discardsAcmAndAnswer();
    return this;
  }

  String id() {
    return sip.invite().callId();
  }

  Call exchangeHangsUp() {
    isup.releases(NORMAL_CLEARING);
    sip.expectsBye();
    return this;
  }

  Call phoneHangsUp() {
    sip.hangsUp();
    isup.expectsRelease(NORMAL_CLEARING);
    return this;
  }
}
