package org.isupgw.inap.sccp;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.isupgw.isup.Octets;
import org.isupgw.isup.PointCode;
import org.isupgw.runtime.Scheduler;
import org.jspecify.annotations.Nullable;

/** Connectionless SCCP at an end node with one subsystem. It relays nothing. */
public final class Sccp {
  /** The subsystem. */
  public interface User {
    /** Data has arrived, in these frames. */
    void received(Peer from, Octets data, List<Frame> frames);

    /** Data of ours, or the start of it, has come back. */
    void returned(Octets data, ReturnCause cause, Frame frame);
  }

  /** Who we are: with a title, peers that are reached by title answer to it. */
  public record Local(PointCode pointCode, int ssn, @Nullable GlobalTitle title) {}

  private final Scheduler scheduler;
  private final Predicate<Frame> mtp;
  private final User user;
  private final Segments segments;
  private final Map<PointCode, RemoteNode> nodes = new HashMap<>();

  /** Our addresses that dialogues were begun with, and how many of those are open. */
  private final Map<Local, Integer> held = new HashMap<>();

  private Local local;
  private Runnable statusListener = () -> {};
  private long malformed;
  private long undeliverable;

  /**
   * Makes the SCCP of a node.
   *
   * @param mtp sends a frame and says whether it could; it delivers nothing from within that call
   */
  public Sccp(Local local, Scheduler scheduler, Predicate<Frame> mtp, User user) {
    this.local = local;
    this.scheduler = scheduler;
    this.mtp = mtp;
    this.user = user;
    this.segments = new Segments(scheduler, new Reassembled());
  }

  /** Keeps the status of a peer, which starts as reachable. That of all others is ignored. */
  public void watch(Peer peer) {
    nodes.computeIfAbsent(peer.pointCode(), this::newNode).watch(subsystemAtNode(peer));
  }

  /**
   * Keeps the status of these peers, and forgets that of all others.
   *
   * @param routed whether MTP has a route to a node that was not watched so far
   */
  public void watchOnly(List<Peer> peers, Predicate<PointCode> routed) {
    for (PointCode node : List.copyOf(nodes.keySet())) {
      List<Peer> there = peers.stream().filter(peer -> peer.pointCode().equals(node)).toList();
      node(node).orElseThrow().keepOnly(there.stream().map(Sccp::subsystemAtNode).toList());
      if (there.isEmpty()) {
        pause(node);
        nodes.remove(node);
      }
    }
    for (Peer peer : peers) {
      boolean isNew = !knows(peer.pointCode());
      watch(peer);
      if (isNew && !routed.test(peer.pointCode())) {
        pause(peer.pointCode());
      }
    }
  }

  public Local local() {
    return local;
  }

  /** Takes another subsystem number or title, at the same point code. */
  public void setLocal(Local next) {
    local = next;
  }

  /** Has an address stay ours, whatever {@link #setLocal} says, until it is released as often. */
  public void hold(Local own) {
    held.merge(own, 1, Integer::sum);
  }

  public void release(Local own) {
    held.computeIfPresent(own, (same, count) -> count == 1 ? null : count - 1);
  }

  /** Sets who hears that a watched peer may have become reachable or unreachable. */
  public void onStatusChange(Runnable listener) {
    statusListener = listener;
  }

  /** What keeps messages from a peer, if anything is known to. */
  public Optional<String> whyUnreachable(Peer peer) {
    RemoteNode node = nodes.get(peer.pointCode());
    return node == null ? Optional.empty() : node.whyUnreachable(subsystemAtNode(peer));
  }

  /** Whether the congestion that a peer's node has reported lets one more dialogue start. */
  public boolean admits(Peer peer) {
    RemoteNode node = nodes.get(peer.pointCode());
    return node == null || node.admits();
  }

  /** MTP-PAUSE. */
  public void pause(PointCode pointCode) {
    node(pointCode).ifPresent(node -> node.route(false));
  }

