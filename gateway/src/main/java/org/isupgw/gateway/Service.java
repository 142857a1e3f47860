package org.isupgw.gateway;

import java.io.IOException;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.isupgw.call.SavedCall;
import org.isupgw.call.core.Adoption;
import org.isupgw.call.core.Core;
import org.isupgw.call.core.Estate;
import org.isupgw.call.core.Shutdown;
import org.isupgw.call.maintenance.CircuitCommands;
import org.isupgw.call.routing.Router;
import org.isupgw.config.Config;
import org.isupgw.console.monitor.Alarms;
import org.isupgw.console.monitor.Monitor;
import org.isupgw.console.monitor.Sources;
import org.isupgw.console.pair.Pair;
import org.isupgw.console.trace.CallViews;
import org.isupgw.console.trace.Tracing;
import org.isupgw.db.RecordStore;
import org.isupgw.gateway.pair.Term;
import org.isupgw.runtime.BufferedRandom;
import org.isupgw.runtime.Counters;
import org.isupgw.runtime.Environment;
import org.isupgw.runtime.Restart;
import org.isupgw.runtime.Staging;
import org.isupgw.runtime.loop.CallLoop;
import org.isupgw.sigtran.Msu;
import org.isupgw.sigtran.Mtp;
import org.isupgw.ssp.Ssp;

/**
 * The part of a gateway that carries calls: it gives the {@link Core} its loop and its sockets. It
 * is constructed, bound and activated, in that order, and closed once. A standby has one that is
 * only constructed.
 */
final class Service {
  /** A process that has lived so long with the adopted calls was not crashed by them. */
  private static final Duration SETTLING = Duration.ofSeconds(1);

  /** It takes longer to probe and audit many calls. */
  private static final Duration PER_CALL = Duration.ofMillis(1);

  /** The parts of a gateway that outlast a service. */
  record Surroundings(
      Instant started, RecordStore records, Alarms alarms, Sharing sharing, Optional<Pair> pair) {}

  private final Parts parts;
  private volatile Config config;
  private final RecordStore records;
  private final Sharing sharing;
  private final CallLoop loop;
  private final Environment environment;
  private final MediaGateways media;
  private final SipSockets sip;
  private final Core.Ports ports;
  private final Core core;
  private final Ssp ssp;
  private final Signalling signalling;
  private final Mtp mtp;
  private final CircuitCommands commands;
  private final Shutdown shutdown;
  private final Tracing tracing;
  private final Monitor monitor;
  private final Runnable takeMessages;
  private volatile boolean releasesCalls;

  private Service(Config config, Surroundings around, Optional<Term> term, Parts parts)
      throws IOException {
    this.config = config;
    this.parts = parts;
    records = around.records();
    sharing = around.sharing();
    loop = parts.own(new CallLoop());
    takeMessages = loop.inbox().hold();
    media = parts.own(new MediaGateways(config, loop, term.map(Term::fence)));
    sip = parts.own(new SipSockets(config.sip(), loop));
    Counters counters = new Counters();
    environment =
        new Environment(
            loop, InstantSource.system(), new BufferedRandom(new SecureRandom()), counters);
    Core.Ports plain =
        new Core.Ports(
            this::transfer, sip.wire(), media.byName(), new StoreSink(records, loop::post));
    ports = term.map(it -> it.around(plain, loop::post)).orElse(plain);
    core = loop.ask(() -> Core.of(config, environment, ports));
    ssp = loop.ask(() -> Ssp.on(core, config, environment, ports));
    AtomicLong overflowed = counters.named("isup.overflowed");
    signalling = new Signalling(config, core, loop, overflowed);
    mtp = parts.own(signalling.mtp());
    term.map(Term::fence).ifPresent(mtp::share);
    tracing = parts.own(Tracing.export(config.tracing(), core.calls().tracer(), loop, counters));
    parts.onClose(this::leaveCalls);
    shutdown = new Shutdown(core, loop, config.shutdownWait(), ssp.throttles()::close);
    commands = new CircuitCommands(config, sharing.blocks(), loop, core.isup()::trunks);
    loop.await(() -> core.isup().blockAsTheyJoin(commands::blocked));
    Sources sources =
        new Sources(
            around.started(),
            mtp::links,
            mtp::unreachable,
            media::byName,
            media::faults,
            records::status,
            around.pair());
    monitor = parts.own(Monitor.start(core, ssp, environment, loop::ask, sources, around.alarms()));
  }

