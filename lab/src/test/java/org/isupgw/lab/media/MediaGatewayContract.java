package org.isupgw.lab.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.isupgw.lab.media.Controller.ANY_PORT;
import static org.isupgw.lab.media.Controller.OFFER;
import static org.isupgw.lab.media.Controller.talkingTo;
import static org.isupgw.sdp.Codec.PCMA;
import static org.isupgw.sdp.Codec.PCMU;
import static org.isupgw.sdp.Direction.SENDRECV;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import org.isupgw.lab.Await;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.Inbox;
import org.isupgw.lab.media.Controller.Call;
import org.isupgw.media.ContinuityTest;
import org.isupgw.media.MediaGateway;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.Signal;
import org.isupgw.media.Statistics;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What the call logic may rely on, whichever back end it has. */
abstract class MediaGatewayContract {
  final Controller controller = new Controller();
  final InetSocketAddress listen = FreePorts.loopback(FreePorts.next());
  TestRtp phone;

  /** Starts whatever the gateway talks to; closing the result ends that. */
  abstract AutoCloseable startFarSide() throws IOException;

  abstract MediaGateway gateway(InetSocketAddress listenOn);

  /** The connections that exist in the gateway. */
  abstract long standing();

  /** Where the phone's sound comes out, for timeslot 1. */
  abstract Recording heard();

  /** Checks that timeslot 1 is sent to the phone in this codec. */
  abstract void assertSends(Codec codec) throws Exception;

  /** Checks that this tone is being played on timeslot 1, or with null that none is. */
  abstract void assertPlays(Signal.Tone tone) throws Exception;

  // What only the far side of a back end can show, on timeslot 1. One that can, overrides these.

  /** Lets the announcement "notice" run out, or be missing; false if its end is not told. */
  boolean endsAnnouncement() throws Exception {
    return false;
  }

  /** Checks the figures of a connection that has stood. */
  void assertFigures(Statistics figures) {}

  /** Checks that the channel is looped. */
  void assertLooped() throws Exception {}

  /** Sends the check tone back; false if the far side cannot. */
  boolean returnsCheckTone() throws Exception {
    return false;
  }

  private AutoCloseable farSide;

  @BeforeEach
  void start() throws IOException {
    phone = new TestRtp();
    farSide = startFarSide();
    controller.start(gateway(listen));
  }

  @AfterEach
  void stop() throws Exception {
    controller.close();
    phone.close();
    farSide.close();
  }

  @Test
  void opensWithoutAFarEndIsModifiedAndClosed() {
    Call call = controller.open(1, OFFER);
    Media offered = call.expectReady();
    assertThat(offered.isAudio()).isTrue();
    assertThat(offered.address()).isEqualTo("127.0.0.1");
    assertThat(offered.codecs()).containsExactly(PCMA, PCMU);
    call.modify(talkingTo(phone, PCMU, SENDRECV));
    Media answered = call.expectReady();
    assertThat(answered.port()).isEqualTo(offered.port());
    assertThat(answered.codecs()).containsExactly(PCMU);
    assertThat(standing()).isOne();
    call.close();
    call.close();
    awaitStanding(0);
    call.expectNothing();
  }

  @ParameterizedTest
  @EnumSource
  void takesEveryDirectionWithAndWithoutAFarEnd(Direction direction) {
    Call call = controller.open(1, new MediaSettings(direction, List.of(PCMA), null));
    call.expectReady();
    for (int repeat = 0; repeat < 2; repeat++) {
      call.modify(talkingTo(phone, PCMA, direction));
      call.expectReady();
    }
  }

  @Test
  void overlappingChangesAreReportedOnce() {
    Call[] call = new Call[1];
    controller.together(
        () -> {
          call[0] = controller.open(1, OFFER);
          call[0].modify(talkingTo(phone, PCMA, SENDRECV));
          call[0].modify(talkingTo(phone, PCMU, SENDRECV));
        });
    assertThat(call[0].expectReady().codecs()).containsExactly(PCMU);
    call[0].expectNothing();
  }

