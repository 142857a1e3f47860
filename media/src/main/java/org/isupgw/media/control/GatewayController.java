package org.isupgw.media.control;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.isupgw.media.ContinuityTest;
import org.isupgw.media.ControlTap;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.MediaGateway;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.SavedConnection;
import org.isupgw.runtime.Timer;
import org.jspecify.annotations.Nullable;

/**
 * The controller of one outside gateway, as far as it is the same for every protocol: its start and
 * stop, which connection has which endpoint, and what the gateway's listener is told. "Endpoint"
 * also stands for a TDM termination of H.248. It does no I/O, and lives on the call loop.
 *
 * @param <C> the protocol's connection
 */
public abstract class GatewayController<C extends ControlledConnection> {
  /** No copy of a command outlives this: T-HIST of RFC 3435 3.5.1, LONG-TIMER of RFC 3525 D.1.1. */
  public static final Duration HISTORY = Duration.ofSeconds(30);

  private final Wiring wiring;
  private final Class<C> connectionType;
  private final String endpointWord;
  private final Lines lines = new Lines();
  private final Resources<C> resources = new Resources<>();
  private final ServiceStates states = new ServiceStates(this);
  private final RecentCommands carriedOut = new RecentCommands();
  private final ConnectionAudits audits = new ConnectionAudits(this::isUp);
  private final Aftermath aftermath = new Aftermath();
  private final Timer historyTimer;
  private final Removals removals;
  private final OwnEndpoints endpoints = new OwnEndpoints();
  private volatile ControlSettings settings;
  private long outages;
  TelephoneEvents.Support events = TelephoneEvents.Support.UNKNOWN;
  private boolean detached;
  private MediaGateway.@Nullable Listener listener;

  /** {@code endpointWord} is what the protocol calls an endpoint, for the reasons of failures. */
  protected GatewayController(
      ControlSettings settings, Wiring wiring, Class<C> connectionType, String endpointWord) {
    this.settings = settings;
    this.wiring = wiring;
    this.connectionType = connectionType;
    this.endpointWord = endpointWord;
    historyTimer = new Timer(wiring.clock());
    removals = new Removals(lines, new Timer(wiring.clock()));
    endpoints.use(settings.endpoints());
    states.use(settings.endpoints());
  }

  protected abstract Transactions<?, ?> transactions();

  protected abstract Supervision<?> supervision();

  /** Reads a message from the gateway, and acts on it. */
  protected abstract void take(InetSocketAddress source, byte[] message);

  protected abstract C newConnection(
      String endpoint, MediaSettings wanted, MediaConnection.Listener observer);

  /** One that stands as it was saved; empty if the names are not of this protocol. */
  protected abstract Optional<C> restore(
      String endpoint,
      SavedConnection saved,
      MediaSettings wanted,
      MediaConnection.Listener observer);

  protected abstract C newResource(MediaSettings wanted, MediaConnection.Listener observer);

  /** Has whatever may be left on endpoints that have become ours removed. */
  protected abstract void clear(List<String> added);

  /** Lets a connection that has been admitted wait for its endpoint. */
  protected void enqueue(C connection) {
    lines.add(connection);
  }

  /** Lets a resource that has been admitted begin. */
  protected void begin(C resource) {
    resource.takeTurn();
  }

  /** The gateway may have restarted, with other software or settings. */
  public void forgetAbilities() {
    events = TelephoneEvents.Support.UNKNOWN;
  }

  /** The gateway has come up, and the listener is being told. */
  protected void cameUp() {}

  /** The gateway has stopped answering. */
  protected void fellSilent() {}

  /** It has other settings now. */
  protected abstract void reconfigured();

  /** Called once in every {@link #HISTORY}. */
  protected void aged() {}

  public void start(MediaGateway.Listener observer) {
    listener = observer;
    age();
    supervision().start(connections().anyMatch(connection -> !connection.ended()));
  }

  /** These are our endpoints from now on. */
  public final void use(List<String> ours) {
    endpoints.use(ours);
    clear(states.use(ours));
    states.retell();
  }

