package org.isupgw.sip.transaction;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.runtime.Heap;
import org.isupgw.runtime.Scheduler;
import org.isupgw.sip.transaction.PacedMessage.Kind;
import org.isupgw.sip.wire.Flow;
import org.isupgw.sip.wire.SipWire;

/** The tables of SIP transactions: matches messages to them, and starts new ones. */
public final class Transactions {
  /** Hears each message as it is handed to the wire. */
  public interface Tap {
    void sent(Flow flow, byte[] octets, Label label);
  }

  private final JainStack stack;
  private final Scheduler scheduler;
  private final Outlet outlet;
  private final HeapShare room = new HeapShare(Heap.OWN.sipState());
  private final RandomGenerator random;
  private final Map<String, ServerTransaction> servers = new HashMap<>();
  private final Map<String, ClientTransaction> clients = new HashMap<>();

  /** The key of the transaction that each first INVITE began, by {@link #mergeKey}. */
  private final Map<String, String> invites = new HashMap<>();

  private final Pacer pacer;
  private final ClientTransaction.Context context;
  private final CancelledInvites cancelledEarlier;

  public Transactions(SipWire wire, Scheduler scheduler, RandomGenerator random) {
    this(wire, scheduler, random, (flow, octets, label) -> {});
  }

  public Transactions(SipWire wire, Scheduler scheduler, RandomGenerator random, Tap tap) {
    this.stack = JainStack.on(scheduler);
    this.scheduler = scheduler;
    outlet = new Outlet(wire, tap);
    this.random = random;
    // Each call can have a probe and a farewell.
    pacer = new Pacer(scheduler, 2 * Heap.OWN.calls());
    context = new ClientTransaction.Context(stack, outlet, pacer, clients, new Unheard());
    cancelledEarlier = new CancelledInvites(outlet, scheduler);
  }

  /** 64 random bits as text, for a tag, a branch or half a Call-ID. */
  public String token() {
    return Long.toUnsignedString(random.nextLong(), 36);
  }

  public int randomBelow(int bound) {
    return random.nextInt(bound);
  }

  /** The transactions still remembered. */
  public int size() {
    return servers.size() + clients.size();
  }

  /** The flow of each one that still has something to send or to hear. It looks at them all. */
  public Stream<Flow> flowsInUse() {
    long now = scheduler.nanos();
    return Stream.of(
            servers.values().stream().filter(it -> it.isActive(now)).map(ServerTransaction::flow),
            clients.values().stream().map(ClientTransaction::flow),
            pacer.farewells().stream().map(it -> it.flow))
        .flatMap(flows -> flows);
  }

  public HeapShare room() {
    return room;
  }

  /** Whether an INVITE has its transaction already. */
  public boolean knows(SipMessage invite) {
    return servers.containsKey(serverKey(invite, "INVITE"));
  }

  /** Whether a first INVITE has a transaction on another branch (RFC 3261 8.2.2.2). */
  public boolean isMerged(SipMessage invite) {
    return invites.containsKey(mergeKey(invite));
  }

  /** Whether a CANCEL of the INVITE that has this response has been sent, and is remembered. */
  public boolean isCancelling(SipMessage response) {
    return clients.containsKey(branch(response) + " CANCEL");
  }

  /** Hands a message to its transaction. False if it belongs to none. */
  public boolean absorb(SipMessage message) {
    if (!message.isRequest()) {
      ClientTransaction client = clients.get(clientKey(message));
      if (client != null) {
        return client.receive(message);
      }
      if (message.method().equals("INVITE") && message.status().isSuccess()) {
        pacer.callBegun(message.flow());
      }
      return cancelledEarlier.acknowledge(branch(message), message);
    }
    boolean ack = message.method().equals("ACK");
    ServerTransaction server = servers.get(serverKey(message, ack ? "INVITE" : message.method()));
    if (server == null) {
      return false;
    }
    if (ack) {
      return server.absorbs(message);
    }
    server.repeated(message);
    return true;
  }

  /**
   * Starts the transaction of a new request other than ACK. Without room for it the request can
   * still be answered, but nothing is remembered of it.
   */
  public ServerTransaction serve(SipMessage request) {
    if (room.isFull()) {
      return new ServerTransaction(outlet, request, request.responseFlow(), token(), null);
    }
    if (request.method().equals("INVITE") && request.toTag().isEmpty()) {
      pacer.callBegun(request.flow());
    }
    return remember(request, request.responseFlow(), token());
  }

