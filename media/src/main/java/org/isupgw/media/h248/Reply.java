package org.isupgw.media.h248;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.isupgw.media.Statistics;

/** The reply to a request of one action. Its commands are answered in their order (RFC 3525 8). */
record Reply(int version, Item tree) {
  private static final List<Token> COMMANDS =
      List.of(Token.ADD, Token.MODIFY, Token.SUBTRACT, Token.AUDIT_VALUE);

  /** The context that it names, unless that is null, CHOOSE or ALL. */
  OptionalLong context() {
    return tree.all(Token.CONTEXT).stream()
        .mapToLong(Item::number)
        .filter(id -> id > 0 && id < 0xFFFF_FFFEL)
        .findFirst();
  }

  List<Item> commands() {
    return tree.all(Token.CONTEXT).stream()
        .flatMap(action -> action.items().stream())
        .filter(item -> COMMANDS.stream().anyMatch(item::is))
        .toList();
  }

  /** The first error, wherever it stands. */
  Optional<Refusal> refusal() {
    return tree.find(Token.ERROR).map(Refusal::of);
  }

  /** Why the command at that place in the request was not carried out. */
  Optional<Refusal> refusal(int index) {
    List<Item> commands = commands();
    return index < commands.size()
        ? commands.get(index).find(Token.ERROR).map(Refusal::of)
        : Optional.of(refusal().orElse(Refusal.LEFT_OUT));
  }

  /** Whether an error of an earlier command ended the transaction, though that was optional. */
  boolean stoppedBefore(int index) {
    int answered = commands().size();
    if (index < answered || refusal().isEmpty()) {
      return false;
    }
    return index > answered || (answered > 0 && refusal(answered - 1).isPresent());
  }

  /** The figures of the RTP package (E.12.4). */
  Statistics statistics() {
    for (Item command : commands()) {
      Statistics found = command.find(Token.STATISTICS).map(Reply::figures).orElse(Statistics.NONE);
      if (!found.equals(Statistics.NONE)) {
        return found;
      }
    }
    return Statistics.NONE;
  }

  private static Statistics figures(Item given) {
    double received = figure(given, "rtp/pr");
    // The loss is a percentage of the packets expected; the jitter is in units of the 8 kHz clock.
    double percent = figure(given, "rtp/pl");
    return new Statistics(
        whole(figure(given, "rtp/ps")),
        whole(received),
        whole(received * percent / (100 - percent)),
        whole(figure(given, "rtp/jit") / 8));
  }

  private static double figure(Item given, String name) {
    String value = given.parameter(name);
    return value.matches("[0-9]{1,18}(\\.[0-9]+)?") ? Double.parseDouble(value) : Double.NaN;
  }

  private static OptionalLong whole(double figure) {
    return Double.isFinite(figure) && figure >= 0
        ? OptionalLong.of(Math.round(figure))
        : OptionalLong.empty();
  }
}
