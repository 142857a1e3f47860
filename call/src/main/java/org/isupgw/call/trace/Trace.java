package org.isupgw.call.trace;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isupgw.db.CallRecord;
import org.isupgw.isup.Cic;
import org.isupgw.isup.circuit.TrunkGroup;
import org.isupgw.isup.service.TraceReport;
import org.isupgw.media.MediaGateway;
import org.isupgw.sigtran.Msu;
import org.jspecify.annotations.Nullable;

/** The messages of one call. It belongs to the call loop; others read a {@link Snapshot}. */
public final class Trace {
  /** What a trace without messages takes on the heap, with its places in the indexes. */
  static final int OVERHEAD = 640;

  /** The call, while it is in progress. */
  public interface Subject {
    LiveCall status();

    /** Ends it on an operator's word. */
    void releaseByOperator();

    /**
     * Starts a malicious call trace. Empty unless it has come from a trunk group, and is set up.
     */
    default Optional<TraceReport> identify() {
      return Optional.empty();
    }
  }

  /** Takes each MSU of a dialogue. */
  public interface ScpTap {
    void message(Msu msu, boolean sent);
  }

  /**
   * A trace at one moment.
   *
   * @param live null once the call has ended
   * @param record of a call that has just ended, and may not be in the database yet
   * @param withheld whether the calling number is
   * @param omitted how many messages are missing before the entry at index {@code gap}
   * @param atEnd the message by which the far end released, or else the last before the release
   */
  public record Snapshot(
      String id,
      Instant began,
      long beganNanos,
      @Nullable LiveCall live,
      @Nullable Cic cic,
      @Nullable CallRecord record,
      boolean withheld,
      List<Entry> entries,
      int omitted,
      int gap,
      boolean endedByFarEnd,
      @Nullable Entry atEnd) {
    public Instant timeOf(Entry entry) {
      return began.plusNanos(entry.nanos() - beganNanos);
    }
  }

  final String id;
  final Instant began;
  final long beganNanos;

  /** What takes this trace out of the indexes that it is in. */
  final List<Runnable> unlinks = new ArrayList<>(2);

  @Nullable Subject subject;
  @Nullable CallRecord record;
  boolean withheld;
  boolean failed;
  boolean evicted;
  long lastNanos;

  private final Tracer tracer;
  private final ArrayList<Entry> entries = new ArrayList<>();
  private int size = OVERHEAD;
  private int head;
  private int headSize;
  private int omitted;

  /** The messages that came while tracing was off. */
  private int skipped;

  private boolean endedByFarEnd;
  private @Nullable Entry atEnd;
  private @Nullable Cic cic;
  private boolean cicIsIncoming;

  Trace(Tracer tracer, String id, Instant began, long beganNanos) {
    this.tracer = tracer;
    this.id = id;
    this.began = began;
    this.beganNanos = beganNanos;
  }

  /** The call has come on this circuit. */
  public void arrivedOn(TrunkGroup group, Cic circuit) {
    cic = circuit;
    cicIsIncoming = true;
    tracer.isup().arrived(this, group, circuit);
  }

  /** The call has seized this circuit, to go out on it. */
  public void seized(TrunkGroup group, Cic circuit) {
    cic = cicIsIncoming ? cic : circuit;
    tracer.isup().seized(this, group, circuit);
  }

  /** The call had this circuit under an earlier process. */
  public void adopted(TrunkGroup group, Cic circuit, boolean incoming) {
    cic = cicIsIncoming ? cic : circuit;
    cicIsIncoming |= incoming;
    tracer.isup().arrived(this, group, circuit);
  }

  /** The call has given up this circuit. What completes its release is still traced. */
  public void left(TrunkGroup group, Cic circuit) {
    cic = cicIsIncoming ? cic : null;
    tracer.isup().left(this, group, circuit);
  }

  /** The call has a SIP leg with this Call-ID. */
  public void hasSipLeg(String peer, String callId) {
    tracer.sip().bind(this, peer, callId);
  }

  /** The media gateway as this call is to use it. */
  public MediaGateway through(String name, MediaGateway gateway) {
    return new TracedMedia(tracer, id, entry -> tracer.add(this, entry), name, gateway);
  }

  /** What takes the messages of this call's dialogue with an SCP. */
  public ScpTap scp(String name) {
    return (msu, sent) -> tracer.add(this, new Entry.Sccp(tracer.nanos(), sent, name, msu));
  }

  /** Says in the ladder what the gateway has decided. The text must name no party's number. */
  public void note(String label, String text) {
    tracer.add(this, new Entry.Note(tracer.nanos(), label, text));
  }

  /** The call is about to release its legs. */
  public void ending(boolean byFarEnd) {
    endedByFarEnd = byFarEnd;
    for (int i = entries.size() - 1; i >= 0 && atEnd == null; i--) {
      Entry entry = entries.get(i);
      boolean signalling = entry instanceof Entry.Isup || entry instanceof Entry.Sip;
      if (signalling && !(byFarEnd && entry.sent())) {
        atEnd = entry;
      }
    }
  }

  int size() {
    return size;
  }

  @Nullable Cic cic() {
    return cic;
  }

  /**
   * Adds a message. The first half of {@code perCall} is the beginning, which stays; beyond {@code
   * limit} the oldest of the others make way.
   */
  void add(Entry entry, long perCall, long limit) {
    boolean inHead = head == entries.size() && omitted + skipped == 0;
    if (OVERHEAD + headSize + entry.size() > limit) {
      omitted++;
      return;
    }
    entries.add(entry);
    size += entry.size();
    if (inHead && headSize + entry.size() <= perCall / 2) {
      head++;
      headSize += entry.size();
    }
    while (size > limit) {
      size -= entries.remove(head).size();
      omitted++;
    }
  }

  void skip() {
    skipped++;
  }

  /** Lets go of the messages, since a circuit or a media gateway may still point here. */
  void clear() {
    evicted = true;
    entries.clear();
    entries.trimToSize();
    atEnd = null;
    record = null;
  }

  Snapshot snapshot() {
    LiveCall live = subject == null ? null : subject.status();
    return new Snapshot(
        id,
        began,
        beganNanos,
        live,
        cic,
        record,
        live == null ? withheld : live.withheld(),
        List.copyOf(entries),
        entries.isEmpty() ? omitted : omitted + skipped,
        head,
        endedByFarEnd,
        atEnd);
  }
}