  /** See {@link MediaGateway#addChannel}. */
  final void add(String endpoint) {
    endpoints.add(endpoint);
    if (states.add(endpoint)) {
      clear(List.of(endpoint));
    }
  }

  /** See {@link MediaGateway#cedeChannel}. */
  final void cede(String endpoint) {
    endpoints.cede(endpoint);
    states.drop(endpoint);
  }

  final void reconfigure(ControlSettings next) {
    boolean auditsSooner = next.auditInterval().compareTo(settings.auditInterval()) < 0;
    settings = next;
    reconfigured();
    if (auditsSooner && isUp()) {
      supervision().audit();
    }
  }

  /** See {@link MediaGateway#detach}. */
  public final void detach() {
    detached = true;
  }

  /** See {@link MediaGateway#fence}. */
  public final void fence(BooleanSupplier maySend) {
    transactions().fence(maySend);
    supervision().expectTakeover();
  }

  /** Sends one last removal for every connection that is not to be adopted, and falls silent. */
  public void stop() {
    listener = null;
    audits.clear();
    connections().forEach(connection -> connection.stop(detached));
    lines.clear();
    resources.clear();
    states.forget();
    transactions().stop();
    supervision().stop();
    historyTimer.stop();
    removals.stop();
  }

  /** Takes a message from the gateway's host. */
  public final void receive(InetSocketAddress source, byte[] message) {
    if (listener != null || transactions().leftAtStop() > 0) {
      take(source, message);
    }
  }

  public final MediaConnection open(
      String endpoint, MediaSettings wanted, MediaConnection.Listener observer) {
    C connection = newConnection(endpoint, wanted, observer);
    if (!isUp()) {
      connection.fail("the gateway is down");
    } else if (isInUse(endpoint)) {
      connection.fail("the " + endpointWord + " is in use");
    } else if (!states.takesCalls(endpoint)) {
      connection.fail("the " + endpointWord + " is out of service");
    } else {
      enqueue(connection);
      transactions().review(endpoint, Urgency.NEW_CALL);
    }
    return connection;
  }

  /** See {@link MediaGateway#adopt}. Being first in its line keeps every sweep away from it. */
  public final MediaConnection adopt(
      String endpoint,
      SavedConnection saved,
      MediaSettings wanted,
      MediaConnection.Listener observer) {
    Optional<C> restored =
        isInUse(endpoint) ? Optional.empty() : restore(endpoint, saved, wanted, observer);
    if (restored.isEmpty()) {
      C lost = newConnection(endpoint, wanted, observer);
      lost.fail("the saved connection cannot be used");
      return lost;
    }
    C connection = restored.get();
    connection.adopted(saved);
    lines.add(connection);
    connection.verify();
    return connection;
  }

  public final MediaConnection openResource(
      MediaSettings wanted, MediaConnection.Listener observer) {
    C resource = newResource(wanted, observer);
    if (!settings.hasResources()) {
      resource.fail("the gateway has no resources");
    } else if (!isUp()) {
      resource.fail("the gateway is down");
    } else if (resources.isFull()) {
      resource.fail("all " + MediaGateway.MAX_RESOURCES + " resources are in use");
    } else {
      resources.add(resource);
      begin(resource);
    }
    return resource;
  }

  /** A loop if {@code toneHeard} is null, else a check. */
  public final ContinuityTest test(String endpoint, @Nullable Runnable toneHeard, ControlTap tap) {
    return open(endpoint, Continuity.IDLE, new Continuity(toneHeard, tap))::close;
  }

  /** Takes any thread. */
  public boolean hasT38() {
    return settings.t38();
  }

  /** Takes any thread. */
  public Map<String, Long> counters() {
    return wiring.counters().snapshot();
  }

  /** See {@link MediaGateway#backlog}. */
  public final int backlog() {
    return removals.size() + transactions().waitingForCalls();
  }

  /** See {@link MediaGateway#isCongested}. */
  public final boolean isCongested() {
    return transactions().isCongested();
  }

  /** The urgency of a removal, which is that of a new call if one waits for the endpoint. */
  public final Urgency urgencyOfRemoval(String endpoint, Urgency otherwise) {
    return isInUse(endpoint) ? Urgency.NEW_CALL : otherwise;
  }

