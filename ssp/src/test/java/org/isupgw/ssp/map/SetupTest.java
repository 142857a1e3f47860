package org.isupgw.ssp.map;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.FORWARD_CALL;
import static org.isupgw.isup.Parameters.GENERIC_NUMBER;
import static org.isupgw.isup.Parameters.LOCATION_NUMBER;
import static org.isupgw.isup.Parameters.ORIGINAL_CALLED_NUMBER;
import static org.isupgw.isup.Parameters.REDIRECTING_NUMBER;
import static org.isupgw.isup.Parameters.REDIRECTION_INFORMATION;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;
import static org.isupgw.isup.Parameters.USER_SERVICE_INFORMATION;
import static org.isupgw.ssp.map.Messages.DIALLED;
import static org.isupgw.ssp.map.Messages.SETUP;
import static org.isupgw.ssp.map.Messages.national;
import static org.isupgw.ssp.map.Messages.raw;

import org.isupgw.inap.ops.Connect;
import org.isupgw.inap.ops.DetectionPoint;
import org.isupgw.inap.ops.EstablishTemporaryConnection;
import org.isupgw.inap.ops.InitialDP;
import org.isupgw.inap.ops.InitiateCallAttempt;
import org.isupgw.isup.Category;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Medium;
import org.isupgw.isup.Octets;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.PartyNumber.Presentation;
import org.isupgw.isup.PartyNumber.Qualifier;
import org.isupgw.isup.profile.CallOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SetupTest {
  private static final PartyNumber CALLER = national("40555");
  private static final PartyNumber TARGET = national("30111");

  @Test
  void initialDpHasEachRowOfTable4() {
    IsupMessage iam =
        SETUP
            .with(CALLING_NUMBER, CALLER)
            .with(LOCATION_NUMBER, national("1"))
            .with(ORIGINAL_CALLED_NUMBER, national("2"))
            .with(REDIRECTING_NUMBER, national("3"))
            .with(raw(0x13, "03 11"))
            .adding(GENERIC_NUMBER, national("4").withQualifier(Qualifier.ADDITIONAL_CALLED))
            .adding(GENERIC_NUMBER, national("5"));

    assertThat(Setup.initialDp(iam, 10, DetectionPoint.ANALYSED_INFORMATION))
        .isEqualTo(
            InitialDP.of(10)
                .withDetectionPoint(DetectionPoint.ANALYSED_INFORMATION)
                .withCalledNumber(DIALLED)
                .withCallingNumber(CALLER)
                .withCategory(Category.ORDINARY)
                .withLocationNumber(national("1"))
                .withOriginalCalledNumber(national("2"))
                .withRedirectingNumber(national("3"))
                .withAdditionalCallingNumber(national("5"))
                .withForwardCall(FORWARD_CALL.decode(Octets.parse("20 01")).orElseThrow())
                .withRedirection(
                    REDIRECTION_INFORMATION.decode(Octets.parse("03 11")).orElseThrow()));
  }

  @Test
  void teleserviceAndPrimeInformationHaveFirstPriority() {
    IsupMessage second = SETUP.with(raw(0x03, "7d 02 91 84")).with(raw(0x1D, "80 90 a3"));
    IsupMessage first = second.with(raw(0x34, "91 81")).with(raw(0x30, "91 90"));

    InitialDP lesser = Setup.initialDp(second, 1, DetectionPoint.COLLECTED_INFO);
    InitialDP better = Setup.initialDp(first, 1, DetectionPoint.COLLECTED_INFO);

    assertThat(lesser.highLayer().octets()).isEqualTo(Octets.parse("91 84"));
    assertThat(better.highLayer().octets()).isEqualTo(Octets.parse("91 81"));
    assertThat(USER_SERVICE_INFORMATION.encode(lesser.bearerCapability()))
        .isEqualTo(raw(0x1D, "80 90 a3"));
    assertThat(USER_SERVICE_INFORMATION.encode(better.bearerCapability()))
        .isEqualTo(raw(0x1D, "91 90"));
  }

  @Test
  void connectReplacesTheRowsOfTable5AndNothingElse() {
    IsupMessage kept = SETUP.with(CALLING_NUMBER, CALLER).with(raw(0x03, "71 02 80 31"));
    Connect connect =
        Connect.to(TARGET)
            .withCategory(new Category(15))
            .withOriginalCalledNumber(national("2"))
            .withRedirectingNumber(national("3"))
            .withRedirection(REDIRECTION_INFORMATION.decode(Octets.parse("03 11")).orElseThrow());

    assertThat(Setup.connected(kept.with(ORIGINAL_CALLED_NUMBER, national("9")), connect))
        .isEqualTo(
            kept.with(CALLED_NUMBER, national("30111F"))
                .with(raw(0x09, "0f"))
                .with(ORIGINAL_CALLED_NUMBER, national("2"))
                .with(REDIRECTING_NUMBER, national("3"))
                .with(raw(0x13, "03 11")));
  }

  @ParameterizedTest
  @CsvSource({
    "8001234F, 3, 301111234F",
    "80012, 3, 3011112",
    "800, 0, 30111800",
    "800F, 22, 30111F",
    "80012, , 30111F"
  })
  void cutAndPasteKeepsTheRestAndItsEnd(String dialled, Integer cut, String called) {
    IsupMessage iam = SETUP.with(CALLED_NUMBER, national(dialled));

    assertThat(
            Setup.connected(iam, Connect.to(TARGET.withSt()).withCutAndPaste(cut))
                .get(CALLED_NUMBER))
        .contains(national(called));
  }

  @Test
  void numberLongerThanAnyParameterStaysTooLongForEveryProfile() {
    IsupMessage iam = Setup.connected(SETUP, Connect.to(national("1".repeat(600))));

    assertThat(iam.get(CALLED_NUMBER).orElseThrow().digits())
        .hasSizeGreaterThan(CallOptions.MOST_SIGNALS);
  }

  @Test
  void callingNumberOfConnectBecomesTheAdditionalOne() {
    PartyNumber freephone = national("800").withQualifier(Qualifier.CALLED_FREEPHONE);
    IsupMessage iam =
        SETUP
            .with(CALLING_NUMBER, CALLER)
            .adding(GENERIC_NUMBER, national("5"))
            .adding(GENERIC_NUMBER, freephone);

    IsupMessage onward = Setup.connected(iam, Connect.to(TARGET).withCallingNumber(national("6")));

    assertThat(onward.get(CALLING_NUMBER)).contains(CALLER);
    assertThat(onward.all(GENERIC_NUMBER)).containsExactly(freephone, national("6"));
  }

  @Test
  void whatSpokeOfTheDialledNumberGoesOnlyWithIt() {
    IsupMessage iam =
        SETUP.with(GENERIC_NUMBER, national("4").withQualifier(Qualifier.ADDITIONAL_CALLED));

    assertThat(Setup.connected(iam, Connect.to(TARGET)))
        .isEqualTo(SETUP.with(CALLED_NUMBER, TARGET.withSt()));
    assertThat(Setup.connected(iam, Connect.to(DIALLED))).isEqualTo(iam);
  }

  @Test
  void handOffCarriesItsOwnIdsOnly() {
    IsupMessage assisted = SETUP.with(raw(0x65, "00 99")).with(raw(0x66, "09"));
    Connect handOff =
        Connect.to(TARGET).withCorrelationId(Octets.parse("00 21")).withScfId(Octets.of(7));

    assertThat(Setup.connected(assisted, handOff).parameters())
        .contains(raw(0x65, "00 21"), raw(0x66, "07"), raw(0x39, "65 80 66 80"));
    assertThat(Setup.connected(assisted, Connect.to(DIALLED))).isEqualTo(SETUP);
  }

  @Test
  void assistRequestNeedsACorrelationId() {
    assertThat(Setup.assistRequest(SETUP)).isEmpty();
    assertThat(Setup.assistRequest(SETUP.with(raw(0x65, "00 21 43"))).orElseThrow().number())
        .map(PartyNumber::digits)
        .contains("1234");
  }

  @Test
  void whatWouldOverfillAGenericNumberIsLeftOut() {
    Connect connect = Connect.to(DIALLED).withCallingNumber(national("1".repeat(506)));

    assertThat(Setup.connected(SETUP, connect)).isEqualTo(SETUP);
    assertThat(Setup.assistRequest(SETUP.with(raw(0x65, "00".repeat(253))))).isPresent();
    assertThat(Setup.assistRequest(SETUP.with(raw(0x65, "00".repeat(254))))).isEmpty();
  }

  @Test
  void calledInNumberMayBePresentedAndHasNoSt() {
    PartyNumber dialled = DIALLED.withPresentation(Presentation.RESTRICTED);

    assertThat(Setup.withCalledIn(SETUP, dialled).parameters())
        .endsWith(raw(0x6F, "83 10 08 10 32 04"), raw(0x39, "6f c0"));
  }

  @Test
  void temporaryConnectionIsTable9() {
    EstablishTemporaryConnection operation =
        new EstablishTemporaryConnection(TARGET, Octets.parse("00 21"), Octets.of(7), null);

    assertThat(Setup.temporary(operation).parameters())
        .containsExactlyInAnyOrder(
            raw(0x06, "00"),
            raw(0x07, "a0 00"),
            raw(0x09, "0a"),
            raw(0x02, "03"),
            raw(0x04, "03 10 03 11 f1"),
            raw(0x31, "00 00"),
            raw(0x65, "00 21"),
            raw(0x66, "07"),
            raw(0x39, "65 80 66 80"));
  }

  @Test
  void initiatedCallIsTable11() {
    assertThat(Setup.initiated(InitiateCallAttempt.to(TARGET, CALLER)).parameters())
        .containsExactly(
            raw(0x06, "00"),
            raw(0x07, "20 00"),
            raw(0x09, "0a"),
            raw(0x02, "03"),
            raw(0x04, "03 10 03 11 f1"),
            raw(0x31, "00 00"),
            raw(0x0A, "83 13 04 55 05"));
  }

  @ParameterizedTest
  @CsvSource({"0, true", "2, false", "3, true", "6, true", "7, false"})
  void onlyCallsWithSoundCanHear(int medium, boolean hears) {
    assertThat(Setup.canHear(SETUP.with(TRANSMISSION_MEDIUM, new Medium(medium)))).isEqualTo(hears);
  }

  @Test
  void earlyAcmSaysIsupAllTheWayAndIsdnAccess() {
    assertThat(Setup.earlyAcm(false).parameters()).containsExactly(raw(0x11, "00 14"));
    assertThat(Setup.earlyAcm(true).parameters())
        .containsExactly(raw(0x11, "00 14"), raw(0x29, "01"));
  }

  @ParameterizedTest
  @CsvSource({"00, false", "02, false", "03, true", "83, true"})
  void closedGroupWithoutOutgoingAccess(String options, boolean closed) {
    assertThat(Setup.isClosedGroupWithoutOutgoingAccess(SETUP.with(raw(0x08, options))))
        .isEqualTo(closed);
  }
}
