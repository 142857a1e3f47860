package org.isupgw.inap.tcap;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isupgw.inap.ber.Oid;
import org.isupgw.inap.sccp.Frame;
import org.isupgw.inap.sccp.Peer;
import org.isupgw.inap.sccp.Sccp;
import org.isupgw.inap.tcap.Tcap.Count;
import org.isupgw.isup.Octets;
import org.isupgw.isup.PointCode;
import org.isupgw.runtime.Scheduler;
import org.isupgw.runtime.Timer;
import org.jspecify.annotations.Nullable;

/**
 * One TCAP dialogue. Every method is harmless after its end, and none of them calls the user.
 * Invoke ids, and which operations await an answer, are the user's to keep.
 */
public final class Dialogue {
  /** The last resort for a dialogue whose user never gives up on an unanswered BEGIN. */
  static final Duration LONGEST_UNANSWERED = Duration.ofMinutes(10);

  /** The same for any other: longer than a day, which a call or a filter may last. */
  static final Duration LONGEST_SILENCE = Duration.ofDays(2);

  static final int MOST_QUEUED = 256;

  /** Who hears the peer. */
  public interface User {
    /**
     * The components of one message, which may be none.
     *
     * @param last whether it was an END, so that the dialogue is gone already
     */
    void received(List<Component> components, boolean last);

    /** The dialogue is gone, and not by the user's own doing. The reason is a plain sentence. */
    void failed(String why);
  }

  /** Sees every frame of the dialogue. */
  public interface Tap {
    void frame(Frame frame, boolean sent);
  }

  private enum State {
    UNSENT,
    BEGIN_SENT,
    BEGIN_RECEIVED,
    ACTIVE,
    /** Gone, but the user is yet to hear it. */
    FAILING,
    CLOSED
  }

  /** Our address, which it keeps to its end. */
  final Sccp.Local own;

  private final Tcap tcap;
  private final Scheduler scheduler;
  private final Timer timer;
  private final Octets id;
  private final @Nullable Oid context;
  private final List<Component> queue = new ArrayList<>();
  private State state = State.UNSENT;
  private Peer peer;
  private @Nullable Octets peerId;
  private @Nullable User user;
  private @Nullable Tap tap;
  private long lastMessageAt;
  private boolean flushWanted;

  /** The frames of a peer's BEGIN, kept for a tap that comes later. */
  private List<Frame> opening = List.of();

  Dialogue(Tcap tcap, Scheduler scheduler, Octets id, Peer peer, @Nullable Oid context) {
    this.tcap = tcap;
    this.own = tcap.sccp().local();
    this.scheduler = scheduler;
    this.id = id;
    this.peer = peer;
    this.context = context;
    this.timer = new Timer(scheduler);
    this.lastMessageAt = scheduler.nanos();
  }

  /** Sets who hears the peer: in the same task that opened the dialogue or was offered it. */
  public void user(User user) {
    this.user = user;
  }

  /** Sets who sees the frames. If the peer began the dialogue, the BEGIN is shown at once. */
  public void tap(Tap tap) {
    this.tap = tap;
    show(opening, false);
    opening = List.of();
  }

  public Peer peer() {
    return peer;
  }

  /**
   * Sends what follows by way of a node, which translates the peer's title if it is not its own.
   */
  public void via(PointCode pointCode) {
    peer = peer.via(pointCode);
  }

  /** The application context, or null if there is no dialogue portion. */
  public @Nullable Oid context() {
    return context;
  }

  /** False once the user has ended the dialogue, or has been told of its end. */
  public boolean isOpen() {
    return state != State.CLOSED;
  }

  /** Queues a component. */
  public void add(Component component) {
    if (state == State.CLOSED || state == State.FAILING) {
      return;
    }
    if (queue.size() < MOST_QUEUED) {
      queue.add(component);
    } else {
      giveUp("more than " + MOST_QUEUED + " components wait to be sent");
    }
  }

  /**
   * Sends what is queued, if anything, in a BEGIN or in CONTINUEs. Between a BEGIN and its answer
   * nothing can be sent, so it goes when that has come.
   */
  public void flush() {
    if (queue.isEmpty()) {
      return;
    }
    if (state == State.UNSENT) {
      begin();
    } else if (state == State.BEGIN_SENT) {
      flushWanted = true;
    } else {
      sendQueue(TcapMessage.Type.CONTINUE);
    }
  }

  /** Answers a BEGIN, if that is still due, even with nothing: until then the peer cannot send. */
  public void confirm() {
    if (state == State.BEGIN_RECEIVED) {
      sendQueue(TcapMessage.Type.CONTINUE);
    }
  }

  /** Sends an END with what is queued. The end is only local if the peer's id is not yet known. */
  public void end() {
    sendQueue(TcapMessage.Type.END);
    close();
  }

