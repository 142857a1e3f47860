package org.isupgw.call.trace;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.isupgw.config.TracingConfig;
import org.jspecify.annotations.Nullable;

/**
 * Keeps traces within a number of octets. Calls in progress may take three quarters of them. Of the
 * room that they leave, failed calls are sure of three quarters and the others of one; either kind
 * uses what the other does not.
 */
final class TraceStore {
  private static final long MAX_DEFAULT = 256L << 20;

  private final Shelf live = new Shelf();
  private final Shelf failed = new Shelf();
  private final Shelf normal = new Shelf();
  private final Consumer<Trace> evicted;
  private long memory;
  private long perCall;

  /** Traces, oldest first. */
  private static final class Shelf {
    final Map<String, Trace> traces = new LinkedHashMap<>();
    long size;

    void put(Trace trace) {
      traces.put(trace.id, trace);
      size += trace.size();
    }

    void remove(Trace trace) {
      traces.remove(trace.id);
      size -= trace.size();
    }
  }

  TraceStore(Consumer<Trace> evicted) {
    this.evicted = evicted;
  }

  void configure(TracingConfig config) {
    long byHeap = Math.min(MAX_DEFAULT, Runtime.getRuntime().maxMemory() / 4);
    memory = config.enabled() ? config.memory().orElse(byHeap) : 0;
    perCall = config.perCall();
    makeRoom();
  }

  void begin(Trace trace) {
    live.put(trace);
    makeRoom();
  }

  void add(Trace trace, Entry entry) {
    if (trace.evicted) {
      return;
    }
    if (memory == 0) {
      trace.skip();
      return;
    }
    Shelf shelf = shelfOf(trace);
    int before = trace.size();
    long spare = shelf == live ? Math.max(0, memory / 4 * 3 - live.size) : perCall;
    trace.add(entry, perCall, Math.min(perCall, before + spare));
    shelf.size += trace.size() - before;
    makeRoom();
  }

  /** Moves a trace whose subject is gone, and whose {@code failed} is set. */
  void ended(Trace trace) {
    live.remove(trace);
    shelfOf(trace).put(trace);
    makeRoom();
  }

  @Nullable Trace find(String id) {
    Trace trace = live.traces.get(id);
    return trace != null ? trace : failed.traces.getOrDefault(id, normal.traces.get(id));
  }

  /** Oldest first. */
  List<Trace> live() {
    return List.copyOf(live.traces.values());
  }

  long size() {
    return live.size + failed.size + normal.size;
  }

  private Shelf shelfOf(Trace trace) {
    return trace.subject != null ? live : trace.failed ? failed : normal;
  }

  private void makeRoom() {
    long room = Math.max(0, memory - live.size);
    while (failed.size + normal.size > room) {
      Shelf shelf = normal.size > room / 4 ? normal : failed;
      Trace oldest = shelf.traces.values().iterator().next();
      shelf.remove(oldest);
      oldest.clear();
      evicted.accept(oldest);
    }
  }
}
