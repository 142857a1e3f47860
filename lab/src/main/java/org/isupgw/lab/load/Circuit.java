package org.isupgw.lab.load;

import java.time.Duration;
import org.isupgw.runtime.Timer;
import org.jspecify.annotations.Nullable;

/** The exchange's end of a circuit, and of the call on it. */
final class Circuit implements End {
  /** Shorter than Q.764's, so that a REL lost with a link is soon made good. */
  private static final Duration T1 = Duration.ofSeconds(4);

  private static final int NORMAL_CLEARING = 16;

  // The circuit state indicator of Q.763 3.14.
  static final int UNEQUIPPED = 0x03;
  private static final int TRANSIENT = 0x00;
  private static final int INCOMING_BUSY = 0x04;
  private static final int OUTGOING_BUSY = 0x08;
  private static final int FREE = 0x0C;
  private static final int REMOTE_MAINTENANCE_BLOCK = 0x02;
  private static final int REMOTE_HARDWARE_BLOCK = 0x20;

  private enum State {
    IDLE,
    /** Our IAM has had no backward message, so a dual seizure is possible. */
    SEIZED,
    BUSY,
    AWAITING_RLC
  }

  final int cic;

  /** Whether our call wins a dual seizure. */
  final boolean controlled;

  private final Trunk trunk;
  private final Timer timer;
  private State state = State.IDLE;
  private @Nullable Call call;
  private boolean calling;
  private boolean maintenanceBlock;
  private boolean hardwareBlock;

  Circuit(Trunk trunk, int cic, boolean controlled) {
    this.trunk = trunk;
    this.cic = cic;
    this.controlled = controlled;
    timer = new Timer(trunk.calls.timers());
  }

  boolean idle() {
    return state == State.IDLE;
  }

  /** Its state in a CQR. */
  int indicator() {
    int blocks =
        (maintenanceBlock ? REMOTE_MAINTENANCE_BLOCK : 0)
            | (hardwareBlock ? REMOTE_HARDWARE_BLOCK : 0);
    return switch (state) {
      case IDLE -> FREE | blocks;
      case BUSY -> (calling ? OUTGOING_BUSY : INCOMING_BUSY) | blocks;
      case SEIZED, AWAITING_RLC -> TRANSIENT;
    };
  }

  /** False if the IAM could not be sent. */
  boolean seize(Call outgoing) {
    if (!trunk.send(IsupOctets.iam(cic, outgoing))) {
      return false;
    }
    call = outgoing;
    calling = true;
    outgoing.placedBy(this);
    enter(State.SEIZED);
    return true;
  }

  @Override
  public void hangUp() {
    if (state != State.IDLE) {
      enter(State.AWAITING_RLC);
      trunk.send(IsupOctets.rel(cic, NORMAL_CLEARING));
      timer.start(T1, this::hangUp);
    }
  }

  void receive(int type, byte[] octets) {
    switch (type) {
      case IsupOctets.IAM -> incoming(octets);
      case IsupOctets.ACM, IsupOctets.ANM, IsupOctets.CON -> backward(type);
      case IsupOctets.REL -> released(octets);
      case IsupOctets.RLC -> {
        if (state == State.AWAITING_RLC) {
          clear(null, false);
        }
      }
      case IsupOctets.RSC -> {
        trunk.send(IsupOctets.message(cic, IsupOctets.RLC, 0));
        reset();
      }
      case IsupOctets.BLO, IsupOctets.UBL -> {
        boolean blocking = type == IsupOctets.BLO;
        trunk.send(IsupOctets.message(cic, blocking ? IsupOctets.BLA : IsupOctets.UBA));
        block(false, blocking);
      }
      default -> {}
    }
  }

  void reset() {
    maintenanceBlock = false;
    hardwareBlock = false;
    clear("circuit reset", false);
  }

  void block(boolean hardware, boolean blocked) {
    if (hardware) {
      hardwareBlock = blocked;
    } else {
      maintenanceBlock = blocked;
    }
    if (hardware && blocked) {
      clear("circuit blocked", false);
    } else if (blocked && state == State.SEIZED) {
      // Q.764 2.8.2.1: the attempt is released, and repeated on another circuit.
      Call displaced = call;
      call = null;
      hangUp();
      repeat(displaced);
    } else {
      enter(state);
    }
  }

  private void incoming(byte[] iam) {
    Call displaced = null;
    if (state == State.SEIZED && !controlled) {
      displaced = call;
    } else if (state != State.IDLE) {
      return;
    }
    calling = false;
    maintenanceBlock = false;
    enter(State.BUSY);
    call = trunk.calls.reach(IsupOctets.callId(iam), this);
    if (call == null) {
      // Its caller has given up.
      hangUp();
    } else {
      trunk.send(IsupOctets.acm(cic));
      call.ring(timer, () -> trunk.send(IsupOctets.message(cic, IsupOctets.ANM, 0)));
    }
    repeat(displaced);
  }

  private void repeat(@Nullable Call displaced) {
    if (displaced != null) {
      trunk.dial(displaced);
    }
  }

  private void backward(int type) {
    if (calling && call != null && (state == State.SEIZED || state == State.BUSY)) {
      state = State.BUSY;
      if (type != IsupOctets.ACM) {
        call.answered();
      }
    }
  }

  private void released(byte[] rel) {
    trunk.send(IsupOctets.message(cic, IsupOctets.RLC, 0));
    // If releases have crossed, the circuit is free only with the RLC for ours.
    if (state != State.AWAITING_RLC) {
      clear(IsupOctets.cause(rel), true);
    }
  }

  private void clear(@Nullable String reason, boolean orderly) {
    Call ended = call;
    call = null;
    timer.stop();
    enter(State.IDLE);
    if (ended != null && calling) {
      ended.callerEnded(reason);
    } else if (ended != null) {
      ended.calleeEnded(reason == null ? "hung up" : reason, orderly);
    }
  }

  private void enter(State next) {
    state = next;
    trunk.offer(this, next == State.IDLE && !maintenanceBlock && !hardwareBlock);
  }
}
