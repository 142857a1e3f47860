package org.isupgw.call.trace;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isupgw.isup.Cic;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.circuit.Relation;
import org.isupgw.isup.circuit.TrunkGroup;
import org.isupgw.media.MediaGateway;
import org.isupgw.sigtran.Msu;
import org.jspecify.annotations.Nullable;

/**
 * Finds the call of an ISUP message by its circuit. A circuit is a call's from its IAM until its
 * release or reset is acknowledged. Only the CIC, the type and a range are read.
 */
public final class IsupIndex {
  private static final int IAM = MessageType.IAM.code();
  private static final int SGM = MessageType.SGM.code();
  private static final int REL = MessageType.REL.code();
  private static final int RLC = MessageType.RLC.code();
  private static final int RSC = MessageType.RSC.code();
  private static final int UCIC = MessageType.UCIC.code();
  private static final int GRS = MessageType.GRS.code();
  private static final int GRA = MessageType.GRA.code();
  private static final int CGB = MessageType.CGB.code();
  private static final int CGBA = MessageType.CGBA.code();
  private static final int TYPE = 2;
  private static final int HARDWARE_FAILURE = 1;
  private static final int MAX_OFFERED = 4;

  private final Tracer tracer;

  /** The calls whose IAM has passed. */
  private final Map<Circuit, Use> uses = new HashMap<>();

  /** The calls whose IAM is yet to leave; the circuit's last RLC may leave before it. */
  private final Map<Circuit, Use> seizures = new HashMap<>();

  /** An IAM that is no call yet, and what has followed it. */
  private final Map<Circuit, Offer> offers = new HashMap<>();

  /** Done with once the message in hand is, so that its notices can still name the call. */
  private final List<Use> closing = new ArrayList<>();

  private @Nullable Msu inHand;

  private record Circuit(Relation relation, int cic) {}

  private record Passed(long nanos, boolean sent, Msu msu) {}

  /** An IAM that is no call yet. The loop for its continuity check is made before the call is. */
  private final class Offer {
    final List<Passed> messages = new ArrayList<>(2);
    final List<Entry> media = new ArrayList<>();
    @Nullable Trace trace;

    Offer(Passed iam) {
      messages.add(iam);
    }

    void take(Entry entry) {
      if (trace != null) {
        tracer.add(trace, entry);
      } else if (media.size() < MAX_OFFERED) {
        media.add(entry);
      }
    }

    void giveTo(Use use) {
      trace = use.trace;
      messages.forEach(passed -> add(use, passed));
      media.forEach(this::take);
      media.clear();
    }
  }

  /** One call's use of one circuit. */
  private static final class Use {
    final Circuit circuit;
    final Trace trace;
    final TrunkGroup group;
    boolean left;
    boolean rlcExpected;
    boolean rlcOwed;

    Use(Circuit circuit, Trace trace, TrunkGroup group) {
      this.circuit = circuit;
      this.trace = trace;
      this.group = group;
    }

    boolean isCurrent() {
      return !left && trace.subject != null;
    }
  }

  IsupIndex(Tracer tracer) {
    this.tracer = tracer;
  }

  /** Traces a message from an exchange, and hands it to its relation. */
  public void receive(Relation relation, Msu msu) {
    inHand = msu;
    try {
      pass(relation, new Passed(tracer.nanos(), false, msu));
      relation.receive(msu.data());
    } finally {
      inHand = null;
      closing.forEach(use -> uses.remove(use.circuit, use));
      closing.clear();
      if (typeOf(msu) == IAM) {
        settleOffer(circuit(relation, msu));
      } else if (typeOf(msu) == UCIC) {
        uses.computeIfPresent(circuit(relation, msu), (same, use) -> use.isCurrent() ? use : null);
      }
    }
  }

  /** Traces a message to an exchange. */
  public void sending(Relation relation, Msu msu) {
    pass(relation, new Passed(tracer.nanos(), true, msu));
  }

  /** The id of the call that is on a circuit, or is being released from it. */
  public Optional<String> callOn(Relation relation, Cic cic) {
    return Optional.ofNullable(useOf(new Circuit(relation, cic.value()))).map(use -> use.trace.id);
  }

  /** Drops what still waits for a message of a relation that is gone. */
  public void forget(Relation relation) {
    uses.keySet().removeIf(circuit -> circuit.relation().equals(relation));
  }

  /** The media gateway as a continuity check of a circuit is to use it, for a call or for none. */
  public MediaGateway checking(TrunkGroup group, Cic cic, String name, MediaGateway gateway) {
    Offer offer = offers.get(circuit(group, cic));
    if (offer != null && inHand != null && typeOf(inHand) == IAM) {
      return new TracedMedia(tracer, "", offer::take, name, gateway);
    }
    Use use = useOf(circuit(group, cic));
    return use != null && use.isCurrent() ? use.trace.through(name, gateway) : gateway;
  }

  void arrived(Trace trace, TrunkGroup group, Cic cic) {
    Use use = new Use(circuit(group, cic), trace, group);
    uses.put(use.circuit, use);
    seizures.remove(use.circuit);
    Offer offer = offers.remove(use.circuit);
    if (offer != null) {
      offer.giveTo(use);
    }
  }

  void seized(Trace trace, TrunkGroup group, Cic cic) {
    Use use = new Use(circuit(group, cic), trace, group);
    seizures.put(use.circuit, use);
    trace.unlinks.add(() -> seizures.remove(use.circuit, use));
  }

