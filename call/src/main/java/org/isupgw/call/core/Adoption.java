package org.isupgw.call.core;

import static org.isupgw.call.Ending.RESTARTED;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.isupgw.call.Adopted;
import org.isupgw.call.Call;
import org.isupgw.call.Ending;
import org.isupgw.call.Leg;
import org.isupgw.call.SavedCall;
import org.isupgw.call.SavedHold;
import org.isupgw.call.Signalled;
import org.isupgw.call.isup.SavedIsupLeg;
import org.isupgw.call.sip.SavedSipLeg;
import org.isupgw.db.CallRecord;
import org.isupgw.db.RecordType;
import org.isupgw.isup.Cic;
import org.isupgw.runtime.Environment;
import org.isupgw.runtime.Heap;
import org.isupgw.runtime.Restart;
import org.isupgw.runtime.SparseLog;
import org.isupgw.sip.session.Sessions;
import org.isupgw.sip.transaction.SavedFarewell;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes over what the last process left, in two steps on the call loop. Restoring sends nothing,
 * and comes before the media gateways and the links start. Whatever is wrong with a call costs only
 * that call.
 */
public final class Adoption {
  private static final Logger LOG = LoggerFactory.getLogger(Adoption.class);

  /**
   * A call that was open in the journal.
   *
   * @param record as of the last sign of life, or the final one if the call was being released
   * @param state empty if it cannot be read
   * @param quiet see {@link Restart}
   */
  public record Left(CallRecord record, Optional<SavedCall> state, Duration quiet) {}

  private final Core core;
  private final Core.Ports ports;
  private final Optional<Duration> keepCalls;
  private final IsupAdoption isup;
  private final SparseLog events;
  private final AtomicLong adopted;
  private final AtomicLong ended;
  private final List<Runnable> activations = new ArrayList<>();

  public Adoption(
      Core core, Core.Ports ports, Environment environment, Optional<Duration> keepCalls) {
    this.core = core;
    this.ports = ports;
    this.keepCalls = keepCalls;
    isup = new IsupAdoption(core.isup(), ports.mediaGateways());
    events = new SparseLog(LOG, environment.scheduler());
    adopted = environment.counters().named("restart.adopted");
    ended = environment.counters().named("restart.ended");
  }

  /** Restores from the journal that the last process wrote itself. */
  public void restore(
      List<Left> calls, boolean detached, Supplier<Duration> gap, Consumer<String> inHand) {
    restore(calls, detached, false, gap, inHand);
  }

  /**
   * Rebuilds the calls that can go on.
   *
   * @param mayBeBehind see {@link Restart}
   * @param gap the time since the last sign of life, which grows while this works
   * @param inHand hears the id of each call before it is touched, here and at the activation
   */
  public void restore(
      List<Left> calls,
      boolean detached,
      boolean mayBeBehind,
      Supplier<Duration> gap,
      Consumer<String> inHand) {
    for (Left left : calls) {
      inHand.accept(left.record().id());
      activations.add(() -> inHand.accept(left.record().id()));
      Restart restart = new Restart(detached, gap.get(), left.quiet(), mayBeBehind);
      SavedCall state = left.state().filter(saved -> goesOn(left, saved, restart)).orElse(null);
      try {
        activations.add(state == null ? () -> close(left) : restore(left, state, restart));
      } catch (RuntimeException e) {
        events.warn("Call {} cannot be restored: {}", left.record().id(), e.toString());
        activations.add(() -> close(left));
      }
    }
  }

  /** Rebuilds the holds for a trace. The calls come first, since one may have such a circuit. */
  public void restoreHolds(List<SavedHold> holds, Restart restart) {
    for (SavedHold hold : holds) {
      Optional<Runnable> activation = Optional.empty();
      try {
        activation = isInTime(restart) ? isup.adopt(core.calls(), hold, restart) : activation;
      } catch (RuntimeException e) {
        events.warn("The hold of call {} cannot be restored: {}", hold.callId(), e.toString());
      }
      activations.add(activation.orElse(() -> ports.records().keepHold(hold.id(), null)));
    }
  }

  /**
   * The wire must be able to send. Links and media gateways may come up later.
   *
   * @param farewells those that the last process could not finish, by the ids that they are kept
   *     under
   */
  public void activate(Map<String, Optional<SavedFarewell>> farewells) {
    Sessions sessions = core.sip().sessions();
    farewells.forEach(
        (id, saved) -> {
          if (saved.filter(any -> keepCalls.isPresent()).filter(sessions::repeat).isEmpty()) {
            ports.records().keep(id, null);
          }
        });
    activations.forEach(Runnable::run);
    core.calls().checkpoints().spread();
    if (!activations.isEmpty()) {
      LOG.info("Of the calls of the last process, {} are adopted and {} ended", adopted, ended);
    }
    activations.clear();
  }

