package org.isupgw.sigtran;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.sigtran.FakeNode.m2pa;
import static org.isupgw.sigtran.Fixtures.THEM;
import static org.isupgw.sigtran.Fixtures.US;
import static org.isupgw.sigtran.Fixtures.cic;
import static org.isupgw.sigtran.Fixtures.hex;
import static org.isupgw.sigtran.Fixtures.rlc;

import java.time.Duration;
import java.util.stream.IntStream;
import org.isupgw.sigtran.LinkStatus.Counter;
import org.isupgw.sigtran.M2paMessage.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One M2PA link with its MTP3, on a fake clock. */
class M2paSessionTest {
  private static final Spc STP = new Spc(1);

  private final FakeNode node = new FakeNode(m2pa(THEM, 3), m2pa(THEM, 4));

  @Test
  void theLinkStartsUpOctetForOctet() {
    String status = "01000b02 00000014 00ffffff 00ffffff 0000000";
    FakeWire peer = node.connect(0).hears(status + 9, status + 1);
    peer.says(status + 9).hears().says(status + 1).hears(status + 1, status + 3);
    peer.says(status + 3);
    node.advance(ofMillis(500));
    peer.hears(status + 3, status + 3, status + 3, status + 4);

    peer.says(status + 4).hears("01000b01 0000001c 00ffffff 00000000 0081 c8001930 1140 00000001");
    peer.says("01000b01 0000001c 00000000 00000000 0081 64003230 2140 00000001").hears();
    peer.says("01000b01 0000001a 00000000 00000001 0081 64003230 1120 abcd")
        .hears(
            "01000b01 0000001a 00000001 00000001 0081 c8001930 2120 abcd",
            "01000b01 00000017 00000001 00000002 0080 c8001900 17");
    assertThat(node.user.events()).isEmpty();

    // Yate sends its TRA with SLS 15.
    peer.says("01000b01 00000017 00000002 00000002 0080 640032f0 17");
    assertThat(node.user.events()).containsExactly("resume 200");
    peer.hears("01000b01 00000017 00000002 00000003 0080 c8001900 17");
    node.transfer(rlc(US, THEM, 5));
    peer.hears("01000b01 0000001a 00000002 00000004 0085 c8001950 05001000");
    peer.says("01000b01 00000017 00000004 00000003 0080 640032f0 17");
    node.advance(ofMillis(10));
    peer.hears("01000b01 00000010 00000003 00000004");
  }

  @Test
  void alignmentIsRepeatedForAPeerThatWasNotListeningAndSilenceEndsTheConnection() {
    M2paPeer peer = new M2paPeer(node, 0);
    peer.wire.take();
    node.advance(ofSeconds(1));
    assertThat(peer.statuses()).containsExactly(Status.ALIGNMENT);
    node.advance(ofSeconds(19));
    assertThat(peer.wire.closed).isEqualTo("the peer does not answer M2PA alignment");
  }

  @Test
  void aPeerThatNeverProvesIsTriedAgainAfterARest() {
    M2paPeer peer = new M2paPeer(node, 0).reports(Status.ALIGNMENT);
    peer.wire.take();
    node.advance(ofSeconds(3));
    assertThat(peer.statuses()).containsExactly(Status.PROVING_EMERGENCY, Status.OUT_OF_SERVICE);
    node.advance(ofMillis(200));
    assertThat(peer.statuses()).containsExactly(Status.ALIGNMENT);
    assertThat(peer.wire.session.detail())
        .isEqualTo("aligning again, as the peer did not start proving");
  }

  @Test
  void aSecondLinkIsProvedForTheNormalPeriod() {
    new M2paPeer(node, 0).inService();
    M2paPeer second =
        new M2paPeer(node, 1).reports(Status.ALIGNMENT).reports(Status.PROVING_NORMAL);
    node.advance(ofMillis(8190));
    assertThat(second.statuses()).endsWith(Status.PROVING_NORMAL);
    node.advance(ofMillis(10));
    assertThat(second.statuses()).containsExactly(Status.READY);
  }

