package org.isupgw.ssp.net;

import static org.isupgw.call.isup.Points.pointCode;
import static org.isupgw.call.isup.Points.spc;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.isupgw.config.InConfig;
import org.isupgw.inap.sccp.Frame;
import org.isupgw.inap.sccp.Peer;
import org.isupgw.inap.sccp.Sccp;
import org.isupgw.inap.tcap.Dialogue;
import org.isupgw.inap.tcap.Tcap;
import org.isupgw.isup.Octets;
import org.isupgw.runtime.Environment;
import org.isupgw.sigtran.Msu;
import org.isupgw.sigtran.MtpUser;
import org.isupgw.sigtran.SignallingPoint;
import org.isupgw.sigtran.Spc;
import org.isupgw.sigtran.Unavailability;

/** Our SCCP and TCAP in one network, and the SCP that each of its dialogues is with. */
final class Subsystem implements MtpUser {
  final SignallingPoint own;
  final Tcap tcap;
  final LateAborts aborts;
  private final Map<Dialogue, ControlPoint> dialogues = new HashMap<>();

  Subsystem(
      SignallingPoint own,
      InConfig in,
      Environment environment,
      Predicate<Msu> mtp,
      BiConsumer<Subsystem, Dialogue> offered) {
    this.own = own;
    tcap =
        new Tcap(
            local(own, in),
            environment.scheduler(),
            environment.random(),
            frame -> mtp.test(msu(frame)),
            Tcap.MOST_DIALOGUES,
            dialogue -> offered.accept(this, dialogue));
    tcap.onEnd(dialogues::remove);
    aborts = new LateAborts(tcap.sccp(), environment.scheduler());
  }

  /** Takes our address for new dialogues. */
  void configure(InConfig in) {
    tcap.sccp().setLocal(local(own, in));
  }

  /** Keeps the status of these SCPs, and of no other. */
  void watch(Collection<ControlPoint> scps, Predicate<Spc> reachable) {
    List<Peer> peers = scps.stream().map(ControlPoint::peer).toList();
    tcap.sccp().watchOnly(peers, far -> reachable.test(spc(far)));
  }

  void enter(Dialogue dialogue, ControlPoint scp) {
    if (tcap.has(dialogue)) {
      dialogues.put(dialogue, scp);
    }
  }

  boolean has(Dialogue dialogue) {
    return dialogues.containsKey(dialogue);
  }

  /** The SCP of each open dialogue. */
  Stream<ControlPoint> partners() {
    return dialogues.values().stream();
  }

  /** An SCP may have answered by way of another node. */
  int dialoguesBy(Spc far) {
    return (int)
        dialogues.keySet().stream().filter(it -> spc(it.peer().pointCode()).equals(far)).count();
  }

  void addCounts(Map<String, Long> sums) {
    for (Tcap.Count count : Tcap.Count.values()) {
      sums.merge("tcap." + count.name().toLowerCase(Locale.ROOT), tcap.count(count), Long::sum);
    }
    sums.merge("sccp.malformed", tcap.sccp().malformed(), Long::sum);
    sums.merge("sccp.undeliverable", tcap.sccp().undeliverable(), Long::sum);
  }

  Msu msu(Frame frame) {
    byte[] data = frame.data().toByteArray();
    return new Msu(
        spc(frame.opc()), spc(frame.dpc()), Scps.SCCP, own.networkIndicator(), frame.sls(), data);
  }

  @Override
  public void transfer(Msu msu) {
    Octets data = Octets.copyOf(msu.data());
    tcap.sccp().receive(new Frame(pointCode(msu.opc()), pointCode(msu.dpc()), msu.sls(), data));
  }

  @Override
  public void resume(Spc destination) {
    tcap.sccp().resume(pointCode(destination));
  }

  @Override
  public void pause(Spc destination) {
    tcap.sccp().pause(pointCode(destination));
  }

  @Override
  public void congested(Spc destination) {
    tcap.sccp().congested(pointCode(destination));
  }

  @Override
  public void userPartUnavailable(Spc destination, int serviceIndicator, Unavailability cause) {
    if (serves(serviceIndicator)) {
      tcap.sccp().unavailable(pointCode(destination));
    }
  }

  @Override
  public boolean serves(int serviceIndicator) {
    return serviceIndicator == Scps.SCCP;
  }

  private static Sccp.Local local(SignallingPoint own, InConfig in) {
    return new Sccp.Local(
        pointCode(own.pointCode()),
        in.ssn(),
        in.globalTitle().map(ControlPoint::title).orElse(null));
  }
}
