package org.isupgw.media.mgcp;

import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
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
import org.isupgw.media.control.Requests.Patience;
import org.isupgw.media.control.Timer;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.isupgw.media.mgcp.MgcpMessage.Malformed;
import org.isupgw.media.mgcp.MgcpMessage.Response;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The call agent of one gateway. It does no I/O, reads no clock, and lives on the call loop. */
final class CallAgent {
  private static final Logger LOG = LoggerFactory.getLogger(CallAgent.class);

  /** T-HIST (RFC 3435 3.5.1), in milliseconds. */
  static final long HISTORY = 30_000;

  /** The pause before deletions that have failed are tried again, in milliseconds. */
  static final long DELETION_PAUSE = 2000;

  private final MgcpSettings settings;
  private final ScheduledExecutorService loop;
  private final BiConsumer<InetSocketAddress, byte[]> wire;
  private final Counters<Counter> counters;
  private final RandomGenerator random;
  private final ControlTap.Path path;
  private final Endpoints endpoints = new Endpoints();
  private final Abilities abilities;
  private final Sweeps sweeps;
  private final Service service;
  private final Resources resources;
  private final GatewayCommands commands;

  /** The connections that the gateway has made, oldest first. */
  private final Set<Connection> made = new LinkedHashSet<>();

  private final Transactions transactions;
  private final Audit audit;
  private final Timer historyTimer;
  private final Timer deletionTimer;
  private MediaGateway.@Nullable Listener listener;
  private boolean deletionsWaiting;

  CallAgent(
      MgcpSettings settings,
      ScheduledExecutorService loop,
      BiConsumer<InetSocketAddress, byte[]> wire,
      Counters<Counter> counters,
      RandomGenerator random) {
    this.settings = settings;
    this.loop = loop;
    this.wire = wire;
    this.counters = counters;
    this.random = random;
    path = new ControlTap.Path(ControlTap.Protocol.MGCP, settings.listen(), settings.address());
    transactions =
        new Transactions(
            loop, (text, tap) -> write(settings.address(), text, tap), counters, random);
    audit = new Audit(settings, transactions, loop, this::changed, this::verifyOldest);
    abilities = new Abilities(settings.name());
    sweeps = new Sweeps(this, endpoints);
    service = new Service(this, endpoints, settings.endpoints());
    resources = new Resources(this, settings);
    commands = new GatewayCommands(this, service);
    historyTimer = new Timer(loop);
    deletionTimer = new Timer(loop);
  }

  void start(MediaGateway.Listener observer) {
    listener = observer;
    settings.endpoints().forEach(sweeps::mark);
    forget();
    audit.now();
  }

  /** These are our endpoints from now on. */
  void use(List<String> ours) {
    List<String> added = service.use(ours);
    added.forEach(sweeps::mark);
    sweeps.proceed();
    if (isUp()) {
      service.gatewayUp();
    }
  }

  /** Sends one last DLCX for every connection there may be, and falls silent. */
  void stop() {
    listener = null;
    connections()
        .forEach(each -> each.abandon().forEach(last -> transactions.sendOnce(last, each.tap())));
    service.forget();
    made.clear();
    endpoints.clear();
    resources.forget();
    transactions.stop();
    audit.stop();
    historyTimer.stop();
    deletionTimer.stop();
  }

  ContinuityTest test(String endpoint, Continuity test) {
    MediaSettings idle = new MediaSettings(Direction.RECVONLY, List.of(Codec.PCMA), null, false);
    return open(endpoint, idle, test)::close;
  }

  MediaConnection open(String endpoint, MediaSettings wanted, MediaConnection.Listener observer) {
    Connection connection = new Connection(this, identity(endpoint, false), wanted, observer);
    if (!audit.isUp()) {
      connection.fail("the gateway is down");
    } else if (endpoints.live(endpoint).isPresent()) {
      connection.fail("the endpoint is in use");
    } else if (!service.takesCalls(endpoint)) {
      connection.fail("the endpoint is out of service");
    } else {
      sweeps.hasten(endpoint);
      endpoints.add(connection);
    }
    return connection;
  }

  MediaConnection openResource(MediaSettings wanted, MediaConnection.Listener observer) {
    Identity identity = identity(settings.resourceEndpoint(), true);
    Connection connection = new Connection(this, identity, wanted, observer);
    if (!settings.hasResources()) {
      connection.fail("the gateway has no resourceEndpoint");
    } else if (!audit.isUp()) {
      connection.fail("the gateway is down");
    } else {
      resources.add(connection);
    }
    return connection;
  }