  @Test
  void aChannelClosedWhileBeingMadeCanBeOpenedAtOnce() {
    Call[] calls = new Call[2];
    controller.together(
        () -> {
          calls[0] = controller.open(1, OFFER);
          calls[0].close();
          calls[0].modify(OFFER);
          calls[1] = controller.open(1, OFFER);
        });
    calls[1].expectReady();
    calls[0].close();
    calls[0].expectNothing();
    assertThat(standing()).isOne();
  }

  @Test
  void aChannelInUseIsRefusedWithoutHarmToItsCall() {
    Call first = controller.open(1, OFFER);
    first.expectReady();
    Call second = controller.open(1, OFFER);
    second.expectFailure("in use");
    second.close();
    first.modify(talkingTo(phone, PCMA, SENDRECV));
    first.expectReady();
    assertThat(standing()).isOne();
  }

  @Test
  void aFailedConnectionIsClearedWithoutBeingClosed() {
    Call call = controller.open(1, OFFER);
    call.expectReady();
    Media remote = talkingTo(phone, PCMU, SENDRECV).remote();
    call.modify(new MediaSettings(SENDRECV, List.of(PCMA), remote));
    call.expectFailure("no codec in common");
    awaitStanding(0);
    call.modify(OFFER);
    controller.open(1, OFFER).expectReady();
    call.expectNothing();
  }

  @ParameterizedTest
  @EnumSource
  void aToneComesAndGoesWithoutHarmToTheConnection(Signal.Tone tone) throws Exception {
    Call call = controller.open(1, OFFER.withSignal(tone));
    Media offered = call.expectReady();
    assertPlays(tone);
    call.modify(OFFER);
    assertThat(call.expectReady().port()).isEqualTo(offered.port());
    assertPlays(null);
    assertThat(standing()).isOne();
  }

  @ParameterizedTest
  @EnumSource(names = {"RECVONLY", "INACTIVE", "SENDRECV"})
  void ringingIsPlayedThoughTheFarEndIsKnown(Direction direction) throws Exception {
    MediaSettings talk = talkingTo(phone, PCMA, direction);
    Call call = controller.open(1, talk);
    call.expectReady();
    call.modify(talk.withSignal(Signal.Tone.RINGING));
    call.expectReady();
    assertPlays(Signal.Tone.RINGING);
    call.modify(talk);
    call.expectReady();
    assertPlays(null);
  }

  @Test
  void everyCodecOfTheAnswerIsReceivedAndTheFirstIsSent() throws Exception {
    Call call = controller.open(1, OFFER);
    call.expectReady();
    List<Codec> answer = List.of(PCMU, PCMA);
    Media remote = Media.audio("127.0.0.1", phone.address().getPort(), answer);
    call.modify(new MediaSettings(SENDRECV, answer, remote));
    Media local = call.expectReady();
    assertThat(local.codecs()).isEqualTo(answer);
    assertReceives(local, PCMA, 700);
    assertReceives(local, PCMU, 1100);
    assertSends(PCMU);
  }

  @Test
  void aConnectionIsWidenedForANewOfferAndNarrowedToAnotherCodec() throws Exception {
    MediaSettings agreed = talkingTo(phone, PCMU, SENDRECV);
    Call call = controller.open(1, agreed);
    Media local = call.expectReady();

    call.modify(new MediaSettings(SENDRECV, List.of(PCMA, PCMU), agreed.remote()));
    assertThat(call.expectReady()).isEqualTo(local.withCodecs(List.of(PCMA, PCMU)));
    assertReceives(local, PCMU, 700);
    // RFC 3264 8.3.2: the peer may use a new codec before its answer has reached us.
    assertReceives(local, PCMA, 1100);
    assertSends(PCMU);

    call.modify(talkingTo(phone, PCMA, SENDRECV));
    assertThat(call.expectReady()).isEqualTo(local.withCodecs(List.of(PCMA)));
    assertReceives(local, PCMA, 1500);
    assertSends(PCMA);
  }

  @Test
  void aConnectionCanReceiveMoreThanItsFarEndHasFromTheStart() throws Exception {
    Media remote = talkingTo(phone, PCMU, SENDRECV).remote();
    Call call = controller.open(1, new MediaSettings(SENDRECV, List.of(PCMA, PCMU), remote));
    assertThat(call.expectReady().codecs()).containsExactly(PCMA, PCMU);
    assertSends(PCMU);
  }

