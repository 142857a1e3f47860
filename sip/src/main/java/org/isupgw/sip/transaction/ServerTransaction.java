package org.isupgw.sip.transaction;

import gov.nist.javax.sip.message.SIPResponse;
import gov.nist.javax.sip.stack.SIPServerTransactionImpl;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import javax.sip.TransactionState;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.runtime.Scheduler;
import org.isupgw.sip.transaction.PacedMessage.Kind;
import org.isupgw.sip.wire.Flow;
import org.jspecify.annotations.Nullable;

/**
 * A received request and our responses to it (RFC 3261 17.2). It must get a final response.
 *
 * <p>Only a refused INVITE has timers that send, and gets a JAIN-SIP machine for them. Any other
 * just remembers its last response: a machine would keep a hundred objects for 32 s, which the
 * collector copies while calls wait.
 */
public final class ServerTransaction {
  /** What one takes of the heap besides its messages, without a machine and with one. */
  private static final int WEIGHT = 500;

  private static final int MACHINE_WEIGHT = 1200;

  /** Timer J, and timer L of RFC 6026. */
  private static final Duration REMEMBERED = Duration.ofSeconds(32);

  /** Long enough for three repetitions of a request whose response was lost. */
  private static final Duration REPEATED = Duration.ofSeconds(4);

  /** The place of a transaction in the table. */
  record Entry(
      JainStack stack, Scheduler scheduler, Pacer pacer, HeapShare.Claim claim, Runnable forget)
      implements Runnable {
    /** Gives it up. */
    @Override
    public void run() {
      claim.release();
      forget.run();
    }
  }

  private final Outlet outlet;
  private final Flow flow;
  private final Label label;
  private final boolean inDialog;
  private final @Nullable Entry entry;
  private @Nullable Machine machine;
  private @Nullable SipMessage request;
  private @Nullable Consumer<SipMessage> onCancel;
  private Runnable onRefusal = () -> {};
  private @Nullable Function<SipStatus, SipHeaders> added;
  private String tag;
  private byte @Nullable [] latest;
  private boolean accepted;

  /** When the request or its CANCEL came. */
  private long askedAt;

  /** The failure response that ends a call, until its ACK. */
  private @Nullable PacedMessage farewell;

  /** Without an entry it is in no table, and repeats nothing. */
  ServerTransaction(
      Outlet outlet, SipMessage request, Flow flow, String tag, @Nullable Entry entry) {
    this.outlet = outlet;
    this.flow = flow;
    label = request.label(true);
    this.request = request;
    inDialog = !request.toTag().isEmpty();
    this.tag = tag;
    this.entry = entry;
    if (entry != null) {
      entry.claim().set(WEIGHT + request.weight);
      askedAt = entry.scheduler().nanos();
    }
  }

  /** One that has had this 2xx from an earlier process. */
  ServerTransaction(Outlet outlet, SavedMessage success, SipMessage read, Entry entry) {
    this.outlet = outlet;
    this.flow = success.flow();
    label = read.label(true);
    inDialog = false;
    tag = read.toTag();
    this.entry = entry;
    latest = success.octets();
    accepted = read.method().equals("INVITE");
    entry.claim().set(WEIGHT + label.weight() + latest.length);
    var unused = entry.scheduler().schedule(REMEMBERED, entry);
  }

  /** The latest response, of which there must be one. */
  public SavedMessage savedResponse() {
    return SavedMessage.of(flow, Objects.requireNonNull(latest));
  }

  /** Whether it has a failure response that ends a call, and no ACK for that. */
  public boolean awaitsAck() {
    return farewell != null;
  }

  Flow flow() {
    return flow;
  }

  /**
   * Whether it is open, or the peer may yet repeat its request within a dialog. A refused INVITE
   * does not count, or a peer that keeps calling would keep a removed listener for ever.
   */
  boolean isActive(long now) {
    return !isAnswered() || (inDialog && now - askedAt < REPEATED.toNanos());
  }

  /** The tag that our responses give to a To header without one. */
  public String tag() {
    return tag;
  }

  /** Whether the final response has been given. A failure may still wait for its turn. */
  public boolean isAnswered() {
    return request == null;
  }

  /** Names who hears a CANCEL that comes before the final response. */
  public void onCancel(Consumer<SipMessage> listener) {
    onCancel = listener;
  }

  /** Names who hears that the failure response has had its turn. */
  void onRefusal(Runnable listener) {
    onRefusal = listener;
  }

  /** Names who has further headers for each response but 100. */
  public void addToResponses(Function<SipStatus, SipHeaders> headers) {
    added = headers;
  }

  public void respond(SipStatus status) {
    respond(status, SipContent.EMPTY);
  }