  /**
   * Ends the SIP side of a call that the other member of a pair had, and of which this one never
   * heard. It is for a running gateway, at any time. The call's circuits and connections were
   * cleared at the start and may have other calls now, so they are left alone. So is a dialog that
   * is known here. No record is written.
   */
  public void clearStray(SavedCall stray) {
    Stream.concat(stray.incoming().stream(), stray.outgoing().stream())
        .filter(leg -> !(leg instanceof SavedIsupLeg) && !core.sip().has(leg))
        .forEach(leg -> abandon(leg, RESTARTED));
  }

  /** Runs a task once the calls that were ended have their records. */
  public void afterwards(Runnable task) {
    core.calls().checkpoints().send(task);
  }

  private boolean goesOn(Left left, SavedCall state, Restart restart) {
    return state.standing().isPresent()
        && left.record().type() == RecordType.INTERRUPTED
        && isInTime(restart)
        && core.calls().size() < 2 * Heap.OWN.calls();
  }

  private boolean isInTime(Restart restart) {
    return keepCalls.filter(most -> restart.gap().compareTo(most) <= 0).isPresent();
  }

  private Runnable restore(Left left, SavedCall state, Restart restart) {
    CallRecord record = left.record();
    SavedCall.Leg savedIn = state.incoming().orElseThrow();
    SavedCall.Leg savedOut = state.outgoing().orElseThrow();
    String from = Objects.requireNonNull(record.from());
    String to = Objects.requireNonNull(record.to());
    Adopted call = core.calls().adopt(record, state, restart);
    List<String> faults = new ArrayList<>();
    Leg.Incoming in =
        leg(call.call(), savedIn, Leg.Incoming.class, from, faults)
            .orElseGet(() -> lost(savedIn, from, new Signalled(record.received(), false)));
    Leg.Outgoing out =
        leg(call.call(), savedOut, Leg.Outgoing.class, to, faults)
            .orElseGet(() -> lost(savedOut, to, new Signalled(record.sent(), false)));
    call.join(in, out);
    return () -> activate(call, faults);
  }

  private <L extends Leg> Optional<L> leg(
      Call call, SavedCall.Leg saved, Class<L> side, String name, List<String> faults) {
    try {
      Optional<Leg> leg =
          saved instanceof SavedIsupLeg circuit
              ? isup.adopt(call, circuit)
              : core.sip().adopt(call, (SavedSipLeg) saved);
      if (leg.isEmpty()) {
        faults.add("the configuration of " + name + " no longer has a place for the call");
      }
      return leg.map(side::cast);
    } catch (RuntimeException e) {
      events.warn("The leg of call {} on {} cannot be restored: {}", call.id(), name, e.toString());
      faults.add("the call's state on " + name + " could not be restored");
      return Optional.empty();
    }
  }

  private LostLeg lost(SavedCall.Leg saved, String name, Signalled signalled) {
    Cic cic = saved instanceof SavedIsupLeg leg ? leg.call().circuit().cic() : null;
    Leg.Kind kind = cic == null ? Leg.Kind.SIP : Leg.Kind.ISUP;
    return new LostLeg(kind, name, cic, signalled, why -> abandon(saved, why));
  }

  private void activate(Adopted call, List<String> faults) {
    try {
      call.activate();
    } catch (RuntimeException e) {
      events.warn("Call {} cannot go on: {}", call.call().id(), e.toString());
      faults.add("the call's state could not be restored");
    }
    (faults.isEmpty() ? adopted : ended).incrementAndGet();
    try {
      faults.stream().findFirst().ifPresent(why -> call.end(RESTARTED.because(", and " + why)));
    } catch (RuntimeException e) {
      events.warn("Call {} was not ended cleanly: {}", call.call().id(), e.toString());
    }
  }

  /** The record comes last, since it takes the call out of the journal. */
  private void close(Left left) {
    ended.incrementAndGet();
    left.state().flatMap(SavedCall::incoming).ifPresent(leg -> abandon(leg, RESTARTED));
    left.state().flatMap(SavedCall::outgoing).ifPresent(leg -> abandon(leg, RESTARTED));
    core.calls().checkpoints().send(() -> ports.records().append(left.record()));
  }

  private void abandon(SavedCall.Leg saved, Ending why) {
    try {
      if (saved instanceof SavedIsupLeg circuit) {
        isup.abandon(circuit, why);
      } else {
        core.sip().abandon(saved, why);
      }
    } catch (RuntimeException e) {
      events.warn("A saved leg cannot be released: {}", e.toString());
    }
  }
}
