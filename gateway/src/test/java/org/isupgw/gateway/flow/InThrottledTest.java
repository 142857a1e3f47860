package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.flow.FakePhone.AUDIO;
import static org.isupgw.isup.CauseValue.FACILITY_REJECTED;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.NORMAL_UNSPECIFIED;
import static org.isupgw.isup.CauseValue.TEMPORARY_FAILURE;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.CUG_INTERLOCK;
import static org.isupgw.isup.Parameters.DISPLAY;
import static org.isupgw.isup.Parameters.FREEPHONE;
import static org.isupgw.isup.Parameters.OPTIONAL_BACKWARD_CALL;
import static org.isupgw.isup.Parameters.OPTIONAL_FORWARD_CALL;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM_USED;
import static org.isupgw.lab.exchange.Messages.rlc;

import java.time.Duration;
import org.isupgw.inap.ops.ActivateServiceFiltering;
import org.isupgw.inap.ops.CallGap;
import org.isupgw.inap.ops.Criteria;
import org.isupgw.inap.ops.InformationToSend;
import org.isupgw.inap.ops.ServiceFilteringResponse;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Location;
import org.isupgw.isup.Medium;
import org.isupgw.isup.Octets;
import org.isupgw.media.Signal;
import org.junit.jupiter.api.Test;

/** ETR 164 9.6 and 9.7: what a gapped or filtered caller gets. */
class InThrottledTest extends InVoiceFlowTest {
  private static final Cause CONGESTED = Cause.of(new CauseValue(42), Location.TRANSIT);
  private static final InformationToSend TEXT = new InformationToSend.Display("Thank you");
  private static final int FREE = 0;
  private static final int CHARGEABLE = 1;

  @Test
  void aGappedCallHearsTheAnnouncementAndGetsTheGapsCause() {
    gaps(WELCOME, CONGESTED);
    assertThat(hex(exchange.sends(FREEPHONE_IAM).expects(ACM), OPTIONAL_BACKWARD_CALL))
        .isEqualTo("01");
    exchange.expectsNothing();
    assertPlaysWelcome(media.connection());
    media.connection().endAnnouncement();
    exchange.expectsRelease(CONGESTED.value());
    assertThat(record().details()).containsEntry("inOutcome", "gapped");
  }

  @Test
  void aGappedSipCallHearsTheToneAsEarlyMedia() {
    gaps(new InformationToSend.Tone(2, Duration.ofSeconds(5)), null);
    phone.invites(FREEPHONE);
    advance(4);
    assertThat(phone.expects(183).audio().port()).isEqualTo(RESOURCE_PORT);
    assertThat(media.resource().signal()).isInstanceOf(Signal.Tone.class);
    assertThat(media.resource().settings.remote()).isEqualTo(AUDIO);
    advance(1);
    assertThat(phone.expectsFailure(480).header("Reason")).contains("cause=31");
  }

  @Test
  void aGapsTextGoesInTheRel() {
    gaps(TEXT, null);
    assertReleasedWithText();
    sipIInvites(FREEPHONE_IAM);
    assertThat(enclosed(backup.expectsFailure(480)).get(DISPLAY)).contains("Thank you");
  }

  @Test
  void aCallWithoutSoundIsRefusedAtOnce() {
    gaps(WELCOME, CONGESTED);
    exchange.sends(FREEPHONE_IAM.with(TRANSMISSION_MEDIUM, Medium.UNRESTRICTED_64K));
    exchange.expectsRelease(CONGESTED.value());
  }

  @Test
  void aGappedCallerWhoLeavesOrWhoseMediaFailsLeavesNothing() {
    gaps(WELCOME, null);
    exchange.sends(FREEPHONE_IAM).expects(ACM);
    exchange.releases(NORMAL_CLEARING);
    exchange.sends(FREEPHONE_IAM).expects(ACM);
    media.connection().listener.failed("no reply");
    exchange.expectsRelease(TEMPORARY_FAILURE);
  }

