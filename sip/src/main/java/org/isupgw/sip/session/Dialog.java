package org.isupgw.sip.session;

import java.util.ArrayList;
import java.util.List;
import org.isupgw.mapping.sip.HeaderValue;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipUri;
import org.isupgw.mapping.trunk.Invitation;
import org.isupgw.runtime.Saved;
import org.isupgw.sip.session.SavedSession.Stamp;
import org.isupgw.sip.transaction.ClientTransaction;
import org.isupgw.sip.transaction.SipMessage;
import org.isupgw.sip.transaction.Transactions;
import org.isupgw.sip.trunk.SipPeer;
import org.isupgw.sip.wire.Flow;
import org.jspecify.annotations.Nullable;

/** The state of RFC 3261 12 that addresses requests within a call. */
final class Dialog {
  private final transient Transactions transactions;
  private final transient SipPeer peer;
  @Saved private Flow firstFlow;
  @Saved private final int firstPort;
  @Saved private final String callId;
  @Saved private final String local;
  @Saved private final String remote;
  @Saved private final String remoteTag;
  @Saved private final DialogPath path;
  @Saved private Negotiator negotiator;
  @Saved private boolean allowsUpdate;
  @Saved private long localSequence;
  @Saved private long remoteSequence = -1;

  /** Of our latest INVITE, which the ACK of its 2xx repeats (22.1). */
  @Saved private SipHeaders authorization = SipHeaders.NONE;

  /** The number of our latest INVITE that had a 2xx, or zero. */
  @Saved private long acknowledged;

  /** Ours, as the peer was last told it. */
  @Saved private String contact;

  private transient @Nullable Runnable overtaken;
  private transient @Nullable PrivateHeaders carried;

  private Dialog(
      Transactions transactions, SipPeer peer, SipMessage first, Flow firstFlow, String local) {
    this.transactions = transactions;
    this.peer = peer;
    this.firstFlow = firstFlow;
    SipHeaders headers = first.headers();
    firstPort = first.isRequest() ? first.viaPort() : firstFlow.reconnectPort();
    callId = first.callId();
    remote = headers.first(first.isRequest() ? "From" : "To").orElseThrow();
    this.local = local;
    remoteTag = first.isRequest() ? first.fromTag() : first.toTag();
    negotiator = new Negotiator(first.isRequest() ? local : first.fromTag());
    allowsUpdate = headers.lists("Allow", "UPDATE");
    path = new DialogPath(first, peer);
    contact = contact(peer, firstFlow);
  }

  /** As an earlier process left it. */
  Dialog(Sessions sessions, SipPeer peer, SavedSession session) {
    this(sessions, peer, session.dialog(), new Negotiator(session));
  }

  private Dialog(
      Sessions sessions, SipPeer peer, SavedSession.DialogState saved, Negotiator negotiator) {
    transactions = sessions.transactions;
    this.peer = peer;
    firstFlow = sessions.onListener(saved.flow());
    firstPort = saved.firstPort();
    callId = saved.callId();
    local = saved.local();
    remote = saved.remote();
    remoteTag = saved.remoteTag();
    path = new DialogPath(saved.target(), saved.routes());
    this.negotiator = negotiator;
    allowsUpdate = saved.allowsUpdate();
    localSequence = saved.localSequence();
    remoteSequence = saved.remoteSequence();
    authorization = saved.authorization();
    acknowledged = saved.acknowledged();
    contact = saved.contact();
  }

  /** As the side that received the INVITE (12.1.1). */
  static Dialog answering(Transactions transactions, SipPeer peer, SipMessage invite, String tag) {
    String local = invite.headers().first("To").orElseThrow() + ";tag=" + tag;
    Dialog dialog = new Dialog(transactions, peer, invite, invite.flow(), local);
    dialog.remoteSequence = invite.sequence();
    return dialog;
  }

  /** As the side that sent the INVITE, on that flow (12.1.2). */
  static Dialog calling(Transactions transactions, SipPeer peer, Flow flow, SipMessage response) {
    String local = response.headers().first("From").orElseThrow();
    Dialog dialog = new Dialog(transactions, peer, response, flow, local);
    dialog.localSequence = response.sequence();
    return dialog;
  }