  @Test
  void aCodecThatWasNotNamedIsNotReceived() throws Exception {
    Media local = controller.open(1, talkingTo(phone, PCMU, SENDRECV)).expectReady();
    phone.play(Controller.address(local), PCMA, 700, -10);
    assertThat(heard().awaitTone(700, -10, Duration.ofMillis(400)).is(700, -10)).isFalse();
  }

  private void assertReceives(Media local, Codec codec, int frequency) throws Exception {
    phone.play(Controller.address(local), codec, frequency, -10);
    Controller.assertHears(heard(), frequency);
  }

  @Test
  void theConnectionOutlastsAnAnnouncement() throws Exception {
    Call call = controller.open(1, OFFER.withSignal(new Signal.Announcement("notice")));
    call.expectReady();
    if (endsAnnouncement()) {
      call.expectEvent("announcementEnded");
    }
    call.modify(talkingTo(phone, PCMA, SENDRECV));
    call.expectReady();
    assertThat(standing()).isOne();
  }

  @Test
  void figuresAreReportedOnce() {
    Call call = controller.open(1, talkingTo(phone, PCMA, SENDRECV));
    call.expectReady();
    Inbox<Statistics> figures = call.closeForFigures();
    assertFigures(figures.take("the figures", Inbox.PATIENCE));
    controller.open(1, OFFER).expectReady();
    assertThat(figures.poll(Duration.ZERO)).isEmpty();
  }

  @Test
  void aConnectionThatWasNeverMadeReportsNoPackets() {
    controller.open(1, OFFER).expectReady();
    Call refused = controller.open(1, OFFER);
    refused.expectFailure("in use");
    Statistics figures = refused.closeForFigures().take("the figures", Inbox.PATIENCE);
    assertThat(figures.packetsSent().orElse(0)).isZero();
  }

  @Test
  void aCallMayFollowALoopAtOnce() throws Exception {
    ContinuityTest loop = controller.loopBack(1);
    assertLooped();
    assertCallFollows(loop);
  }

  @Test
  void aCallMayFollowACheckAtOnce() throws Exception {
    Inbox<String> heard = new Inbox<>();
    ContinuityTest check = controller.check(1, () -> heard.add("tone"));
    if (returnsCheckTone()) {
      heard.take("the check tone", Inbox.PATIENCE);
    }
    assertCallFollows(check);
    assertThat(heard.poll(Duration.ZERO)).isEmpty();
  }

  @Test
  void aCallsOwnConnectionCanBeTheLoop() throws Exception {
    Call call = controller.open(1, OFFER.withSignal(Signal.Check.LOOP));
    Media offered = call.expectReady();
    assertLooped();
    call.modify(OFFER.withSignal(Signal.Tone.RINGING));
    assertThat(call.expectReady().port()).isEqualTo(offered.port());
    assertPlays(Signal.Tone.RINGING);
  }

  private void assertCallFollows(ContinuityTest test) {
    Call[] call = new Call[1];
    controller.together(
        () -> {
          test.close();
          call[0] = controller.open(1, OFFER);
          test.close();
        });
    call[0].expectReady();
    assertThat(standing()).isOne();
  }

  @Test
  void garbageIsCountedAndTheNextCallWorks() throws IOException {
    assertThat(controller.counter("malformed")).isZero();
    try (DatagramSocket socket = new DatagramSocket(ANY_PORT)) {
      for (int length : new int[] {1, 30, 9000}) {
        socket.send(new DatagramPacket(new byte[length], length, listen));
      }
    }
    controller.awaitCount("malformed", 3);
    controller.open(1, OFFER).expectReady();
  }

  @Test
  void aTakenAddressIsNamedAndAClosedGatewayFreesIt() throws IOException {
    try (MediaGateway second = gateway(listen)) {
      assertThatIOException()
          .isThrownBy(() -> second.start(controller))
          .withMessageContaining("127.0.0.1:" + listen.getPort());
    }
    controller.closeGateway();
    controller.start(gateway(listen));
  }

  void awaitStanding(long count) {
    Await.until(() -> standing() == count, () -> standing() + " connections stand");
  }
}