  @Test
  void withoutTraTrafficStartsAfterTheWait() {
    M2paPeer peer = new M2paPeer(node, 0).aligned().tested();
    peer.heard();
    node.advance(ofMillis(14_990));
    assertThat(peer.wire.session.detail()).isEqualTo("waiting for the peer to allow traffic (TRA)");
    node.advance(ofMillis(10));
    assertThat(node.user.events()).containsExactly("resume 200");
  }

  /** Yate forgets the TRA that comes right behind our SLTA, and takes 10 s to send its own. */
  @Test
  void ourTraIsRepeatedOnceAheadOfTrafficWhenASlowPeerSendsItsOwn() {
    M2paPeer peer = new M2paPeer(node, 0).aligned().tested();
    assertThat(peer.heard()).endsWith("0/0:17");
    node.advance(ofMillis(10_100));
    assertThat(node.user.events()).isEmpty();

    peer.manages(15, "17");
    node.transfer(rlc(US, THEM, 5));
    assertThat(peer.heard()).containsExactly("0/0:17", "5/5:05001000");
    assertThat(peer.manages(15, "17").heard()).isEmpty();
  }

  @Test
  void thePeersTrafficIsAsGoodAsTra() {
    new M2paPeer(node, 0).aligned().tested().sends(5, 1, "010012");
    assertThat(node.user.events()).containsExactly("resume 200");
    assertThat(node.user.messages).hasSize(1);
  }

  @Test
  void aPeerThatDoesNotTestGetsOurTraASecondLater() {
    M2paPeer peer = new M2paPeer(node, 0).aligned();
    peer.heard();
    assertThat(peer.sends(1, 3, "214000000001").heard()).isEmpty();
    node.advance(ofSeconds(1));
    assertThat(peer.heard()).containsExactly("0/0:17");
  }

  @Test
  void aWrongLinkCodeFailsTheTestAndIsNamed() {
    M2paPeer peer = new M2paPeer(node, 0).aligned();
    for (int attempt = 0; attempt < 2; attempt++) {
      assertThat(peer.heard()).containsExactly("1/3:114000000001");
      peer.sends(1, 9, "214000000001");
      node.advance(LinkCheck.T1);
    }
    assertThat(peer.statuses()).containsExactly(Status.OUT_OF_SERVICE);
    assertThat(peer.wire.session.detail())
        .contains("the link test failed; the peer has link 9 between 100 and 200");
    assertThat(node.user.events()).isEmpty();
  }

  @Test
  void theTestIsRepeatedAndAnUnacknowledgedMessageFailsTheLink() {
    M2paPeer peer = new M2paPeer(node, 0).inService();
    node.advance(ofSeconds(30));
    assertThat(peer.heard()).containsExactly("1/3:114000000002");
    peer.sends(1, 3, "214000000002");
    node.advance(ofSeconds(10));

    node.transfer(rlc(US, THEM, 1));
    node.advance(ofMillis(1990));
    assertThat(node.user.events()).isEmpty();
    node.advance(ofMillis(10));
    assertThat(node.user.events()).containsExactly("pause 200");
  }

  @Test
  void aBusyPeerIsSentNothingAndNotForEver() {
    M2paPeer peer = new M2paPeer(node, 0).inService().reports(Status.BUSY);
    node.transfer(rlc(US, THEM, 1));
    node.advance(ofSeconds(4));
    assertThat(peer.heard()).isEmpty();
    assertThat(peer.reports(Status.BUSY_ENDED).heard()).containsExactly("5/1:01001000");

    peer.reports(Status.BUSY);
    assertThat(IntStream.range(0, 10_000).filter(cic -> node.transfer(rlc(US, THEM, cic))).count())
        .isEqualTo(M2paTransfer.CONGESTED);
    node.advance(M2paTransfer.T6);
    assertThat(node.user.events())
        .startsWith("congested 200", "congested 200")
        .endsWith("pause 200");
  }

  @Test
  void afterAProcessorOutageTheNumbersAreResynchronised() {
    M2paPeer peer = new M2paPeer(node, 0).inService();
    node.transfer(rlc(US, THEM, 1));
    peer.reports(Status.PROCESSOR_OUTAGE).wire.take();
    node.advance(ofSeconds(20));
    assertThat(node.user.events()).containsExactly("pause 200");
    peer.wire.take();

    peer.reports(Status.PROCESSOR_RECOVERED);
    assertThat(peer.wire.sent).map(Frame.Whole::stream).containsExactly(1, 1);
    assertThat(peer.wire.sent)
        .map(frame -> hex(frame.octets()).substring(0, 35))
        .containsExactly(
            "01000b02 00000014 00000002 00000003", "01000b01 0000001c 00000002 00000004");
    peer.reports(Status.READY).tested().manages(0, "17");
    assertThat(node.user.events()).containsExactly("resume 200");
  }

