package org.isupgw.media.h248;

import java.net.InetSocketAddress;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.isupgw.media.ContinuityTest;
import org.isupgw.media.ControlTap;
import org.isupgw.media.Counters;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.MediaGateway;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.control.Lines;
import org.isupgw.media.control.Requests;
import org.isupgw.media.control.Requests.Patience;
import org.isupgw.media.control.Timer;
import org.isupgw.sdp.Direction;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The controller of one gateway. It does no I/O, and lives on the call loop. */
final class Controller {
  private static final Logger LOG = LoggerFactory.getLogger(Controller.class);

  /** The pause before sweeps that have failed are tried again, in milliseconds. */
  static final long SWEEP_PAUSE = 2000;

  private static final MediaSettings NO_STREAM =
      new MediaSettings(Direction.INACTIVE, List.of(), null, false);

  private final H248Settings settings;
  private final ScheduledExecutorService loop;
  private final Counters<Counter> counters;
  private final Lines<Occupant> lines = new Lines<>(Occupant::termination, Occupant::takeTurn);
  private final Transactions transactions;
  private final Association association;
  private final GatewayRequests requests;
  private final ServiceStates states;
  private final Resources resources;
  private final Timer sweepTimer;
  private final Map<String, Timer> laterSweeps = new HashMap<>();
  private MediaGateway.@Nullable Listener listener;
  private List<String> terminations;
  private boolean sweepsWaiting;
  private long lastRequestId;

  /** The clock only stamps the reply to a registration. */
  Controller(
      H248Settings settings,
      ScheduledExecutorService loop,
      BiConsumer<InetSocketAddress, byte[]> wire,
      Counters<Counter> counters,
      RandomGenerator random,
      InstantSource clock) {
    this.settings = settings;
    terminations = settings.terminations();
    this.loop = loop;
    this.counters = counters;
    transactions = new Transactions(settings, loop, wire, counters, random);
    association = new Association(this, transactions, loop);
    requests = new GatewayRequests(this, transactions, loop, clock);
    states = new ServiceStates(this, loop);
    sweepTimer = new Timer(loop);
    lastRequestId = random.nextInt(Integer.MAX_VALUE);
    resources = new Resources(random);
  }

  void start(MediaGateway.Listener observer) {
    listener = observer;
    requests.age();
    association.audit();
  }

  List<String> terminations() {
    return terminations;
  }

  /** These are our terminations from now on. */
  void use(List<String> ours) {
    Set<String> known = Set.copyOf(terminations);
    terminations = List.copyOf(ours);
    states.keepOnly(Set.copyOf(ours));
    if (isReachable()) {
      sweepInTurn(ours.stream().filter(name -> !known.contains(name)).iterator());
    }
  }

  private void sweepInTurn(Iterator<String> added) {
    while (added.hasNext()) {
      String termination = added.next();
      if (!isInUse(termination) && sweep(termination, () -> sweepInTurn(added))) {
        return;
      }
    }
  }

  /** Sends one last Subtract for every context that is known, and falls silent. */
  void stop() {
    listener = null;
    connections(lines.all())
        .forEach(
            connection ->
                connection
                    .abandon()
                    .ifPresent(last -> transactions.sendOnce(last, connection.tap())));
    lines.clear();
    transactions.stop();
    association.stop();
    requests.stop();
    states.reset();
    sweepTimer.stop();
    laterSweeps.values().forEach(Timer::stop);
  }

  MediaConnection open(
      String termination, MediaSettings wanted, MediaConnection.Listener observer) {
    return admit(new Connection(this, termination, wanted, observer, Connection.CIRCUIT));
  }

  MediaConnection openResource(MediaSettings wanted, MediaConnection.Listener observer) {
    int serial = resources.nextSerial();
    Connection connection = new Connection(this, "resource " + serial, wanted, observer, serial);
    if (!settings.resources()) {
      connection.fail("the gateway has no resources");
    } else if (resources.areAllInUse()) {
      connection.fail("all " + MediaGateway.MAX_RESOURCES + " resources are in use");
    } else {
      resources.add(connection, serial);
      admit(connection);
    }
    return connection;
  }

  /** A loop if {@code toneHeard} is null, else a check. */
  ContinuityTest test(String termination, @Nullable Runnable toneHeard) {
    return test(termination, toneHeard, ControlTap.NONE);
  }

