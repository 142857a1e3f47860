package org.isupgw.call.core;

import java.util.Map;
import java.util.function.Predicate;
import org.isupgw.call.Calls;
import org.isupgw.call.overload.Overload;
import org.isupgw.call.overload.Priorities;
import org.isupgw.call.routing.Router;
import org.isupgw.config.Config;
import org.isupgw.media.MediaGateway;
import org.isupgw.runtime.Drains;
import org.isupgw.runtime.Environment;
import org.isupgw.runtime.Heap;
import org.isupgw.sigtran.Msu;
import org.isupgw.sip.transaction.HeapShare;
import org.isupgw.sip.wire.SipWire;

/**
 * All of the call logic, put together without a socket, a thread or a clock of its own. It belongs
 * to the call loop.
 */
public record Core(
    Calls calls,
    IsupSide isup,
    SipSide sip,
    Overload overload,
    Priorities priorities,
    Drains drains) {
  /**
   * What the core speaks through.
   *
   * @param mtp sends a message, and says whether it could
   * @param mediaGateways by name. A reload changes the map, just before it reconfigures the core
   */
  public record Ports(
      Predicate<Msu> mtp,
      SipWire sip,
      Map<String, MediaGateway> mediaGateways,
      Calls.RecordSink records) {}

  public static Core of(Config config, Environment environment, Ports ports) {
    Router router = new Router(config, environment.wallClock());
    boolean keepsCalls = config.restart().keepCalls().isPresent();
    Calls calls = new Calls(environment, router, ports.records(), keepsCalls);
    calls.setInterim(config.records().interim());
    calls.tracer().configure(config.tracing());
    Overload overload =
        new Overload(environment.scheduler(), environment.counters(), ports.records()::isBehind);
    Drains drains = new Drains(environment.scheduler());
    Priorities priorities = new Priorities(router);
    IsupSide isup = new IsupSide(config, environment, ports, calls, overload, priorities, drains);
    SipSide sip =
        new SipSide(
            config.sip(),
            environment,
            new HeldWire(ports.sip(), calls.checkpoints()),
            calls,
            overload,
            priorities);
    if (keepsCalls) {
      keepFarewells(calls, sip);
    }
    HeapShare room = sip.sessions().transactions().room();
    overload.watchMemory(() -> room.isShort() || calls.size() >= Heap.OWN.calls());
    overload.onLevel(isup::setOverload);
    return new Core(calls, isup, sip, overload, priorities, drains);
  }

  /**
   * Leaves the answered calls to the next process, and releases all others. What a SIP peer has not
   * confirmed yet goes to the journal.
   */
  public void detach(Ports ports) {
    calls.detach();
    ports.mediaGateways().values().forEach(MediaGateway::detach);
    calls.handOver();
    sip.sessions().transactions().unfinished().forEach(it -> ports.records().keep(it.id(), it));
  }

  /**
   * Takes other trunk groups, peers and routes, in one step. Calls in progress go on as they were
   * routed.
   *
   * @param config with the node, links, listeners and media gateways that are running
   * @param router made of it, which takes time and so is done off the loop
   */
  public void reconfigure(Config config, Router router) {
    calls.reroute(router);
    priorities.configure(router);
    calls.setInterim(config.records().interim());
    calls.tracer().configure(config.tracing());
    boolean keepsCalls = config.restart().keepCalls().isPresent();
    if (keepsCalls && !calls.checkpoints().keepsCalls()) {
      keepFarewells(calls, sip);
    }
    calls.setKeepsCalls(keepsCalls);
    sip.configure(config.sip());
    isup.configure(config);
  }

  private static void keepFarewells(Calls calls, SipSide sip) {
    sip.sessions().transactions().onFarewells(new Farewells(calls.records(), calls.checkpoints()));
  }
}