  /**
   * Constructs one. It has no socket yet.
   *
   * @param term present in a member of a pair
   */
  static Service of(Config config, Surroundings around, Optional<Term> term) throws IOException {
    Parts parts = new Parts();
    try {
      return new Service(config, around, term, parts);
    } catch (IOException | RuntimeException e) {
      parts.close();
      throw e;
    }
  }

  /**
   * Does all that can fail, and sends nothing. It comes before the adoption, which is a sign of
   * life of its calls: a start that fails again and again would have them billed for as long.
   */
  void bind() throws IOException {
    sip.bind(core);
    media.bind();
    mtp.bind();
  }

  /** Adopts the calls, and then starts the media gateways and the links. */
  void activate(Estate estate) throws IOException {
    sharing.beforeLinksStart();
    CompletableFuture.runAsync(() -> adopt(estate), loop.executor()).join();
    media.start(core);
    loop.await(() -> core.overload().watch(loop.inbox()));
    loop.await(() -> core.sip().start(sip.dns()));
    parts.onClose(() -> loop.await(core.sip()::stop));
    // Until then a peer that has only a name would be taken for a stranger.
    sip.dns().awaitFirstAnswers();
    loop.await(core.calls().startup()::begin);
    takeMessages.run();
    signalling.start();
  }

  /**
   * Makes ready for another configuration, in any state before the close. The call plan comes last,
   * as it builds on all else.
   */
  void stage(Config next, Staging staging) throws IOException {
    media.stage(next, core, staging);
    sip.stage(next.sip(), core, staging);
    staging.add(tracing.stage(next.tracing()));
    signalling.stage(next, staging);
    stageCallPlan(next, staging);
  }

  private void stageCallPlan(Config next, Staging staging) {
    Router router = new Router(next, environment.wallClock());
    Runnable change =
        () -> {
          core.reconfigure(next, router);
          ssp.configure(next);
          shutdown.setWait(next.shutdownWait());
          config = next;
        };
    staging.add(() -> commands.changeTo(next, () -> loop.await(change)));
  }

  void post(Runnable task) {
    loop.post(task);
  }

  void reclaimLinks() {
    mtp.reclaim();
  }

  void clear(SavedCall stray) {
    loop.post(() -> adoption().clearStray(stray));
  }

  Monitor monitor() {
    return monitor;
  }

  CircuitCommands commands() {
    return commands;
  }

  CallViews calls() {
    return new CallViews(core.calls().tracer(), loop::ask, records::find);
  }

  /** Begins a graceful stop, or hurries it. {@code drained} runs when it is time to close. */
  void drain(Runnable drained) {
    monitor.stopping();
    loop.post(() -> shutdown.request(drained));
  }

  /** Releases all calls, and closes. */
  void stop() {
    releasesCalls = true;
    parts.close();
  }

  /** Closes, and leaves the answered calls up for another to go on from. */
  void detach() {
    parts.close();
  }

  /** Restores and activates in one task, so that no event finds a call between the two. */
  private void adopt(Estate estate) {
    Adoption adoption = adoption();
    boolean mayBeBehind = config.pair().isPresent() && !estate.detached();
    adoption.restore(
        estate.calls(), estate.detached(), mayBeBehind, estate.gap(), records::restoring);
    adoption.restoreHolds(
        estate.holds(),
        new Restart(estate.detached(), estate.gap().get(), Duration.ZERO, mayBeBehind));
    adoption.activate(estate.farewells());
    records.restoring(null);
    adoption.afterwards(records::adoptAll);
    Duration settling = SETTLING.plus(PER_CALL.multipliedBy(estate.calls().size()));
    var unused = loop.schedule(settling, records::settled);
  }

  private Adoption adoption() {
    return new Adoption(core, ports, environment, config.restart().keepCalls());
  }

  private boolean transfer(Msu msu) {
    return mtp.transfer(msu);
  }

  /**
   * A media gateway may take seconds over its last removals. The calls that are left are served
   * meanwhile, so the links must not close before it.
   */
  private void leaveCalls() {
    if (releasesCalls) {
      loop.await(core.calls()::stop);
      return;
    }
    loop.await(() -> core.detach(ports));
    loop.await(media::detach);
    media.close();
  }
}
