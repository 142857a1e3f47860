package org.isupgw.capture;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.function.Consumer;
import org.isupgw.sigtran.Msu;

/** Finds the ISUP and SIP messages in a capture, in bounded memory. */
public final class IsupCapture {
  /**
   * What a pass over a file came to.
   *
   * @param messages ISUP messages that MTP or an adaptation layer carried
   * @param unreadable places that may hold more ISUP: cut short, garbled, or of a link type that is
   *     not known here
   */
  public record Summary(long frames, long messages, long unreadable) {}

  private final Findings findings;
  private final Consumer<Finding> sink;
  private long frames;
  private long messages;
  private long unreadable;

  private IsupCapture(Set<Integer> services, Consumer<Finding> sink) {
    findings = new Findings(services);
    this.sink = sink;
  }

  /** Hands each ISUP message outside SIP to {@code sink} as it is read. */
  public static Summary read(Path file, Consumer<CapturedIsup> sink) throws IOException {
    try (InputStream stream = Files.newInputStream(file)) {
      return scan(
          stream,
          finding -> {
            if (finding instanceof CapturedIsup isup) {
              sink.accept(isup);
            }
          });
    }
  }

  /**
   * Hands all findings to {@code sink} as they are read, and leaves the stream open.
   *
   * @throws IOException also where the file is cut short or damaged, once all before that place has
   *     been handed on
   */
  public static Summary scan(InputStream stream, Consumer<Finding> sink) throws IOException {
    return scan(stream, Set.of(Msu.ISUP), sink);
  }

  /** The same for these service indicators: ISUP's, SCCP's or both. */
  public static Summary scan(InputStream stream, Set<Integer> services, Consumer<Finding> sink)
      throws IOException {
    return new IsupCapture(services, sink).scan(new CaptureReader(stream));
  }

  private Summary scan(CaptureReader reader) throws IOException {
    LinkLayer layers = new LinkLayer(findings);
    try {
      for (Frame frame = reader.next(); frame != null; frame = reader.next()) {
        frames++;
        layers.read(frame);
        handOn();
      }
    } finally {
      layers.finish();
      handOn();
    }
    return new Summary(frames, messages, unreadable);
  }

  private void handOn() {
    for (Finding finding : findings.take()) {
      messages += finding instanceof CapturedIsup ? 1 : 0;
      unreadable += finding instanceof Finding.Unreadable ? 1 : 0;
      sink.accept(finding);
    }
  }
}
