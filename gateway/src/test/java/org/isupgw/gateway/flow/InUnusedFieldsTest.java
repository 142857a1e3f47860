package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NORMAL_UNSPECIFIED;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;

import org.isupgw.inap.ber.BerException;
import org.isupgw.inap.ops.CallGap;
import org.isupgw.inap.ops.Cancel;
import org.isupgw.inap.ops.ConnectToResource;
import org.isupgw.inap.ops.Criteria;
import org.isupgw.inap.ops.InapError;
import org.isupgw.inap.ops.InformationToSend;
import org.isupgw.inap.ops.PlayAnnouncement;
import org.isupgw.inap.ops.ReleaseCall;
import org.isupgw.inap.tcap.Component;
import org.isupgw.media.Signal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What an SCP of Core INAP or CS-2 may send beyond what we act on causes no reject. */
class InUnusedFieldsTest extends InChargingFlowTest {
  /** ETR 164, 9.5.1.1: the serviceInteractionIndicators have a structure of the operator's own. */
  @Test
  void connectToResourceWithStructuredIndicatorsIsCarriedOut() throws BerException {
    exchangeDialsFreephone();
    scp.dialogue().sendsRaw(raw(19, "300aa103810101be03820101"));
    scp.expectsNothing();
    assertThat(exchange.drain()).containsExactly(ACM, ANM);
    scpReleases();
  }

  /** Table 2 leaves the events of RequestNotificationChargingEvent, 25, to each network. */
  @ParameterizedTest
  @CsvSource({
    "25, 30083006800101810101, TASK_REFUSED",
    "53, 800107, CANCEL_FAILED",
    "23, 300aa0083006800113810101, UNEXPECTED_DATA_VALUE",
    "19, 3005a103800102, UNKNOWN_LEG_ID"
  })
  void whatWeCannotDoGetsAnErrorAndDoesNoHarm(int opcode, String argument, InapError error)
      throws BerException {
    exchangeDialsFreephone();
    scp.dialogue().sendsRaw(raw(opcode, argument), raw(CONNECT));
    scp.expectsError(error).expectsEnd();
    rings();
    callerHangsUp();
  }

  @Test
  void releaseCallOfCs2HasItsCause() throws BerException {
    exchangeDialsFreephone();
    scp.dialogue().sendsRaw(raw(22, "a20480028091"));
    exchange.expectsRelease(USER_BUSY);
    scp.expectsEnd();
  }

  @Test
  void aGapOnAllTrafficHoldsEveryCall() {
    scp.begins(CallGap.of(Criteria.ALL, 60, -1));
    scp.expectsEnd();
    exchange.sends(FREEPHONE_IAM).expectsRelease(NORMAL_UNSPECIFIED);
  }

  @Test
  void cancelEndsTheAnnouncementThatItNamesAndTheNextOnePlays() {
    exchangeDialsFreephone();
    Component.Invoke first = (Component.Invoke) raw(tone(1));
    scp.dialogue().sendsRaw(raw(ConnectToResource.LOCAL), first, raw(tone(2)));
    exchange.drain();
    assertThat(media.connection().signal()).isEqualTo(Signal.Tone.RINGING);
    scp.continues(new Cancel(first.invokeId())).expectsError(InapError.CANCELLED);
    assertThat(media.connection().signal()).isEqualTo(Signal.Tone.BUSY);
    scpReleases();
  }

  private static PlayAnnouncement tone(int id) {
    return PlayAnnouncement.of(new InformationToSend.Tone(id, null));
  }

  private void scpReleases() {
    scp.ends(new ReleaseCall(null));
    exchange.expectsRelease(NORMAL_UNSPECIFIED);
  }
}
