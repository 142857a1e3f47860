package org.isupgw.lab.media;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.isupgw.media.mgcp.MgcpMessage.CALL_ID;
import static org.isupgw.media.mgcp.MgcpMessage.CONNECTION_ID;
import static org.isupgw.media.mgcp.MgcpMessage.LOCAL_OPTIONS;
import static org.isupgw.media.mgcp.MgcpMessage.MODE;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.isupgw.media.PacketTap;
import org.isupgw.media.mgcp.MgcpMessage;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.isupgw.media.mgcp.MgcpMessage.Response;
import org.isupgw.media.mgcp.MgcpParser;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;
import org.isupgw.sdp.Sdp;
import org.jspecify.annotations.Nullable;

/**
 * A scriptable MGCP gateway with one connection to an endpoint, as on a trunk. It has no
 * B-channels: every connection is described with the address of one RTP socket, {@link #rtp}.
 */
public final class TestMgcpGateway implements AutoCloseable {
  /** What it does with a command. */
  public enum Behaviour {
    ANSWER,
    /** Refuses it with 502, "insufficient resources". */
    FAIL,
    /** Acts as if the command had been lost. */
    SILENT,
    /** Carries it out, but the response is lost. */
    LOSE_RESPONSE,
    /** Carries it out, but sends garbage for a response. */
    GARBAGE
  }

  /** A connection that stands; its remote description is empty until one is given. */
  public record Connection(String endpoint, String callId, String id, String mode, String remote) {}

  /** What it reports of every connection that it deletes. */
  public static final String FIGURES = "PS=500, OS=80000, PR=490, OR=78400, PL=10, JI=3, LA=20";

  private static final int HISTORY = 4096;
  private static final List<Codec> CODECS =
      List.of(Codec.PCMA, Codec.PCMU, Codec.CLEARMODE, Codec.TELEPHONE_EVENT);

  private final TestSocket socket;
  private final TestRtp rtp;
  private final Map<String, Behaviour> behaviours = new HashMap<>();
  private final Map<String, Connection> connections = new LinkedHashMap<>();
  private final Map<Integer, Response> responses = new LinkedHashMap<>();
  private final Deque<MgcpMessage> received = new ArrayDeque<>();
  private final Map<String, Command> requests = new HashMap<>();
  private Behaviour usual = Behaviour.ANSWER;
  private @Nullable InetSocketAddress agent;
  private int lastConnection;
  private int lastNotification = 1000;

  /** Listens on a free port of the loopback address. */
  public TestMgcpGateway() throws IOException {
    this(TestSocket.ANY_LOOPBACK_PORT, PacketTap.NONE);
  }

  public TestMgcpGateway(InetSocketAddress listen, PacketTap tap) throws IOException {
    socket = new TestSocket("test-mgcp", listen, tap);
    rtp = new TestRtp(new InetSocketAddress(listen.getAddress(), 0), tap);
    socket.listen(this::receive);
  }

  public InetSocketAddress address() {
    return socket.address();
  }

  public TestRtp rtp() {
    return rtp;
  }

  /** Sets what it does with every command from now on. */
  public synchronized void behave(Behaviour behaviour) {
    behaviours.clear();
    usual = behaviour;
  }

  /** Sets what it does with one verb, such as "CRCX", from now on. */
  public synchronized void behave(String verb, Behaviour behaviour) {
    behaviours.put(verb, behaviour);
  }

  public synchronized List<Connection> connections() {
    return List.copyOf(connections.values());
  }

  /** The signals that an endpoint was last asked to play, such as "G/rt"; empty if none. */
  public synchronized String signals(String endpoint) {
    Command request = requests.get(endpoint);
    return request == null ? "" : request.parameter("S");
  }

  /** Notifies an event, such as "fxr/t38(start)", for the endpoint's last request. */
  public synchronized void observe(String endpoint, String event) {
    Command request = requests.remove(endpoint);
    if (request == null) {
      throw new IllegalStateException(endpoint + " has not been asked for events");
    }
    Command notification = Command.of("NTFY", endpoint).with("X", request.parameter("X"));
    send(notification.with("O", event).numbered(++lastNotification).text());
  }

  /** Loses all connections and requests, as in a restart, and tells nobody. */
  public synchronized void forget() {
    connections.clear();
    requests.clear();
  }

  /** The latest commands with that verb, oldest first, retransmissions included. */
  public synchronized List<Command> commands(String verb) {
    return received(Command.class).filter(command -> command.verb().equals(verb)).toList();
  }

  /** The latest responses of the call agent, oldest first. */
  public synchronized List<Response> responses() {
    return received(Response.class).toList();
  }