  /** Ends the dialogue by prearrangement: nothing is sent. */
  public void endLocally() {
    close();
  }

  /** Aborts the dialogue; only locally if the peer's id is not yet known. */
  public void abort() {
    abortWith(userReason());
    close();
  }

  /** The message that {@link #abort} would send now, if any. */
  public Optional<Octets> abortMessage() {
    return abortMessage(userReason());
  }

  /** Refuses an offered dialogue for its application context, and names one that would do. */
  public void refuseContext(Oid supported) {
    boolean asked = context != null && state == State.BEGIN_RECEIVED;
    abortWith(asked ? DialoguePdu.Response.unsupported(supported, false) : userReason());
    close();
  }

  Octets id() {
    return id;
  }

  /** Whether a message for our id, with this id of its sender if it has one, is for us. */
  boolean expects(@Nullable Octets otid) {
    return state == State.BEGIN_SENT
        || (state == State.ACTIVE && (otid == null || otid.equals(peerId)));
  }

  /** Takes a BEGIN or a unidirectional message. */
  void offer(TcapMessage message, List<Frame> frames, Tcap.Acceptor acceptor) {
    state = State.BEGIN_RECEIVED;
    peerId = message.otid();
    opening = frames;
    DialoguePdu pdu = message.dialogue();
    DialoguePdu refusal = userReason();
    if (pdu instanceof DialoguePdu.Request request && !request.version1()) {
      refusal = DialoguePdu.Response.unsupported(request.context(), true);
    } else if (pdu != null && !(pdu instanceof DialoguePdu.Request)) {
      tcap.note(Count.MALFORMED);
      refusal = new DialoguePdu.Abort(true);
    } else {
      acceptor.offered(this);
    }
    if (user == null || state == State.CLOSED) {
      tcap.note(Count.REFUSED);
      sendAbort(refusal);
      close();
    } else {
      tcap.note(Count.ACCEPTED);
      deliver(message.components(), peerId == null);
    }
  }

  /** Takes a CONTINUE, an END or an ABORT. */
  void arrived(Peer from, TcapMessage message, List<Frame> frames) {
    lastMessageAt = scheduler.nanos();
    show(frames, false);
    if (message.type() == TcapMessage.Type.ABORT) {
      tcap.note(Count.ABORTED_BY_PEER);
      fail(whyAborted(message));
      return;
    }
    boolean last = message.type() == TcapMessage.Type.END;
    peerId = message.otid();
    if (state == State.BEGIN_SENT) {
      state = State.ACTIVE;
      follow(from);
    }
    DialoguePdu pdu = message.dialogue();
    if (pdu == null || (pdu instanceof DialoguePdu.Response r && r.accepted())) {
      deliver(message.components(), last);
    } else if (pdu instanceof DialoguePdu.Response refusal) {
      abortWith(new DialoguePdu.Abort(true));
      fail(refusal.refusal());
    } else {
      tcap.note(Count.MALFORMED);
      abortWith(new DialoguePdu.Abort(true));
      fail("the peer sent a dialogue portion that is damaged or out of place");
    }
  }

  /** The first answer may come from another address: the peer's now, if there is a way to it. */
  private void follow(Peer from) {
    if (!from.address().isRoutable()) {
      return;
    }
    if (from.pointCode().equals(peer.pointCode()) || tcap.sccp().knows(from.pointCode())) {
      peer = from;
    } else if (from.address().title() != null) {
      peer = from.via(peer.pointCode());
    }
  }

  private static String whyAborted(TcapMessage abort) {
    if (abort.cause() != null) {
      return "the peer's TCAP aborted the dialogue: " + abort.cause();
    }
    if (abort.dialogue() instanceof DialoguePdu.Response response) {
      return response.refusal();
    }
    return abort.dialogue() instanceof DialoguePdu.Abort reason && reason.byProvider()
        ? "the peer's TCAP aborted the dialogue for its dialogue portion"
        : "the peer aborted the dialogue";
  }

  private void deliver(List<Component> components, boolean last) {
    for (Component component : components) {
      if (component instanceof Component.Reject) {
        tcap.note(Count.REJECTS_RECEIVED);
      } else if (component instanceof Component.Unreadable bad) {
        tcap.note(Count.MALFORMED);
        if (!bad.wasReject() && !last) {
          add(new Component.Reject(bad.invokeId(), bad.problem()));
          flushWanted = true;
        }
      }
    }
    if (last) {
      close();
    }
    if (user != null) {
      user.received(components, last);
    }
    if (flushWanted) {
      flushWanted = false;
      flush();
    }
  }

