package org.isupgw.isup.circuit;

import static org.isupgw.isup.MessageType.REL;

import java.util.function.Consumer;
import org.isupgw.isup.Cic;
import org.isupgw.isup.IsupMessage;
import org.jspecify.annotations.Nullable;

/** One call on one circuit. Once it has ended, by either side, its methods do nothing. */
public final class IsupCall {
  private final Circuit circuit;
  final boolean incoming;

  /** Null until an incoming call is taken, and again once the user is done with the call. */
  private @Nullable CallUser user;

  private boolean releasedByUser;

  /** Whether an IAM of the far exchange was disregarded in favour of this call. */
  boolean wonDualSeizure;

  IsupCall(Circuit circuit, boolean incoming) {
    this.circuit = circuit;
    this.incoming = incoming;
  }

  public Cic cic() {
    return circuit.cic;
  }

  public TrunkGroup trunkGroup() {
    return circuit.group;
  }

  /**
   * Sends a message of the call. ACM, CPG, CON and ANM are changed into one another as the order
   * demands. What has no place in the state of the call is counted and not sent.
   *
   * @throws IllegalArgumentException if the message cannot be encoded; the call is then as it was
   */
  public void send(IsupMessage message) {
    if (message.type() == REL) {
      release(message);
    } else if (isCurrent()) {
      circuit.relation().handle(() -> CallSetup.send(circuit, message));
    }
  }

  /** Ends the call. A REL without a usable cause goes out with cause 31. */
  public void release(IsupMessage rel) {
    if (rel.type() != REL) {
      throw new IllegalArgumentException("a call is released with REL, not " + rel.type());
    }
    releasedByUser = true;
    user = null;
    if (isCurrent()) {
      circuit.relation().handle(() -> CallRelease.byUser(circuit, rel));
    }
  }

  void attach(CallUser taker) {
    user = releasedByUser ? null : taker;
  }

  /** Tells the user something when its turn comes, unless the user has released by then. */
  void tell(Consumer<CallUser> news) {
    circuit
        .relation()
        .later(
            () -> {
              if (user != null) {
                news.accept(user);
              }
            });
  }

  boolean isPreemptable() {
    return user != null && user.isPreemptable();
  }

  boolean isKeptDespite(Release timeout) {
    return user != null && user.keepsCircuit(timeout);
  }

  private boolean isCurrent() {
    return equals(circuit.call());
  }

  @Override
  public String toString() {
    return circuit.group.name() + " " + circuit;
  }
}