  /** MTP-RESUME. */
  public void resume(PointCode pointCode) {
    node(pointCode).ifPresent(node -> node.route(true));
  }

  /** MTP-STATUS: the SCCP of that node is unavailable. */
  public void unavailable(PointCode pointCode) {
    node(pointCode).ifPresent(node -> node.prohibit(Management.SSN));
  }

  /** MTP-STATUS: the way to that node is congested. */
  public void congested(PointCode pointCode) {
    node(pointCode).ifPresent(RemoteNode::moreCongested);
  }

  /** Whether a node is that of a watched peer, and so one that MTP has routes for. */
  public boolean knows(PointCode pointCode) {
    return nodes.containsKey(pointCode);
  }

  /** How much data for a peer goes into one message. */
  public int room(Local from, Peer to) {
    return Unitdata.room(to.address(), ownAddressFor(from, to));
  }

  /** How much data for a peer can be sent at once, in segments. */
  public int segmentedRoom(Local from, Peer to) {
    return Unitdata.Segment.MOST * Unitdata.segmentRoom(to.address(), ownAddressFor(from, to));
  }

  /**
   * Sends data in sequence with all other data of the same link selection.
   *
   * @return the frames sent: none if the data is too long, or MTP did not take all of it
   */
  public List<Frame> send(Peer to, Octets data, int sls, boolean returnOnError) {
    return send(local, to, data, sls, returnOnError);
  }

  /** The same from an address that is held. */
  public List<Frame> send(Local from, Peer to, Octets data, int sls, boolean returnOnError) {
    int handling = Unitdata.IN_SEQUENCE | (returnOnError ? Unitdata.RETURN_ON_ERROR : 0);
    Unitdata whole = Unitdata.udt(handling, to.address(), ownAddressFor(from, to), data);
    List<Frame> frames = new ArrayList<>(1);
    for (Unitdata message :
        data.length() <= room(from, to) ? List.of(whole) : segments.cut(whole)) {
      Frame frame = new Frame(local.pointCode(), to.pointCode(), sls, message.encode());
      if (!mtp.test(frame)) {
        return List.of();
      }
      frames.add(frame);
    }
    return frames;
  }

  /** MTP-TRANSFER. */
  public void receive(Frame frame) {
    try {
      Unitdata message = Unitdata.decode(frame.data());
      node(frame.opc()).ifPresent(node -> node.allow(Management.SSN));
      route(frame, message);
    } catch (SccpException e) {
      malformed++;
    }
  }

  /** How many frames could not be read. */
  public long malformed() {
    return malformed;
  }

  /** How many messages were for another address, or could not be reassembled. */
  public long undeliverable() {
    return undeliverable;
  }

  /** How many series of segments are being put together. */
  public int reassemblies() {
    return segments.unfinished();
  }

  private void route(Frame frame, Unitdata message) throws SccpException {
    SccpAddress called = message.called();
    ReturnCause untranslated = called.routeOnSsn() ? null : translate(message);
    boolean implied = !called.routeOnSsn() && called.ssn() == SccpAddress.NO_SSN;
    if (untranslated != null) {
      refuse(frame, message, untranslated);
    } else if (implied || isOurs(called.ssn())) {
      deliver(frame, message);
    } else if (called.ssn() != Management.SSN) {
      refuse(frame, message, ReturnCause.UNEQUIPPED_USER);
      if (!message.type().isReturned() && called.ssn() != SccpAddress.NO_SSN) {
        manage(frame.opc(), new Management(Management.Type.SSP, local.pointCode(), called.ssn()));
      }
    } else if (!message.type().isReturned()) {
      managed(frame.opc(), Management.decode(message.data()));
    }
  }

