package org.isupgw.inap.tcap;

import java.nio.ByteBuffer;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import org.isupgw.inap.ber.BerException;
import org.isupgw.inap.ber.Oid;
import org.isupgw.inap.sccp.Frame;
import org.isupgw.inap.sccp.Peer;
import org.isupgw.inap.sccp.ReturnCause;
import org.isupgw.inap.sccp.Sccp;
import org.isupgw.isup.Octets;
import org.isupgw.runtime.Scheduler;
import org.jspecify.annotations.Nullable;

/** The dialogues of one subsystem, on an SCCP of its own. It serves an SSF and an SCF alike. */
public final class Tcap {
  /** Room for a dialogue with each of 30,000 standing calls, and to spare. */
  public static final int MOST_DIALOGUES = 65_536;

  /** Decides about the dialogues that peers begin. */
  public interface Acceptor {
    /**
     * Takes the dialogue by giving it a {@link Dialogue#user}, who then receives the BEGIN's
     * components. Otherwise it is aborted. A unidirectional message comes as a dialogue whose first
     * message is its last.
     */
    void offered(Dialogue dialogue);
  }

  /** What is counted. */
  public enum Count {
    /** Dialogues that we began. */
    BEGUN,
    /** Dialogues that a peer began and we took. */
    ACCEPTED,
    /** Dialogues that a peer began and we did not take. */
    REFUSED,
    /** Dialogues that we could not begin or go on with: no way to the peer, or no room. */
    UNSENT,
    /** Dialogues aborted by the peer. */
    ABORTED_BY_PEER,
    /** Dialogues aborted by our user or by this layer. */
    ABORTED_LOCALLY,
    /** Messages that SCCP brought back. */
    RETURNED,
    /** Reject components sent. */
    REJECTS_SENT,
    /** Reject components received. */
    REJECTS_RECEIVED,
    /** Messages with a fault in any of their portions. */
    MALFORMED,
    /** Messages for a transaction that does not exist, or no longer does. */
    UNKNOWN_TRANSACTION
  }

  private final Sccp sccp;
  private final Scheduler scheduler;
  private final RandomGenerator random;
  private final Acceptor acceptor;
  private final int capacity;
  private final Map<Octets, Dialogue> dialogues = new HashMap<>();
  private final Map<Count, Long> counts = new EnumMap<>(Count.class);
  private Consumer<Dialogue> endListener = dialogue -> {};

  /**
   * Makes the TCAP and the SCCP of a node. Frames from MTP go to {@link #sccp()}.
   *
   * @param random gives the transaction ids, which are all that ties a message to its dialogue
   * @param mtp sends a frame and says whether it could; it delivers nothing from within that call
   * @param capacity how many dialogues may be open
   */
  public Tcap(
      Sccp.Local local,
      Scheduler scheduler,
      RandomGenerator random,
      Predicate<Frame> mtp,
      int capacity,
      Acceptor acceptor) {
    this.scheduler = scheduler;
    this.random = random;
    this.capacity = capacity;
    this.acceptor = acceptor;
    this.sccp = new Sccp(local, scheduler, mtp, new Arrivals());
  }

  public Sccp sccp() {
    return sccp;
  }

  /**
   * A new dialogue, whose first flush sends the BEGIN. If the peer is unreachable or the table is
   * full, its user hears so in a task of its own.
   *
   * @param context the application context, or null for a dialogue without a dialogue portion
   */
  public Dialogue open(Peer peer, @Nullable Oid context) {
    Dialogue dialogue = new Dialogue(this, scheduler, freeId(), peer, context);
    Optional<String> obstacle = obstacle(peer);
    if (obstacle.isPresent()) {
      dialogue.cannotSend(obstacle.get());
    } else {
      enter(dialogue);
    }
    return dialogue;
  }

  /** How many dialogues are open. */
  public int dialogues() {
    return dialogues.size();
  }

  /** Whether it is one of those. */
  public boolean has(Dialogue dialogue) {
    return dialogue.equals(dialogues.get(dialogue.id()));
  }

  /** Sets who hears that one of those has ended. */
  public void onEnd(Consumer<Dialogue> listener) {
    endListener = listener;
  }

