package org.isupgw.lab.exchange;

import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Cic;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Parameters;
import org.isupgw.lab.Inbox;
import org.isupgw.lab.UnmetExpectation;

/**
 * One call of a {@link TestExchange}, in either direction. It gets the messages of its circuit from
 * the IAM until RLC passes either way, and expects them in the order they arrive.
 */
public final class ExchangeCall {
  private static final Set<MessageType> SET_UP =
      Set.of(MessageType.ACM, MessageType.CON, MessageType.ANM);

  final boolean outgoing;

  private final TestExchange exchange;
  private final Cic cic;
  private final IsupMessage iam;
  private final Inbox<IsupMessage> inbox = new Inbox<>();
  private volatile boolean answered;

  ExchangeCall(TestExchange exchange, Cic cic, IsupMessage iam, boolean outgoing) {
    this.outgoing = outgoing;
    this.exchange = exchange;
    this.cic = cic;
    this.iam = iam;
  }

  public Cic cic() {
    return cic;
  }

  public IsupMessage iam() {
    return iam;
  }

  public ExchangeCall sends(IsupMessage message) {
    exchange.send(cic, message);
    return this;
  }

  public IsupMessage expects(MessageType type) {
    String expectation = "the exchange expected " + type + " on CIC " + cic;
    IsupMessage message = inbox.take(expectation, Inbox.PATIENCE);
    if (message.type() != type) {
      throw new UnmetExpectation(expectation + ", but got " + message);
    }
    return message;
  }

  /** Whatever comes next, if anything does in time. */
  public Optional<IsupMessage> next(Duration wait) {
    return inbox.poll(wait);
  }

  /** Sends REL and expects RLC. */
  public void releases(CauseValue cause) {
    sends(Messages.rel(cause)).expects(MessageType.RLC);
  }

  /** Expects REL with this cause and answers RLC. */
  public IsupMessage expectsRelease(CauseValue cause) {
    IsupMessage rel = expects(MessageType.REL);
    sends(Messages.rlc());
    if (rel.get(Parameters.CAUSE).filter(actual -> actual.value().equals(cause)).isEmpty()) {
      throw new UnmetExpectation("the exchange expected cause " + cause + ", but got " + rel);
    }
    return rel;
  }

  /** As an exchange does with them once the call is answered (Q.764 2.9.5.1). */
  public ExchangeCall discardsAcmAndAnswer() {
    answered = true;
    return this;
  }

  void receive(IsupMessage message) {
    if (!answered || !SET_UP.contains(message.type())) {
      inbox.add(message);
    }
  }
}