  ContinuityTest test(String termination, @Nullable Runnable toneHeard, ControlTap tap) {
    Continuity test = new Continuity(nextRequestId(), toneHeard, tap);
    return admit(new Connection(this, termination, NO_STREAM, test, Connection.CIRCUIT))::close;
  }

  private MediaConnection admit(Connection connection) {
    if (!isUp()) {
      connection.fail("the gateway is down");
    } else if (!states.takesCalls(connection.termination())) {
      connection.fail("the termination is out of service");
    } else if (isInUse(connection.termination())) {
      connection.fail("the termination is in use");
    } else {
      lines.add(connection);
    }
    return connection;
  }

  /** Takes a message from the gateway's host. */
  void receive(InetSocketAddress source, byte[] octets) {
    if (listener == null) {
      return;
    }
    H248Message message = H248Parser.parse(octets);
    int version = message.version();
    H248Message.Fault fault = message.fault();
    if (fault != null || version < 1 || version > Transactions.NEWEST_VERSION) {
      counters.count(Counter.MALFORMED);
      LOG.debug(
          "{}: malformed H.248: {}",
          settings.name(),
          fault == null ? "version " + version : fault.reason());
    }
    if (version < 1 || version > Transactions.NEWEST_VERSION) {
      // Only a request is answered, so that two sides cannot trade errors for ever.
      for (Item part : message.parts()) {
        if (part.is(Token.TRANSACTION)) {
          refuse(
              source,
              transactions.version(),
              part.number(),
              Item.error(Refusal.VERSION_NOT_SUPPORTED, "Version not supported"));
        }
      }
      return;
    }
    for (Item part : message.parts()) {
      // The parts of one message may be about several calls, so each tap gets its own alone.
      boolean alone = message.parts().size() == 1;
      ControlTap tap = tapOf(part);
      byte[] own = alone ? octets : H248Message.of(version, message.sender(), part).octets();
      tap.message(transactions.pathTo(source), false, own);
      take(source, version, part, tap);
    }
    if (fault != null && fault.request() >= 0) {
      refuse(
          source,
          version,
          fault.request(),
          Item.error(Refusal.SYNTAX_IN_TRANSACTION, fault.reason()));
    }
  }

  private void refuse(InetSocketAddress source, int version, long id, Item error) {
    transactions.write(source, version, Token.REPLY.is(id).with(error), ControlTap.NONE);
  }

  /** A request of the gateway is about the connections on the terminations that it names. */
  private ControlTap tapOf(Item part) {
    if (!part.is(Token.TRANSACTION)) {
      boolean ours = part.is(Token.REPLY) || part.is(Token.PENDING);
      return ours ? transactions.tapOf(part.number()) : ControlTap.NONE;
    }
    return ControlTap.all(
        part.items().stream()
            .flatMap(action -> action.items().stream())
            .flatMap(command -> on(command.value()).stream())
            .distinct()
            .map(Connection::tap)
            .toList());
  }

  /** The first connection on a TDM termination, or the resource with that RTP one. */
  private Optional<Connection> on(String termination) {
    return connections(lines.on(termination))
        .findFirst()
        .or(() -> resources.withStream(termination));
  }

  /** An acknowledgement asks nothing of us, since we keep no replies. */
  private void take(InetSocketAddress source, int version, Item part, ControlTap tap) {
    if (part.is(Token.TRANSACTION)) {
      requests.take(source, version, part, tap);
    } else if (part.is(Token.REPLY)) {
      transactions.replied(source, new Reply(version, part));
    } else if (part.is(Token.PENDING)) {
      transactions.pending(part.number());
    } else if (part.is(Token.ERROR)) {
      Refusal refusal = Refusal.of(part);
      counters.count(Counter.REFUSALS);
      LOG.debug("{} refused a message with {}", settings.name(), refusal.describe());
      if (refusal.code() == Refusal.VERSION_NOT_SUPPORTED && !association.isReachable()) {
        association.versionRefused(version);
      }
    }
  }

  void serviceChanged(ServiceChange change) {
    if (change.registers()) {
      counters.count(Counter.REGISTRATIONS);
      association.registered(change);
    } else if (change.isForRoot() && change.is(Token.FORCED)) {
      association.withdrawn(change);
    } else {
      states.take(change);
      if (change.is(Token.FORCED)) {
        connections(lines.all())
            .filter(
                connection -> !connection.stream().isEmpty() && change.covers(connection.stream()))
            .forEach(connection -> connection.fail(change.describe()));
      }
    }
  }

