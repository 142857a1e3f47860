package org.isupgw.sip.session;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import org.isupgw.config.Dtmf;
import org.isupgw.config.Failover;
import org.isupgw.config.Interconnect;
import org.isupgw.config.PeerLink;
import org.isupgw.config.Preconditions;
import org.isupgw.config.SipConfig;
import org.isupgw.config.SipConfig.Transport;
import org.isupgw.config.SipProfile;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.mapping.Body;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.mapping.trunk.Invitation;
import org.isupgw.mapping.trunk.Refusal;
import org.isupgw.runtime.Counters;
import org.isupgw.runtime.FakeClock;
import org.isupgw.runtime.Restart;
import org.isupgw.runtime.Timeline;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;
import org.isupgw.sdp.Sdp;
import org.isupgw.sip.Peers;
import org.isupgw.sip.SipEdge;
import org.isupgw.sip.session.Negotiation.OfferReceived;
import org.isupgw.sip.session.Negotiation.Stable;
import org.isupgw.sip.transaction.Transactions;
import org.isupgw.sip.trunk.FormerFlows;
import org.isupgw.sip.trunk.OwnAddresses;
import org.isupgw.sip.trunk.SipPeer;
import org.isupgw.sip.trunk.Targets;
import org.isupgw.sip.wire.Flow;
import org.junit.jupiter.api.AfterEach;

/**
 * One session and a scripted peer, in processes that follow each other. Like the journal, the next
 * process gets only what was saved after {@link Session.User#changing}. Each message that leaves
 * checks that this is all there is.
 */
abstract class RestartRig {
  static final Media OURS = Media.audio("127.0.0.10", 20000, List.of(Codec.PCMA));
  static final Media THEIRS = Media.audio("127.0.0.8", 4000, List.of(Codec.PCMA));
  static final Media HELD = THEIRS.withDirection(Direction.SENDONLY);
  static final InetSocketAddress PEER = at("127.0.0.2", 5080);

  // What a test may change before the first message, or before a restart.
  Transport transport = Transport.UDP;
  InetSocketAddress listener = at("127.0.0.1", 5060);
  InetSocketAddress source = PEER;
  String contact = "sip:phone@127.0.0.2:5080";
  Optional<SipConfig.Auth> auth = Optional.empty();
  final Set<InetSocketAddress> reachable = new HashSet<>(Set.of(PEER));
  Media ours = OURS;
  boolean answersOffers = true;

  /** What the user has been told. */
  final List<String> heard = new ArrayList<>();

  final Deque<SipMessage> inbox = new ArrayDeque<>();
  Flow lastFlow;
  Session session;
  Sessions sessions;
  SipPeer peer;
  SipMessage invite;
  private FakeClock clock;
  private Timeline timeline;
  private SipEdge edge;
  private FormerFlows wire;
  private Optional<SavedSession> journal = Optional.empty();
  private boolean touched;
  private int processes;
  private int unique;
  private int sequence;
  private String local = "<sip:a@127.0.0.2>;tag=phone";
  private String remote = "<sip:b@127.0.0.1>";
  private String callId = "call";

  @AfterEach
  void nothingIsLeft() {
    expectsNothing();
    if (session != null && session.carriesCall()) {
      sends(request("BYE"));
      expects(200);
    }
    advance(120);
    expectsNothing();
    assertThat(sessions.size()).as("sessions").isZero();
    assertThat(sessions.transactions().size()).as("transactions").isZero();
    assertThat(clock.pending()).as("timers").isZero();
  }

  /** A new process that has no session, after that many seconds. */
  void start(int gap) {
    Instant now = timeline == null ? Instant.EPOCH : timeline.now().plusSeconds(gap);
    clock = new FakeClock();
    timeline = new Timeline(clock, now);
    session = null;
    Random random = new Random(++processes);
    OwnAddresses own = new OwnAddresses(List.of(new SipConfig.Address(transport, listener)));
    peer = new SipPeer(config(), new Targets(clock, random), own);
    wire = new FormerFlows(this::deliver);
    sessions = new Sessions(new Transactions(wire, clock, random), clock, own);
    SipEdge.NewCalls calls =
        (from, request, transaction) -> {
          IncomingSession incoming = new IncomingSession(sessions, from, request, transaction);
          session = incoming;
          take(incoming, incoming.start(new User()));
        };
    edge = new SipEdge(sessions, new Peers(List.of(peer), false), calls, new Counters());
  }

  void crash(int gap) {
    restart(new Restart(false, Duration.ofSeconds(gap), Duration.ofSeconds(3)));
  }

