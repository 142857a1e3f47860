package org.isupgw.sigtran;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import org.isupgw.runtime.Timer;
import org.isupgw.sigtran.LinkStatus.Counter;

/** The signalling link test, SLTM and SLTA: do both ends mean the same link? */
final class LinkCheck {
  static final int TESTING = 1;

  /** Some peers use the "special" testing indicator, and are answered with it. */
  static final int SPECIAL_TESTING = 2;

  static final Duration T1 = Duration.ofSeconds(4);

  /** Yate drops all but test messages until its own test, a moment after ours, has passed. */
  static final Duration PEER_TEST_WAIT = Duration.ofSeconds(1);

  private static final byte SLTM = 0x11;
  private static final byte SLTA = 0x21;

  private final Wire wire;
  private final M2paLink link;
  private final SignallingPoint own;
  private final Claim claim;
  private final Spc adjacent;
  private final Runnable passed;
  private final Timer test;
  private final Timer peerTest;
  private byte[] pattern = {};
  private Duration period = Duration.ZERO;
  private int tests;
  private boolean passedOnce;
  private boolean answeredPeer;
  private String mismatch = "";

  /**
   * Makes the test, not yet running.
   *
   * @param passed run once after each start, when the link can take traffic
   */
  LinkCheck(Wire wire, M2paLink link, Claim claim, Runnable passed) {
    this.wire = wire;
    this.link = link;
    this.claim = claim;
    this.passed = passed;
    Destination ends = wire.plan().adjacent().orElseThrow();
    own = ends.own();
    adjacent = ends.pointCode();
    test = new Timer(wire.clock());
    peerTest = new Timer(wire.clock());
  }

  String detail() {
    return "testing the link" + mismatch;
  }

  void start() {
    passedOnce = false;
    answeredPeer = false;
    mismatch = "";
    begin();
  }

  void stop() {
    test.stop();
    peerTest.stop();
    pattern = new byte[0];
  }

  void receive(Msu msu) {
    byte[] data = msu.data();
    int length = data.length < 2 ? 0 : (data[1] >> 4) & 0xF;
    if (data.length < 2 + length || (data[0] != SLTM && data[0] != SLTA)) {
      wire.fault(Counter.MALFORMED, "a garbled link test message");
      return;
    }
    byte[] theirs = Arrays.copyOfRange(data, 2, 2 + length);
    boolean sameLink = sameLink(msu);
    SignallingPoint asked = wire.plan().addressee(msu).orElse(own);
    if (data[0] == SLTM && msu.dpc().equals(asked.pointCode())) {
      send(asked, msu.opc(), msu.serviceIndicator(), SLTA, theirs);
      peerIsReady();
    } else if (data[0] == SLTA && sameLink && length > 0 && Arrays.equals(theirs, pattern)) {
      acknowledged();
    }
  }

  /** The peer has had its answer, or shows by its traffic that it needs none. */
  void peerIsReady() {
    answeredPeer = true;
    if (peerTest.isRunning()) {
      peerTest.stop();
      passed.run();
    }
  }

  private boolean sameLink(Msu msu) {
    String theirs = describe(msu.dpc(), msu.opc(), msu.sls(), msu.networkIndicator());
    String ours =
        describe(own.pointCode(), adjacent, wire.settings().slc(), own.networkIndicator());
    if (theirs.equals(ours)) {
      return true;
    }
    mismatch = "; the peer has " + theirs + ", but this end has " + ours;
    wire.fault(Counter.DROPPED, detail());
    wire.changed();
    return false;
  }

  private static String describe(Spc here, Spc there, int slc, int networkIndicator) {
    return "link " + slc + " between " + here + " and " + there + " in network " + networkIndicator;
  }

  private void begin() {
    pattern = ByteBuffer.allocate(4).putInt(++tests).array();
    ask(() -> ask(() -> link.fail("the link test failed" + mismatch)));
  }

  private void ask(Runnable unanswered) {
    send(own, adjacent, TESTING, SLTM, pattern);
    test.start(T1, unanswered);
  }

  private void acknowledged() {
    pattern = new byte[0];
    awaitNext();
    if (!passedOnce) {
      passedOnce = true;
      peerTest.start(claim.patience(PEER_TEST_WAIT), passed);
      if (answeredPeer) {
        peerIsReady();
      }
    }
  }

  /** A test that is under way goes on. */
  void reconfigure() {
    if (link.usable()
        && passedOnce
        && pattern.length == 0
        && !period.equals(wire.settings().heartbeat())) {
      awaitNext();
    }
  }

  private void awaitNext() {
    period = wire.settings().heartbeat();
    test.stop();
    if (!period.isZero()) {
      test.start(period, this::begin);
    }
  }

  private void send(SignallingPoint from, Spc to, int service, byte heading, byte[] content) {
    byte[] data =
        ByteBuffer.allocate(2 + content.length)
            .put(heading)
            .put((byte) (content.length << 4))
            .put(content)
            .array();
    link.transfer()
        .send(
            new Msu(
                from.pointCode(),
                to,
                service,
                from.networkIndicator(),
                wire.settings().slc(),
                data));
  }
}
