package org.isupgw.sip.session;

import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntSupplier;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isupgw.runtime.Scheduler;
import org.isupgw.runtime.Trickle;
import org.isupgw.sip.transaction.HeapShare;
import org.isupgw.sip.transaction.SavedFarewell;
import org.isupgw.sip.transaction.SavedMessage;
import org.isupgw.sip.transaction.SipMessage;
import org.isupgw.sip.transaction.Transactions;
import org.isupgw.sip.trunk.OwnAddresses;
import org.isupgw.sip.wire.Flow;
import org.isupgw.sip.wire.FlowUsers;

/**
 * The table of sessions, and what they all share. A session lasts as long as its call, and at most
 * a minute more, so the circuits bound the table.
 */
public final class Sessions implements FlowUsers {
  /** More than the window of a peer lets out at first. */
  private static final int PROMPT_PROBES = 50;

  final Transactions transactions;
  final Scheduler scheduler;
  private final Trickle probes;
  private int promptProbes;
  private final OwnAddresses own;
  private final LateAnswers lateAnswers;
  private final AbandonedInvites abandoned = new AbandonedInvites(this);
  private final LeftInvites left = new LeftInvites(this);
  private final Map<String, Session> byOwnTag = new HashMap<>();
  private final Map<String, IncomingSession> byInvite = new HashMap<>();

  // How many carry a call, by the name of their peer.
  private final Map<String, Integer> callsIn = new HashMap<>();
  private final Map<String, Integer> callsOut = new HashMap<>();

  public Sessions(Transactions transactions, Scheduler scheduler, OwnAddresses own) {
    this.transactions = transactions;
    this.scheduler = scheduler;
    this.own = own;
    probes = new Trickle(scheduler);
    lateAnswers = new LateAnswers(transactions);
  }

  public LateAnswers lateAnswers() {
    return lateAnswers;
  }

  public AbandonedInvites abandoned() {
    return abandoned;
  }

  public LeftInvites left() {
    return left;
  }

  public Transactions transactions() {
    return transactions;
  }

  public Scheduler scheduler() {
    return scheduler;
  }

  public int size() {
    return byOwnTag.size();
  }

  /** Those with the peer of this name. It looks at all sessions. */
  public List<Session> with(String peer) {
    return byOwnTag.values().stream().filter(each -> each.peer().name().equals(peer)).toList();
  }

  @Override
  public int count(Predicate<Flow> flows) {
    int sessions = on(flows).size();
    return sessions > 0 ? sessions : (int) transactions.flowsInUse().filter(flows).count();
  }

  @Override
  public IntSupplier countdown(Predicate<Flow> flows) {
    List<String> tags = on(flows);
    return () -> (int) tags.stream().filter(byOwnTag::containsKey).count();
  }

  @Override
  public Set<InetSocketAddress> farEnds() {
    return byOwnTag.values().stream()
        .flatMap(Session::flows)
        .filter(flow -> flow.transport().isReliable())
        .flatMap(flow -> Stream.of(flow.remote(), flow.reconnectAddress()))
        .collect(Collectors.toSet());
  }

  private List<String> on(Predicate<Flow> flows) {
    return byOwnTag.values().stream()
        .filter(session -> session.flows().anyMatch(flows))
        .map(Session::ownTag)
        .toList();
  }

  /** Whether a request has come to a listener that drains, and dials on in no call of it. */
  public boolean isForRemovedListener(SipMessage request) {
    return own.isRemoved(request.flow()) && earlierThan(request).isEmpty();
  }

  /** How many sessions carry a call, by the name of their peer. */
  public Map<String, Integer> callsByPeer() {
    Map<String, Integer> calls = new HashMap<>(callsIn);
    callsOut.forEach((peer, count) -> calls.merge(peer, count, Integer::sum));
    return calls;
  }

  public int callsFrom(String peer) {
    return callsIn.getOrDefault(peer, 0);
  }

  public int callsTo(String peer) {
    return callsOut.getOrDefault(peer, 0);
  }

  /**
   * Spreads the first probes of a start over time. To write one for each of many thousand dialogs
   * would keep the links down, and their replies would crowd out the calls' own messages.
   */
  void inTurn(Runnable probe) {
    if (promptProbes < PROMPT_PROBES) {
      promptProbes++;
      probe.run();
    } else {
      probes.add(probe);
    }
  }

