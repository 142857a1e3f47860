package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.rel;
import static org.isupgw.lab.exchange.Messages.rlc;

import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.lab.Inbox;
import org.isupgw.lab.exchange.ExchangeCall;
import org.isupgw.lab.phone.PhoneCall;
import org.isupgw.lab.phone.SipMessage;

/** The caller of an IN call, and the callees on the other side, so that one script serves both. */
interface InCaller {
  /** Where the caller is. */
  enum Side {
    ISUP,
    SIP
  }

  /** The endpoint that plays to the caller. */
  String endpoint();

  /** The national number is called, and is busy. */
  void calleeIsBusy(String number);

  /** The national number is called, rings and answers. */
  void calleeAnswers(String number);

  /** Passes over what tells of progress. */
  void isAnswered();

  /** The media of an answered call go to its next partner. */
  void isMoved();

  /** Releases, and sees that the callee is released. */
  void hangsUp();

  /** Passes over what tells of progress. */
  void isReleased(CauseValue cause);

  /** The same for an answered call and its callee. */
  void bothAreReleased(CauseValue cause);

  /** A subscriber of the exchange, whose callees are the phone's. */
  final class OnIsup implements InCaller {
    static final int CIC = 7;

    final ExchangeCall call;
    private final Site site;
    private PhoneCall callee;

    OnIsup(Site site, IsupMessage iam) {
      this.site = site;
      call = site.exchange.calls(CIC, iam);
    }

    @Override
    public String endpoint() {
      return "ds/e1-0/" + CIC + "@mg1";
    }

    @Override
    public void calleeIsBusy(String number) {
      called(number).refuses(486);
    }

    @Override
    public void calleeAnswers(String number) {
      callee = called(number).replies(180).answers(Call.AUDIO);
    }

    @Override
    public void isAnswered() {
      assertThat(afterProgress().type()).isEqualTo(ANM);
    }

    @Override
    public void isMoved() {
      call.expects(CPG);
    }

    @Override
    public void hangsUp() {
      call.sends(rel(NORMAL_CLEARING));
      assertThat(afterProgress().type()).isEqualTo(RLC);
      callee.expectsBye();
    }

    @Override
    public void isReleased(CauseValue cause) {
      IsupMessage release = afterProgress();
      assertThat(release.type()).isEqualTo(REL);
      call.sends(rlc());
      assertThat(release.get(CAUSE).orElseThrow().value()).isEqualTo(cause);
    }

    @Override
    public void bothAreReleased(CauseValue cause) {
      isReleased(cause);
      callee.expectsBye();
    }

    private PhoneCall called(String number) {
      PhoneCall next = site.phone.expectsCall();
      assertThat(next.invite().requestUri()).startsWith("sip:+49" + number + "@");
      return next;
    }

    private IsupMessage afterProgress() {
      IsupMessage message;
      do {
        message = call.next(Inbox.PATIENCE).orElseThrow();
      } while (message.type() == ACM || message.type() == CPG);
      return message;
    }
  }

  /** The phone, whose callees are the exchange's. */
  final class OnSip implements InCaller {
    private final Site site;
    private final PhoneCall call;
    private ExchangeCall callee;
    private boolean answered;

    OnSip(Site site, String number) {
      this.site = site;
      call = site.phone.invites(number, Call.AUDIO);
    }

    @Override
    public String endpoint() {
      return "ivr/1@mg1";
    }

    @Override
    public void calleeIsBusy(String number) {
      called(number).releases(USER_BUSY);
    }

    @Override
    public void calleeAnswers(String number) {
      callee = called(number).sends(acm()).sends(anm());
    }

    @Override
    public void isAnswered() {
      call.expectsFinal(200);
      call.acks();
      answered = true;
    }

    @Override
    public void isMoved() {
      SipMessage offer = call.expects("INVITE");
      call.sends(call.response(offer, 200).withSdp(Call.AUDIO)).expects("ACK");
    }

    @Override
    public void hangsUp() {
      call.hangsUp();
      callee.expectsRelease(NORMAL_CLEARING);
    }

    @Override
    public void isReleased(CauseValue cause) {
      SipMessage release = answered ? call.expectsBye() : call.expectsFinal();
      assertThat(release.header("Reason")).containsPattern("cause=" + cause.value() + "\\b");
    }

    @Override
    public void bothAreReleased(CauseValue cause) {
      isReleased(cause);
      callee.expectsRelease(cause);
    }

    private ExchangeCall called(String number) {
      ExchangeCall next = site.exchange.expectsCall();
      assertThat(next.iam().get(CALLED_NUMBER).orElseThrow().digits()).isEqualTo(number);
      return next;
    }
  }
}
