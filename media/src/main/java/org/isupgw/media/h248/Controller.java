package org.isupgw.media.h248;

import java.net.InetSocketAddress;
import java.time.InstantSource;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.isupgw.media.ControlTap;
import org.isupgw.media.Counters;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.SavedConnection;
import org.isupgw.media.control.Counter;
import org.isupgw.media.control.GatewayController;
import org.isupgw.media.control.Outcome;
import org.isupgw.media.control.Patience;
import org.isupgw.media.control.Wiring;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The controller of a gateway that speaks H.248 (RFC 3525). */
final class Controller extends GatewayController<Connection> {
  /** Of the protocol version, in a saved connection. */
  static final String VERSION_NAME = "protocolVersion";

  private static final Logger LOG = LoggerFactory.getLogger(Controller.class);

  private final Counters<H248Counter> ownCounters = new Counters<>(H248Counter.class);
  private final H248Transactions transactions;
  private final Association association;
  private final GatewayRequests requests;
  private final ResourceMarks marks;
  private final Sweeps sweeps;
  private long lastRequestId;

  /** The terminations that are to be swept when a silent gateway returns. */
  private final Set<String> unchecked = new LinkedHashSet<>();

  /** The clock only stamps the reply to a registration. */
  Controller(H248Settings settings, Wiring wiring, InstantSource clock) {
    super(settings, wiring, Connection.class, "termination");
    transactions = new H248Transactions(settings, wiring);
    association = new Association(this, transactions);
    requests = new GatewayRequests(this, clock);
    sweeps = new Sweeps(this);
    lastRequestId = wiring.random().nextInt(Integer.MAX_VALUE);
    marks = new ResourceMarks(wiring.random());
  }

  @Override
  public H248Settings settings() {
    return (H248Settings) super.settings();
  }

  @Override
  protected void reconfigured() {
    transactions.useMessageId(settings().messageId());
  }

  @Override
  protected H248Transactions transactions() {
    return transactions;
  }

  @Override
  protected Association supervision() {
    return association;
  }

  @Override
  protected Connection newConnection(
      String termination, MediaSettings wanted, MediaConnection.Listener observer) {
    return new Connection(this, termination, wanted, observer, Connection.CIRCUIT);
  }

  @Override
  protected Optional<Connection> restore(
      String termination,
      SavedConnection saved,
      MediaSettings wanted,
      MediaConnection.Listener observer) {
    Connection connection = newConnection(termination, wanted, observer);
    // A gateway that does not register again keeps the version agreed with our former self (11.3).
    String version = saved.names().getOrDefault(VERSION_NAME, "");
    if (version.matches("[1-" + H248Transactions.NEWEST_VERSION + "]")) {
      transactions.useVersion(Integer.parseInt(version));
    }
    return Optional.of(connection).filter(it -> it.restore(saved));
  }

  @Override
  protected Connection newResource(MediaSettings wanted, MediaConnection.Listener observer) {
    int serial = marks.nextSerial();
    return new Connection(this, "resource " + serial, wanted, observer, serial);
  }

  @Override
  protected void clear(List<String> added) {
    if (isReachable()) {
      sweeps.inTurn(added.iterator());
    } else {
      unchecked.addAll(added);
    }
  }

  /** The ServiceChange that brings one back may be missed, so each is asked about on return. */
  @Override
  protected void fellSilent() {
    states().doubtOutages();
    endpoints().all().stream().filter(name -> !states().takesCalls(name)).forEach(unchecked::add);
  }

  @Override
  protected void cameUp() {
    List<String> due = List.copyOf(unchecked);
    unchecked.clear();
    sweeps.inTurn(due.iterator());
  }

  /** A survey of all terminations begins. */
  void surveying() {
    unchecked.clear();
  }

  @Override
  public void stop() {
    super.stop();
    sweeps.stop();
  }

  @Override
  public Map<String, Long> counters() {
    Map<String, Long> all = new LinkedHashMap<>(super.counters());
    all.putAll(ownCounters.snapshot());
    return all;
  }

  void count(H248Counter counter) {
    ownCounters.count(counter);
  }

  void send(Item action, Outcome<Reply> outcome) {
    transactions.send(action, Patience.NORMAL, outcome);
  }

  long nextRequestId() {
    lastRequestId = lastRequestId % ResourceMarks.PLAIN_IDS + 1;
    return lastRequestId;
  }

  ResourceMarks marks() {
    return marks;
  }

  Sweeps sweeps() {
    return sweeps;
  }

  @Override
  protected void take(InetSocketAddress source, byte[] octets) {
    H248Message message = H248Parser.parse(octets);
    int version = message.version();
    H248Message.Fault fault = message.fault();
    if (fault != null || version < 1 || version > H248Transactions.NEWEST_VERSION) {
      count(Counter.MALFORMED);
      LOG.debug(
          "{}: malformed H.248: {}",
          settings().name(),
          fault == null ? "version " + version : fault.reason());
    }
    if (version < 1 || version > H248Transactions.NEWEST_VERSION) {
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
      transactions.show(source, own, tap);
      takePart(source, version, part, tap);
      if (!part.is(Token.ERROR)) {
        association.signOfLife();
      }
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
    transactions.respond(source, version, Token.REPLY.is(id).with(error), ControlTap.NONE);
  }

  private ControlTap tapOf(Item part) {
    if (part.is(Token.TRANSACTION)) {
      return requests.tapOf(part);
    }
    boolean ours = part.is(Token.REPLY) || part.is(Token.PENDING);
    return ours ? transactions.tapOf(part.number()) : ControlTap.NONE;
  }

  /** An acknowledgement asks nothing of us, since we keep no replies. */
  private void takePart(InetSocketAddress source, int version, Item part, ControlTap tap) {
    if (part.is(Token.TRANSACTION)) {
      requests.take(source, version, part, tap);
    } else if (part.is(Token.REPLY)) {
      transactions.replied(source, new Reply(version, part));
    } else if (part.is(Token.PENDING)) {
      transactions.pending(part.number());
    } else if (part.is(Token.ERROR)) {
      Refusal refusal = Refusal.of(part);
      count(Counter.REFUSALS);
      LOG.debug("{} refused a message with {}", settings().name(), refusal.describe());
      if (refusal.code() == Refusal.VERSION_NOT_SUPPORTED && !association.isReachable()) {
        association.versionRefused(version);
      }
    }
  }
}
