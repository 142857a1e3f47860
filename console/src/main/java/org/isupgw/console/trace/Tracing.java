package org.isupgw.console.trace;

import java.io.IOException;
import java.util.Optional;
import org.isupgw.call.trace.Tracer;
import org.isupgw.config.TracingConfig;
import org.isupgw.runtime.Counters;
import org.isupgw.runtime.Staging;
import org.isupgw.runtime.loop.CallLoop;
import org.jspecify.annotations.Nullable;

/** Joins the traces to the outside. */
public final class Tracing implements AutoCloseable {
  private final Tracer tracer;
  private final CallLoop loop;
  private final Counters counters;
  private Optional<TracingConfig.Hep> collector = Optional.empty();
  private @Nullable HepExport export;

  private Tracing(Tracer tracer, CallLoop loop, Counters counters) {
    this.tracer = tracer;
    this.loop = loop;
    this.counters = counters;
  }

  /** Begins the export, if one is configured. Closing the result ends it. */
  public static Tracing export(
      TracingConfig config, Tracer tracer, CallLoop loop, Counters counters) throws IOException {
    Tracing tracing = new Tracing(tracer, loop, counters);
    tracing.stage(config).commit();
    return tracing;
  }

  /** Each message goes to one collector: those that wait at the change go to the former. */
  public Staging.Staged stage(TracingConfig config) throws IOException {
    if (config.hep().equals(collector)) {
      return () -> {};
    }
    HepExport former = export;
    HepExport next = config.hep().isEmpty() ? null : HepExport.start(config.hep().get(), counters);
    return new Staging.Staged() {
      @Override
      public void commit() {
        collector = config.hep();
        export = next;
        loop.await(() -> tracer.exportTo(next));
      }

      @Override
      public void retire() {
        end(former);
      }

      @Override
      public void abandon() {
        end(next);
      }
    };
  }

  @Override
  public void close() {
    end(export);
  }

  private static void end(@Nullable HepExport export) {
    if (export != null) {
      export.close();
    }
  }
}
