package org.isupgw.console.monitor;

import java.util.List;
import org.isupgw.console.monitor.Status.AddressView;
import org.isupgw.console.monitor.Status.PeerView;
import org.isupgw.sip.trunk.Health;
import org.isupgw.sip.trunk.PeerAddress;
import org.isupgw.sip.trunk.SipPeer;
import org.jspecify.annotations.Nullable;

/** Says how a SIP peer stands, in the words of the API. */
final class PeerViews {
  static final String UP = "up";
  static final String SUSPECT = "suspect";
  static final String HELD = "held";
  static final String DOWN = "down";

  private PeerViews() {}

  static PeerView of(SipPeer peer, int calls, @Nullable String description) {
    List<AddressView> addresses = peer.targets().addresses().stream().map(PeerViews::of).toList();
    String state = state(peer, addresses.stream().map(AddressView::state).toList());
    return new PeerView(
        peer.name(),
        peer.config().link().address().isPresent() ? peer.hostPort() : null,
        peer.config().profile().spelling(),
        state,
        !state.equals(DOWN) && !state.equals("unresolved"),
        calls,
        description,
        addresses);
  }

  private static AddressView of(PeerAddress address) {
    String name = address.toString();
    if (address.health().isDown() || address.health() == Health.SUSPECT) {
      return new AddressView(name, address.health().isDown() ? DOWN : SUSPECT, address.why());
    }
    return address
        .hold()
        .map(hold -> "it answered 503, and gets no calls for " + hold.asked().toSeconds() + " s")
        .map(why -> new AddressView(name, HELD, why))
        .orElseGet(() -> new AddressView(name, UP, null));
  }

  /** That of its best address. */
  private static String state(SipPeer peer, List<String> addresses) {
    if (peer.config().link().nextHop().isEmpty()) {
      return "incoming-only";
    } else if (addresses.isEmpty()) {
      return "unresolved";
    } else if (addresses.contains(UP)) {
      return peer.config().link().probe().isPresent() ? UP : "unprobed";
    }
    return addresses.contains(HELD) ? HELD : addresses.contains(SUSPECT) ? SUSPECT : DOWN;
  }
}
