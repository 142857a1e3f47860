package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.NatureOfAddress.NATIONAL;
import static org.isupgw.isup.Parameters.CALLING_CATEGORY;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.ORIGINAL_CALLED_NUMBER;
import static org.isupgw.isup.Parameters.REDIRECTING_NUMBER;
import static org.isupgw.isup.Parameters.REDIRECTION_INFORMATION;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;
import static org.isupgw.lab.exchange.Messages.iam;

import java.time.Duration;
import org.isupgw.db.Diversion;
import org.isupgw.db.Parties;
import org.isupgw.db.RecordType;
import org.isupgw.db.Withheld;
import org.isupgw.isup.Category;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Medium;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.PartyNumber.Presentation;
import org.isupgw.isup.RedirectionInformation;
import org.isupgw.isup.RedirectionInformation.Redirecting;
import org.isupgw.isup.RedirectionReason;
import org.junit.jupiter.api.Test;

class BillingFlowTest extends FlowTest {
  private static final IsupMessage CALL = iam("30123456", "40555100");

  @Override
  String config() {
    return CONFIG + "records: {interim: 1m}\n";
  }

  @Test
  void divertedCallFromIsupHasItsNumbersAsSignalled() {
    connect(
        CALL.with(
                CALLING_NUMBER,
                PartyNumber.of(NATIONAL, "40555100").withPresentation(Presentation.RESTRICTED))
            .with(CALLING_CATEGORY, Category.PAYPHONE)
            .with(TRANSMISSION_MEDIUM, Medium.SPEECH)
            .with(REDIRECTING_NUMBER, PartyNumber.of(NATIONAL, "89777888"))
            .with(ORIGINAL_CALLED_NUMBER, PartyNumber.of(NATIONAL, "69222333"))
            .with(
                REDIRECTION_INFORMATION,
                RedirectionInformation.EMPTY
                    .with(RedirectionInformation.REDIRECTING, Redirecting.DIVERTED_ALL_RESTRICTED)
                    .with(RedirectionInformation.COUNTER, 2)
                    .with(RedirectionInformation.REASON, RedirectionReason.NO_REPLY)));
    hangUp();

    assertThat(record().received()).isEqualTo(new Parties("40555100", 3, "30123456", 3));
    assertThat(record().sent()).isEqualTo(new Parties("+4940555100", null, "+4930123456", null));
    assertThat(record().diversion())
        .isEqualTo(new Diversion("+4989777888", "+4969222333", "no-reply", true));
    assertThat(record())
        .extracting("type", "presentation", "category", "bearer", "attempts")
        .containsExactly(RecordType.FINAL, "restricted", 15, "speech", 1);
    assertThat(record().details()).containsEntry("diversions", "2");
    assertThat(Withheld.mask(record()).toString())
        .doesNotContain("40555100", "89777888", "69222333");
  }

  @Test
  void callFromSipHasItsUserPartsAndTheDigitsThatWentOut() {
    phone.invites("+4930123456");
    exchange.expects(IAM);
    exchange.releases(USER_BUSY);
    phone.expects(486);

    assertThat(record().received())
        .isEqualTo(new Parties("+4940555100", null, "+4930123456", null));
    assertThat(record().sent()).isEqualTo(new Parties("40555100", 3, "30123456", 3));
  }

  @Test
  void eachOutgoingLegHasItsTimes() {
    exchange.sends(iam("89123456", "40555100"));
    phone.expects("INVITE");
    phone.replies(100);
    advance(3);
    phone.replies(503);
    phone.drain();
    backup.expects("INVITE");
    assertThat(notes.values())
        .extracting("to", "answerTime")
        .containsExactly(tuple("backup", null));
    backup.replies(180);
    exchange.expects(ACM);
    backup.answers();
    exchange.expects(ANM);
    backup.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);

    assertThat(record().attempts()).isEqualTo(2);
    assertThat(record().attemptTime()).isEqualTo(START.plusSeconds(3));
    assertThat(record().details())
        .containsEntry(
            "outgoing1", "2026-03-01T10:00:00.000Z 2026-03-01T10:00:03.000Z core +4989123456");
  }

  @Test
  void longCallGetsInterimRecordsUntilItEnds() {
    connect(CALL);
    advance(150);
    hangUp();
    advance(150);

    assertThat(interims)
        .extracting("id", "type", "durationMs", "releaseTime", "cause")
        .containsExactly(
            tuple(record().id(), RecordType.INTERIM, 60_000L, null, null),
            tuple(record().id(), RecordType.INTERIM, 120_000L, null, null));
    assertThat(record().durationMs()).isEqualTo(150_000);
  }

  @Test
  void journalKnowsOfTheAnswerAndOfAnEndingThatWaitsForTheMediaFigures() {
    connect(CALL);
    assertThat(notes.values())
        .extracting("type", "answerTime", "releaseTime", "cic", "sipStatus")
        .containsExactly(tuple(RecordType.INTERRUPTED, START, START, 1, 200));
    advance(7);
    media.delay = Duration.ofMillis(100);
    hangUp();

    assertThat(records).isEmpty();
    assertThat(notes.values())
        .extracting("type", "durationMs", "cause", "releasedBy")
        .containsExactly(tuple(RecordType.FINAL, 7000L, 16, "caller"));
    advance(1);
  }

  private void connect(IsupMessage iam) {
    answeredBy(phone, iam);
  }

  private void hangUp() {
    exchange.releases(NORMAL_CLEARING);
    phone.accepts("BYE");
  }
}
