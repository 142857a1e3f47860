package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.Parameters.EVENT_INFORMATION;
import static org.isupgw.isup.Parameters.SUBSEQUENT_NUMBER;
import static org.isupgw.lab.exchange.Messages.iam;

import java.nio.file.Path;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.EventInformation;
import org.isupgw.isup.EventInformation.Event;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.PartyNumber;
import org.isupgw.lab.phone.SipMessage;
import org.junit.jupiter.api.Test;

/** RFC 3578 3.2 to 3.4. */
class OverlapToSipTest extends FlowTest {
  @Override
  String config() {
    return CONFIG
        .replace("trusted: true", "trusted: true, overlap: true")
        .replace("profile: etsi-v2", "profile: etsi-v2\n    overlap: {minDigits: 4}");
  }

  @Test
  void eachSamSendsAnInviteAndTheOneThatIsAnsweredCancelsTheRest() {
    exchange.sends(iam("301", "40555100"));
    phone.expectsNothing();
    dial("2");
    SipMessage first = phone.expects("INVITE");
    assertThat(first.requestUri()).startsWith("sip:+493012@");
    phone.refuses(484);
    dial("3");
    SipMessage second = phone.expects("INVITE");
    phone.replies(100);
    dial("45");
    SipMessage third = phone.expects("INVITE");
    assertThat(third.requestUri()).startsWith("sip:+493012345@");
    assertThat(third.header("From")).isEqualTo(first.header("From"));
    assertThat(third.callId()).isEqualTo(first.callId());
    assertThat(third.header("CSeq")).isEqualTo("3 INVITE");

    phone.replies(180);
    exchange.expects(MessageType.ACM);
    phone.answers();
    exchange.expects(MessageType.ANM);
    assertThat(phone.accepts("CANCEL").requestUri()).isEqualTo(second.requestUri());
    phone.sends(phone.response(second, 487)).expects("ACK");
    advance(20);
    exchange.releases(CauseValue.NORMAL_CLEARING);
    phone.accepts("BYE");
    assertThat(record().called()).isEqualTo("+493012345");
  }

  @Test
  void aCrashJustAfterTheAnswerDoesNotLeaveTheOtherInviteOpen() {
    exchange.sends(iam("3012", "40555100"));
    SipMessage first = phone.expects("INVITE");
    phone.replies(100);
    dial("3");
    phone.expects("INVITE");
    phone.answers();
    exchange.expects(MessageType.CON);
    phone.expects("CANCEL");
    kill();
    restart();

    assertThat(phone.accepts("CANCEL").requestUri()).isEqualTo(first.requestUri());
    phone.sends(phone.response(first, 487));
    phone.accepts("OPTIONS");
    phone.expects("ACK");
    exchange.drain();
    exchange.releases(CauseValue.NORMAL_CLEARING);
    phone.accepts("BYE");
  }

  @Test
  void addressIncompleteCountsOnlyOnceDiallingHasStopped() {
    exchange.sends(iam("3012", "40555100"));
    phone.expects("INVITE");
    phone.refuses(484);
    advance(3);
    exchange.expectsNothing();
    advance(3);
    exchange.expectsRelease(CauseValue.INVALID_NUMBER_FORMAT);
  }

  @Test
  void busyForAShorterNumberSaysMoreThanIncompleteForALongerOne() {
    exchange.sends(iam("3012", "40555100"));
    SipMessage first = phone.expects("INVITE");
    dial("3F");
    phone.expects("INVITE");
    phone.sends(phone.response(first, 486)).expects("ACK");
    phone.refuses(484);
    exchange.expectsRelease(CauseValue.USER_BUSY);
  }

  @Test
  void aRouteWithATargetThatWantsWholeNumbersWaits() {
    exchange.sends(iam("8912", "40555100"));
    dial("3");
    phone.expectsNothing();
    dial("F");
    assertThat(phone.expects("INVITE").requestUri()).startsWith("sip:+4989123@");
    phone.refuses(484);
    exchange.expectsRelease(CauseValue.INVALID_NUMBER_FORMAT);
  }

  @Test
  void addressIncompleteEndsACallThatHasHadProgress() throws ConfigException {
    reconfigure(
        ConfigLoader.load(
            config().replace("overlap: true", "overlap: true, mode: sip-i"), Path.of(".")));
    exchange.sends(iam("3012", "40555100"));
    SipMessage invite = phone.expects("INVITE");
    IsupMessage cpg =
        IsupMessage.of(MessageType.CPG)
            .with(EVENT_INFORMATION, EventInformation.of(Event.PROGRESS));
    phone.sends(new Parts().isup(cpg).in(phone.response(invite, 180)));
    exchange.expects(MessageType.ACM);
    exchange.drain();
    phone.refuses(484);
    exchange.expectsRelease(CauseValue.INVALID_NUMBER_FORMAT);
  }

  private void dial(String signals) {
    exchange.sends(
        IsupMessage.of(MessageType.SAM).with(SUBSEQUENT_NUMBER, PartyNumber.subsequent(signals)));
  }
}