  private void begin() {
    DialoguePdu request = context == null ? null : new DialoguePdu.Request(context, true);
    TcapMessage begin = new TcapMessage(TcapMessage.Type.BEGIN, id, null, request, queue, null);
    if (send(begin, begin.encode())) {
      state = State.BEGIN_SENT;
      tcap.note(Count.BEGUN);
    }
  }

  /** Prefers several messages to segments, which not every SCCP can join. */
  private void sendQueue(TcapMessage.Type lastType) {
    int room = tcap.sccp().room(own, peer);
    while (canAnswer()) {
      int count = queue.size();
      TcapMessage message = answer(lastType, count);
      Octets octets = message.encode();
      if (count > 1 && octets.length() > room) {
        count = 1;
        while (count < queue.size() - 1
            && answer(TcapMessage.Type.CONTINUE, count + 1).encode().length() <= room) {
          count++;
        }
        message = answer(TcapMessage.Type.CONTINUE, count);
        octets = message.encode();
      }
      if (!send(message, octets)) {
        return;
      }
      state = State.ACTIVE;
      if (queue.isEmpty()) {
        return;
      }
    }
  }

  /** A CONTINUE or END with the first so many queued components. */
  private TcapMessage answer(TcapMessage.Type type, int count) {
    boolean accepts = state == State.BEGIN_RECEIVED;
    DialoguePdu pdu = accepts && context != null ? DialoguePdu.Response.accepting(context) : null;
    return new TcapMessage(
        type, type.hasOtid ? id : null, peerId, pdu, queue.subList(0, count), null);
  }

  /** Sends a message and takes its components off the queue, or fails the dialogue. */
  private boolean send(TcapMessage message, Octets octets) {
    boolean answerable = message.type().hasOtid;
    List<Frame> frames = tcap.sccp().send(own, peer, octets, Tcap.linkSelection(id), answerable);
    if (frames.isEmpty()) {
      if (octets.length() > tcap.sccp().segmentedRoom(own, peer)) {
        giveUp("a message of " + octets.length() + " octets is too long for SCCP");
      } else {
        cannotSend("MTP takes no message for point code " + peer.pointCode());
      }
      return false;
    }
    lastMessageAt = scheduler.nanos();
    queue.subList(0, message.components().size()).clear();
    message.components().stream()
        .filter(Component.Reject.class::isInstance)
        .forEach(reject -> tcap.note(Count.REJECTS_SENT));
    show(frames, true);
    return true;
  }

  private boolean canAnswer() {
    return (state == State.BEGIN_RECEIVED || state == State.ACTIVE) && peerId != null;
  }

  private @Nullable DialoguePdu userReason() {
    return context == null ? null : new DialoguePdu.Abort(false);
  }

  private void abortWith(@Nullable DialoguePdu reason) {
    if (state == State.BEGIN_SENT || state == State.ACTIVE || (canAnswer() && user != null)) {
      tcap.note(Count.ABORTED_LOCALLY);
    }
    sendAbort(reason);
  }

  private void sendAbort(@Nullable DialoguePdu reason) {
    abortMessage(reason)
        .ifPresent(
            abort -> show(tcap.sccp().send(own, peer, abort, Tcap.linkSelection(id), false), true));
  }

  private Optional<Octets> abortMessage(@Nullable DialoguePdu reason) {
    return peerId != null && canAnswer() && peer.address().isRoutable()
        ? Optional.of(TcapMessage.userAbort(peerId, reason).encode())
        : Optional.empty();
  }

  void show(List<Frame> frames, boolean sent) {
    for (Frame frame : frames) {
      if (tap != null) {
        tap.frame(frame, sent);
      }
    }
  }

  /** One timer serves the whole dialogue: it looks at the last message only when it runs out. */
  void watchSilence() {
    boolean unanswered = state == State.UNSENT || state == State.BEGIN_SENT;
    Duration limit = unanswered ? LONGEST_UNANSWERED : LONGEST_SILENCE;
    Duration left = limit.minusNanos(scheduler.nanos() - lastMessageAt);
    if (left.isNegative() || left.isZero()) {
      abortWith(userReason());
      fail("the dialogue has had no message for " + limit.toMinutes() + " minutes");
    } else {
      timer.start(left, this::watchSilence);
    }
  }

  void cannotSend(String why) {
    tcap.note(Count.UNSENT);
    failLater(why);
  }

  private void giveUp(String why) {
    abortWith(userReason());
    failLater(why);
  }

  private void failLater(String why) {
    close();
    state = State.FAILING;
    timer.start(Duration.ZERO, () -> fail(why));
  }

  void fail(String why) {
    close();
    if (user != null) {
      user.failed(why);
    }
  }

  private void close() {
    state = State.CLOSED;
    queue.clear();
    timer.stop();
    tcap.forget(this);
  }
}
