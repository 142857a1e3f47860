package org.isupgw.gateway.flow;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.isupgw.call.trace.Entry;
import org.isupgw.call.trace.Trace;
import org.isupgw.call.trace.Tracer;
import org.isupgw.console.trace.Ladder;
import org.isupgw.inap.dialogue.Transcript;
import org.isupgw.isup.IsupCodec;
import org.isupgw.isup.Octets;

/** Keeps every traced message of a run, to draw the ladder of the call that a fault is about. */
final class Ladders implements Tracer.Export {
  private record Traced(String call, Instant time, Entry entry) {}

  private final List<Traced> all = new ArrayList<>();

  @Override
  public void message(String callId, Instant time, Entry entry) {
    all.add(new Traced(callId, time, entry));
  }

  /** The call of the latest message, or "". */
  String latestCall() {
    return all.isEmpty() ? "" : all.get(all.size() - 1).call();
  }

  /** The ladder of the latest call that has to do with the subject of a {@link Fault}. */
  String draw(String subject) {
    for (int i = all.size() - 1; i >= 0; i--) {
      Traced traced = all.get(i);
      if (traced.call().equals(subject) || text(traced.entry()).contains(subject)) {
        return ladder(traced.call());
      }
    }
    return "No call has to do with it.\n";
  }

  private String ladder(String call) {
    List<Traced> its = all.stream().filter(traced -> traced.call().equals(call)).toList();
    List<Entry> entries = its.stream().map(Traced::entry).toList();
    Trace.Snapshot trace =
        new Trace.Snapshot(
            call, FlowTest.START, 0, null, null, null, false, entries, 0, 0, false, null);
    List<Ladder.Rung> rungs = Ladder.of(trace, true).messages();
    StringBuilder text = new StringBuilder("Call " + call + ", as the gateway saw it:\n");
    for (int i = 0; i < rungs.size(); i++) {
      Entry entry = entries.get(i);
      text.append(
          String.format(
              Locale.ROOT,
              "%9.3f  gateway %s %-8s %s\n",
              Duration.between(FlowTest.START, its.get(i).time()).toMillis() / 1e3,
              entry.sent() ? "--->" : "<---",
              entry.party(),
              rungs.get(i).label()));
    }
    return text.toString();
  }

  private static String text(Entry entry) {
    if (entry instanceof Entry.Isup isup) {
      return Fault.name(
          RandomConfig.channel(
              isup.party(),
              new IsupCodec(isup.dialect()).decode(isup.msu().data()).orElseThrow().cic()));
    }
    if (entry instanceof Entry.Sccp sccp) {
      return Transcript.of(Octets.copyOf(sccp.msu().data())).label();
    }
    if (entry instanceof Entry.Sip sip) {
      return new String(sip.octets(), ISO_8859_1);
    }
    return entry instanceof Entry.Control control ? new String(control.octets(), ISO_8859_1) : "";
  }
}
