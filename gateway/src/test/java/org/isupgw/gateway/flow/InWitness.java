package org.isupgw.gateway.flow;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.isupgw.inap.ber.BerException;
import org.isupgw.inap.ops.ActivateServiceFiltering;
import org.isupgw.inap.ops.CallGap;
import org.isupgw.inap.ops.EventReportBCSM;
import org.isupgw.inap.ops.InapCodec;
import org.isupgw.inap.ops.InapError;
import org.isupgw.inap.ops.InitialDP;
import org.isupgw.inap.ops.Operation;
import org.isupgw.inap.sccp.Management;
import org.isupgw.inap.sccp.SccpException;
import org.isupgw.inap.sccp.Unitdata;
import org.isupgw.inap.tcap.Component;
import org.isupgw.inap.tcap.TcapMessage;
import org.isupgw.isup.Cic;
import org.isupgw.isup.Octets;
import org.isupgw.sigtran.Msu;

/** Watches INAP at the gateway's own port. */
final class InWitness {
  /** Gaps and filters of up to so many seconds are left to end by themselves. */
  static final int SHORT_CONTROL = 20;

  /** The InitialDPs that the gateway has sent, by service key. */
  final Map<Integer, Integer> asked = new TreeMap<>();

  final PrepaidWitness prepaid;

  private final Weather weather;
  private final Map<String, Cic> uncheckedCallers = new LinkedHashMap<>();
  private final Set<Operation> removals = new LinkedHashSet<>();

  InWitness(Weather weather) {
    this.weather = weather;
    prepaid = new PrepaidWitness(weather);
  }

  /** An IAM that announces a COT has reached the gateway. No other call has its calling number. */
  void checkBegun(Cic cic, String calling) {
    uncheckedCallers.put(calling, cic);
  }

  void checkPassed(Cic cic) {
    uncheckedCallers.values().removeIf(cic::equals);
  }

  void sent(Msu msu) {
    try {
      for (Component component : tcap(msu).map(TcapMessage::components).orElse(List.of())) {
        if (component instanceof Component.Invoke invoke) {
          sent(InapCodec.read(invoke.opcode(), invoke.argument()));
        } else if (component instanceof Component.ReturnError error) {
          InapError which = InapCodec.readError(error.errorCode(), error.parameter()).orElseThrow();
          weather.count("INAP sent " + which);
        } else if (component instanceof Component.ReturnResult result) {
          weather.count(result.result() == null ? "INAP sent a result" : "INAP sent digits");
        } else {
          Check.INAP.that(component instanceof Component.Reject, "", "it sent " + component);
          weather.count("INAP sent a reject");
        }
      }
    } catch (SccpException | BerException e) {
      throw new Fault(Check.INAP, "", "what it sent cannot be read: " + e.getMessage());
    }
  }

  /** Reads the message as it has arrived, since garbling can make a gap into another. */
  void delivered(Msu msu) {
    try {
      tcap(msu).ifPresent(it -> it.components().forEach(each -> delivered(it.dtid(), each)));
    } catch (SccpException | BerException e) {
      weather.count("SCCP unreadable");
    }
  }

  /** The message has had an octet changed, or is about to. */
  void garbled(Msu msu) {
    try {
      tcap(msu).map(TcapMessage::dtid).ifPresent(prepaid::garbled);
    } catch (SccpException | BerException e) {
      weather.count("SCCP unreadable");
    }
  }

  /** What removes each long gap or filter that has reached the gateway since the last time. */
  List<Operation> removals() {
    List<Operation> due = new ArrayList<>(removals);
    removals.clear();
    return due;
  }

  private void sent(Operation operation) {
    weather.count("INAP sent " + operation.name());
    if (operation instanceof EventReportBCSM report) {
      int point = report.point().originating().number();
      weather.count("DP " + point + (report.request() ? " interrupted" : " notified"));
    } else if (operation instanceof InitialDP dp) {
      asked.merge(dp.serviceKey(), 1, Integer::sum);
      String calling = dp.callingNumber() == null ? "" : dp.callingNumber().digits();
      if (uncheckedCallers.containsKey(calling)) {
        throw new Fault(Check.INAP, uncheckedCallers.get(calling), "InitialDP before a good COT");
      }
      if (calling.startsWith(RandomExchange.CHECKED_CALLER)) {
        weather.count("InitialDP after COT");
      }
    }
  }

  private void delivered(Octets dialogue, Component component) {
    try {
      if (component instanceof Component.Invoke invoke) {
        Operation operation = InapCodec.read(invoke.opcode(), invoke.argument());
        noteControl(operation);
        prepaid.delivered(dialogue, operation);
      }
    } catch (BerException e) {
      weather.count("INAP unreadable");
    }
  }

  private void noteControl(Operation operation) {
    if (operation instanceof CallGap gap && isLong(gap.durationSeconds())) {
      removals.add(CallGap.of(gap.criteria(), 0, 0).withControlType(gap.controlType()));
    } else if (operation instanceof ActivateServiceFiltering filter
        && !(filter.timeOut() instanceof ActivateServiceFiltering.After after
            && !isLong(after.seconds()))) {
      removals.add(
          new ActivateServiceFiltering(
              filter.treatment(),
              filter.characteristics(),
              new ActivateServiceFiltering.After(0),
              filter.criteria(),
              null));
    }
  }

  private static boolean isLong(int seconds) {
    return seconds < 0 || seconds > SHORT_CONTROL;
  }

  private static Optional<TcapMessage> tcap(Msu msu) throws SccpException, BerException {
    Unitdata message = Unitdata.decode(Octets.copyOf(msu.data()));
    boolean isTcap =
        !message.type().isReturned()
            && message.segment() == null
            && message.called().ssn() != Management.SSN;
    return isTcap ? Optional.of(TcapMessage.decode(message.data())) : Optional.empty();
  }
}
