package org.isupgw.console.trace;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonRawValue;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.ws.rs.core.MultivaluedMap;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.isupgw.call.trace.LiveCall;
import org.isupgw.call.trace.Trace;
import org.isupgw.call.trace.Tracer;
import org.isupgw.db.CallRecord;
import org.isupgw.db.ExportFormat;
import org.isupgw.db.StoredRecord;
import org.isupgw.db.Withheld;
import org.isupgw.isup.service.TraceReport;
import org.jspecify.annotations.Nullable;

/** Answers questions about calls. It copies what it needs on the call loop, and decodes off it. */
public record CallViews(Tracer tracer, Loop loop, Records records) {
  /** Runs something on the call loop, and waits for the result. */
  public interface Loop {
    <T> T ask(Supplier<T> question);
  }

  /** Finds the record of a call. */
  public interface Records {
    Optional<StoredRecord> find(String id) throws IOException;
  }

  /** The newest of {@code total} calls. */
  public record LiveCalls(int total, List<CallRow> calls) {}

  /**
   * All that is known of a call.
   *
   * @param record JSON, as in the export; null until the call has ended and its record is stored
   */
  public record Story(
      String id,
      boolean live,
      @Nullable CallRow call,
      @JsonRawValue @Schema(implementation = Object.class) @Nullable String record,
      String summary,
      @Nullable Ladder trace) {}

  /** The calls in progress that the parameters of a request ask for. */
  public LiveCalls live(MultivaluedMap<String, String> parameters, boolean seesWithheld) {
    LiveQuery query = LiveQuery.parse(parameters, seesWithheld);
    Tracer.Rows rows = loop.ask(() -> tracer.live(query.takesAll() ? null : query, query.limit()));
    return new LiveCalls(
        rows.total(), rows.newest().stream().map(row -> CallRow.of(row, seesWithheld)).toList());
  }

  /** Throws only if the records are out of reach and there is no trace either. */
  public Optional<Story> story(String id, boolean seesWithheld) throws IOException {
    Trace.Snapshot trace = loop.ask(() -> tracer.find(id)).orElse(null);
    LiveCall live = trace == null ? null : trace.live();
    if (trace != null && live != null) {
      Tracer.Row row = new Tracer.Row(id, trace.began(), live, trace.cic());
      CallRow call = CallRow.of(row, seesWithheld);
      Ladder ladder = ladder(trace, seesWithheld);
      return Optional.of(new Story(id, true, call, null, Summary.of(call), ladder));
    }
    Optional<StoredRecord> stored = stored(id, trace != null);
    if (trace == null && stored.isEmpty()) {
      return Optional.empty();
    }
    CallRecord recent = trace == null ? null : trace.record();
    String summary =
        (recent == null ? stored : Optional.of(new StoredRecord("", 1, recent)))
            .map(record -> Summary.of(shown(record, seesWithheld).call()))
            .orElse("The call has ended, and its record is not at hand.");
    String json = stored.isEmpty() ? null : json(shown(stored.get(), seesWithheld));
    Ladder ladder = trace == null ? null : ladder(trace, seesWithheld);
    return Optional.of(new Story(id, false, null, json, summary, ladder));
  }

  public Optional<Trace.Snapshot> trace(String id) {
    return loop.ask(() -> tracer.find(id)).filter(trace -> !trace.entries().isEmpty());
  }

  boolean mayViewerDownload(Trace.Snapshot trace) {
    return Ladder.of(trace, false).pcap();
  }

  /** The circuits that are held for a malicious call trace. */
  public List<HoldRow> holds() {
    return loop.ask(
        () ->
            tracer.held().stream()
                .flatMap(circuit -> circuit.status().stream())
                .map(HoldRow::of)
                .toList());
  }

  /** Starts a malicious call trace. Empty if the call allows none, or is not at hand. */
  public Optional<TraceReport> identify(String id) {
    return loop.ask(() -> tracer.identify(id));
  }

  /** Whether that call is in progress, or has left a circuit held. */
  public boolean isAtHand(String id) {
    return loop.ask(() -> tracer.isAtHand(id));
  }

  /** False if no such call is in progress, or has left a circuit held. */
  public boolean release(String id) {
    return loop.ask(() -> tracer.release(id));
  }

  private Optional<StoredRecord> stored(String id, boolean dispensable) throws IOException {
    try {
      return records.find(id);
    } catch (IOException e) {
      if (dispensable) {
        return Optional.empty();
      }
      throw e;
    }
  }

  private static @Nullable Ladder ladder(Trace.Snapshot trace, boolean seesWithheld) {
    return trace.entries().isEmpty() ? null : Ladder.of(trace, seesWithheld);
  }

  private static StoredRecord shown(StoredRecord record, boolean seesWithheld) {
    return seesWithheld ? record : Withheld.mask(record);
  }

  private static String json(StoredRecord record) throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    ExportFormat.JSONL.write(Stream.of(record), line);
    return line.toString(UTF_8).strip();
  }
}