  public final boolean isUp() {
    return supervision().isUp();
  }

  public final boolean isReachable() {
    return supervision().isReachable();
  }

  /** See {@link Supervision#isSought}. */
  public final boolean isSought() {
    return supervision().isSought();
  }

  /** A command went unanswered, so the gateway may be gone. */
  public final void doubt() {
    supervision().audit();
  }

  /** Counts a command of the gateway; false if it is a repeat or we have stopped. */
  public final boolean isNew(Object command) {
    boolean isNew = listener != null && carriedOut.add(command);
    count(isNew ? Counter.COMMANDS_RECEIVED : Counter.DUPLICATES);
    return isNew;
  }

  /** All connections and resources, as they are now. */
  public final Stream<C> connections() {
    return Stream.concat(among(lines.all()), resources.all().stream());
  }

  public final Stream<C> connectionsOn(String endpoint) {
    return among(lines.on(endpoint));
  }

  /** The connections on those endpoints, and the ones that the gateway has given those names. */
  public final List<C> connectionsOn(NamePattern names) {
    return Stream.concat(among(lines.on(names)), resources.holdersOf(names).stream()).toList();
  }

  /** The connection that a call is using on the endpoint of a B-channel; there is at most one. */
  public final Optional<C> live(String endpoint) {
    return connectionsOn(endpoint).filter(connection -> !connection.ended()).findFirst();
  }

  public final boolean isInUse(String endpoint) {
    return live(endpoint).isPresent();
  }

  /** The gateway has nothing of it any more, so the next in line has its turn. */
  public void gone(Occupant occupant) {
    removals.gone(occupant);
    resources.remove(occupant);
    lines.remove(occupant);
    states.vacated(occupant.endpoint());
  }

  /** Lets each that may send go on with what it has been waiting to. */
  public void resume() {
    lines.firsts().forEach(Occupant::takeTurn);
  }

  public ControlSettings settings() {
    return settings;
  }

  public final Wiring wiring() {
    return wiring;
  }

  public final OwnEndpoints endpoints() {
    return endpoints;
  }

  public final Lines lines() {
    return lines;
  }

  public final Resources<C> resources() {
    return resources;
  }

  public final Aftermath aftermath() {
    return aftermath;
  }

  public final ServiceStates states() {
    return states;
  }

  public final Timer newTimer() {
    return new Timer(wiring.clock());
  }

  public final void count(Counter counter) {
    wiring.counters().count(counter);
  }

  final Removals removals() {
    return removals;
  }

  final ConnectionAudits audits() {
    return audits;
  }

  final void connectionLost() {
    if (listener != null) {
      supervision().connectionLost();
    }
  }

  /** The gateway takes commands again, so the changes and removals that have piled up go out. */
  final void reached() {
    connections().forEach(ControlledConnection::proceed);
    resume();
    transactions().resume();
  }

  final void up() {
    tell(MediaGateway.Listener::up);
    states.beginReports();
    forgetAbilities();
    reached();
    cameUp();
    connections().forEach(ControlledConnection::verify);
  }

  final void silent(boolean wasUp, String reason) {
    transactions().suspend();
    if (wasUp) {
      outages++;
      tell(observer -> observer.silent(reason));
      fellSilent();
      connections().forEach(connection -> connection.gatewaySilent(reason));
    }
  }

  final void down(boolean isNews, String reason) {
    if (isNews) {
      outages++;
      tell(observer -> observer.down(reason));
    }
    states.forget();
    connections().forEach(connection -> connection.gatewayDown(reason));
    transactions().discard();
  }

  /** How often the gateway has gone down. */
  final long outages() {
    return outages;
  }

  final void tell(Consumer<MediaGateway.Listener> news) {
    MediaGateway.Listener observer = listener;
    if (observer != null) {
      wiring.loop().execute(() -> news.accept(observer));
    }
  }

  private void age() {
    carriedOut.age();
    aftermath.age();
    aged();
    historyTimer.start(HISTORY, this::age);
  }

  private Stream<C> among(List<Occupant> occupants) {
    return occupants.stream().filter(connectionType::isInstance).map(connectionType::cast);
  }
}