  /** An early one that an earlier process left. It is only good for a BYE. */
  static Dialog early(
      Sessions sessions, SipPeer peer, SavedInvite.Attempt invite, SavedInvite.EarlyDialog early) {
    var saved =
        new SavedSession.DialogState(
            invite.identity().first("Call-ID").orElseThrow(),
            invite.identity().first("From").orElseThrow(),
            early.remote(),
            HeaderValue.parse(early.remote()).parameter("tag").orElse(""),
            "",
            early.target(),
            early.routes(),
            invite.sequence(),
            -1,
            false,
            invite.flow(),
            invite.flow().reconnectPort(),
            SipHeaders.NONE,
            0);
    return new Dialog(sessions, peer, saved, new Negotiator(invite.ownTag()));
  }

  /** A Via header with a new branch. */
  static String via(Transactions transactions, SipPeer peer, Flow flow) {
    return via(peer, flow, transactions.token());
  }

  private static String via(SipPeer peer, Flow flow, String branch) {
    return "SIP/2.0/"
        + flow.transport().name()
        + " "
        + peer.ownHostPort(flow)
        + ";rport;branch=z9hG4bK"
        + branch;
  }

  /** Our Contact header. */
  static String contact(SipPeer peer, Flow flow) {
    String transport =
        flow.transport() == Flow.Transport.UDP ? "" : ";transport=" + flow.transport().token();
    return "<sip:" + peer.ownHostPort(flow) + transport + ">";
  }

  /** For a message that tells it to the peer. */
  String contact() {
    contact = contactNow();
    return contact;
  }

  /** Has our Contact keep the user part that it had in our INVITE. */
  void keepContactUser(String user) {
    contact = user.isEmpty() ? contact : ContactUser.into(contact(peer, firstFlow), user);
  }

  private String contactNow() {
    return ContactUser.into(contact(peer, firstFlow), ContactUser.of(contact));
  }

  /** Whether the peer knows us by an address that an earlier process had. */
  boolean hasMoved() {
    return !contact.equals(contactNow());
  }

  /** Turns to the connection on which a request has come, if the same party has made it. */
  void follow(Flow flow) {
    if (flow.transport().isReliable()
        && flow.transport() == firstFlow.transport()
        && flow.remote().getAddress().equals(firstFlow.remote().getAddress())
        && flow.names().containsAll(firstFlow.names())) {
      firstFlow =
          new Flow(
              flow.transport(),
              firstFlow.local(),
              flow.remote(),
              firstFlow.reconnectPort(),
              flow.names());
    }
  }

  String remoteTag() {
    return remoteTag;
  }

  Flow firstFlow() {
    return firstFlow;
  }

  Negotiator negotiator() {
    return negotiator;
  }

  boolean allowsUpdate() {
    return allowsUpdate;
  }

  /** The peer has refused the method, whatever its Allow said. */
  void refusesUpdate() {
    allowsUpdate = false;
  }

  SavedSession.DialogState saved() {
    return new SavedSession.DialogState(
        callId,
        local,
        remote,
        remoteTag,
        contact,
        path.target(),
        path.routes(),
        localSequence,
        remoteSequence,
        allowsUpdate,
        firstFlow,
        firstPort,
        authorization,
        acknowledged);
  }

  SavedInvite.EarlyDialog savedEarly() {
    return new SavedInvite.EarlyDialog(remote, path.target(), path.routes());
  }

  /** Notes a request's sequence number. False if it is out of order (12.2.2). */
  boolean inOrder(SipMessage request) {
    if (request.sequence() < remoteSequence) {
      return false;
    }
    remoteSequence = request.sequence();
    return true;
  }

  /** Takes a provisional response to the first INVITE, in its turn. */
  void progressed(SipMessage response) {
    path.progressed(response);
    allowsUpdate |= response.headers().lists("Allow", "UPDATE");
  }