  @Test
  void aRepeatedMessageIsDroppedAndAGapRestartsTheLink() {
    M2paPeer peer = new M2paPeer(node, 0).inService().sends(5, 1, "010012");
    peer.fsn--;
    peer.sends(5, 1, "010012").sends(5, 2, "020012");
    assertThat(node.user.messages).map(Fixtures::cic).containsExactly(1, 2);

    peer.fsn++;
    peer.sends(5, 1, "010012").sends(5, 1, "010012");
    assertThat(node.user.events()).containsExactly("pause 200");
  }

  @Test
  void thePeersNumbersMayStartAnywhereAndWrap() {
    M2paPeer peer = new M2paPeer(node, 0);
    peer.fsn = M2paPeer.NONE - 4;
    peer.inService().sends(5, 1, "010012").sends(5, 2, "020012");
    assertThat(peer.fsn).isZero();
    assertThat(node.user.messages).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "01000b02 00000008",
        "02000b02 00000014 00000000 00000000 00000009",
        "01000302 00000014 00000000 00000000 00000009",
        "01000b03 00000010 00000000 00000000",
        "01000b02 00000010 00000000 00000000",
        "01000b02 00000014 00000000 00000000 0000000a"
      })
  void badInputIsCountedAndDropped(String input) {
    M2paPeer peer = new M2paPeer(node, 0).inService();
    assertThat(peer.wire.says(input).counted(Counter.MALFORMED)).isEqualTo(1);
    assertThat(peer.sends(5, 1, "010012").wire.counted(Counter.RECEIVED)).isEqualTo(1);
  }

  @Test
  void aMessageCutShortStillUsesItsNumber() {
    M2paPeer peer = new M2paPeer(node, 0).inService();
    peer.wire.says("01000b01 00000013 00000002 %08x 008564".formatted(++peer.fsn));
    peer.manages(0, "14c8").sends(1, 3, "11f0").sends(5, 1, "010012");
    assertThat(peer.wire.counted(Counter.MALFORMED)).isEqualTo(3);
    assertThat(node.user.messages).hasSize(1);
  }

  @Test
  void aTransferPointProhibitsAndAllowsAndIsTestedMeanwhile() {
    FakeNode behindStp = new FakeNode(m2pa(STP, 0).heartbeat(Duration.ZERO));
    M2paPeer stp =
        new M2paPeer(behindStp, 0).aligned().tested().manages(0, "14c800").manages(0, "17");
    assertThat(behindStp.user.events()).containsExactly("resume 201");
    stp.heard();

    behindStp.advance(Linkset.T10);
    assertThat(stp.heard()).containsExactly("0/0:15c800");
    stp.manages(0, "54c800").manages(0, "23c900").manages(0, "1ac80015");
    assertThat(behindStp.user.events())
        .containsExactly("resume 200", "congested 201", "user 5 at 200 UNEQUIPPED");
  }

  @Test
  void aMissingUserPartIsReportedAndInhibitingDenied() {
    M2paPeer peer = new M2paPeer(node, 0).inService();
    peer.sends(RecordingUser.TUP, 0, "0000").manages(3, "16");
    assertThat(peer.heard()).containsExactly("0/0:1a640014", "0/3:56");
    assertThat(node.user.messages).isEmpty();
  }

  @Test
  void aNewConnectionReplacesTheOldOneOnceItHasPassedTheTest() {
    M2paPeer old = new M2paPeer(node, 0).inService();
    M2paPeer fresh = new M2paPeer(node, 0).aligned();
    assertThat(old.wire.closed).isNull();

    fresh.tested().manages(0, "17");
    assertThat(old.wire.closed).isEqualTo("the peer has connected anew");
    assertThat(node.user.events()).containsExactly("pause 200", "resume 200");
  }
}
