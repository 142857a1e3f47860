package org.isupgw.call.trace;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.isupgw.sip.transaction.Label;
import org.isupgw.sip.transaction.Scan;
import org.isupgw.sip.transaction.Transactions;
import org.isupgw.sip.wire.Flow;
import org.jspecify.annotations.Nullable;

/**
 * Finds the call of a SIP message by its Call-ID. Calls can share one, as when a caller tries again
 * or a proxy brings our own INVITE back; then the caller's tag, the direction and CSeq decide.
 */
public final class SipIndex implements Transactions.Tap {
  private static final int MAX_SHARING = 16;

  private final Tracer tracer;

  /** The newest leg comes last. */
  private final Map<String, List<SipLeg>> legs = new HashMap<>();

  /** An INVITE in hand that may begin a call, and the responses it has had so far. */
  private final List<Passing> offer = new ArrayList<>();

  private String offeredCallId = "";

  private static final class SipLeg {
    final Trace trace;
    final String peer;
    final boolean incoming;
    @Nullable String callerTag;
    long firstSequence;

    /** Each message comes with a flow of its own, but the entries can share one. */
    @Nullable Flow flow;

    SipLeg(Trace trace, String peer, boolean incoming) {
      this.trace = trace;
      this.peer = peer;
      this.incoming = incoming;
    }

    boolean fits(Label label) {
      return label.served() == incoming
          ? label.fromTag().equals(callerTag) && label.sequence() >= firstSequence
          : label.toTag().equals(callerTag);
    }
  }

  private record Passing(long nanos, boolean sent, Flow flow, byte[] octets, Label label) {}

  SipIndex(Tracer tracer) {
    this.tracer = tracer;
  }

  @Override
  public void sent(Flow flow, byte[] octets, Label label) {
    pass(new Passing(tracer.nanos(), true, flow, octets, label));
  }

  void bind(Trace trace, String peer, String callId) {
    // No leg of ours goes out before the INVITE in hand has its own.
    boolean incoming = !offer.isEmpty();
    String key = incoming ? offeredCallId : callId;
    SipLeg leg = new SipLeg(trace, peer, incoming);
    List<SipLeg> sharing = legs.computeIfAbsent(key, any -> new ArrayList<>(1));
    if (sharing.size() == MAX_SHARING) {
      sharing.remove(0);
    }
    sharing.add(leg);
    trace.unlinks.add(() -> unbind(key, leg));
    offer.forEach(held -> add(leg, held));
    offer.clear();
  }

  int size() {
    return legs.size();
  }

  private void unbind(String callId, SipLeg leg) {
    List<SipLeg> sharing = legs.get(callId);
    if (sharing != null && sharing.remove(leg) && sharing.isEmpty()) {
      legs.remove(callId);
    }
  }

  /** Traces a message around its handling. */
  public void receive(Scan scan, Runnable handling) {
    Passing message = new Passing(tracer.nanos(), false, scan.flow(), scan.octets(), scan.label());
    if (scan.request("INVITE") != null && scan.label().toTag().isEmpty()) {
      offeredCallId = scan.label().callId();
      offer.add(message);
    } else {
      pass(message);
    }
    try {
      handling.run();
    } finally {
      if (!offer.isEmpty()) {
        List<Passing> repeated = List.copyOf(offer);
        offer.clear();
        repeated.forEach(this::pass);
      }
    }
  }

  private void pass(Passing message) {
    String callId = message.label().callId();
    if (!offer.isEmpty() && callId.equals(offeredCallId)) {
      offer.add(message);
      return;
    }
    List<SipLeg> sharing = legs.get(callId);
    if (sharing != null) {
      int i = sharing.size() - 1;
      while (i > 0 && !sharing.get(i).fits(message.label())) {
        i--;
      }
      add(sharing.get(i), message);
    }
  }

  private void add(SipLeg leg, Passing message) {
    if (leg.callerTag == null) {
      leg.callerTag = message.label().fromTag();
      leg.firstSequence = message.label().sequence();
    }
    Flow shared = leg.flow != null && leg.flow.equals(message.flow()) ? leg.flow : message.flow();
    leg.flow = shared;
    tracer.add(
        leg.trace,
        new Entry.Sip(message.nanos(), message.sent(), leg.peer, shared, message.octets()));
  }
}