  void left(Trace trace, TrunkGroup group, Cic cic) {
    Circuit circuit = circuit(group, cic);
    for (Use use : new Use[] {uses.get(circuit), seizures.get(circuit)}) {
      if (use != null && use.trace == trace) {
        use.left = true;
      }
    }
  }

  /** Drops the IAMs that began no call. True if some are too young for that. */
  boolean forgetOffers(long before) {
    offers.values().removeIf(offer -> offer.messages.get(0).nanos() - before <= 0);
    return !offers.isEmpty();
  }

  int size() {
    return uses.size() + seizures.size() + offers.size();
  }

  private void pass(Relation relation, Passed passed) {
    Msu msu = passed.msu();
    int type = typeOf(msu);
    if (type < 0) {
      return;
    }
    Circuit circuit = circuit(relation, msu);
    if (type == GRS || type == GRA || type == CGB || type == CGBA) {
      passToGroup(circuit, type == CGB || type == CGBA, passed);
    } else if (type == IAM && !passed.sent()) {
      offers.put(circuit, new Offer(passed));
    } else {
      if (type == IAM) {
        offers.remove(circuit);
        uses.compute(circuit, (same, former) -> seizures.remove(circuit));
      }
      passToCircuit(circuit, type, passed);
    }
  }

  private void passToCircuit(Circuit circuit, int type, Passed passed) {
    Use use = useOf(circuit);
    Offer offer = offers.get(circuit);
    boolean answersIam = inHand != null && typeOf(inHand) == IAM;
    if (offer != null && (use == null || answersIam || (type == SGM && !passed.sent()))) {
      if (offer.messages.size() < MAX_OFFERED) {
        offer.messages.add(passed);
      }
    } else if (use != null) {
      add(use, passed);
    }
  }

  /** The range and status parameter is the only variable one, and starts with the range. */
  private void passToGroup(Circuit first, boolean hasStatus, Passed passed) {
    byte[] octets = passed.msu().data();
    int pointer = TYPE + (hasStatus ? 2 : 1);
    int range = pointer + octet(octets, pointer) + 1;
    for (int i = 0; i <= octet(octets, range) && first.cic() + i <= Cic.MAX; i++) {
      Use use = useOf(new Circuit(first.relation(), first.cic() + i));
      if (use != null && (!hasStatus || (octet(octets, range + 1 + i / 8) >> (i % 8) & 1) == 1)) {
        add(use, passed);
      }
    }
  }

  /**
   * An IAM that met a call and began none is part of that call's story, as in a dual seizure. So is
   * one that ended the call by making us reset the circuit.
   */
  private void settleOffer(Circuit circuit) {
    Offer offer = offers.get(circuit);
    if (offer == null) {
      return;
    }
    Use use = useOf(circuit);
    boolean reset = typeOf(offer.messages.get(offer.messages.size() - 1).msu()) == RSC;
    if (use != null && (use.isCurrent() || reset)) {
      offers.remove(circuit);
      offer.giveTo(use);
    } else {
      tracer.sweepSoon();
    }
  }

  private @Nullable Use useOf(Circuit circuit) {
    Use use = uses.get(circuit);
    if (use != null) {
      return use;
    }
    Use seizure = seizures.get(circuit);
    return seizure != null && seizure.isCurrent() ? seizure : null;
  }

  private void add(Use use, Passed passed) {
    TrunkGroup group = use.group;
    tracer.add(
        use.trace,
        new Entry.Isup(
            passed.nanos(), passed.sent(), group.name(), group.profile().dialect(), passed.msu()));
    if (frees(use, passed)) {
      if (inHand == null) {
        uses.remove(use.circuit, use);
      } else {
        closing.add(use);
      }
    }
  }

  /** When releases cross, the circuit is free only after both RLCs (Q.764 2.3.1 e). */
  private static boolean frees(Use use, Passed passed) {
    int type = typeOf(passed.msu());
    boolean sent = passed.sent();
    if (type == REL || type == RSC) {
      use.rlcExpected = sent || (use.rlcExpected && type == REL);
      use.rlcOwed |= !sent;
      return false;
    }
    if (type == RLC) {
      boolean awaited = sent ? use.rlcOwed : use.rlcExpected;
      use.rlcOwed &= !sent;
      use.rlcExpected &= sent;
      return awaited && !use.rlcOwed && !use.rlcExpected;
    }
    boolean hardware = (octet(passed.msu().data(), TYPE + 1) & 3) == HARDWARE_FAILURE;
    // An acknowledgement that nobody asked for leaves a call standing.
    return (sent || !use.isCurrent()) && (type == GRA || (type == CGBA && hardware));
  }

  private static int typeOf(Msu msu) {
    return msu.data().length > TYPE ? octet(msu.data(), TYPE) : -1;
  }

  private static int octet(byte[] octets, int index) {
    return index < octets.length ? octets[index] & 0xFF : 0;
  }

  private static Circuit circuit(TrunkGroup group, Cic cic) {
    return new Circuit(group.relation(), cic.value());
  }

  private static Circuit circuit(Relation relation, Msu msu) {
    return new Circuit(relation, (octet(msu.data(), 0) | octet(msu.data(), 1) << 8) & Cic.MAX);
  }
}
