package org.isupgw.sigtran;

import java.time.Duration;
import org.isupgw.runtime.Timer;

/** Takes an M3UA association out of service for good, and waits for the last of the peer's DATA. */
final class M3uaWithdrawal {
  /** DATA, on a stream of its own, can come after the acknowledgement. */
  static final Duration LAST_DATA = Duration.ofMillis(100);

  private final LocalAsp local;
  private final RemoteAsp remote;
  private final Heartbeat heartbeat;
  private final Runnable done;
  private final Timer wait;
  private boolean begun;

  /** The BEAT that follows an unasked ASPIA ACK, which has no answer of its own; or 0. */
  private long beat;

  M3uaWithdrawal(Wire wire, LocalAsp local, RemoteAsp remote, Heartbeat heartbeat, Runnable done) {
    this.local = local;
    this.remote = remote;
    this.heartbeat = heartbeat;
    this.done = done;
    wait = new Timer(wire.clock());
  }

  /** Our own traffic has left the association. */
  void begin() {
    if (begun) {
      return;
    }
    begun = true;
    boolean asked = local.withdraw();
    boolean told = remote.withdraw();
    beat = told && !asked ? heartbeat.send() : 0;
    wait.start(asked || told ? LocalAsp.T_ACK : Duration.ZERO, this::finish);
  }

  void received(M3uaType type) {
    boolean answer = beat == 0 ? type == M3uaType.ASPIA_ACK : heartbeat.isAnswered(beat);
    if (answer && wait.isRunning()) {
      beat = 0;
      wait.start(LAST_DATA, this::finish);
    }
  }

  void stop() {
    begun = true;
    wait.stop();
  }

  private void finish() {
    if (remote.state() != AspState.DOWN && local.state() == AspState.DOWN) {
      remote.down();
    }
    done.run();
  }
}
