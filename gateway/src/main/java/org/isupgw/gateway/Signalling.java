package org.isupgw.gateway;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.IntSupplier;
import org.isupgw.call.core.Core;
import org.isupgw.call.isup.Points;
import org.isupgw.call.isup.Trunk;
import org.isupgw.config.Config;
import org.isupgw.isup.circuit.CircuitState;
import org.isupgw.runtime.Drains;
import org.isupgw.runtime.Staging;
import org.isupgw.runtime.loop.CallLoop;
import org.isupgw.sigtran.Destination;
import org.isupgw.sigtran.Leftover;
import org.isupgw.sigtran.Msu;
import org.isupgw.sigtran.Mtp;
import org.isupgw.sigtran.MtpUser;
import org.isupgw.sigtran.SignallingPoint;
import org.isupgw.sigtran.Spc;
import org.isupgw.sigtran.Unavailability;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the MTP service as the configuration has it, and lets what a reload removes drain. */
final class Signalling {
  private static final Logger LOG = LoggerFactory.getLogger(Signalling.class);

  /** The time that a new link gets to come up, while the one that it replaces has no call. */
  private static final Duration SUCCESSION = Duration.ofSeconds(5);

  /** The last message of a call may still be waiting for its checkpoint. */
  private static final Duration LAST_MESSAGE = Duration.ofMillis(500);

  private final Core core;
  private final CallLoop loop;
  private final Mtp mtp;
  private volatile MtpSettings settings;

  // These two belong to the call loop.
  private final Set<Destination> retained = new HashSet<>();
  private final List<Drains.Drain> drains = new ArrayList<>();

  /** The service is not yet started, and is the caller's to close. */
  Signalling(Config config, Core core, CallLoop loop, AtomicLong overflowed) {
    this.core = core;
    this.loop = loop;
    settings = MtpSettings.of(config);
    mtp = of(config, loop, core.isup()::at, overflowed);
  }

  /** Not yet started. Its indications reach the users on the call loop. */
  static Mtp of(
      Config config,
      CallLoop loop,
      Function<SignallingPoint, MtpUser> users,
      AtomicLong overflowed) {
    MtpSettings settings = MtpSettings.of(config);
    return new Mtp(
        settings.node(),
        settings.links(),
        own -> new OnLoop(loop, users.apply(own), overflowed),
        message -> {});
  }

  Mtp mtp() {
    return mtp;
  }

  /** After the adoption: an exchange without a trunk group may have a saved call to release. */
  void start() throws IOException {
    loop.await(
        () -> {
          for (Destination far : core.isup().relations().exchanges()) {
            if (!settings.node().destinations().contains(far)) {
              serveSavedCalls(far);
            }
          }
        });
    mtp.start();
  }

  /** Without a link, it would drain for ever. */
  private void serveSavedCalls(Destination far) {
    if (settings.links().stream().noneMatch(link -> settings.node().reaches(link, far))) {
      LOG.warn(
          "No link reaches point code {} to release the calls of the last process; have its circuits reset there",
          core.isup().relations().describe(far));
    } else if (retained.add(far)) {
      mtp.retain(List.of(far));
      drain(far);
    }
  }

  void stage(Config config, Staging staging) throws IOException {
    MtpSettings before = settings;
    MtpSettings next = MtpSettings.of(config);
    if (next.equals(before)) {
      return;
    }
    // Nothing may close now, as this reload may want it again.
    loop.await(
        () -> {
          drains.forEach(Drains.Drain::takeBack);
          drains.clear();
        });
    Staging.Staged links;
    try {
      links = mtp.stage(next.node(), next.links());
    } catch (IOException | RuntimeException e) {
      drainAll(before);
      throw e;
    }
    staging.add(
        new Staging.Staged() {
          @Override
          public void commit() {
            links.commit();
            settings = next;
          }

          @Override
          public void retire() {
            drainAll(before);
          }

          @Override
          public void abandon() {
            links.abandon();
            drainAll(before);
          }
        });
  }

