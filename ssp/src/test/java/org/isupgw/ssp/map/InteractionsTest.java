package org.isupgw.ssp.map;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.FAC;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.Parameters.CALL_TRANSFER_NUMBER;
import static org.isupgw.isup.Parameters.CCNR_POSSIBLE;
import static org.isupgw.isup.Parameters.CONNECTED_NUMBER;
import static org.isupgw.isup.Parameters.GENERIC_NOTIFICATION;
import static org.isupgw.isup.Parameters.GENERIC_NUMBER;
import static org.isupgw.isup.Parameters.REDIRECTION_NUMBER;
import static org.isupgw.isup.Parameters.REDIRECTION_NUMBER_RESTRICTION;
import static org.isupgw.ssp.map.Messages.ANSWER;
import static org.isupgw.ssp.map.Messages.DIALLED;
import static org.isupgw.ssp.map.Messages.RINGING;
import static org.isupgw.ssp.map.Messages.SETUP;
import static org.isupgw.ssp.map.Messages.national;
import static org.isupgw.ssp.map.Messages.progress;
import static org.isupgw.ssp.map.Messages.raw;

import java.util.Optional;
import org.isupgw.config.InConfig;
import org.isupgw.config.InConfig.ConnectedNumber;
import org.isupgw.isup.EventInformation.Event;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Notification;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.PartyNumber.Presentation;
import org.isupgw.isup.PartyNumber.Qualifier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InteractionsTest {
  private static final PartyNumber CALLEE = national("30111");
  private static final PartyNumber ADDITIONAL =
      national("30222").withQualifier(Qualifier.ADDITIONAL_CONNECTED);
  private static final IsupMessage CONNECTED =
      ANSWER.with(CONNECTED_NUMBER, CALLEE).with(GENERIC_NUMBER, ADDITIONAL);
  private static final IsupMessage DIVERTED = RINGING.with(REDIRECTION_NUMBER, CALLEE);
  private static final IsupMessage ASKING = SETUP.with(raw(0x08, "80"));

  private final Interactions usual =
      new Interactions(InConfig.Interactions.DEFAULT, DIALLED, SETUP);

  /** The opposite of each default. */
  private final Interactions strict =
      new Interactions(
          new InConfig.Interactions(
              false,
              true,
              false,
              false,
              Optional.empty(),
              false,
              ConnectedNumber.PASS,
              false,
              false),
          DIALLED,
          SETUP);

  @Test
  void defaultsAddNothingAndUndoNoEarlierTreatment() {
    IsupMessage treated = SETUP.with(raw(0x6E, "82"));

    assertThat(usual.onward(treated)).isEqualTo(treated);
    assertThat(usual.backward(RINGING)).isEqualTo(RINGING);
  }

  @Test
  void everyNewDestinationIsToldTable6() {
    for (int leg = 0; leg < 2; leg++) {
      assertThat(strict.onward(SETUP).parameters())
          .contains(
              raw(0x6E, "82"), raw(0x70, "82"), raw(0x72, "82"), raw(0x39, "6e c0 70 c0 72 c0"));
    }
  }

  @Test
  void originIsToldOnceUnlessTheCalleeSaysOtherwise() {
    assertThat(strict.backward(IsupMessage.of(FAC)).parameters()).isEmpty();
    assertThat(strict.backward(RINGING).parameters()).endsWith(raw(0x72, "82"), raw(0x39, "72 c0"));
    assertThat(strict.backward(ANSWER)).isEqualTo(ANSWER);
    assertThat(strict.backward(ANSWER.with(raw(0x72, "81"))).parameters())
        .contains(raw(0x72, "82"));
  }

  @Test
  void suppressedNotificationsLeaveTheOthers() {
    strict.backward(RINGING);
    IsupMessage waiting =
        progress(Event.PROGRESS).with(GENERIC_NOTIFICATION, Notification.CALL_IS_WAITING);
    IsupMessage telling =
        waiting
            .adding(GENERIC_NOTIFICATION, Notification.CALL_IS_DIVERTING)
            .adding(GENERIC_NOTIFICATION, Notification.CALL_TRANSFER_ALERTING)
            .with(raw(0x36, "0a"))
            .with(REDIRECTION_NUMBER, CALLEE)
            .with(REDIRECTION_NUMBER_RESTRICTION, Presentation.ALLOWED)
            .with(CALL_TRANSFER_NUMBER, CALLEE);
    IsupMessage transfer =
        IsupMessage.of(FAC)
            .with(GENERIC_NOTIFICATION, Notification.CALL_TRANSFER_ACTIVE)
            .with(CALL_TRANSFER_NUMBER, CALLEE);

    assertThat(strict.backward(telling)).isEqualTo(waiting);
    assertThat(strict.backward(transfer)).isEqualTo(IsupMessage.of(FAC));
    assertThat(with(ConnectedNumber.PASS, SETUP).backward(telling)).isEqualTo(telling);
  }

  @Test
  void byDefaultTheCallerSeesOnlyWhatItDialled() {
    assertThat(usual.backward(CONNECTED).parameters())
        .containsExactly(raw(0x21, "83 13 08 10 32 04"));
    assertThat(usual.backward(ANSWER)).isEqualTo(ANSWER);
    assertThat(usual.backward(DIVERTED)).isEqualTo(RINGING);
    assertThat(usual.release(release("82 96").with(REDIRECTION_NUMBER, CALLEE)))
        .isEqualTo(release("82 96"));
    assertThat(with(ConnectedNumber.PASS, SETUP).backward(CONNECTED)).isEqualTo(CONNECTED);
  }

  @Test
  void restrictionCoversBothConnectedNumbers() {
    Interactions restricting = with(ConnectedNumber.RESTRICT, SETUP);
    IsupMessage unknown = ANSWER.with(CONNECTED_NUMBER, PartyNumber.NOT_AVAILABLE);

    assertThat(restricting.backward(CONNECTED))
        .isEqualTo(
            ANSWER
                .with(CONNECTED_NUMBER, CALLEE.withPresentation(Presentation.RESTRICTED))
                .with(GENERIC_NUMBER, ADDITIONAL.withPresentation(Presentation.RESTRICTED)));
    assertThat(restricting.backward(unknown)).isEqualTo(unknown);
  }

  @Test
  void redirectionNumberIsRestrictedInTheAnswerOfItsLeg() {
    Interactions restricting = with(ConnectedNumber.RESTRICT, SETUP);

    assertThat(restricting.backward(DIVERTED)).isEqualTo(DIVERTED.with(raw(0x40, "01")));
    assertThat(restricting.backward(ANSWER).parameters()).containsExactly(raw(0x40, "01"));
    restricting.onward(SETUP);
    assertThat(restricting.backward(ANSWER)).isEqualTo(ANSWER);
  }

  @ParameterizedTest
  @CsvSource({"PASS, 00 0b", "RESTRICT, 00 0b", "CALLED_IN_NUMBER, 83 13 08 10 32 04"})
  void resourceAnswersWithANumberOnlyOnRequest(ConnectedNumber treatment, String number) {
    assertThat(with(treatment, ASKING).answerOfResource())
        .isEqualTo(ANSWER.with(raw(0x21, number)));
    assertThat(with(treatment, SETUP).answerOfResource()).isEqualTo(ANSWER);
  }

  @ParameterizedTest
  @CsvSource({
    "82 91 01, 82 91 02",
    "82 a2 01, 82 a2 02",
    "82 91 81, 82 91 02",
    "82 91, 82 91",
    "82 81 81, 82 81 81"
  })
  void callCompletionIsNeverPossible(String received, String sent) {
    assertThat(usual.release(release(received))).isEqualTo(release(sent));
    assertThat(usual.backward(RINGING.with(CCNR_POSSIBLE, true))).isEqualTo(RINGING);
  }

  private static IsupMessage release(String cause) {
    return IsupMessage.of(REL).with(raw(0x12, cause));
  }

  private static Interactions with(ConnectedNumber treatment, IsupMessage iam) {
    return new Interactions(
        new InConfig.Interactions(
            true, false, true, true, Optional.empty(), true, treatment, true, true),
        DIALLED,
        iam);
  }
}
