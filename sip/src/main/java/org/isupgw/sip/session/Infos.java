package org.isupgw.sip.session;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.stream.Stream;
import org.isupgw.mapping.KeyBody;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.runtime.Saved;
import org.isupgw.runtime.Scheduler;
import org.isupgw.sip.session.SavedSession.Info;
import org.isupgw.sip.transaction.ClientTransaction;
import org.isupgw.sip.transaction.SipMessage;
import org.jspecify.annotations.Nullable;

/** Our INFO requests. Each waits for the one before, since SIP does not keep their order. */
final class Infos implements ClientTransaction.Listener {
  private static final int MAX_WAITING = 32;

  /** How long our 200 waits for earlier ones: enough for two repetitions of one. */
  private static final Duration LEAD = Duration.ofSeconds(2);

  private record UnderWay(Info info, Request request) {}

  private record Taken(String fromTag, long sequence, int body) {
    static Taken of(SipMessage info) {
      return new Taken(info.fromTag(), info.sequence(), Arrays.hashCode(info.content().body()));
    }
  }

  private final transient Session session;

  /** The peer's latest INFO. */
  private transient @Nullable Taken taken;

  @Saved private final Queue<Info> waiting = new ArrayDeque<>(0);
  @Saved private @Nullable UnderWay underWay;

  /** How many are to be acknowledged before our 200 leaves. */
  private transient int leading;

  private transient Scheduler.@Nullable Timeout leadTime;

  Infos(Session session) {
    this.session = session;
  }

  /** One that finds the queue full is dropped; the peer has then been silent for long. */
  void add(SipContent content) {
    if (waiting.size() < MAX_WAITING) {
      waiting.add(Info.of(content));
      proceed();
    }
  }

  /** One that an earlier process sent goes as a repetition, so that the peer takes it only once. */
  void proceed() {
    if (underWay == null && maySend()) {
      sendNext();
    }
  }

  /** Whether the peer repeats its latest INFO outside that one's transaction, as over TCP. */
  boolean wasTaken(SipMessage info) {
    return Taken.of(info).equals(taken);
  }

  void taken(SipMessage info) {
    taken = Taken.of(info);
  }

  /** The BYE is next, and does not wait. */
  void flush() {
    while (maySend()) {
      sendNext();
    }
  }

  boolean isIdle() {
    return underWay == null && waiting.isEmpty();
  }

  boolean isWaiting() {
    return !waiting.isEmpty();
  }

  /** The call is answered after those that there are. */
  void markAnswer() {
    leading = waiting.size() + (underWay == null ? 0 : 1);
    if (leadAnswer()) {
      leadTime = session.sessions.scheduler.schedule(LEAD, this::releaseAnswer);
    }
  }

  boolean leadAnswer() {
    return leading > 0;
  }

  void stopLeading() {
    leading = 0;
    if (leadTime != null) {
      leadTime.cancel();
      leadTime = null;
    }
  }

  private void releaseAnswer() {
    stopLeading();
    session.infosHaveLed();
  }

  private boolean maySend() {
    return isWaiting() && session.carriesCall() && session.takesInfo();
  }

  private void sendNext() {
    Info next = waiting.remove();
    Request request = session.request(session.dialog(), "INFO", next.content(), this);
    underWay = new UnderWay(next, request);
    next.sent().ifPresentOrElse(request::send, request::send);
  }

  private void done() {
    underWay = null;
    if (leadAnswer() && --leading == 0) {
      releaseAnswer();
    }
    proceed();
  }

  /** Keys are left out: they may spell a PIN, and would come too late. */
  List<Info> saved() {
    if (isIdle()) {
      return List.of();
    }
    Stream<Info> first =
        Stream.ofNullable(underWay).map(sent -> sent.info().sentAs(sent.request().stamp()));
    return Stream.concat(first, waiting.stream())
        .filter(info -> !KeyBody.isKey(info.content()))
        .toList();
  }

  void restore(List<Info> saved) {
    waiting.addAll(saved);
  }

  @Override
  public void response(SipMessage response) {
    if (!response.status().isProvisional()) {
      done();
    }
  }

  @Override
  public void failed(SipStatus as, String reason) {
    done();
  }
}
