package org.isupgw.sigtran;

import static org.isupgw.sigtran.M3uaTag.DIAGNOSTIC_INFORMATION;
import static org.isupgw.sigtran.M3uaTag.ERROR_CODE;
import static org.isupgw.sigtran.M3uaTag.NETWORK_APPEARANCE;
import static org.isupgw.sigtran.M3uaTag.ROUTING_CONTEXT;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import org.isupgw.sigtran.LinkStatus.Counter;

/** How the peer of one M3UA association is addressed, and how its messages are refused. */
final class M3uaPeer {
  /** RFC 4666 3.8.1 asks for this much of an offending message. */
  private static final int DIAGNOSTIC_OCTETS = 40;

  private final Wire wire;
  private OptionalLong routingContext;

  M3uaPeer(Wire wire) {
    this.wire = wire;
    routingContext = wire.settings().routingContext();
  }

  OptionalLong routingContext() {
    return routingContext;
  }

  /** With none configured, the routing context is the one that the peer activates. */
  void adoptRoutingContext(M3uaMessage aspActive) {
    if (wire.settings().routingContext().isEmpty()) {
      routingContext = aspActive.word(ROUTING_CONTEXT);
    }
  }

  /** The start of a DATA or SSNM message. */
  M3uaMessage addressed(M3uaType type) {
    return M3uaMessage.of(type)
        .with(NETWORK_APPEARANCE, wire.settings().networkAppearance())
        .with(ROUTING_CONTEXT, routingContext);
  }

  void send(M3uaMessage message) {
    wire.send(0, message.encode());
  }

  /** Whether the message is for our routing context and network. If not, it is refused. */
  boolean admits(M3uaMessage message) {
    LinkSettings settings = wire.settings();
    return admits(
            message, ROUTING_CONTEXT, settings.routingContext(), M3uaError.INVALID_ROUTING_CONTEXT)
        && admits(
            message,
            NETWORK_APPEARANCE,
            settings.networkAppearance(),
            M3uaError.INVALID_NETWORK_APPEARANCE);
  }

  private boolean admits(M3uaMessage message, M3uaTag tag, OptionalLong ours, M3uaError error) {
    List<Long> theirs = message.words(tag);
    if (ours.isEmpty() || theirs.isEmpty() || theirs.contains(ours.getAsLong())) {
      return true;
    }
    wire.fault(
        Counter.DROPPED,
        message.type()
            + ": "
            + error.text()
            + " "
            + theirs.get(0)
            + "; ours is "
            + ours.getAsLong());
    send(error(error).with(tag, message.value(tag)));
    return false;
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
