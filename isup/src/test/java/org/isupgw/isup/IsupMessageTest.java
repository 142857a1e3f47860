package org.isupgw.isup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.isupgw.isup.Parameters.BACKWARD_CALL;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.CHARGE_BAND;
import static org.isupgw.isup.Parameters.DISPLAY;
import static org.isupgw.isup.Parameters.EVENT_INFORMATION;
import static org.isupgw.isup.Parameters.GENERIC_NOTIFICATION;
import static org.isupgw.isup.Parameters.NATIONAL_ANSWER;
import static org.isupgw.isup.Parameters.NATIONAL_CALL;

import java.util.List;
import org.junit.jupiter.api.Test;

class IsupMessageTest {
  private static final RawParameter STRANGE = new RawParameter(0xE0, Octets.of(1, 2));
  private static final Cause BUSY = Cause.of(CauseValue.USER_BUSY, Location.USER);

  private static List<Integer> codes(IsupMessage message) {
    return message.parameters().stream().map(RawParameter::code).toList();
  }

  @Test
  void addingRepeatsAndWithReplacesInPlace() {
    IsupMessage two =
        IsupMessage.of(MessageType.ANM)
            .adding(GENERIC_NOTIFICATION, Notification.REMOTE_HOLD)
            .adding(STRANGE)
            .adding(GENERIC_NOTIFICATION, Notification.ISOLATED);
    assertThat(two.all(GENERIC_NOTIFICATION))
        .containsExactly(Notification.REMOTE_HOLD, Notification.ISOLATED);
    assertThat(codes(two.with(GENERIC_NOTIFICATION, Notification.REATTACHED)))
        .containsExactly(0x2C, 0xE0);
    assertThat(two.without(GENERIC_NOTIFICATION).parameters()).containsExactly(STRANGE);
    assertThat(two.retaining(raw -> raw.code() == 0x2C).parameters()).hasSize(2);
  }

  @Test
  void absentAndMalformedCanBeToldApart() {
    IsupMessage absent = IsupMessage.of(MessageType.RLC);
    IsupMessage malformed = absent.with(new RawParameter(CAUSE.code(), Octets.of(0x80)));
    assertThat(malformed.get(CAUSE)).isEmpty();
    assertThat(List.of(malformed.has(CAUSE), malformed.isMalformed(CAUSE))).containsOnly(true);
    assertThat(
            List.of(
                absent.has(CAUSE),
                absent.isMalformed(CAUSE),
                absent.with(CAUSE, BUSY).isMalformed(CAUSE)))
        .containsOnly(false);
  }

  @Test
  void retypingKeepsWhatTheNewTypeCanCarry() {
    IsupMessage acm =
        IsupMessage.of(MessageType.ACM)
            .with(BACKWARD_CALL, BackwardCall.EMPTY)
            .with(CAUSE, BUSY)
            .adding(STRANGE);
    IsupMessage cpg =
        acm.as(MessageType.CPG)
            .with(EVENT_INFORMATION, EventInformation.of(EventInformation.Event.ALERTING));
    assertThat(codes(cpg)).containsExactly(0x24, 0x11, 0x12, 0xE0);
    assertThat(cpg.as(MessageType.ACM)).isEqualTo(acm).hasSameHashCodeAs(acm);
    assertThat(cpg.as(MessageType.RSC).parameters()).isEmpty();
    assertThat(codes(Sample.full(MessageType.CGB, Dialect.ITU).as(MessageType.CGBA)))
        .containsExactly(0x15, 0x16);
  }

  @Test
  void nationalParameterFfMeansWhatItsMessageSays() {
    IsupMessage iam = Sample.full(MessageType.IAM, Dialect.GERMAN);
    assertThat(iam.has(NATIONAL_CALL)).isTrue();
    assertThat(iam.get(CHARGE_BAND)).isEmpty();
    assertThat(iam.without(CHARGE_BAND)).isEqualTo(iam);
    assertThat(codes(iam.as(MessageType.ANM))).doesNotContain(0xFF);
    assertThat(Sample.full(MessageType.CHGE, Dialect.GERMAN).as(MessageType.CHGEA).get(CHARGE_BAND))
        .contains(17);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> iam.with(CHARGE_BAND, 2))
        .withMessage("chargeBand has no meaning in IAM");
    assertThat(Dialect.GERMAN.parameter(MessageType.ANM, 0xFF)).containsSame(NATIONAL_ANSWER);
    assertThat(Dialect.GERMAN.parameter(MessageType.ACM, 0xFF)).isEmpty();
    assertThat(Dialect.ITU.parameter(MessageType.ACM, 0xF4)).isEmpty();
  }

  @Test
  void printsAsOneReadableLine() {
    assertThat(
            IsupMessage.of(MessageType.REL)
                .with(CAUSE, BUSY)
                .with(DISPLAY, "a\r\nb")
                .adding(STRANGE)
                .toString())
        .isEqualTo(
            "REL cause[codingStandard=0 (itu), location=0 (user), value=17 (user busy)] display[text=a..b] 0xe0=0102");
  }
}