  private ServerTransaction remember(SipMessage request, Flow back, String tag) {
    String key = serverKey(request, request.method());
    Runnable forget = () -> servers.remove(key);
    if (request.method().equals("INVITE") && request.toTag().isEmpty()) {
      String same = mergeKey(request);
      invites.putIfAbsent(same, key);
      forget =
          () -> {
            servers.remove(key);
            invites.remove(same, key);
          };
    }
    ServerTransaction server = new ServerTransaction(outlet, request, back, tag, entry(forget));
    servers.put(key, server);
    return server;
  }

  /** Remembers the 2xx that an earlier process gave a request. Empty if that is damaged. */
  public Optional<ServerTransaction> resumeAnswered(SavedMessage success) {
    return success
        .parse()
        .map(
            response -> {
              String key = serverKey(response, response.method());
              var server =
                  new ServerTransaction(
                      outlet, success, response, entry(() -> servers.remove(key)));
              servers.put(key, server);
              return server;
            });
  }

  /**
   * Sends the CANCEL of an INVITE that an earlier process left open, and ACKs its failure.
   *
   * @param outcomes hears the final response to the CANCEL, and that failure
   */
  public void cancelOpen(Flow flow, String uri, SipContent cancel, Consumer<SipMessage> outcomes) {
    byte[] octets = SipWriter.request("CANCEL", uri, cancel);
    pacer.add(requestAgain(SipMessage.request("CANCEL", uri, cancel, flow), octets, outcomes));
  }

  /**
   * Refuses, in its turn, an INVITE that an earlier process left open under this To tag.
   *
   * @param sent hears when that turn has come
   */
  public ServerTransaction refuseOpen(
      SipMessage invite,
      String tag,
      SipStatus status,
      SipContent content,
      Consumer<ServerTransaction> sent) {
    ServerTransaction server = remember(invite, invite.responseFlow(), tag);
    server.onRefusal(() -> sent.accept(server));
    byte[] octets = SipWriter.response(invite, status, tag, content);
    pacer.add(server.farewell(Kind.FAREWELL, invite, status, octets));
    return server;
  }

  private ServerTransaction.Entry entry(Runnable forget) {
    return new ServerTransaction.Entry(stack, scheduler, pacer, room.claim(0), forget);
  }

  /** Answers a CANCEL and tells its INVITE. False if we know no such INVITE. */
  public boolean cancel(SipMessage cancel) {
    Optional<ServerTransaction> invite =
        Optional.ofNullable(servers.get(serverKey(cancel, "INVITE")));
    invite.ifPresent(found -> found.cancelledBy(cancel, serve(cancel)));
    return invite.isPresent();
  }

  /** Answers a request and remembers nothing of it (RFC 3261 8.2.7). */
  public void respondStatelessly(SipMessage request, SipStatus status, SipContent content) {
    String tag = Integer.toHexString(serverKey(request, "").hashCode());
    byte[] octets = SipWriter.response(request, status, tag, content);
    outlet.send(request.responseFlow(), octets, request.label(true));
  }

  /**
   * Sends a request whose content holds all its headers, Via first. BYE, CANCEL and an OPTIONS
   * within a dialog are paced: they may wait for their turn, the OPTIONS behind the others, and
   * their timers start when they leave. A later request of the dialog can overtake them.
   */
  public ClientTransaction send(
      Flow flow, String method, String uri, SipContent content, ClientTransaction.Listener user) {
    byte[] octets = SipWriter.request(method, uri, content);
    SipMessage request = SipMessage.request(method, uri, content, flow);
    var client = new ClientTransaction(context, clientKey(request), request, octets, user);
    if (method.equals("BYE") || method.equals("CANCEL")) {
      pacer.add(client.paced(Kind.FAREWELL));
    } else if (method.equals("OPTIONS") && !request.toTag().isEmpty()) {
      pacer.add(client.paced(Kind.PROBE));
    } else {
      client.start();
    }
    return client;
  }

  /**
   * Notes a BYE or CANCEL that must wait for a message of the peer's. If this process ends before
   * the result is run, the next one sends it, since that message may then be lost.
   */
  public Runnable owe(Flow flow, String method, String uri, SipContent content) {
    return pacer.owe(SavedFarewell.of(flow, SipWriter.request(method, uri, content)));
  }

