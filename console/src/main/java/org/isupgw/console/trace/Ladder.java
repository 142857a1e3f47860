package org.isupgw.console.trace;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.isupgw.call.trace.Entry;
import org.isupgw.call.trace.Trace;
import org.isupgw.isup.Dialect;
import org.isupgw.media.ControlTap;
import org.isupgw.runtime.Restart;
import org.jspecify.annotations.Nullable;

/**
 * A trace, decoded.
 *
 * @param omitted how many messages are missing, before the one at index {@code omittedAt}
 * @param masked whether fields are hidden from this caller, because a number is withheld
 * @param pcap whether this caller may download the trace
 */
public record Ladder(
    boolean truncated,
    int omitted,
    @Nullable Integer omittedAt,
    boolean masked,
    boolean pcap,
    List<Lane> lanes,
    List<Rung> messages) {
  private static final Lane GATEWAY = new Lane("gateway", "isupgw", "gateway");

  /** One party. */
  public record Lane(String id, String label, String kind) {}

  /** One message; {@code release} marks the one that ended the call. */
  public record Rung(
      String time,
      long offsetMs,
      String from,
      String to,
      String protocol,
      String label,
      boolean release,
      List<Field> fields,
      @Nullable String raw) {}

  /**
   * Decodes a trace. A number that is withheld can stand in any header or parameter, so for a
   * caller who may not see it the whole call is masked. Messages that are missing might have asked
   * for that too.
   */
  public static Ladder of(Trace.Snapshot trace, boolean seesWithheld) {
    List<Description> plain = describe(trace.entries(), false);
    boolean truncated = trace.omitted() > 0;
    boolean masked =
        !seesWithheld
            && (trace.withheld() || truncated || plain.stream().anyMatch(Description::withholds));
    List<Description> shown = masked ? describe(trace.entries(), true) : plain;
    int release = release(trace, plain);
    List<Rung> rungs = new ArrayList<>();
    for (int i = 0; i < shown.size(); i++) {
      rungs.add(rung(trace, trace.entries().get(i), shown.get(i), i == release));
    }
    Integer gap = truncated ? trace.gap() : null;
    return new Ladder(
        truncated, trace.omitted(), gap, masked, !masked, lanes(trace.entries()), rungs);
  }

  private static List<Description> describe(List<Entry> entries, boolean masked) {
    Dialect dialect =
        entries.stream()
            .filter(Entry.Isup.class::isInstance)
            .map(entry -> ((Entry.Isup) entry).dialect())
            .findFirst()
            .orElse(Dialect.ITU);
    return entries.stream().map(entry -> describe(entry, masked, dialect)).toList();
  }

  private static Description describe(Entry entry, boolean masked, Dialect dialect) {
    if (entry instanceof Entry.Isup isup) {
      return new IsupFields(masked).of(isup);
    }
    if (entry instanceof Entry.Sccp sccp) {
      return new InapFields(masked).of(sccp);
    }
    if (entry instanceof Entry.Sip sip) {
      return new SipFields(masked, dialect).of(sip);
    }
    if (entry instanceof Entry.Adoption adoption) {
      return describe(adoption.restart());
    }
    if (entry instanceof Entry.Note note) {
      return new Description(
          note.label(), List.of(Field.of("Reason", note.text())), null, false, false);
    }
    return entry instanceof Entry.Control control
        ? new MediaFields(masked).of(control)
        : MediaFields.of((Entry.Command) entry);
  }

  private static Description describe(Restart restart) {
    List<Field> fields =
        List.of(
            Field.of("Last process", restart.detached() ? "detached" : "died"),
            Field.of("Time without a process", restart.gap().toMillis() + " ms"),
            Field.of("Earlier messages", "not kept"));
    return new Description("restart", fields, null, false, false);
  }

  /**
   * A far end's own message or, if the gateway decided, the ReleaseCall that told it to or the
   * first message by which it said so.
   */
  private static int release(Trace.Snapshot trace, List<Description> messages) {
    Entry atEnd = trace.atEnd();
    int from = atEnd == null ? -1 : trace.entries().indexOf(atEnd);
    if (from < 0 || trace.endedByFarEnd()) {
      return from;
    }
    for (int i = from; i < messages.size(); i++) {
      Entry entry = trace.entries().get(i);
      if ((entry.sent() || entry instanceof Entry.Sccp) && messages.get(i).releases()) {
        return i;
      }
    }
    return -1;
  }

  private static Rung rung(Trace.Snapshot trace, Entry entry, Description what, boolean release) {
    String far = lane(entry).id();
    return new Rung(
        CallRow.time(trace.timeOf(entry)),
        Duration.ofNanos(entry.nanos() - trace.entries().get(0).nanos()).toMillis(),
        entry.sent() ? GATEWAY.id() : far,
        entry.sent() ? far : GATEWAY.id(),
        protocol(entry),
        what.label(),
        release,
        what.fields(),
        what.raw());
  }

  /**
   * The caller, the gateway, each SCP and target in the order of their use, and the media gateways.
   */
  private static List<Lane> lanes(List<Entry> entries) {
    List<Lane> lanes = new ArrayList<>(entries.stream().map(Ladder::lane).distinct().toList());
    lanes.remove(GATEWAY);
    lanes.sort(Comparator.comparing(lane -> lane.kind().equals("media")));
    lanes.add(Math.min(1, lanes.size()), GATEWAY);
    return lanes;
  }

  private static Lane lane(Entry entry) {
    if (entry instanceof Entry.Own) {
      return GATEWAY;
    }
    if (entry instanceof Entry.Sccp) {
      return new Lane("scp:" + entry.party(), entry.party(), "scp");
    }
    String kind =
        entry instanceof Entry.Isup ? "isup" : entry instanceof Entry.Sip ? "sip" : "media";
    return new Lane(kind + ":" + entry.party(), entry.party(), kind);
  }

  private static String protocol(Entry entry) {
    if (entry instanceof Entry.Own) {
      return "gateway";
    }
    if (entry instanceof Entry.Control control) {
      return control.path().protocol() == ControlTap.Protocol.MGCP ? "MGCP" : "H.248";
    }
    if (entry instanceof Entry.Sccp) {
      return "INAP";
    }
    return entry instanceof Entry.Isup ? "ISUP" : entry instanceof Entry.Sip ? "SIP" : "media";
  }
}