  public long count(Count count) {
    return counts.getOrDefault(count, 0L);
  }

  void note(Count count) {
    counts.merge(count, 1L, Long::sum);
  }

  void forget(Dialogue dialogue) {
    if (dialogues.remove(dialogue.id(), dialogue)) {
      sccp.release(dialogue.own);
      endListener.accept(dialogue);
    }
  }

  private void enter(Dialogue dialogue) {
    dialogues.put(dialogue.id(), dialogue);
    sccp.hold(dialogue.own);
    dialogue.watchSilence();
  }

  private Optional<String> obstacle(Peer peer) {
    if (dialogues.size() >= capacity) {
      return Optional.of(capacity + " dialogues are open already");
    }
    return sccp.whyUnreachable(peer)
        .or(
            () ->
                sccp.admits(peer)
                    ? Optional.empty()
                    : Optional.of("point code " + peer.pointCode() + " is congested"));
  }

  /**
   * Random, so that neither a stranger nor a late answer from before a restart finds a dialogue.
   */
  private Octets freeId() {
    for (int id = random.nextInt(); ; id++) {
      Octets octets = Octets.copyOf(ByteBuffer.allocate(Integer.BYTES).putInt(id).array());
      if (!dialogues.containsKey(octets)) {
        return octets;
      }
    }
  }

  private @Nullable Dialogue find(@Nullable Octets id) {
    return id == null ? null : dialogues.get(id);
  }

  private void arrived(Peer from, TcapMessage message, List<Frame> frames) {
    if (!message.type().hasDtid) {
      offer(from, message, frames);
      return;
    }
    Dialogue dialogue = find(message.dtid());
    if (dialogue != null && dialogue.expects(message.otid())) {
      dialogue.arrived(from, message, frames);
    } else {
      note(Count.UNKNOWN_TRANSACTION);
      refuse(from, message.otid(), AbortCause.UNRECOGNIZED_TRANSACTION_ID);
    }
  }

  private void offer(Peer from, TcapMessage message, List<Frame> frames) {
    if (dialogues.size() >= capacity) {
      note(Count.REFUSED);
      refuse(from, message.otid(), AbortCause.RESOURCE_LIMITATION);
      return;
    }
    Oid context = message.dialogue() instanceof DialoguePdu.Request r ? r.context() : null;
    Dialogue dialogue = new Dialogue(this, scheduler, freeId(), from, context);
    enter(dialogue);
    dialogue.offer(message, frames, acceptor);
  }

  private void damaged(Peer from, Remains remains, List<Frame> frames) {
    note(Count.MALFORMED);
    Dialogue dialogue = find(remains.dtid());
    List<Frame> answer = refuse(from, remains.otid(), remains.fault());
    if (dialogue != null && dialogue.expects(remains.otid())) {
      note(Count.ABORTED_LOCALLY);
      dialogue.show(frames, false);
      dialogue.show(answer, true);
      dialogue.fail("the peer sent a message that cannot be read: " + remains.fault());
    }
  }

  /** Sends a P-ABORT, if the sender gave a transaction id and an address to send it to. */
  private List<Frame> refuse(Peer to, @Nullable Octets otid, AbortCause cause) {
    return otid == null || !to.address().isRoutable()
        ? List.of()
        : sccp.send(to, TcapMessage.abort(otid, cause).encode(), linkSelection(otid), false);
  }

  static int linkSelection(Octets id) {
    return id.get(id.length() - 1) & 0xF;
  }

  private final class Arrivals implements Sccp.User {
    @Override
    public void received(Peer from, Octets data, List<Frame> frames) {
      TcapMessage message;
      try {
        message = TcapMessage.decode(data);
      } catch (BerException e) {
        damaged(from, Remains.of(data), frames);
        return;
      }
      arrived(from, message, frames);
    }

    @Override
    public void returned(Octets data, ReturnCause cause, Frame frame) {
      note(Count.RETURNED);
      Dialogue dialogue = find(Remains.of(data).otid());
      if (dialogue != null) {
        dialogue.show(List.of(frame), false);
        dialogue.fail("the network returned our message: " + cause);
      }
    }
  }
}
