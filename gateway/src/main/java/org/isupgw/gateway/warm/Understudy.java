package org.isupgw.gateway.warm;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.isupgw.call.core.Adoption;
import org.isupgw.call.core.Core;
import org.isupgw.call.core.IsupSide;
import org.isupgw.call.isup.Points;
import org.isupgw.config.Config;
import org.isupgw.config.TrunkGroupConfig;
import org.isupgw.media.MediaGateway;
import org.isupgw.runtime.BufferedRandom;
import org.isupgw.runtime.Counters;
import org.isupgw.runtime.Environment;
import org.isupgw.runtime.Heap;
import org.isupgw.runtime.Inbox;
import org.isupgw.sigtran.Msu;
import org.isupgw.sigtran.MtpUser;
import org.isupgw.sip.wire.QueuedReceiver;

/** The scratch gateway: one {@link Core} after another, among neighbours that stay. */
final class Understudy {
  private static final Duration GAP = Duration.ofSeconds(1);

  /** Long enough for the probes, the audits and the resets that follow an adoption. */
  private static final Duration SETTLING = Duration.ofSeconds(5);

  private final Config config;
  private final Stage stage;
  private final Environment environment;
  private final Phones phones;
  private final MediaStandIns media;
  private final ScratchJournal journal;
  private Life life;

  /** What ends with a process. */
  private record Life(Core core, Core.Ports ports, Inbox inbox) {}

  Understudy(Config config, Stage stage) {
    this.config = config;
    this.stage = stage;
    Instant began = Instant.now();
    environment =
        new Environment(
            stage,
            () -> began.plusNanos(stage.nanos()),
            new BufferedRandom(new SecureRandom()),
            new Counters());
    phones = new Phones(stage, this::receiver);
    media = new MediaStandIns(stage, environment.random());
    journal = new ScratchJournal(stage);
    life = construct();
  }

  Phones phones() {
    return phones;
  }

  long adopted() {
    return environment.counters().named("restart.adopted").get();
  }

  int completed() {
    return journal.completed();
  }

  /** Ends the core, by a detach or as a kill would, and has a new one adopt its calls. */
  void replace(boolean detach) {
    if (detach) {
      life.core().detach(life.ports());
      stage.play(Duration.ZERO);
    }
    stage.clear();
    stage.checkStop();
    life = construct();
    start(journal.survivors(), detach);
  }

  /** The steps of a real start, in their order. */
  void start(List<Adoption.Left> calls, boolean afterDetach) {
    Core core = life.core();
    Adoption adoption = new Adoption(core, life.ports(), environment, config.restart().keepCalls());
    adoption.restore(calls, afterDetach, !afterDetach, () -> GAP, id -> stage.checkStop());
    adoption.activate(Map.of());
    life.ports().mediaGateways().forEach((name, gateway) -> start(name, gateway, core.isup()));
    core.overload().watch(life.inbox());
    // Every peer has a literal address, so no name is ever asked for.
    core.sip().start((name, answer) -> {});
    core.calls().startup().begin();
    for (TrunkGroupConfig group : config.trunkGroups()) {
      stage.execute(() -> home(core).resume(Points.spc(group.pointCode())));
    }
    stage.play(SETTLING);
  }

  private Life construct() {
    Core.Ports ports = new Core.Ports(this::loopBack, phones, media.controllers(config), journal);
    Inbox inbox = new Inbox(stage, stage, Heap.OWN.inbox());
    return new Life(Core.of(config, environment, ports), ports, inbox);
  }

  private static MtpUser home(Core core) {
    return core.isup().at(core.isup().relations().home());
  }

  private QueuedReceiver receiver() {
    return new QueuedReceiver(life.inbox(), life.core().sip().receiver());
  }

  private boolean loopBack(Msu sent) {
    Msu back =
        new Msu(
            Scenery.joinedTo(sent.dpc()),
            sent.opc(),
            sent.serviceIndicator(),
            sent.networkIndicator(),
            sent.sls(),
            sent.data());
    stage.execute(() -> home(life.core()).transfer(back));
    return true;
  }

  private static void start(String name, MediaGateway gateway, IsupSide isup) {
    try {
      gateway.start(
          new MediaGateway.Listener() {
            @Override
            public void up() {
              isup.setMediaGatewayUp(name, true);
            }

            @Override
            public void down(String reason) {
              isup.setMediaGatewayUp(name, false);
            }
          });
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