  void restart(Restart restart) {
    SavedSession saved = restore((int) restart.gap().toSeconds());
    session.adopt(new User());
    if (saved.dialog().flow().local().equals(listener)) {
      assertThat(session.saved(timeline)).contains(saved);
    }
    assertThat(clock.pending()).as("timers before activation").isZero();
    expectsNothing();
    session.activate(restart, timeline);
    advance(0);
  }

  /** Makes the session in a new process, which has yet to adopt or abandon it. */
  SavedSession restore(int gap) {
    advance(0);
    SavedSession saved = journal.orElseThrow();
    start(gap);
    wire.add(saved.dialog().flow(), peer);
    session =
        saved.peersInvite().isPresent()
            ? new IncomingSession(sessions, peer, saved)
            : new OutgoingSession(sessions, peer, saved);
    return saved;
  }

  void advance(int seconds) {
    clock.advance(Duration.ofSeconds(seconds));
    if (session != null && session.carriesCall()) {
      journal = touched ? session.saved(timeline) : journal;
      touched = false;
      assertThat(session.saved(timeline)).as("changed unannounced").isEqualTo(journal);
    }
  }

  /** The peer's first INVITE, not yet sent. */
  SipMessage newInvite() {
    start(0);
    return request("INVITE").with("Allow", "UPDATE").withSdp(THEIRS);
  }

  /** Has the peer call, and returns our 200, which has had no ACK. */
  SipMessage answered(SipMessage first) {
    sends(first);
    expects(100);
    ((IncomingSession) session).answer(ours, sdp -> Body.of(SipHeaders.NONE, sdp, null));
    return expects(200);
  }

  SipMessage callFromPeer() {
    SipMessage ok = answered(newInvite());
    acks();
    return ok;
  }

  /** Sends a first INVITE of ours, or a further one of the same session. */
  SipMessage dial(String number) {
    if (session == null) {
      start(0);
      session = new OutgoingSession(sessions, peer);
    }
    OutgoingSession outgoing = (OutgoingSession) session;
    SipContent content = Body.of(SipHeaders.NONE, outgoing.offer(ours), null);
    String uri = "sip:" + number + "@127.0.0.2:5080";
    outgoing.invite(
        new Invitation(uri, "<sip:b@127.0.0.1>", "<" + uri + ">", 70, content), new User());
    SipMessage sent = expects("INVITE");
    local = response(sent, 200).header("To");
    remote = sent.header("From");
    callId = sent.callId();
    return sent;
  }

  /** Returns the peer's 200. */
  SipMessage callToPeer() {
    SipMessage ok = response(dial("1"), 200).withSdp(THEIRS);
    sends(ok);
    expects("ACK");
    return ok;
  }

  SipMessage request(String method) {
    int number = method.equals("ACK") ? (int) sequenceOf(invite) : ++sequence;
    String via = transport + " 127.0.0.2:" + source.getPort() + ";branch=z9hG4bK" + ++unique;
    return new SipMessage(
        method + " sip:127.0.0.1:5060 SIP/2.0",
        List.of(
            "Via: SIP/2.0/" + via,
            "From: " + local,
            "To: " + remote,
            "Call-ID: " + callId,
            "CSeq: " + number + " " + method,
            "Contact: <" + contact + ">"),
        new byte[0]);
  }

  SipMessage response(SipMessage request, int status) {
    List<String> lines = new ArrayList<>(List.of("Contact: <" + contact + ">"));
    for (String name : List.of("Via", "From", "To", "Call-ID", "CSeq")) {
      String value = request.header(name);
      boolean untagged = name.equals("To") && !value.contains(";tag=");
      lines.add(name + ": " + value + (untagged ? ";tag=phone" : ""));
    }
    return new SipMessage("SIP/2.0 " + status + " Whatever", lines, new byte[0]);
  }

  void sends(SipMessage message) {
    advance(0);
    if (message.isRequest() && message.method().equals("INVITE")) {
      invite = message;
    }
    edge.received(new Flow(Flow.Transport.of(transport), listener, source), message.octets());
    advance(0);
  }

  void acks() {
    sends(request("ACK"));
  }

  SipMessage expects(String method) {
    assertThat(inbox).as("expecting " + method).isNotEmpty();
    assertThat(inbox.element().startLine()).startsWith(method + " ");
    return inbox.remove();
  }

  SipMessage expects(int status) {
    SipMessage response = expects("SIP/2.0 " + status);
    remote = response.header("To");
    return response;
  }

  SipMessage replies(String method, int status) {
    SipMessage request = expects(method);
    sends(response(request, status));
    return request;
  }

