package org.isupgw.lab.load;

import static org.isupgw.lab.load.IsupOctets.at;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** The circuits between one exchange and one gateway. */
final class Trunk {
  final Calls calls;

  private final Predicate<byte[]> wire;
  private final Map<Integer, Circuit> circuits = new HashMap<>();

  /** Free circuits, the longest idle first. Ours go first, so that dual seizure is rare. */
  private final Set<Circuit> ours = new LinkedHashSet<>();

  private final Set<Circuit> theirs = new LinkedHashSet<>();
  private boolean reachable;
  private int returns;

  /** The side with the higher point code controls the even circuits (Q.764 2.9.1.4). */
  Trunk(List<Integer> cics, boolean higherPointCode, Calls calls, Predicate<byte[]> wire) {
    this.calls = calls;
    this.wire = wire;
    for (int cic : cics) {
      Circuit circuit = new Circuit(this, cic, (cic % 2 == 0) == higherPointCode);
      circuits.put(cic, circuit);
      offer(circuit, true);
    }
  }

  void reachable(boolean now) {
    returns += now && !reachable ? 1 : 0;
    reachable = now;
  }

  /** How often the gateway has come within reach. */
  int returns() {
    return returns;
  }

  boolean reachable() {
    return reachable;
  }

  boolean takesCalls() {
    return reachable && !(ours.isEmpty() && theirs.isEmpty());
  }

  int busy() {
    return (int) circuits.values().stream().filter(circuit -> !circuit.idle()).count();
  }

  void dial(Call call) {
    Set<Circuit> free = ours.isEmpty() ? theirs : ours;
    if (!reachable) {
      call.callerEnded("not sent: no signalling route");
    } else if (free.isEmpty()) {
      call.callerEnded("not sent: no free circuit");
    } else if (!free.iterator().next().seize(call)) {
      call.callerEnded("not sent: the link is congested");
    }
  }

  void offer(Circuit circuit, boolean free) {
    Set<Circuit> pool = circuit.controlled ? ours : theirs;
    if (free) {
      pool.add(circuit);
    } else {
      pool.remove(circuit);
    }
  }

  boolean send(byte[] octets) {
    return wire.test(octets);
  }

  void receive(byte[] octets) {
    int cic = IsupOctets.cic(octets);
    int type = at(octets, 2);
    switch (type) {
      case IsupOctets.GRS -> resetGroup(cic, at(octets, 3 + at(octets, 3) + 1));
      case IsupOctets.CGB, IsupOctets.CGU -> blockGroup(cic, type == IsupOctets.CGB, octets);
      case IsupOctets.CQM -> answerQuery(cic, at(octets, 3 + at(octets, 3) + 1));
      case IsupOctets.UPT -> send(IsupOctets.message(cic, IsupOctets.UPA, 0));
      default -> {
        Circuit circuit = circuits.get(cic);
        if (circuit != null) {
          circuit.receive(type, octets);
        }
      }
    }
  }

  private void resetGroup(int first, int range) {
    send(IsupOctets.gra(first, range));
    for (int offset = 0; offset <= range; offset++) {
      Circuit circuit = circuits.get(first + offset);
      if (circuit != null) {
        circuit.reset();
      }
    }
  }

  private void answerQuery(int first, int range) {
    byte[] states = new byte[range + 1];
    for (int offset = 0; offset <= range; offset++) {
      Circuit circuit = circuits.get(first + offset);
      states[offset] = (byte) (circuit == null ? Circuit.UNEQUIPPED : circuit.indicator());
    }
    send(IsupOctets.cqr(first, states));
  }

  private void blockGroup(int first, boolean blocked, byte[] octets) {
    byte[] acknowledgement = octets.clone();
    acknowledgement[2] = (byte) (blocked ? IsupOctets.CGBA : IsupOctets.CGUA);
    send(acknowledgement);
    int range = 4 + at(octets, 4) + 1;
    for (int offset = 0; offset <= at(octets, range); offset++) {
      Circuit circuit = circuits.get(first + offset);
      if (circuit != null && ((at(octets, range + 1 + offset / 8) >> (offset % 8)) & 1) == 1) {
        circuit.block((at(octets, 3) & 3) == 1, blocked);
      }
    }
  }
}
