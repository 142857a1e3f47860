package org.isupgw.media.mgcp;

import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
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

  private static final int MAX_HISTORY = 4096;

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

  /** The connections that the gateway has made, oldest first. */
  private final Set<Connection> made = new LinkedHashSet<>();

  private final Transactions transactions;
  private final Audit audit;
  private final Timer historyTimer;
  private final Timer deletionTimer;
  private MediaGateway.@Nullable Listener listener;
  private boolean deletionsWaiting;

  // The gateway's commands that were carried out, in two generations that each last T-HIST.
  private Set<String> recent = new HashSet<>();
  private Set<String> older = new HashSet<>();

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
    endpoints
        .connections()
        .forEach(each -> each.abandon().forEach(last -> transactions.sendOnce(last, each.tap())));
    service.forget();
    made.clear();
    endpoints.clear();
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
    String callId = HexFormat.of().withUpperCase().toHexDigits(random.nextLong());
    Connection connection = new Connection(this, endpoint, callId, wanted, observer);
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
        ControlTap tap = tapOf(command);
        tap.message(path.to(source), false, alone ? datagram : octets(command.text()));
        take(source, command, tap);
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

  void made(Connection connection) {
    made.add(connection);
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
  }

  private void changed(boolean up) {
    if (up) {
      tell(MediaGateway.Listener::up);
      service.gatewayUp();
      sweeps.proceed();
    } else {
      String address = NetUtil.toSocketAddressString(settings.address());
      tell(observer -> observer.down("no response to audits from " + address));
      service.forget();
      endpoints.connections().forEach(connection -> connection.lose("the gateway is down"));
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

  /** The response goes first, so that no command of ours that follows from it overtakes it. */
  private void take(InetSocketAddress source, Command command, ControlTap tap) {
    Response response = responseTo(command);
    write(source, response.text(), tap);
    String key = command.verb() + command.transaction();
    if (response.isSuccess() && (older.contains(key) || !recent.add(key))) {
      counters.count(Counter.DUPLICATES);
      return;
    }
    counters.count(Counter.COMMANDS_RECEIVED);
    if (response.isSuccess()) {
      carryOut(command);
    }
    if (recent.size() >= MAX_HISTORY) {
      older = recent;
      recent = new HashSet<>();
    }
  }

  /** It depends on the command alone, so a repeated one gets the same response (3.5.1). */
  private static Response responseTo(Command command) {
    int id = command.transaction();
    if (!List.of("RSIP", "NTFY", "DLCX").contains(command.verb())) {
      return Response.of(Response.UNKNOWN_COMMAND, id, "Unsupported command");
    }
    return Service.METHODS.contains(restartMethod(command))
        ? Response.of(Response.OK, id, "OK")
        : Response.of(Response.UNKNOWN_RESTART_METHOD, id, "Unsupported restart method");
  }

  private static String restartMethod(Command command) {
    return command.parameter(MgcpMessage.RESTART_METHOD).toLowerCase(Locale.ROOT);
  }

  private void carryOut(Command command) {
    if (command.verb().equals("RSIP")) {
      service.take(command, restartMethod(command));
      return;
    }
    Predicate<String> named = Endpoints.namedBy(command.endpoint());
    if (command.verb().equals("DLCX")) {
      endpoints
          .connections()
          .filter(connection -> named.test(connection.endpoint()))
          .toList()
          .forEach(connection -> connection.deleted(command));
    } else {
      // The search is for a gateway that goes by another domain name than the configured one.
      endpoints
          .live(command.endpoint())
          .or(() -> made.stream().filter(c -> !c.ended() && named.test(c.endpoint())).findFirst())
          .ifPresent(connection -> connection.notified(command));
    }
  }

  private void forget() {
    older = recent;
    recent = new HashSet<>();
    sweeps.age();
    historyTimer.start(HISTORY, this::forget);
  }

  /** The taps of the connections that a command of the gateway is about. */
  private ControlTap tapOf(Command command) {
    Optional<Connection> named = endpoints.live(command.endpoint());
    if (named.isPresent() || command.verb().equals("NTFY")) {
      return named.map(Connection::tap).orElse(ControlTap.NONE);
    }
    Predicate<String> meant = Endpoints.namedBy(command.endpoint());
    return ControlTap.all(
        endpoints
            .connections()
            .filter(c -> meant.test(c.endpoint()))
            .map(Connection::tap)
            .toList());
  }

  private void write(InetSocketAddress to, String text, ControlTap tap) {
    byte[] datagram = octets(text);
    tap.message(path.to(to), true, datagram);
    wire.accept(to, datagram);
  }

  private static byte[] octets(String text) {
    return text.getBytes(StandardCharsets.ISO_8859_1);
  }
}
