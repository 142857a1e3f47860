package org.isupgw.gateway.pair;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.isupgw.call.Calls;
import org.isupgw.call.SavedCall;
import org.isupgw.call.SavedHold;
import org.isupgw.call.core.Adoption;
import org.isupgw.call.core.Core;
import org.isupgw.call.core.Estate;
import org.isupgw.db.CallRecord;
import org.isupgw.sip.transaction.SavedFarewell;
import org.isupgw.sip.wire.Flow;
import org.isupgw.sip.wire.SipWire;
import org.jspecify.annotations.Nullable;

/**
 * One time of being the active member. It stands between the call logic and the world: all that is
 * sent passes its fence, and all that is saved goes to the database too.
 */
public final class Term {
  private final Site site;
  private final Fence fence;
  private final MirrorQueue queue = new MirrorQueue();
  private final Surmises surmises;
  private volatile @Nullable Mirror mirror;

  Term(Site site) {
    this.site = site;
    fence = new Fence(site.lease(), System::nanoTime);
    surmises = new Surmises(site.records()::append);
  }

  public Fence fence() {
    return fence;
  }

  /**
   * The ports to give to the call logic in place of these. Media gateways take the fence itself.
   */
  public Core.Ports around(Core.Ports ports, Executor loop) {
    return new Core.Ports(
        msu -> fence.maySend() && ports.mtp().test(msu),
        new FencedWire(ports.sip(), fence),
        ports.mediaGateways(),
        new MirroredSink(ports.records(), loop));
  }

  /** Starts renewing the lease, with the calls that are about to be adopted. */
  Mirror begin(Standby.Succession succession, int version) {
    Title title = succession.title();
    Estate estate = succession.estate();
    long lastSign = title.nowMs() - estate.gap().get().toMillis();
    for (Adoption.Left call : estate.calls()) {
      queue.know(
          Saved.ofCall(call.record().id()), new Saved.Open(call.record(), call.state(), lastSign));
    }
    estate
        .farewells()
        .forEach(
            (id, kept) ->
                kept.ifPresent(
                    it -> queue.know(Saved.ofFarewell(id), new Saved.Farewell(it, lastSign))));
    estate
        .holds()
        .forEach(it -> queue.know(Saved.ofFarewell(it.id()), new Saved.Held(it, lastSign)));
    if (succession.isOwn()) {
      queue.doubtAll();
    } else if (!estate.detached() && estate.gap().get().compareTo(site.lease()) >= 0) {
      // A shorter gap is that of a process that died with all its calls saved.
      surmises.doubt(estate.calls());
    }
    fence.begin();
    if (title.basis() == Title.Basis.FORCE) {
      fence.vouch();
    }
    Mirror started = new Mirror(site, title, queue, fence, version);
    mirror = started;
    var unused = Waits.start("pair-mirror", started::run);
    return started;
  }

  Surmises surmises() {
    return surmises;
  }

  /** The calls that were open when the call logic last saved one. */
  Estate remains(boolean detached) {
    return Saved.estate(queue.open(), nowMs(), detached, Duration.ZERO);
  }

  private long nowMs() {
    Mirror running = mirror;
    return running == null ? 0 : running.title().nowMs();
  }

  private record FencedWire(SipWire wire, Fence fence) implements SipWire {
    @Override
    public void send(Flow flow, byte[] message, Consumer<String> failed) {
      if (fence.maySend()) {
        wire.send(flow, message, failed);
      }
    }

    @Override
    public void unanswered(Flow flow) {
      wire.unanswered(flow);
    }
  }

  /** Gives the database what the journal gets. Neither gets anything once the lease is lost. */
  private final class MirroredSink implements Calls.RecordSink {
    private final Calls.RecordSink journal;
    private final Executor loop;

    MirroredSink(Calls.RecordSink journal, Executor loop) {
      this.journal = journal;
      this.loop = loop;
    }

    @Override
    public boolean isAccepting() {
      return journal.isAccepting();
    }

    @Override
    public boolean isBehind() {
      return journal.isBehind();
    }

    @Override
    public void append(CallRecord record) {
      if (isOurs()) {
        if (!surmises.takes(record)) {
          journal.append(record);
        }
        queue.put(Saved.ofCall(record.id()), new Saved.Ended(Optional.of(record), nowMs()));
      }
    }

    @Override
    public void appendInterim(CallRecord record) {
      if (isOurs()) {
        journal.appendInterim(record);
      }
    }

    @Override
    public void note(CallRecord record, @Nullable SavedCall state) {
      if (isOurs()) {
        journal.note(record, state);
        queue.put(
            Saved.ofCall(record.id()), new Saved.Open(record, Optional.ofNullable(state), nowMs()));
      }
    }

    @Override
    public void keep(String id, @Nullable SavedFarewell farewell) {
      if (isOurs()) {
        journal.keep(id, farewell);
        queue.put(
            Saved.ofFarewell(id),
            farewell == null
                ? new Saved.Ended(Optional.empty(), nowMs())
                : new Saved.Farewell(farewell, nowMs()));
      }
    }

    @Override
    public void keepHold(String id, @Nullable SavedHold hold) {
      if (hold == null) {
        keep(id, null);
      } else if (isOurs()) {
        journal.keepHold(id, hold);
        queue.put(Saved.ofFarewell(id), new Saved.Held(hold, nowMs()));
      }
    }

    @Override
    public void whenWritten(Runnable task) {
      AtomicInteger awaited = new AtomicInteger(2);
      BooleanSupplier isLast = () -> awaited.decrementAndGet() == 0;
      journal.whenWritten(
          () -> {
            if (isLast.getAsBoolean()) {
              task.run();
            }
          });
      queue.whenWritten(
          () -> {
            if (isLast.getAsBoolean()) {
              loop.execute(task);
            }
          });
    }

    /** A member that is only cut off may yet turn out to have the lease, so it goes on saving. */
    private boolean isOurs() {
      return fence.maySend() || !fence.isLost();
    }
  }
}
