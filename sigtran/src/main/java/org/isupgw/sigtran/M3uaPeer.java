package org.isupgw.sigtran;

import static org.isupgw.sigtran.M3uaTag.DIAGNOSTIC_INFORMATION;
import static org.isupgw.sigtran.M3uaTag.ERROR_CODE;
import static org.isupgw.sigtran.M3uaTag.NETWORK_APPEARANCE;
import static org.isupgw.sigtran.M3uaTag.ROUTING_CONTEXT;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isupgw.sigtran.LinkStatus.Counter;

/** Which messages of the peer of one M3UA association are taken, and how the rest is refused. */
final class M3uaPeer {
  /** RFC 4666 3.8.1 asks for this much of an offending message. */
  private static final int DIAGNOSTIC_OCTETS = 40;

  private final Wire wire;

  /** The link's routing contexts in both directions; empty if it takes any. */
  private List<Long> contexts = List.of();

  /** The latest that reloads have removed. Messages that name them may still be on their way. */
  private final List<Long> formerContexts = new ArrayList<>();

  private List<Long> appearances = List.of();

  M3uaPeer(Wire wire) {
    this.wire = wire;
    reconfigure();
  }

  void reconfigure() {
    List<Long> next =
        wire.plan().contexts().stream()
            .flatMap(context -> Stream.of(context.own(), context.outgoing()))
            .distinct()
            .toList();
    formerContexts.addAll(contexts);
    formerContexts.removeAll(next);
    formerContexts.subList(0, Math.max(0, formerContexts.size() - RoutingContext.MAX)).clear();
    contexts = next.contains(RoutingContext.NONE) ? List.of() : next;
    appearances = wire.plan().appearances();
  }

  boolean namesFormerContext(M3uaMessage message) {
    return message.words(ROUTING_CONTEXT).stream().anyMatch(formerContexts::contains);
  }

  void send(M3uaMessage message) {
    wire.send(0, message.encode());
  }

  /**
   * Whether the message is for one of our routing contexts and networks. If not, it is refused.
   *
   * @param remote has the contexts that the peer has named as its own
   */
  boolean admits(M3uaMessage message, RemoteAsp remote) {
    List<Long> named = message.words(ROUTING_CONTEXT);
    if (!shareOne(contexts, named)
        && !namesFormerContext(message)
        && named.stream().noneMatch(remote::hasNamed)) {
      refuseValues(message, ROUTING_CONTEXT, named, contexts);
      return false;
    }
    List<Long> appearance = message.words(NETWORK_APPEARANCE);
    if (!shareOne(appearances, appearance)) {
      refuseValues(message, NETWORK_APPEARANCE, appearance, appearances);
      return false;
    }
    return true;
  }

  private static boolean shareOne(List<Long> ours, List<Long> theirs) {
    return ours.isEmpty() || theirs.isEmpty() || !Collections.disjoint(ours, theirs);
  }

  /** Refuses routing contexts, or a network appearance. */
  void refuseValues(M3uaMessage message, M3uaTag tag, List<Long> theirs, List<Long> ours) {
    M3uaError error =
        tag == ROUTING_CONTEXT
            ? M3uaError.INVALID_ROUTING_CONTEXT
            : M3uaError.INVALID_NETWORK_APPEARANCE;
    wire.fault(
        Counter.DROPPED,
        "%s: %s %d; ours is %s"
            .formatted(
                message.type(),
                error.text(),
                theirs.get(0),
                ours.stream().map(String::valueOf).collect(Collectors.joining(" or "))));
    send(error(error).with(tag, theirs.subList(0, Math.min(theirs.size(), RoutingContext.MAX))));
  }

  /** Refuses a well-formed message. */
  void refuse(M3uaMessage message, M3uaError error) {
    wire.fault(Counter.DROPPED, message.type() + ": " + error.text());
    send(error(error).with(ROUTING_CONTEXT, message.value(ROUTING_CONTEXT)));
  }

  void refuseMalformed(byte[] octets, M3uaError error) {
    wire.fault(Counter.MALFORMED, error.text());
    if (!M3uaDecoder.isError(octets)) {
      send(
          error(error)
              .with(
                  DIAGNOSTIC_INFORMATION,
                  Arrays.copyOf(octets, Math.min(octets.length, DIAGNOSTIC_OCTETS))));
    }
  }

  private static M3uaMessage error(M3uaError error) {
    return M3uaMessage.of(M3uaType.ERR).with(ERROR_CODE, error.code);
  }
}