  /** Why a message routed on its title is not for this node, or null if it is. */
  private @Nullable ReturnCause translate(Unitdata message) {
    if (message.type().isExtended() && message.hopCounter() <= 1) {
      return ReturnCause.HOP_COUNTER_VIOLATION;
    }
    GlobalTitle called = message.called().title();
    List<GlobalTitle> own = locals().map(Local::title).filter(Objects::nonNull).toList();
    if (called == null || own.isEmpty()) {
      return ReturnCause.NO_TRANSLATION_FOR_NATURE;
    }
    return own.stream().anyMatch(called::hasDigitsOf)
        ? null
        : ReturnCause.NO_TRANSLATION_FOR_ADDRESS;
  }

  private void deliver(Frame frame, Unitdata message) {
    Unitdata.Segment segment = message.segment();
    if (message.type().isReturned()) {
      if (segment == null || segment.first()) {
        user.returned(message.data(), new ReturnCause(message.handling()), frame);
      }
    } else if (segment == null) {
      user.received(Peer.calling(frame.opc(), message.calling()), message.data(), List.of(frame));
    } else {
      segments.arrived(frame, message, segment);
    }
  }

  private void refuse(Frame frame, Unitdata message, ReturnCause cause) {
    undeliverable++;
    if (message.wantsReturn() && message.calling().isRoutable()) {
      PointCode back = Peer.calling(frame.opc(), message.calling()).pointCode();
      sendOnce(back, frame.sls(), message.returned(cause));
    }
  }

  private void managed(PointCode from, Management message) {
    Optional<RemoteNode> affected = node(message.pointCode());
    int ssn = message.ssn();
    switch (message.type()) {
      case SSA -> affected.ifPresent(node -> node.allow(ssn));
      case SSP -> affected.ifPresent(node -> node.prohibit(ssn));
      case SSC -> affected.ifPresent(node -> node.congested(message.congestion()));
      case SST -> {
        // Silence is the answer for a subsystem that is not in service.
        if (message.pointCode().equals(local.pointCode())
            && (isOurs(ssn) || ssn == Management.SSN)) {
          manage(from, new Management(Management.Type.SSA, local.pointCode(), ssn));
        }
      }
      case SOR, SOG -> {
        // Ours is a solitary subsystem: it stands in for no other.
      }
    }
  }

  private void manage(PointCode to, Management message) {
    sendOnce(to, 0, message.between(local.pointCode(), to));
  }

  /** For messages whose loss the other side's timers, or our next test, make up for. */
  private void sendOnce(PointCode to, int sls, Unitdata message) {
    var unused = mtp.test(new Frame(local.pointCode(), to, sls, message.encode()));
  }

  private boolean isOurs(int ssn) {
    return ssn == local.ssn() || locals().anyMatch(own -> own.ssn() == ssn);
  }

  private Stream<Local> locals() {
    return Stream.concat(Stream.of(local), held.keySet().stream());
  }

  private static SccpAddress ownAddressFor(Local from, Peer to) {
    GlobalTitle title = from.title();
    return title == null || to.address().routeOnSsn()
        ? SccpAddress.of(from.pointCode(), from.ssn())
        : SccpAddress.of(title, from.ssn());
  }

  /** Behind a translation, only the SCCP of the translating node is in sight. */
  private static int subsystemAtNode(Peer peer) {
    return peer.address().routeOnSsn() ? peer.address().ssn() : Management.SSN;
  }

  private Optional<RemoteNode> node(PointCode pointCode) {
    return Optional.ofNullable(nodes.get(pointCode));
  }

  private RemoteNode newNode(PointCode pointCode) {
    return new RemoteNode(
        pointCode,
        scheduler,
        ssn -> manage(pointCode, new Management(Management.Type.SST, pointCode, ssn)),
        () -> statusListener.run());
  }

  private final class Reassembled implements Segments.Outcome {
    @Override
    public void joined(Unitdata first, Octets data, List<Frame> frames) {
      user.received(Peer.calling(frames.get(0).opc(), first.calling()), data, frames);
    }

    @Override
    public void lost(Frame frame, Unitdata segment, ReturnCause cause) {
      refuse(frame, segment, cause);
    }
  }
}
