package org.isupgw.gateway.flow;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.isupgw.call.core.Adoption;
import org.isupgw.call.core.Core;
import org.isupgw.call.sip.SavedSipLeg;
import org.isupgw.config.Config;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.media.MediaGateway;
import org.isupgw.runtime.Counters;
import org.isupgw.runtime.Environment;
import org.isupgw.sigtran.Msu;
import org.isupgw.sip.wire.Flow;
import org.isupgw.sip.wire.SipWire;
import org.isupgw.ssp.Ssp;

/** One process of the gateway in a {@link Run}. Once its life is over, nothing leaves it. */
final class Incarnation implements SipWire {
  final Lifetime life;
  final Timers timers;
  final Core core;
  final Ssp ssp;
  final Adoption adoption;

  /** Runs after each SIP or ISUP message that it has sent; or null. */
  Runnable afterSending;

  private final Run run;
  private final Core.Ports ports;
  private final Map<String, MediaGateway> gateways = new HashMap<>();
  private final Counters counters = new Counters();
  private final Deque<Runnable> unwitnessed = new ArrayDeque<>();
  private long sparedAt = -1;

  Incarnation(Run run, Config config) {
    this.run = run;
    Weather weather = run.weather;
    life = new Lifetime(weather.clock);
    timers = new Timers(weather, life, run.ladders);
    Environment environment =
        new Environment(timers, weather::now, new Random(weather.random.nextLong()), counters);
    gateways.put(RandomMedia.NAME, run.media.backEnd(life, config));
    ports = new Core.Ports(this::transfer, this, gateways, run.journal.openFor(life));
    core = Core.of(config, environment, ports);
    ssp = Ssp.on(core, config, environment, ports);
    adoption = new Adoption(core, ports, environment, config.restart().keepCalls());
    if (weather.logs) {
      core.calls().tracer().exportTo(run.ladders);
    }
  }

  /** Has a reload add that media gateway, and remove the one that there is. */
  void replaceMediaGateway(MediaTwin next, Runnable reload) {
    MediaGateway old = gateways.put(RandomMedia.NAME, next);
    run.weather.happen("operator: another media gateway", "");
    core.isup().media().on(next).up();
    reload.run();
    core.isup().media().drain(core.drains(), RandomMedia.NAME, old, old::close);
  }

  long callsBegun() {
    return counters.named("calls.begun").get();
  }

  /**
   * Runs a task once the messages that wait for the journal have left. So a witness sees what
   * arrives and what leaves in the order in which the call logic has dealt with it.
   */
  void inTurn(Runnable task) {
    unwitnessed.add(task);
    core.calls().checkpoints().send(() -> life.unlessOver(() -> unwitnessed.remove().run()));
  }

  /** Whether a change has yet to be written, so that its messages may not have left. */
  boolean isHolding() {
    inTurn(() -> {});
    return !unwitnessed.isEmpty();
  }

  void detach() {
    core.detach(ports);
  }

  void die() {
    life.end();
    unwitnessed.forEach(Runnable::run);
    unwitnessed.clear();
    core.isup().counters().forEach((name, sum) -> run.weather.counts.merge(name, sum, Long::sum));
  }

  @Override
  public void send(Flow flow, byte[] message, Consumer<String> failed) {
    if (!life.isOver()) {
      if (run.journal.partition != null) {
        run.journal.partition.sent(SipMessage.parse(message).orElseThrow());
      }
      run.peerAt(flow).take(message, why -> life.unlessOver(() -> failed.accept(why)));
      if (afterSending != null && goesWithTheNext(SipMessage.parse(message).orElseThrow())) {
        sparedAt = life.nanos();
      }
      hasSent();
    }
  }

  private void hasSent() {
    if (afterSending != null && life.nanos() != sparedAt) {
      afterSending.run();
    }
  }

  /**
   * The journal knows nothing of a call that ends as it begins, nor of a dialog that is hung up at
   * its 200. A kill between the messages of either is not made up for; see docs/simulation.md.
   */
  private boolean goesWithTheNext(SipMessage sent) {
    String theirs = RandomPeer.tag(sent.header("To"));
    return sent.status() == 100
        || (sent.method().equals("ACK")
            && core.calls().saved().values().stream()
                .flatMap(call -> Stream.concat(call.incoming().stream(), call.outgoing().stream()))
                .noneMatch(
                    leg ->
                        leg instanceof SavedSipLeg sip
                            && sip.session().dialog().remoteTag().equals(theirs)));
  }

  private boolean transfer(Msu msu) {
    if (life.isOver()) {
      return false;
    }
    if (msu.serviceIndicator() != Msu.ISUP) {
      // The reply to a garbled address finds no route.
      return msu.dpc().equals(RandomScp.POINT_CODE) && run.scp.take(msu);
    }
    if (run.journal.partition != null) {
      run.journal.partition.sent(msu);
    }
    boolean sent = run.exchangeFor(msu).take(msu);
    hasSent();
    return sent;
  }
}
