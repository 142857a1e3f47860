package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.flow.FakePhone.AUDIO;
import static org.isupgw.isup.CauseValue.UNALLOCATED_NUMBER;
import static org.isupgw.isup.Parameters.BACKWARD_CALL;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.OPTIONAL_BACKWARD_CALL;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;

import org.isupgw.isup.BackwardCall;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Location;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.OptionalBackwardCall;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.sdp.Direction;
import org.junit.jupiter.api.Test;

class AnnouncementTest extends FlowTest {
  @Test
  void theCallerHearsItAndThenGetsItsCause() {
    hearAnnouncement();
    advance(39);
    phone.expectsNothing();
    advance(1);
    phone.expectsFailure(404);
    exchange.expectsRelease(UNALLOCATED_NUMBER);
    assertThat(record().cause()).isEqualTo(1);
  }

  @Test
  void itsCauseOutlastsTheReleaseThatClosesIt() {
    hearAnnouncement();
    exchange.releases(CauseValue.NORMAL_UNSPECIFIED);
    phone.expectsFailure(404);
    assertThat(record().reason()).endsWith("after an announcement");
  }

  @Test
  void oneThatIsAnsweredIsACall() {
    hearAnnouncement();
    exchange.sends(anm());
    phone.expects(200);
    phone.acks();
    advance(100);
    exchange.releases(CauseValue.NORMAL_CLEARING);
    assertThat(phone.accepts("BYE").header("Reason")).contains("cause=16");
  }

  @Test
  void fromSipItIsEarlyMediaWithAReason() {
    exchange.sends(iam("30123456", "40555100"));
    SipMessage progress = phone.response(phone.expects("INVITE"), 183);
    phone.sends(progress.with("Reason", "Q.850;cause=1").withSdp(AUDIO));
    assertThat(exchange.expects(MessageType.ACM).get(CAUSE).orElseThrow().value())
        .isEqualTo(UNALLOCATED_NUMBER);
    phone.refuses(480);
    exchange.expectsRelease(UNALLOCATED_NUMBER);
  }

  private void hearAnnouncement() {
    phone.invites("+4930123456");
    exchange.expects(MessageType.IAM);
    exchange.sends(
        acm()
            .with(BACKWARD_CALL, BackwardCall.EMPTY)
            .with(CAUSE, Cause.of(UNALLOCATED_NUMBER, Location.PUBLIC_REMOTE))
            .with(
                OPTIONAL_BACKWARD_CALL,
                OptionalBackwardCall.EMPTY.with(OptionalBackwardCall.IN_BAND_INFORMATION, true)));
    SipMessage progress = phone.expects(183);
    assertThat(progress.audio().direction()).isEqualTo(Direction.SENDRECV);
    assertThat(progress.header("Reason")).contains("cause=1;");
    assertThat(media.connection().settings.direction().sends()).isTrue();
  }
}