  /** Takes a datagram from the gateway's host. */
  void receive(InetSocketAddress source, byte[] datagram) {
    if (listener == null) {
      return;
    }
    List<MgcpMessage> messages = MgcpParser.parse(datagram);
    // Piggybacked messages may be about several calls, so each tap gets its own alone.
    boolean alone = messages.size() == 1;
    for (MgcpMessage message : messages) {
      if (message instanceof Response response) {
        ControlTap tap = transactions.tapOf(response);
        tap.message(path.to(source), false, alone ? datagram : octets(response.text()));
        take(source, response, tap);
      } else if (message instanceof Command command) {
        ControlTap tap = commands.tapOf(command);
        tap.message(path.to(source), false, alone ? datagram : octets(command.text()));
        commands.take(source, command, tap);
      } else if (message instanceof Malformed malformed) {
        refuse(source, malformed);
      }
    }
  }

  String name() {
    return settings.name();
  }

  void count(Counter counter) {
    counters.count(counter);
  }

  ScheduledExecutorService loop() {
    return loop;
  }

  Abilities abilities() {
    return abilities;
  }

  Sweeps sweeps() {
    return sweeps;
  }

  Resources resources() {
    return resources;
  }

  boolean isUp() {
    return audit.isUp();
  }

  boolean hasT38() {
    return settings.t38() && abilities.has(Abilities.FAX);
  }

  void send(Command command, Transactions.Outcome outcome) {
    transactions.send(command, Patience.NORMAL, outcome);
  }

  void tell(Consumer<MediaGateway.Listener> news) {
    MediaGateway.Listener observer = listener;
    if (observer != null) {
      loop.execute(() -> news.accept(observer));
    }
  }

  void made(Connection connection, Identity identity) {
    made.add(connection);
    if (identity.isResource() && identity.wasMade()) {
      resources.made(connection);
    }
  }

  /** A gateway that still has the oldest connection has not restarted under any of the others. */
  void verifyOldest() {
    for (Connection connection : made) {
      if (connection.verify()) {
        return;
      }
    }
  }

  /** A command went unanswered, so the gateway may be gone. */
  void doubt() {
    audit.now();
  }

  void gone(Occupant occupant) {
    if (occupant instanceof Connection connection) {
      made.remove(connection);
      resources.remove(connection);
    }
    endpoints.remove(occupant);
    service.vacated(occupant.endpoint());
    sweeps.proceed();
  }

  /** A connection that was thought gone has turned up; it is deleted when its turn comes. */
  void reclaim(Deletion deletion) {
    endpoints.add(deletion);
  }

  /** A connection could not be deleted, and no call should be kept waiting behind it. */
  void stuck(String endpoint) {
    endpoints
        .live(endpoint)
        .ifPresent(waiting -> waiting.fail("the endpoint's last connection could not be deleted"));
    if (!deletionsWaiting) {
      deletionsWaiting = true;
      deletionTimer.start(DELETION_PAUSE, this::repeatDeletions);
    }
  }

  private void repeatDeletions() {
    deletionsWaiting = false;
    endpoints.firsts().forEach(Occupant::takeTurn);
    resources.resume();
  }

  private Identity identity(String endpoint, boolean resource) {
    String callId = HexFormat.of().withUpperCase().toHexDigits(random.nextLong());
    return new Identity(endpoint, callId, resource);
  }

  Stream<Connection> connections() {
    return Stream.concat(endpoints.connections(), resources.connections().stream());
  }

  /** The connection that a call is using. */
  Optional<Connection> live(String endpoint) {
    return endpoints.live(endpoint).or(() -> resources.live(endpoint));
  }

  Stream<Connection> allMade() {
    return made.stream();
  }

  private void changed(boolean up) {
    if (up) {
      tell(MediaGateway.Listener::up);
      service.gatewayUp();
      resources.clear();
      sweeps.proceed();
    } else {
      String address = NetUtil.toSocketAddressString(settings.address());
      tell(observer -> observer.down("no response to audits from " + address));
      service.forget();
      connections().forEach(connection -> connection.lose("the gateway is down"));
    }
  }

  private void take(InetSocketAddress source, Response response, ControlTap tap) {
    if (response.code() == Response.ACKNOWLEDGEMENT) {
      return;
    }
    if (!response.isProvisional() && response.parameters().containsKey(MgcpMessage.RESPONSE_ACK)) {
      // 3.5.6; a repeated response is acknowledged again.
      write(source, Response.of(Response.ACKNOWLEDGEMENT, response.transaction(), "").text(), tap);
    }
    transactions.receive(response);
  }

  private void refuse(InetSocketAddress source, Malformed malformed) {
    counters.count(Counter.MALFORMED);
    LOG.debug("{}: malformed MGCP: {}", settings.name(), malformed.reason());
    int id = malformed.transaction();
    if (id != 0) {
      write(
          source,
          Response.of(Response.PROTOCOL_ERROR, id, malformed.reason()).text(),
          ControlTap.NONE);
    }
  }

  private void forget() {
    commands.age();
    sweeps.age();
    historyTimer.start(HISTORY, this::forget);
  }

  void write(InetSocketAddress to, String text, ControlTap tap) {
    byte[] datagram = octets(text);
    tap.message(path.to(to), true, datagram);
    wire.accept(to, datagram);
  }

  private static byte[] octets(String text) {
    return text.getBytes(StandardCharsets.ISO_8859_1);
  }
}