  /** The session has begun or ceased to carry a call. */
  void count(Session session, int change) {
    (session instanceof IncomingSession ? callsIn : callsOut)
        .merge(session.peer.name(), change, (old, more) -> old + more == 0 ? null : old + more);
  }

  /** How many sessions each peer has, with those that are ending. It looks at all sessions. */
  public Map<String, Integer> sizeByPeer() {
    Map<String, Integer> sizes = new HashMap<>();
    byOwnTag.values().forEach(session -> sizes.merge(session.peer.name(), 1, Integer::sum));
    return sizes;
  }

  /** The session that a message within a dialog belongs to. */
  public Optional<Session> find(SipMessage message) {
    Session session = byOwnTag.get(message.isRequest() ? message.toTag() : message.fromTag());
    return Optional.ofNullable(session).filter(found -> found.callId().equals(message.callId()));
  }

  /** The session that another copy of this INVITE began (RFC 3261 8.2.2.2). */
  public Optional<IncomingSession> begunBy(SipMessage invite) {
    return latestOf(invite).filter(session -> session.sequence() >= invite.sequence());
  }

  /** Whether an INVITE comes again, on its own branch, when its call is answered. */
  public boolean isRepeated(SipMessage invite) {
    return begunBy(invite)
        .filter(session -> session.isAnswered() && session.sequence() == invite.sequence())
        .filter(session -> session.peersBranch().map(invite.branch()::equals).orElse(true))
        .isPresent();
  }

  /** Whether an INVITE is a copy of one that was taken, or dials on in its call. */
  public boolean knows(SipMessage invite) {
    return byInvite.containsKey(inviteKey(invite)) || transactions.knows(invite);
  }

  /** Whether that session is here, or one that a repetition of its INVITE began. */
  public boolean has(SavedSession saved) {
    SavedSession.DialogState dialog = saved.dialog();
    return byOwnTag.containsKey(saved.ownTag())
        || (saved.peersInvite().isPresent()
            && byInvite.containsKey(inviteKey(dialog.callId(), dialog.remoteTag())));
  }

  /** The same for one that was saved before its answer. */
  public boolean has(SavedInvite saved) {
    if (saved instanceof SavedInvite.Received received) {
      return received.head().parse().flatMap(this::begunBy).isPresent();
    }
    return ((SavedInvite.Sent) saved)
        .attempts().stream().anyMatch(attempt -> byOwnTag.containsKey(attempt.ownTag()));
  }

  /** The session of the same caller's INVITE before this one. */
  Optional<IncomingSession> earlierThan(SipMessage invite) {
    return latestOf(invite).filter(session -> session.sequence() < invite.sequence());
  }

  void add(String ownTag, Session session) {
    byOwnTag.put(ownTag, session);
  }

  void remove(String ownTag) {
    byOwnTag.remove(ownTag);
  }

  /** Keeps a session findable by its INVITE until the result is run. */
  Runnable index(SipMessage invite, IncomingSession session) {
    return index(inviteKey(invite), invite.excess(), session);
  }

  /** The same for one that was saved. */
  Runnable index(SavedSession.DialogState dialog, IncomingSession session) {
    return index(inviteKey(dialog.callId(), dialog.remoteTag()), 0, session);
  }

  /** As {@link Transactions#repeat}, from one of the present listeners. */
  public boolean repeat(SavedFarewell farewell) {
    Flow flow = onListener(farewell.flow());
    return transactions.repeat(new SavedFarewell(farewell.id(), flow, farewell.message()));
  }

  /** A flow of an earlier process, whose listeners may have been others. */
  Flow onListener(Flow former) {
    return own.onListener(former);
  }

  SavedMessage onListener(SavedMessage former) {
    return former.on(onListener(former.flow()));
  }

  private Runnable index(String key, int weight, IncomingSession session) {
    byInvite.put(key, session);
    HeapShare.Claim claim = transactions.room().claim(weight);
    return () -> {
      byInvite.remove(key, session);
      claim.release();
    };
  }

  private Optional<IncomingSession> latestOf(SipMessage invite) {
    return Optional.ofNullable(byInvite.get(inviteKey(invite)));
  }

  private static String inviteKey(SipMessage invite) {
    return inviteKey(invite.callId(), invite.fromTag());
  }

  private static String inviteKey(String callId, String fromTag) {
    return callId + ' ' + fromTag;
  }
}