  private void drainAll(MtpSettings before) {
    List<Leftover> leftovers = mtp.leftovers();
    loop.await(
        () -> {
          retained.addAll(before.node().destinations());
          retained.removeAll(settings.node().destinations());
          leftovers.forEach(this::drain);
          retained.stream().sorted().toList().forEach(this::drain);
        });
  }

  private void drain(Destination far) {
    drains.add(
        core.drains()
            .add(
                "point code",
                core.isup().relations().describe(far),
                new Users(() -> users(far)),
                () -> {
                  retained.remove(far);
                  mtp.drop(far);
                }));
  }

  private void drain(Leftover leftover) {
    String kind =
        switch (leftover.kind()) {
          case REMOVED_LINK -> "link";
          case FORMER_ADDRESS, FORMER_ASSOCIATION -> "association of link";
          case FORMER_ROUTES -> "route over link";
        };
    Users calls = new Users(() -> leftover.needed().stream().mapToInt(this::users).sum());
    long deadline = loop.nanos() + SUCCESSION.toNanos();
    IntSupplier users =
        () -> Math.max(calls.getAsInt(), awaitsSuccessor(leftover, deadline) ? 1 : 0);
    drains.add(core.drains().add(kind, leftover.link(), users, leftover::close));
  }

  /** Whether it carries a configured destination, whose new route may be about to come up. */
  private boolean awaitsSuccessor(Leftover leftover, long deadline) {
    return leftover.isActive()
        && leftover.needed().stream().anyMatch(settings.node().destinations()::contains)
        && (leftover.kind() == Leftover.Kind.FORMER_ADDRESS || loop.nanos() - deadline < 0);
  }

  /** The dialogues, and the circuits that are busy or draining. */
  private int users(Destination far) {
    int users = core.isup().users(far.own(), far.pointCode());
    if (settings.node().destinations().contains(far)) {
      for (Trunk trunk : core.isup().trunks()) {
        if (Points.of(trunk.destination()).equals(far)) {
          users -=
              trunk.group().census().entrySet().stream()
                  .filter(state -> state.getKey() != CircuitState.BUSY)
                  .mapToInt(Map.Entry::getValue)
                  .sum();
        }
      }
    }
    return users;
  }

  /** Counts the last user for a moment longer. */
  private final class Users implements IntSupplier {
    private final IntSupplier now;
    private boolean wasUsed;
    private long freeAt = loop.nanos();

    Users(IntSupplier now) {
      this.now = now;
    }

    @Override
    public int getAsInt() {
      int users = now.getAsInt();
      if (wasUsed) {
        freeAt = loop.nanos() + LAST_MESSAGE.toNanos();
      }
      wasUsed = users > 0;
      return Math.max(users, loop.nanos() - freeAt < 0 ? 1 : 0);
    }
  }

  private record OnLoop(CallLoop loop, MtpUser user, AtomicLong overflowed) implements MtpUser {
    @Override
    public void transfer(Msu msu) {
      offer(msu.data().length, () -> user.transfer(msu));
    }

    @Override
    public boolean serves(int serviceIndicator) {
      return user.serves(serviceIndicator);
    }

    @Override
    public void resume(Spc destination) {
      loop.inbox().post(() -> user.resume(destination));
    }

    @Override
    public void pause(Spc destination) {
      loop.inbox().post(() -> user.pause(destination));
    }

    @Override
    public void rerouted(Spc destination, Set<Integer> slsValues) {
      loop.inbox().post(() -> user.rerouted(destination, slsValues));
    }

    @Override
    public void congested(Spc destination) {
      offer(0, () -> user.congested(destination));
    }

    @Override
    public void userPartUnavailable(Spc destination, int serviceIndicator, Unavailability cause) {
      offer(0, () -> user.userPartUnavailable(destination, serviceIndicator, cause));
    }

    private void offer(int octets, Runnable indication) {
      if (!loop.inbox().offer(octets, indication)) {
        overflowed.incrementAndGet();
      }
    }
  }
}
