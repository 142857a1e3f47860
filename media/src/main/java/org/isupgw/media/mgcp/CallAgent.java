package org.isupgw.media.mgcp;

import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import org.isupgw.media.ContinuityTest;
import org.isupgw.media.Counters;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.MediaGateway;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.Reporter;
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
  private final Endpoints endpoints = new Endpoints();
  private final Transactions transactions;
  private final Audit audit;
  private final Timer historyTimer;
  private final Timer deletionTimer;
  private MediaGateway.@Nullable Listener listener;
  private boolean deletionsWaiting;
  private boolean oneCodec;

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
    transactions =
        new Transactions(loop, text -> write(settings.address(), text), counters, random);
    audit = new Audit(settings, transactions, loop, this::changed);
    historyTimer = new Timer(loop);
    deletionTimer = new Timer(loop);
  }

  void start(MediaGateway.Listener observer) {
    listener = observer;
    forget();
    audit.now();
  }

  /** Sends one last DLCX for every connection there may be, and falls silent. */
  void stop() {
    listener = null;
    for (Connection connection : endpoints.all()) {
      transactions.sendOnce(connection.abandon());
    }
    endpoints.clear();
    transactions.stop();
    audit.stop();
    historyTimer.stop();
    deletionTimer.stop();
  }

  MediaConnection open(String endpoint, MediaSettings wanted, MediaConnection.Listener observer) {
    return open(endpoint, wanted, observer, null);
  }

  ContinuityTest test(String endpoint, Continuity test) {
    MediaSettings idle = new MediaSettings(Direction.RECVONLY, List.of(Codec.PCMA), null, false);
    return open(endpoint, idle, test, test)::close;
  }

  private MediaConnection open(
      String endpoint,
      MediaSettings wanted,
      MediaConnection.Listener observer,
      @Nullable Continuity test) {
    String callId = HexFormat.of().withUpperCase().toHexDigits(random.nextLong());
    Connection connection =
        new Connection(this, endpoint, callId, wanted, new Reporter(loop, observer), test);
    if (!audit.isUp()) {
      connection.fail("the gateway is down");
    } else if (!endpoints.on(endpoint).stream().allMatch(Connection::ended)) {
      connection.fail("the endpoint is in use");
    } else {
      endpoints.add(connection);
    }
    return connection;
  }

  /** Takes a datagram from the gateway's host. */
  void receive(InetSocketAddress source, byte[] datagram) {
    if (listener == null) {
      return;
    }
    for (MgcpMessage message : MgcpParser.parse(datagram)) {
      if (message instanceof Response response) {
        take(source, response);
      } else if (message instanceof Command command) {
        write(source, answer(command).text());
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

  void send(Command command, Connection connection) {
    transactions.send(command, Patience.NORMAL, connection);
  }

  boolean namesOneCodec() {
    return oneCodec;
  }

  void nameOneCodecFromNowOn() {
    if (!oneCodec) {
      oneCodec = true;
      LOG.info("{} does not take a list of codecs; only the first will be named", name());
    }
  }

  /** A command went unanswered, so the gateway may be gone. */
  void doubt() {
    audit.now();
  }

  void gone(Connection connection) {
    endpoints.remove(connection);
  }

  /** A connection that was thought gone has turned up; it is deleted when its turn comes. */
  void reclaim(Connection connection) {
    endpoints.add(connection);
  }

  /** A connection could not be deleted, and no call should be kept waiting behind it. */
  void stuck(Connection connection) {
    for (Connection waiting : endpoints.on(connection.endpoint())) {
      if (!waiting.ended()) {
        waiting.fail("the endpoint's last connection could not be deleted");
      }
    }
    if (!deletionsWaiting) {
      deletionsWaiting = true;
      deletionTimer.start(DELETION_PAUSE, this::repeatDeletions);
    }
  }

  private void repeatDeletions() {
    deletionsWaiting = false;
    if (audit.isUp()) {
      endpoints.firsts().forEach(Connection::takeTurn);
    }
  }

  private void changed(boolean up) {
    MediaGateway.Listener observer = listener;
    if (observer == null) {
      return;
    }
    if (up) {
      endpoints.firsts().forEach(Connection::takeTurn);
      loop.execute(observer::up);
    } else {
      String address = NetUtil.toSocketAddressString(settings.address());
      loop.execute(() -> observer.down("no response to audits from " + address));
    }
  }

  private void take(InetSocketAddress source, Response response) {
    if (response.code() == Response.ACKNOWLEDGEMENT) {
      return;
    }
    if (!response.isProvisional() && response.parameters().containsKey(MgcpMessage.RESPONSE_ACK)) {
      // 3.5.6; a repeated response is acknowledged again.
      write(source, Response.of(Response.ACKNOWLEDGEMENT, response.transaction(), "").text());
    }
    transactions.receive(response);
  }

  private void refuse(InetSocketAddress source, Malformed malformed) {
    counters.count(Counter.MALFORMED);
    LOG.debug("{}: malformed MGCP: {}", settings.name(), malformed.reason());
    int id = malformed.transaction();
    if (id != 0) {
      write(source, Response.of(Response.PROTOCOL_ERROR, id, malformed.reason()).text());
    }
  }

  /** The response depends on the verb alone, so a repeated command gets the same one (3.5.1). */
  private Response answer(Command command) {
    if (!List.of("RSIP", "NTFY", "DLCX").contains(command.verb())) {
      counters.count(Counter.COMMANDS_RECEIVED);
      return Response.of(Response.UNKNOWN_COMMAND, command.transaction(), "Unsupported command");
    }
    String key = command.verb() + command.transaction();
    if (older.contains(key) || !recent.add(key)) {
      counters.count(Counter.DUPLICATES);
    } else {
      counters.count(Counter.COMMANDS_RECEIVED);
      carryOut(command);
    }
    if (recent.size() >= MAX_HISTORY) {
      forget();
    }
    return Response.of(Response.OK, command.transaction(), "OK");
  }

  private void carryOut(Command command) {
    String method = command.parameter(MgcpMessage.RESTART_METHOD).toLowerCase(Locale.ROOT);
    if (command.verb().equals("DLCX")) {
      String reason = "deleted by the gateway " + command.parameter(MgcpMessage.REASON_CODE);
      lose(command, connection -> connection.isMeantBy(command), reason.trim());
    } else if (command.verb().equals("NTFY")) {
      endpoints.on(command.endpoint()).forEach(connection -> connection.notified(command));
    } else if (command.verb().equals("RSIP") && List.of("restart", "forced").contains(method)) {
      // A CRCX still under way is answered by the endpoint as it is after the restart (4.4.6).
      lose(command, Connection::wasMade, "lost with RSIP " + method);
    }
  }

  private void lose(Command command, Predicate<Connection> meant, String reason) {
    for (Connection connection : endpoints.all()) {
      if (meant.test(connection) && Endpoints.covers(command.endpoint(), connection.endpoint())) {
        connection.fail(reason);
      }
    }
  }

  private void forget() {
    older = recent;
    recent = new HashSet<>();
    historyTimer.start(HISTORY, this::forget);
  }

  private void write(InetSocketAddress to, String text) {
    wire.accept(to, text.getBytes(StandardCharsets.ISO_8859_1));
  }
}