  /** Expects a re-INVITE, and takes it through to its ACK. */
  SipMessage answersOffer(Media answer) {
    SipMessage request = expects("INVITE");
    sends(response(request, 200).withSdp(answer));
    assertThat(sequenceOf(inbox.removeLast())).isEqualTo(sequenceOf(request));
    return request;
  }

  /** Takes all that has come, and gives the methods and statuses that were among it. */
  List<String> drain() {
    List<String> kinds =
        inbox.stream()
            .map(each -> each.isRequest() ? each.method() : Integer.toString(each.status()))
            .distinct()
            .toList();
    inbox.clear();
    return kinds;
  }

  void expectsNothing() {
    assertThat(inbox).isEmpty();
  }

  static long sequenceOf(SipMessage message) {
    return Long.parseLong(message.header("CSeq").replaceAll(" .*", ""));
  }

  /** The o= line of its description. */
  static String origin(SipMessage message) {
    String text = new String(message.body(), ISO_8859_1);
    return text.lines().filter(line -> line.startsWith("o=")).findFirst().orElseThrow();
  }

  static InetSocketAddress at(String host, int port) {
    return new InetSocketAddress(NetUtil.createInetAddressFromIpAddressString(host), port);
  }

  private void deliver(Flow flow, byte[] message, Consumer<String> failed) {
    if (!touched && session != null && session.carriesCall()) {
      assertThat(session.saved(timeline)).as("sent before it was announced").isEqualTo(journal);
    }
    InetSocketAddress to =
        reachable.contains(flow.remote()) ? flow.remote() : flow.reconnectAddress();
    if (reachable.contains(to)) {
      lastFlow = flow.to(to);
      inbox.add(SipMessage.parse(message).orElseThrow());
    } else if (flow.transport().isReliable()) {
      var unused = clock.schedule(Duration.ZERO, () -> failed.accept("Connection refused"));
    }
  }

  private static void take(IncomingSession incoming, Invitation invitation) {
    try {
      Optional<Sdp> offer = Body.sdp(invitation.content());
      if (offer.isPresent()) {
        incoming.takeOffer(offer.get());
      }
    } catch (Refusal refusal) {
      throw new AssertionError(refusal);
    }
  }

  private SipConfig.Peer config() {
    var address =
        new PeerLink.Destination(
            transport, "127.0.0.2", Optional.of(PEER.getAddress()), Optional.of(PEER.getPort()));
    int any = SipConfig.Limits.NONE;
    return new SipConfig.Peer(
        "core",
        new PeerLink(
            Optional.of(address),
            Optional.empty(),
            List.of(),
            Optional.empty(),
            Optional.empty(),
            Optional.empty()),
        new SipConfig.Limits(any, any, any, any, any),
        SipConfig.Mode.SIP,
        true,
        SipConfig.Diversion.BOTH,
        SipConfig.Prack.SUPPORTED,
        Optional.of(Duration.ofMinutes(10)),
        auth,
        true,
        Optional.empty(),
        SipProfile.RFC3398,
        Preconditions.OFF,
        "gw.example",
        Interconnect.DEFAULT,
        Dtmf.RFC4733,
        Failover.DEFAULT);
  }

  private final class User implements OutgoingSession.Caller, MediaUser {
    @Override
    public void changing() {
      touched = true;
    }

    @Override
    public MediaUser mediaUser() {
      return this;
    }

    @Override
    public void informed(SipContent info) {
      heard.add("info");
    }

    @Override
    public SipContent byeReply(SipContent bye) {
      return SipContent.EMPTY;
    }

    @Override
    public void ended(SessionEnd end) {
      heard.add("ended");
    }

    @Override
    public void endedInGap(String reason) {
      heard.add("ended in the gap");
    }

    @Override
    public void earlyMedia(EarlyStream now) {}

    @Override
    public void heard(SipContent content) {}

    @Override
    public void progress(SipStatus status, SipContent content, boolean audible) {}

    @Override
    public void answered(SipContent content) {}

    @Override
    public void refused(SessionEnd end) {
      heard.add("refused");
    }

    @Override
    public void offerReceived(OfferReceived offer) {
      if (answersOffers) {
        session.peerChanges().answer(ours);
      }
    }

    @Override
    public void offerAsked() {
      session.peerChanges().offer(ours);
    }

    @Override
    public Media nextOffer() {
      return ours;
    }

    @Override
    public void offerAnswered(Stable now, SipContent message) {}

    @Override
    public void offerRefused() {
      heard.add("offer refused");
    }

    @Override
    public void answerMissing(Optional<Refusal> unreadable) {
      heard.add("answer missing");
    }
  }
}