  void notified(Item command) {
    String name = command.value();
    Optional<Connection> told =
        on(name)
            .or(
                () ->
                    connections(lines.firsts())
                        .filter(connection -> connection.stream().equalsIgnoreCase(name))
                        .findFirst());
    for (Item observed : command.all(Token.OBSERVED_EVENTS)) {
      for (Item event : observed.items()) {
        told.ifPresent(connection -> connection.observed(observed.number(), event));
      }
    }
  }

  void up() {
    tell(MediaGateway.Listener::up);
    states.publish();
  }

  void down(boolean wasUp, String reason) {
    if (wasUp) {
      tell(observer -> observer.down(reason));
    }
    states.reset();
    connections(lines.all()).forEach(connection -> connection.fail(reason));
  }

  void tell(Consumer<MediaGateway.Listener> news) {
    MediaGateway.Listener observer = listener;
    if (observer != null) {
      loop.execute(() -> news.accept(observer));
    }
  }

  void verifyConnections() {
    connections(lines.firsts()).forEach(Connection::verify);
  }

  void failOn(String termination, String reason) {
    connections(lines.on(termination)).forEach(connection -> connection.fail(reason));
  }

  /** Puts a sweep in the termination's line; false if one is waiting there already. */
  boolean sweep(String termination, Runnable tried) {
    if (lines.on(termination).stream().anyMatch(Occupant::isWaitingSweep)) {
      return false;
    }
    lines.add(
        termination.equals(Resources.LINE)
            ? new ResourceSweep(this, 0, tried)
            : new Sweep(this, termination, this::gone, tried));
    return true;
  }

  /** Has a lost resource looked for in its context, or with 0 in all. */
  void sweepResource(long context) {
    if (context == 0 || lines.on(Resources.LINE).size() >= MediaGateway.MAX_RESOURCES) {
      sweep(Resources.LINE, () -> {});
    } else {
      lines.add(new ResourceSweep(this, context, () -> {}));
    }
  }

  /** Sweeps once more, when no request of ours can be on its way any longer. */
  void sweepLater(String termination) {
    laterSweeps
        .computeIfAbsent(termination, any -> new Timer(loop))
        .start(GatewayRequests.HISTORY, () -> sweep(termination, () -> {}));
  }

  /** A sweep has failed, and no call should be kept waiting behind it. */
  void stuck(String termination) {
    lines.on(termination).forEach(Occupant::giveUpWaiting);
    if (!sweepsWaiting) {
      sweepsWaiting = true;
      sweepTimer.start(SWEEP_PAUSE, this::resume);
    }
  }

  void resume() {
    sweepsWaiting = false;
    lines.firsts().forEach(Occupant::takeTurn);
  }

  void gone(Occupant occupant) {
    if (occupant instanceof Connection connection) {
      resources.remove(connection);
    }
    lines.remove(occupant);
    if (!isInUse(occupant.termination())) {
      states.idle(occupant.termination());
    }
  }

  void audited(String termination, String serviceState) {
    states.audited(termination, serviceState);
  }

  /** A request went unanswered, so the gateway may be gone. */
  void doubt() {
    association.audit();
  }

  void send(Item action, Requests.Outcome<Reply> outcome) {
    transactions.send(action, Patience.NORMAL, outcome);
  }

  boolean isUp() {
    return association.isUp();
  }

  boolean isReachable() {
    return association.isReachable();
  }

  boolean isInUse(String termination) {
    return !lines.on(termination).stream().allMatch(Occupant::ended);
  }

  long nextRequestId() {
    lastRequestId = lastRequestId % Resources.PLAIN_IDS + 1;
    return lastRequestId;
  }

  Resources resources() {
    return resources;
  }

  ScheduledExecutorService loop() {
    return loop;
  }

  H248Settings settings() {
    return settings;
  }

  void count(Counter counter) {
    counters.count(counter);
  }

  private static Stream<Connection> connections(List<Occupant> occupants) {
    return occupants.stream().filter(Connection.class::isInstance).map(Connection.class::cast);
  }
}