  /** Waits until the condition holds, looking after each datagram; false if it never does. */
  public synchronized boolean await(Predicate<TestMgcpGateway> condition, Duration patience)
      throws InterruptedException {
    long deadline = System.nanoTime() + patience.toNanos();
    while (!condition.test(this)) {
      long left = deadline - System.nanoTime();
      if (left <= 0) {
        return false;
      }
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
    return true;
  }

  /** Sends any text, a command or garbage, to the call agent that it last heard from. */
  public synchronized void send(String datagram) {
    if (agent == null) {
      throw new IllegalStateException("no call agent has been heard from");
    }
    socket.send(agent, datagram.getBytes(ISO_8859_1));
  }

  @Override
  public void close() {
    socket.close();
    rtp.close();
  }

  private <T> Stream<T> received(Class<T> type) {
    return received.stream().filter(type::isInstance).map(type::cast);
  }

  private synchronized void receive(InetSocketAddress source, byte[] datagram) {
    agent = source;
    for (MgcpMessage message : MgcpParser.parse(datagram)) {
      if (received.size() == HISTORY) {
        received.removeFirst();
      }
      received.addLast(message);
      if (message instanceof Command command) {
        react(command);
      }
    }
    notifyAll();
  }

  private void react(Command command) {
    switch (behaviours.getOrDefault(command.verb(), usual)) {
      case ANSWER -> send(atMostOnce(command).text());
      case FAIL -> send(reply(command, 502, "Insufficient resources").text());
      case SILENT -> {}
      case LOSE_RESPONSE -> atMostOnce(command);
      case GARBAGE -> send("\u00ff\u0001" + atMostOnce(command).text());
    }
  }

  private Response atMostOnce(Command command) {
    Response response = responses.computeIfAbsent(command.transaction(), id -> carryOut(command));
    if (responses.size() > HISTORY) {
      responses.remove(responses.keySet().iterator().next());
    }
    return response;
  }

  private Response carryOut(Command command) {
    Connection standing = connections.get(command.endpoint());
    boolean meant = standing != null && means(command, standing);
    if (!command.parameter("X").isEmpty()) {
      requests.put(command.endpoint(), command);
    }
    return switch (command.verb()) {
      case "RQNT" -> reply(command, Response.OK, "OK");
      case "AUEP" ->
          command.parameter("F").equals(CONNECTION_ID)
              ? reply(command, Response.OK, CONNECTION_ID, standing == null ? "" : standing.id())
              : reply(command, Response.OK, "OK");
      case "CRCX" ->
          standing == null
              ? connect(command, Integer.toHexString(++lastConnection), "")
              : reply(command, 540, "Connection limit exceeded");
      case "MDCX" ->
          standing != null && meant
              ? connect(command, standing.id(), standing.remote())
              : reply(command, Response.UNKNOWN_CONNECTION, "No such connection");
      case "DLCX" ->
          meant && connections.remove(command.endpoint()) != null
              ? reply(command, 250, MgcpMessage.CONNECTION_PARAMETERS, FIGURES)
              : reply(command, Response.UNKNOWN_CONNECTION, "No such connection");
      default -> reply(command, Response.UNKNOWN_COMMAND, "Unknown command");
    };
  }

  private static boolean means(Command command, Connection connection) {
    return List.of("", connection.callId()).contains(command.parameter(CALL_ID))
        && List.of("", connection.id()).contains(command.parameter(CONNECTION_ID));
  }

  private Response connect(Command command, String id, String earlierRemote) {
    String mode = command.parameter(MODE);
    String remote = command.sdp().isEmpty() ? earlierRemote : command.sdp();
    if (mode.startsWith("send") && remote.isEmpty()) {
      return reply(command, 527, "No remote description");
    }
    List<String> options = List.of(command.parameter(LOCAL_OPTIONS).split("[:;, ]+", -1));
    List<Codec> codecs = CODECS.stream().filter(codec -> options.contains(codec.name())).toList();
    boolean fax = options.contains("image/t38");
    if (codecs.isEmpty() && !fax) {
      return reply(command, 534, "No codec in common");
    }
    String endpoint = command.endpoint();
    connections.put(
        endpoint, new Connection(endpoint, command.parameter(CALL_ID), id, mode, remote));
    String host = rtp.address().getAddress().getHostAddress();
    int port = rtp.address().getPort();
    Sdp local = Sdp.of(fax ? image(host, port) : Media.audio(host, port, codecs));
    Map<String, String> parameters =
        command.verb().equals("CRCX") ? Map.of(CONNECTION_ID, id) : Map.of();
    return new Response(Response.OK, command.transaction(), "OK", parameters, local.text());
  }

  private static Media image(String host, int port) {
    List<String> attributes = List.of("T38FaxVersion:0", "T38FaxRateManagement:transferredTCF");
    return new Media(
        "image", host, port, "udptl", List.of("t38"), List.of(), Direction.SENDRECV, 0, attributes);
  }

  private static Response reply(Command command, int code, String name, String value) {
    return new Response(code, command.transaction(), "OK", Map.of(name, value), "");
  }

  private static Response reply(Command command, int code, String comment) {
    return Response.of(code, command.transaction(), comment);
  }
}
