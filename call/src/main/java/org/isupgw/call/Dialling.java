package org.isupgw.call;

import static org.isupgw.isup.Parameters.CALLED_NUMBER;

import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.PartyNumber;
import org.isupgw.mapping.service.CallProgress;

/** The address signals that come after a call has been routed. */
public final class Dialling {
  private final Call call;
  private final Recorder recorder;
  private final Routing routing;
  private PartyNumber later = PartyNumber.subsequent("");
  private boolean open;

  Dialling(Call call, Recorder recorder, Routing routing) {
    this.call = call;
    this.recorder = recorder;
    this.routing = routing;
  }

  /** Lets the call go on with part of its number, if all its targets take that (RFC 3578). */
  public boolean begin(IsupMessage iam) {
    Leg in = call.incoming();
    boolean possible = in != null && routing.takesParts(in.name(), iam);
    open |= possible;
    return possible;
  }

  /** Whether a call with this whole number can go on while its {@link CallerPath} is awaited. */
  public boolean mayPrecedePath(IsupMessage iam) {
    Leg in = call.incoming();
    return in != null && routing.beginsWithPreconditions(in.name(), iam);
  }

  /** Whether more digits may come. */
  public boolean isOpen() {
    return open;
  }

  /** Takes further address signals, unless they come too late to count. */
  public void add(String signals) {
    if (!open) {
      return;
    }
    later = later.withSignals(later.signals() + signals);
    open = !later.endsWithSt();
    recorder.dialledOn(digits());
    if (call.isSteered() && call.incoming() != null) {
      call.control().orElseThrow().dialled();
    } else {
      call.callees().redial();
    }
  }

  /**
   * Takes signals that follow a number which was routed as it came (Q.767 D.2.1.2.2). Nobody waits
   * for more.
   */
  public void addLate(IsupMessage before, String signals) {
    Leg in = call.incoming();
    boolean onward = call.callees().current() == null || goesToTrunkGroup();
    if (in != null && onward && !call.isSteered() && routing.mayDialOn(in.name(), before)) {
      open = true;
      add(signals);
      close();
    }
  }

  /** Whether the digits go on to another exchange. */
  public boolean goesToTrunkGroup() {
    Leg out = call.callees().current();
    return !call.isSteered() && out != null && out.kind() == Leg.Kind.ISUP;
  }

  /** The far side has taken the number as it is. */
  void close() {
    open = false;
  }

  /** An exchange may ask or tell other things while it waits for digits. */
  void heard(IsupMessage backward) {
    if (backward.type() == MessageType.ACM || CallProgress.isAnswer(backward)) {
      close();
    }
  }

  boolean hasEnded() {
    return later.endsWithSt();
  }

  String digits() {
    return later.digits();
  }

  /** The IAM with these signals after its own, however the route has rewritten those. */
  IsupMessage extend(IsupMessage iam) {
    return iam.get(CALLED_NUMBER)
        .filter(called -> !later.signals().isEmpty())
        .map(
            called ->
                iam.with(CALLED_NUMBER, called.withSignals(called.digits() + later.signals())))
        .orElse(iam);
  }
}