  /** Does nothing after the final response. */
  public void respond(SipStatus status, SipContent content) {
    SipMessage open = request;
    if (open == null) {
      return;
    }
    boolean trying = status.equals(SipStatus.TRYING);
    SipHeaders more = added == null || trying ? SipHeaders.NONE : added.apply(status);
    SipContent whole = more.fields().isEmpty() ? content : content.with(more);
    byte[] octets = SipWriter.response(open, status, trying ? "" : tag, whole);
    boolean invite = open.method().equals("INVITE");
    if (!status.isProvisional()) {
      request = null;
      onCancel = null;
      added = null;
      accepted = invite && status.isSuccess();
    }
    if (entry != null && invite && request == null && !accepted) {
      if (latest == null || !open.toTag().isEmpty()) {
        refuse(entry, open, status, octets);
      } else {
        // After a provisional response no timer of the caller ends its wait (17.1.1.2).
        boolean prompt = entry.scheduler().nanos() - askedAt < SendWindow.T1.toNanos();
        entry.pacer().add(farewell(prompt ? Kind.REPLY : Kind.FAREWELL, open, status, octets));
      }
      return;
    }
    latest = octets;
    resend();
    if (entry != null) {
      entry.claim().set(WEIGHT + octets.length + (request != null ? open.weight : label.weight()));
      if (request == null) {
        boolean mayRepeat = invite || !flow.transport().isReliable();
        var unused = entry.scheduler().schedule(mayRepeat ? REMEMBERED : Duration.ZERO, entry);
      }
    }
  }

  /** Sends the latest response again; a 2xx to INVITE is the session's to repeat (13.3.1.4). */
  public void resend() {
    if (latest != null) {
      outlet.send(flow, latest, label);
    }
  }

  /** Makes this failure the final response. The pacer sends it. */
  PacedMessage farewell(Kind kind, SipMessage invite, SipStatus status, byte[] response) {
    request = null;
    Entry place = Objects.requireNonNull(entry);
    farewell = new PacedMessage(kind, flow, response, new Turn(place, invite, status, response));
    return farewell;
  }

  void repeated(SipMessage again) {
    if (machine != null) {
      machine.processRequest(
          Outline.request(again.method(), again.sequence()), machine.getMessageChannel());
    } else if (!accepted) {
      resend();
    }
  }

  /** Takes the ACK of a failure response. The ACK of a 2xx is no part of the transaction. */
  boolean absorbs(SipMessage ack) {
    if (machine != null && TransactionState.COMPLETED.equals(machine.getState())) {
      repeated(ack);
      withFarewell(Pacer::replied);
      leavePacer(false);
    }
    return machine != null;
  }

  /** Answers the CANCEL with the tag of this transaction, and passes it on if in time (9.2). */
  void cancelledBy(SipMessage cancel, ServerTransaction its) {
    its.tag = tag;
    its.respond(SipStatus.OK);
    withFarewell(Pacer::hurry);
    if (onCancel != null) {
      askedAt = entry == null ? askedAt : entry.scheduler().nanos();
      onCancel.accept(cancel);
    }
  }

  private void withFarewell(BiConsumer<Pacer, PacedMessage> action) {
    if (entry != null && farewell != null) {
      action.accept(entry.pacer(), farewell);
    }
  }

  private void leavePacer(boolean failed) {
    withFarewell((pacer, message) -> pacer.over(message, failed));
    farewell = null;
  }

  private void end(Entry place) {
    place.run();
    leavePacer(true);
  }

  /** The machine sends the failure response: first while it is being made, and then at timer G. */
  private void transmit() {
    if (machine != null && farewell != null) {
      withFarewell(Pacer::repeat);
    } else {
      resend();
    }
  }

  /** Timers G, H and I. A farewell keeps its INVITE until they are over. */
  private void refuse(Entry place, SipMessage invite, SipStatus status, byte[] response) {
    place.claim().set(MACHINE_WEIGHT + response.length + invite.weight);
    latest = null;
    Machine started =
        new Machine(place.stack(), new FlowChannel(place.stack(), flow, any -> transmit()));
    Runnable forget = () -> end(place);
    started.setApplicationData(forget);
    started.setRequestInterface((passed, channel) -> {});
    started.processRequest(
        Outline.request("INVITE", invite.sequence()), started.getMessageChannel());
    latest = response;
    try {
      started.sendMessage(Outline.refusal(status, invite.sequence()));
    } catch (IOException e) {
      throw new UncheckedIOException("sending on a flow does not throw", e);
    }
    machine = started;
    onRefusal.run();
  }

  private final class Turn implements PacedMessage.Sender {
    private final Entry place;
    private final SipMessage invite;
    private final SipStatus status;
    private final byte[] response;

    Turn(Entry place, SipMessage invite, SipStatus status, byte[] response) {
      this.place = place;
      this.invite = invite;
      this.status = status;
      this.response = response;
    }

    @Override
    public void start() {
      refuse(place, invite, status, response);
    }

    @Override
    public void sendAgain() {
      resend();
    }

    @Override
    public void giveUp(String reason) {
      end(place);
    }
  }

  private final class Machine extends SIPServerTransactionImpl {
    private static final long serialVersionUID = 1;

    Machine(JainStack stack, FlowChannel channel) {
      super(stack, channel);
    }

    @Override
    protected void sendResponse(SIPResponse response) {
      transmit();
    }

    @Override
    public void resendLastResponseAsBytes() {
      transmit();
    }
  }
}
