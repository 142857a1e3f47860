package org.isupgw.call.core;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.isupgw.isup.circuit.CircuitState;
import org.isupgw.sip.transaction.SavedFarewell;
import org.isupgw.sip.transaction.Transactions;
import org.isupgw.sip.trunk.SipPeer;
import org.isupgw.sip.wire.Flow;

/** What the neighbours have yet to confirm of the release at a stop. */
final class Remains {
  private final Core core;
  private final Transactions transactions;

  /** The dialogs of each peer whose farewell has failed or timed out since the release began. */
  private final Map<String, Integer> givenUp = new TreeMap<>();

  Remains(Core core) {
    this.core = core;
    transactions = core.sip().sessions().transactions();
    transactions.onUnconfirmed(flow -> givenUp.merge(peerAt(flow), 1, Integer::sum));
  }

  /** Falls with every confirmation, and is 0 when none is awaited. A call counts several times. */
  int count() {
    return core.sip().sessions().size()
        + transactions.unfinishedCount()
        + sum(circuits())
        + sum(connections())
        + core.calls().unrecorded();
  }

  boolean includeFarewells() {
    return transactions.unfinishedCount() > 0;
  }

  /** A line for each neighbour that has not confirmed everything. */
  List<String> describe() {
    List<String> lines = new ArrayList<>();
    describe(lines, "SIP peer %s has not confirmed the end of %d dialogs", dialogs());
    describe(lines, "trunk group %s has not confirmed the release of %d circuits", circuits());
    describe(
        lines, "media gateway %s has not confirmed the deletion of %d connections", connections());
    return lines;
  }

  private static void describe(List<String> lines, String format, Map<String, Integer> counts) {
    counts.forEach(
        (name, count) -> {
          if (count > 0) {
            lines.add(format.formatted(name, count));
          }
        });
  }

  /** A session lasts until its BYE or CANCEL is through, but ends with a failure response. */
  private Map<String, Integer> dialogs() {
    Map<String, Integer> dialogs = new TreeMap<>(givenUp);
    core.sip().sessions().sizeByPeer().forEach((peer, n) -> dialogs.merge(peer, n, Integer::sum));
    transactions.unfinished().stream()
        .filter(SavedFarewell::isResponse)
        .forEach(failure -> dialogs.merge(peerAt(failure.flow()), 1, Integer::sum));
    return dialogs;
  }

  private Map<String, Integer> circuits() {
    Map<String, Integer> busy = new TreeMap<>();
    for (var trunk : core.isup().trunks()) {
      int count = trunk.group().census().getOrDefault(CircuitState.BUSY, 0);
      busy.merge(trunk.group().name(), count, Integer::sum);
    }
    return busy;
  }

  private Map<String, Integer> connections() {
    Map<String, Integer> backlogs = new TreeMap<>();
    core.isup().mediaGateways().forEach((name, gateway) -> backlogs.put(name, gateway.backlog()));
    return backlogs;
  }

  /** A dialog may have left the peer's own address, and is then named by where it went. */
  private String peerAt(Flow flow) {
    return core.sip()
        .peers()
        .senderOf(flow, flow.reconnectPort())
        .map(SipPeer::name)
        .orElseGet(flow::toString);
  }

  private static int sum(Map<String, Integer> counts) {
    return counts.values().stream().mapToInt(Integer::intValue).sum();
  }
}