  /** Names who stores the farewells that take their time, before the first is sent. */
  public void onFarewells(SavedFarewell.Listener listener) {
    pacer.onFarewells(listener);
  }

  /** Names who hears the destination of each farewell that is given up. */
  public void onUnconfirmed(Consumer<Flow> listener) {
    pacer.onUnconfirmed(listener);
  }

  /** How many farewells wait for their turn or for the peer's reply. */
  public int unfinishedCount() {
    return pacer.farewellCount();
  }

  /** Those farewells, the oldest first. */
  public List<SavedFarewell> unfinished() {
    return pacer.farewells().stream().map(PacedMessage::saved).toList();
  }

  /**
   * Sends the farewell of an earlier process in its turn, until it is confirmed or given up. The
   * listener then hears that it is over.
   *
   * @return false if it is damaged. Then nothing is sent, and the listener hears nothing
   */
  public boolean repeat(SavedFarewell farewell) {
    Flow flow = farewell.flow();
    byte[] octets = farewell.octets();
    Scan scan = SipScanner.scan(octets, flow);
    SipMessage message = scan.message();
    if (message == null || scan.fault() != null) {
      return false;
    }
    try {
      pacer.adopt(
          message.isRequest()
              ? requestAgain(message, octets, any -> {})
              : failureAgain(message, octets));
      return true;
    } catch (IllegalArgumentException damaged) {
      return false;
    }
  }

  private PacedMessage requestAgain(
      SipMessage request, byte[] octets, Consumer<SipMessage> outcomes) {
    ClientTransaction.Listener user =
        switch (request.method()) {
          case "BYE" -> ClientTransaction.Listener.NOBODY;
          case "CANCEL" -> cancelledEarlier.expect(branch(request), request, outcomes);
          default -> throw new IllegalArgumentException(request.method() + " is no farewell");
        };
    return new ClientTransaction(context, clientKey(request), request, octets, user)
        .paced(Kind.FAREWELL);
  }

  /** The response holds all of its INVITE that a transaction needs to know the ACK. */
  private PacedMessage failureAgain(SipMessage response, byte[] octets) {
    SipStatus status = response.status();
    if (!response.method().equals("INVITE") || status.isProvisional() || status.isSuccess()) {
      throw new IllegalArgumentException(status + " is no farewell");
    }
    SipContent identity =
        SipContent.of(response.headersNamed("Via", "From", "To", "Call-ID", "CSeq"));
    SipMessage invite =
        SipMessage.request("INVITE", "sip:unknown.invalid", identity, response.flow());
    return remember(invite, response.flow(), response.toTag())
        .farewell(Kind.FAREWELL, invite, status, octets);
  }

  /** Sends the ACK of a 2xx, and returns what sends it again. */
  public Runnable sendAck(Flow flow, String uri, SipContent content) {
    byte[] octets = SipWriter.request("ACK", uri, content);
    Label label = SipMessage.request("ACK", uri, content, flow).label(false);
    Runnable send = () -> outlet.send(flow, octets, label);
    send.run();
    return send;
  }

  /** Whether a URI that the far side gave us can stand in a request of ours. */
  public static boolean isUsable(String uri) {
    return SipScanner.isUri(uri);
  }

  /** Fails the requests that went over a broken connection and have had no response yet. */
  public void broken(Flow connection, String reason) {
    context.unheard().on(connection).forEach(client -> client.outOfReach(reason));
  }

  /** Tells the wire that a request on that flow was given up without any response. */
  public void unanswered(Flow flow) {
    outlet.unanswered(flow);
  }

  /** What comes in the clear never matches a transaction on TLS. */
  private static String branch(SipMessage message) {
    return message.flow().isSecure() ? "tls " + message.branch() : message.branch();
  }

  /** With the called user, since a proxy that tries another number after a failure keeps CSeq. */
  private static String mergeKey(SipMessage invite) {
    String uri = invite.requestUri();
    String user = uri.substring(0, uri.contains("@") ? uri.indexOf('@') : uri.length());
    return invite.callId() + ' ' + invite.fromTag() + ' ' + invite.sequence() + ' ' + user;
  }

  private static String clientKey(SipMessage message) {
    return branch(message) + ' ' + message.method();
  }

  /** With Call-ID and CSeq, so that a sender whose branches are not unique is still understood. */
  private static String serverKey(SipMessage request, String method) {
    return branch(request) + ' ' + request.callId() + ' ' + request.sequence() + ' ' + method;
  }
}
