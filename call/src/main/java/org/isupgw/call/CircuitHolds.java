package org.isupgw.call;

import java.time.Duration;
import java.util.Optional;
import org.isupgw.call.trace.HeldCircuit;
import org.isupgw.isup.service.SavedIsupCall;
import org.isupgw.isup.service.ServiceChain;
import org.isupgw.isup.service.TraceReport;
import org.isupgw.runtime.Timeline;
import org.isupgw.runtime.Timer;
import org.isupgw.sigtran.SignallingPoint;
import org.jspecify.annotations.Nullable;

/**
 * The circuits that outlast their calls for a malicious call trace. The operator can see and end
 * them, a shutdown ends them, and a restart takes them over.
 */
public final class CircuitHolds {
  private final Calls calls;

  /** Whether the next process is to have them. */
  private boolean bequeathed;

  CircuitHolds(Calls calls) {
    this.calls = calls;
  }

  /** That chain has begun to hold its circuit. */
  public Hold begin(String callId, ServiceChain chain, SignallingPoint own, Timeline timeline) {
    Hold hold = new Hold(callId, chain, own, timeline);
    hold.save();
    return hold;
  }

  void bequeath() {
    bequeathed = calls.checkpoints().keepsCalls();
  }

  /** One of them. */
  public final class Hold implements HeldCircuit {
    private final transient String callId;
    private final transient ServiceChain chain;
    private final transient SignallingPoint own;
    private final transient Timeline timeline;
    private final transient Timer saving = new Timer(calls.scheduler());
    private final transient Runnable forgetAtShutdown;
    private transient @Nullable SavedHold written;

    private Hold(String callId, ServiceChain chain, SignallingPoint own, Timeline timeline) {
      this.callId = callId;
      this.chain = chain;
      this.own = own;
      this.timeline = timeline;
      forgetAtShutdown = calls.endAtShutdown(this::shutDown);
      calls.tracer().held().add(this);
    }

    /** Its state may change in this task. */
    public void changing() {
      saving.startUnlessRunning(Duration.ZERO, this::save);
    }

    /** The circuit has been released, by either side. */
    public void end() {
      saving.stop();
      forgetAtShutdown.run();
      calls.tracer().held().remove(this);
      if (written != null) {
        calls.records().keepHold(written.id(), null);
      }
    }

    @Override
    public String callId() {
      return callId;
    }

    @Override
    public Optional<Status> status() {
      return chain.saved(timeline).flatMap(this::status);
    }

    @Override
    public Optional<TraceReport> identify() {
      return chain.identify(false);
    }

    @Override
    public void releaseByOperator() {
      chain.freeHeldCircuit();
    }

    private Optional<Status> status(SavedIsupCall now) {
      var circuit = now.circuit();
      boolean traced = now.facts().containsKey("traced");
      return now.heldUntil()
          .map(
              until ->
                  new Status(
                      callId,
                      circuit.trunkGroup(),
                      circuit.cic(),
                      circuit.incoming(),
                      traced,
                      until));
    }

    private void shutDown() {
      if (bequeathed) {
        save();
      } else {
        chain.endHold();
      }
    }

    private void save() {
      SavedHold now = chain.saved(timeline).map(it -> new SavedHold(callId, own, it)).orElse(null);
      if (now != null && !now.equals(written) && calls.checkpoints().keepsCalls()) {
        written = now;
        calls.records().keepHold(now.id(), now);
      }
    }
  }
}