  /** Goes on from the early dialog that this one confirms, in all but the route set (13.2.2.4). */
  void continueFrom(Dialog early, SipMessage success) {
    path.continueFrom(early.path);
    allowsUpdate |= early.allowsUpdate && success.headers().first("Allow").isEmpty();
    localSequence = Math.max(localSequence, early.localSequence);
    remoteSequence = early.remoteSequence;
    negotiator = early.negotiator;
    carried = early.carried;
  }

  /** Has its requests carry the headers of that session. */
  void carry(PrivateHeaders headers) {
    carried = headers;
  }

  void skip(int sequenceNumbers) {
    localSequence += sequenceNumbers;
  }

  void refreshTarget(SipMessage message) {
    path.refreshTarget(message);
  }

  void invitedWith(SipHeaders credentials) {
    authorization = credentials;
  }

  /** Names who hears, once, that a further request is about to get its sequence number. */
  void beforeNextRequest(Runnable listener) {
    overtaken = listener;
  }

  Stamp nextStamp() {
    Runnable told = overtaken;
    overtaken = null;
    if (told != null) {
      told.run();
    }
    return new Stamp(transactions.token(), ++localSequence);
  }

  ClientTransaction send(
      String method, Stamp stamp, SipContent content, ClientTransaction.Listener listener) {
    Flow flow = nextHop();
    SipContent whole = address(flow, method, stamp, content);
    return transactions.send(flow, method, requestUri(), whole, listener);
  }

  /** See {@link Transactions#owe}. It has the sequence number that our own BYE will have. */
  Runnable oweBye(String branch, SipContent content) {
    Flow flow = nextHop();
    SipContent whole = address(flow, "BYE", new Stamp(branch, localSequence + 1), content);
    return transactions.owe(flow, "BYE", requestUri(), whole);
  }

  /** Acknowledges a 2xx, and returns what does so again. */
  Runnable acknowledge(SipMessage response) {
    acknowledged = Math.max(acknowledged, response.sequence());
    return acknowledge(response.sequence());
  }

  /** Whether that INVITE of ours, or a later one, has had its 2xx before. */
  boolean hasAcknowledged(SipMessage response) {
    return response.sequence() <= acknowledged;
  }

  /** Repeats the latest ACK over TCP or TLS, where not every peer repeats its 2xx. */
  void acknowledgeAgain() {
    if (acknowledged > 0 && firstFlow.transport().isReliable()) {
      var unused = acknowledge(acknowledged);
    }
  }

  private Runnable acknowledge(long sequence) {
    Flow flow = nextHop();
    Stamp stamp = new Stamp(transactions.token(), sequence);
    return transactions.sendAck(
        flow, requestUri(), address(flow, "ACK", stamp, SipContent.of(authorization)));
  }

  SipHeaders routeHeaders() {
    return path.routeHeaders();
  }

  private SipContent address(Flow flow, String method, Stamp stamp, SipContent content) {
    List<SipHeaders.Field> fields = new ArrayList<>();
    fields.add(new SipHeaders.Field("Via", via(peer, flow, stamp.branch())));
    fields.add(new SipHeaders.Field("Max-Forwards", Integer.toString(Invitation.MAX_FORWARDS)));
    fields.addAll(routeHeaders().fields());
    fields.add(new SipHeaders.Field("From", local));
    fields.add(new SipHeaders.Field("To", remote));
    fields.add(new SipHeaders.Field("Call-ID", callId));
    fields.add(new SipHeaders.Field("CSeq", stamp.sequence() + " " + method));
    if (carried != null) {
      fields.addAll(carried.inRequest(method).fields());
    }
    fields.addAll(content.headers().fields());
    return new SipContent(new SipHeaders(fields), content.body());
  }

  String requestUri() {
    return path.requestUri();
  }

  /**
   * The first route or else the target, by the transport the call began on. A host name there
   * stands for the peer itself, since the call loop cannot wait for DNS.
   */
  Flow nextHop() {
    SipUri uri = path.nextHop();
    return firstFlow.toHost(uri.host(), uri.port(), firstPort);
  }
}