  @Test
  void aFreeAnnouncementIsNotAnswered() {
    filters(FREE, WELCOME, CONGESTED);
    assertThat(hex(exchange.sends(FREEPHONE_IAM).expects(ACM), OPTIONAL_BACKWARD_CALL))
        .isEqualTo("01");
    media.connection().endAnnouncement();
    exchange.expectsRelease(CONGESTED.value());
    assertThat(record().details()).containsEntry("inOutcome", "filtered");
    reports(1);
  }

  @Test
  void aChargeableAnnouncementIsAnswered() {
    filters(CHARGEABLE, WELCOME, null);
    exchange.sends(FREEPHONE_IAM.with(TRANSMISSION_MEDIUM, Medium.PREFERRED_64K));
    assertThat(exchange.expects(ACM).get(TRANSMISSION_MEDIUM_USED)).contains(Medium.SPEECH);
    exchange.expects(ANM);
    media.connection().endAnnouncement();
    exchange.expectsRelease(NORMAL_UNSPECIFIED);

    phone.invites(FREEPHONE);
    advance(0);
    phone.expects(183);
    phone.expects(200);
    phone.acks();
    advance(3);
    media.resource().endAnnouncement();
    advance(0);
    phone.accepts("BYE");
    assertThat(record().durationMs()).isEqualTo(3000);
    reports(2);
  }

  @Test
  void aFreeTextGoesInTheRel() {
    filters(FREE, TEXT, null);
    assertReleasedWithText();
    reports(1);
  }

  @Test
  void aChargeableTextGoesInTheAnm() {
    filters(CHARGEABLE, TEXT, CONGESTED);
    exchange.sends(FREEPHONE_IAM).expects(ACM);
    assertThat(exchange.expects(ANM).get(DISPLAY)).contains("Thank you");
    exchange.expectsRelease(CONGESTED.value());
    sipIInvites(FREEPHONE_IAM);
    assertThat(enclosed(backup.expectsFailure(503)).get(DISPLAY)).contains("Thank you");
    reports(2);
  }

  @Test
  void aClosedUserGroupWithoutOutgoingAccessGetsCause29() {
    filters(CHARGEABLE, WELCOME, null);
    IsupMessage member = with(FREEPHONE_IAM, CUG_INTERLOCK, "04900001");
    sipIInvites(with(member, OPTIONAL_FORWARD_CALL, "03"));
    Cause cause = enclosed(backup.expectsFailure(501)).get(CAUSE).orElseThrow();
    assertThat(cause.value()).isEqualTo(FACILITY_REJECTED);
    assertThat(cause.diagnostics()).isEqualTo(Octets.of(0x1a));

    exchange.sends(with(member, OPTIONAL_FORWARD_CALL, "02"));
    assertThat(exchange.drain()).containsExactly(ACM, ANM);
    exchange.releases(NORMAL_CLEARING);
    reports(2);
  }

  private void assertReleasedWithText() {
    IsupMessage rel = exchange.sends(FREEPHONE_IAM).expects(REL);
    assertThat(rel.get(DISPLAY)).contains("Thank you");
    assertThat(rel.get(CAUSE).orElseThrow().value()).isEqualTo(NORMAL_UNSPECIFIED);
    exchange.sends(rlc());
  }

  private void gaps(InformationToSend information, Cause cause) {
    scp.begins(CallGap.of(Criteria.ofService(10), 60, -1).withTreatment(information, cause));
    scp.expectsEnd();
  }

  private void filters(int billing, InformationToSend information, Cause cause) {
    scp.begins(
        new ActivateServiceFiltering(
            new ActivateServiceFiltering.CallTreatment(Octets.of(billing), information, 1, cause),
            new ActivateServiceFiltering.NumberOfCalls(0),
            new ActivateServiceFiltering.After(60),
            Criteria.ofService(10),
            null));
    scp.expectsResult();
    scp.expectsEnd();
  }

  private void reports(int calls) {
    advance(65);
    assertThat(scp.expects(ServiceFilteringResponse.class).counters())
        .containsExactly(new ServiceFilteringResponse.Count(0, calls));
    scp.dialogue().forgets();
  }
}
